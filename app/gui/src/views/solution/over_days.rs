//! The score as the days pass, with a slider and playback.

use bookscan_model::{counted, grouped};
use egui::{Button, Slider, Ui};
use egui_plot::{Points, VLine};

use super::{Scene, Sheet};
use crate::theme::Palette;
use crate::theme::ROW_HEIGHT;
use crate::widgets::chart::{chart_ui, curve, plot};
use crate::widgets::rest_of_row_ui;

/// Playing through all the days takes this long.
const PLAYBACK_SECONDS: f64 = 8.0;
const CURVE_POINTS: u64 = 600;

#[derive(Default)]
pub struct OverDaysView {
    /// `None` for the deadline.
    day: Option<f64>,
    is_playing: bool,
}

impl OverDaysView {
    pub fn day(&self, sheet: &Sheet) -> u64 {
        self.day.map_or(sheet.instance.days().into(), |day| day as u64)
    }

    pub fn ui(&mut self, ui: &mut Ui, scene: &Scene) {
        let (breakdown, deadline) =
            (&scene.sheet.breakdown, u64::from(scene.sheet.instance.days()));
        if self.is_playing {
            let step = f64::from(ui.input(|input| input.stable_dt.min(0.1))) * deadline as f64
                / PLAYBACK_SECONDS;
            self.day = Some(self.day.unwrap_or(0.0) + step).filter(|&day| day < deadline as f64);
            self.is_playing = self.day.is_some();
            ui.ctx().request_repaint();
        }
        let mut day = self.day(scene.sheet);
        ui.horizontal(|ui| {
            if ui
                .add_sized(
                    [56.0, ROW_HEIGHT],
                    Button::new(if self.is_playing { "Hold" } else { "Play" }),
                )
                .clicked()
            {
                self.is_playing ^= true;
            }
            ui.spacing_mut().slider_width = ui.available_width() * 0.4;
            if ui.add(Slider::new(&mut day, 0..=deadline).text("days")).changed() {
                (self.day, self.is_playing) = ((day < deadline).then_some(day as f64), false);
            }
            let ready =
                counted(breakdown.rows.partition_point(|row| row.ready_day <= day), "library");
            rest_of_row_ui(
                ui,
                format!("score {}, {ready} ready", grouped(breakdown.score_after(day))),
            );
        });
        chart_ui(
            ui,
            scene.background,
            "Score over days",
            ui.available_height(),
            |_| {},
            |ui| {
                let (palette, marker) = (Palette::of(ui), ui.visuals().text_color());
                let point = |day: u64| [day as f64, breakdown.score_after(day) as f64];
                let days =
                    (0..deadline).step_by((deadline / CURVE_POINTS + 1) as usize).chain([deadline]);
                let shown = plot("over days", "days passed")
                    .set_margin_fraction([0.01, 0.05].into())
                    .show(ui, |plot| {
                        plot.line(
                            curve("Score", days.map(point).collect())
                                .color(palette.blue)
                                .width(2.0)
                                .fill(0.0),
                        );
                        plot.vline(VLine::new("", day as f64).color(marker).allow_hover(false));
                        plot.points(
                            Points::new("Score", point(day)).radius(4.0).color(palette.blue),
                        );
                    });
                shown.response.accessible_name("Score over days");
            },
        );
    }
}
