//! The paper's perturbation: remove a random subset of the libraries, and refill greedily.
//!
//! The refill ranks by value for each signup day, which is average book score times books shipped
//! over signup time.

use bookscan_plugin_api::{Context, Parameter, Parameters, Perturbation};
use rand::{Rng, RngExt};

use super::construction::{Cost, fill_greedily};
use super::random::Dice;

/// The strongest bias towards inefficient libraries.
const MOST_DRAWS: usize = 200;
/// The chance that a removed library stays out. Without it the refill would often just put all back.
const BAR_CHANCE: f64 = 0.5;

pub struct RemoveAndRefill {
    largest_share: f64,
}

impl Perturbation for RemoveAndRefill {
    const NAME: &str = "remove_and_refill";
    const DESCRIPTION: &str = "Removes random libraries, and refills by efficiency.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::real("share", 0.5, 0.0..=1.0, "The largest share that is removed.")];

    fn new(parameters: &Parameters) -> Self {
        Self { largest_share: parameters.real("share") }
    }

    fn perturb(&mut self, context: &mut Context) {
        let order = context.schedule().order().to_vec();
        let removed = self.positions_to_remove(context);
        let mut barred = vec![false; context.instance().library_count()];
        context.clear();
        for (library, is_removed) in order.into_iter().zip(removed) {
            if is_removed {
                barred[library as usize] = Dice(context).random_bool(BAR_CHANCE);
            } else {
                context.append(library);
            }
        }
        fill_greedily(context, Cost::SIGNUP_DAYS, |library| !barred[library as usize]);
    }
}

impl RemoveAndRefill {
    /// Sizes of every magnitude are equally likely. So are degrees of bias: each removed library is
    /// the least efficient of a few random ones, and with one that is no bias at all.
    fn positions_to_remove(&self, context: &Context) -> Vec<bool> {
        let (schedule, mut dice) = (context.schedule(), Dice(context));
        let order = schedule.order();
        let count =
            log_uniform((self.largest_share * order.len() as f64).ceil() as usize, &mut dice);
        let draws = log_uniform(MOST_DRAWS.min(order.len() / 2), &mut dice);
        let efficiency = |position: usize| {
            let signup_days = context.instance().signup_days(order[position]);
            schedule.shipped_score(order[position]) as f64 / f64::from(signup_days)
        };
        let mut removed = vec![false; order.len()];
        for _ in 0..count.min(order.len()) {
            let drawn = (0..draws).map(|_| dice.random_range(0..order.len()));
            let least = drawn.min_by(|&a, &b| efficiency(a).total_cmp(&efficiency(b)));
            removed[least.unwrap_or(0)] = true;
        }
        removed
    }
}

/// A number from 1 to `most`, or 1 if that is 0, whose count of binary digits is uniform.
fn log_uniform(most: usize, random: &mut impl Rng) -> usize {
    let least = 1 << random.random_range(0..=most.max(1).ilog2());
    random.random_range(least..=most.clamp(least, 2 * least - 1))
}
