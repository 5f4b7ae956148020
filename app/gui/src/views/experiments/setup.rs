//! Choosing an experiment's instances, configurations and seeds.

use bookscan_model::{counted, duration};
use bookscan_plugin_api::host::OperatorKind;
use egui::{Button, Grid, RichText, ScrollArea, TextEdit, Ui};

use crate::state::{ExperimentAction, FileAction, Purpose, Setup};
use crate::theme::ROW_HEIGHT;
use crate::views::scene::Scene;
use crate::widgets::number::{NumberField, Unit};
use crate::widgets::{primary, rest_of_row_ui, right_ui};

pub fn setup_ui(ui: &mut Ui, scene: Scene) {
    let mut setup = scene.state.experiments.setup.clone();
    form_ui(ui, scene, &mut setup);
    if setup != scene.state.experiments.setup {
        scene.send(ExperimentAction::SetUp(Box::new(setup)));
    }
}

fn form_ui(ui: &mut Ui, scene: Scene, setup: &mut Setup) {
    let text_width = (ui.available_width() - 130.0).min(420.0);
    let list_height = (ui.available_height() - 270.0).clamp(80.0, 220.0);
    ui.columns_const(|[left, right]| {
        instances_ui(left, scene, setup, list_height);
        configurations_ui(right, scene, setup, list_height);
    });
    ui.add_space(8.0);
    Grid::new("experiment").min_col_width(110.0).show(ui, |ui| {
        ui.label("Grid of settings").on_hover_text(
            "Every configuration is run with each value. The names are those in the settings' RON.",
        );
        ui.add_sized(
            [text_width, ROW_HEIGHT],
            TextEdit::singleline(&mut setup.grids)
                .hint_text("optional, such as alpha=0.5,1,2; rcl_size=0.05,0.2"),
        )
        .accessible_name("Grid");
        ui.end_row();
        ui.label("Seeds");
        NumberField::new("Number of seeds", &mut setup.seeds, 1..=10_000).ui(ui);
        ui.end_row();
        ui.label("Time for each run");
        NumberField::new("Seconds for each run", &mut setup.seconds, 0.05..=1e6)
            .unit(Unit::Seconds)
            .ui(ui);
        ui.end_row();
        ui.label("Folder")
            .on_hover_text("In a folder that holds a study, only the missing runs are made.");
        ui.add_sized(
            [text_width, ROW_HEIGHT],
            TextEdit::singleline(&mut setup.folder)
                .hint_text("empty for a new one beside your settings"),
        )
        .accessible_name("Experiment folder");
        ui.end_row();
    });
    ui.add_space(8.0);
    let runs = setup.plan().map(|plan| plan.size());
    ui.horizontal(|ui| {
        let can_start =
            runs.as_ref().is_ok_and(|&(runs, _)| runs > 0) && !scene.state.experiments.is_running();
        if ui
            .add_enabled(can_start, primary("Start the experiment").min_size([150.0, 28.0].into()))
            .clicked()
        {
            scene.send(ExperimentAction::Start);
        }
        rest_of_row_ui(
            ui,
            match runs {
                Ok((0, _)) => RichText::new("Add an instance and a configuration.").weak(),
                Ok((runs, None)) => {
                    RichText::new(format!("{}, side by side on all cores.", counted(runs, "run")))
                }
                Ok((runs, Some(seconds))) => RichText::new(format!(
                    "{}, side by side on all cores, take up to about {}.",
                    counted(runs, "run"),
                    duration(seconds)
                )),
                Err(cause) => RichText::new(cause.to_string()).color(ui.visuals().error_fg_color),
            },
        );
    });
}

/// A framed list with a Remove button on each row.
fn list_ui<T>(
    ui: &mut Ui,
    id: &str,
    height: f32,
    items: &mut Vec<T>,
    describe: impl Fn(&T) -> (String, String),
) {
    let mut removed = None;
    ui.group(|ui| {
        let list = ScrollArea::vertical().id_salt(id).auto_shrink(false).max_height(height);
        list.show_rows(ui, ui.spacing().interact_size.y, items.len(), |ui, visible| {
            for index in visible {
                let (name, detail) = describe(&items[index]);
                let row = |ui: &mut Ui| {
                    if ui.small_button("Remove").accessible_name(format!("Remove {name}")).clicked()
                    {
                        removed = Some(index);
                    }
                    ui.weak(detail);
                    rest_of_row_ui(ui, name);
                };
                ui.horizontal(|ui| right_ui(ui, row));
            }
        });
    });
    removed.map(|index| items.remove(index));
}

fn instances_ui(ui: &mut Ui, scene: Scene, setup: &mut Setup, height: f32) {
    ui.horizontal(|ui| ui.strong("Instances"));
    ui.horizontal_wrapped(|ui| {
        let open = scene.state.workspace.documents.len();
        let button = Button::new(if open > 1 { "Add the open ones" } else { "Add the open one" });
        scene.on_click(ui.add_enabled(open > 0, button), ExperimentAction::AddOpenInstances);
        scene.on_click(ui.button("Add files…"), FileAction::Choose(Purpose::AddExperimentFiles));
        scene
            .on_click(ui.button("Add a folder…"), FileAction::Choose(Purpose::AddExperimentFolder));
    });
    list_ui(ui, "instances", height, &mut setup.instances, |path| {
        (path.file_name().unwrap_or_default().to_string_lossy().into(), String::new())
    });
}

fn configurations_ui(ui: &mut Ui, scene: Scene, setup: &mut Setup, height: f32) {
    ui.horizontal(|ui| {
        ui.strong("Configurations");
        if ui
            .link("Use the paper's")
            .on_hover_text("Its ILS and GA, five runs each of ten minutes on one thread")
            .clicked()
        {
            setup.use_papers();
        }
    });
    ui.horizontal_wrapped(|ui| {
        for (label, settings) in scene.state.solvers() {
            let button = ui.button(format!("Add {label}"));
            if button.on_hover_text("With the settings and plugins as they are now").clicked() {
                scene.send(ExperimentAction::AddConfiguration(Box::new(settings)));
            }
        }
    });
    list_ui(ui, "configurations", height, &mut setup.configurations, |one| {
        (
            one.name.clone(),
            match one
                .operators()
                .iter()
                .filter(|operator| one.uses(operator) && operator.kind != OperatorKind::Algorithm)
                .count()
            {
                0 => String::new(),
                operators => counted(operators, "plugin operator"),
            },
        )
    });
}
