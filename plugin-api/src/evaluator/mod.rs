//! The evaluator: a schedule that is scored incrementally, and undone from a journal.
//!
//! It lives in this crate so that the engine and a plugin's unit tests run the very same code.
//!
//! | File | Job |
//! |---|---|
//! | `problem` | The instance, with running sums and ranks |
//! | `schedule` | The state, and loading it |
//! | `order` | Carries out edits of the order, and finds the libraries whose slots change |
//! | `books` | Refits the books of those libraries alone |
//! | `trial` | Apply, then keep or undo. Buffers are reused, so a trial allocates nothing |
//! | `draft` | A stack of trials that can all still be undone |
//! | `assignment` | The best books for an order, exactly |
//! | `workspace` | Serves an operator's context from a schedule |

mod assignment;
mod books;
mod draft;
mod order;
mod problem;
mod schedule;
mod trial;
mod workspace;

pub use assignment::best_shippers;
pub use problem::{Index, Problem};
pub use schedule::Schedule;
pub use trial::Trial;
pub use workspace::{Faults, Surroundings, Workspace};
