//! The commands that menus, buttons and keys share.

use bookscan_history::Direction;
use egui::{Button, Key, KeyboardShortcut, Modifiers, Response, Ui};

use super::scene::Scene;
use crate::state::{
    Action, FileAction, HistoryAction, InspectAction, Leaving, Page, Purpose, RunAction,
    ScheduleAction, SettingsAction, State,
};

const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_ALT: Modifiers = CONTROL.plus(Modifiers::ALT);
const CONTROL_SHIFT: Modifiers = CONTROL.plus(Modifiers::SHIFT);

pub const TABS: [(Page, Command); 4] = [
    (Page::Run, RUN),
    (Page::Solution, SOLUTION),
    (Page::Validate, VALIDATE),
    (Page::Instance, INSTANCE),
];
pub const ROUND_PAGES: [(Page, Command); 4] = [
    (Page::Scoreboard, SCOREBOARD),
    (Page::History, HISTORY),
    (Page::Experiments, EXPERIMENTS),
    (Page::Plugins, PLUGINS),
];

pub struct Command {
    pub label: &'static str,
    pub keys: KeyboardShortcut,
    /// What it would do now; `None` while it is disabled.
    action: fn(&State) -> Option<Action>,
}

impl Command {
    const fn new(
        label: &'static str,
        modifiers: Modifiers,
        key: Key,
        action: fn(&State) -> Option<Action>,
    ) -> Self {
        Self { label, keys: KeyboardShortcut::new(modifiers, key), action }
    }

    pub fn menu_item_ui(&self, ui: &mut Ui, scene: Scene) {
        let button = Button::new(self.label).shortcut_text(ui.ctx().format_shortcut(&self.keys));
        self.control_ui(ui, button, scene).accessible_name(self.label);
    }

    pub fn button_ui(&self, ui: &mut Ui, button: Button, scene: Scene) -> Response {
        let keys = ui.ctx().format_shortcut(&self.keys);
        self.control_ui(ui, button, scene).on_hover_text(keys)
    }

    fn control_ui(&self, ui: &mut Ui, button: Button, scene: Scene) -> Response {
        let action = (self.action)(scene.state);
        let response = ui.add_enabled(action.is_some(), button);
        action.into_iter().for_each(|action| scene.on_click(response.clone(), action));
        response
    }
}

fn when(is_enabled: bool, action: impl Into<Action>) -> Option<Action> {
    is_enabled.then(|| action.into())
}

fn choose(purpose: Purpose) -> Option<Action> {
    Some(FileAction::Choose(purpose).into())
}

/// The instance that is so many places below the open one, going round at the ends.
fn neighbour(state: &State, step: isize) -> Option<Action> {
    let (workspace, count) = (&state.workspace, state.workspace.documents.len() as isize);
    let open = workspace.documents.iter().position(|document| workspace.is_open(document));
    let index = open.map_or(0, |open| (open as isize + step).rem_euclid(count));
    Some(FileAction::Switch(workspace.documents.get(index as usize)?.fingerprint().into()).into())
}

pub const OPEN: Command = Command::new("Open files…", CONTROL, Key::O, |_| choose(Purpose::Open));
pub const OPEN_FOLDER: Command =
    Command::new("Open folder…", CONTROL, Key::K, |_| choose(Purpose::OpenFolder));
pub const OPEN_TYPED: Command = Command::new("Open by path…", CONTROL, Key::L, |_| {
    when(true, FileAction::ChooseByTyping(Purpose::Open))
});
pub const OPEN_SUBMISSION: Command =
    Command::new("Open submission…", CONTROL_SHIFT, Key::O, |state| {
        state.workspace.current().and(choose(Purpose::OpenSubmission))
    });
pub const GENERATE: Command =
    Command::new("Generate instance…", CONTROL, Key::G, |_| Some(Action::ShowGenerator));
pub const RELOAD: Command =
    Command::new("Reload files", Modifiers::NONE, Key::F5, |_| when(true, FileAction::Reload));
pub const SAVE: Command = Command::new("Save submission…", CONTROL, Key::S, |state| {
    Some(FileAction::Save(state.savable()?.id).into())
});
pub const SAVE_ALL: Command =
    Command::new("Save all improvements…", CONTROL_SHIFT, Key::S, |state| {
        when(state.workspace.improvements() > 0, FileAction::SaveAll)
    });
