//! Choosing an experiment's instances, configurations and seeds.

use bookscan_experiment::Configuration;
use bookscan_files::name_of;
use bookscan_model::table::Cell;
use bookscan_model::{counted, duration};
use bookscan_plugin_api::host::OperatorKind;
use egui::{Button, Grid, TextEdit, Ui};

use crate::state::{ExperimentAction, FileAction, Purpose, Setup};
use crate::theme::ROW_HEIGHT;
use crate::views::page::{details_ui, lead_ui, main_button, picture_height};
use crate::views::scene::Scene;
use crate::widgets::focus::menu_items_ui;
use crate::widgets::number::{NumberField, Unit};
use crate::widgets::table::{Heading, Rows, table_of_cells_ui};
use crate::widgets::{box_ui, right_ui};

/// The column of a list that removes its row.
const REMOVE: usize = 1;

pub fn setup_ui(ui: &mut Ui, scene: Scene) {
    let mut setup = scene.state.experiments.setup.clone();
    form_ui(ui, scene, &mut setup);
    if setup != scene.state.experiments.setup {
        scene.send(ExperimentAction::SetUp(Box::new(setup)));
    }
}

fn form_ui(ui: &mut Ui, scene: Scene, setup: &mut Setup) {
    let size = setup.plan().map(|plan| plan.size());
    let sentence = match &size {
        Ok((0, _)) => {
            "Compare solvers over several seeds: add instances and solvers, and start.".into()
        }
        Ok((runs, None)) => format!("{}, side by side on all cores.", counted(*runs, "run")),
        Ok((runs, Some(seconds))) => format!(
            "{}, side by side on all cores, take up to about {}.",
            counted(*runs, "run"),
            duration(*seconds)
        ),
        Err(cause) => format!("It cannot start: {cause}"),
    };
    let can_start = size.is_ok_and(|(runs, _)| runs > 0) && !scene.state.experiments.is_running();
    lead_ui(ui, &sentence, |ui| {
        scene.on_click(
            ui.add_enabled(can_start, main_button("Start the experiment")),
            ExperimentAction::Start,
        )
    });
    ui.horizontal(|ui| {
        ui.label("Seeds");
        NumberField::new("Number of seeds", &mut setup.seeds, 1..=10_000).ui(ui);
        ui.label("Time for each run");
        NumberField::new("Seconds for each run", &mut setup.seconds, 0.05..=1e6)
            .unit(Unit::Seconds)
            .ui(ui);
    });
    box_ui(ui, picture_height(ui, scene), |ui| {
        ui.columns_const(|[left, right]| {
            instances_ui(left, scene, setup);
            configurations_ui(right, scene, setup);
        });
    });
    let chosen: Vec<&str> = [setup.grids.trim(), setup.folder.trim()]
        .into_iter()
        .filter(|text| !text.is_empty())
        .collect();
    let summary = if chosen.is_empty() {
        "A grid of settings, and the folder".into()
    } else {
        chosen.join(", in ")
    };
    if details_ui(ui, scene, &summary, |_| {}) {
        options_ui(ui, setup);
    }
}

fn options_ui(ui: &mut Ui, setup: &mut Setup) {
    let size = [(ui.available_width() - 130.0).min(420.0), ROW_HEIGHT];
    Grid::new("experiment").min_col_width(110.0).show(ui, |ui| {
        ui.label("Grid of settings").on_hover_text(
            "Every configuration is run with each value. The names are those in the settings' RON.",
        );
        ui.add_sized(
            size,
            TextEdit::singleline(&mut setup.grids)
                .hint_text("optional, such as alpha=0.5,1,2; rcl_size=0.05,0.2"),
        )
        .accessible_name("Grid");
        ui.end_row();
        ui.label("Folder")
            .on_hover_text("In a folder that holds a study, only the missing runs are made.");
        ui.add_sized(
            size,
            TextEdit::singleline(&mut setup.folder)
                .hint_text("empty for a new one beside your settings"),
        )
        .accessible_name("Experiment folder");
        ui.end_row();
    });
}

/// A framed list, with a heading and a menu that adds to it. Returns the row to remove.
fn list_ui(
    ui: &mut Ui,
    heading: &str,
    names: &[String],
    menu: impl FnOnce(&mut Ui),
) -> Option<usize> {
    ui.horizontal(|ui| {
        ui.strong(heading);
        right_ui(ui, |ui| {
            ui.menu_button("Add ⏷", |ui| menu_items_ui(ui, menu))
                .response
                .accessible_name(format!("Add {}", heading.to_lowercase()))
        });
    });
    let list = |ui: &mut Ui| {
        ui.set_min_size(ui.available_size());
        let headings = [Heading::text("", ui.available_width() - 84.0), Heading::number("", 52.0)];
        let cells = |row: usize| vec![Cell::text(&names[row]), Cell::text("Remove")];
        table_of_cells_ui(
            ui,
            heading,
            &headings,
            Rows { count: names.len(), selectable: true, ..Rows::default() },
            cells,
        )
    };
    ui.group(list).inner.filter(|&(_, column)| column == REMOVE).map(|(row, _)| row)
}

fn instances_ui(ui: &mut Ui, scene: Scene, setup: &mut Setup) {
    let names: Vec<String> = setup.instances.iter().map(|path| name_of(path)).collect();
    let removed = list_ui(ui, "Instances", &names, |ui| {
        let open = scene.state.workspace.documents.len();
        let button = Button::new(if open > 1 { "The open ones" } else { "The open one" });
        scene.on_click(ui.add_enabled(open > 0, button), ExperimentAction::AddOpenInstances);
        scene.on_click(ui.button("Files…"), FileAction::Choose(Purpose::AddExperimentFiles));
        scene.on_click(ui.button("A folder…"), FileAction::Choose(Purpose::AddExperimentFolder));
    });
    removed.map(|row| setup.instances.remove(row));
}

fn configurations_ui(ui: &mut Ui, scene: Scene, setup: &mut Setup) {
    let describe = |one: &Configuration| {
        let operators = one.operators();
        match operators
            .iter()
            .filter(|operator| one.uses(operator) && operator.kind != OperatorKind::Algorithm)
            .count()
        {
            0 => one.name.clone(),
            count => format!("{} ({})", one.name, counted(count, "plugin operator")),
        }
    };
    let names: Vec<String> = setup.configurations.iter().map(describe).collect();
    let removed = list_ui(ui, "Solvers", &names, |ui| {
        for (label, settings) in scene.state.solvers() {
            let button = ui.button(&label).accessible_name(format!("Add {label}"));
            scene.on_click(
                button.on_hover_text("With the settings and plugins as they are now"),
                ExperimentAction::AddConfiguration(Box::new(settings)),
            );
        }
        ui.separator();
        if ui
            .button("The paper's comparison")
            .on_hover_text("Its ILS and GA, five runs each of ten minutes on one thread")
            .clicked()
        {
            setup.use_papers();
        }
    });
    removed.map(|row| setup.configurations.remove(row));
}
