//! Asks for a chart's title, size and format.

use std::sync::Arc;

use bookscan_figure::{Figure, Format, SIDES};
use egui::{Grid, TextEdit, Ui};

use crate::state::{Answer, FileAction, Purpose};
use crate::tasks::writing::{Export, ExportContent};
use crate::views::scene::Scene;
use crate::widgets::number::NumberField;
use crate::widgets::primary;

const FIRST_SIZE: [u16; 2] = [1600, 1000];

pub struct FigureView {
    size: [u16; 2],
}

impl Default for FigureView {
    fn default() -> Self {
        Self { size: FIRST_SIZE }
    }
}

impl FigureView {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        scene: Scene,
        figure: &Figure,
        title: &mut String,
    ) -> Option<Answer> {
        Grid::new("figure").min_col_width(50.0).show(ui, |ui| {
            ui.label("Title");
            ui.add_sized([370.0, 21.0], TextEdit::singleline(title))
                .accessible_name("Title of the chart");
            ui.end_row();
            ui.label("Size");
            ui.horizontal(|ui| {
                NumberField::new("Width", &mut self.size[0], SIDES).ui(ui);
                ui.label("×");
                NumberField::new("Height", &mut self.size[1], SIDES).ui(ui);
                ui.label("pixels");
            });
            ui.end_row();
        });
        ui.weak(
            "It is drawn on white, with its title, axes and legend, whatever the window's theme.",
        );
        ui.add_space(10.0);
        let buttons = |ui: &mut Ui| {
            for (button, format) in
                [(ui.add(primary("Save PNG…")), Format::Png), (ui.button("Save SVG…"), Format::Svg)]
            {
                if button.clicked() {
                    let stem = figure
                        .title
                        .split(':')
                        .next()
                        .unwrap_or_default()
                        .to_lowercase()
                        .replace(' ', "_");
                    let figure = Arc::new(Figure { title: title.clone(), ..figure.clone() });
                    let content = ExportContent::Picture { figure, format, size: self.size };
                    let export = Export { name: format!("{stem}.{}", format.extension()), content };
                    scene.send(FileAction::Choose(Purpose::Export(export)));
                }
            }
            ui.button("Cancel").clicked().then_some(Answer::Cancel)
        };
        ui.horizontal(buttons).inner
    }
}
