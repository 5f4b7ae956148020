//! Runs the paper's constructions, so that the settings can show what alpha, beta and the RCL size do.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_engine::operators::{Constructions, built_in};
use bookscan_engine::settings::{GRASP, Settings, WEIGHTED};
use bookscan_plugin_api::host::OperatorKind;

use super::judged::JudgedSchedule;
use super::loading::Contents;

/// The map is made in parts that take about this long, so that it fills in, and can be left at any time.
const MAP_PART: Duration = Duration::from_millis(120);

/// What each construction builds on one instance.
pub struct Starts {
    pub fingerprint: String,
    pub constructions: Constructions,
    /// In the order in which a run tries them.
    pub all: Vec<Start>,
}

#[derive(Clone)]
pub struct Start {
    pub name: String,
    inputs: Inputs,
    pub judged: Arc<JudgedSchedule>,
}

/// As much of the settings as decides what a construction builds.
#[derive(Clone, Copy, PartialEq)]
enum Inputs {
    None,
    Weighted { alpha: f64, beta: f64 },
    Grasp { rcl_size: f64, seed: u64 },
}

impl Inputs {
    fn of(name: &str, Settings { construction, seed, .. }: &Settings) -> Self {
        match name {
            WEIGHTED => Self::Weighted { alpha: construction.alpha, beta: construction.beta },
            GRASP => Self::Grasp { rcl_size: construction.rcl_size, seed: *seed },
            _ => Self::None,
        }
    }
}

impl Start {
    fn is_for(&self, settings: &Settings) -> bool {
        self.inputs == Inputs::of(&self.name, settings)
    }

    pub fn score(&self) -> u64 {
        self.judged.breakdown.score
    }
}

impl Starts {
    /// Builds only what differs from the `earlier` ones of the same instance. `revision` tells the new
    /// schedules from those.
    pub fn new(
        contents: &Contents,
        settings: &Settings,
        earlier: Option<&Self>,
        revision: u64,
    ) -> Self {
        let constructions = earlier.map_or_else(
            || Constructions::new(Arc::clone(&contents.instance)),
            |earlier| earlier.constructions.clone(),
        );
        let build = |name: String| {
            let kept = earlier
                .and_then(|earlier| earlier.named(&name))
                .filter(|start| start.is_for(settings));
            kept.cloned().or_else(|| {
                let judged = JudgedSchedule::unlisted(
                    contents,
                    &constructions.build(&name, settings)?.submission,
                    revision,
                );
                Some(Start { inputs: Inputs::of(&name, settings), name, judged: Arc::new(judged) })
            })
        };
        let sources =
            built_in().into_iter().filter(|source| source.kind == OperatorKind::Construction);
        let all = sources.filter_map(|source| build(source.name)).collect();
        Self { fingerprint: contents.summary.fingerprint.clone(), constructions, all }
    }

    pub fn are_for(&self, settings: &Settings) -> bool {
        self.all.iter().all(|start| start.is_for(settings))
    }

    pub fn named(&self, name: &str) -> Option<&Start> {
        self.all.iter().find(|start| start.name == name)
    }

    /// Of equals it is the first, as in a run.
    pub fn best(&self) -> Option<&Start> {
        self.all.iter().rev().max_by_key(|start| start.score())
    }
}

/// The weighted construction's scores for the first of some pairs of alpha and beta.
pub fn map_part(constructions: &Constructions, pairs: impl Iterator<Item = [f64; 2]>) -> Vec<u64> {
    let (began, mut settings, mut scores) = (Instant::now(), Settings::default(), Vec::new());
    for pair in pairs {
        [settings.construction.alpha, settings.construction.beta] = pair;
        scores.push(constructions.build(WEIGHTED, &settings).map_or(0, |built| built.score));
        if began.elapsed() > MAP_PART {
            break;
        }
    }
    scores
}
