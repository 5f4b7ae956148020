//! Asks for paths and decisions, and acts on the answers.

use std::path::{Path, PathBuf};

use bookscan_round::Hint;

use crate::state::dialogs::{Answer, Deed, Dialog, Leaving, Purpose, typed_path};
use crate::state::schedule::Schedule;
use crate::state::whole::State;
use crate::store::Write;
use crate::tasks::Event;
use crate::tasks::dialog::{self, FileMode, Picked};

impl State {
    pub(super) fn choose_path(&mut self, purpose: Purpose) {
        if !self.environment.native_dialogs || self.preferences.type_paths {
            return self.ask_for_typed_path(purpose);
        }
        if self.dialogs.native.is_some() {
            return self.notices.info("A file dialog is already open.");
        }
        // This takes the place of a dialog of ours that led here.
        if matches!(self.dialogs.shown(), Some(Dialog::ExportFigure(_) | Dialog::Writes(_))) {
            self.dialogs.close();
        }
        let (mode, folder) = (purpose.mode(), self.usual_folder(&purpose));
        let title = match self.better_than(&purpose) {
            Some(better) => format!("{} ({better})", purpose.title()),
            None => purpose.title().into(),
        };
        self.dialogs.native = Some(purpose);
        self.tasks.spawn(move || Event::DialogClosed(dialog::pick(&title, mode, folder)));
    }

    pub(super) fn ask_for_typed_path(&mut self, purpose: Purpose) {
        let suggestion = match purpose.mode() {
            FileMode::Save(name) => self.usual_folder(&purpose).join(name).to_string_lossy().into(),
            _ => String::new(),
        };
        self.dialogs.show(Dialog::Path(purpose, suggestion));
    }

    pub(super) fn adopt_picked(&mut self, picked: Picked) {
        let Some(purpose) = self.dialogs.native.take() else { return };
        match picked {
            Picked::Paths(paths) => self.use_paths(purpose, paths, true),
            Picked::Unavailable => self.ask_for_typed_path(purpose),
            Picked::Cancelled => self.dialogs.after_saving = None,
        }
    }

    pub(super) fn answer(&mut self, answer: Answer) {
        let Some(dialog) = self.dialogs.close() else { return };
        match (dialog, answer) {
            (Dialog::Path(purpose, _), Answer::Text(text)) => {
                self.use_paths(purpose, vec![typed_path(&text)], false);
            }
            (Dialog::Overwrite(overwrite), Answer::Yes) => {
                self.write(overwrite.purpose, overwrite.path);
            }
            (Dialog::Writes(writes), Answer::Yes) => match writes.deed {
                Deed::SaveAll(requests) => self.save_all(requests),
                Deed::Restore { title, plan, .. } => self.restore_version(title, plan),
            },
            (Dialog::Undo(direction, pending), Answer::Yes) => self.take_back(direction, pending),
            (Dialog::NameVersion(version), Answer::Text(name)) => self.name_version(version, name),
            (Dialog::Unsaved(leaving), Answer::Yes) => self.save_and_leave(leaving),
            (Dialog::Unsaved(leaving), Answer::Discard) => self.leave(leaving),
            (Dialog::Recover(recovery), Answer::Yes) => self.recover(recovery),
            (Dialog::Recover(recovery), Answer::Discard) => {
                self.keeper.queue(Write::Forget(recovery));
            }
            (Dialog::ClearStore, Answer::Yes) => self.clear_store(),
            (Dialog::Rename(schedule), Answer::Text(name)) => self.rename(schedule, name),
            _ => self.dialogs.after_saving = None,
        }
    }

