//! What the settings' constructions build on the open instance.

use std::sync::Arc;

use crate::tasks::preview::Starts;

/// The map's columns and rows. The paper's defaults are among them.
pub const MAP_ALPHAS: [f64; 13] = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.4];
pub const MAP_BETAS: [f64; 8] = [0.0, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0];

#[derive(Default)]
pub struct Preview {
    /// For a moment after a change, these are still of the settings before.
    pub starts: Option<Arc<Starts>>,
    pub is_building: bool,
    /// The weighted construction's scores for [`Preview::pairs`], as far as they are known.
    pub map: Vec<u64>,
    pub is_mapping: bool,
}

impl Preview {
    /// Each alpha with each beta, row by row.
    pub fn pairs() -> impl Iterator<Item = [f64; 2]> + Send {
        MAP_BETAS.into_iter().flat_map(|beta| MAP_ALPHAS.map(|alpha| [alpha, beta]))
    }

    pub fn is_map_whole(&self) -> bool {
        self.map.len() == MAP_ALPHAS.len() * MAP_BETAS.len()
    }

    /// Each pair that has been tried, with its score.
    pub fn mapped(&self) -> impl Iterator<Item = ([f64; 2], u64)> {
        Self::pairs().zip(self.map.iter().copied())
    }

    /// Of equals, it is the first.
    pub fn best_pair(&self) -> Option<([f64; 2], u64)> {
        self.mapped().min_by_key(|&(_, score)| std::cmp::Reverse(score))
    }
}
