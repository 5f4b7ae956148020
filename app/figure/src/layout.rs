//! Sets a figure on a light page: the title, the legend below it, and the plot with its axes.

use crate::colour::{Rgb, mix};
use crate::figure::{Block, Figure, Marks, Series, Ticks};
use crate::shapes::{Anchor, Area, Point, Shape};
use crate::{font, ticks};

const PAPER: Rgb = [255, 255, 255];
const INK: Rgb = [25, 25, 25];
const FRAME: Rgb = [130, 130, 130];
const GRID: Rgb = [228, 228, 228];
const MARGIN: f32 = 16.0;
const TITLE_SIZE: f32 = 18.0;
const TEXT_SIZE: f32 = 13.0;
const LINE_HEIGHT: f32 = 20.0;
/// The room that a tick needs, across and down.
const TICK_ROOM: [f32; 2] = [110.0, 50.0];
/// A viewer may set an SVG's text in a wider font than ours.
const WIDER_FONT: f32 = 1.15;
/// Half the width of a box with whiskers, in the units of its axis.
const HALF_BOX: f64 = 0.25;

pub fn page(figure: &Figure, [width, height]: Point) -> Vec<Shape> {
    let mut shapes = vec![Shape::Fill(Area::between([0.0, 0.0], [width, height]), PAPER)];
    let room = width - 2.0 * MARGIN;
    let title_size =
        TITLE_SIZE.min(TITLE_SIZE * room / text_width(&figure.title, TITLE_SIZE).max(1.0));
    shapes.push(text(
        &figure.title,
        [MARGIN, MARGIN + TITLE_SIZE * 0.8],
        title_size,
        Anchor::Start,
    ));
    let top = legend(figure, MARGIN + TITLE_SIZE + LINE_HEIGHT, width, &mut shapes) + 12.0;
    let bottom = (height - MARGIN - 2.0 * LINE_HEIGHT).max(top + 1.0);

    let y_ticks = ticks::along(&figure.y, (bottom - top) / TICK_ROOM[1]);
    let widest = y_ticks.iter().map(|(_, label)| text_width(label, TEXT_SIZE)).fold(0.0, f32::max);
    let left = MARGIN + LINE_HEIGHT + widest + 8.0;
    let area = Area { left, top, right: (width - 2.0 * MARGIN).max(left + 1.0), bottom };
    let plot = Plot { figure, area };

    for (value, label) in y_ticks {
        let y = plot.at([0.0, value])[1];
        shapes.push(stroke(vec![[area.left, y], [area.right, y]], 1.0, GRID));
        shapes.push(text(&label, [area.left - 6.0, y + TEXT_SIZE * 0.35], TEXT_SIZE, Anchor::End));
    }
    let x_ticks = ticks::along(&figure.x, area.width() / TICK_ROOM[0]);
    let tick_room = area.width() / x_ticks.len().max(1) as f32;
    for (value, label) in &x_ticks {
        let x = plot.at([*value, 0.0])[0];
        if !matches!(figure.x.ticks, Ticks::Names(_)) {
            shapes.push(stroke(vec![[x, area.top], [x, area.bottom]], 1.0, GRID));
        }
        let size = TEXT_SIZE.min(TEXT_SIZE * tick_room / text_width(label, TEXT_SIZE).max(1.0));
        shapes.push(text(label, [x, area.bottom + LINE_HEIGHT * 0.85], size, Anchor::Middle));
    }
    let marks = figure.series.iter().flat_map(|series| plot.marks(series)).collect();
    let [middle_x, middle_y] = area.centre();
    shapes.extend([
        Shape::Clipped(area, marks),
        stroke(area.outline(), 1.0, FRAME),
        text(&figure.x.label, [middle_x, height - MARGIN], TEXT_SIZE, Anchor::Middle),
        text(&figure.y.label, [MARGIN + TEXT_SIZE * 0.8, middle_y], TEXT_SIZE, Anchor::Upright),
    ]);
    shapes
}

