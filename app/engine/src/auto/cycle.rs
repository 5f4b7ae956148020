//! What the searches have in common: they work in cycles, each from a start of its own.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use bookscan_model::LibraryId;
use rand::RngExt;

use super::elites::Elites;
use super::worker::Worker;
use crate::schedule::Ticks;

/// The longest cycle allowed grows by this factor with each cycle.
const GROWTH: f64 = 1.4;
/// A repeated ending takes back the growth of so many cycles.
const SETBACK: i32 = 4;
/// A cycle lasts between this share of the longest allowed and all of it.
const SHORTEST: f64 = 0.03;
const MOST_SIGNED_FOR_ELITES: usize = 500;
/// The chance that the first cycle after a new dual solution starts from its order.
const FROM_NEW_DUAL: f64 = 0.5;

/// Lengths of cycles, in work. Whether many short ones or a few long ones pay depends on the
/// instance, so they are mixed.
pub struct Cycles {
    first: f64,
    longest: f64,
    begun: i32,
    /// Hashes of the states at which cycles have ended.
    endings: BTreeSet<u64>,
}

impl Cycles {
    pub const fn between(first: f64, longest: f64) -> Self {
        Self { first, longest, begun: 0, endings: BTreeSet::new() }
    }

    /// A cycle that ends where another did was longer than need be, so the next ones are shorter.
    pub fn note_ending(&mut self, state: &impl Hash) {
        if !self.endings.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one(state)) {
            self.begun = (self.begun - SETBACK).max(0);
        }
    }

    pub fn next_length(&mut self, worker: &mut Worker) -> f64 {
        self.begun += 1;
        let allowed = (self.first * GROWTH.powi(self.begun)).min(self.longest);
        (allowed * SHORTEST.powf(worker.random.random())).max(self.first)
    }
}

/// The chances that a cycle starts from the order rounded from the prices, from the latest alternative, and from an elite.
/// Otherwise it starts from the best.
pub struct Chances {
    pub prices: f64,
    pub alternative: f64,
    pub elite: f64,
}

/// Where cycles start. After a new dual solution, the next one is likely to start from its order.
pub struct Origins {
    prices: f64,
    alternative: f64,
    elite: f64,
    /// The bound of the dual solution that the last cycle knew.
    known_bound: Ticks,
}

impl Origins {
    pub const fn with(Chances { prices, alternative, elite }: Chances) -> Self {
        Self { prices, alternative, elite, known_bound: Ticks::MAX }
    }

    pub fn draw(&mut self, worker: &mut Worker) -> Vec<LibraryId> {
        let draw: f64 = worker.random.random();
        if let Some(dual) = &worker.known.dual {
            let is_new = std::mem::replace(&mut self.known_bound, dual.bound) > dual.bound;
            if draw < if is_new { FROM_NEW_DUAL } else { self.prices } {
                return dual.order.clone();
            }
        }
        let Elites { latest, pool } = &worker.known.elites;
        // Squaring favours the best of the pool.
        let elite = pool.get((worker.random.random::<f64>().powi(2) * pool.len() as f64) as usize);
        // Among many libraries, the last one decides little, and an old order is only a step back.
        let is_elite =
            draw > 1.0 - self.elite && worker.best_order().len() <= MOST_SIGNED_FOR_ELITES;
        match if is_elite { elite } else { latest.as_ref() } {
            Some(other)
                if draw > 1.0 - self.elite - self.alternative
                    && worker.is_within_reach(other.score) =>
            {
                other.order.clone()
            }
            _ => worker.best_order().to_vec(),
        }
    }
}
