//! The store's rules: a schedule gives way only to a better one, and a bound to a tighter one or to
//! a schedule that disproves it. Every change is made under the folder's lock.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_model::files::{self, FileError};
use bookscan_model::read::{listed_sections, parse_submission, read_instance};
use bookscan_model::{Instance, Submission};

use super::folder::{Folder, Revision, Usage, set_aside};
use super::record::{Claim, Parsed, Record};
use crate::scoreboard::Remembered;
use crate::summary::InstanceSummary;

/// The label of a schedule whose record was lost.
const UNKNOWN_ORIGIN: &str = "an earlier run";

/// One instance in the store.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stored {
    /// Identifies the instance.
    pub fingerprint: String,
    /// The name that it last had.
    pub name: String,
    /// Where it was last seen.
    pub path: Option<PathBuf>,
    /// The recorded score; 0 if there is only a bound.
    pub score: u64,
    /// The tightest bound.
    pub bound: Option<u64>,
    /// What it takes on disk.
    pub bytes: u64,
}

/// What the store says of an instance, before any judging.
#[derive(Debug, Clone, Copy, Default)]
pub struct Glance {
    pub bound: Option<u64>,
    pub has_schedule: bool,
    /// The schedule's score, if the record's claim is about that very schedule.
    pub score: Option<u64>,
}

/// The folder of best schedules. Threads and processes may share it.
#[derive(Debug, Clone)]
pub struct Store {
    folder: Folder,
}

impl Store {
    /// Room for some thousands of schedules of Hash Code size.
    pub const CAP_BYTES: u64 = 1_000_000_000;

    /// The store in a user's folder. Nothing is made until something is kept.
    pub fn new(home: &Path) -> Self {
        Self::with_cap(home, Self::CAP_BYTES)
    }

    /// A store with another cap.
    pub fn with_cap(home: &Path, cap_bytes: u64) -> Self {
        Self { folder: Folder { path: home.join("best"), cap_bytes } }
    }

    /// Where its files are.
    pub fn folder(&self) -> &Path {
        &self.folder.path
    }

    /// Keeps a valid schedule if it is the best so far, and drops a bound that it beats.
    pub fn offer(
        &self,
        instance: &InstanceSummary,
        submission: &Submission,
        score: u64,
        label: &str,
    ) -> Result<(), FileError> {
        let fingerprint = &instance.fingerprint;
        let _lock = self.folder.lock()?;
        let mut record = self.record_to_change(instance)?;
        let current = self.current_claim(instance, &record)?;
        let is_better = current.as_ref().is_none_or(|current| score > current.score);
        let best = if is_better { Some(Claim::new(submission, score, label)) } else { None };
        let is_beaten = record.bound.take_if(|bound| *bound < score).is_some();
        if !is_better && !is_beaten && record.claims.first() == current.as_ref() {
            self.folder.mark_used(fingerprint);
            return Ok(());
        }
        record.claims = best.into_iter().chain(current).collect();
        self.folder.write_record(fingerprint, &record)?;
        if is_better {
            files::write_atomically(&self.folder.schedule_path(fingerprint), |out| {
                submission.write(out)
            })?;
        }
        self.folder.keep_within_cap(fingerprint)
    }

    /// Keeps a bound if it is the tightest so far, and the remembered schedule does not beat it.
    pub fn tighten(&self, instance: &InstanceSummary, bound: u64) -> Result<(), FileError> {
        if bound >= instance.crude_bound {
            return Ok(());
        }
        let _lock = self.folder.lock()?;
        let mut record = self.record_to_change(instance)?;
        if record.bound.is_some_and(|kept| kept <= bound) {
            return Ok(());
        }
        let current = self.current_claim(instance, &record)?;
        if current.as_ref().is_some_and(|claim| claim.score > bound) {
            return Ok(());
        }
        (record.bound, record.claims) = (Some(bound), current.into_iter().collect());
        self.folder.write_record(&instance.fingerprint, &record)?;
        self.folder.keep_within_cap(&instance.fingerprint)
    }

    /// The remembered bound. The caller drops it if it knows a schedule that scores more.
    pub fn bound(&self, fingerprint: &str) -> Option<u64> {
        self.record(fingerprint)?.bound
    }