/// Sets the names in rows from a baseline downwards, and returns the last baseline.
fn legend(figure: &Figure, mut y: f32, width: f32, shapes: &mut Vec<Shape>) -> f32 {
    const KEY: f32 = 16.0;
    let (mut x, mut named) = (MARGIN, Vec::new());
    // A name along an axis needs no key.
    for axis in [&figure.x, &figure.y] {
        if let Ticks::Names(names) = &axis.ticks {
            named.extend(names);
        }
    }
    for series in figure.series.iter().filter(|series| !series.name.is_empty()) {
        if named.contains(&&series.name) {
            continue;
        }
        named.push(&series.name);
        let needed = KEY + 6.0 + text_width(&series.name, TEXT_SIZE);
        if x > MARGIN && x + needed > width - MARGIN {
            (x, y) = (MARGIN, y + LINE_HEIGHT);
        }
        let half = if matches!(series.marks, Marks::Line(..) | Marks::Band(_)) { 1.5 } else { 5.5 };
        let middle = y - TEXT_SIZE * 0.35;
        let key = Area::between([x, middle - half], [x + KEY, middle + half]);
        shapes.push(Shape::Fill(key, series.colour.rgb(false)));
        shapes.push(text(&series.name, [x + KEY + 6.0, y], TEXT_SIZE, Anchor::Start));
        x += needed + 12.0;
    }
    y
}

struct Plot<'a> {
    figure: &'a Figure,
    area: Area,
}

impl Plot<'_> {
    fn at(&self, [x, y]: [f64; 2]) -> Point {
        // Far outside the plot, an f32 would lose the direction of a line.
        let share = |value: f64, [start, end]: [f64; 2]| {
            if start == end {
                0.5
            } else {
                ((value - start) / (end - start)).clamp(-1e3, 1e3) as f32
            }
        };
        [
            self.area.left + share(x, self.figure.x.range) * self.area.width(),
            self.area.bottom - share(y, self.figure.y.range) * self.area.height(),
        ]
    }

    fn marks(&self, series: &Series) -> Vec<Shape> {
        let colour = series.colour.rgb(false);
        let line = |points: &[[f64; 2]], width| {
            stroke(points.iter().map(|&p| self.at(p)).collect(), width, colour)
        };
        match &series.marks {
            Marks::Line(points, width) => vec![line(points, *width)],
            Marks::Band(edges) => {
                let lower = edges.iter().map(|&[x, low, _]| self.at([x, low]));
                let upper = edges.iter().rev().map(|&[x, _, high]| self.at([x, high]));
                vec![Shape::Wash(lower.chain(upper).collect(), colour)]
            }
            Marks::Points(points) => points
                .iter()
                .map(|&point| Shape::Dot { centre: self.at(point), radius: 3.0, colour })
                .collect(),
            Marks::Blocks(blocks) => {
                blocks.iter().flat_map(|block| self.block(block, colour)).collect()
            }
            &Marks::Spread(x, [least, lower, median, upper, most]) => {
                let across = |half: f64, y: f64| [[x - half, y], [x + half, y]];
                let inside =
                    Area::between(self.at([x - HALF_BOX, lower]), self.at([x + HALF_BOX, upper]));
                vec![
                    line(&[[x, least], [x, most]], 1.5),
                    line(&across(HALF_BOX / 2.0, least), 1.5),
                    line(&across(HALF_BOX / 2.0, most), 1.5),
                    Shape::Fill(inside, mix(PAPER, colour, 0.25)),
                    stroke(inside.outline(), 1.5, colour),
                    line(&across(HALF_BOX, median), 3.0),
                ]
            }
        }
    }

    fn block(&self, block: &Block, colour: Rgb) -> impl Iterator<Item = Shape> {
        let area =
            Area::between(self.at([block.x[0], block.y[0]]), self.at([block.x[1], block.y[1]]));
        let fits = !block.text.is_empty()
            && area.height() >= TEXT_SIZE
            && area.width() >= text_width(&block.text, TEXT_SIZE);
        let label = fits.then(|| {
            let is_bright = colour.iter().map(|&part| u32::from(part)).sum::<u32>() > 3 * 128;
            let [x, y] = area.centre();
            let (at, colour) = ([x, y + TEXT_SIZE * 0.35], if is_bright { INK } else { PAPER });
            Shape::Text {
                text: block.text.clone(),
                at,
                size: TEXT_SIZE,
                anchor: Anchor::Middle,
                colour,
            }
        });
        std::iter::once(Shape::Fill(area, colour)).chain(label)
    }
}

fn text_width(text: &str, size: f32) -> f32 {
    font::width(text, size) * WIDER_FONT
}

fn text(text: &str, at: Point, size: f32, anchor: Anchor) -> Shape {
    Shape::Text { text: text.replace(char::is_control, " "), at, size, anchor, colour: INK }
}

fn stroke(points: Vec<Point>, width: f32, colour: Rgb) -> Shape {
    Shape::Stroke { points, width, colour }
}
