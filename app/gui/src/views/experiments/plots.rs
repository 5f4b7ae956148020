//! Box plots of the scores on one instance, and every seed's convergence.

use bookscan_experiment::{Results, Summary};
use egui::Ui;
use egui_plot::{BoxElem, BoxPlot, BoxSpread, Corner, PlotBounds, Points};

use crate::background::Background;
use crate::theme::Palette;
use crate::widgets::chart::{chart_ui, curve, legend, plot};

/// Curves beyond this many seeds would only blur.
const MOST_SEEDS: usize = 30;

pub fn plots_ui(ui: &mut Ui, results: &Results, instance: usize, background: &Background) {
    let configurations = results.manifest.configurations.iter().enumerate();
    let series: Vec<(usize, &str, Summary)> = configurations
        .filter_map(|(at, one)| Some((at, one.name.as_str(), results.summary(instance, at)?)))
        .collect();
    if series.is_empty() {
        ui.weak("This instance has no finished run yet.");
        return;
    }
    let height = ui.available_height();
    ui.columns_const(|[left, right]| {
        chart_ui(left, background, "Scores over seeds", height, |_| {}, |ui| boxes_ui(ui, &series));
        chart_ui(
            right,
            background,
            "Convergence",
            height,
            |_| {},
            |ui| curves_ui(ui, results, instance, &series),
        );
    });
}

fn padded(low: f64, high: f64) -> [f64; 2] {
    let margin = (0.08 * (high - low)).max(2.0);
    // The legend goes in the room below.
    [low - 3.0 * margin, high + margin]
}

fn boxes_ui(ui: &mut Ui, series: &[(usize, &str, Summary)]) {
    let palette = Palette::of(ui);
    let (low, high) = series.iter().fold((f64::MAX, 0.0), |(low, high), one| {
        (low.min(one.2.quantile(0.0)), one.2.quantile(1.0).max(high))
    });
    let [low, high] = padded(low, high);
    let boxes = plot("boxes", "configuration")
        .x_grid_spacer(|_| Vec::new())
        .show_grid([false, true])
        .legend(legend(Corner::RightBottom));
    let shown = boxes.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max(
            [-0.7, low],
            [series.len() as f64 - 0.3, high],
        ));
        for (x, (index, name, summary)) in series.iter().enumerate() {
            let [least, lower, median, upper, most] =
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| summary.quantile(share));
            let element = BoxElem::new(x as f64, BoxSpread::new(least, lower, median, upper, most))
                .box_width(0.5)
                .whisker_width(0.25);
            plot.box_plot(BoxPlot::new(*name, vec![element]).color(palette.series(*index)));
            let scores: Vec<[f64; 2]> =
                summary.scores.iter().map(|&score| [x as f64, score as f64]).collect();
            plot.points(
                Points::new(*name, scores)
                    .radius(2.5)
                    .color(palette.series(*index))
                    .allow_hover(false),
            );
        }
    });
    shown.response.accessible_name("Scores over seeds");
}

fn curves_ui(ui: &mut Ui, results: &Results, instance: usize, series: &[(usize, &str, Summary)]) {
    let palette = Palette::of(ui);
    let (mut low, mut high, mut end) = (f64::MAX, 0.0, 0.01);
    let shown =
        plot("convergence", "seconds").legend(legend(Corner::RightBottom)).show(ui, |plot| {
            for &(index, name, _) in series {
                for (run, _) in results.runs(instance, index).take(MOST_SEEDS) {
                    // The first fifth of a run is left to climb into the frame.
                    let early = run
                        .curve
                        .iter()
                        .rfind(|point| point.0 <= run.seconds / 5.0)
                        .or(run.curve.first());
                    low = low.min(early.map_or(run.score, |point| point.1) as f64);
                    (high, end) = ((run.score as f64).max(high), run.seconds.max(end));
                    let next_times =
                        run.curve.iter().skip(1).map(|point| point.0).chain([run.seconds]);
                    let steps =
                        run.curve.iter().zip(next_times).flat_map(|(&(from, score), to)| {
                            [[from, score as f64], [to, score as f64]]
                        });
                    plot.line(curve(name, steps.collect()).color(palette.series(index)).width(1.2));
                }
            }
            let [low, high] = padded(low, high);
            plot.set_plot_bounds(PlotBounds::from_min_max([0.0, low], [end * 1.02, high]));
        });
    shown.response.accessible_name("Convergence");
}
