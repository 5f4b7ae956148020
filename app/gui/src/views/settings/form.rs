//! The form of the settings that the chosen algorithm uses.

use bookscan_engine::operators::built_in;
use bookscan_engine::settings::{
    ALL_CONSTRUCTIONS, Algorithm, FIELDS, Field, Model, MoveValue, SECTIONS, Settings, Slot,
    weight_parameter,
};
use bookscan_model::{counted, grouped, signed};
use bookscan_plugin_api::host::{Kind, OperatorKind, OperatorSource, ParameterInfo};
use egui::{CollapsingHeader, TextEdit, Ui};

use super::construction::{ConstructionView, DRAGGED};
use super::row::Row;
use crate::views::scene::Scene;
use crate::widgets::choice_ui;
use crate::widgets::number::{NumberField, Unit};

const VALUE_WIDTH: f32 = 76.0;
const OPERATOR_WIDTH: f32 = 176.0;
/// The paper's parameters come first, so that they are in sight without scrolling.
const FIRST_SECTIONS: [&str; 2] = ["construction", "moves"];

pub fn form_ui(
    ui: &mut Ui,
    scene: Scene,
    settings: &mut Settings,
    construction: &mut ConstructionView,
) {
    let loaded = &scene.state.plugins.operators()[..];
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.spacing_mut().indent = 12.0;
    let algorithm = settings.algorithm;
    let (algorithms, operators): (Vec<_>, Vec<_>) =
        loaded.iter().partition(|source| source.kind == OperatorKind::Algorithm);
    if let Some(source) =
        algorithms.into_iter().find(|source| settings.uses(source) && !source.parameters.is_empty())
    {
        CollapsingHeader::new("Its parameters")
            .default_open(true)
            .show(ui, |ui| parameters_ui(ui, "", source, settings));
    }
    let mut sections = SECTIONS;
    sections.sort_by_key(|(section, _)| !FIRST_SECTIONS.contains(section));
    for (section, heading) in sections {
        // The toolbar has the algorithm.
        let is_shown = |field: &&Field| {
            field.section_and_name().0 == section
                && field.is_used_by(algorithm)
                && field.path != "algorithm"
        };
        if FIELDS.iter().any(|field| is_shown(&field)) {
            // A plugin's algorithm heeds these only if it calls the paper's operators.
            let is_open = algorithm != Algorithm::Plugin || ["", "stop"].contains(&section);
            CollapsingHeader::new(heading).id_salt((heading, is_open)).default_open(is_open).show(
                ui,
                |ui| {
                    if section == "construction" {
                        construction.ui(ui, scene, settings);
                    }
                    let typed = FIELDS
                        .iter()
                        .filter(is_shown)
                        .filter(|field| !DRAGGED.contains(&field.path));
                    typed.for_each(|field| field_ui(ui, scene, field, settings, loaded));
                },
            );
        }
    }
    if algorithm == Algorithm::Auto {
        ui.add_space(6.0);
        ui.weak("Auto needs no tuning. Alpha, beta, the RCL size and the moves' weights belong to the paper's ILS and GA.");
        if ui.button("Switch to ILS").clicked() {
            settings.algorithm = Algorithm::Ils;
        }
    }
    if !operators.is_empty() && ![Algorithm::Milp, Algorithm::Command].contains(&algorithm) {
        CollapsingHeader::new("Plugins").default_open(true).show(ui, |ui| {
            ui.add_enabled_ui(settings.use_plugins, |ui| {
                operators.iter().for_each(|source| plugin_operator_ui(ui, scene, source, settings))
            });
        });
    }
}

/// What a move gained in the instance's latest run that tried it, in short and in full.
fn gain_of(scene: Scene, name: &str) -> Option<(String, String)> {
    let mut runs = scene.state.workspace.current()?.schedules.iter().rev();
    let (entry, row) = runs.find_map(|entry| {
        Some((
            entry,
            entry
                .solved()?
                .progress
                .moves
                .iter()
                .find(|row| row.name == name && row.tally.tried > 0)?,
        ))
    })?;
    let meaning = format!(
        "In {}, {name} gained {} in {} tries.",
        entry.label,
        counted(row.tally.gain, "point"),
        grouped(row.tally.tried)
    );
    Some((signed(row.tally.gain as i64), meaning))
}

