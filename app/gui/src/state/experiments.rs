//! Runs experiments, and opens their results.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use bookscan_experiment::{Execution, Results, Shard, Status};
use bookscan_model::files::FileError;

use super::experiment_setup::Setup;
use super::opening::read_document;
use super::{FileMode, FileRequest, State, Tab, typed_path};

#[derive(Default)]
pub struct Experiments {
    pub setup: Setup,
    pub results: Option<Arc<Results>>,
    /// Whether the results are in front, or the set-up.
    pub shows_results: bool,
    pub status: Option<Status>,
    execution: Option<(Execution, PathBuf)>,
    is_starting: bool,
}

impl Experiments {
    pub fn is_running(&self) -> bool {
        self.execution.is_some() || self.is_starting
    }

    pub(super) fn cancel_and_wait(&self, longest: Duration) {
        self.cancel();
        let (began, is_busy) =
            (Instant::now(), |one: &(Execution, PathBuf)| !one.0.status().finished);
        while self.execution.as_ref().is_some_and(is_busy) && began.elapsed() < longest {
            std::thread::sleep(longest / 30);
        }
    }

    pub fn cancel(&self) {
        self.execution.iter().for_each(|(execution, _)| execution.cancel());
    }
}

impl State {
    pub fn start_experiment(&mut self) {
        let plan = match self.experiments.setup.plan() {
            Ok(plan) => plan,
            Err(cause) => return self.notices.error(cause),
        };
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let folder = match self.experiments.setup.folder.trim() {
            "" => self.home_or_temporary().join("experiments").join(now.to_string()),
            typed => typed_path(typed),
        };
        self.experiments.is_starting = true;
        self.with_plugins_marked(
            plan.configurations.iter().any(|one| !one.moves.is_empty()),
            |state| {
                let start = move || {
                    Execution::start(&plan, &folder, Shard::WHOLE, 0)
                        .map(|execution| (execution, folder))
                };
                state.background.spawn(start, |state, started| {
                    let experiments = &mut state.experiments;
                    experiments.is_starting = false;
                    match started {
                        Ok(execution) => {
                            (
                                experiments.execution,
                                experiments.results,
                                experiments.status,
                                experiments.shows_results,
                            ) = (Some(execution), None, None, true)
                        }
                        Err(cause) => {
                            state.notices.error(format!("Cannot run the experiment: {cause}"));
                            state.release_plugins();
                        }
                    }
                });
            },
        );
    }

    pub(super) fn follow_experiment(&mut self) {
        let Some((status, folder)) =
            self.experiments.execution.as_ref().map(|(one, folder)| (one.status(), folder.clone()))
        else {
            return;
        };
        let before = self.experiments.status.replace(status.clone());
        if status.finished {
            self.experiments.execution = None;
            self.notices.info(format!(
                "The experiment has {} of its {} runs, in {}.",
                status.done,
                status.total,
                folder.display()
            ));
            status.failures.into_iter().for_each(|failure| self.notices.error(failure));
            if status.done < status.total {
                // So that Start resumes it.
                self.experiments.setup.folder = folder.to_string_lossy().into();
            }
            self.release_plugins();
        } else {
            self.background.context.request_repaint_after(Duration::from_millis(250));
        }
        if status.finished || before.is_none_or(|before| before.done != status.done) {
            self.read_results(folder);
        }
    }

    pub fn choose_experiment(&mut self) {
        self.ask_for_file(FileRequest::new(
            "Open an experiment's folder",
            FileMode::Folder,
            Self::open_experiment,
        ));
    }

    pub(super) fn open_experiment(&mut self, folder: PathBuf) {
        (self.tab, self.experiments.shows_results) = (Tab::Experiments, true);
        self.read_results(folder);
    }

    fn read_results(&mut self, folder: PathBuf) {
        self.background.attempt(
            "Reading results",
            move || Results::open(&folder),
            |state, results| {
                results.damaged.iter().for_each(|error| state.notices.error(error.to_string()));
                let is_stale = |shown: &Arc<Results>| {
                    state.experiments.status.is_some()
                        && shown.folder == results.folder
                        && shown.counts() > results.counts()
                };
                if !state.experiments.results.as_ref().is_some_and(is_stale) {
                    state.experiments.results = Some(Arc::new(results));
                }
            },
        );
    }

    /// Shows one of the experiment's runs in the Solution view.
    pub fn open_experiment_run(&mut self, instance: usize, submission: PathBuf) {
        let Some(entry) = self
            .experiments
            .results
            .as_ref()
            .map(|results| results.manifest.instances[instance].clone())
        else {
            return;
        };
        if self
            .document
            .as_ref()
            .is_some_and(|document| Some(&document.fingerprint) == entry.fingerprint.as_ref())
        {
            return self.open_submission(submission, Tab::Solution);
        }
        let read = move || match read_document(entry.path.as_ref()) {
            Ok(document) if Some(&document.fingerprint) == entry.fingerprint.as_ref() => {
                Ok(document)
            }
            Ok(_) => {
                Err(FileError::new(entry.path.as_ref(), "it has changed since the experiment"))
            }
            Err(error) => {
                Err(FileError { cause: error.cause + ". If it has moved, open it first.", ..error })
            }
        };
        self.background.attempt("Reading", read, |state, document| {
            state.replace_document(document, |state| {
                state.open_submission(submission, Tab::Solution)
            });
        });
    }

    pub(super) fn home_or_temporary(&self) -> PathBuf {
        self.environment.home.clone().unwrap_or_else(|| std::env::temp_dir().join("bookscan"))
    }
}