pub const CLOSE: Command = Command::new("Close instance", CONTROL, Key::W, |state| {
    Some(Action::Leave(Leaving::Close(state.workspace.open.clone()?)))
});
pub const SOLVE: Command = Command::new("Solve", CONTROL, Key::Enter, |state| {
    when(state.solve_obstacle().is_none(), RunAction::Solve)
});
pub const SOLVE_ALL: Command = Command::new("Solve all", CONTROL_SHIFT, Key::Enter, |state| {
    when(state.solve_all_obstacle().is_none(), RunAction::SolveAll)
});
pub const PAUSE: Command = Command::new("Pause or resume", CONTROL, Key::P, |state| {
    when(state.solving.is_some(), RunAction::TogglePause)
});
pub const STOP: Command = Command::new("Stop", CONTROL, Key::Period, |state| {
    when(state.solving.is_some(), RunAction::Stop)
});
pub const UNDO: Command = Command::new("Undo an edit", CONTROL, Key::Z, |state| {
    when(!state.workspace.selected()?.history()?.undo.is_empty(), ScheduleAction::Undo)
});
pub const REDO: Command = Command::new("Redo an edit", CONTROL_SHIFT, Key::Z, |state| {
    when(!state.workspace.selected()?.history()?.redo.is_empty(), ScheduleAction::Redo)
});
pub const RENAME: Command = Command::new("Rename schedule…", Modifiers::NONE, Key::F2, |state| {
    Some(ScheduleAction::AskToRename(state.workspace.selected()?.id).into())
});
const SCOREBOARD: Command =
    Command::new("Scoreboard", CONTROL, Key::B, |_| Some(Action::Show(Page::Scoreboard)));
const HISTORY: Command =
    Command::new("History", CONTROL, Key::Y, |_| Some(Action::Show(Page::History)));
const RUN: Command = Command::new("Run", CONTROL, Key::Num1, |_| Some(Action::Show(Page::Run)));
const SOLUTION: Command =
    Command::new("Solution", CONTROL, Key::Num2, |_| Some(Action::Show(Page::Solution)));
const VALIDATE: Command =
    Command::new("Validate", CONTROL, Key::Num3, |_| Some(Action::Show(Page::Validate)));
const INSTANCE: Command =
    Command::new("Instance", CONTROL, Key::Num4, |_| Some(Action::Show(Page::Instance)));
const EXPERIMENTS: Command =
    Command::new("Experiments", CONTROL, Key::Num5, |_| Some(Action::Show(Page::Experiments)));
const PLUGINS: Command =
    Command::new("Plugins", CONTROL, Key::Num6, |_| Some(Action::Show(Page::Plugins)));
pub const NEXT_INSTANCE: Command =
    Command::new("Next instance", CONTROL, Key::PageDown, |state| neighbour(state, 1));
pub const PREVIOUS_INSTANCE: Command =
    Command::new("Previous instance", CONTROL, Key::PageUp, |state| neighbour(state, -1));
pub const DETAILS: Command =
    Command::new("Show or hide the details", CONTROL, Key::D, |_| Some(Action::ToggleDetails));
pub const DESELECT: Command = Command::new("Close the inspector", CONTROL, Key::I, |state| {
    when(state.shows_inspector(), InspectAction::Deselect)
});
pub const UNDO_WRITES: Command = Command::new("Undo the last save…", CONTROL_ALT, Key::Z, |_| {
    when(true, HistoryAction::AskToUndo(Direction::Undo))
});
pub const SETTINGS: Command =
    Command::new("Settings", CONTROL, Key::Comma, |_| when(true, SettingsAction::TogglePanel));
pub const HELP: Command =
    Command::new("Rules, terms and shortcuts", Modifiers::NONE, Key::F1, |_| {
        Some(Action::ShowHelp)
    });
pub const QUIT: Command =
    Command::new("Quit", CONTROL, Key::Q, |_| Some(Action::Leave(Leaving::Quit)));

pub const ALL: [Command; 32] = [
    OPEN,
    OPEN_FOLDER,
    OPEN_TYPED,
    OPEN_SUBMISSION,
    GENERATE,
    RELOAD,
    SAVE,
    SAVE_ALL,
    UNDO_WRITES,
    CLOSE,
    QUIT,
    SOLVE,
    SOLVE_ALL,
    PAUSE,
    STOP,
    UNDO,
    REDO,
    RENAME,
    SCOREBOARD,
    HISTORY,
    EXPERIMENTS,
    PLUGINS,
    RUN,
    SOLUTION,
    VALIDATE,
    INSTANCE,
    NEXT_INSTANCE,
    PREVIOUS_INSTANCE,
    DETAILS,
    DESELECT,
    SETTINGS,
    HELP,
];

pub fn handle(ui: &Ui, scene: Scene) {
    if scene.state.dialogs.shown().is_some() {
        return;
    }
    let mut commands = ALL;
    // A shortcut without Shift or Alt would match the same with it too.
    commands.sort_by_key(|command| !(command.keys.modifiers.shift || command.keys.modifiers.alt));
    for command in commands {
        let is_for_text = command.keys.logical_key == Key::Z && ui.ctx().text_edit_focused();
        if !is_for_text && ui.input_mut(|input| input.consume_shortcut(&command.keys)) {
            (command.action)(scene.state).into_iter().for_each(|action| scene.send(action));
        }
    }
}
