//! Sends each action and event to the concern that it belongs to.

use bookscan_history::Direction;

use crate::state::action::{Action, FileAction, HistoryAction};
use crate::state::dialogs::{Dialog, Leaving};
use crate::state::notices::Undo;
use crate::state::whole::State;
use crate::store::ThemeChoice;
use crate::tasks::Event;

impl State {
    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Show(page) => self.page = page,
            Action::ToggleDetails => {
                if !self.detailed.remove(&self.page) {
                    self.detailed.insert(self.page);
                }
            }
            Action::ShowHelp => self.dialogs.show(Dialog::Help),
            Action::ShowGenerator => self.dialogs.show(Dialog::Generator),
            Action::SetTheme(theme) => self.preferences.theme = theme,
            Action::SetTypesPaths(types_paths) => self.preferences.type_paths = types_paths,
            Action::Answer(answer) => self.answer(answer),
            Action::DismissError(text) => self.notices.errors.retain(|error| *error != text),
            Action::UndoNews => match self.notices.news.take().and_then(|news| news.undo) {
                Some(Undo::Removal { fingerprint, schedule }) => {
                    self.restore(&fingerprint, *schedule)
                }
                Some(Undo::Writes) => {
                    self.apply_to_history(HistoryAction::AskToUndo(Direction::Undo))
                }
                None => {}
            },
            Action::Leave(leaving) => self.ask_to_leave(leaving),
            Action::File(action) => self.apply_to_files(action),
            Action::History(action) => self.apply_to_history(action),
            Action::Run(action) => self.apply_to_run(action),
            Action::Schedule(action) => self.apply_to_schedule(action),
            Action::Inspect(action) => self.apply_to_inspection(action),
            Action::Settings(action) => self.apply_to_settings(action),
            Action::Program(action) => self.apply_to_program(action),
            Action::Tuning(action) => self.apply_to_tuning(action),
            Action::Plugin(action) => self.apply_to_plugins(action),
            Action::Experiment(action) => self.apply_to_experiments(action),
        }
    }

    fn apply_to_files(&mut self, action: FileAction) {
        match action {
            FileAction::Choose(purpose) => self.choose_path(purpose),
            FileAction::ChooseByTyping(purpose) => self.ask_for_typed_path(purpose),
            FileAction::Open(paths) => self.open(paths),
            FileAction::Generate { name, recipe } => self.generate(name, recipe),
            FileAction::Switch(fingerprint) => self.switch_and_show(&fingerprint),
            FileAction::Reload => self.reload(),
            FileAction::Save(schedule) => self.save(schedule),
            FileAction::SaveAll => self.ask_to_save_all(None),
            FileAction::ExportFigure(figure) => self.dialogs.show(Dialog::ExportFigure(figure)),
            FileAction::ShowStore => self.list_store(),
            FileAction::AskToClearStore => self.dialogs.show(Dialog::ClearStore),
        }
    }

    fn take(&mut self, event: Event) {
        match event {
            Event::Failed(text) => {
                self.dialogs.after_saving = None;
                self.notices.error(text);
            }
            Event::Done(text) => self.notices.info(text),
            Event::Sorted(sorted) => self.open_sorted(sorted),
            Event::Round(update) => self.follow_round(update),
            Event::Loaded { fingerprint, contents } => self.adopt_contents(&fingerprint, contents),
            Event::Generated { contents, is_sample } => self.open_unfiled(contents, is_sample),
            Event::Recovered { contents, solution, recovery } => {
                self.adopt_recovered(contents, solution, recovery);
            }
            Event::SettingsRead(settings) => {
                self.replace_settings(*settings, "Loaded the settings.")
            }
            Event::DialogClosed(picked) => self.adopt_picked(picked),
            Event::TargetInspected { path, existing } => self.write_or_ask(path, existing),
            Event::Saved(saved) => saved.into_iter().for_each(|saved| self.note_saved(saved)),
            Event::SavedAll(all) => self.note_saved_all(all),
            Event::StoreListed(stored) => self.dialogs.show(Dialog::Store(stored)),
            Event::KeeperFailed(cause) => self
                .notices
                .lasting_error(format!("Settings and autosaves are not being kept. {cause}")),
            Event::HistoryWarning(warning) => {
                self.is_history_sound = false;
                self.notices.lasting_error(format!("Warning: {warning}."));
            }
            Event::VersionsRead(read) => self.adopt_versions(read),
            Event::VersionNamed => self.watcher.refresh(),
            Event::Fetched(fetched) => self.adopt_fetched(fetched),
            Event::Restored(restored) => self.note_restored(restored),
            Event::UndoFound(direction, pending) => self.ask_to_undo(direction, pending),
            Event::Undone(direction, undone) => self.note_undone(direction, undone),
            Event::Solving(index, step) => self.follow_solving(index, *step),
            Event::Recapped(recap) => self.recap = recap.filter(|_| self.solving.is_none()),
            Event::Tried(id, progress) => self.adopt_try(id, *progress),
            Event::PluginBuilt(path, built) => self.adopt_build(path, built),
            Event::SolvingEnded => self.end_solving(),
            Event::Judged { revision, judged } => self.adopt_judged(revision, judged),
            Event::Compared(comparison) => self.adopt_comparison(comparison),
            Event::LeftOutRanked { revision, left_out } => {
                self.inspection.is_ranking = false;
                self.inspection.left_out = Some((revision, left_out));
            }
            Event::Edited { schedule, solution } => self.adopt_edit(schedule, solution),
            Event::Repaired { schedule, repair } => self.adopt_repair(schedule, repair),
            Event::PluginsChanged(entries) => self.adopt_plugins(entries),
            Event::PluginCreated(created) => self.watch_new_plugin(created),
            Event::Stepped(stepped) => self.adopt_step(stepped),
            Event::ExperimentInstancesFound(paths) => self.experiments.setup.add_instances(paths),
            Event::ExperimentStarted(started) => self.adopt_experiment(started),
            Event::TuningStarted(tuning) => self.tuner.running = Some(tuning),
            Event::Previewed(starts) => self.adopt_preview(starts),
            Event::Mapped { fingerprint, first, scores } => {
                self.adopt_map(&fingerprint, first, scores)
            }
            Event::ResultsRead(digest) => self.adopt_results(digest),
        }
    }

    /// Takes in what has happened since the last frame. It runs even while the window is hidden.
    pub fn tick(&mut self) {
        while let Ok(event) = self.events.try_recv() {
            self.take(event);
        }
        self.context.set_theme(match self.preferences.theme {
            ThemeChoice::System => egui::ThemePreference::System,
            ThemeChoice::Light => egui::ThemePreference::Light,
            ThemeChoice::Dark => egui::ThemePreference::Dark,
        });
        self.follow_history_page();
        self.follow_program_try();
        self.recap.take_if(|_| self.workspace.documents.is_empty());
        self.follow_experiment();
        self.follow_tuning();
        self.follow_preview();
        self.follow_selection();
        self.follow_explanation();
        self.follow_bounding();
        self.keep_results_when_due();
        if let Some(left) = self.notices.expire() {
            self.context.request_repaint_after(left);
        }
        let is_closing = self.context.input(|input| input.viewport().close_requested());
        self.may_close |= is_closing && self.at_stake().next().is_none();
        if is_closing && !self.may_close {
            self.context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.ask_to_leave(Leaving::Quit);
        }
    }
}
