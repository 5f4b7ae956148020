//! The note beside a stored schedule, as RON.

use std::path::PathBuf;

use bookscan_model::{Submission, files};
use serde::{Deserialize, Serialize};

use crate::summary::InstanceSummary;

/// The version of the store's format.
const VERSION: u32 = 1;

/// What a schedule was judged to score.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claim {
    pub score: u64,
    pub label: String,
    /// The schedule's digest, exclusive-or the score. A change to either voids the claim.
    seal: u64,
}

impl Claim {
    pub fn new(submission: &Submission, score: u64, label: &str) -> Self {
        Self { score, label: label.into(), seal: submission.digest() ^ score }
    }

    pub fn is_about(&self, digest: u64) -> bool {
        self.seal == digest ^ self.score
    }
}

/// All that is known of an instance, but for the schedule itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    pub name: String,
    pub path: Option<PathBuf>,
    pub bound: Option<u64>,
    /// The best schedule's claim, then that of the one it replaced. The record is written before
    /// the schedule, so after a crash between the two the second claim is the true one.
    pub claims: Vec<Claim>,
}

/// What a record's file held.
pub enum Parsed {
    Record(Record),
    /// A later release wrote it.
    Newer,
    Damaged,
}

impl Record {
    pub fn new(instance: &InstanceSummary) -> Self {
        let mut record = Self {
            version: VERSION,
            name: String::new(),
            path: None,
            bound: None,
            claims: Vec::new(),
        };
        record.name_after(instance);
        record
    }

    /// Notes where the instance was last seen. RON holds only paths that are Unicode.
    pub fn name_after(&mut self, instance: &InstanceSummary) {
        let path =
            instance.path.as_deref().filter(|path| !files::is_stream(path)).map(files::absolute);
        self.path = path.filter(|path| path.to_str().is_some()).or(self.path.take());
        self.name.clone_from(&instance.name);
    }

    pub fn parse(bytes: &[u8]) -> Parsed {
        #[derive(Deserialize)]
        #[serde(rename = "Record")]
        struct Versioned {
            version: u32,
        }
        match ron::de::from_bytes::<Versioned>(bytes) {
            Ok(found) if found.version > VERSION => Parsed::Newer,
            _ => ron::de::from_bytes(bytes).map_or(Parsed::Damaged, Parsed::Record),
        }
    }

    pub fn to_ron(&self) -> Result<String, ron::Error> {
        let style = ron::ser::PrettyConfig::default().new_line("\n");
        ron::ser::to_string_pretty(self, style).map(|text| text + "\n")
    }
}
