//! The dialog that makes a random instance.

use bookscan_model::generator::{PRESETS, Recipe, Span};
use egui::{Grid, Ui};

use crate::state::{Answer, FileAction};
use crate::views::scene::Scene;
use crate::widgets::number::{NumberField, Unit};
use crate::widgets::primary;

const FIELD_WIDTH: f32 = 96.0;
const FIRST_TIGHTNESS: u32 = 80;

pub fn generator_ui(ui: &mut Ui, scene: Scene, recipe: &mut Recipe) -> Option<Answer> {
    ui.horizontal(|ui| {
        ui.label("Like Hash Code's");
        for (name, description) in PRESETS {
            if ui
                .button(name)
                .accessible_name(format!("Preset {name}"))
                .on_hover_text(description)
                .clicked()
            {
                *recipe = Recipe { seed: recipe.seed, ..Recipe::preset(name).unwrap_or_default() };
            }
        }
    });
    ui.add_space(4.0);
    Grid::new("recipe").min_col_width(150.0).show(ui, |ui| recipe_ui(ui, recipe));
    let problem = recipe.check().err();
    ui.colored_label(
        ui.visuals().error_fg_color,
        problem.as_ref().map(ToString::to_string).unwrap_or_default(),
    );
    let buttons = |ui: &mut Ui| {
        let generate = ui.add_enabled(problem.is_none(), primary("Generate"));
        let is_generated =
            generate.on_hover_text("Opens it; the Instance view can save it").clicked();
        if is_generated {
            let Recipe { books, libraries, seed, .. } = *recipe;
            let name = format!("generated_B{books}_L{libraries}_seed{seed}.txt");
            scene.send(FileAction::Generate { name, recipe: recipe.clone() });
        }
        (ui.button("Cancel").clicked() || is_generated).then_some(Answer::Cancel)
    };
    ui.horizontal(buttons).inner
}

/// The recipe's own check explains the limits, which depend on each other.
fn number_ui(ui: &mut Ui, name: &str, value: &mut u32, unit: &'static str) {
    NumberField::new(name, value, 0..=u32::MAX).unit(Unit::Whole(unit)).width(FIELD_WIDTH).ui(ui);
}

fn row_ui(ui: &mut Ui, label: &str, help: &str, controls: impl FnOnce(&mut Ui)) {
    ui.label(label).on_hover_text(help);
    ui.horizontal(controls);
    ui.end_row();
}

fn span_ui(ui: &mut Ui, label: &str, [low, high]: &mut Span) {
    row_ui(ui, label, "Drawn evenly from this range", |ui| {
        number_ui(ui, &format!("{label}, least"), low, "");
        ui.label("to");
        number_ui(ui, &format!("{label}, greatest"), high, "");
    });
}

fn recipe_ui(ui: &mut Ui, recipe: &mut Recipe) {
    row_ui(ui, "Books", "How many books there are", |ui| {
        number_ui(ui, "Number of books", &mut recipe.books, "")
    });
    row_ui(ui, "Libraries", "How many libraries there are", |ui| {
        number_ui(ui, "Number of libraries", &mut recipe.libraries, "");
    });
    row_ui(
        ui,
        "Deadline",
        "In days, or as the share of all signup days that do not fit before it",
        |ui| {
            match &mut recipe.tightness {
                Some(percent) => number_ui(ui, "Tightness", percent, "%"),
                None => number_ui(ui, "Days", &mut recipe.days, "days"),
            }
            let mut by_tightness = recipe.tightness.is_some();
            if ui.checkbox(&mut by_tightness, "by tightness").changed() {
                recipe.tightness = by_tightness.then_some(FIRST_TIGHTNESS);
            }
        },
    );
    span_ui(ui, "Book score", &mut recipe.score);
    span_ui(ui, "Signup days", &mut recipe.signup_days);
    span_ui(ui, "Books a day", &mut recipe.books_per_day);
    let pairs =
        "Pairs of libraries share a book of their own, and every other book has three holders";
    row_ui(ui, "Structure", pairs, |ui| {
        drop(ui.checkbox(&mut recipe.paired, "libraries in pairs"))
    });
    if !recipe.paired {
        span_ui(ui, "Books in a library", &mut recipe.library_size);
        let overlap = "The share of a library's books drawn from all books; at 0 no book is shared";
        row_ui(ui, "Overlap", overlap, |ui| {
            number_ui(ui, "Overlap in percent", &mut recipe.overlap, "%")
        });
        let skew = "The share of those draws that favour a few very popular books";
        row_ui(ui, "Skew", skew, |ui| number_ui(ui, "Skew in percent", &mut recipe.skew, "%"));
    }
    row_ui(ui, "Seed", "The same seed gives the same instance", |ui| {
        NumberField::new("Generator seed", &mut recipe.seed, 0..=u64::MAX)
            .width(FIELD_WIDTH)
            .ui(ui);
    });
}
