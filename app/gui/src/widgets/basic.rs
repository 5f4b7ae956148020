//! Buttons, figures and rows.

use bookscan_model::grouped;
use egui::{Button, Color32, Label, Modal, Response, RichText, ScrollArea, Ui};

use super::focus::{menu_items_ui, scrolling_ui};
use crate::theme::ACCENT;

/// What a dialog leaves free of the window, its own margins included.
const MODAL_MARGIN: f32 = 48.0;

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
    // Measuring first lets a wrapping row move the whole figure to its next line.
    let lay_out = |text: RichText| {
        egui::WidgetText::from(text).into_galley(
            ui,
            Some(egui::TextWrapMode::Extend),
            f32::INFINITY,
            egui::TextStyle::Body,
        )
    };
    let (caption, value) =
        (lay_out(RichText::new(caption).small().weak()), lay_out(value.into().size(19.0)));
    let size =
        egui::vec2(caption.size().x.max(value.size().x) + 14.0, caption.size().y + value.size().y);
    let column = egui::Layout::top_down(egui::Align::Min);
    let drawn = ui.allocate_ui_with_layout(size, column, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.set_min_width(size.x);
        ui.add(Label::new(caption)) | ui.add(Label::new(value))
    });
    drawn.inner
}

/// A button that keeps its width when its text changes, so that nothing moves under the pointer.
pub fn steady(text: &str, width: f32) -> Button<'static> {
    Button::new(text.to_owned()).min_size([width, 0.0].into())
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

/// Fills a height and the whole width, whatever its contents take.
pub fn box_ui<R>(ui: &mut Ui, height: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let (rect, _) =
        ui.allocate_exact_size([ui.available_width(), height].into(), egui::Sense::hover());
    contents(&mut ui.new_child(
        egui::UiBuilder::new().max_rect(rect).layout(egui::Layout::top_down(egui::Align::Min)),
    ))
}

/// A menu of the things that a page needs less often. `name` is for screen readers.
pub fn more_ui(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.menu_button("More ⏷", |ui| menu_items_ui(ui, contents)).response.accessible_name(name);
}

/// A small square in the colour of what is named next.
pub fn swatch_ui(ui: &mut Ui, colour: Color32) {
    const SIDE: f32 = 9.0;
    let (rect, _) = ui.allocate_exact_size([SIDE, SIDE].into(), egui::Sense::hover());
    ui.painter().rect_filled(
        egui::Rect::from_center_size(rect.center(), [SIDE; 2].into()),
        2.0,
        colour,
    );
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
    let hint = current.clone();
    let list = |ui: &mut Ui| {
        ui.set_max_width(width);
        let combo =
            egui::ComboBox::from_id_salt(name).width(width).truncate().selected_text(current);
        combo
            .show_ui(ui, |ui| {
                menu_items_ui(ui, |ui| {
                    options
                        .into_iter()
                        .for_each(|(value, label)| drop(ui.selectable_value(chosen, value, label)))
                })
            })
            .response
    };
    ui.scope(list).inner.accessible_name(name).on_hover_text(format!("{name}: {hint}"))
}

/// A modal dialog with a heading. Returns what `contents` does, and whether it was asked to close.
pub fn modal_ui<R>(
    ui: &Ui,
    heading: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> R,
) -> (R, bool) {
    let (id, frame) =
        (egui::Id::unique(heading), egui::Frame::popup(ui.style()).inner_margin(16.0));
    let modal = Modal::new(id).area(Modal::default_area(id).accessible_name(heading)).frame(frame);
    let shown = modal.show(ui.ctx(), |ui| {
        let room = ui.ctx().content_rect().size() - egui::Vec2::splat(MODAL_MARGIN);
        ui.set_width(width.min(room.x));
        // In a small window the dialog scrolls, so that its buttons can be reached.
        let area = ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y);
        scrolling_ui(ui, area, |ui| {
            ui.heading(heading);
            ui.add_space(6.0);
            contents(ui)
        })
    });
    let should_close = shown.should_close();
    (shown.inner, should_close)
}
