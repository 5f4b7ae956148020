//! A table that draws only its visible rows.

use bookscan_model::table::Cell;
use egui::accesskit::Role;
use egui::{Align, Button, Label, Layout, Response, RichText, Sense, Ui, WidgetText};
use egui_extras::{Column, TableBuilder};

use super::table_cursor::{Cursor, Place};
use crate::theme::ROW_HEIGHT;

/// Which column sorts, and whether downwards.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

/// A column's heading.
#[derive(Clone, Copy)]
pub struct Heading<'a> {
    pub name: &'a str,
    /// What the column holds, shown on hovering.
    help: &'a str,
    least_width: f32,
    /// Text goes left, and numbers right.
    is_text: bool,
}

impl<'a> Heading<'a> {
    pub const fn number(name: &'a str, least_width: f32) -> Self {
        Self { name, help: "", least_width, is_text: false }
    }

    pub const fn text(name: &'a str, least_width: f32) -> Self {
        Self { name, help: "", least_width, is_text: true }
    }

    pub const fn with_help(self, help: &'a str) -> Self {
        Self { help, ..self }
    }
}

/// Draws the cell at a row and a column in a way of its own, and says whether it has.
pub type CustomCell<'a> = &'a dyn Fn(&mut Ui, usize, usize) -> bool;

#[derive(Default)]
pub struct Rows<'a> {
    pub count: usize,
    /// Makes the rows clickable.
    pub selectable: bool,
    pub selected: Option<usize>,
    pub scroll_to: Option<usize>,
    pub sort: Option<&'a mut Sort>,
    pub custom: Option<CustomCell<'a>>,
}

/// Returns the row that was clicked.
pub fn table_ui(
    ui: &mut Ui,
    id: &str,
    headings: &[Heading],
    rows: Rows,
    cells: impl Fn(usize) -> Vec<Cell>,
) -> Option<usize> {
    table_of_cells_ui(ui, id, headings, rows, cells).map(|(row, _)| row)
}

/// Returns the row and the column that were clicked.
pub fn table_of_cells_ui(
    ui: &mut Ui,
    id: &str,
    headings: &[Heading],
    mut rows: Rows,
    cells: impl Fn(usize) -> Vec<Cell>,
) -> Option<(usize, usize)> {
    let gaps = ui.spacing().item_spacing.x * headings.len() as f32 + 14.0;
    let least_width: f32 = headings.iter().map(|heading| heading.least_width).sum();
    let stretch = ((ui.available_width() - gaps) / least_width).clamp(1.0, 2.0);
    let cursor = Cursor::new(ui, id, [rows.count, headings.len()], rows.selected);
    let moved_to = cursor.place.filter(|_| cursor.has_moved);
    let mut clicked = None;
    let shown = egui::ScrollArea::horizontal().id_salt(id).show(ui, |ui| {
        ui.style_mut().interaction.selectable_labels = false;
        ui.spacing_mut().item_spacing.y = 0.0;
        let sense = if rows.selectable { Sense::CLICK } else { Sense::hover() };
        let mut table = TableBuilder::new(ui)
            .id_salt(id)
            .striped(true)
            .sense(sense)
            .min_scrolled_height(0.0)
            .auto_shrink([false, true]);
        for heading in headings {
            table = table.column(Column::exact(heading.least_width * stretch).clip(true));
        }
        if let Some(row) = moved_to.and_then(|place| place.row).or(rows.scroll_to) {
            table = table.scroll_to_row(row, None).animate_scrolling(false);
        }
        let mut column_in_sight = None;
        let table = table.header(
            if headings.iter().all(|heading| heading.name.is_empty()) {
                0.0
            } else {
                ROW_HEIGHT + 2.0
            },
            |mut header| {
                for (column, heading) in headings.iter().enumerate() {
                    let (rect, _) = header.col(|ui| {
                        let is_pressed = cursor.cell_ui(ui, Place { row: None, column });
                        aligned_ui(ui, heading.is_text, |ui| {
                            heading_ui(ui, heading, column, is_pressed, rows.sort.as_deref_mut())
                        });
                    });
                    column_in_sight = moved_to
                        .filter(|place| place.column == column)
                        .map(|_| rect)
                        .or(column_in_sight);
                }
            },
        );
        table.body(|body| {
            body.rows(ROW_HEIGHT, rows.count, |mut row| {
                let index = row.index();
                row.set_selected(rows.selected == Some(index));
                for (column, (cell, heading)) in cells(index).iter().zip(headings).enumerate() {
                    let cell_ui = |ui: &mut Ui| match rows.selectable && column == 0 {
                        _ if rows.custom.is_some_and(|custom| custom(ui, index, column)) => false,
                        true => clickable_ui(ui, cell.display(), Role::Cell).clicked(),
                        false => ui.add(Label::new(cell.display()).truncate()).clicked(),
                    };
                    let mut is_chosen = false;
                    let (_, area) = row.col(|ui| {
                        is_chosen = cursor.cell_ui(ui, Place { row: Some(index), column })
                            | aligned_ui(ui, heading.is_text, cell_ui);
                    });
                    if rows.selectable && (is_chosen || area.clicked()) {
                        clicked = Some((index, column));
                    }
                }
            });
        });
        column_in_sight.into_iter().for_each(|rect| ui.scroll_to_rect(rect, None));
    });
    cursor.offer_focus(ui, id, shown.inner_rect);
    clicked
}

/// Text that a pointer or a screen reader can click. The keyboard reaches it with the table's cursor.
fn clickable_ui(ui: &mut Ui, text: impl Into<WidgetText>, role: Role) -> Response {
    let response = ui.add(Button::new(text.into()).frame(false).truncate().sense(Sense::CLICK));
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_role(role));
    response
}

fn aligned_ui<R>(ui: &mut Ui, is_text: bool, content_ui: impl FnOnce(&mut Ui) -> R) -> R {
    let layout = if is_text { Layout::left_to_right } else { Layout::right_to_left };
    let padded_ui = |ui: &mut Ui| {
        // At the cell's very edge, the clip shaves the last digit.
        ui.add_space(2.0);
        content_ui(ui)
    };
    ui.with_layout(layout(Align::Center), padded_ui).inner
}

fn heading_ui(
    ui: &mut Ui,
    heading: &Heading,
    column: usize,
    is_pressed: bool,
    sort: Option<&mut Sort>,
) {
    let name = heading.name;
    let response = match sort.filter(|_| !name.is_empty()) {
        None => ui.add(Label::new(RichText::new(name).weak()).truncate()),
        Some(sort) => {
            let text = match (sort.column == column, sort.descending) {
                (true, true) => RichText::new(format!("{name} ⏷")).strong(),
                (true, false) => RichText::new(format!("{name} ⏶")).strong(),
                _ => RichText::new(name).weak(),
            };
            let button = clickable_ui(ui, text, Role::ColumnHeader)
                .accessible_name(format!("Sort by {name}"));
            if button.clicked() || is_pressed {
                *sort = Sort { column, descending: sort.column != column || !sort.descending };
            }
            button
        }
    };
    if !heading.help.is_empty() {
        response.on_hover_text(format!("{name}\n{}", heading.help));
    }
}
