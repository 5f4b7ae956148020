//! What a worker sees of a run: its settings and operators, the shared state, and when to stop.

mod lineup;
mod progress;
mod random;
mod run_state;
pub mod settings;
pub mod stopping;
mod view;

pub use lineup::{Choice, Configured, Lineup};
pub use progress::{OperatorReport, Progress, RARELY_CALLED, Sample, StopReason, Tally};
pub use random::{Random, random_stream};
pub use run_state::{GRACE, INTERIM, RunState};
pub use view::{NoThread, Task, spawn};
