//! Tunes the settings.

use std::time::Duration;

use bookscan_experiment::tuning::{Request, Tuning};
use bookscan_files::FileError;

use crate::state::action::TuningAction;
use crate::state::dialogs::Dialog;
use crate::state::tuning::TuningForm;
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
}
