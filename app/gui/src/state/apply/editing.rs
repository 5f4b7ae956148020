//! Selects, renames, removes and edits schedules. Runs and files are never changed: the first edit
//! makes a copy.

use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_explain::WhatIf;
use bookscan_model::{Repair, repair, signed};

use crate::state::action::ScheduleAction;
use crate::state::dialogs::Dialog;
use crate::state::inspection::Detail;
use crate::state::notices::Undo;
use crate::state::schedule::{History, Origin, Schedule, ScheduleId, Version};
use crate::state::whole::State;
use crate::tasks::Event;

#[derive(Clone, Copy)]
enum Direction {
    Back,
    Forward,
}

impl State {
    pub(super) fn apply_to_schedule(&mut self, action: ScheduleAction) {
        match action {
            ScheduleAction::Select(id) => self.select(id),
            ScheduleAction::AskToRename(id) => self.dialogs.show(Dialog::Rename(id)),
            ScheduleAction::Remove(id) => self.remove(id),
            ScheduleAction::Edit(change) => self.edit(change),
            ScheduleAction::Undo => self.step_through_history(Direction::Back),
            ScheduleAction::Redo => self.step_through_history(Direction::Forward),
            ScheduleAction::Repair => self.repair(),
        }
    }

    pub(super) fn select(&mut self, id: ScheduleId) {
        if let Some(document) = self.workspace.owner_mut(id)
            && document.selected.replace(id) != Some(id)
        {
            // An open comparison goes on, with the other schedule.
            let is_comparing = self.shows_details() && self.inspection.detail == Detail::Compare;
            self.compare(self.likeliest_rival().filter(|_| is_comparing));
            self.notices.move_on();
        }
    }

    pub(super) fn rename(&mut self, id: ScheduleId, name: String) {
        if let Some(schedule) =
            self.workspace.owner_mut(id).and_then(|owner| owner.schedule_mut(id))
        {
            schedule.label = name.trim().into();
        }
    }

    fn remove(&mut self, id: ScheduleId) {
        self.keep_results();
        let Some(document) = self.workspace.owner_mut(id) else { return };
        if document.schedule(id).is_some_and(Schedule::is_running) {
            return self.notices.info("Stop the run before removing it.");
        }
        let Some(schedule) = document.remove(id) else { return };
        let text = match schedule.path() {
            Some(path) => {
                self.watcher.forget_file(path.clone());
                format!("Removed {} from the list. The file is not touched.", schedule.label)
            }
            None => format!("Removed {}.", schedule.label),
        };
        let fingerprint = document.fingerprint().into();
        self.notices.undoable(text, Undo::Removal { fingerprint, schedule: Box::new(schedule) });
    }

    pub(super) fn restore(&mut self, fingerprint: &str, schedule: Schedule) {
        if let Some(path) = schedule.path() {
            self.watcher.note_saved(vec![(path.clone(), fingerprint.into())]);
        }
        self.workspace.document_mut(fingerprint).map(|document| document.add(schedule));
    }

    /// The edit is made on the schedule as it is on screen.
    fn edit(&mut self, change: WhatIf) {
        let Some(judged) = self.inspection.judged.clone() else { return };
        self.tasks.attempt("Scoring", move || {
            let edited = change.apply(&judged.instance, judged.submission());
            edited.map(|solution| Event::Edited { schedule: judged.schedule, solution })
        });
    }

    /// Records a changed version of a schedule.
    pub(super) fn adopt_edit(&mut self, of: ScheduleId, Solution { submission, score }: Solution) {
        let on_screen =
            self.inspection.judged.as_ref().filter(|judged| judged.schedule == of).map(|judged| {
                Version {
                    submission: Arc::new(judged.submission().clone()),
                    score: judged.breakdown.score,
                }
            });
        let Some(document) = self.workspace.owner_mut(of) else { return };
        let is_selected = document.selected == Some(of);
        let Some(schedule) = document.schedule_mut(of) else { return };
        // After a double click, the second edit finds that the first has already made the copy.
        let Some(before) = schedule.version().or(on_screen).filter(|_| is_selected) else { return };
        if *before.submission == submission {
            return self.notices.info("That changes nothing.");
        }
        let change = signed(score as i64 - before.score as i64);
        self.notices.info(format!("The score changed by {change}."));
        self.inspection.against = None;
        if let Origin::Edit(history) = &mut schedule.origin {
            history.undo.push(before);
            history.redo.clear();
            schedule.set(Arc::new(submission), score);
        } else {
            let origin = Origin::Edit(History { undo: vec![before], redo: Vec::new() });
            let label = format!("Edit of {}", schedule.label);
            document.add(Schedule::new(label, origin, Arc::new(submission), score));
        }
    }

    fn step_through_history(&mut self, direction: Direction) {
        let document = self.workspace.current_mut();
        let Some(schedule) =
            document.and_then(|document| document.schedule_mut(document.selected?))
        else {
            return;
        };
        let (Some(now), Origin::Edit(History { undo, redo })) =
            (schedule.version(), &mut schedule.origin)
        else {
            return;
        };
        let (from, to, verb) = match direction {
            Direction::Back => (undo, redo, "Undid"),
            Direction::Forward => (redo, undo, "Redid"),
        };
        if let Some(Version { submission, score }) = from.pop() {
            let change = signed(score as i64 - now.score as i64);
            to.push(now);
            schedule.set(submission, score);
            self.notices.info(format!("{verb} an edit. The score changed by {change}."));
        }
    }

    /// Adds a repaired copy to the schedules. No file is touched.
    fn repair(&mut self) {
        let Some(judged) = self.inspection.judged.clone() else { return };
        self.tasks.spawn(move || Event::Repaired {
            schedule: judged.schedule,
            repair: repair(&judged.instance, &judged.report),
        });
    }

    pub(super) fn adopt_repair(&mut self, of: ScheduleId, repair: Repair) {
        let Some(document) = self.workspace.owner_mut(of) else { return };
        let Some(original) = document.schedule(of) else { return };
        let label = format!("Repair of {}", original.label);
        let Repair { submission, score, changes } = repair;
        document.add(Schedule::new(label, Origin::Repair(changes), Arc::new(submission), score));
    }
}
