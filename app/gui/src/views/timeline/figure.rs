//! The part of the timeline that is in sight, as a figure to export.

use bookscan_figure::{Axis, Block, Colour, Figure, Marks, Series};
use bookscan_model::counted;

use super::cells::{EMPTY, SIGNUP, WASTE, cells};
use super::overlay::Mark;
use super::tracks::{Alignment, Tracks};
use super::viewport::Viewport;

/// The picture is divided as if it had this many points. An export's page has about as many.
const RESOLUTION: [f64; 2] = [700.0, 400.0];
/// Marks are this share of the picture wide at least, and this share high.
const MARK_SIZE: f64 = 0.008;

pub fn figure(title: String, tracks: &Tracks, view: Viewport, marks: &[Mark]) -> Figure {
    let best_day = tracks.judged.shipping.best_day;
    let shades = (0..=Colour::STRONGEST_SHADE).map(|level| {
        let points = best_day * u64::from(level) / u64::from(Colour::STRONGEST_SHADE);
        let is_named = level % 5 == 0;
        (
            Colour::Shade(level),
            if is_named { format!("{} a day", counted(points, "point")) } else { String::new() },
        )
    });
    let named = |(colour, name): (Colour, &str)| (colour, name.to_owned());
    let layers = [(EMPTY, "Empty slots"), (SIGNUP, "Signup")].map(named).into_iter().chain(shades);
    let layers = layers.chain([named((WASTE, "Repeated or too late"))]);
    // Places count from 1, and each row is centred on its place.
    let place = |row: f64| row + 0.5;
    let cells = cells(tracks, view, RESOLUTION);
    let layer = |(colour, name): (Colour, String)| {
        let blocks = cells.iter().filter(|cell| cell.colour == colour).map(|cell| {
            let text =
                cell.book.map(|book| format!("{book}: {}", tracks.judged.instance.score(book)));
            Block { x: cell.x, y: cell.y.map(place), text: text.unwrap_or_default() }
        });
        let blocks: Vec<Block> = blocks.collect();
        (!blocks.is_empty() || matches!(colour, Colour::Shade(_)))
            .then(|| Series::new(name, colour, Marks::Blocks(blocks)))
    };
    let mut series: Vec<Series> = layers.filter_map(layer).collect();

    let rows = [view.rows.end(), view.rows.start].map(place);
    let (width, half) =
        (MARK_SIZE * view.days.length, (MARK_SIZE * view.rows.length / 2.0).max(0.4));
    series.extend(marks.iter().filter(|_| tracks.alignment == Alignment::Calendar).filter_map(
        |mark| {
            let way = [mark.old_signup?, mark.new_signup?[0]].map(|day| [day, place(mark.row)]);
            Some(Series::new("", mark.colour, Marks::Line(way.into(), 0.8)))
        },
    ));
    series.extend(marks.iter().map(|mark| {
        let [from, to] = mark
            .new_signup
            .filter(|_| tracks.alignment == Alignment::Calendar)
            .unwrap_or([view.days.start; 2]);
        let block =
            Block::new([from, to.max(from + width)], [mark.row - half, mark.row + half].map(place));
        Series::new(mark.name, mark.colour, Marks::Blocks(vec![block]))
    }));
    if tracks.alignment == Alignment::Calendar {
        let deadline = f64::from(tracks.judged.instance.days());
        series.push(Series::new(
            "Deadline",
            Colour::Limit,
            Marks::Line(rows.map(|row| [deadline, row]).into(), 1.5),
        ));
    }
    Figure {
        title,
        x: Axis::whole(tracks.alignment.axis_label(), [view.days.start, view.days.end()]),
        y: Axis::whole("Place in the signup order", rows),
        series,
    }
}
