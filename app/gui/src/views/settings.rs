//! The settings panel: a form of what the chosen algorithm uses, and all of them as RON.

use bookscan_engine::operators::built_in;
use bookscan_engine::settings::{
    ALL_CONSTRUCTIONS, Algorithm, FIELDS, Field, Model, MoveValue, SECTIONS, Settings, Slot,
    weight_parameter,
};
use bookscan_plugin_api::host::{Kind, OperatorKind, OperatorSource, ParameterInfo};
use egui::text::{LayoutJob, TextFormat};
use egui::{
    Button, CollapsingHeader, Label, Response, RichText, ScrollArea, TextEdit, TextStyle, Ui,
};

use super::scene::Scene;
use crate::state::{FileAction, Purpose, SettingsAction, TuningAction};
use crate::widgets::number::{NumberField, Unit};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui};

const VALUE_WIDTH: f32 = 76.0;
const OPERATOR_WIDTH: f32 = 176.0;
/// The paper's parameters come first, so that they are in sight without scrolling.
const FIRST_SECTIONS: [&str; 2] = ["construction", "moves"];

#[derive(Default)]
pub struct SettingsView {
    shows_text: bool,
}

impl SettingsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let editor = &scene.state.editor;
        ui.horizontal(|ui| {
            right_ui(ui, |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.selectable_value(&mut self.shows_text, true, "RON");
                ui.selectable_value(&mut self.shows_text, false, "Form");
                rest_of_row_ui(
                    ui,
                    RichText::new(format!("Settings for {}", scene.state.solver().label()))
                        .strong(),
                );
            });
        });
        ui.horizontal(|ui| buttons_ui(ui, scene));
        if matches!(editor.settings().algorithm, Algorithm::Ils | Algorithm::Ga | Algorithm::Plugin)
        {
            ui.horizontal(|ui| {
                scene.on_click(
                    ui.add_enabled(editor.error.is_none(), Button::new("Tune…")),
                    TuningAction::Show,
                );
                rest_of_row_ui(
                    ui,
                    RichText::new(if scene.state.tuner.running.is_some() {
                        "It is tuning now"
                    } else {
                        "Search for better settings"
                    })
                    .weak(),
                );
            });
        }
        if let Some(error) = &editor.error {
            ui.colored_label(
                ui.visuals().error_fg_color,
                format!("Line {}: {}", error.line, error.cause),
            );
            if ui.small_button("Go back to the last good settings").clicked() {
                scene.send(SettingsAction::Set(Box::new(editor.settings().clone())));
            }
        }
        if self.shows_text {
            ScrollArea::both().id_salt("ron").auto_shrink(false).show(ui, |ui| text_ui(ui, scene));
            return;
        }
        let mut settings = editor.settings().clone();
        ScrollArea::vertical().id_salt("form").auto_shrink(false).show(ui, |ui| {
            let loaded = scene.state.plugins.operators();
            ui.add_enabled_ui(editor.error.is_none(), |ui| {
                form_ui(ui, scene, &mut settings, &loaded)
            });
        });
        if settings != *editor.settings() {
            scene.send(SettingsAction::Set(Box::new(settings)));
        }
    }
}

fn buttons_ui(ui: &mut Ui, scene: Scene) {
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().button_padding.x = 4.0;
    scene.on_click(
        ui.button("Load…").accessible_name("Load settings"),
        FileAction::Choose(Purpose::LoadSettings),
    );
    scene.on_click(ui.button("Save…").accessible_name("Save settings"), SettingsAction::Save);
    let paper = "The paper's set-up for ILS, or for the GA if that is chosen: its limits, one thread, no polish, no plugins";
    scene.on_click(ui.button("Paper").on_hover_text(paper), SettingsAction::Paper);
    scene.on_click(
        ui.button("Reset").on_hover_text("Go back to the defaults"),
        SettingsAction::Reset,
    );
    let undo = ui.add_enabled(scene.state.editor.replaced.is_some(), Button::new("Undo"));
    let undo = undo
        .accessible_name("Undo the reset")
        .on_hover_text("Bring back the settings from before Reset, Paper or Load");
    scene.on_click(undo, SettingsAction::Undo);
}

