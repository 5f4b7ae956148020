//! The dialog that makes a random instance.

use bookscan_model::generator::{PRESETS, Recipe, Span};
use egui::{DragValue, Grid, Ui};

use super::questions::modal_ui;
use crate::state::State;
use crate::theme::ROW_HEIGHT;
use crate::widgets::primary;

#[derive(Default)]
pub struct GeneratorView {
    pub is_open: bool,
    recipe: Recipe,
}

impl GeneratorView {
    pub fn ui(&mut self, ui: &Ui, state: &mut State) {
        if !self.is_open {
            return;
        }
        let (closed, cancelled) = modal_ui(ui, "Generate an instance", |ui| {
            ui.horizontal(|ui| {
                ui.label("Like Hash Code's");
                for (name, description) in PRESETS {
                    if ui
                        .button(name)
                        .accessible_name(format!("Preset {name}"))
                        .on_hover_text(description)
                        .clicked()
                    {
                        self.recipe = Recipe {
                            seed: self.recipe.seed,
                            ..Recipe::preset(name).unwrap_or_default()
                        };
                    }
                }
            });
            ui.add_space(4.0);
            Grid::new("recipe").min_col_width(150.0).show(ui, |ui| recipe_ui(ui, &mut self.recipe));
            let problem = self.recipe.check().err();
            ui.colored_label(ui.visuals().error_fg_color, problem.as_deref().unwrap_or_default());
            let buttons = |ui: &mut Ui| {
                let generate = ui
                    .add_enabled(problem.is_none(), primary("Generate"))
                    .on_hover_text("Opens it; the Instance view can save it")
                    .clicked();
                if generate {
                    let Recipe { books, libraries, seed, .. } = self.recipe;
                    state.open_generated(
                        format!("generated_B{books}_L{libraries}_seed{seed}.txt"),
                        self.recipe.clone(),
                    );
                }
                ui.button("Cancel").clicked() || generate
            };
            ui.horizontal(buttons).inner
        });
        self.is_open = !closed && !cancelled;
    }
}

fn number_ui(ui: &mut Ui, name: &str, number: DragValue) {
    ui.add_sized([84.0, ROW_HEIGHT], number).accessible_name(name);
}

fn row_ui(ui: &mut Ui, label: &str, help: &str, controls: impl FnOnce(&mut Ui)) {
    ui.label(label).on_hover_text(help);
    ui.horizontal(controls);
    ui.end_row();
}

fn span_ui(ui: &mut Ui, label: &str, [low, high]: &mut Span) {
    row_ui(ui, label, "Drawn evenly from this range", |ui| {
        number_ui(ui, &format!("{label}, least"), DragValue::new(low));
        ui.label("to");
        number_ui(ui, &format!("{label}, greatest"), DragValue::new(high));
    });
}

fn recipe_ui(ui: &mut Ui, recipe: &mut Recipe) {
    row_ui(ui, "Books", "How many books there are", |ui| {
        number_ui(ui, "Number of books", DragValue::new(&mut recipe.books).speed(50.0))
    });
    row_ui(ui, "Libraries", "How many libraries there are", |ui| {
        number_ui(ui, "Number of libraries", DragValue::new(&mut recipe.libraries))
    });
    row_ui(
        ui,
        "Deadline",
        "In days, or as the share of all signup days that do not fit before it",
        |ui| {
            match &mut recipe.tightness {
                Some(percent) => {
                    number_ui(ui, "Tightness", DragValue::new(percent).range(0..=99).suffix("%"))
                }
                None => number_ui(ui, "Days", DragValue::new(&mut recipe.days).suffix(" days")),
            }
            let mut by_tightness = recipe.tightness.is_some();
            if ui.checkbox(&mut by_tightness, "by tightness").changed() {
                recipe.tightness = by_tightness.then_some(80);
            }
        },
    );
    span_ui(ui, "Book score", &mut recipe.score);
    span_ui(ui, "Signup days", &mut recipe.signup_days);
    span_ui(ui, "Books a day", &mut recipe.books_per_day);
    row_ui(
        ui,
        "Structure",
        "Pairs of libraries share a book of their own, and every other book has three holders",
        |ui| {
            ui.checkbox(&mut recipe.paired, "libraries in pairs");
        },
    );
    if !recipe.paired {
        span_ui(ui, "Books in a library", &mut recipe.library_size);
        row_ui(
            ui,
            "Overlap",
            "The share of a library's books drawn from all books; at 0 no book is shared",
            |ui| {
                number_ui(
                    ui,
                    "Overlap in percent",
                    DragValue::new(&mut recipe.overlap).range(0..=100).suffix("%"),
                );
            },
        );
    }
    row_ui(ui, "Seed", "The same seed gives the same instance", |ui| {
        number_ui(ui, "Generator seed", DragValue::new(&mut recipe.seed))
    });
}
