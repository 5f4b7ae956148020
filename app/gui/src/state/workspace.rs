//! The round: every instance that has been opened, and the one that is in front.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use bookscan_figure::Colour;
use bookscan_round::{Column, InstanceSource, Problem, Scoreboard};

use super::document::{Document, FileNews};
use super::schedule::{Schedule, ScheduleId};
use crate::tasks::loading::Contents;

/// Added to the name of an instance that is kept for its schedules after its file has gone.
const ORPHAN: &str = " (file changed)";

#[derive(Default)]
pub struct Workspace {
    /// By name.
    pub documents: Vec<Document>,
    /// The scoreboard's sources.
    pub columns: Vec<Column>,
    /// The names of sources and runs, in the order in which they were given their colours.
    coloured: Vec<String>,
    pub problems: Vec<Problem>,
    /// Files of other problems.
    pub passed_over: Vec<PathBuf>,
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
    pub fn selected(&self) -> Option<&Schedule> {
        self.current()?.selected_schedule()
    }

    /// A schedule of any instance.
    pub fn find(&self, id: ScheduleId) -> Option<(&Document, &Schedule)> {
        self.documents.iter().find_map(|document| Some((document, document.schedule(id)?)))
    }

    pub fn owner_mut(&mut self, id: ScheduleId) -> Option<&mut Document> {
        self.documents.iter_mut().find(|document| document.schedule(id).is_some())
    }

    pub fn source(&self, document: &Document) -> InstanceSource {
        let in_front = self.contents.as_ref().filter(|_| self.is_open(document));
        let held = in_front.map(|contents| &contents.instance).or(document.held.as_ref());
        InstanceSource { summary: document.summary.clone(), held: held.cloned() }
    }

    /// The colour of a source or a run that has been given one.
    pub fn colour_of(&self, name: &str) -> Colour {
        self.coloured
            .iter()
            .position(|other| other == name)
            .map_or(Colour::Neutral, Colour::of_series)
    }

    /// Gives a name the next colour, unless it has one. It keeps that while the window is open.
    pub fn give_colour(&mut self, name: &str) -> Colour {
        if self.coloured.iter().all(|other| other != name) {
            self.coloured.push(name.into());
        }
        self.colour_of(name)
    }

    pub fn is_open(&self, document: &Document) -> bool {
        self.open.as_deref() == Some(document.fingerprint())
    }

    /// The instances that count. Samples do only while none of the user's is open.
    pub fn round(&self) -> impl Iterator<Item = &Document> + Clone {
        let has_own = self.documents.iter().any(|document| !document.is_sample);
        self.documents.iter().filter(move |document| !(has_own && document.is_sample))
    }

    /// The sum of every instance's best score.
    pub fn total(&self) -> u64 {
        self.round().filter_map(Document::best_score).sum()
    }

    /// How many instances have a schedule that beats all their files.
    pub fn improvements(&self) -> usize {
        self.round().filter_map(Document::improvement).count()
    }

    /// Lists an instance that has no file, unless it is listed.
    pub fn hold(&mut self, contents: &Contents, is_sample: bool) {
        if self.document(&contents.summary.fingerprint).is_none() {
            let mut document = Document::new(contents.summary.clone());
            document.held = Some(Arc::clone(&contents.instance));
            document.is_sample = is_sample;
            self.documents.push(document);
        }
    }

    /// Takes in a fresh scan, and lists the files that changed. An instance whose file has gone
    /// stays only while there is new work on it.
    pub fn follow(&mut self, scoreboard: Scoreboard) -> Vec<FileNews> {
        let mut before: Vec<Option<Document>> = self.documents.drain(..).map(Some).collect();
        let positions: HashMap<String, usize> =
            before.iter().flatten().map(|old| old.fingerprint().into()).zip(0..).collect();
        let mut news = Vec::new();
        for row in scoreboard.rows {
            let known = positions.get(&row.instance.fingerprint).and_then(|&at| before[at].take());
            let mut document = known.unwrap_or_else(|| Document::new(row.instance.clone()));
            news.extend(document.follow(row));
            self.documents.push(document);
        }
        for mut orphan in before.into_iter().flatten() {
            let is_needed =
                orphan.new_work().is_some() || orphan.schedules.iter().any(Schedule::is_running);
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
        for column in &scoreboard.columns {
            self.give_colour(&column.name);
        }
        (self.columns, self.passed_over) = (scoreboard.columns, scoreboard.passed_over);
        (self.problems, self.scanning) = (scoreboard.problems, None);
        news
    }
}
