//! Opens, follows, switches between and closes the instances of the round.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_files::{FileError, enclosing_archive};
use bookscan_model::generator::Recipe;
use bookscan_model::{counted, grouped, signed};
use bookscan_round::{Hint, Opened, ProblemKind, Update};

use crate::state::action::Page;
use crate::state::document::FileNews;
use crate::state::examples::{is_example, is_sample_file};
use crate::state::schedule::{Origin, Schedule, ScheduleId};
use crate::state::whole::State;
use crate::store::{Recovery, Write};
use crate::tasks::Event;
use crate::tasks::loading::{self, Contents, Sorted};

impl State {
    pub(super) fn open(&mut self, paths: Vec<PathBuf>) {
        self.tasks.spawn(|| Event::Sorted(loading::sort(paths)));
    }

    /// What has gone since is left out without a word.
    pub fn reopen_last_round(&mut self) {
        let mut paths = self.preferences.round.clone();
        if !paths.is_empty() {
            self.tasks.spawn(move || {
                paths.retain(|path| enclosing_archive(path).unwrap_or(path).exists());
                Event::Sorted(Sorted { round: paths, ..Sorted::default() })
            });
        }
    }

    pub(super) fn open_sorted(&mut self, sorted: Sorted) {
        sorted.settings.into_iter().for_each(|path| self.load_settings(path));
        sorted.experiments.into_iter().for_each(|folder| self.open_experiment(folder));
        if !sorted.round.is_empty() {
            // On the Validate tab, even a file that fits nothing is meant for this instance.
            let expected = self.workspace.open.clone().filter(|_| self.page == Page::Validate);
            self.workspace.scanning = Some((0, 0));
            self.watcher.open(sorted.round, expected.map_or(Hint::None, Hint::Fallback));
        }
    }

    pub(super) fn reload(&mut self) {
        self.inspection.judging_asked = None;
        self.notices.info("Read every file again.");
        self.watcher.reload();
    }

    pub(super) fn follow_round(&mut self, update: Update) {
        let (scoreboard, opened, open_paths, was_asked_for) = match update {
            Update::Progress { done, total } => {
                return self.workspace.scanning = Some((done, total));
            }
            Update::Scanned { scoreboard, opened, open_paths, was_asked_for } => {
                (scoreboard, opened, open_paths, was_asked_for)
            }
        };
        let path_in_front = self.workspace.current().and_then(|open| open.summary.path.clone());
        let news = self.workspace.follow(scoreboard);
        if self.workspace.open.is_some() && self.workspace.current().is_none() {
            // Its file is gone, or now holds another instance, which takes its place.
            let mut documents = self.workspace.documents.iter();
            let successor = documents.find(|other| other.summary.path == path_in_front);
            self.switch(successor.map(|document| document.fingerprint().to_owned()));
        }
        match opened {
            Some(opened) if opened.paths.is_empty() => {}
            Some(opened) if self.dialogs.save_all_into.as_ref() == opened.paths.first() => {
                let folder = self.dialogs.save_all_into.take();
                self.ask_to_save_all(folder.as_deref());
            }
            Some(opened) => {
                self.mark_samples(&opened);
                self.show_opened(&opened);
                self.history_page
                    .to_open
                    .take()
                    .into_iter()
                    .for_each(|version| self.fetch_version(version, None));
            }
            // What was said of the deed that led to the scan stays in the status bar.
            None if was_asked_for => {}
            None => self.report_changes(&news),
        }
        self.history_page.is_current = false;
        self.remember_round(open_paths);
    }

    /// Samples that are opened along with the user's own instances are a part of their round.
    fn mark_samples(&mut self, opened: &Opened) {
        let are_samples = opened.instances.iter().all(|fingerprint| is_sample_file(fingerprint));
        let documents = self.workspace.documents.iter_mut();
        for document in
            documents.filter(|document| opened.instances.contains(document.fingerprint()))
        {
            document.is_sample = are_samples;
        }
    }

