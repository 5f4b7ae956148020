//! The runs of several solvers on several instances, wherever they came from.

use std::collections::{BTreeMap, HashMap};

use bookscan_history::best_known;
use bookscan_model::free_name;

use crate::summary::Summary;

/// An instance that was solved.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Instance {
    /// Its name in the tables.
    pub name: String,
    /// A spreadsheet has none.
    pub fingerprint: Option<String>,
    /// The tightest upper bound that is known.
    pub bound: Option<u64>,
    /// Whether a search has worked on that bound. If not, it may be far above the optimum.
    pub is_tightened: bool,
}

impl Instance {
    /// The best published score.
    pub fn record(&self) -> Option<u64> {
        self.fingerprint.as_deref().and_then(best_known)
    }

    /// Takes a bound into account.
    pub fn tighten(&mut self, bound: u64, is_tightened: bool) {
        self.bound = Some(self.bound.map_or(bound, |known| known.min(bound)));
        self.is_tightened |= is_tightened;
    }
}

/// One of the things that are compared.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Solver {
    /// Its name in the tables.
    pub name: String,
    /// Its settings or its command in words, or the file that its figures come from.
    pub setup: String,
    /// What each of its runs was given, in words, if that is known.
    pub limit: Option<String>,
    /// Whether it comes from a spreadsheet.
    pub is_imported: bool,
}

/// One run.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Run {
    /// `None` if it failed.
    pub score: Option<f64>,
    /// Whether it lost an operator. It then says nothing about its solver, and is left out.
    pub is_spoiled: bool,
    /// Its length, if that is known.
    pub seconds: f64,
    /// Seconds and best score, wherever that rose. A spreadsheet has none.
    pub curve: Vec<(f64, u64)>,
}

impl Run {
    /// Its score, if that counts.
    pub fn sound_score(&self) -> Option<f64> {
        self.score.filter(|_| !self.is_spoiled)
    }
}

/// One solver's runs on one instance.
#[derive(Debug, Clone, Default)]
struct Runs {
    all: Vec<Run>,
    /// Indices into those.
    by_seed: HashMap<String, usize>,
}

/// A table of runs.
#[derive(Debug, Clone, Default)]
pub struct Scores {
    /// In the order in which they came.
    pub instances: Vec<Instance>,
    /// Likewise.
    pub solvers: Vec<Solver>,
    /// What a reader must know about the runs, such as that some failed.
    pub warnings: Vec<String>,
    /// Where the runs come from: a heading, and its text.
    pub provenance: Vec<(&'static str, String)>,
    /// By instance and solver.
    runs: BTreeMap<(usize, usize), Runs>,
}

impl Scores {
    /// The index of the instance with this content, which is added if it is new.
    pub fn instance_of_study(&mut self, name: &str, fingerprint: Option<&str>) -> usize {
        let is_same = |one: &Instance| {
            one.fingerprint.as_deref() == fingerprint && (fingerprint.is_some() || one.name == name)
        };
        self.instances.iter().position(is_same).unwrap_or_else(|| {
            let name = free_name(name, |name| self.instances.iter().any(|one| one.name == name));
            self.instances.push(Instance {
                name,
                fingerprint: fingerprint.map(String::from),
                ..Instance::default()
            });
            self.instances.len() - 1
        })
    }

    /// The index of the solver with this name, which is added if it is new.
    pub fn solver(&mut self, solver: Solver) -> usize {
        self.solvers.iter().position(|one| one.name == solver.name).unwrap_or_else(|| {
            self.solvers.push(solver);
            self.solvers.len() - 1
        })
    }

    /// Adds a run, unless there is one with its seed already, which is then returned. Counting a run
    /// twice would pass for evidence.
    pub fn add_run(
        &mut self,
        instance: usize,
        solver: usize,
        seed: Option<String>,
        run: Run,
    ) -> Option<&Run> {
        let runs = self.runs.entry((instance, solver)).or_default();
        let index =
            seed.map_or(runs.all.len(), |seed| *runs.by_seed.entry(seed).or_insert(runs.all.len()));
        if index == runs.all.len() {
            runs.all.push(run);
            return None;
        }
        runs.all.get(index)
    }

    /// Notes where runs come from, once.
    pub fn note_origin(&mut self, heading: &'static str, text: String) {
        if !self.provenance.iter().any(|known| known.0 == heading && known.1 == text) {
            self.provenance.push((heading, text));
        }
    }

    /// One solver's runs on one instance, failed ones too.
    pub fn runs(&self, instance: usize, solver: usize) -> &[Run] {
        self.runs.get(&(instance, solver)).map_or(&[], |runs| &runs.all)
    }

    /// The scores that count; `None` if there are none.
    pub fn summary(&self, instance: usize, solver: usize) -> Option<Summary> {
        Summary::of(self.runs(instance, solver).iter().filter_map(Run::sound_score))
    }

    /// How many runs a solver has, and how many of those failed or were spoiled.
    pub fn run_counts(&self, solver: usize) -> (usize, usize) {
        let runs = (0..self.instances.len()).flat_map(|instance| self.runs(instance, solver));
        (runs.clone().count(), runs.filter(|run| run.sound_score().is_none()).count())
    }
}