fn field_ui(
    ui: &mut Ui,
    scene: Scene,
    field: &Field,
    settings: &mut Settings,
    loaded: &[OperatorSource],
) {
    let tooltip =
        format!("{}\nDefault: {}", field.help, (field.slot)(&mut Settings::default()).to_ron());
    // An operator's name is long, so it gets a line of its own.
    let is_stacked = matches!((field.slot)(settings), Slot::Operator(..));
    if is_stacked {
        ui.label(field.label).on_hover_text(&tooltip);
    }
    let label = if is_stacked { "" } else { field.label };
    let idle = settings
        .why_idle(field.path)
        .map(|reason| ("no effect".into(), format!("No effect now: {reason}.")));
    let note = idle.or_else(|| gain_of(scene, field.path.strip_prefix("moves.")?));
    Row { label, name: field.path, tooltip, note }.ui(ui, |ui| match (field.slot)(settings) {
        Slot::Real(value, min, max) => {
            let unit = if field.path.ends_with("seconds") || field.path.ends_with("budget") {
                Unit::Seconds
            } else {
                Unit::Real
            };
            NumberField::new(field.path, value, min..=max).unit(unit).ui(ui)
        }
        Slot::Whole(value, min, max) => NumberField::new(field.path, value, min..=max).ui(ui),
        Slot::Flag(value) => ui.checkbox(value, ""),
        Slot::Text(value) => {
            ui.add(TextEdit::singleline(value).desired_width(120.0).hint_text("on PATH"))
        }
        Slot::Algorithm(value) => choice_ui(
            ui,
            field.path,
            VALUE_WIDTH,
            value,
            Algorithm::BUILT_IN.map(|one| (one, one.label().into())),
        ),
        Slot::Operator(value, kind) => {
            let of_kind =
                built_in().into_iter().chain(loaded.to_vec()).filter(|one| one.kind == kind);
            let all = (kind == OperatorKind::Construction).then(|| ALL_CONSTRUCTIONS.to_owned());
            let mut names: Vec<(String, String)> = all
                .into_iter()
                .chain(of_kind.map(|one| one.name))
                .map(|name| (name.clone(), name))
                .collect();
            if names.iter().all(|(name, _)| name != value) {
                names.push((value.clone(), format!("{value} (not loaded)")));
            }
            choice_ui(ui, field.path, OPERATOR_WIDTH, value, names)
        }
        Slot::Model(value) => choice_ui(
            ui,
            field.path,
            VALUE_WIDTH,
            value,
            Model::ALL.map(|one| (one, one.name().into())),
        ),
    });
}

fn plugin_operator_ui(ui: &mut Ui, scene: Scene, source: &OperatorSource, settings: &mut Settings) {
    if source.kind == OperatorKind::Move {
        let row = Row { label: &source.name, note: gain_of(scene, &source.name), ..Row::default() };
        parameter_ui(ui, row, source, &weight_parameter(source), settings);
    } else if settings.uses(source) {
        ui.label(&source.name).on_hover_text(&source.description);
    } else {
        let hint = format!("To use this {}, choose it under Operators.", source.kind);
        ui.weak(format!("{} (not chosen)", source.name)).on_hover_text(hint);
        return;
    }
    parameters_ui(ui, "    ", source, settings);
}

fn parameters_ui(ui: &mut Ui, indent: &str, source: &OperatorSource, settings: &mut Settings) {
    for parameter in &source.parameters {
        parameter_ui(
            ui,
            Row { label: &format!("{indent}{}", parameter.name), ..Row::default() },
            source,
            parameter,
            settings,
        );
    }
    // A rebuilt plugin may no longer take what was set for it.
    if let Err(cause) = settings.configure_loaded(source) {
        ui.colored_label(ui.visuals().error_fg_color, cause.to_string());
        if ui.small_button(format!("Reset {}", source.name)).clicked() {
            settings.plugin_moves.remove(&source.name);
        }
    }
}

fn parameter_ui(
    ui: &mut Ui,
    row: Row,
    source: &OperatorSource,
    parameter: &ParameterInfo,
    settings: &mut Settings,
) {
    let ParameterInfo { name, help, kind, default, min, max } = parameter;
    let before = match settings.plugin_moves.get(&source.name).and_then(|values| values.get(name)) {
        Some(&MoveValue::Number(number)) => number,
        Some(&MoveValue::Flag(on)) => on.into(),
        None => *default,
    };
    let (mut value, path) = (before, format!("{}.{name}", source.name));
    Row { name: &path, tooltip: format!("{help}\nDefault: {default}"), ..row }.ui(ui, |ui| {
        match kind {
            Kind::Real => NumberField::new(&path, &mut value, *min..=*max).ui(ui),
            Kind::Integer => {
                let mut whole = value as i64;
                let response =
                    NumberField::new(&path, &mut whole, *min as i64..=*max as i64).ui(ui);
                value = whole as f64;
                response
            }
            Kind::Flag => {
                let mut on = value != 0.0;
                let response = ui.checkbox(&mut on, "");
                value = on.into();
                response
            }
        }
    });
    if value != before {
        let value = MoveValue::of(*kind, if *kind == Kind::Real { value } else { value.round() });
        settings.plugin_moves.entry(source.name.clone()).or_default().insert(name.clone(), value);
    }
}