fn text_ui(ui: &mut Ui, scene: Scene) {
    let editor = &scene.state.editor;
    let mut source = editor.text.clone();
    let faulty_line = editor.error.as_ref().map(|error| error.line);
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
        let mut job = LayoutJob::default();
        for (index, line) in text.as_str().split_inclusive('\n').enumerate() {
            let mut format = TextFormat::simple(
                TextStyle::Monospace.resolve(ui.style()),
                ui.visuals().text_color(),
            );
            if faulty_line == Some(index + 1) {
                format.background = ui.visuals().error_fg_color.gamma_multiply(0.35);
            }
            job.append(line, 0.0, format);
        }
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    // A fixed id keeps the focus when the error above appears and shifts the widgets.
    let text = TextEdit::multiline(&mut source)
        .id(egui::Id::unique("settings text"))
        .font(TextStyle::Monospace);
    if ui
        .add(text.desired_width(f32::INFINITY).layouter(&mut layouter))
        .accessible_name("Settings as RON")
        .changed()
    {
        scene.send(SettingsAction::SetText(source));
    }
}

fn form_ui(ui: &mut Ui, scene: Scene, settings: &mut Settings, loaded: &[OperatorSource]) {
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
                    FIELDS.iter().filter(is_shown).for_each(|field| {
                        field_ui(ui, field, settings, loaded);
                        if let Some(reason) = scene.state.why_idle(field.path) {
                            ui.add(
                                Label::new(
                                    RichText::new(format!("No effect now: {reason}."))
                                        .small()
                                        .weak(),
                                )
                                .wrap(),
                            );
                        }
                    });
                },
            );
        }
    }
    if !operators.is_empty() && ![Algorithm::Milp, Algorithm::Command].contains(&algorithm) {
        CollapsingHeader::new("Plugins").default_open(true).show(ui, |ui| {
            ui.add_enabled_ui(settings.use_plugins, |ui| {
                operators.iter().for_each(|source| plugin_operator_ui(ui, source, settings))
            });
        });
    }
}

/// A label, and a control at the right that is named after it. Both have the tooltip.
fn row_ui(
    ui: &mut Ui,
    label: &str,
    name: &str,
    tooltip: &str,
    control: impl FnOnce(&mut Ui) -> Response,
) {
    let row = |ui: &mut Ui| {
        ui.add_space(8.0);
        control(ui).accessible_name(name).on_hover_text(tooltip);
        rest_of_row_ui(ui, label);
    };
    ui.horizontal(|ui| right_ui(ui, row)).response.on_hover_text(tooltip);
}

fn field_ui(ui: &mut Ui, field: &Field, settings: &mut Settings, loaded: &[OperatorSource]) {
    let tooltip =
        format!("{}\nDefault: {}", field.help, (field.slot)(&mut Settings::default()).to_ron());
    // An operator's name is long, so it gets a line of its own.
    let is_stacked = matches!((field.slot)(settings), Slot::Operator(..));
    if is_stacked {
        ui.label(field.label).on_hover_text(&tooltip);
    }
    let label = if is_stacked { "" } else { field.label };
    row_ui(ui, label, field.path, &tooltip, |ui| match (field.slot)(settings) {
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

fn plugin_operator_ui(ui: &mut Ui, source: &OperatorSource, settings: &mut Settings) {
    if source.kind == OperatorKind::Move {
        parameter_ui(ui, &source.name, source, &weight_parameter(source), settings);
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
        parameter_ui(ui, &format!("{indent}{}", parameter.name), source, parameter, settings);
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
    label: &str,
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
    row_ui(ui, label, &path, &format!("{help}\nDefault: {default}"), |ui| match kind {
        Kind::Real => NumberField::new(&path, &mut value, *min..=*max).ui(ui),
        Kind::Integer => {
            let mut whole = value as i64;
            let response = NumberField::new(&path, &mut whole, *min as i64..=*max as i64).ui(ui);
            value = whole as f64;
            response
        }
        Kind::Flag => {
            let mut on = value != 0.0;
            let response = ui.checkbox(&mut on, "");
            value = on.into();
            response
        }
    });
    if value != before {
        let value = MoveValue::of(*kind, if *kind == Kind::Real { value } else { value.round() });
        settings.plugin_moves.entry(source.name.clone()).or_default().insert(name.clone(), value);
    }
}
