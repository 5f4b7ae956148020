//! What the two annealers have in common: they work in cycles, each from a start of its own.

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
    pub first: f64,
    pub longest: f64,
    pub begun: i32,
}

impl Cycles {
    pub fn next_length(&mut self, lane: &mut Lane) -> f64 {
        self.begun += 1;
        let allowed = (self.first * GROWTH.powi(self.begun)).min(self.longest);
        (allowed * SHORTEST.powf(lane.random.random())).max(self.first)
    }
}

/// The best order; or, with these chances, the one rounded from the prices or the latest detour.
pub fn starting_order(lane: &mut Lane, from_prices: f64, from_detour: f64) -> Vec<LibraryId> {
    let draw: f64 = lane.random.random();
    match (&lane.known.guide, &lane.known.detour) {
        (Some(guide), _) if draw < from_prices => guide.order.clone(),
        (_, Some(detour)) if draw > 1.0 - from_detour => detour.to_vec(),
        _ => lane.best_order().to_vec(),
    }
}
