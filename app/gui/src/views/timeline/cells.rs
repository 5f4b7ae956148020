//! The rectangles that make up the part of a timeline in sight. There are never many more than the
//! picture has room for, however large the schedule.

use std::ops::Range;

use bookscan_figure::Colour;
use bookscan_model::BookId;

use super::tracks::{Alignment, Track, Tracks};
use super::viewport::Viewport;

pub const SIGNUP: Colour = Colour::Neutral;
pub const EMPTY: Colour = Colour::Faint;
/// Repeated books lie before the deadline, and late ones after it.
pub const WASTE: Colour = Colour::Lost;

/// In points: the narrowest cell, and the room from which books are drawn one by one.
const CELL_WIDTH: f64 = 3.0;
pub const BOOK_SIZE: f64 = 8.0;
/// Rows at least this high have a gap between them, of this share of their height.
const SPACED_HEIGHT: f64 = 5.0;
const GAP: f64 = 0.08;
/// A band that stands for many rows is the mean of at most this many.
const SAMPLES: usize = 32;

pub struct Cell {
    pub x: [f64; 2],
    /// In rows.
    pub y: [f64; 2],
    pub colour: Colour,
    pub book: Option<BookId>,
}

/// `size` is the picture's, in points.
pub fn cells(tracks: &Tracks, view: Viewport, size: [f64; 2]) -> Vec<Cell> {
    let row_height = size[1] / view.rows.length;
    let mut drawing =
        Drawing { tracks, view, point: view.days.length / size[0], row_height, cells: Vec::new() };
    let stride = row_height.recip().ceil().max(1.0) as usize;
    let gap = if row_height >= SPACED_HEIGHT { GAP } else { 0.0 };
    let positions = view.positions(tracks);
    for first in (positions.start / stride * stride..positions.end).step_by(stride) {
        let band = first..tracks.count().min(first + stride);
        let y = [band.start as f64 + gap, band.end as f64 - gap];
        if band.len() > 1 && tracks.alignment == Alignment::Ready {
            drawing.mean_of(band, y);
        } else {
            drawing.row(&tracks.track(first), y);
        }
    }
    drawing.cells
}

struct Drawing<'a> {
    tracks: &'a Tracks<'a>,
    view: Viewport,
    /// Days to a point.
    point: f64,
    row_height: f64,
    cells: Vec<Cell>,
}

impl Drawing<'_> {
    /// Adds a cell, or lengthens the last if this goes on from it.
    fn fill(&mut self, x: [f64; 2], y: [f64; 2], colour: Colour) {
        let x = [x[0].max(self.view.days.start), x[1].min(self.view.days.end())];
        match self.cells.last_mut() {
            _ if x[0] >= x[1] => {}
            Some(last)
                if (last.y, last.x[1], last.colour, last.book) == (y, x[0], colour, None) =>
            {
                last.x[1] = x[1]
            }
            _ => self.cells.push(Cell { x, y, colour, book: None }),
        }
    }

    fn shade(&self, score_a_day: f64) -> Colour {
        Colour::shade(score_a_day / self.tracks.judged.shipping.best_day.max(1) as f64)
    }

    fn row(&mut self, track: &Track, y: [f64; 2]) {
        // However brief, a signup and its shipping stay visible.
        let least = CELL_WIDTH * self.point;
        let (done, end) = (track.x(track.shipped), self.view.days.end());
        self.fill([done, track.deadline], y, EMPTY);
        if self.tracks.alignment == Alignment::Calendar && track.signup < track.ready {
            let colour = if track.ready >= track.deadline { WASTE } else { SIGNUP };
            // A library that is too late even to be in the picture is hinted at on its edge.
            let is_beyond = track.signup > end && end > track.deadline;
            let from = if is_beyond { end - least } else { track.signup.min(track.ready - least) };
            self.fill([from, track.ready], y, colour);
        }
        let in_sight = track.books_in(self.view.days.start, end);
        let book_width = 1.0 / (track.per_day * self.point);
        if book_width >= BOOK_SIZE && self.row_height >= BOOK_SIZE {
            return self.books(track, in_sight, y);
        }
        // Whole days, unless a day has room for several cells.
        let each = (CELL_WIDTH / book_width).ceil();
        let each =
            if each > track.per_day { (each / track.per_day).ceil() * track.per_day } else { each }
                as usize;
        for first in (in_sight.start / each * each..in_sight.end.min(track.shipped)).step_by(each) {
            let books = first..track.shipped.min(first + each);
            let x = [track.x(books.start), track.x(books.end).max(track.ready + least)];
            self.stretch(track, books, x, y);
        }
        if track.listed > track.shipped {
            self.fill([done, track.x(track.listed).max(done + self.point)], y, WASTE);
        }
    }

    /// Some shipped books as one cell, with its share of repeats at the end.
    fn stretch(&mut self, track: &Track, books: Range<usize>, [from, to]: [f64; 2], y: [f64; 2]) {
        let shipping = &self.tracks.judged.shipping;
        let repeats = shipping.repeats(track.position, books.clone());
        let fresh = books.len() - repeats;
        let repeated_days = ((to - from) * repeats as f64 / books.len() as f64).max(self.point);
        let split = if repeats == 0 { to } else { (to - repeated_days).max(from) };
        let earned = shipping.earned(track.position, books) as f64;
        self.fill([from, split], y, self.shade(earned * track.per_day / fresh.max(1) as f64));
        self.fill([split, to], y, WASTE);
    }

    fn books(&mut self, track: &Track, in_sight: Range<usize>, y: [f64; 2]) {
        let judged = self.tracks.judged;
        for index in in_sight {
            let book = judged.submission().books(track.position)[index];
            let colour = if index >= track.shipped
                || judged.shipping.repeats(track.position, index..index + 1) > 0
            {
                WASTE
            } else {
                self.shade(f64::from(judged.instance.score(book)) * track.per_day)
            };
            let x = [track.x(index), track.x(index + 1) - self.point];
            self.cells.push(Cell { x, y, colour, book: Some(book) });
        }
    }

    /// Aligned rows that share a line of the picture are shaded by their mean.
    fn mean_of(&mut self, band: Range<usize>, y: [f64; 2]) {
        let every = band.len().div_ceil(SAMPLES);
        let tracks: Vec<Track> =
            band.step_by(every).map(|position| self.tracks.track(position)).collect();
        let (shipping, days) = (&self.tracks.judged.shipping, (CELL_WIDTH * self.point).ceil());
        let mut from = (self.view.days.start / days).floor() * days;
        while from < self.view.days.end() {
            let (mut earned, mut shipped, mut repeats, mut late) = (0, 0, 0, 0);
            for track in &tracks {
                let books = track.books_in(from, from + days);
                let in_time = books.start.min(track.shipped)..books.end.min(track.shipped);
                earned += shipping.earned(track.position, in_time.clone());
                repeats += shipping.repeats(track.position, in_time.clone());
                (shipped, late) = (shipped + in_time.len(), late + books.len() - in_time.len());
            }
            if shipped > 0 && shipped >= late {
                let split = from + days * (shipped - repeats) as f64 / shipped as f64;
                self.fill(
                    [from, split],
                    y,
                    self.shade(earned as f64 / (days * tracks.len() as f64)),
                );
                self.fill([split, from + days], y, WASTE);
            } else if late > 0 {
                self.fill([from, from + days], y, WASTE);
            } else if from < tracks[0].deadline {
                self.fill([from, from + days], y, EMPTY);
            }
            from += days;
        }
    }
}
