//! The settings editor: a form made from the table of fields, and the same as RON.

use bookscan_engine::moves::weight_parameter;
use bookscan_engine::settings::{
    Algorithm, FIELDS, Field, Model, MoveValue, SECTIONS, Settings, Slot,
};
use bookscan_plugin_api::host::{Kind, MoveSource, ParameterInfo};
use egui::text::{LayoutJob, TextFormat};
use egui::{CollapsingHeader, DragValue, Response, ScrollArea, TextEdit, TextStyle, Ui};

use crate::state::{Editor, State};
use crate::theme::ROW_HEIGHT;
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui};

const VALUE_WIDTH: f32 = 76.0;

#[derive(Default)]
pub struct SettingsView {
    shows_text: bool,
}

impl SettingsView {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut State) {
        ui.horizontal(|ui| {
            ui.strong("Settings");
            right_ui(ui, |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.selectable_value(&mut self.shows_text, true, "RON");
                ui.selectable_value(&mut self.shows_text, false, "Form");
            });
        });
        ui.horizontal(|ui| buttons_ui(ui, state));
        let loaded = state.plugins.moves();
        if let Some(error) = state.editor.error.clone() {
            ui.colored_label(
                ui.visuals().error_fg_color,
                format!("Line {}: {}", error.line, error.cause),
            );
            if ui.small_button("Go back to the last good settings").clicked() {
                state.editor.set(state.editor.settings().clone(), &loaded);
            }
        }
        if self.shows_text {
            ScrollArea::both()
                .id_salt("ron")
                .auto_shrink(false)
                .show(ui, |ui| text_ui(ui, &mut state.editor, &loaded));
        } else {
            ScrollArea::vertical().id_salt("form").auto_shrink(false).show(ui, |ui| {
                ui.add_enabled_ui(state.editor.error.is_none(), |ui| {
                    state.editor.edit(&loaded, |settings| form_ui(ui, settings, &loaded))
                });
            });
        }
    }
}

fn buttons_ui(ui: &mut Ui, state: &mut State) {
    ui.spacing_mut().item_spacing.x = 4.0;
    if ui.button("Load…").accessible_name("Load settings").clicked() {
        state.choose_settings();
    }
    if ui.button("Save…").accessible_name("Save settings").clicked() {
        state.save_settings();
    }
    if ui.button("Reset").on_hover_text("Go back to the defaults").clicked() {
        state.adopt_preset(Settings::default());
    }
    let paper = "The paper's set-up for ILS, or for the GA if that is chosen: its limits, one thread, no polish, no plugins";
    if ui.button("Paper").on_hover_text(paper).clicked() {
        state.adopt_preset(Settings::paper(state.editor.settings().algorithm));
    }
}

fn text_ui(ui: &mut Ui, editor: &mut Editor, loaded: &[MoveSource]) {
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
    let text = TextEdit::multiline(&mut editor.text)
        .id(egui::Id::unique("settings text"))
        .font(TextStyle::Monospace);
    if ui
        .add(text.desired_width(f32::INFINITY).layouter(&mut layouter))
        .accessible_name("Settings as RON")
        .changed()
    {
        editor.parse(loaded);
    }
}

fn form_ui(ui: &mut Ui, settings: &mut Settings, loaded: &[MoveSource]) {
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.spacing_mut().indent = 12.0;
    for (section, heading) in SECTIONS {
        let is_open = matches!(section, "construction" | "moves");
        CollapsingHeader::new(heading).default_open(is_open).show(ui, |ui| {
            FIELDS
                .iter()
                .filter(|field| field.section_and_name().0 == section)
                .for_each(|field| field_ui(ui, field, settings));
        });
        if section == "moves" && !loaded.is_empty() {
            CollapsingHeader::new("Plugin moves").default_open(true).show(ui, |ui| {
                ui.add_enabled_ui(settings.use_plugins, |ui| {
                    loaded.iter().for_each(|source| plugin_move_ui(ui, source, settings))
                });
            });
        }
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

fn number_ui(ui: &mut Ui, number: DragValue) -> Response {
    ui.add_sized([VALUE_WIDTH, ROW_HEIGHT], number.clamp_existing_to_range(false))
}

fn real_ui(ui: &mut Ui, value: &mut f64, min: f64, max: f64) -> Response {
    let speed = (value.abs() * 0.01).max(0.002).min((max - min) / 200.0);
    number_ui(
        ui,
        DragValue::new(value)
            .range(min..=max)
            .speed(speed)
            .custom_formatter(|value, _| value.to_string()),
    )
}

fn field_ui(ui: &mut Ui, field: &Field, settings: &mut Settings) {
    let tooltip =
        format!("{}\nDefault: {}", field.help, (field.slot)(&mut Settings::default()).to_ron());
    row_ui(ui, field.label, field.path, &tooltip, |ui| match (field.slot)(settings) {
        Slot::Real(value, min, max) => real_ui(ui, value, min, max),
        Slot::Whole(value, min, max) => number_ui(ui, DragValue::new(value).range(min..=max)),
        Slot::Flag(value) => ui.checkbox(value, ""),
        Slot::Text(value) => {
            ui.add(TextEdit::singleline(value).desired_width(120.0).hint_text("on PATH"))
        }
        Slot::Algorithm(value) => choice_ui(
            ui,
            field.path,
            VALUE_WIDTH,
            value,
            Algorithm::ALL.map(|one| (one, one.label().into())),
        ),
        Slot::Model(value) => choice_ui(
            ui,
            field.path,
            VALUE_WIDTH,
            value,
            Model::ALL.map(|one| (one, one.name().into())),
        ),
    });
}

fn plugin_move_ui(ui: &mut Ui, source: &MoveSource, settings: &mut Settings) {
    parameter_ui(ui, &source.name, source, &weight_parameter(source), settings);
    for parameter in &source.parameters {
        parameter_ui(ui, &format!("    {}", parameter.name), source, parameter, settings);
    }
    // A rebuilt plugin may no longer take what was set for it.
    if let Err(cause) = bookscan_engine::moves::configure(settings, std::slice::from_ref(source)) {
        ui.colored_label(ui.visuals().error_fg_color, cause);
        if ui.small_button(format!("Reset {}", source.name)).clicked() {
            settings.plugin_moves.remove(&source.name);
        }
    }
}

fn parameter_ui(
    ui: &mut Ui,
    label: &str,
    source: &MoveSource,
    parameter: &ParameterInfo,
    settings: &mut Settings,
) {
    let ParameterInfo { name, help, kind, default, min, max } = parameter;
    let before = match settings.plugin_moves.get(&source.name).and_then(|values| values.get(name)) {
        Some(&MoveValue::Number(number)) => number,
        Some(&MoveValue::Flag(on)) => on.into(),
        None => *default,
    };
    let mut value = before;
    row_ui(
        ui,
        label,
        &format!("{}.{name}", source.name),
        &format!("{help}\nDefault: {default}"),
        |ui| match kind {
            Kind::Real => real_ui(ui, &mut value, *min, *max),
            Kind::Integer => {
                number_ui(ui, DragValue::new(&mut value).range(*min..=*max).fixed_decimals(0))
            }
            Kind::Flag => {
                let mut on = value != 0.0;
                let response = ui.checkbox(&mut on, "");
                value = on.into();
                response
            }
        },
    );
    if value != before {
        let value = MoveValue::of(*kind, if *kind == Kind::Real { value } else { value.round() });
        settings.plugin_moves.entry(source.name.clone()).or_default().insert(name.clone(), value);
    }
}
