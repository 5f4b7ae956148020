//! Alpha, beta and the RCL size as sliders, beside the schedule that they build.

use bookscan_engine::settings::{
    ALL_CONSTRUCTIONS, Algorithm, FIELDS, GRASP, Settings, Slot, WEIGHTED,
};
use bookscan_model::grouped;
use egui::{Label, RichText, Slider, SliderClamping, Ui};

use super::map::map_ui;
use super::row::{RIGHT_MARGIN, Row};
use crate::tasks::preview::Starts;
use crate::views::scene::Scene;
use crate::views::timeline::Thumbnail;
use crate::widgets::box_ui;
use crate::widgets::number::NumberField;

/// The settings that have sliders.
pub const DRAGGED: [&str; 3] = ["construction.alpha", "construction.beta", "construction.rcl_size"];

/// For each of them: the construction that heeds it, its slider's end, and whether that is logarithmic.
/// Larger values can be typed.
const SLIDERS: [(&str, f64, bool); 3] =
    [(WEIGHTED, 3.0, false), (WEIGHTED, 100.0, true), (GRASP, 1.0, true)];

const SLIDER_WIDTH: f32 = 128.0;
const FIELD_WIDTH: f32 = 52.0;
const THUMBNAIL_HEIGHT: f32 = 64.0;

/// Two small lines, whatever they say, so that nothing below them moves.
const VERDICT_HEIGHT: f32 = 28.0;

#[derive(Default)]
pub struct ConstructionView {
    /// The picture is of the construction whose setting was touched last.
    shows_grasp: bool,
    thumbnail: Thumbnail,
}

impl ConstructionView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, settings: &mut Settings) {
        for (path, (construction, end, is_logarithmic)) in DRAGGED.into_iter().zip(SLIDERS) {
            if slider_ui(ui, settings, path, end, is_logarithmic) {
                self.shows_grasp = construction == GRASP;
            }
        }
        if scene.state.workspace.current().is_none() {
            ui.weak("Open an instance to see what these build.");
            return;
        }
        let frame = egui::Frame::NONE.inner_margin(egui::Margin {
            right: RIGHT_MARGIN as i8,
            bottom: 4,
            ..egui::Margin::ZERO
        });
        frame.show(ui, |ui| {
            let (starts, name) = (
                scene.state.preview.starts.as_deref(),
                if self.shows_grasp { GRASP } else { WEIGHTED },
            );
            let start = starts.and_then(|starts| starts.named(name));
            let score = start.map_or("…".into(), |start| grouped(start.score()));
            ui.add(Label::new(RichText::new(format!("{name} builds {score}")).strong()).truncate());
            self.thumbnail.ui(ui, start.map(|start| &*start.judged), THUMBNAIL_HEIGHT);
            let verdict = starts.map(|starts| verdict(starts, settings, name)).unwrap_or_default();
            box_ui(ui, VERDICT_HEIGHT, |ui| ui.label(RichText::new(verdict).small().weak()));
            if let Some(pair) =
                map_ui(ui, scene, [settings.construction.alpha, settings.construction.beta])
            {
                [settings.construction.alpha, settings.construction.beta] = pair;
                self.shows_grasp = false;
            }
        });
    }
}

/// Says whether the value was changed.
fn slider_ui(
    ui: &mut Ui,
    settings: &mut Settings,
    path: &str,
    end: f64,
    is_logarithmic: bool,
) -> bool {
    let Some(field) = FIELDS.iter().find(|field| field.path == path) else { return false };
    let idle = settings
        .why_idle(path)
        .map(|reason| format!("\nNo effect now: {reason}."))
        .unwrap_or_default();
    let tooltip = format!(
        "{}\nDefault: {}{idle}",
        field.help,
        (field.slot)(&mut Settings::default()).to_ron()
    );
    let Slot::Real(value, min, max) = (field.slot)(settings) else { return false };
    let before = *value;
    Row { label: field.label, name: path, tooltip, note: None }.ui(ui, |ui| {
        let typed = NumberField::new(path, &mut *value, min..=max).width(FIELD_WIDTH).ui(ui);
        ui.spacing_mut().slider_width = SLIDER_WIDTH;
        let slider =
            Slider::new(&mut *value, 0.0..=end).logarithmic(is_logarithmic).smallest_positive(0.01);
        ui.add(slider.clamping(SliderClamping::Edits).max_decimals(2).show_value(false))
            .accessible_name(field.label);
        typed
    });
    *value != before
}

/// Whether a run would start from the construction that is shown.
fn verdict(starts: &Starts, settings: &Settings, shown: &str) -> String {
    let chosen = &settings.operators.construction;
    match starts.best() {
        _ if settings.algorithm == Algorithm::Plugin => {
            "It counts only if the algorithm calls this construction.".into()
        }
        _ if chosen != shown && chosen != ALL_CONSTRUCTIONS => {
            format!("No effect now: the construction is {chosen}.")
        }
        _ if settings.construction.tune || settings.construction.budget > 0.0 => {
            "A run tries more starts, and may find a better one.".into()
        }
        Some(best) if chosen == ALL_CONSTRUCTIONS && best.name != shown => {
            let quality = if starts.named(shown).is_some_and(|own| own.score() == best.score()) {
                "as good a"
            } else {
                "a better"
            };
            format!(
                "Runs start from another construction, {}, with {quality} score: {}. Tune… tries values between the map's.",
                best.name,
                grouped(best.score())
            )
        }
        _ => "A run starts from this schedule.".into(),
    }
}
