//! The C ABI, version 1. `include/bookscan_plugin.h` documents every field and rule.
//!
//! Structs may grow at their ends; nothing else may ever change.

use std::ffi::{c_char, c_void};

use crate::host::Status;
use crate::{Edit, Verdict};

pub const VERSION: u32 = 1;
pub const ENTRY_SYMBOL: &str = "bookscan_plugin";

pub type Entry = unsafe extern "C" fn() -> *const Plugin;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Plugin {
    pub abi_version: u32,
    pub size: u32,
    pub name: *const c_char,
    pub moves: *const Move,
    pub move_count: u32,
    // The first release's struct ended here.
    pub operators: *const Operator,
    pub operator_count: u32,
}

/// The size of a [`Plugin`] that declares moves alone, as those of the first release do.
pub const PLUGIN_WITHOUT_OPERATORS: usize = std::mem::offset_of!(Plugin, operators);

pub type Create = unsafe extern "C" fn(*const f64) -> *mut c_void;
pub type Destroy = unsafe extern "C" fn(*mut c_void);
/// A move, a construction or a perturbation.
pub type Work = unsafe extern "C" fn(*mut c_void, *const Context);
pub type Accept = unsafe extern "C" fn(*mut c_void, *const Context, *const Candidate) -> u32;
pub type Cross = unsafe extern "C" fn(*mut c_void, *const Context, *const Parents);
pub type Run = unsafe extern "C" fn(*mut c_void, *const Context, *const Search);

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Operator {
    pub size: u32,
    pub parameter_count: u32,
    pub parameters: *const Parameter,
    pub name: *const c_char,
    pub description: *const c_char,
    pub create: Option<Create>,
    pub destroy: Option<Destroy>,
    pub construct: Option<Work>,
    pub perturb: Option<Work>,
    pub accept: Option<Accept>,
    pub cross: Option<Cross>,
    pub never_accepts_worse: u32,
    // Release 1.1's struct ended here.
    pub run: Option<Run>,
}

/// The size of an [`Operator`] of release 1.1.
pub const OPERATOR_WITHOUT_RUN: usize = std::mem::offset_of!(Operator, run);

#[repr(C)]
pub struct Search {
    pub size: u32,
    pub next_iteration: unsafe extern "C" fn(*mut c_void) -> u32,
    pub report: unsafe extern "C" fn(*mut c_void),
    pub call: unsafe extern "C" fn(*mut c_void, *const c_char) -> u32,
    pub try_move: unsafe extern "C" fn(*mut c_void, *const c_char, u64) -> u32,
    pub cross: unsafe extern "C" fn(*mut c_void, *const c_char, *const Parents),
    pub accepts: unsafe extern "C" fn(*mut c_void, *const c_char, *const Candidate) -> u32,
    pub progress: unsafe extern "C" fn(*mut c_void) -> f64,
    pub best_score: unsafe extern "C" fn(*mut c_void) -> u64,
}

#[repr(C)]
pub struct Candidate {
    pub size: u32,
    pub is_home_base: u32,
    pub current_score: u64,
    pub new_score: u64,
}

impl From<crate::Candidate> for Candidate {
    fn from(crate::Candidate { current_score, new_score, is_home_base }: crate::Candidate) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            is_home_base: is_home_base.into(),
            current_score,
            new_score,
        }
    }
}

impl From<&Candidate> for crate::Candidate {
    fn from(&Candidate { current_score, new_score, is_home_base, .. }: &Candidate) -> Self {
        Self { current_score, new_score, is_home_base: is_home_base != 0 }
    }
}

#[repr(C)]
pub struct Parents {
    pub size: u32,
    pub first_count: u32,
    pub second_count: u32,
    pub first: *const u32,
    pub second: *const u32,
}

