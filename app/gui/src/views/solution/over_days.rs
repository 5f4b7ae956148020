//! The schedule as it unfolds: a day slider with Play, and the score over the days.

use bookscan_figure::{Axis, Colour, Figure, Marks, Series};
use bookscan_model::{counted, grouped};
use egui::{Slider, Ui};

use crate::state::{Against, Schedule};
use crate::tasks::judged::JudgedSchedule;
use crate::views::exports::chart_ui;
use crate::views::scene::{Scene, Shown};
use crate::widgets::{rest_of_row_ui, steady};

/// Playing through all the days takes this long.
const PLAYBACK_SECONDS: f64 = 10.0;
/// A longer frame than this advances no further, so that a hiccup skips nothing.
const LONGEST_FRAME: f32 = 0.1;
const CURVE_POINTS: u64 = 600;
const CHART: &str = "Score over days";

#[derive(Default)]
pub struct Playback {
    /// `None` for the deadline.
    day: Option<f64>,
    is_playing: bool,
}

impl Playback {
    /// The days that have passed, unless all have.
    pub fn day(&self) -> Option<f64> {
        self.day.map(f64::floor)
    }

    pub fn ui(&mut self, ui: &mut Ui, judged: &JudgedSchedule) {
        let deadline = u64::from(judged.instance.days());
        if self.is_playing {
            let seconds = f64::from(ui.input(|input| input.stable_dt.min(LONGEST_FRAME)));
            let day = self.day.unwrap_or(0.0) + seconds * deadline as f64 / PLAYBACK_SECONDS;
            self.day = (day < deadline as f64).then_some(day);
            self.is_playing = self.day.is_some();
            ui.ctx().request_repaint();
        }
        let mut day = self.day.map_or(deadline, |day| day as u64);
        ui.horizontal(|ui| {
            self.is_playing ^=
                ui.add(steady(if self.is_playing { "Hold" } else { "Play" }, 50.0)).clicked();
            ui.spacing_mut().slider_width = ui.available_width() * 0.3;
            if ui
                .add(Slider::new(&mut day, 0..=deadline).show_value(false))
                .accessible_name("Day")
                .changed()
            {
                (self.day, self.is_playing) = ((day < deadline).then_some(day as f64), false);
            }
            rest_of_row_ui(ui, describe(judged, day));
        });
    }

    pub fn chart_ui(&self, ui: &mut Ui, scene: Scene, shown: Shown) {
        let (breakdown, deadline) =
            (&shown.judged.breakdown, u64::from(shown.judged.instance.days()));
        let days =
            || (0..deadline).step_by((deadline / CURVE_POINTS + 1) as usize).chain([deadline]);
        let curve = |of: &bookscan_model::breakdown::Breakdown| {
            Marks::Line(days().map(|day| [day as f64, of.score_after(day) as f64]).collect(), 2.0)
        };
        let rival = scene.state.inspection.shown_comparison();
        let colour_of = |schedule: &Schedule| schedule.solved().map(|run| run.colour);
        let colour = colour_of(shown.schedule).unwrap_or(Colour::Scored);
        let rival_colour = match scene.state.inspection.against {
            Some(Against::Schedule(id)) => shown.document.schedule(id).and_then(colour_of),
            _ => None,
        };
        let mut series = Vec::from_iter(rival.map(|rival| {
            Series::new(
                &rival.label,
                rival_colour.unwrap_or(Colour::Neutral),
                curve(&rival.breakdown),
            )
        }));
        series.push(Series::new(&shown.schedule.label, colour, curve(breakdown)));
        series.extend(self.day().map(|day| {
            Series::new(
                &shown.schedule.label,
                colour,
                Marks::Points(vec![[day, breakdown.score_after(day as u64) as f64]]),
            )
        }));
        let top = rival.map_or(0, |rival| rival.breakdown.score).max(breakdown.score).max(1);
        let figure = Figure {
            title: shown.title(CHART),
            x: Axis::whole("Days passed", [0.0, 1.01 * deadline.max(1) as f64]),
            y: Axis::whole("Score", [0.0, 1.06 * top as f64]),
            series,
        };
        chart_ui(ui, scene, CHART, ui.available_height(), &figure);
    }
}

/// Who is signing up, who is shipping, and the score so far.
fn describe(judged: &JudgedSchedule, day: u64) -> String {
    let (rows, score) = (&judged.breakdown.rows, grouped(judged.breakdown.score_after(day)));
    if day >= judged.instance.days().into() {
        return format!("The deadline, after {}: score {score}", counted(day, "day"));
    }
    let ready = rows.partition_point(|row| row.ready_day <= day);
    let shipping = rows[..ready].iter().filter(|row| row.done_day > day).count();
    let signing = rows.get(ready).map_or("nobody".into(), |row| format!("library {}", row.library));
    format!(
        "Day {}: score {score}, {} shipping, {signing} signing up",
        grouped(day),
        grouped(shipping)
    )
}
