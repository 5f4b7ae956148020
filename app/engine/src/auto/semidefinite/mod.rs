//! A bound that sees what two libraries share, for instances in which slots rarely bind.
//!
//! Multipliers on books let halves of two libraries ship a shared book without any loss. Here the score
//! is bounded by a `quadratic` in the choice of libraries, which counts that loss. Its maximum is
//! relaxed to a semidefinite program, which `vectors` solves. Each round adds the valid inequality that
//! is tightest at that solution, from `coverage`: the method of Frank and Wolfe.
//! None of that search is trusted. The `certificate` proves each bound in whole numbers.

mod certificate;
mod coverage;
mod quadratic;
mod vectors;

use std::sync::Arc;

use bookscan_model::LibraryId;
use coverage::Coverage;
use quadratic::Quadratic;
use vectors::Vectors;

use super::core::Core;
use super::shape::is_huge;
use super::worker::{Halted, Worker};
use crate::schedule::{MOST_TICKS, Scale, Tables, Ticks};

/// A round takes the square of the libraries in time and memory, and a certificate the cube.
const MOST_LIBRARIES: usize = 1500;
/// All holdings score less than 2 to this power in ticks, which leaves room for the rounds' weights.
const SCORE_BITS: u32 = 36;
/// Bounds are proved after so many rounds, and then after half as many again each time.
const FIRST_ROUNDS: Ticks = 40;
/// Sweeps of the vectors in a round, and before a certificate.
const SWEEPS: usize = 3;
const FINAL_SWEEPS: usize = 30;
/// Vectors that answered each new inequality in full would swing between sets. So each is held to where it is,
/// by this share of what a library holds at first, and by less as the rounds go on.
const INERTIA: f32 = 1.2;
/// A round's price for a day departs from the mean by so many times the share of days that are overspent.
const DAY_PRICE_GAIN: f64 = 2.0;
const MOST_OVERSPENT: f64 = 0.1;
/// From so many rounds on, it ends when a proof closes less than this share of the gap.
const SETTLED_ROUNDS: Ticks = 400;
const LEAST_PROGRESS: f64 = 0.02;

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    if is_huge(&tables.instance) {
        return Ok(());
    }
    worker.dual()?;
    Core::await_one(worker, |core, _| core.libraries.len() + core.fillers.len() <= MOST_LIBRARIES)?;
    let mut descent = Descent::new(&tables, worker)?;
    let (mut rounds, mut last_bound) = (FIRST_ROUNDS, u64::MAX);
    while descent.advance_to(rounds, worker)? {
        let mut bound = descent.estimate();
        if bound < worker.known.bound {
            // Libraries outside the core are only in schedules that do not beat the best.
            bound = descent.certified_bound(worker)?.max(worker.best_score());
            worker.prove(bound);
        }
        let gap = bound.saturating_sub(worker.best_score()) as f64;
        if rounds >= SETTLED_ROUNDS
            && (last_bound.saturating_sub(bound) as f64) < LEAST_PROGRESS * gap
        {
            break;
        }
        (rounds, last_bound) = (rounds + rounds / 2, bound);
    }
    Ok(())
}

struct Descent<'a> {
    tables: &'a Tables,
    libraries: Vec<LibraryId>,
    scale: Scale,
    /// What all holdings score, which no term of one round's inequality exceeds.
    total: Ticks,
    coverage: Coverage,
    quadratic: Quadratic,
    vectors: Vectors,
    mean_day_price: f64,
    round: Ticks,
}

