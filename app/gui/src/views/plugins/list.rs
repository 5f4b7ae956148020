//! The list of plugins and their operators. Only the selected operator has buttons.

use bookscan_authoring::build::Built;
use bookscan_engine::run::OperatorReport;
use bookscan_engine::settings::Settings;
use bookscan_experiment::algorithm_for;
use bookscan_model::grouped;
use bookscan_plugin_api::host::{OperatorKind, OperatorSource};
use bookscan_plugin_host::registry::PluginFile;
use egui::{Button, Label, RichText, ScrollArea, Ui};

use super::step::what_a_step_does;
use crate::state::{PluginAction, SettingsAction};
use crate::views::scene::Scene;
use crate::widgets::{rest_of_row_ui, right_ui, steady};

#[derive(Default)]
pub struct List {
    /// An operator's name. Without a choice, it is the first that is loaded.
    selected: Option<String>,
}

impl List {
    pub fn entries_ui(&mut self, ui: &mut Ui, entries: &[&PluginFile], scene: Scene) {
        for entry in entries {
            ui.group(|ui| {
                entry_ui(ui, entry, scene);
                entry
                    .plugin
                    .iter()
                    .flat_map(|plugin| &plugin.operators)
                    .for_each(|source| self.operator_ui(ui, source, scene));
            });
        }
    }

    pub fn operator_ui(&mut self, ui: &mut Ui, source: &OperatorSource, scene: Scene) {
        let mut loaded = scene.state.plugins.loaded().flat_map(|plugin| &plugin.operators);
        let is_selected =
            self.selected.as_ref().or(loaded.next().map(|first| &first.name)) == Some(&source.name);
        ui.horizontal(|ui| {
            let name = ui.selectable_label(is_selected, RichText::new(&source.name).monospace());
            if name.accessible_name(format!("Select {}", source.name)).clicked() {
                self.selected = Some(source.name.clone());
            }
            ui.weak(source.kind.name());
            right_ui(ui, |ui| {
                if is_selected {
                    operator_buttons_ui(ui, source, scene);
                    use_button_ui(ui, source, scene);
                }
                rest_of_row_ui(ui, &source.description);
            });
        });
        last_run_ui(ui, source, scene);
    }
}

