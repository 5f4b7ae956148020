//! The round: every instance that has been opened, and the one that is in front.

use std::sync::Arc;

use bookscan_round::{Problem, Scoreboard};

use super::document::{Document, FileNews};
use super::entry::{Entry, EntryId};
use crate::tasks::loading::{Contents, InstanceSource};

/// Added to the name of an instance that is kept for its schedules after its file has gone.
const ORPHAN: &str = " (file changed)";

#[derive(Default)]
pub struct Workspace {
    /// By name.
    pub documents: Vec<Document>,
    pub problems: Vec<Problem>,
    /// The fingerprint of the instance in front.
    pub open: Option<String>,
    /// That instance, once it is loaded.
    pub contents: Option<Arc<Contents>>,
    /// Files read, and files to read, during a scan.
    pub scanning: Option<(usize, usize)>,
}

impl Workspace {
    pub fn document(&self, fingerprint: &str) -> Option<&Document> {
        self.documents.iter().find(|document| document.fingerprint() == fingerprint)
    }

    pub fn document_mut(&mut self, fingerprint: &str) -> Option<&mut Document> {
        self.documents.iter_mut().find(|document| document.fingerprint() == fingerprint)
    }

    pub fn current(&self) -> Option<&Document> {
        self.document(self.open.as_ref()?)
    }

    pub fn current_mut(&mut self) -> Option<&mut Document> {
        self.document_mut(&self.open.clone()?)
    }

    /// The selected schedule of the instance in front.
    pub fn selected(&self) -> Option<&Entry> {
        self.current()?.selected_entry()
    }

    /// A schedule of any instance.
    pub fn find(&self, id: EntryId) -> Option<(&Document, &Entry)> {
        self.documents.iter().find_map(|document| Some((document, document.entry(id)?)))
    }

    pub fn owner_mut(&mut self, id: EntryId) -> Option<&mut Document> {
        self.documents.iter_mut().find(|document| document.entry(id).is_some())
    }

    pub fn source(&self, document: &Document) -> InstanceSource {
        let in_front = self.contents.as_ref().filter(|_| self.is_open(document));
        let held = in_front.map(|contents| &contents.instance).or(document.held.as_ref());
        InstanceSource { summary: document.summary.clone(), held: held.cloned() }
    }

    pub fn is_open(&self, document: &Document) -> bool {
        self.open.as_deref() == Some(document.fingerprint())
    }

    /// The sum of every instance's best score.
    pub fn total(&self) -> u64 {
        self.documents.iter().filter_map(Document::best_score).sum()
    }

    /// How many instances have a schedule that beats all their files.
    pub fn improvements(&self) -> usize {
        self.documents.iter().filter_map(Document::improvement).count()
    }

    /// Lists an instance that has no file, unless it is listed.
    pub fn hold(&mut self, contents: &Contents) {
        if self.document(&contents.summary.fingerprint).is_none() {
            let mut document = Document::new(contents.summary.clone());
            document.held = Some(Arc::clone(&contents.instance));
            self.documents.push(document);
        }
    }

    /// Takes in a fresh scan, and lists the files that changed. An instance whose file has gone
    /// stays only while work on it is at stake.
    pub fn follow(&mut self, scoreboard: Scoreboard) -> Vec<FileNews> {
        let mut before = std::mem::take(&mut self.documents);
        let mut news = Vec::new();
        for row in scoreboard.rows {
            let known = before.iter().position(|old| old.fingerprint() == row.instance.fingerprint);
            let mut document =
                known.map_or_else(|| Document::new(row.instance.clone()), |at| before.remove(at));
            news.extend(document.follow(row));
            self.documents.push(document);
        }
        for mut orphan in before {
            let is_needed =
                orphan.at_stake().is_some() || orphan.entries.iter().any(Entry::is_running);
            if orphan.held.is_none() && is_needed {
                orphan.held = self.source(&orphan).held;
                if !orphan.summary.name.ends_with(ORPHAN) {
                    orphan.summary.name += ORPHAN;
                }
            }
            if orphan.held.is_some() || is_needed {
                self.documents.push(orphan);
            }
        }
        (self.problems, self.scanning) = (scoreboard.problems, None);
        news
    }
}