impl Parents {
    /// It points into the two orders.
    pub fn of(first: &[u32], second: &[u32]) -> Self {
        let (first_count, second_count) = (first.len() as u32, second.len() as u32);
        Self {
            size: size_of::<Self>() as u32,
            first_count,
            second_count,
            first: first.as_ptr(),
            second: second.as_ptr(),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Outcome {
    pub verdict: u32,
    pub is_new_best: u32,
    pub change: i64,
}

impl From<Option<crate::Outcome>> for Outcome {
    fn from(outcome: Option<crate::Outcome>) -> Self {
        Self {
            verdict: outcome.map_or(0, |outcome| outcome.verdict as u32),
            is_new_best: outcome.is_some_and(|outcome| outcome.is_new_best).into(),
            change: outcome.map_or(0, |outcome| outcome.change),
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Move {
    pub size: u32,
    pub parameter_count: u32,
    pub parameters: *const Parameter,
    pub name: *const c_char,
    pub description: *const c_char,
    pub weight: f64,
    pub create: Option<Create>,
    pub destroy: Option<Destroy>,
    pub propose: Option<Work>,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Parameter {
    pub size: u32,
    pub kind: u32,
    pub name: *const c_char,
    pub help: *const c_char,
    pub default_value: f64,
    pub min: f64,
    pub max: f64,
}

#[repr(C)]
pub struct Context {
    pub size: u32,
    pub host: *mut c_void,
    pub instance: *const Instance,
    pub schedule: unsafe extern "C" fn(*mut c_void) -> *const Schedule,
    pub random: unsafe extern "C" fn(*mut c_void) -> u64,
    pub evaluate: unsafe extern "C" fn(*mut c_void, *const RawEdit, u32, *mut i64) -> u32,
    pub submit: unsafe extern "C" fn(*mut c_void, *const RawEdit, u32),
    pub fail: unsafe extern "C" fn(*mut c_void, *const c_char),
    // The first release's struct ended here.
    pub apply: unsafe extern "C" fn(*mut c_void, *const RawEdit, u32, *mut i64) -> u32,
    pub append: unsafe extern "C" fn(*mut c_void, u32) -> u32,
    pub gain: unsafe extern "C" fn(*mut c_void, u32, u32) -> u64,
    pub loss: unsafe extern "C" fn(*mut c_void, u32) -> u64,
    pub mark: unsafe extern "C" fn(*mut c_void) -> u32,
    pub undo: unsafe extern "C" fn(*mut c_void, u32),
    pub should_stop: unsafe extern "C" fn(*mut c_void) -> u32,
    pub progress: f64,
    pub best_score: u64,
    pub last_outcome: Outcome,
    // Release 1.1's struct ended here.
    pub best_books: unsafe extern "C" fn(*mut c_void, *const u32, u32, *mut u64) -> u32,
    pub score_of_order: unsafe extern "C" fn(*mut c_void, *const u32, u32, *mut u64) -> u32,
}

impl Context {
    pub fn status(&self) -> Status {
        let Outcome { verdict, is_new_best, change } = self.last_outcome;
        let verdicts = [Verdict::Passed, Verdict::Invalid, Verdict::Rejected, Verdict::Kept];
        let verdict = verdicts.into_iter().find(|&known| known as u32 == verdict);
        let last_outcome = verdict.map(|verdict| crate::Outcome {
            verdict,
            change,
            is_new_best: is_new_best != 0,
        });
        Status { progress: self.progress, best_score: self.best_score, last_outcome }
    }
}

#[repr(C)]
pub struct Instance {
    pub size: u32,
    pub days: u32,
    pub book_count: u32,
    pub library_count: u32,
    pub scores: *const u32,
    pub signup_days: *const u32,
    pub books_per_day: *const u32,
    pub book_starts: *const u32,
    pub books: *const u32,
    pub holder_starts: *const u32,
    pub holders: *const u32,
}

#[repr(C)]
pub struct Schedule {
    pub size: u32,
    pub signed_count: u32,
    pub score: u64,
    pub order: *const u32,
    pub ready_days: *const u32,
    pub positions: *const u32,
    pub shipped_counts: *const u32,
    pub shipped_scores: *const u64,
    pub shippers: *const u32,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct RawEdit {
    pub kind: u32,
    pub first: u32,
    pub second: u32,
}

impl From<Edit> for RawEdit {
    fn from(edit: Edit) -> Self {
        // A position too large for the ABI must stay invalid, not wrap around.
        let at = |position: usize| u32::try_from(position).unwrap_or(u32::MAX);
        let (kind, first, second) = match edit {
            Edit::Insert { position, library } => (0, at(position), library),
            Edit::Remove { position } => (1, at(position), 0),
            Edit::Replace { position, library } => (2, at(position), library),
            Edit::Swap { first, second } => (3, at(first), at(second)),
            Edit::Relocate { from, to } => (4, at(from), at(to)),
            Edit::Ship { library, book } => (5, library, book),
            Edit::Drop { book } => (6, book, 0),
        };
        Self { kind, first, second }
    }
}

impl From<RawEdit> for Edit {
    /// An unknown kind becomes an edit that is always invalid, and is counted as such.
    fn from(RawEdit { kind, first, second }: RawEdit) -> Self {
        let position = first as usize;
        match kind {
            0 => Self::Insert { position, library: second },
            1 => Self::Remove { position },
            2 => Self::Replace { position, library: second },
            3 => Self::Swap { first: position, second: second as usize },
            4 => Self::Relocate { from: position, to: second as usize },
            5 => Self::Ship { library: first, book: second },
            6 => Self::Drop { book: first },
            _ => Self::UNKNOWN,
        }
    }
}
