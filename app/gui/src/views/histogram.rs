//! A distribution as a figure.

use bookscan_figure::{Axis, Block, Colour, Figure, Marks, Series};
use bookscan_model::grouped;
use bookscan_model::statistics::Distribution;

/// The share of its place that a bar fills.
const BAR_WIDTH: f64 = 0.88;

/// Some counts in the bars of a distribution.
pub struct Layer<'a> {
    pub name: &'a str,
    pub colour: Colour,
    pub counts: &'a [u64],
}

/// The layers are stacked, the first at the bottom. `counted` says what the bars count.
pub fn histogram(
    title: String,
    measure: String,
    counted: &str,
    of: &Distribution,
    layers: &[Layer],
) -> Figure {
    let mut heights = vec![0.0; of.bars.len()];
    let mut stack = |layer: &Layer| {
        let bars =
            layer.counts.iter().zip(&mut heights).zip(0..).map(|((&count, height), index)| {
                let low = u64::from(of.min) + index * u64::from(of.bar_width);
                let high = low + u64::from(of.bar_width) - 1;
                let values = if low == high {
                    grouped(low)
                } else {
                    format!("{} to {}", grouped(low), grouped(high))
                };
                let (middle, half) =
                    ((low + high) as f64 / 2.0, BAR_WIDTH * f64::from(of.bar_width) / 2.0);
                *height += count as f64;
                let text = format!("{values}: {}", grouped(count));
                Block {
                    x: [middle - half, middle + half],
                    y: [*height - count as f64, *height],
                    text,
                }
            });
        Series::new(layer.name, layer.colour, Marks::Blocks(bars.collect()))
    };
    let series = layers.iter().map(&mut stack).collect();
    let room = 2.0f64.max(of.bar_width.into());
    Figure {
        title,
        x: Axis::whole(measure, [f64::from(of.min) - room, f64::from(of.max) + room]),
        y: Axis::whole(counted, [0.0, 1.08 * heights.into_iter().fold(1.0, f64::max)]),
        series,
    }
}
