//! The points that each source leaves on each instance, as bars.

use bookscan_figure::{Axis, Block, Figure, Marks, Series};
use bookscan_model::counted;

use super::lines::{Line, Source};

pub const CHART: &str = "Points left";

/// The share of an instance's place that its bars fill together.
const GROUP_WIDTH: f64 = 0.8;

/// About how many points a character of an instance's name takes.
const CHARACTER_WIDTH: f32 = 7.5;

/// `None` if no source leaves anything. `width` is the chart's, which decides how much of a name fits.
pub fn chart(lines: &[Line], sources: &[Source], width: f32) -> Option<Figure> {
    let bar_width = GROUP_WIDTH / sources.len().max(1) as f64;
    let series = |(place, source): (usize, &Source)| {
        let bars = lines.iter().enumerate().filter_map(|(index, line)| {
            let standing = line.document.standing_of(Some(source.score(line)?));
            let (points, left) = (
                standing.known_points_left()?,
                index as f64 - GROUP_WIDTH / 2.0 + place as f64 * bar_width,
            );
            let text = format!(
                "{}: {} to the {}",
                source.title(),
                counted(points, "point"),
                standing.target().1.describe()
            );
            Some(Block { x: [left, left + 0.92 * bar_width], y: [0.0, points as f64], text })
        });
        bars.collect::<Vec<_>>()
    };
    let all: Vec<_> = sources.iter().enumerate().map(series).collect();
    let most = all.iter().flatten().map(|bar| bar.y[1]).fold(0.0, f64::max);
    let room = (0.85 * width / lines.len().max(1) as f32 / CHARACTER_WIDTH) as usize;
    let shorten = |line: &Line| match line.document.summary.stem() {
        name if name.chars().count() <= room => name.to_owned(),
        _ if room < 3 => String::new(),
        name => name.chars().take(room - 1).chain(['…']).collect(),
    };
    (most > 0.0).then(|| Figure {
        title: format!("{CHART}, to the bound or the best published score"),
        x: Axis::named("", lines.iter().map(shorten).collect()),
        y: Axis::whole(CHART, [0.0, 1.15 * most]),
        series: sources
            .iter()
            .zip(all)
            .map(|(source, bars)| Series::new(source.title(), source.colour, Marks::Blocks(bars)))
            .collect(),
    })
}
