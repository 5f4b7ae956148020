//! The commands that menus, buttons and keys share.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

use super::{TABS, Windows};
use crate::state::State;

const CONTROL: Modifiers = Modifiers::COMMAND;

pub struct Command {
    pub label: &'static str,
    pub keys: KeyboardShortcut,
    is_enabled: fn(&State) -> bool,
    pub act: fn(&mut State, &mut Windows),
}

const fn command(
    label: &'static str,
    modifiers: Modifiers,
    key: Key,
    is_enabled: fn(&State) -> bool,
    act: fn(&mut State, &mut Windows),
) -> Command {
    Command { label, keys: KeyboardShortcut::new(modifiers, key), is_enabled, act }
}

pub const OPEN: Command = command(
    "Open instance…",
    CONTROL,
    Key::O,
    |_| true,
    |state, _| state.ask_for_file(State::instance_request()),
);
pub const OPEN_TYPED: Command = command(
    "Open by path…",
    CONTROL,
    Key::L,
    |_| true,
    |state, _| state.ask_for_typed_path(State::instance_request()),
);
pub const OPEN_SUBMISSION: Command = command(
    "Open submission…",
    CONTROL.plus(Modifiers::SHIFT),
    Key::O,
    |state| state.document.is_some(),
    |state, _| state.choose_submission(),
);
pub const GENERATE: Command = command(
    "Generate instance…",
    CONTROL,
    Key::G,
    |_| true,
    |_, windows| windows.generator.is_open = true,
);
pub const SAVE: Command = command(
    "Save submission…",
    CONTROL,
    Key::S,
    |state| state.savable().is_some(),
    |state, _| state.save_selected(),
);
pub const SOLVE: Command = command(
    "Solve",
    CONTROL,
    Key::Enter,
    |state| state.solve_obstacle().is_none(),
    |state, _| state.solve(false),
);
pub const PAUSE: Command = command(
    "Pause or resume",
    CONTROL,
    Key::P,
    |state| state.run().is_some(),
    |state, _| state.toggle_pause(),
);
pub const STOP: Command =
    command("Stop", CONTROL, Key::Period, |state| state.run().is_some(), |state, _| state.stop());
pub const UNDO: Command = command(
    "Undo an edit of a schedule",
    CONTROL,
    Key::Z,
    |state| state.score_before_edit().is_some() && !state.background.context.text_edit_focused(),
    |state, _| state.undo(),
);
pub const HELP: Command = command(
    "Shortcuts and about",
    Modifiers::NONE,
    Key::F1,
    |_| true,
    |_, windows| windows.shows_help = true,
);
pub const QUIT: Command = command("Quit", CONTROL, Key::Q, |_| true, |state, _| state.quit());

/// A shortcut with Shift comes before the same without, which would match it too.
pub const ALL: [Command; 11] =
    [OPEN_SUBMISSION, OPEN, OPEN_TYPED, GENERATE, SAVE, SOLVE, PAUSE, STOP, UNDO, HELP, QUIT];

impl Command {
    pub fn menu_item_ui(&self, ui: &mut Ui, state: &mut State, windows: &mut Windows) {
        let button = Button::new(self.label).shortcut_text(ui.ctx().format_shortcut(&self.keys));
        if ui.add_enabled((self.is_enabled)(state), button).accessible_name(self.label).clicked() {
            (self.act)(state, windows);
        }
    }

    pub fn button_ui(
        &self,
        ui: &mut Ui,
        button: Button,
        state: &mut State,
        windows: &mut Windows,
    ) -> egui::Response {
        let response = ui
            .add_enabled((self.is_enabled)(state), button)
            .on_hover_text(ui.ctx().format_shortcut(&self.keys));
        if response.clicked() {
            (self.act)(state, windows);
        }
        response
    }
}

pub fn handle(ui: &Ui, state: &mut State, windows: &mut Windows) {
    if !state.questions.is_empty() {
        return;
    }
    for command in ALL {
        if (command.is_enabled)(state)
            && ui.input_mut(|input| input.consume_shortcut(&command.keys))
        {
            (command.act)(state, windows);
        }
    }
    for ((tab, _), key) in
        TABS.into_iter().zip([Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6])
    {
        if ui.input_mut(|input| input.consume_key(CONTROL, key)) {
            state.tab = tab;
        }
    }
}