    fn remember_round(&mut self, mut open_paths: Vec<PathBuf>) {
        let round: Vec<_> =
            self.workspace.round().filter_map(|document| document.summary.path.as_ref()).collect();
        let samples = self.workspace.documents.iter().filter(|document| document.is_sample);
        let samples: Vec<_> =
            samples.filter_map(|document| document.summary.path.as_ref()).collect();
        let holds =
            |path: &PathBuf, files: &[&PathBuf]| files.iter().any(|file| file.starts_with(path));
        open_paths.retain(|path| !holds(path, &samples) || holds(path, &round));
        // Trying an example, or opening a path that is not there, does not forget the last round.
        if !open_paths.is_empty() {
            self.preferences.round = open_paths;
        }
    }

    fn report_changes(&mut self, news: &[FileNews]) {
        match news {
            [] => {}
            [FileNews { label, score: None, .. }] => {
                self.notices.info(format!("{label} is invalid."))
            }
            [FileNews { label, score: Some(score), change }] => {
                let change =
                    change.map(|change| format!(" ({})", signed(change))).unwrap_or_default();
                self.notices.info(format!("{label} now scores {}{change}.", grouped(score)));
            }
            new if new.iter().all(|news| news.change.is_none()) => {
                self.notices.info(format!("Read {}.", counted(new.len(), "new or changed file")))
            }
            several => self.notices.info(format!(
                "{} changed, by {} in all.",
                counted(several.len(), "submission"),
                signed(several.iter().filter_map(|news| news.change).sum())
            )),
        }
    }

    /// Turns to what was opened: a round's scoreboard, an instance, or a submission.
    fn show_opened(&mut self, opened: &Opened) {
        let is_opened =
            |schedule: &&Schedule| schedule.path().is_some_and(|p| opened.submissions.contains(p));
        let concerned: Vec<_> = (self.workspace.documents.iter())
            .filter(|document| {
                opened.instances.contains(document.fingerprint())
                    || document.schedules.iter().any(|schedule| is_opened(&schedule))
            })
            .collect();
        let only = concerned.first().filter(|_| concerned.len() == 1).map(|document| {
            let files = document.schedules.iter().filter(is_opened);
            let file = files.max_by_key(|schedule| (schedule.is_valid(), schedule.score));
            (document.fingerprint().to_owned(), file.map(|schedule| schedule.id))
        });
        let count = concerned.len();

        if count > 0 {
            self.notices.start_afresh();
        }
        let mut has_problem = false;
        for problem in &self.workspace.problems {
            let is_named = opened.paths.contains(&problem.file);
            if is_named && problem.kind != ProblemKind::InvalidSubmission {
                self.notices.error(format!("{}: {}", problem.file.display(), problem.message));
                has_problem = true;
            }
        }
        for path in
            opened.paths.iter().filter(|path| count > 0 && !opened.submissions.contains(*path))
        {
            self.preferences.note_recent(path.clone());
        }
        match only {
            Some((fingerprint, None)) => self.switch_and_show(&fingerprint),
            Some((_, Some(schedule))) => self.show_schedule(schedule),
            None if count > 0 => {
                self.page = Page::Scoreboard;
                let (instances, submissions) =
                    (counted(count, "instance"), counted(opened.submissions.len(), "submission"));
                self.notices.info(format!("Opened {instances} and {submissions}."));
            }
            None if has_problem => {}
            None => {
                let place = opened.paths.first().map(|path| path.display().to_string());
                let place = place.unwrap_or_default();
                self.notices.error(format!("There is no instance in {place} that can be read."));
                self.page =
                    if self.workspace.problems.is_empty() { self.page } else { Page::Scoreboard };
            }
        }
    }

    /// Brings a schedule to the front: its timeline, or its faults.
    pub(super) fn show_schedule(&mut self, id: ScheduleId) {
        let Some((document, schedule)) = self.workspace.find(id) else { return };
        self.page = if schedule.is_valid() { Page::Solution } else { Page::Validate };
        self.switch(Some(document.fingerprint().into()));
        self.select(id);
    }

