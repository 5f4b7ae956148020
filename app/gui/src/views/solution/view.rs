//! The Solution tab's layout.

use egui::Ui;

use super::{book, compare, explanation, left_out, libraries, over_days, steps};
use crate::state::{Detail, InspectAction, ScheduleId};
use crate::views::page::{details_ui, picture_height};
use crate::views::scene::Scene;
use crate::views::shortcuts;
use crate::views::standing::standing_ui;
use crate::views::timeline::{Overlay, Timeline};
use crate::widgets::{empty_ui, primary};

const DETAILS: [(Detail, &str); 6] = [
    (Detail::Steps, "Causes"),
    (Detail::LeftOut, "Left out"),
    (Detail::Libraries, "Libraries"),
    (Detail::Books, "Books"),
    (Detail::OverDays, "Over days"),
    (Detail::Compare, "Compare"),
];
#[derive(Default)]
pub struct SolutionView {
    /// The schedule that `libraries` and `left_out` are of.
    schedule: Option<ScheduleId>,
    timeline: Timeline,
    playback: over_days::Playback,
    libraries: libraries::LibrariesView,
    left_out: left_out::LeftOutView,
}

impl SolutionView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let Some(shown) = scene.shown() else { return nothing_selected_ui(ui, scene) };
        let inspection = &scene.state.inspection;
        if self.schedule.replace(shown.schedule.id) != Some(shown.schedule.id) {
            self.libraries = libraries::LibrariesView::default();
        }
        let colour = if shown.judged.report.is_valid() {
            ui.visuals().strong_text_color()
        } else {
            ui.visuals().error_fg_color
        };
        standing_ui(ui, scene, shown.document, shown.judged.breakdown.score, colour);
        explanation::summary_ui(ui, scene, shown);
        if !scene.state.shows_details() || inspection.detail != Detail::OverDays {
            self.playback = over_days::Playback::default();
        }

        let overlay = Overlay {
            selected: inspection.library,
            selections: inspection.selections,
            day: self.playback.day(),
            comparison: inspection.shown_comparison().map(|comparison| &**comparison),
            findings: &[],
            can_reorder: true,
        };
        self.timeline.ui(ui, scene, shown, &overlay, picture_height(ui, scene));
        let choices = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for (detail, name) in DETAILS {
                scene.on_click(
                    ui.selectable_label(inspection.detail == detail, name),
                    InspectAction::ShowDetail(detail),
                );
            }
        };
        if !details_ui(
            ui,
            scene,
            "Each cause, what is left out, the libraries and books, and comparisons",
            choices,
        ) {
            return;
        }
        // Scroll positions belong to one schedule.
        ui.push_id(shown.schedule.id, |ui| match inspection.detail {
            Detail::Steps => steps::steps_ui(ui, scene, shown),
            Detail::LeftOut => self.left_out.ui(ui, scene, shown),
            Detail::Libraries => self.libraries.ui(ui, scene, shown),
            Detail::Books => book::book_ui(ui, scene, shown),
            Detail::OverDays => {
                self.playback.ui(ui, shown.judged);
                self.playback.chart_ui(ui, scene, shown);
            }
            Detail::Compare => compare::compare_ui(ui, scene, shown),
        });
    }
}

pub fn nothing_selected_ui(ui: &mut Ui, scene: Scene) {
    if scene.state.workspace.selected().is_some() {
        ui.weak("Reading…");
        return;
    }
    let hint = "Solve the instance, or open anyone's submission for it.";
    empty_ui(ui, "No schedule yet", hint, |ui| {
        shortcuts::OPEN_SUBMISSION.button_ui(
            ui,
            primary("Open a submission…").min_size([160.0, 30.0].into()),
            scene,
        );
    });
}
