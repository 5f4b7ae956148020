//! The state by itself: actions go in, tasks answer, and nothing is drawn.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bookscan_explain::{Cause, WhatIf};
use bookscan_plugin_host::folders::SearchPath;
use tempfile::TempDir;

use super::*;
use crate::environment::Environment;

/// Its optimum is 19.
const INSTANCE: &str = "4 2 5\n6 3 9 1\n3 2 1\n0 1 2\n2 1 2\n2 3\n";
/// These score 6 and 10.
const POOR: &str = "1\n0 1\n0\n";
const FAIR: &str = "1\n1 2\n2 3\n";
const GIVE_UP_AFTER: Duration = Duration::from_secs(90);

struct Desk {
    state: State,
    folder: TempDir,
}

impl Desk {
    /// With the instance and both submissions open, and the poor one selected.
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let files =
            [("a.txt", INSTANCE), ("poor.out", POOR), ("fair.out", FAIR)].map(|(name, text)| {
                std::fs::write(folder.path().join(name), text).unwrap();
                folder.path().join(name)
            });
        let environment = Environment {
            program: PathBuf::new(),
            home: Some(folder.path().join("home")),
            search_path: SearchPath::default(),
            native_dialogs: false,
            takes_drops: false,
        };
        let mut desk = Self { state: State::new(&egui::Context::default(), environment), folder };
        desk.act(FileAction::Open(files.into()));
        desk.until(|state| {
            state.workspace.current().is_some_and(|document| document.schedules.len() == 2)
        });
        desk.act(ScheduleAction::Select(desk.id_of("poor.out")));
        desk.act(Action::Show(Page::Solution));
        desk.until_shown(6);
        desk
    }

    fn act(&mut self, action: impl Into<Action>) {
        self.state.apply(action.into());
    }

    #[track_caller]
    fn until(&mut self, condition: impl Fn(&State) -> bool) {
        let began = Instant::now();
        while !condition(&self.state) {
            assert!(began.elapsed() < GIVE_UP_AFTER, "it never happened");
            std::thread::sleep(Duration::from_millis(2));
            self.state.tick();
        }
    }

    #[track_caller]
    fn until_shown(&mut self, score: u64) {
        self.until(|state| {
            state.inspection.judged.as_ref().is_some_and(|judged| judged.breakdown.score == score)
        });
    }

    fn document(&self) -> &Document {
        self.state.workspace.current().unwrap()
    }

    fn id_of(&self, label: &str) -> ScheduleId {
        self.document().schedules.iter().find(|schedule| schedule.label == label).unwrap().id
    }

    fn file(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap_or_default()
    }
}

#[test]
fn an_edit_makes_a_copy_and_can_be_undone_and_redone() {
    let mut desk = Desk::new();
    desk.act(ScheduleAction::Edit(WhatIf::BestBooks));
    desk.until_shown(18);
    assert_eq!(desk.document().selected, Some(desk.id_of("Edit of poor.out")));
    desk.act(ScheduleAction::Undo);
    desk.until_shown(6);
    desk.act(ScheduleAction::Redo);
    desk.until_shown(18);
    assert_eq!((desk.document().schedules.len(), desk.file("poor.out")), (3, POOR.into()));
}

#[test]
fn each_fix_gets_a_name_of_its_own() {
    let mut desk = Desk::new();
    for label in ["Fix of poor.out", "Fix 2 of poor.out"] {
        desk.act(ScheduleAction::Select(desk.id_of("poor.out")));
        desk.until_shown(6);
        desk.until(|state| {
            state.inspection.explanation().is_some_and(|one| one.explanation.is_finished)
        });
        desk.act(InspectAction::Adopt(Cause::Libraries));
        desk.until_shown(19);
        assert_eq!(desk.document().selected, Some(desk.id_of(label)));
    }
}

#[test]
fn a_solved_schedule_is_unsaved_until_a_file_holds_it() {
    let mut desk = Desk::new();
    desk.act(RunAction::Solve);
    desk.until(|state| state.solving.is_none());
    assert!(desk.document().is_solved());
    let run = desk.document().improvement().unwrap().id;
    desk.act(FileAction::Save(run));
    assert!(matches!(desk.state.dialogs.shown(), Some(Dialog::Path(..))));
    desk.act(Answer::Text(desk.folder.path().join("best.out").to_string_lossy().into()));
    desk.until(|state| state.workspace.improvements() == 0);
    assert!(desk.file("best.out").starts_with("2\n"));
}

#[test]
fn an_open_comparison_follows_the_selection() {
    let mut desk = Desk::new();
    let [poor, fair] = ["poor.out", "fair.out"].map(|label| desk.id_of(label));
    desk.act(Action::ToggleDetails);
    desk.act(InspectAction::ShowDetail(Detail::Compare));
    assert_eq!(desk.state.inspection.against, Some(Against::Schedule(fair)));
    desk.act(ScheduleAction::Select(fair));
    assert_eq!(desk.state.inspection.against, Some(Against::Schedule(poor)));
    desk.until(|state| {
        state.inspection.shown_comparison().is_some_and(|one| one.breakdown.score == 6)
    });
}

#[test]
fn a_removed_schedule_comes_back_and_its_file_is_never_touched() {
    let mut desk = Desk::new();
    desk.act(ScheduleAction::Remove(desk.id_of("fair.out")));
    assert_eq!((desk.document().best_score(), desk.file("fair.out")), (Some(6), FAIR.into()));
    desk.act(Action::UndoNews);
    assert_eq!(desk.document().best_score(), Some(10));
}

#[test]
fn faulty_settings_block_solving_and_leave_the_last_sound_ones() {
    let mut desk = Desk::new();
    desk.act(SettingsAction::SetText("(stop: (target: 12))".into()));
    desk.act(SettingsAction::SetText("(stop: (target: -1))".into()));
    assert!(desk.state.solve_obstacle().is_some());
    assert_eq!(desk.state.editor.settings().stop.target, 12);
}

#[test]
fn opening_a_file_drops_old_errors_but_not_the_warning_that_nothing_is_kept() {
    let mut desk = Desk::new();
    desk.state.notices.error("an older file is faulty");
    desk.state.notices.lasting_error("nothing is kept".into());
    desk.act(FileAction::Open(vec![desk.folder.path().join("fair.out")]));
    desk.until_shown(10);
    assert_eq!(desk.state.notices.errors, ["nothing is kept"]);
}
