//! What parent and child say to each other: lines of JSON, and after the request each plugin's bytes.

use std::ffi::OsString;

use bookscan_engine::settings::Settings;
use serde::{Deserialize, Serialize};

use crate::record::RunRecord;

/// The hidden command of the bookscan binary that calls [`serve_run`](crate::serve_run).
pub const RUN_COMMAND: &str = "experiment-run";

/// One run. Paths are `OsString`s, which JSON can carry even if they are not Unicode.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub instance: OsString,
    pub fingerprint: String,
    pub settings: Settings,
}

/// Announces a plugin's bytes.
#[derive(Serialize, Deserialize)]
pub struct Enclosure {
    pub path: OsString,
    pub length: usize,
    /// The names of the operators that take part.
    pub operators: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// The child is still at work. It times the plugins' calls itself.
    Alive,
    Finished {
        record: Box<RunRecord>,
        submission: String,
    },
    /// By a plugin's fault.
    Failed(String),
    /// The run could not be made.
    Refused(String),
}
