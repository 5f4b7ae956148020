//! Sets up and runs experiments, and opens their results.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bookscan_experiment::{Execution, Shard, StartError, find_instances, merge};
use bookscan_history::Operation;
use bookscan_model::{counted, grouped};
use bookscan_round::Hint;

use crate::state::action::{ExperimentAction, Page};
use crate::state::dialogs::typed_path;
use crate::state::experiment_setup::Setup;
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::experiments::{Digest, RunFiles, Selection, file_instance};

/// How often the window is redrawn for an experiment's sake.
const REFRESH: Duration = Duration::from_millis(250);

impl State {
    pub(super) fn apply_to_experiments(&mut self, action: ExperimentAction) {
        let experiments = &mut self.experiments;
        match action {
            ExperimentAction::ShowResults(shows_results) => {
                experiments.shows_results = shows_results
            }
            ExperimentAction::SetUp(setup) => experiments.setup = *setup,
            ExperimentAction::AddOpenInstances => self.add_open_instances(false),
            ExperimentAction::AddConfiguration(settings) => {
                let plugins: Vec<_> = self.plugins.loaded().collect();
                experiments.setup.add_configuration(
                    *settings,
                    &plugins,
                    self.preferences.program.parse().ok(),
                );
            }
            ExperimentAction::Start => self.start_experiment(),
            ExperimentAction::Cancel => experiments.cancel(),
            ExperimentAction::SetBaseline(baseline) => {
                self.read_results(Selection { baseline, ..self.selection() })
            }
            ExperimentAction::DropScores => {
                self.read_results(Selection { others: Vec::new(), ..self.selection() })
            }
            ExperimentAction::Grow => {
                if let Some(study) =
                    experiments.digest.as_ref().and_then(|digest| digest.study.as_ref())
                {
                    (experiments.setup, experiments.shows_results) =
                        (Setup::of_study(&study.results), false);
                }
            }
            ExperimentAction::OpenRun(files) => self.open_run(files),
        }
    }

    pub(super) fn find_experiment_instances(&mut self, paths: Vec<PathBuf>) {
        self.tasks.attempt("Looking for instances", move || {
            find_instances(&paths).map(Event::ExperimentInstancesFound)
        });
    }

    /// An instance that has no file gets one, among the user's.
    fn add_open_instances(&mut self, only_in_front: bool) {
        let workspace = &self.workspace;
        let documents =
            workspace.documents.iter().filter(|one| !only_in_front || workspace.is_open(one));
        let sources: Vec<_> = documents.map(|document| workspace.source(document)).collect();
        let home = self.environment.home_or_temporary();
        self.tasks.attempt("Adding instances", move || {
            let paths = sources.iter().map(|source| file_instance(&home, source));
            paths.collect::<Result<_, _>>().map(Event::ExperimentInstancesFound)
        });
    }

    pub(super) fn compare_with_and_without(&mut self, name: &str) {
        let mut loaded = self.plugins.loaded();
        let Some(plugin) =
            loaded.find(|plugin| plugin.operators.iter().any(|one| one.name == name))
        else {
            return;
        };
        drop(loaded);
        self.experiments.setup.compare_with_and_without(self.editor.settings(), plugin, name);
        if self.experiments.setup.instances.is_empty() {
            // An operator is tried on the instance in front, and a whole algorithm on the round.
            let is_algorithm = self
                .experiments
                .setup
                .configurations
                .iter()
                .any(|one| one.settings.algorithm.is_users());
            self.add_open_instances(self.workspace.open.is_some() && !is_algorithm);
        }
        (self.page, self.experiments.shows_results) = (Page::Experiments, false);
    }

    fn start_experiment(&mut self) {
        let mut plan = match self.experiments.setup.plan() {
            Ok(plan) => plan,
            Err(cause) => return self.notices.error(cause.to_string()),
        };
        // A plugin may have been rebuilt since it was added.
        let latest: Vec<_> = self.plugins.loaded().collect();
        plan.configurations.iter_mut().for_each(|one| one.renew_plugins(&latest));
        let typed = Some(self.experiments.setup.folder.trim()).filter(|typed| !typed.is_empty());
        let (typed, parent) =
            (typed.map(typed_path), self.environment.home_or_temporary().join("experiments"));
        let program = self.environment.program.clone();
        let operation = Operation::new(&self.history, "the experiment in the window");
        self.experiments.is_starting = true;
        self.tasks.spawn(move || {
            let folder = typed.unwrap_or_else(|| plan.new_folder_in(&parent));
            let started = Execution::start(&operation, &program, &plan, &folder, Shard::WHOLE, 0);
            Event::ExperimentStarted(started.map(|execution| (execution, folder)))
        });
    }

