//! Draws a figure live, with egui_plot.

use bookscan_figure::{Axis, Block, Figure, Marks, Series, Ticks, ticks};
use egui::{Color32, Sense, Ui};
use egui_plot::{
    AxisHints, Bar, BarChart, BoxElem, BoxPlot, BoxSpread, FilledArea, GridInput, GridMark,
    HoverPosition, Line, Plot, PlotBounds, PlotUi, Points,
};

use super::legend::legend_ui;
use crate::theme::paint;

/// How many of egui's least spacings a label needs, across and down.
const LABEL_ROOM: [f64; 2] = [8.0, 3.5];

/// Who decides what part of a figure is in sight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// The figure's axes do, and the user cannot move it.
    Fixed,
    /// They do until the user drags or zooms.
    Following,
    /// The user does.
    Free,
}

/// Returns the ranges in sight if the user has moved the view.
pub fn plot_ui(
    ui: &mut Ui,
    name: &str,
    figure: &Figure,
    framing: Framing,
) -> Option<[[f64; 2]; 2]> {
    let hidden = legend_ui(ui, name, figure);
    let drawn = figure.series.iter().filter(|series| !hidden.contains(&series.name));
    let drawn: Vec<(&Series, Color32)> =
        drawn.map(|series| (series, paint(ui, series.colour))).collect();
    let can_move = framing != Framing::Fixed;
    // Scores and counts speak for themselves, and the room is better spent on the plot.
    let y_label = if figure.y.ticks == Ticks::Numbers { figure.y.label.as_str() } else { "" };
    let plot = Plot::new(name)
        .sense(if can_move { Sense::CLICK | Sense::DRAG } else { Sense::hover() })
        .custom_x_axes(hints(AxisHints::new_x().label(figure.x.label.as_str()), &figure.x))
        .custom_y_axes(hints(AxisHints::new_y().min_thickness(36.0).label(y_label), &figure.y))
        .x_grid_spacer(|input| grid(&input, &figure.x, LABEL_ROOM[0]))
        .y_grid_spacer(|input| grid(&input, &figure.y, LABEL_ROOM[1]))
        .grid_color(Color32::from_rgba_unmultiplied(128, 128, 128, 50))
        .grid_fade(0.0)
        .allow_scroll(false)
        .allow_drag(can_move)
        .allow_zoom(can_move)
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                let value = |value: f64| {
                    ticks::number(value, if value.fract() == 0.0 { 1.0 } else { 0.001 })
                };
                let (x, y) = (value(position.x), value(position.y));
                Some(format!("{plot_name}\n{}: {y}\n{}: {x}", figure.y.label, figure.x.label))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    let shown = plot.show(ui, |plot| {
        if framing != Framing::Free {
            let ([left, right], [bottom, top]) = (figure.x.range, figure.y.range);
            plot.set_plot_bounds(PlotBounds::from_min_max([left, bottom], [right, top]));
        }
        drawn.into_iter().for_each(|(series, colour)| draw(plot, series, colour));
        let is_zoomed =
            plot.response().hovered() && plot.ctx().input(|input| input.zoom_delta() != 1.0);
        framing == Framing::Free || (can_move && (plot.response().dragged() || is_zoomed))
    });
    shown.response.accessible_name(name);
    let (min, max) = (shown.transform.bounds().min(), shown.transform.bounds().max());
    shown.inner.then_some([[min[0], max[0]], [min[1], max[1]]])
}

fn draw(plot: &mut PlotUi, series: &Series, colour: Color32) {
    let name = series.name.as_str();
    match &series.marks {
        // egui_plot's bands, its default, fill whole areas around a step.
        Marks::Line(points, width) => {
            plot.line(
                Line::new(name, points.clone()).allow_band(false).color(colour).width(*width),
            );
        }
        Marks::Band(edges) => {
            let [x, low, high] =
                [0, 1, 2].map(|part| edges.iter().map(|edge| edge[part]).collect::<Vec<_>>());
            plot.add(
                FilledArea::new("", &x, &low, &high)
                    .fill_color(colour.gamma_multiply(0.18))
                    .allow_hover(false),
            );
        }
        Marks::Points(points) => {
            plot.points(Points::new(name, points.clone()).radius(3.0).color(colour))
        }
        Marks::Blocks(blocks) => {
            let bar = |Block { x: [left, right], y: [bottom, top], text }: &Block| {
                let bar = Bar::new((left + right) / 2.0, top - bottom).base_offset(*bottom);
                bar.width(right - left).name(text).fill(colour).stroke((0.0, colour))
            };
            let chart = BarChart::new(name, blocks.iter().map(bar).collect()).color(colour);
            plot.bar_chart(chart.element_formatter(Box::new(|bar, _| bar.name.clone())));
        }
        &Marks::Spread(x, [least, lower, median, upper, most]) => {
            let spread = BoxSpread::new(least, lower, median, upper, most);
            let element = BoxElem::new(x, spread).box_width(0.5).whisker_width(0.25);
            plot.box_plot(BoxPlot::new(name, vec![element]).color(colour));
        }
    }
}

/// egui_plot's own spacer uses powers of ten only, which can leave a single label.
fn grid(input: &GridInput, axis: &Axis, room: f64) -> Vec<GridMark> {
    let step_size = match axis.ticks {
        Ticks::Numbers => ticks::round_step((input.base_step_size * room).max(1e-9)),
        Ticks::Whole => ticks::round_step((input.base_step_size * room).max(1.0)),
        Ticks::Names(_) => 1.0,
    };
    ticks::multiples(step_size, input.bounds.into())
        .map(|value| GridMark { value, step_size })
        .collect()
}

fn hints<'a>(hints: AxisHints<'a>, axis: &'a Axis) -> Vec<AxisHints<'a>> {
    let label = |mark: GridMark, _: &std::ops::RangeInclusive<f64>| match &axis.ticks {
        Ticks::Names(names) => names.get(mark.value as usize).cloned().unwrap_or_default(),
        _ => ticks::number(mark.value, mark.step_size),
    };
    vec![hints.formatter(label).label_spacing(1.0..=2.0)]
}
