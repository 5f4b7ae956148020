//! Keeps the preview of the constructions in step with the settings, while those are on screen.

use std::sync::Arc;

use crate::state::preview::Preview;
use crate::state::schedule::fresh_id;
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::preview::{Starts, map_part};

impl State {
    pub(super) fn follow_preview(&mut self) {
        let open = self.workspace.open.as_ref();
        if self.preview.starts.take_if(|starts| Some(&starts.fingerprint) != open).is_some() {
            self.preview.map.clear();
        }
        let settings = self.editor.settings();
        let is_wanted = self.shows_settings() && settings.constructs();
        let Some(contents) = self.workspace.contents.clone().filter(|_| is_wanted) else { return };
        let earlier = self.preview.starts.clone();
        match earlier.clone().filter(|starts| starts.are_for(settings)) {
            None if !self.preview.is_building => {
                self.preview.is_building = true;
                let (settings, revision) = (settings.clone(), fresh_id());
                self.tasks.spawn(move || {
                    Event::Previewed(Arc::new(Starts::new(
                        &contents,
                        &settings,
                        earlier.as_deref(),
                        revision,
                    )))
                });
            }
            // The map would take a core from a run.
            Some(starts)
                if !self.preview.is_mapping
                    && !self.preview.is_map_whole()
                    && !self.is_searching() =>
            {
                self.preview.is_mapping = true;
                let first = self.preview.map.len();
                self.tasks.spawn(move || Event::Mapped {
                    fingerprint: starts.fingerprint.clone(),
                    first,
                    scores: map_part(&starts.constructions, Preview::pairs().skip(first)),
                });
            }
            _ => {}
        }
    }

    pub(super) fn adopt_preview(&mut self, starts: Arc<Starts>) {
        (self.preview.starts, self.preview.is_building) = (Some(starts), false);
    }

    pub(super) fn adopt_map(&mut self, fingerprint: &str, first: usize, scores: Vec<u64>) {
        self.preview.is_mapping = false;
        if self.preview.map.len() == first
            && self.preview.starts.as_ref().is_some_and(|starts| starts.fingerprint == fingerprint)
        {
            self.preview.map.extend(scores);
        }
    }
}
