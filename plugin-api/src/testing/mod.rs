//! Unit tests for operators, on the evaluator that bookscan itself runs.
//!
//! ```
//! use bookscan_plugin_api::Edit;
//! use bookscan_plugin_api::testing::TestRun;
//!
//! // `TestRun::open` reads the same format from a file.
//! let mut run = TestRun::parse("3 2 4\n5 7 9\n2 1 1\n0 1\n2 2 1\n1 2\n")?;
//! run.start_from([0]);
//! let change = run.with_context(|context| context.apply(&[Edit::Insert { position: 1, library: 1 }]))?;
//! assert_eq!((change, run.schedule().score()), (Some(9), 21));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod file;
mod run;

pub use run::{TestRun, defaults, propose_once};
