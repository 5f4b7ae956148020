//! Good orders other than the best, for searches to start from.
//!
//! Where few libraries bind, the last one decides which sets fit before it, and a better schedule with another
//! last library can be many exchanges away. So the pool keeps the best order for each of several.

use std::sync::Arc;

use bookscan_model::LibraryId;

const POOL_SIZE: usize = 12;

/// Where some cycle of a search ended.
pub struct Alternative {
    pub order: Vec<LibraryId>,
    pub score: u64,
}

#[derive(Clone, Default)]
pub struct Elites {
    /// Following the latest, whatever its score, is a walk among local optima.
    pub latest: Option<Arc<Alternative>>,
    /// The best first. No two have the same last library.
    pub pool: Vec<Arc<Alternative>>,
}

impl Elites {
    pub fn add(&mut self, alternative: Arc<Alternative>) {
        let is_rival = |other: &Arc<Alternative>| other.order.last() == alternative.order.last();
        if !self.pool.iter().any(|other| is_rival(other) && other.score > alternative.score) {
            self.pool.retain(|other| !is_rival(other));
            let place = self.pool.partition_point(|other| other.score >= alternative.score);
            self.pool.insert(place, Arc::clone(&alternative));
            self.pool.truncate(POOL_SIZE);
        }
        self.latest = Some(alternative);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_the_best_order_for_each_last_library() {
        let mut elites = Elites::default();
        for (last, score) in [(1, 50), (2, 70), (1, 80), (2, 60)] {
            elites.add(Arc::new(Alternative { order: vec![0, last], score }));
        }
        let scores: Vec<u64> = elites.pool.iter().map(|one| one.score).collect();
        assert_eq!((scores, elites.latest.map(|one| one.score)), (vec![80, 70], Some(60)));
    }
}
