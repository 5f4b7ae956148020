//! Small pieces that several views draw.

pub mod chart;
pub mod table;

use bookscan_model::grouped;
use egui::{Button, Color32, Label, Response, RichText, Ui};

use crate::theme::ACCENT;

/// `+1,200`, `-5` or `0`.
pub fn signed(number: i64) -> String {
    format!("{}{}", if number > 0 { "+" } else { "" }, grouped(number))
}

/// `1.9M`, `12k` or `340`.
pub fn abbreviated(number: f64) -> String {
    match number {
        1e6.. => format!("{:.1}M", number / 1e6),
        1e4.. => format!("{:.0}k", number / 1e3),
        _ => grouped(number.round() as u64),
    }
}

/// The button that a view is mainly for.
pub fn primary(text: &str) -> Button<'static> {
    Button::new(RichText::new(text).color(Color32::WHITE)).fill(ACCENT)
}

/// A large figure under a small caption.
pub fn figure_ui(ui: &mut Ui, caption: &str, value: impl Into<RichText>) -> Response {
    let drawn = ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.add(Label::new(RichText::new(caption).small().weak()).extend());
        ui.add(Label::new(value.into().size(19.0)).extend())
    });
    ui.add_space(14.0);
    drawn.inner
}

/// What a view shows when it has nothing to show yet, with the ways forward below.
pub fn empty_ui(ui: &mut Ui, heading: &str, hint: &str, actions: impl FnOnce(&mut Ui)) {
    ui.add_space(ui.available_height() * 0.25);
    ui.vertical_centered(|ui| {
        ui.heading(heading);
        ui.weak(hint);
        ui.add_space(8.0);
        actions(ui);
    });
}

/// Controls at the right end of a row, listed from right to left.
pub fn right_ui<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), contents).inner
}

/// Fills what is left of a row with one line of text, cut short if need be.
pub fn rest_of_row_ui(ui: &mut Ui, text: impl Into<egui::WidgetText>) {
    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
        ui.add(Label::new(text).truncate())
    });
}

/// A drop-down list that chooses one of some values.
pub fn choice_ui<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    chosen: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> Response {
    let options: Vec<(T, String)> = options.into_iter().collect();
    let current = options
        .iter()
        .find(|option| option.0 == *chosen)
        .map(|option| option.1.clone())
        .unwrap_or_default();
    let list = |ui: &mut Ui| {
        ui.set_max_width(width);
        let combo =
            egui::ComboBox::from_id_salt(name).width(width).truncate().selected_text(current);
        combo
            .show_ui(ui, |ui| {
                options
                    .into_iter()
                    .for_each(|(value, label)| drop(ui.selectable_value(chosen, value, label)))
            })
            .response
    };
    ui.scope(list).inner.accessible_name(name)
}
