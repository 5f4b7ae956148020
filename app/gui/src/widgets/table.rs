//! A table that draws only its visible rows.

use bookscan_model::table::Cell;
use egui::{Align, Button, Label, Layout, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder};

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
    /// Makes the rows clickable; their first cells then take the keyboard's focus.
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
    mut rows: Rows,
    cells: impl Fn(usize) -> Vec<Cell>,
) -> Option<usize> {
    let gaps = ui.spacing().item_spacing.x * headings.len() as f32 + 14.0;
    let stretch = ((ui.available_width() - gaps)
        / headings.iter().map(|heading| heading.least_width).sum::<f32>())
    .clamp(1.0, 2.0);
    let mut clicked = None;
    egui::ScrollArea::horizontal().id_salt(id).show(ui, |ui| {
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
        if let Some(row) = rows.scroll_to {
            table = table.scroll_to_row(row, None).animate_scrolling(false);
        }
        let table = table.header(ROW_HEIGHT + 2.0, |mut header| {
            for (column, heading) in headings.iter().enumerate() {
                header.col(|ui| {
                    aligned_ui(ui, heading.is_text, |ui| {
                        heading_ui(ui, heading, column, rows.sort.as_deref_mut())
                    })
                });
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, rows.count, |mut row| {
                let index = row.index();
                row.set_selected(rows.selected == Some(index));
                for (column, (cell, heading)) in cells(index).iter().zip(headings).enumerate() {
                    let cell_ui = |ui: &mut Ui| match rows.selectable && column == 0 {
                        _ if rows.custom.is_some_and(|custom| custom(ui, index, column)) => false,
                        true => {
                            ui.add(Button::new(cell.display()).frame(false).truncate()).clicked()
                        }
                        false => ui.add(Label::new(cell.display()).truncate()).clicked(),
                    };
                    row.col(|ui| {
                        clicked =
                            aligned_ui(ui, heading.is_text, cell_ui).then_some(index).or(clicked)
                    });
                }
                clicked = row.response().clicked().then_some(index).or(clicked);
            });
        });
    });
    clicked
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

fn heading_ui(ui: &mut Ui, heading: &Heading, column: usize, sort: Option<&mut Sort>) {
    let name = heading.name;
    let response = match sort.filter(|_| !name.is_empty()) {
        None => ui.add(Label::new(RichText::new(name).weak()).truncate()),
        Some(sort) => {
            let text = match (sort.column == column, sort.descending) {
                (true, true) => RichText::new(format!("{name} ⏷")).strong(),
                (true, false) => RichText::new(format!("{name} ⏶")).strong(),
                _ => RichText::new(name).weak(),
            };
            let button =
                ui.add(Button::new(text).frame(false)).accessible_name(format!("Sort by {name}"));
            if button.clicked() {
                *sort = Sort { column, descending: sort.column != column || !sort.descending };
            }
            button
        }
    };
    if !heading.help.is_empty() {
        response.on_hover_text(heading.help);
    }
}