    pub(super) fn adopt_experiment(&mut self, started: Result<(Execution, PathBuf), StartError>) {
        let experiments = &mut self.experiments;
        experiments.is_starting = false;
        match started {
            Ok(execution) => {
                let set_aside = execution.0.status().set_aside;
                set_aside.iter().for_each(|fault| self.notices.error(fault.to_string()));
                experiments.execution = Some(execution);
                (experiments.digest, experiments.status) = (None, None);
                experiments.shows_results = true;
            }
            Err(cause) => self.notices.error(format!("Cannot run the experiment: {cause}")),
        }
    }

    pub(super) fn follow_experiment(&mut self) {
        let Some((execution, folder)) = &self.experiments.execution else { return };
        let (status, folder) = (execution.status(), folder.clone());
        let before = self.experiments.status.replace(status.clone());
        if status.finished {
            self.experiments.execution = None;
            // Its runs may have tightened bounds.
            self.watcher.refresh();
            self.notices.info(format!(
                "The experiment has {} of its {}, in {}.",
                grouped(status.done),
                counted(status.total, "run"),
                folder.display()
            ));
            status.errors.into_iter().for_each(|error| self.notices.error(error));
            if status.failed > 0 {
                let runs = counted(status.failed, "run");
                self.notices
                    .error(format!("{runs} of the experiment failed. Its results say why."));
            }
            if status.done < status.total {
                // So that Start resumes it.
                self.experiments.setup.folder = folder.to_string_lossy().into();
            }
        } else {
            self.context.request_repaint_after(REFRESH);
        }
        if status.finished || before.is_none_or(|before| before.done != status.done) {
            self.read_results(Selection { folder: Some(folder), ..self.selection() });
        }
    }

    pub(super) fn open_experiment(&mut self, folder: PathBuf) {
        (self.page, self.experiments.shows_results) = (Page::Experiments, true);
        self.read_results(Selection { folder: Some(folder), ..Selection::default() });
    }

    pub(super) fn add_scores(&mut self, paths: Vec<PathBuf>) {
        (self.page, self.experiments.shows_results) = (Page::Experiments, true);
        let mut selection = self.selection();
        selection.others.retain(|path| !paths.contains(path));
        selection.others.extend(paths);
        self.read_results(selection);
    }

    pub(super) fn merge_experiment(&mut self, part: PathBuf) {
        let (selection, operation) =
            (self.selection(), Operation::new(&self.history, "the merging of experiments"));
        let Some(folder) = selection.folder.clone() else { return };
        self.tasks.attempt("Merging", move || {
            merge(&operation, &[part], &folder)?;
            Digest::read(selection, false, operation.history())
                .map(|digest| Event::ResultsRead(Arc::new(digest)))
        });
    }

    pub(super) fn save_report(&mut self, folder: PathBuf) {
        let Some(digest) = self.experiments.digest.clone() else { return };
        let operation = Operation::new(&self.history, "the saving of a report in the window");
        self.tasks.attempt("Writing the report", move || {
            let page = digest.report.clone().write(&operation, &folder, &digest.selection.others);
            page.map(|page| {
                Event::Done(format!("Wrote {}, with its tables and figures.", page.display()))
            })
        });
    }

    fn selection(&self) -> Selection {
        self.experiments.digest.as_ref().map(|digest| digest.selection.clone()).unwrap_or_default()
    }

    fn read_results(&mut self, selection: Selection) {
        if selection.folder.is_none() && selection.others.is_empty() {
            self.experiments.digest = None;
            return;
        }
        let (is_running, history) = (self.experiments.execution.is_some(), self.history.clone());
        self.tasks.attempt("Reading results", move || {
            Digest::read(selection, is_running, &history)
                .map(|digest| Event::ResultsRead(Arc::new(digest)))
        });
    }

    pub(super) fn adopt_results(&mut self, digest: Arc<Digest>) {
        let damaged = digest.study.iter().flat_map(|study| &study.results.damaged);
        damaged.for_each(|error| self.notices.error(error.to_string()));
        // Readings made during an experiment can overtake each other.
        let is_newer = |shown: &Arc<Digest>| {
            self.experiments.status.is_some()
                && shown.selection.folder == digest.selection.folder
                && shown.counts() > digest.counts()
        };
        if !self.experiments.digest.as_ref().is_some_and(is_newer) {
            self.experiments.digest = Some(digest);
        }
    }

    /// Opens one of the experiment's runs as a submission, with its instance unless that is open.
    fn open_run(&mut self, RunFiles { instance, fingerprint, submission }: RunFiles) {
        let is_open =
            fingerprint.as_ref().is_some_and(|one| self.workspace.document(one).is_some());
        let paths = (!is_open).then_some(instance).into_iter().chain([submission]).collect();
        self.watcher.open(paths, fingerprint.map_or(Hint::None, Hint::Pinned));
    }
}
