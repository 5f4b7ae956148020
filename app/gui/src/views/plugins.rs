//! The plugins: what is loaded, from where, what each operator did, and one step of one.

use bookscan_authoring::build::Built;
use bookscan_authoring::scaffold::Language;
use bookscan_engine::operators::built_in;
use bookscan_engine::run::OperatorReport;
use bookscan_engine::settings::Settings;
use bookscan_experiment::algorithm_for;
use bookscan_figure::Colour;
use bookscan_model::{grouped, signed};
use bookscan_plugin_api::host::{OperatorKind, OperatorSource};
use bookscan_plugin_host::registry::Entry;
use egui::{Button, CollapsingHeader, Label, Panel, RichText, ScrollArea, Ui};

use super::plugin_output::PluginOutput;
use super::scene::Scene;
use super::timeline::{Overlay, Timeline};
use crate::state::{Against, FileAction, PluginAction, Purpose, SettingsAction};
use crate::tasks::plugins::Stepped;
use crate::theme::paint;
use crate::widgets::{primary, rest_of_row_ui, right_ui, steady};

/// Above the timeline, the list of a step's edits is so many rows high.
const EDITS_IN_SIGHT: f32 = 3.0;

#[derive(Default)]
pub struct PluginsView {
    /// For a step.
    timeline: Timeline,
    output: PluginOutput,
}

impl PluginsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let state = scene.state;
        ui.horizontal(|ui| {
            scene.on_click(
                ui.add(primary("Load a plugin…")),
                FileAction::Choose(Purpose::LoadPlugin),
            );
            let new = ui.menu_button("New plugin…", |ui| new_plugin_ui(ui, scene)).response;
            new.on_hover_text(
                "Writes a small working operator or algorithm, and loads it whenever you build it",
            );
            let warning =
                "A plugin is native code with your rights. It reloads when it is rebuilt.";
            rest_of_row_ui(ui, RichText::new(warning).weak());
        });
        self.output.ui(ui);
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
            let (optional, others): (Vec<&Entry>, Vec<&Entry>) =
                state.plugins.entries.iter().partition(|entry| entry.is_example);
            entries_ui(ui, &others, scene);
            if others.is_empty() {
                ui.label("You have no plugins yet. Start one with New plugin, or tick an example.");
            }
            if !optional.is_empty() {
                CollapsingHeader::new("Examples")
                    .default_open(true)
                    .show(ui, |ui| entries_ui(ui, &optional, scene));
            }
            CollapsingHeader::new("The paper's operators")
                .show(ui, |ui| built_in().iter().for_each(|source| operator_ui(ui, source, scene)));
            if let Some(folder) = state.environment.search_path.dedicated.first() {
                ui.weak(format!("Plugins in {} load at every start.", folder.display()));
            }
        });
    }
}

fn new_plugin_ui(ui: &mut Ui, scene: Scene) {
    egui::Grid::new("new plugin").show(ui, |ui| {
        for kind in OperatorKind::ALL {
            ui.label(kind.name());
            for (language, name) in [(Language::Rust, "Rust"), (Language::C, "C")] {
                let button = ui.button(name).accessible_name(format!("New {kind} in {name}"));
                scene.on_click(button, FileAction::Choose(Purpose::NewPlugin(kind, language)));
            }
            ui.end_row();
        }
    });
}

fn entries_ui(ui: &mut Ui, entries: &[&Entry], scene: Scene) {
    for entry in entries {
        ui.group(|ui| entry_ui(ui, entry, scene));
    }
}

