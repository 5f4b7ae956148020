//! What the History page shows.

use bookscan_history::{Version, VersionId};
use bookscan_round::versions::Comparison;

use crate::tasks::history::Versions;

#[derive(Default)]
pub struct HistoryPage {
    /// `None` until they are first read.
    pub versions: Option<Versions>,
    /// Whether they are as the history has them, or about to be.
    pub is_current: bool,
    pub is_reading: bool,
    /// A version whose submissions wait for their instances to open.
    pub to_open: Option<VersionId>,
    /// The user's choices. Without them it is the latest version, against the one before it.
    chosen: Option<VersionId>,
    chosen_rival: Option<VersionId>,
    /// Indices into the versions.
    pub selected: Option<usize>,
    pub rival: Option<usize>,
    pub comparison: Option<Comparison>,
}

impl HistoryPage {
    pub fn all(&self) -> &[Version] {
        self.versions.as_ref().map_or(&[], |versions| &versions.all)
    }

    pub fn find(&self, id: VersionId) -> Option<&Version> {
        self.position(id).map(|index| &self.all()[index])
    }

    pub fn adopt(&mut self, versions: Versions) {
        self.versions = Some(versions);
        self.compare();
    }

    pub fn select(&mut self, id: VersionId) {
        (self.chosen, self.chosen_rival) = (Some(id), None);
        self.compare();
    }

    pub fn compare_with(&mut self, id: VersionId) {
        self.chosen = self.selected.map(|index| self.all()[index].id);
        self.chosen_rival = Some(id);
        self.compare();
    }

    fn position(&self, id: VersionId) -> Option<usize> {
        self.all().binary_search_by_key(&id, |version| version.id).ok()
    }

    fn compare(&mut self) {
        let Some(Versions { all, steps }) = &self.versions else { return };
        // A version that can be compared with its predecessor has more to say than a first one.
        let latest_step = (0..all.len()).rfind(|&index| steps[index].is_some());
        let selected = self
            .chosen
            .and_then(|id| self.position(id))
            .or(latest_step)
            .or(all.len().checked_sub(1));
        let usual_rival = selected.and_then(|index| {
            let before = steps[index].map(|(before, _)| before);
            before.or_else(|| (0..all.len()).rfind(|&other| all[other].source != all[index].source))
        });
        let rival = self.chosen_rival.and_then(|id| self.position(id)).or(usual_rival);
        self.comparison = selected.map(|to| Comparison::new(&all[rival.unwrap_or(to)], &all[to]));
        (self.selected, self.rival) = (selected, rival);
    }
}