fn entry_ui(ui: &mut Ui, entry: &PluginFile, scene: Scene) {
    let choices = &scene.state.preferences.plugins;
    let is_suspect = choices.suspects.contains(&entry.path);
    let is_added = choices.added.contains(&entry.path) && !entry.is_example;
    let mut enabled = choices.enable(entry);
    let (project, build) = (
        scene.state.plugins.projects.get(&entry.path),
        scene.state.plugins.builds.get(&entry.path),
    );
    let file = entry.path.file_name().unwrap_or_default().to_string_lossy();
    let example = file
        .split('.')
        .next()
        .and_then(|stem| stem.split_once('_'))
        .filter(|(prefix, _)| prefix.ends_with("bookscan"));
    let unloaded_name = example.map_or(&*file, |(_, name)| name);
    let name = entry.plugin.as_ref().map_or(unloaded_name, |plugin| &plugin.name);
    ui.horizontal(|ui| {
        if ui
            .checkbox(&mut enabled, RichText::new(name).strong())
            .accessible_name(format!("Enable {name}"))
            .changed()
        {
            scene.send(PluginAction::Enable(entry.path.clone(), enabled));
        }
        match (&entry.plugin, &entry.failure) {
            (Some(_), _) if entry.loads > 1 => ui.label(format!("loaded, version {}", entry.loads)),
            (Some(_), _) => ui.label("loaded"),
            (None, Some(_)) => ui.colored_label(ui.visuals().error_fg_color, "not loaded"),
            (None, None) => ui.weak(match (enabled, project) {
                (false, _) => "off",
                (true, Some(_)) => "not built yet",
                (true, None) => "waiting for the file",
            }),
        };
        right_ui(ui, |ui| {
            if let Some(project) = project {
                let is_building = matches!(build, Some(None));
                let button = ui.add_enabled(
                    !is_building,
                    steady(if is_building { "Building…" } else { "Build" }, 76.0),
                );
                let hint = format!(
                    "Runs `{}` in {}, and reloads",
                    project.command_line(),
                    project.folder.display()
                );
                scene.on_click(
                    button.accessible_name(format!("Build {name}")).on_hover_text(hint),
                    PluginAction::Build(entry.path.clone()),
                );
            }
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
    if let Some(Some(built)) = build {
        build_messages_ui(ui, name, built);
    }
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
}

fn build_messages_ui(ui: &mut Ui, name: &str, Built { has_succeeded, messages }: &Built) {
    const MOST_LINES: usize = 14;
    if messages.trim().is_empty() {
        return;
    }
    match has_succeeded {
        true => ui.colored_label(ui.visuals().warn_fg_color, "It was built, with warnings:"),
        false => ui.colored_label(ui.visuals().error_fg_color, "The build failed:"),
    };
    let height = ui.text_style_height(&egui::TextStyle::Monospace) * MOST_LINES as f32;
    let area = ScrollArea::both()
        .id_salt(name)
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    area.show(ui, |ui| ui.add(Label::new(RichText::new(messages).monospace()).extend()));
}

fn last_run_ui(ui: &mut Ui, source: &OperatorSource, scene: Scene) {
    let name = &source.name;
    let run = scene.state.workspace.current().and_then(|document| document.shown_run());
    let Some((entry, row)) = run
        .and_then(|(entry, run)| Some((entry, run.progress.rows().find(|row| row.name == *name)?)))
    else {
        return;
    };
    let OperatorReport { tally, failure, invalid_edit, .. } = row;
    let [tried, accepted, gain, rejected] =
        [tally.tried, tally.accepted, tally.gain, tally.rejected].map(grouped);
    ui.weak(format!(
        "{} · {tried} tried · {accepted} accepted · gain {gain} · {rejected} invalid · {:.2} s",
        entry.label, tally.seconds
    ));
    if run.is_some_and(|(_, run)| run.progress.stopped_by.is_some())
        && let Some(warning) = row.idle_warning().filter(|_| source.kind != OperatorKind::Move)
    {
        ui.colored_label(ui.visuals().warn_fg_color, format!("In that run, {warning}."));
    }
    if let Some(invalid) = invalid_edit {
        ui.colored_label(ui.visuals().warn_fg_color, format!("In that run, {invalid}"));
    }
    if let Some(failure) = failure {
        ui.colored_label(
            ui.visuals().error_fg_color,
            format!("Disabled in that run: it {failure}"),
        );
    }
}

fn operator_buttons_ui(ui: &mut Ui, source: &OperatorSource, scene: Scene) {
    let name = &source.name;
    if source.kind == OperatorKind::Algorithm {
        let compare =
            ui.button("Compare with ILS").accessible_name(format!("Compare {name} with ILS"));
        return scene.on_click(
            compare.on_hover_text("Sets up an experiment"),
            PluginAction::Compare(name.clone()),
        );
    }
    if source.plugin.is_some() {
        let compare =
            ui.button("Does it help?").accessible_name(format!("Compare with and without {name}"));
        scene.on_click(
            compare.on_hover_text("Sets up an experiment with and without this operator"),
            PluginAction::Compare(name.clone()),
        );
    }
    let step = ui
        .add_enabled(scene.state.workspace.contents.is_some(), Button::new("Step"))
        .accessible_name(format!("Step {name}"));
    let step = step
        .on_hover_text(what_a_step_does(source.kind))
        .on_disabled_hover_text("Open an instance first.");
    scene.on_click(step, PluginAction::Step(name.clone()));
}

/// Offers to give a loaded operator its part, if the settings leave it out.
fn use_button_ui(ui: &mut Ui, source: &OperatorSource, scene: Scene) {
    let settings = scene.state.editor.settings();
    if source.plugin.is_none() || source.kind == OperatorKind::Move || settings.uses(source) {
        return;
    }
    let algorithm = algorithm_for(source.kind, settings.algorithm);
    let hint = match source.kind {
        OperatorKind::Algorithm => "Makes it the solver".into(),
        kind => format!(
            "The settings do not choose it. This makes it the {kind} of {}",
            algorithm.label()
        ),
    };
    if ui
        .button("Use it")
        .accessible_name(format!("Use {}", source.name))
        .on_hover_text(hint)
        .clicked()
    {
        let mut settings = Settings { algorithm, use_plugins: true, ..settings.clone() };
        settings.choose(source);
        scene.send(SettingsAction::Set(Box::new(settings)));
    }
}
