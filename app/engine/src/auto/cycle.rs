//! What the searches have in common: they work in cycles, each from a start of its own.

use bookscan_model::LibraryId;
use rand::RngExt;

use super::lane::Lane;

/// The longest cycle allowed grows by this factor with each cycle.
const GROWTH: f64 = 1.4;
/// A cycle lasts between this share of the longest allowed and all of it.
const SHORTEST: f64 = 0.03;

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

/// The chances that a cycle starts from another order than the best.
pub struct Origins {
    /// The one rounded from the prices.
    pub prices: f64,
    /// The one at which some cycle last ended.
    pub alternative: f64,
}

impl Origins {
    pub fn draw(&self, lane: &mut Lane) -> Vec<LibraryId> {
        let draw: f64 = lane.random.random();
        match (&lane.known.guide, &lane.known.alternative) {
            (Some(guide), _) if draw < self.prices => guide.order.clone(),
            (_, Some(alternative)) if draw > 1.0 - self.alternative => alternative.to_vec(),
            _ => lane.best_order().to_vec(),
        }
    }
}
