//! The table of settings: for each, its path, label, meaning and range.

use bookscan_plugin_api::host::OperatorKind;

use super::values::{Algorithm, Model, Settings};

/// A setting's place in a [`Settings`], by type. Numbers carry their least and greatest value.
#[expect(missing_docs, reason = "the variants are named for their types")]
pub enum Slot<'a> {
    Real(&'a mut f64, f64, f64),
    Whole(&'a mut u64, u64, u64),
    Flag(&'a mut bool),
    Text(&'a mut String),
    Algorithm(&'a mut Algorithm),
    Model(&'a mut Model),
    /// The name of an operator of this kind.
    Operator(&'a mut String, OperatorKind),
}

impl Slot<'_> {
    /// The value as RON.
    pub fn to_ron(&self) -> String {
        match self {
            Self::Real(value, ..) => format!("{value:?}"),
            Self::Whole(value, ..) => value.to_string(),
            Self::Flag(value) => value.to_string(),
            Self::Text(value) | Self::Operator(value, _) => format!("{value:?}"),
            Self::Algorithm(value) => value.name().into(),
            Self::Model(value) => value.name().into(),
        }
    }

    pub(super) fn is_in_range(&self) -> bool {
        match self {
            Self::Real(value, min, max) => (*min..=*max).contains(*value),
            Self::Whole(value, min, max) => (*min..=*max).contains(*value),
            Self::Operator(name, _) => {
                name.parse::<f64>().is_err()
                    && !name.is_empty()
                    && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
            }
            _ => true,
        }
    }

    pub(super) fn expected(&self) -> String {
        match self {
            Self::Real(_, min, max) => format!("a number from {min} to {max}"),
            Self::Whole(_, min, max) => format!("a whole number from {min} to {max}"),
            Self::Flag(_) => "true or false".into(),
            Self::Text(_) => "text".into(),
            Self::Algorithm(_) => "auto, ils, ga, milp, plugin or command".into(),
            Self::Model(_) => "paper or strong".into(),
            Self::Operator(_, kind) => format!("the name of an operator of the kind {kind}"),
        }
    }

    pub(super) fn parse(&mut self, text: &str) -> Option<()> {
        match self {
            Self::Real(value, ..) => **value = text.parse().ok()?,
            Self::Whole(value, ..) => **value = text.parse().ok()?,
            Self::Flag(value) => **value = text.parse().ok()?,
            Self::Text(value) | Self::Operator(value, _) => **value = text.into(),
            Self::Algorithm(value) => **value = ron::from_str(text).ok()?,
            Self::Model(value) => **value = ron::from_str(text).ok()?,
        }
        self.is_in_range().then_some(())
    }
}

/// One setting.
pub struct Field {
    /// Its section and name, such as `construction.alpha`.
    pub path: &'static str,
    /// Its name in the form.
    pub label: &'static str,
    /// What it means.
    pub help: &'static str,
    /// Where it is.
    pub slot: fn(&mut Settings) -> Slot<'_>,
}

impl Field {
    /// The section, empty at the top level, and the name within it.
    pub fn section_and_name(&self) -> (&'static str, &'static str) {
        self.path.split_once('.').unwrap_or(("", self.path))
    }

    /// Whether it makes a difference to an algorithm that is worth a user's attention.
    pub fn is_used_by(&self, algorithm: Algorithm) -> bool {
        let is_the_papers = matches!(algorithm, Algorithm::Ils | Algorithm::Ga);
        match self.section_and_name() {
            ("", "algorithm" | "seed" | "threads") | ("stop", "seconds" | "stall" | "target") => {
                true
            }
            _ if algorithm == Algorithm::Command => false,
            // The algorithm's own name says it.
            ("", "plugin_algorithm") => false,
            // A plugin's algorithm may call any of the paper's operators.
            ("construction", "alpha" | "beta" | "rcl_size")
            | ("moves", _)
            | ("ils", "accept_worse" | "perturbation")
                if algorithm == Algorithm::Plugin =>
            {
                true
            }
            ("operators", "perturbation" | "home_acceptance") => algorithm == Algorithm::Ils,
            ("operators", "crossover") => algorithm == Algorithm::Ga,
            ("operators" | "construction" | "moves", _) | ("", "polish") => is_the_papers,
            ("", "use_plugins") | ("stop", "stagnation") => algorithm != Algorithm::Milp,
            ("" | "stop", _) => true,
            (section, _) => section == algorithm.name(),
        }
    }
}

/// Each section with its heading in the form.
pub const SECTIONS: [(&str, &str); 9] = [
    ("", "General"),
    ("stop", "When to stop"),
    ("operators", "Operators"),
    ("construction", "Construction"),
    ("moves", "Move weights"),
    ("ils", "Iterated local search"),
    ("ga", "Genetic algorithm"),
    ("auto", "Auto"),
    ("milp", "MILP solver"),
];

macro_rules! fields {
    ($($first:ident $(.$rest:ident)?: $kind:ident $(($($detail:expr),+))?, $label:literal, $help:literal;)+) => {
        &[$(Field {
            path: concat!(stringify!($first) $(, ".", stringify!($rest))?),
            label: $label,
            help: $help,
            slot: |settings| Slot::$kind(&mut settings.$first $(.$rest)? $($(, $detail)+)?),
        }),+]
    };
}

const MANY: u64 = 1_000_000_000;

/// Every setting but the format's version and the values for plugins.
pub const FIELDS: &[Field] = fields! {
    algorithm: Algorithm, "Algorithm", "auto, ils, ga, milp, plugin, or command for a program that you name. Auto needs no tuning.";
    plugin_algorithm: Text, "Plugin's algorithm", "With `algorithm: plugin`, the name of a loaded plugin's algorithm.";
    seed: Whole(0, u64::MAX), "Seed", "With the thread count and an iteration limit, it fixes the result.";
    threads: Whole(0, 1024), "Threads", "Search threads, or runs of your program side by side; 0 uses every core.";
    polish: Flag, "Polish", "ILS and GA: reassign books exactly after a climb.";
    use_plugins: Flag, "Use plugins", "Let the operators of loaded plugins take part.";
    stop.seconds: Real(0.0, 1e9), "Seconds", "The time limit, construction included; 0 for none.";
    stop.iterations: Whole(0, u64::MAX), "Iterations", "Climbs, generations or a plugin's iterations on each thread, or rounds of auto; 0 for no limit.";
    stop.stagnation: Whole(0, u64::MAX), "Stagnation", "Stop after this many iterations without a better score; 0 never does.";
    stop.stall: Real(0.0, 1e9), "Stall", "Stop after this many seconds without a better score; 0 never does.";
    stop.target: Whole(0, u64::MAX), "Target", "Stop on reaching this score; 0 for none.";
    operators.construction: Operator(OperatorKind::Construction), "Construction", "all (the best of the four), sorted, efficiency, weighted_efficiency, grasp, or a plugin's.";
    operators.acceptance: Operator(OperatorKind::Acceptance), "Acceptance of a move", "Judges each move: not_worse, sometimes_worse, or a plugin's.";
    operators.home_acceptance: Operator(OperatorKind::Acceptance), "Acceptance of a home base", "ILS: judges each local optimum: sometimes_worse, not_worse, or a plugin's.";
    operators.perturbation: Operator(OperatorKind::Perturbation), "Perturbation", "ILS: remove_and_refill, or a plugin's.";
    operators.crossover: Operator(OperatorKind::Crossover), "Crossover", "GA: half_positions, or a plugin's.";
    construction.alpha: Real(0.0, 10.0), "Alpha", "Weighted efficiency is value / (signup days ^ alpha + beta * libraries signed).";
    construction.beta: Real(0.0, 1e6), "Beta", "Higher values favour valuable libraries over quick ones as the order grows.";
    construction.tune: Flag, "Grid in each run", "Each run also tries 16 pairs of alpha and beta, and starts from the best.";
    construction.rcl_size: Real(0.0, 1.0), "RCL size", "The share of the remaining libraries that GRASP picks among.";
    construction.budget: Real(0.0, 1e9), "Time budget", "Seconds for construction; a random one repeats until they are spent. 0 runs each once, to its end.";
    moves.replace_library: Real(0.0, 1e6), "Replace library", "Replace a signed library with an unsigned one.";
    moves.shuffle_segment: Real(0.0, 1e6), "Shuffle segment", "Shuffle part of the order and reassign its books.";
    moves.swap_signed: Real(0.0, 1e6), "Swap signed", "Swap two signed libraries.";
    moves.exchange_books: Real(0.0, 1e6), "Exchange books", "Exchange books between two libraries that share some.";
    moves.replace_last_book: Real(0.0, 1e6), "Replace last book", "Replace a library's last book with an unscanned one.";
    moves.insert_library: Real(0.0, 1e6), "Insert library", "Insert an unsigned library and rebuild from there.";
    moves.shuffle_length: Whole(0, MANY), "Shuffle length", "The longest segment that is shuffled; 0 for any length.";
    moves.shuffle_all: Flag, "Shuffle all", "Shuffle the whole order each time, as the paper does.";
    moves.adaptive: Flag, "Adapt weights", "Draw a move more often while it gains more than the others.";
    ils.patience: Whole(1, MANY), "Patience", "A climb ends after this many tries in a row without a gain.";
    ils.accept_worse: Real(0.0, 1.0), "Accept worse", "The chance that a worse local optimum becomes the home base.";
    ils.perturbation: Real(0.0, 1.0), "Perturb at most", "The largest share of the signed libraries that a perturbation removes.";
    ils.restart_after: Whole(0, MANY), "Restart after", "Restart from GRASP after this many iterations without a new best; 0 never does.";
    ga.population: Whole(2, 100_000), "Population", "Individuals on each thread.";
    ga.tournament: Whole(1, 100_000), "Tournament", "A parent is the best of this many random individuals.";
    ga.elites: Whole(0, 100_000), "Elites", "The best individuals that survive a generation unchanged.";
    ga.crossover_probability: Real(0.0, 1.0), "Crossover chance", "The chance that a child has two parents.";
    ga.mutation_probability: Real(0.0, 1.0), "Mutation chance", "The chance that a child makes a short climb.";
    ga.climb_tries: Whole(0, MANY), "Climb tries", "Moves tried in a short climb.";
    auto.plugin_share: Real(0.0, 0.95), "Plugins' share", "The share of the time that loaded plugins get; 0 lets their gains decide.";
    milp.model: Model, "Model", "paper (big-M sequencing) or strong (time-indexed).";
    milp.solver: Text, "Solver", "The path of highs or cbc; empty looks on PATH.";
};