impl<'a> Descent<'a> {
    fn new(tables: &'a Tables, worker: &mut Worker) -> Result<Self, Halted> {
        let (dual, Core { mut libraries, fillers }) = (worker.dual()?, Core::new(worker));
        libraries.extend(fillers);
        let (total, days) = (Scale::total_score(&tables.instance), tables.horizon.last_ready_day);
        let scale = Scale::fitting(total, SCORE_BITS);
        let (coverage, quadratic) = (
            Coverage::new(&tables.instance, &libraries, scale, worker)?,
            Quadratic::new(libraries.len()),
        );
        let is_signed =
            libraries.iter().map(|&library| dual.library_multipliers[library as usize] > 0);
        Ok(Self {
            tables,
            scale,
            total: scale.ticks(total),
            coverage,
            quadratic,
            vectors: Vectors::new(is_signed, &mut worker.random),
            mean_day_price: dual.scale.points(dual.path_to(days)) / f64::from(days.max(1)),
            round: 0,
            libraries,
        })
    }

    /// Says whether it got to that round. It stops where the sum of the inequalities could overflow.
    fn advance_to(&mut self, last_round: Ticks, worker: &mut Worker) -> Result<bool, Halted> {
        while self.round < last_round {
            // Each round weighs by its number, so that the rough first ones fade.
            self.round += 1;
            if self.quadratic.weight + self.round > MOST_TICKS / 4 / self.total.max(1) {
                return Ok(false);
            }
            self.quadratic.weight += self.round;
            self.coverage.add_tightest(&self.vectors, self.round, &mut self.quadratic, worker)?;
            self.add_days();
            let mean_library = self.total as f32 / self.libraries.len() as f32;
            let inertia =
                INERTIA * mean_library * FIRST_ROUNDS as f32 / (FIRST_ROUNDS + self.round) as f32;
            self.vectors.improve(&self.quadratic, SWEEPS, inertia, worker)?;
            worker.approach(self.estimate());
            worker.count(1, 1);
        }
        Ok(true)
    }

    /// Adds the price of the days that are left over, which is never negative.
    fn add_days(&mut self) {
        let (instance, days) = (&*self.tables.instance, self.tables.horizon.last_ready_day);
        let signups = self.libraries.iter().map(|&library| instance.signup_days(library));
        let spent: f64 = signups
            .clone()
            .zip(self.vectors.shares())
            .map(|(days, share)| f64::from(days) * f64::from(share))
            .sum();
        let overspent =
            (spent / f64::from(days.max(1)) - 1.0).clamp(-MOST_OVERSPENT, MOST_OVERSPENT);
        let price = self.mean_day_price * (1.0 + DAY_PRICE_GAIN * overspent);
        self.mean_day_price +=
            (price - self.mean_day_price) * self.round as f64 / self.quadratic.weight as f64;

        let price = self.round * self.scale.round(price, self.total / Ticks::from(days.max(1)));
        self.quadratic.constant += i128::from(price * Ticks::from(days));
        self.quadratic
            .gains
            .iter_mut()
            .zip(signups)
            .for_each(|(gain, days)| *gain -= price * Ticks::from(days));
    }

    /// About what a certificate would prove.
    fn estimate(&self) -> u64 {
        let quadratic = &self.quadratic;
        let pulled = |(library, share): (usize, f32)| {
            quadratic.pull(library) as f64 * f64::from(2.0 * share - 1.0)
        };
        let form: f64 = self
            .vectors
            .shares()
            .into_iter()
            .enumerate()
            .map(pulled)
            .chain(self.vectors.tensions.iter().copied())
            .sum();
        let ticks =
            (2.0 * quadratic.signed_constant() as f64 + form) / (8 * quadratic.weight) as f64;
        self.scale.floor(ticks as Ticks)
    }

    fn certified_bound(&self, worker: &mut Worker) -> Result<u64, Halted> {
        let mut settled = self.vectors.clone();
        settled.improve(&self.quadratic, FINAL_SWEEPS, 0.0, worker)?;
        Ok(self.scale.floor(certificate::upper_bound(&self.quadratic, &settled, worker)?))
    }
}

#[cfg(test)]
mod tests {
    use bookscan_model::generator::Recipe;
    use bookscan_model::{Instance, InstanceBuilder};

    use super::*;
    use crate::auto::dual::DualSolution;
    use crate::auto::testing::{run_alone, tiny};
    use crate::auto::{coverage, prices};
    use crate::task::random_stream;

