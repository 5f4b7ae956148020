//! The plugins: what is loaded, from where, what each move did, and one step of a move.

use bookscan_engine::moves::built_in;
use bookscan_engine::moves::trial::describe;
use bookscan_engine::run::MoveReport;
use bookscan_model::grouped;
use bookscan_plugin_api::host::MoveSource;
use bookscan_plugin_host::registry::Entry;
use egui::{Button, CollapsingHeader, Label, Panel, RichText, ScrollArea, Ui};

use crate::state::State;
use crate::theme::Palette;
use crate::widgets::{primary, rest_of_row_ui, right_ui, signed};

pub fn plugins_ui(ui: &mut Ui, state: &mut State) {
    ui.horizontal(|ui| {
        if ui.add(primary("Load a plugin…")).clicked() {
            state.choose_plugin();
        }
        if ui
            .button("New plugin…")
            .on_hover_text("Writes a small working move, and loads it whenever you build it")
            .clicked()
        {
            state.create_plugin();
        }
        rest_of_row_ui(
            ui,
            RichText::new(
                "A plugin is native code with your rights. It reloads when it is rebuilt.",
            )
            .weak(),
        );
    });
    if state.plugins.step.is_some() {
        let frame = egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..egui::Margin::ZERO });
        Panel::bottom("step").frame(frame).resizable(false).show(ui, |ui| step_ui(ui, state));
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for entry in state.plugins.entries.clone() {
            ui.group(|ui| entry_ui(ui, &entry, state));
        }
        if state.plugins.entries.is_empty() {
            ui.label("No plugin is loaded.");
        }
        CollapsingHeader::new("The paper's moves")
            .show(ui, |ui| built_in().iter().for_each(|source| move_ui(ui, source, state)));
        if let Some(folder) = state.environment.search_path.dedicated.first() {
            ui.weak(format!("Plugins in {} load at every start.", folder.display()));
        }
    });
}

fn entry_ui(ui: &mut Ui, entry: &Entry, state: &mut State) {
    let choices = &state.preferences.plugins;
    let (is_suspect, is_added) =
        (choices.suspects.contains(&entry.path), choices.added.contains(&entry.path));
    let mut enabled = !is_suspect && !choices.disabled.contains(&entry.path);
    let file = entry.path.file_name().unwrap_or_default().to_string_lossy();
    let name = entry.plugin.as_ref().map_or(&*file, |plugin| &plugin.name);
    ui.horizontal(|ui| {
        if ui
            .checkbox(&mut enabled, RichText::new(name).strong())
            .accessible_name(format!("Enable {name}"))
            .changed()
        {
            state.set_plugin_enabled(&entry.path, enabled);
        }
        match (&entry.plugin, &entry.failure) {
            (Some(_), _) if entry.loads > 1 => {
                ui.colored_label(Palette::of(ui).green, format!("loaded, version {}", entry.loads))
            }
            (Some(_), _) => ui.colored_label(Palette::of(ui).green, "loaded"),
            (None, Some(_)) => ui.colored_label(ui.visuals().error_fg_color, "not loaded"),
            (None, None) => ui.weak(if enabled { "waiting for the file" } else { "off" }),
        };
        right_ui(ui, |ui| {
            if is_added
                && ui.small_button("Forget").accessible_name(format!("Forget {name}")).clicked()
            {
                state.set_plugin_enabled(&entry.path, true);
                state.preferences.plugins.added.remove(&entry.path);
            }
            ui.add(
                Label::new(RichText::new(entry.path.to_string_lossy()).small().weak()).truncate(),
            );
        });
    });
    if is_suspect {
        ui.colored_label(
            ui.visuals().warn_fg_color,
            "It was running when bookscan last died. Tick it to load it again.",
        );
    }
    if let Some(failure) = &entry.failure {
        let lead = if entry.plugin.is_some() {
            "The earlier version stays in use, because the new one failed"
        } else {
            "Why"
        };
        ui.colored_label(ui.visuals().error_fg_color, format!("{lead}: {failure}"));
    }
    entry
        .plugin
        .iter()
        .flat_map(|plugin| &plugin.moves)
        .for_each(|source| move_ui(ui, source, state));
}

fn move_ui(ui: &mut Ui, source: &MoveSource, state: &mut State) {
    let name = &source.name;
    ui.horizontal(|ui| {
        ui.monospace(name);
        right_ui(ui, |ui| {
            let compare = source.plugin.is_some().then(|| {
                ui.button("Does it help?")
                    .accessible_name(format!("Compare with and without {name}"))
            });
            if compare.is_some_and(|button| {
                button.on_hover_text("Sets up an experiment with and without this move").clicked()
            }) {
                state.compare_with_and_without(name);
            }
            let step = ui
                .add_enabled(state.document.is_some(), Button::new("Step"))
                .accessible_name(format!("Step {name}"));
            if step
                .on_hover_text("Tries it once on the selected schedule")
                .on_disabled_hover_text("Open an instance first.")
                .clicked()
            {
                state.step_move(name.clone());
            }
            rest_of_row_ui(ui, &source.description);
        });
    });
    let run = state.document.as_ref().and_then(|document| document.shown_run());
    let Some((entry, row)) =
        run.and_then(|(entry, run)| Some((entry, run.moves.iter().find(|row| row.name == *name)?)))
    else {
        return;
    };
    let MoveReport { tally, failure, .. } = row;
    let [tried, accepted, gain, rejected] =
        [tally.tried, tally.accepted, tally.gain, tally.rejected].map(grouped);
    ui.weak(format!(
        "{} · {tried} tried · {accepted} accepted · gain {gain} · {rejected} invalid · {:.2} s",
        entry.label, tally.seconds
    ));
    if let Some(failure) = failure {
        ui.colored_label(
            ui.visuals().error_fg_color,
            format!("Disabled in that run: it {failure}"),
        );
    }
}

fn step_ui(ui: &mut Ui, state: &mut State) {
    let Some(stepped) = &state.plugins.step else { return };
    let (name, step) = (stepped.name.clone(), stepped.step.clone());
    ui.horizontal(|ui| {
        ui.strong(match step.change {
            _ if step.edits.is_empty() => format!("{name} passed: it proposed nothing this time."),
            Some(change) => format!("{name} would change the score by {}.", signed(change)),
            None => format!("{name} proposed an invalid edit."),
        });
        right_ui(ui, |ui| {
            if ui.button("Close").accessible_name("Close the step").clicked() {
                state.plugins.step = None;
            }
            if ui
                .add_enabled(
                    step.change.is_some() && !step.edits.is_empty(),
                    Button::new("Keep it"),
                )
                .clicked()
            {
                state.keep_step();
            }
            if ui.button("Step again").clicked() {
                state.step_move(name);
            }
        });
    });
    ScrollArea::vertical().max_height(90.0).auto_shrink([false, true]).show_rows(
        ui,
        15.0,
        step.edits.len(),
        |ui, visible| {
            step.edits[visible].iter().for_each(|&edit| drop(ui.monospace(describe(edit))));
        },
    );
}
