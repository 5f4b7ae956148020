//! The host's side: how it lends its arrays, and how it holds a move whose type it cannot name.

use std::sync::Arc;

use crate::{Context, Edit, Move, Parameters};

/// Stands for "no position" and "no library" in the arrays.
pub const NONE: u32 = u32::MAX;

/// This crate's own files, which `bookscan plugin new` copies so that no registry is needed.
pub const SOURCES: [(&str, &str); 10] = [
    ("src/lib.rs", include_str!("lib.rs")),
    ("src/abi.rs", include_str!("abi.rs")),
    ("src/context.rs", include_str!("context.rs")),
    ("src/edit.rs", include_str!("edit.rs")),
    ("src/export.rs", include_str!("export.rs")),
    ("src/host.rs", include_str!("host.rs")),
    ("src/parameter.rs", include_str!("parameter.rs")),
    ("src/testing.rs", include_str!("testing.rs")),
    ("src/view.rs", include_str!("view.rs")),
    ("include/bookscan_plugin.h", include_str!("../include/bookscan_plugin.h")),
];

/// See `BookscanInstance` in the header.
#[derive(Debug, Clone, Copy)]
pub struct InstanceArrays<'a> {
    pub days: u32,
    pub scores: &'a [u32],
    pub signup_days: &'a [u32],
    pub books_per_day: &'a [u32],
    pub book_starts: &'a [u32],
    pub books: &'a [u32],
    pub holder_starts: &'a [u32],
    pub holders: &'a [u32],
}

/// See `BookscanSchedule` in the header.
#[derive(Debug, Clone, Copy)]
pub struct ScheduleArrays<'a> {
    pub score: u64,
    pub order: &'a [u32],
    pub ready_days: &'a [u32],
    pub positions: &'a [u32],
    pub shipped_counts: &'a [u32],
    pub shipped_scores: &'a [u64],
    pub shippers: &'a [u32],
}

/// What stands behind a [`Context`].
pub trait Host {
    fn schedule(&self) -> ScheduleArrays<'_>;
    fn random(&self) -> u64;
    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64>;
}

/// A parameter's type. The numbers are those of the C ABI.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer = 0,
    Real = 1,
    Flag = 2,
}

/// An owned [`crate::Parameter`].
#[derive(Debug, Clone, PartialEq)]
pub struct ParameterInfo {
    pub name: String,
    pub help: String,
    pub kind: Kind,
    pub default: f64,
    pub min: f64,
    pub max: f64,
}

/// A move at work on one thread.
pub trait Proposer {
    /// An error is the move's last word: it is not called again.
    fn propose(
        &mut self,
        instance: &InstanceArrays,
        host: &mut dyn Host,
        edits: &mut Vec<Edit>,
    ) -> Result<(), String>;
}

impl<M: Move> Proposer for M {
    fn propose(
        &mut self,
        instance: &InstanceArrays,
        host: &mut dyn Host,
        edits: &mut Vec<Edit>,
    ) -> Result<(), String> {
        Move::propose(self, &mut Context { instance, host }, edits);
        Ok(())
    }
}

/// Makes a [`Proposer`] from one value for each parameter.
pub type Factory = dyn Fn(&[f64]) -> Box<dyn Proposer> + Send + Sync;

/// A move as the engine knows it, whether built in or loaded. It keeps its plugin's code loaded.
#[derive(Clone)]
pub struct MoveSource {
    pub name: String,
    pub description: String,
    /// The plugin that it came from; `None` if it is built in.
    pub plugin: Option<String>,
    pub weight: f64,
    pub parameters: Vec<ParameterInfo>,
    pub create: Arc<Factory>,
}

impl MoveSource {
    /// A move that is compiled into the host.
    pub fn of<M: Move>() -> Self {
        let parameters = M::PARAMETERS.iter().map(|parameter| ParameterInfo {
            name: parameter.name.into(),
            help: parameter.help.into(),
            kind: parameter.kind,
            default: parameter.default,
            min: parameter.min,
            max: parameter.max,
        });
        Self {
            name: M::NAME.into(),
            description: M::DESCRIPTION.into(),
            plugin: None,
            weight: M::WEIGHT,
            parameters: parameters.collect(),
            create: Arc::new(|values| {
                Box::new(M::new(&Parameters { declared: M::PARAMETERS, values }))
            }),
        }
    }
}

impl std::fmt::Debug for MoveSource {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.name)
    }
}
