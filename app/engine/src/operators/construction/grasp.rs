//! Construction 4: a random pick among the top of the remaining libraries, ranked as in `sorted`.

use bookscan_plugin_api::{Construction, Context, Parameter, Parameters};
use rand::RngExt;

use super::sorted::ranking;
use crate::operators::random::Dice;

pub struct Grasp {
    rcl_size: f64,
}

impl Construction for Grasp {
    const NAME: &str = "grasp";
    const DESCRIPTION: &str = "Signs a random one of the best remaining libraries.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::real("rcl_size", 0.05, 0.0..=1.0, "The share of them that it picks among.")];

    fn new(parameters: &Parameters) -> Self {
        Self { rcl_size: parameters.real("rcl_size") }
    }

    fn construct(&mut self, context: &mut Context) {
        let mut ranked = ranking(context.instance()).into_iter();
        // The candidate list needs no order of its own, only the right members.
        let mut candidates = Vec::new();
        while let remaining @ 1.. = candidates.len() + ranked.len() {
            let size = ((self.rcl_size * remaining as f64).ceil() as usize).max(1);
            candidates.extend(ranked.by_ref().take(size.saturating_sub(candidates.len())));
            let pick = Dice(context).random_range(0..candidates.len());
            context.append(candidates.swap_remove(pick));
        }
    }
}