    /// The remembered schedule, judged afresh. One that proves invalid is set aside.
    pub fn recall(&self, summary: &InstanceSummary, instance: &Instance) -> Option<Remembered> {
        let fingerprint = &summary.fingerprint;
        if !self.glance(fingerprint).has_schedule {
            return None;
        }
        // A store that cannot be locked or mended can still be read.
        let lock = self.folder.lock().ok();
        let report = parse_submission(instance, &self.folder.read_schedule(fingerprint).ok()??);
        let Some(score) = report.score() else {
            if lock.is_some() {
                set_aside(&self.folder.schedule_path(fingerprint)).ok();
            }
            return None;
        };
        self.folder.mark_used(fingerprint);
        let digest = report.usable.digest();
        let claims = self.record(fingerprint).into_iter().flat_map(|record| record.claims);
        let claim = claims.into_iter().find(|claim| claim.is_about(digest));
        let label = claim.as_ref().map_or(UNKNOWN_ORIGIN, |claim| &claim.label).to_owned();
        if lock.is_some() && claim.is_none_or(|claim| claim.score != score) {
            self.correct(summary, Claim::new(&report.usable, score, &label)).ok();
        }
        Some(Remembered { submission: Arc::new(report.usable), score, label })
    }

    /// Every instance that this release can read, by name.
    pub fn list(&self) -> Vec<Stored> {
        let stored = |(fingerprint, usage): (String, Usage)| {
            let Record { name, path, bound, claims, .. } = self.record(&fingerprint)?;
            let claim = claims.first().filter(|_| self.folder.schedule_path(&fingerprint).exists());
            let score = claim.map_or(0, |claim| claim.score);
            Some(Stored { fingerprint, name, path, score, bound, bytes: usage.bytes })
        };
        let mut all: Vec<Stored> = self.folder.usage().into_iter().filter_map(stored).collect();
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all
    }

    /// What all its files take on disk.
    pub fn bytes(&self) -> u64 {
        self.folder.usage().values().map(|usage| usage.bytes).sum()
    }

    /// Forgets everything.
    pub fn clear(&self) -> Result<(), FileError> {
        if !self.folder.path.exists() {
            return Ok(());
        }
        let _lock = self.folder.lock()?;
        self.folder.usage().values().try_for_each(Usage::remove)
    }

    pub(crate) fn revision(&self, fingerprint: &str) -> Revision {
        self.folder.revision(fingerprint)
    }

    pub(crate) fn glance(&self, fingerprint: &str) -> Glance {
        let schedule = self.folder.read_schedule(fingerprint).ok().flatten();
        let digest = schedule.map(|bytes| listed_sections(&bytes).digest());
        match self.folder.read_record(fingerprint) {
            Ok(Some(Parsed::Newer)) => Glance::default(),
            Ok(Some(Parsed::Record(Record { bound, claims, .. }))) => {
                let claim =
                    digest.and_then(|digest| claims.iter().find(|claim| claim.is_about(digest)));
                Glance {
                    bound,
                    has_schedule: digest.is_some(),
                    score: claim.map(|claim| claim.score),
                }
            }
            _ => Glance { has_schedule: digest.is_some(), ..Glance::default() },
        }
    }

    fn record(&self, fingerprint: &str) -> Option<Record> {
        match self.folder.read_record(fingerprint) {
            Ok(Some(Parsed::Record(record))) => Some(record),
            _ => None,
        }
    }

    fn record_to_change(&self, instance: &InstanceSummary) -> Result<Record, FileError> {
        let path = self.folder.record_path(&instance.fingerprint);
        match self.folder.read_record(&instance.fingerprint)? {
            Some(Parsed::Record(mut record)) => {
                record.name_after(instance);
                Ok(record)
            }
            Some(Parsed::Newer) => {
                Err(FileError::new(&path, "a newer bookscan wrote this, so it is left alone"))
            }
            Some(Parsed::Damaged) => set_aside(&path).map(|()| Record::new(instance)),
            None => Ok(Record::new(instance)),
        }
    }

    fn correct(&self, instance: &InstanceSummary, claim: Claim) -> Result<(), FileError> {
        let mut record = self.record_to_change(instance)?;
        record.bound.take_if(|bound| *bound < claim.score);
        record.claims = vec![claim];
        self.folder.write_record(&instance.fingerprint, &record)
    }

    /// What the stored schedule scores. If the record does not say, it is judged against the
    /// instance's file, and failing that it is set aside.
    fn current_claim(
        &self,
        summary: &InstanceSummary,
        record: &Record,
    ) -> Result<Option<Claim>, FileError> {
        let Some(bytes) = self.folder.read_schedule(&summary.fingerprint)? else { return Ok(None) };
        let digest = listed_sections(&bytes).digest();
        let judged = || {
            let instance =
                read_instance(summary.path.as_ref().filter(|path| !files::is_stream(path))?)
                    .ok()?
                    .instance;
            let report = parse_submission(&instance, &bytes);
            let score = report.score().filter(|_| instance.fingerprint() == summary.fingerprint)?;
            Some(Claim::new(&report.usable, score, UNKNOWN_ORIGIN))
        };
        let claim =
            record.claims.iter().find(|claim| claim.is_about(digest)).cloned().or_else(judged);
        if claim.is_none() {
            set_aside(&self.folder.schedule_path(&summary.fingerprint))?;
        }
        Ok(claim)
    }
}
