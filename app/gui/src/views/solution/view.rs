//! The Solution view's layout.

use bookscan_model::grouped;
use egui::{RichText, Ui};

use super::{book, compare, explanation, left_out, libraries, over_days, what_if};
use crate::state::{Detail, EntryId, InspectAction};
use crate::views::scene::{Scene, Shown};
use crate::views::shortcuts;
use crate::views::standing::standing_ui;
use crate::views::timeline::{Overlay, Timeline};
use crate::widgets::{empty_ui, figure_ui, primary};

const DETAILS: [(Detail, &str); 6] = [
    (Detail::Steps, "Where the points went"),
    (Detail::LeftOut, "Left out"),
    (Detail::Libraries, "Libraries"),
    (Detail::Books, "Books"),
    (Detail::OverDays, "Over days"),
    (Detail::Compare, "Compare"),
];
/// The details get this share of the height under the explanation, and at least this many points.
const DETAIL_SHARE: f32 = 0.38;
const LEAST_DETAIL_HEIGHT: f32 = 192.0;

#[derive(Default)]
pub struct SolutionView {
    /// The schedule that `libraries` and `left_out` are of.
    entry: Option<EntryId>,
    timeline: Timeline,
    playback: over_days::Playback,
    what_if: what_if::WhatIfView,
    libraries: libraries::LibrariesView,
    left_out: left_out::LeftOutView,
}

impl SolutionView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let Some(shown) = scene.shown() else { return nothing_selected_ui(ui, scene) };
        let inspection = &scene.state.inspection;
        if self.entry.replace(shown.entry.id) != Some(shown.entry.id) {
            self.libraries = libraries::LibrariesView::default();
        }
        ui.horizontal_wrapped(|ui| figures_ui(ui, scene, shown));
        explanation::summary_ui(ui, scene, shown);
        self.what_if.ui(ui, scene, shown);

        let overlay = Overlay {
            selected: inspection.library,
            selections: inspection.selections,
            day: self.playback.day(),
            comparison: inspection.shown_comparison().map(|comparison| &**comparison),
            findings: &[],
            can_reorder: true,
        };
        let below = (DETAIL_SHARE * ui.available_height()).max(LEAST_DETAIL_HEIGHT) + 26.0;
        self.timeline.ui(ui, scene, shown, &overlay, ui.available_height() - below);
        self.playback.ui(ui, shown.sheet);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 6.0;
            for (detail, name) in DETAILS {
                scene.on_click(
                    ui.selectable_label(inspection.detail == detail, name),
                    InspectAction::ShowDetail(detail),
                );
            }
        });
        // Scroll positions belong to one schedule.
        ui.push_id(shown.entry.id, |ui| match inspection.detail {
            Detail::Steps => explanation::steps_ui(ui, scene, shown),
            Detail::LeftOut => self.left_out.ui(ui, scene, shown),
            Detail::Libraries => self.libraries.ui(ui, scene, shown),
            Detail::Books => book::book_ui(ui, scene, shown),
            Detail::OverDays => self.playback.chart_ui(ui, scene, shown),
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

fn figures_ui(ui: &mut Ui, scene: Scene, Shown { document, entry, sheet, .. }: Shown) {
    let score = sheet.breakdown.score;
    if sheet.report.is_valid() {
        figure_ui(ui, "Score", grouped(score)).on_hover_text(&entry.label);
    } else {
        figure_ui(
            ui,
            "Invalid; usable score",
            RichText::new(grouped(score)).color(ui.visuals().error_fg_color),
        )
        .on_hover_text("The contest would refuse this file. The Validate view says why.");
    }
    standing_ui(ui, scene, document, score);
    // In a narrow view, the height is better spent on the picture.
    if ui.max_rect().width() > 680.0 {
        figure_ui(ui, "Libraries signed", grouped(sheet.breakdown.rows.len()));
        figure_ui(ui, "Books scanned", grouped(sheet.scanned_by_score.iter().sum::<u64>()));
    }
}
