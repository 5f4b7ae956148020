//! The paper's four constructions. Each signs libraries one after another.

mod efficiency;
mod grasp;
mod sorted;

pub use efficiency::{Cost, Efficiency, WeightedEfficiency, fill_greedily};
pub use grasp::Grasp;
pub use sorted::Sorted;