    /// It rules out no library, and only suggests a price for a day.
    fn loose_dual(tables: &Tables, score: u64) -> DualSolution {
        let days = tables.horizon.last_ready_day;
        let day_price = tables.scale.ticks(score) / 2 / Ticks::from(days.max(1));
        let dual = DualSolution::begin(tables, Vec::new(), day_price, days);
        DualSolution {
            bound: MOST_TICKS,
            reduced_costs: vec![0; tables.instance.library_count()],
            ..dual
        }
    }

    /// The bound by itself, with no library discarded and no score to hide behind.
    fn bound_after(instance: &Arc<Instance>, rounds: Ticks) -> Option<u64> {
        let mut bound = None;
        run_alone(instance, u64::MAX, |worker| {
            let tables = Arc::clone(&worker.task.tables);
            worker.share(loose_dual(&tables, worker.best_score()));
            let mut descent = Descent::new(&tables, worker)?;
            descent.advance_to(rounds, worker)?;
            bound = Some(descent.certified_bound(worker)?);
            Ok(())
        });
        bound
    }

    #[test]
    fn no_schedule_beats_the_bound_after_any_number_of_rounds() {
        let instances = (0..2000).map(tiny::instance).chain((0..200).map(tiny::at_the_limits));
        for (index, instance) in instances.enumerate() {
            let bound = bound_after(&instance, [1, 3, 40][index % 3]);
            assert!(bound.is_none_or(|bound| bound >= tiny::optimum(&instance)), "{index}");
        }
        for seed in 0..30 {
            let (instance, optimum) = tiny::plain_cover(seed);
            assert!(
                bound_after(&instance, 100).is_none_or(|bound| bound >= optimum),
                "seed {seed}"
            );
        }
    }

    /// The gaps that the multipliers and this bound leave above an annealer's score, in percent.
    fn gaps(instance: Instance) -> [f64; 2] {
        let instance = Arc::new(instance);
        let by_multipliers = run_alone(&instance, u64::MAX, prices::run).bound;
        let score = run_alone(&instance, 200_000_000, coverage::anneal).score;
        [by_multipliers, bound_after(&instance, 300).unwrap()]
            .map(|bound| 100.0 * (bound - score) as f64 / score as f64)
    }

    #[test]
    fn it_halves_the_gap_of_the_multipliers_where_libraries_overlap_in_pairs() {
        const LIBRARIES: usize = 40;
        const BOOKS: u32 = 600;
        for seed in 0..3 {
            // Each book has two holders and half the libraries fit, so half of each would scan everything.
            let random = &mut random_stream(seed, 0);
            let mut held = vec![Vec::new(); LIBRARIES];
            for book in 0..BOOKS {
                let holders = rand::seq::index::sample(random, LIBRARIES, 2);
                holders.into_iter().for_each(|holder| held[holder].push(book));
            }
            let mut builder =
                InstanceBuilder::new(LIBRARIES as u32 / 2 + 1, vec![100; BOOKS as usize]);
            for books in &held {
                builder.add(1, BOOKS, books);
            }
            let [by_multipliers, by_pairs] = gaps(builder.finish());
            assert!(2.0 * by_pairs < by_multipliers, "seed {seed}: {by_pairs} {by_multipliers}");
        }
    }

    /// The multipliers come closer still on some of these, and leave several times the gap on others.
    #[test]
    fn it_is_always_close_on_long_signups_and_large_libraries() {
        for seed in 0..6 {
            let recipe = Recipe {
                books: 8000,
                libraries: 120,
                days: 7000,
                library_size: [1, 250],
                books_per_day: [250, 250],
                seed,
                ..Recipe::preset("f").unwrap()
            };
            let [by_multipliers, by_pairs] = gaps(recipe.generate().unwrap());
            assert!(by_pairs < 0.2, "seed {seed}: {by_pairs} {by_multipliers}");
        }
    }
}
