//! The plugins: what is loaded, from where, what each move did, and one step of a move.

use bookscan_engine::moves::built_in;
use bookscan_engine::moves::trial::describe;
use bookscan_engine::run::MoveReport;
use bookscan_figure::Colour;
use bookscan_model::{grouped, signed};
use bookscan_plugin_api::host::MoveSource;
use bookscan_plugin_host::registry::Entry;
use egui::{Button, CollapsingHeader, Label, Panel, RichText, ScrollArea, Ui};

use super::scene::Scene;
use super::timeline::{Overlay, Timeline};
use crate::state::{Against, FileAction, PluginAction, Purpose};
use crate::tasks::plugins::Stepped;
use crate::theme::paint;
use crate::widgets::{primary, rest_of_row_ui, right_ui};

#[derive(Default)]
pub struct PluginsView {
    /// For a step.
    timeline: Timeline,
}

impl PluginsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let state = scene.state;
        ui.horizontal(|ui| {
            scene.on_click(
                ui.add(primary("Load a plugin…")),
                FileAction::Choose(Purpose::LoadPlugin),
            );
            let new = ui
                .button("New plugin…")
                .on_hover_text("Writes a small working move, and loads it whenever you build it");
            scene.on_click(new, FileAction::Choose(Purpose::NewPlugin));
            let warning =
                "A plugin is native code with your rights. It reloads when it is rebuilt.";
            rest_of_row_ui(ui, RichText::new(warning).weak());
        });
        if let Some(stepped) = &state.plugins.step {
            let frame =
                egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..egui::Margin::ZERO });
            let panel = Panel::bottom("step")
                .frame(frame)
                .resizable(false)
                .exact_size(ui.available_height() * 0.56);
            panel.show(ui, |ui| step_ui(ui, scene, stepped, &mut self.timeline));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for entry in &state.plugins.entries {
                ui.group(|ui| entry_ui(ui, entry, scene));
            }
            if state.plugins.entries.is_empty() {
                ui.label("No plugin is loaded.");
            }
            CollapsingHeader::new("The paper's moves")
                .show(ui, |ui| built_in().iter().for_each(|source| move_ui(ui, source, scene)));
            if let Some(folder) = state.environment.search_path.dedicated.first() {
                ui.weak(format!("Plugins in {} load at every start.", folder.display()));
            }
        });
    }
}

fn entry_ui(ui: &mut Ui, entry: &Entry, scene: Scene) {
    let choices = &scene.state.preferences.plugins;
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
            scene.send(PluginAction::Enable(entry.path.clone(), enabled));
        }
        match (&entry.plugin, &entry.failure) {
            (Some(_), _) if entry.loads > 1 => ui.colored_label(
                paint(ui, Colour::Green),
                format!("loaded, version {}", entry.loads),
            ),
            (Some(_), _) => ui.colored_label(paint(ui, Colour::Green), "loaded"),
            (None, Some(_)) => ui.colored_label(ui.visuals().error_fg_color, "not loaded"),
            (None, None) => ui.weak(if enabled { "waiting for the file" } else { "off" }),
        };
        right_ui(ui, |ui| {
            if is_added
                && ui.small_button("Forget").accessible_name(format!("Forget {name}")).clicked()
            {
                scene.send(PluginAction::Forget(entry.path.clone()));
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
        .for_each(|source| move_ui(ui, source, scene));
}

fn move_ui(ui: &mut Ui, source: &MoveSource, scene: Scene) {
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
                scene.send(PluginAction::Compare(name.clone()));
            }
            let step = ui
                .add_enabled(scene.state.workspace.contents.is_some(), Button::new("Step"))
                .accessible_name(format!("Step {name}"));
            if step
                .on_hover_text("Tries it once on the selected schedule")
                .on_disabled_hover_text("Open an instance first.")
                .clicked()
            {
                scene.send(PluginAction::Step(name.clone()));
            }
            rest_of_row_ui(ui, &source.description);
        });
    });
    let run = scene.state.workspace.current().and_then(|document| document.shown_run());
    let Some((entry, row)) = run.and_then(|(entry, run)| {
        Some((entry, run.progress.moves.iter().find(|row| row.name == *name)?))
    }) else {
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

fn step_ui(ui: &mut Ui, scene: Scene, stepped: &Stepped, timeline: &mut Timeline) {
    let Stepped { name, step, .. } = stepped;
    let row = |ui: &mut Ui| {
        scene.on_click(
            ui.button("Close").accessible_name("Close the step"),
            PluginAction::CloseStep,
        );
        let can_keep = step.change.is_some() && !step.edits.is_empty();
        scene.on_click(ui.add_enabled(can_keep, Button::new("Keep it")), PluginAction::KeepStep);
        scene.on_click(ui.button("Step again"), PluginAction::Step(name.clone()));
        let verdict = match step.change {
            _ if step.edits.is_empty() => format!("{name} passed: it proposed nothing this time."),
            Some(change) => format!("{name} would change the score by {}.", signed(change)),
            None => format!("{name} proposed an invalid edit."),
        };
        rest_of_row_ui(ui, RichText::new(verdict).strong());
    };
    ui.horizontal(|ui| right_ui(ui, row));
    let edits =
        ScrollArea::vertical().max_height(50.0).min_scrolled_height(50.0).auto_shrink(false);
    edits.show_rows(ui, 15.0, step.edits.len(), |ui, visible| {
        step.edits[visible].iter().for_each(|&edit| drop(ui.monospace(describe(edit))));
    });
    let inspection = &scene.state.inspection;
    if let Some(shown) = scene.shown().filter(|_| inspection.against == Some(Against::PluginStep)) {
        let overlay = Overlay {
            comparison: inspection.shown_comparison().map(|one| &**one),
            ..Overlay::default()
        };
        timeline.ui(ui, scene, shown, &overlay, ui.available_height());
    }
}