    /// `was_confirmed` says that the system's dialog has asked about replacing a file.
    fn use_paths(&mut self, purpose: Purpose, paths: Vec<PathBuf>, was_confirmed: bool) {
        let Some(path) = paths.first().cloned() else { return };
        match purpose {
            Purpose::Open | Purpose::OpenFolder => self.open(paths),
            Purpose::OpenSubmission => {
                self.watcher
                    .open(paths, self.workspace.open.clone().map_or(Hint::None, Hint::Fallback));
            }
            Purpose::LoadSettings => self.load_settings(path),
            Purpose::SaveSchedule(..) | Purpose::Export(_) => {
                self.inspect_target(purpose, path, was_confirmed);
            }
            Purpose::SaveAllInto => self.save_all_into(path),
            Purpose::RestoreInto(version) => self.ask_to_restore(version, Some(&path)),
            Purpose::LoadPlugin => self.add_plugin(path),
            Purpose::NewPlugin(kind, language) => self.create_plugin(path, kind, language),
            Purpose::AddExperimentFiles | Purpose::AddExperimentFolder => {
                self.find_experiment_instances(paths);
            }
            Purpose::OpenExperiment => self.open_experiment(path),
            Purpose::MergeExperiment => self.merge_experiment(path),
            Purpose::AddScores => self.add_scores(paths),
            Purpose::SaveReport => self.save_report(path),
        }
    }

    pub(super) fn ask_to_leave(&mut self, leaving: Leaving) {
        if self.at_stake_in(&leaving).is_empty() {
            self.leave(leaving);
        } else {
            self.dialogs.show(Dialog::Unsaved(leaving));
        }
    }

    /// The best unsaved schedule of each instance that leaving would close, with the instance's name.
    pub fn at_stake_in(&self, leaving: &Leaving) -> Vec<(&str, &Schedule)> {
        let closes = |fingerprint: &str| match leaving {
            Leaving::Close(closed) => closed == fingerprint,
            Leaving::Quit | Leaving::CloseAll => true,
        };
        let at_stake = self.at_stake().filter(|(document, _)| closes(document.fingerprint()));
        at_stake.map(|(document, schedule)| (document.summary.name.as_str(), schedule)).collect()
    }

    /// One schedule is saved where the user says, and several as Save all does.
    fn save_and_leave(&mut self, leaving: Leaving) {
        let at_stake: Vec<_> = self.at_stake_in(&leaving).iter().map(|one| one.1.id).collect();
        self.dialogs.after_saving = Some(leaving);
        match at_stake[..] {
            [] => self.go_on_after_saving(),
            [only] => self.save(only),
            [first, ..] if self.workspace.improvements() == 0 => self.save(first),
            _ => self.ask_to_save_all(None),
        }
    }

    /// A run may have improved meanwhile, which is no reason to ask again: the history keeps its best.
    pub(super) fn go_on_after_saving(&mut self) {
        let Some(leaving) = self.dialogs.after_saving.take() else { return };
        if self.at_stake_in(&leaving).iter().all(|(_, schedule)| schedule.solved().is_some()) {
            self.leave(leaving);
        } else {
            self.dialogs.show(Dialog::Unsaved(leaving));
        }
    }

    fn leave(&mut self, leaving: Leaving) {
        self.keep_results();
        match leaving {
            Leaving::Quit => {
                self.may_close = true;
                self.context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
            Leaving::Close(fingerprint) => self.close(Some(&fingerprint)),
            Leaving::CloseAll => self.close(None),
        }
    }

    /// Beside the instance's submissions for a submission, and otherwise beside the instance.
    fn usual_folder(&self, purpose: &Purpose) -> PathBuf {
        let document = self.workspace.current();
        let is_submission = matches!(purpose, Purpose::SaveSchedule(..) | Purpose::OpenSubmission);
        let schedules = document.iter().flat_map(|document| &document.schedules);
        let submission = schedules.filter_map(Schedule::path).next().filter(|_| is_submission);
        let near = submission.or(document.and_then(|document| document.summary.path.as_ref()));
        // A path may lead into an archive.
        let folder = near.and_then(|path| path.ancestors().skip(1).find(|folder| folder.is_dir()));
        folder.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default()
    }
}
