//! What a worker sees of a run: its settings and operators, the shared board, and when to stop.

mod board;
mod lineup;
mod progress;
mod random;
pub mod settings;
pub mod stopping;
mod view;

pub use board::{Board, GRACE, INTERIM};
pub use lineup::{Choice, Configured, Lineup};
pub use progress::{OperatorReport, Progress, RARELY_CALLED, Sample, StopReason, Tally};
pub use random::{Random, random_stream};
pub use view::{NoThread, Task, spawn};