    /// Brings an instance to the front, in a view that has something to say about it.
    pub(super) fn switch_and_show(&mut self, fingerprint: &str) {
        self.switch(Some(fingerprint.to_owned()));
        let Some(document) = self.workspace.current_mut() else { return };
        // A row of the scoreboard stands for the best schedule.
        if self.page == Page::Scoreboard
            && !document.selected_schedule().is_some_and(Schedule::is_running)
        {
            document.selected = document.best().map(|best| best.id).or(document.selected);
        }
        let has_run = document.shown_run().is_some();
        self.page = match (self.page, document.selected_schedule()) {
            (Page::Instance, _) => Page::Instance,
            (_, None) => Page::Run,
            (_, Some(schedule)) if !schedule.is_valid() => Page::Validate,
            (Page::Validate, _) => Page::Validate,
            (_, Some(schedule)) if schedule.is_running() || (self.page == Page::Run && has_run) => {
                Page::Run
            }
            _ => Page::Solution,
        };
    }

    /// Nothing is discarded but the loaded instance, and what was worked out about its schedules.
    pub(super) fn switch(&mut self, fingerprint: Option<String>) {
        if self.workspace.open == fingerprint && self.workspace.contents.is_some() {
            return;
        }
        self.inspection.clear();
        self.plugins.step = None;
        self.notices.move_on();
        (self.workspace.open, self.workspace.contents) = (fingerprint, None);
        let Some(document) = self.workspace.current() else { return };
        let (fingerprint, source) =
            (document.fingerprint().into(), self.workspace.source(document));
        self.tasks.spawn(move || Event::Loaded { fingerprint, contents: Contents::load(source) });
    }

    pub(super) fn adopt_contents(&mut self, of: &str, contents: Result<Arc<Contents>, FileError>) {
        if self.workspace.open.as_deref() != Some(of) {
            return;
        }
        match contents {
            Ok(contents) => {
                if let Some(warning) = contents.warnings.first() {
                    self.notices.info(format!("In {}, {warning}.", contents.summary.name));
                }
                self.workspace.contents = Some(contents);
            }
            Err(error) => {
                self.notices.error(error.to_string());
                (self.workspace.open, self.page) = (None, Page::Scoreboard);
            }
        }
    }

    /// Closes one instance, or with `None` all.
    pub(super) fn close(&mut self, fingerprint: Option<&str>) {
        let closes = |other: &str| fingerprint.is_none_or(|closed| closed == other);
        if self.running().is_some_and(|(document, _)| closes(document.fingerprint())) {
            self.solving.iter().for_each(|solving| solving.control.skip());
        }
        if self.workspace.open.as_deref().is_some_and(closes) {
            self.switch(None);
        }
        self.workspace.documents.retain(|document| !closes(document.fingerprint()));
        match fingerprint {
            Some(fingerprint) => self.watcher.forget_instance(fingerprint.into()),
            None => {
                self.solving.iter().for_each(|solving| solving.control.stop());
                self.watcher.forget_all();
            }
        }
        if self.workspace.documents.is_empty() {
            self.preferences.round.clear();
        }
    }

    pub(super) fn generate(&mut self, name: String, recipe: Recipe) {
        let is_sample = is_example(&recipe);
        self.tasks.attempt("Generating", move || {
            recipe.generate().map(|instance| Event::Generated {
                contents: Contents::unfiled(name, instance),
                is_sample,
            })
        });
    }

    pub(super) fn open_unfiled(&mut self, contents: Arc<Contents>, is_sample: bool) {
        self.workspace.hold(&contents, is_sample);
        self.watcher.add_generated(contents.summary.name.clone(), Arc::clone(&contents.instance));
        self.switch_and_show(&contents.summary.fingerprint);
        self.workspace.contents = Some(contents);
    }

    pub(super) fn recover(&mut self, recovery: Recovery) {
        self.tasks.attempt("Recovering", move || {
            let read = loading::recover(&recovery);
            read.map(|(contents, solution)| Event::Recovered { contents, solution, recovery })
        });
    }

    pub(super) fn adopt_recovered(
        &mut self,
        of: Arc<Contents>,
        solution: Solution,
        recovery: Recovery,
    ) {
        self.open_unfiled(of, false);
        if let Some(document) = self.workspace.current_mut() {
            let Solution { submission, score } = solution;
            document.add(Schedule::new(
                "Recovered".into(),
                Origin::Made,
                Arc::new(submission),
                score,
            ));
        }
        self.page = Page::Solution;
        self.keep_results();
        self.keeper.queue(Write::Forget(recovery));
    }
}
