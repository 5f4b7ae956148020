//! What one file turns out to be.

use std::path::Path;
use std::sync::Arc;

use bookscan_model::files::{self, FileError};
use bookscan_model::read::kind::{Kind, classify};
use bookscan_model::read::{looks_like_submission, parse_instance, read_data};

use super::cache::InstanceCache;
use super::catalogue::Source;
use super::listing::Found;
use super::pairing::{Judgements, Pairing};
use crate::names;
use crate::scoreboard::ProblemKind;

#[derive(Debug, Clone)]
pub enum Content {
    Instance(Arc<Source>),
    Submission {
        pairing: Pairing,
        judgements: Judgements,
    },
    Problem(ProblemKind, String),
    /// Source code, a log, or anything else that is passed over quietly.
    Other,
}

impl Content {
    /// Whether the file counts as it is.
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Instance(_) => true,
            Self::Submission { pairing, .. } => pairing.is_valid(),
            Self::Problem(..) | Self::Other => false,
        }
    }
}

/// Reads a file. `None` is a submission, which can be judged only once all instances are known.
pub fn read(path: &Path, found: &Found, cache: &InstanceCache) -> Option<Content> {
    if let Some(fault) = &found.fault {
        return Some(Content::Problem(ProblemKind::Unreadable, fault.clone()));
    }
    read_file(path, found.is_named, cache)
        .unwrap_or_else(|error| Some(Content::Problem(ProblemKind::Unreadable, error.cause)))
}

fn read_file(
    path: &Path,
    is_named: bool,
    cache: &InstanceCache,
) -> Result<Option<Content>, FileError> {
    match files::kind_of(path)? {
        Kind::Submission => return Ok(None),
        Kind::Other if !is_named => return Ok(Some(Content::Other)),
        Kind::Instance | Kind::Other => {}
    }
    let bytes = read_data(path)?;
    Ok(Some(match parse_instance(&bytes) {
        Ok(loaded) => {
            let instance = Arc::new(loaded.instance);
            let source = Source::new(names::file_name(path), Some(path.to_owned()), &instance);
            cache.keep(&source.summary.fingerprint, instance);
            Content::Instance(Arc::new(source))
        }
        Err(error) if classify(&bytes) == Kind::Instance => {
            Content::Problem(ProblemKind::InvalidInstance, error.to_string())
        }
        Err(_) if looks_like_submission(&bytes) => return Ok(None),
        Err(error) => Content::Problem(
            ProblemKind::NotOurs,
            format!("line {}: neither an instance nor a submission: {}", error.line, error.cause),
        ),
    }))
}
