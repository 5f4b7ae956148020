//! Tunes the settings, and finds out which of them have no effect.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::operators::winning_construction;
use bookscan_engine::settings::{ALL_CONSTRUCTIONS, Algorithm, Settings, WEIGHTED};
use bookscan_experiment::tuning::{Request, Tuning};
use bookscan_files::FileError;

use crate::state::action::TuningAction;
use crate::state::dialogs::Dialog;
use crate::state::tuning::{ConstructionCase, TuningForm};
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::experiments::file_instance;

const REFRESH: Duration = Duration::from_millis(250);

impl State {
    pub(super) fn apply_to_tuning(&mut self, action: TuningAction) {
        match action {
            TuningAction::Show => self.dialogs.show(Dialog::Tune),
            TuningAction::Start(form) => self.start_tuning(form),
            TuningAction::Stop => self.tuner.running.iter().for_each(Tuning::stop),
            TuningAction::Adopt => {
                if let Some(Ok(outcome)) = self.tuner.status.take().and_then(|status| status.ending)
                {
                    self.dialogs.close();
                    self.replace_settings(
                        outcome.settings,
                        "The next run uses the tuned settings.",
                    );
                }
            }
        }
    }

    fn start_tuning(&mut self, form: TuningForm) {
        let sources: Vec<_> =
            self.workspace.round().map(|document| self.workspace.source(document)).collect();
        let request = Request {
            instances: Vec::new(),
            start: self.editor.settings().clone(),
            plugins: self.plugins.loaded().cloned().collect(),
            ranges: form
                .ranges
                .split(';')
                .filter(|range| !range.trim().is_empty())
                .map(String::from)
                .collect(),
            only_ranges: form.only_ranges,
            budget: form.budget,
            seconds: Some(form.seconds).filter(|&seconds| seconds > 0.0),
        };
        let (home, program) =
            (self.environment.home_or_temporary(), self.environment.program.clone());
        self.tuner.status = None;
        self.tasks.attempt("Starting to tune", move || {
            let instances = sources
                .iter()
                .map(|source| file_instance(&home, source))
                .collect::<Result<_, FileError>>();
            instances.map(|instances| {
                Event::TuningStarted(Tuning::start(&program, Request { instances, ..request }))
            })
        });
    }

    pub(super) fn follow_tuning(&mut self) {
        let Some(status) = self.tuner.running.as_ref().map(Tuning::status) else { return };
        if status.ending.is_none() {
            self.context.request_repaint_after(REFRESH);
        } else {
            self.tuner.running = None;
            self.notices.info("The tuning is over. Tune, in the settings, shows its result.");
        }
        self.tuner.status = Some(status);
    }

    /// Why a setting has no effect under the present choices, if that is so.
    pub fn why_idle(&self, path: &str) -> Option<String> {
        self.editor.settings().why_idle(path).or_else(|| {
            let (case, winner) = self
                .tuner
                .winner
                .as_ref()
                .filter(|_| ["construction.alpha", "construction.beta"].contains(&path))?;
            let winner = winner.as_ref().filter(|winner| {
                *winner != WEIGHTED && self.construction_case().as_ref() == Some(case)
            })?;
            Some(format!("on this instance {winner} builds a better start"))
        })
    }

    /// `None` unless the constructions compete, and the user can see their settings.
    fn construction_case(&self) -> Option<ConstructionCase> {
        let Settings { algorithm, seed, construction, operators, .. } = self.editor.settings();
        let competes = matches!(algorithm, Algorithm::Ils | Algorithm::Ga)
            && operators.construction == ALL_CONSTRUCTIONS
            && !construction.tune;
        let contents = self
            .workspace
            .contents
            .as_ref()
            .filter(|_| competes && self.preferences.shows_settings)?;
        Some((
            contents.summary.fingerprint.clone(),
            Settings {
                algorithm: *algorithm,
                seed: *seed,
                construction: construction.clone(),
                ..Settings::default()
            },
        ))
    }

    pub(super) fn follow_constructions(&mut self) {
        let is_new = |case: &ConstructionCase| {
            self.tuner.winner.as_ref().is_none_or(|(known, _)| known != case)
        };
        if !self.tuner.is_constructing
            && let Some(case) = self.construction_case().filter(is_new)
            && let Some(contents) = &self.workspace.contents
        {
            let instance = Arc::clone(&contents.instance);
            self.tuner.is_constructing = true;
            self.tasks.spawn(move || {
                let winner = winning_construction(instance, case.1.clone());
                Event::Constructed(Box::new(case), winner)
            });
        }
    }
}
