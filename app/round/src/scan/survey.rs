//! The verdict on every listed file, brought up to date by reading only what has changed.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_files::name_of;
use bookscan_model::read::kind::Kind;
use bookscan_system::parallel;

use super::cache::InstanceCache;
use super::catalogue::{Catalogue, InstanceFile};
use super::content::{self, Content, Reading};
use super::grace_period::GracePeriod;
use super::listing::Found;
use super::pairing::{Judgements, Pairing, Request};
use super::selection::{Hint, Selection};
use crate::scoreboard::ProblemKind;

/// A file as it was last believed.
#[derive(Debug)]
pub struct Verdict {
    pub found: Found,
    /// The hint that it was paired under.
    hint: Hint,
    pub content: Content,
}

/// A submission to pair.
struct Job {
    path: PathBuf,
    found: Found,
    kind: Kind,
    /// Those of this version of the file; `None` if it has changed.
    judgements: Option<Judgements>,
}

#[derive(Debug, Default)]
pub struct Survey {
    pub entries: BTreeMap<PathBuf, Verdict>,
    pub generated: Vec<Arc<InstanceFile>>,
    pub catalogue: Catalogue,
    pub cache: InstanceCache,
    pub grace_period: GracePeriod,
    /// Paths on disk to read again even if their stamps, which are coarse, are the same.
    pub touched: HashSet<PathBuf>,
}

impl Survey {
    /// `progress` is told how many files are done, of how many.
    pub fn update(
        &mut self,
        files: &BTreeMap<PathBuf, Found>,
        selection: &Selection,
        progress: &mut dyn FnMut(usize, usize),
    ) {
        self.drop_missing(files);
        let changed: Vec<_> =
            files.iter().filter(|(path, found)| self.has_changed(path, found)).collect();
        self.touched.clear();

        let mut done = 0;
        let read = |&(path, found): &(&PathBuf, &Found)| content::read(path, found, &self.cache);
        let contents = parallel::map(&changed, read, |content| {
            done += usize::from(matches!(content, Reading::Settled(_)));
            progress(done, changed.len());
        });
        let mut jobs = Vec::new();
        for ((path, found), content) in changed.into_iter().zip(contents) {
            match content {
                Reading::Settled(content) => {
                    self.believe(path, Verdict { found: found.clone(), hint: Hint::None, content })
                }
                Reading::ToPair(kind) => {
                    self.forget_instance_at(path);
                    jobs.push(Job {
                        path: path.clone(),
                        found: found.clone(),
                        kind,
                        judgements: None,
                    });
                }
            }
        }

        let is_new_catalogue = self.update_catalogue(selection);
        let outdated = self.outdated_pairings(selection, is_new_catalogue, &jobs);
        jobs.extend(outdated);
        let total = done + jobs.len();
        self.pair(jobs, selection, || {
            done += 1;
            progress(done, total);
        });
        self.grace_period.relax();
    }

    fn drop_missing(&mut self, files: &BTreeMap<PathBuf, Found>) {
        let Self { entries, grace_period, .. } = self;
        entries.retain(|path, entry| {
            files.contains_key(path)
                || (entry.content.foreign_kind().is_none() && grace_period.waits_for(path, None))
        });
        grace_period.retain(|path| files.contains_key(path) || entries.contains_key(path));
    }

    fn has_changed(&self, path: &Path, found: &Found) -> bool {
        self.entries.get(path).is_none_or(|entry| entry.found != *found)
            || self.touched.contains(&found.on_disk)
            || self.grace_period.doubts(path)
    }

    /// Takes the verdict on a changed file, unless it is a fault that may yet pass.
    fn believe(&mut self, path: &Path, entry: Verdict) {
        let is_other = |entry: &Verdict| entry.content.foreign_kind().is_some();
        let is_harmless = entry.content.is_sound()
            || (is_other(&entry) && self.entries.get(path).is_none_or(is_other));
        if is_harmless || !self.grace_period.waits_for(path, entry.found.stamp) {
            self.grace_period.trust(path);
            self.entries.insert(path.to_owned(), entry);
        }
    }

    /// A file that has become a submission must not be paired with the instance that it was.
    fn forget_instance_at(&mut self, path: &Path) {
        if self.entries.get(path).is_some_and(|entry| matches!(entry.content, Content::Instance(_)))
        {
            self.entries.remove(path);
        }
    }

    /// Says whether submissions might now be paired differently.
    fn update_catalogue(&mut self, selection: &Selection) -> bool {
        let files = self.entries.values().filter_map(|entry| match &entry.content {
            Content::Instance(source) => Some(source),
            _ => None,
        });
        let new = Catalogue::new(files.chain(&self.generated), &selection.hidden);
        std::mem::replace(&mut self.catalogue, new).known != self.catalogue.known
    }

    /// The unchanged submissions that need pairing again.
    fn outdated_pairings(
        &self,
        selection: &Selection,
        is_new_catalogue: bool,
        changed: &[Job],
    ) -> Vec<Job> {
        let changed: HashSet<&PathBuf> = changed.iter().map(|job| &job.path).collect();
        let settled = self
            .entries
            .iter()
            .filter(|(path, _)| !changed.contains(path) && !self.grace_period.doubts(path));
        let jobs = settled.filter_map(|(path, entry)| {
            let Content::Submission { kind, pairing, judgements } = &entry.content else {
                return None;
            };
            let has_failed = matches!(pairing, Pairing::Unpaired(ProblemKind::Unreadable, _));
            (is_new_catalogue || has_failed || entry.hint != *selection.hint_for(path)).then(|| {
                Job {
                    path: path.clone(),
                    found: entry.found.clone(),
                    kind: *kind,
                    judgements: Some(judgements.clone()),
                }
            })
        });
        jobs.collect()
    }

    fn pair(&mut self, mut jobs: Vec<Job>, selection: &Selection, mut finished: impl FnMut()) {
        // Like names are mostly for one instance, which is then loaded once.
        jobs.sort_by_cached_key(|job| name_of(&job.path));
        let pair = |job: &Job| {
            let (path, hint) = (&job.path, selection.hint_for(&job.path));
            let is_named = job.found.is_named;
            let request = Request {
                path,
                kind: job.kind,
                is_named,
                hint,
                catalogue: &self.catalogue,
                cache: &self.cache,
            };
            let mut judgements = job.judgements.clone().unwrap_or_default();
            let pairing = request.pair(&mut judgements);
            Verdict {
                found: job.found.clone(),
                hint: hint.clone(),
                content: Content::Submission { kind: job.kind, pairing, judgements },
            }
        };
        let entries = parallel::map(&jobs, pair, |_| finished());
        for (job, entry) in jobs.into_iter().zip(entries) {
            match job.judgements {
                Some(_) => drop(self.entries.insert(job.path, entry)),
                None => self.believe(&job.path, entry),
            }
        }
    }
}