fn entry_ui(ui: &mut Ui, entry: &Entry, scene: Scene) {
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
            (Some(_), _) if entry.loads > 1 => ui.colored_label(
                paint(ui, Colour::Green),
                format!("loaded, version {}", entry.loads),
            ),
            (Some(_), _) => ui.colored_label(paint(ui, Colour::Green), "loaded"),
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
    entry
        .plugin
        .iter()
        .flat_map(|plugin| &plugin.operators)
        .for_each(|source| operator_ui(ui, source, scene));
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

fn operator_ui(ui: &mut Ui, source: &OperatorSource, scene: Scene) {
    let name = &source.name;
    ui.horizontal(|ui| {
        ui.monospace(name);
        ui.weak(source.kind.name());
        right_ui(ui, |ui| {
            if source.kind == OperatorKind::Algorithm {
                let compare = ui
                    .button("Compare with ILS")
                    .accessible_name(format!("Compare {name} with ILS"));
                scene.on_click(
                    compare.on_hover_text("Sets up an experiment"),
                    PluginAction::Compare(name.clone()),
                );
            } else {
                operator_buttons_ui(ui, source, scene);
            }
            use_button_ui(ui, source, scene);
            rest_of_row_ui(ui, &source.description);
        });
    });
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

fn what_a_step_does(kind: OperatorKind) -> &'static str {
    match kind {
        OperatorKind::Construction | OperatorKind::Algorithm => {
            "Builds a schedule, and compares it with the selected one"
        }
        OperatorKind::Move | OperatorKind::Perturbation => "Tries it once on the selected schedule",
        OperatorKind::Acceptance => {
            "Asks it about one of the paper's moves on the selected schedule"
        }
        OperatorKind::Crossover => "Crosses the selected schedule with one from GRASP",
    }
}

fn verdict(stepped: &Stepped) -> String {
    let Stepped { name, kind, step, result, .. } = stepped;
    let change = signed(step.change);
    match (step.invalid, step.answer, kind) {
        (Some(invalid), ..) => format!("{name}: {invalid}."),
        (_, Some(true), _) => format!("{name} accepts a move that changes the score by {change}."),
        (_, Some(false), _) => format!("{name} refuses a move that changes the score by {change}."),
        (_, None, OperatorKind::Acceptance) => format!("No move was found to ask {name} about."),
        _ if !step.has_acted() => format!("{name} proposed nothing this time."),
        (.., OperatorKind::Construction | OperatorKind::Crossover) => {
            format!("{name} made a schedule that scores {} ({change}).", grouped(result.score))
        }
        _ if stepped.from.is_none() => {
            format!(
                "From an empty schedule, {name} would score {change}. Solve first to try it on a real one."
            )
        }
        _ => format!("{name} would change the score by {change}."),
    }
}

fn step_ui(ui: &mut Ui, scene: Scene, stepped: &Stepped, timeline: &mut Timeline) {
    let Stepped { name, step, .. } = stepped;
    let row = |ui: &mut Ui| {
        scene.on_click(
            ui.button("Close").accessible_name("Close the step"),
            PluginAction::CloseStep,
        );
        let can_keep = step.invalid.is_none() && step.has_acted() && step.answer != Some(false);
        scene.on_click(ui.add_enabled(can_keep, Button::new("Keep it")), PluginAction::KeepStep);
        scene.on_click(ui.button("Step again"), PluginAction::Step(name.clone()));
        rest_of_row_ui(ui, RichText::new(verdict(stepped)).strong());
    };
    ui.horizontal(|ui| right_ui(ui, row));
    let inspection = &scene.state.inspection;
    let shown = scene.shown().filter(|_| inspection.against == Some(Against::PluginStep));
    let row_height = ui.text_style_height(&egui::TextStyle::Monospace);
    let height = match shown {
        Some(_) => EDITS_IN_SIGHT * (row_height + ui.spacing().item_spacing.y),
        None => ui.available_height(),
    };
    let edits =
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
    edits.show_rows(ui, row_height, step.edits.len(), |ui, visible| {
        step.edits[visible].iter().for_each(|&edit| drop(ui.monospace(edit.to_string())));
    });
    if let Some(shown) = shown {
        let overlay = Overlay {
            comparison: inspection.shown_comparison().map(|one| &**one),
            ..Overlay::default()
        };
        timeline.ui(ui, scene, shown, &overlay, ui.available_height());
    }
}
