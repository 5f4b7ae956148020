//! The settings and their defaults.

use std::collections::BTreeMap;

use bookscan_model::{counted, grouped};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The version of the settings format. Each version has only added settings with defaults.
pub const VERSION: u32 = 3;

/// The value of `operators.construction` that runs the paper's four and keeps the best.
pub const ALL_CONSTRUCTIONS: &str = "all";

/// Reads any version and writes [`VERSION`], so that stored settings equal the same ones of today.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FormatVersion;

impl Serialize for FormatVersion {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_u32(VERSION)
    }
}

impl<'de> Deserialize<'de> for FormatVersion {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        u32::deserialize(input).map(|_| Self)
    }
}

/// How to solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    /// Several methods, chosen from the instance's structure, with a bound.
    Auto,
    /// The paper's iterated local search.
    Ils,
    /// The paper's genetic algorithm.
    Ga,
    /// An installed MILP solver.
    Milp,
    /// The algorithm of a plugin that `plugin_algorithm` names.
    Plugin,
    /// A program of the user's. The settings never say which, so that opening them runs nothing.
    Command,
}

impl Algorithm {
    /// Those that come with bookscan.
    pub const BUILT_IN: [Self; 4] = [Self::Auto, Self::Ils, Self::Ga, Self::Milp];

    /// Whether it stands for the user's own work.
    pub fn is_users(self) -> bool {
        !Self::BUILT_IN.contains(&self)
    }

    /// Its name in files and on the command line.
    pub fn name(self) -> &'static str {
        ["auto", "ils", "ga", "milp", "plugin", "command"][self as usize]
    }

    /// Its name in the window.
    pub fn label(self) -> &'static str {
        ["Auto", "ILS", "GA", "MILP", "Plugin", "My program"][self as usize]
    }
}

/// Which MILP to write.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Model {
    /// The paper's, linearised.
    Paper,
    /// Time-indexed, with a far tighter relaxation.
    Strong,
}

impl Model {
    /// Every model.
    pub const ALL: [Self; 2] = [Self::Paper, Self::Strong];

    /// Its name.
    pub fn name(self) -> &'static str {
        ["paper", "strong"][self as usize]
    }
}

/// The weight or a parameter of a plugin's operator.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, true or false")]
pub enum MoveValue {
    /// A switch.
    Flag(bool),
    /// A number.
    Number(f64),
}

/// Declares a group of settings with its defaults. `FIELDS` says what each one means.
macro_rules! group {
    ($name:ident { $($field:ident: $kind:ty = $default:expr),+ $(,)? }) => {
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[allow(missing_docs)]
        pub struct $name { $(pub $field: $kind,)+ }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }
    };
}

group!(Settings {
    version: FormatVersion = FormatVersion,
    algorithm: Algorithm = Algorithm::Auto,
    plugin_algorithm: String = String::new(),
    seed: u64 = 1,
    threads: u64 = 0,
    polish: bool = true,
    use_plugins: bool = true,
    stop: Stop = Stop::default(),
    operators: Operators = Operators::default(),
    construction: Construction = Construction::default(),
    moves: Moves = Moves::default(),
    ils: Ils = Ils::default(),
    ga: Ga = Ga::default(),
    auto: Auto = Auto::default(),
    milp: Milp = Milp::default(),
    plugin_moves: BTreeMap<String, BTreeMap<String, MoveValue>> = BTreeMap::new(),
});

group!(Stop {
    seconds: f64 = 30.0,
    iterations: u64 = 0,
    stagnation: u64 = 0,
    stall: f64 = 0.0,
    target: u64 = 0
});

group!(Operators {
    construction: String = ALL_CONSTRUCTIONS.into(),
    acceptance: String = "not_worse".into(),
    home_acceptance: String = "sometimes_worse".into(),
    perturbation: String = "remove_and_refill".into(),
    crossover: String = "half_positions".into(),
});

group!(Construction {
    alpha: f64 = 1.0,
    beta: f64 = 0.1,
    tune: bool = false,
    rcl_size: f64 = 0.05,
    budget: f64 = 0.0,
});

group!(Moves {
    replace_library: f64 = 50.0,
    shuffle_segment: f64 = 20.0,
    swap_signed: f64 = 7.5,
    exchange_books: f64 = 7.5,
    replace_last_book: f64 = 7.5,
    insert_library: f64 = 7.5,
    shuffle_length: u64 = 5,
    shuffle_all: bool = false,
    adaptive: bool = false,
});

group!(Ils {
    patience: u64 = 3000,
    accept_worse: f64 = 0.1,
    perturbation: f64 = 0.5,
    restart_after: u64 = 200,
});

group!(Ga {
    population: u64 = 100,
    tournament: u64 = 10,
    elites: u64 = 2,
    crossover_probability: f64 = 1.0,
    mutation_probability: f64 = 1.0,
    climb_tries: u64 = 500,
});

group!(Auto { plugin_share: f64 = 0.0 });

group!(Milp { model: Model = Model::Strong, solver: String = String::new() });

impl Stop {
    /// Whether nothing is sure to end a search. A target may never be reached.
    pub fn is_endless(&self) -> bool {
        self.seconds == 0.0 && self.iterations == 0 && self.stagnation == 0 && self.stall == 0.0
    }

    /// Whether a score meets the target, if there is one.
    pub fn is_target(&self, score: u64) -> bool {
        self.target > 0 && score >= self.target
    }

    /// The rules that are in force, each in a few words.
    pub fn describe(&self) -> Vec<String> {
        let rules = [
            (self.seconds > 0.0).then(|| format!("{} s", self.seconds)),
            (self.iterations > 0).then(|| counted(self.iterations, "iteration")),
            (self.stall > 0.0).then(|| format!("{} s without a gain", self.stall)),
            (self.target > 0).then(|| format!("a score of {}", grouped(self.target))),
        ];
        rules.into_iter().flatten().collect()
    }
}

impl Settings {
    /// The paper's set-up: its limits, one thread, its own operators, a shuffle of the whole order,
    /// and no polish. Any algorithm but the GA becomes its ILS.
    pub fn paper(algorithm: Algorithm) -> Self {
        let (algorithm, iterations) =
            if algorithm == Algorithm::Ga { (algorithm, 500) } else { (Algorithm::Ils, 1000) };
        let stop = Stop { seconds: 300.0, iterations, ..Stop::default() };
        let moves = Moves { shuffle_all: true, ..Moves::default() };
        Self {
            algorithm,
            threads: 1,
            polish: false,
            use_plugins: false,
            stop,
            moves,
            ..Self::default()
        }
    }

    /// What the algorithm is called on the command line and in a study.
    pub fn algorithm_name(&self) -> &str {
        if self.algorithm == Algorithm::Plugin {
            &self.plugin_algorithm
        } else {
            self.algorithm.name()
        }
    }

    /// What it is called in the window.
    pub fn algorithm_label(&self) -> &str {
        if self.algorithm == Algorithm::Plugin {
            &self.plugin_algorithm
        } else {
            self.algorithm.label()
        }
    }

    /// Replaces both limits if either is given, as `--time` and `--iterations` do.
    pub fn limit(&mut self, seconds: Option<f64>, iterations: Option<u64>) {
        if seconds.is_some() || iterations.is_some() {
            (self.stop.seconds, self.stop.iterations) =
                (seconds.unwrap_or(0.0), iterations.unwrap_or(0));
        }
    }

    /// How many threads a run uses.
    pub fn thread_count(&self) -> usize {
        match self.threads {
            0 => bookscan_system::machine::cores(),
            threads => threads as usize,
        }
    }
}
