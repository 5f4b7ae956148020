//! The solvers, and the runs that drive them. Each floor uses only those below it:
//!
//! | Floor | Job |
//! |---|---|
//! | `run` | Starts a job, keeps its time, and ends it |
//! | `paper`, `auto`, `milp`, `command` | The algorithms, and the user's program |
//! | `operators` | The five kinds of operator, the climb that uses them, and the host of a plugin's algorithm |
//! | `task` | What a worker sees: settings, the run's state, stop reasons |
//! | `schedule` | Tables, solutions, exact assignment and simple bounds |
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod auto;
pub mod command;
pub mod milp;
pub mod operators;
mod paper;
pub mod run;
pub mod schedule;
mod task;

pub use schedule::{Solution, best_books, best_books_unless, bounds};
pub use task::settings;
