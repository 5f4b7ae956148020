//! What one file turns out to be.

use std::path::Path;
use std::sync::Arc;

use bookscan_files::{FileError, name_of};
use bookscan_model::read::kind::{Kind, classify};
use bookscan_model::read::{kind_of, looks_like_submission, parse_instance, read_data};

use super::cache::InstanceCache;
use super::catalogue::InstanceFile;
use super::listing::Found;
use super::pairing::{Judgements, Pairing};
use crate::output_names::is_called_output;
use crate::scoreboard::ProblemKind;

#[derive(Debug, Clone)]
pub enum Content {
    Instance(Arc<InstanceFile>),
    /// A file that is, or may be meant as, a submission.
    Submission {
        kind: Kind,
        pairing: Pairing,
        judgements: Judgements,
    },
    Problem(ProblemKind, String),
    /// Source code, a log, another problem's file, or anything else that does not count.
    Other(Kind),
}

impl Content {
    /// Whether the file counts as it is.
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Instance(_) => true,
            Self::Submission { pairing, .. } => pairing.is_valid(),
            Self::Problem(..) | Self::Other(_) => false,
        }
    }

    /// What it is, if it is none of the round's business.
    pub fn foreign_kind(&self) -> Option<Kind> {
        match *self {
            Self::Other(kind) => Some(kind),
            Self::Submission { kind: Kind::Text, pairing: Pairing::Foreign, .. } => {
                Some(Kind::Text)
            }
            Self::Submission { pairing: Pairing::Foreign, .. } => Some(Kind::OtherData),
            _ => None,
        }
    }
}

/// What a first reading settles.
pub enum Reading {
    Settled(Content),
    /// It may be a submission, which can be judged only once all instances are known.
    ToPair(Kind),
}

pub fn read(path: &Path, found: &Found, cache: &InstanceCache) -> Reading {
    let unreadable = |cause| Reading::Settled(Content::Problem(ProblemKind::Unreadable, cause));
    match &found.fault {
        Some(fault) => unreadable(fault.clone()),
        None => {
            read_file(path, found.is_named, cache).unwrap_or_else(|error| unreadable(error.cause))
        }
    }
}

fn read_file(path: &Path, is_named: bool, cache: &InstanceCache) -> Result<Reading, FileError> {
    match kind_of(path)? {
        Kind::Submission => return Ok(Reading::ToPair(Kind::Submission)),
        // A program that fails leaves its output empty, or with an error message in it.
        kind @ (Kind::Text | Kind::OtherData) if !is_named && is_called_output(path) => {
            return Ok(Reading::ToPair(kind));
        }
        kind if kind != Kind::Instance && !is_named => {
            return Ok(Reading::Settled(Content::Other(kind)));
        }
        _ => {}
    }
    let bytes = read_data(path)?;
    Ok(Reading::Settled(match parse_instance(&bytes) {
        Ok(loaded) => {
            let instance = Arc::new(loaded.instance);
            let file = InstanceFile::new(name_of(path), Some(path.to_owned()), &instance);
            cache.keep(&file.summary.fingerprint, instance);
            Content::Instance(Arc::new(file))
        }
        Err(error) if classify(&bytes) == Kind::Instance => {
            Content::Problem(ProblemKind::InvalidInstance, error.to_string())
        }
        Err(_) if looks_like_submission(&bytes) => return Ok(Reading::ToPair(Kind::Submission)),
        Err(error) => Content::Problem(
            ProblemKind::NotOurs,
            format!("line {}: neither an instance nor a submission: {}", error.line, error.cause),
        ),
    }))
}
