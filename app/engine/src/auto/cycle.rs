//! What the searches have in common: they work in cycles, each from a start of its own.

use bookscan_model::LibraryId;
use rand::RngExt;

use super::lane::Lane;

/// The longest cycle allowed grows by this factor with each cycle.
const GROWTH: f64 = 1.4;
/// A cycle lasts between this share of the longest allowed and all of it.
const SHORTEST: f64 = 0.03;
/// The chance that the first cycle after a new guide starts from its order.
const FROM_NEW_GUIDE: f64 = 0.5;

/// Lengths of cycles, in work. Whether many short ones or a few long ones pay depends on the
/// instance, so they are mixed.
pub struct Cycles {
    first: f64,
    longest: f64,
    begun: i32,
}

impl Cycles {
    pub const fn between(first: f64, longest: f64) -> Self {
        Self { first, longest, begun: 0 }
    }

    pub fn next_length(&mut self, lane: &mut Lane) -> f64 {
        self.begun += 1;
        let allowed = (self.first * GROWTH.powi(self.begun)).min(self.longest);
        (allowed * SHORTEST.powf(lane.random.random())).max(self.first)
    }
}

/// The chances that a cycle starts from the order rounded from the prices, and from the alternative.
/// Otherwise it starts from the best.
pub struct Chances {
    pub prices: f64,
    pub alternative: f64,
}

/// Where cycles start. After a new guide, the next one is likely to start from its order.
pub struct Origins {
    prices: f64,
    alternative: f64,
    /// The bound of the guide that the last cycle knew.
    known_bound: f64,
}

impl Origins {
    pub const fn with(Chances { prices, alternative }: Chances) -> Self {
        Self { prices, alternative, known_bound: f64::INFINITY }
    }

    pub fn draw(&mut self, lane: &mut Lane) -> Vec<LibraryId> {
        let draw: f64 = lane.random.random();
        if let Some(guide) = &lane.known.guide {
            let is_new = std::mem::replace(&mut self.known_bound, guide.bound) > guide.bound;
            if draw < if is_new { FROM_NEW_GUIDE } else { self.prices } {
                return guide.order.clone();
            }
        }
        match &lane.known.alternative {
            Some(other) if draw > 1.0 - self.alternative && lane.is_within_reach(other.score) => {
                other.order.clone()
            }
            _ => lane.best_order().to_vec(),
        }
    }
}
