//! What a view is given: the state to read, and a place to send actions.

use std::cell::RefCell;
use std::sync::Arc;

use egui::Response;

use crate::state::{Action, Document, Schedule, State};
use crate::tasks::judged::JudgedSchedule;
use crate::tasks::loading::Contents;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub state: &'a State,
    actions: &'a RefCell<Vec<Action>>,
}

impl<'a> Scene<'a> {
    pub fn new(state: &'a State, actions: &'a RefCell<Vec<Action>>) -> Self {
        Self { state, actions }
    }

    /// The action is applied when the frame has been drawn.
    pub fn send(&self, action: impl Into<Action>) {
        self.actions.borrow_mut().push(action.into());
    }

    pub fn on_click(&self, control: Response, action: impl Into<Action>) {
        if control.clicked() {
            self.send(action);
        }
    }

    /// The selected schedule, once it has been taken apart.
    pub fn shown(&self) -> Option<Shown<'a>> {
        let (workspace, judged) = (&self.state.workspace, self.state.inspection.judged.as_ref()?);
        let (document, contents) = (workspace.current()?, workspace.contents.as_deref()?);
        let schedule = document.schedule(judged.schedule).or(document.selected_schedule())?;
        Some(Shown { document, contents, schedule, judged })
    }
}

/// A schedule on screen, with its instance.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub document: &'a Document,
    pub contents: &'a Contents,
    pub schedule: &'a Schedule,
    pub judged: &'a Arc<JudgedSchedule>,
}

impl Shown<'_> {
    /// A chart's title that says what it is of.
    pub fn title(&self, chart: &str) -> String {
        format!("{chart}: {} on {}", self.schedule.label, self.document.summary.name)
    }
}
