//! The paper's two rules of acceptance: one for moves, and one for ILS's home base.

use bookscan_plugin_api::{Acceptance, Candidate, Context, Parameter, Parameters};
use rand::RngExt;

use super::random::Dice;

/// Hill climbing. An equal score is taken, to cross plateaus.
pub struct NotWorse;

impl Acceptance for NotWorse {
    const NAME: &str = "not_worse";
    const DESCRIPTION: &str = "Accepts whatever does not lower the score.";
    const ACCEPTS_WORSE: bool = false;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn accept(&mut self, _: &Context, candidate: Candidate) -> bool {
        candidate.change() >= 0
    }
}

pub struct SometimesWorse {
    chance: f64,
}

impl Acceptance for SometimesWorse {
    const NAME: &str = "sometimes_worse";
    const DESCRIPTION: &str = "Accepts a better score, and any other with a fixed probability.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::real("chance", 0.1, 0.0..=1.0, "The chance for a score that is no better.")];

    fn new(parameters: &Parameters) -> Self {
        Self { chance: parameters.real("chance") }
    }

    fn accept(&mut self, context: &Context, candidate: Candidate) -> bool {
        candidate.change() > 0 || Dice(context).random_bool(self.chance)
    }
}
