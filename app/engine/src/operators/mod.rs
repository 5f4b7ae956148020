//! The five kinds of operator, and the search that calls them. The paper's own are written against
//! the same traits as plugins.

mod acceptance;
mod caller;
mod catalogue;
mod construction;
mod crossover;
pub mod exercise;
mod fault;
mod hosting;
mod mix;
mod moves;
mod perturbation;
mod preview;
mod random;
pub mod rehearsal;
mod search;
mod start;
pub mod step;

pub(crate) use catalogue::line_up;
pub use catalogue::{built_in, configure};
pub use hosting::UNKNOWN_OPERATOR;
pub(crate) use hosting::run_plugin_algorithm;
pub use preview::Constructions;
pub(crate) use search::{Offspring, Search};
pub(crate) use start::{greedy_by_efficiency, greedy_by_signup};

pub use crate::task::Configured;
