//! The rectangles that make up the part of a timeline in sight. There are never many more than the
//! picture has room for, however large the schedule.

use std::ops::Range;

use bookscan_figure::Colour;
use bookscan_model::BookId;

use super::lanes::{Alignment, Lane, Lanes};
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
pub fn cells(lanes: &Lanes, view: Viewport, size: [f64; 2]) -> Vec<Cell> {
    let row_height = size[1] / view.rows.length;
    let mut drawing =
        Drawing { lanes, view, point: view.days.length / size[0], row_height, cells: Vec::new() };
    let stride = row_height.recip().ceil().max(1.0) as usize;
    let gap = if row_height >= SPACED_HEIGHT { GAP } else { 0.0 };
    let positions = view.positions(lanes);
    for first in (positions.start / stride * stride..positions.end).step_by(stride) {
        let band = first..lanes.count().min(first + stride);
        let y = [band.start as f64 + gap, band.end as f64 - gap];
        if band.len() > 1 && lanes.alignment == Alignment::Ready {
            drawing.mean_of(band, y);
        } else {
            drawing.row(&lanes.lane(first), y);
        }
    }
    drawing.cells
}

struct Drawing<'a> {
    lanes: &'a Lanes<'a>,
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
        Colour::shade(score_a_day / self.lanes.sheet.shipping.best_day.max(1) as f64)
    }

    fn row(&mut self, lane: &Lane, y: [f64; 2]) {
        // However brief, a signup and its shipping stay visible.
        let least = CELL_WIDTH * self.point;
        let (done, end) = (lane.x(lane.shipped), self.view.days.end());
        self.fill([done, lane.deadline], y, EMPTY);
        if self.lanes.alignment == Alignment::Calendar && lane.signup < lane.ready {
            let colour = if lane.ready >= lane.deadline { WASTE } else { SIGNUP };
            // A library that is too late even to be in the picture is hinted at on its edge.
            let is_beyond = lane.signup > end && end > lane.deadline;
            let from = if is_beyond { end - least } else { lane.signup.min(lane.ready - least) };
            self.fill([from, lane.ready], y, colour);
        }
        let in_sight = lane.books_in(self.view.days.start, end);
        let book_width = 1.0 / (lane.per_day * self.point);
        if book_width >= BOOK_SIZE && self.row_height >= BOOK_SIZE {
            return self.books(lane, in_sight, y);
        }
        // Whole days, unless a day has room for several cells.
        let each = (CELL_WIDTH / book_width).ceil();
        let each =
            if each > lane.per_day { (each / lane.per_day).ceil() * lane.per_day } else { each }
                as usize;
        for first in (in_sight.start / each * each..in_sight.end.min(lane.shipped)).step_by(each) {
            let books = first..lane.shipped.min(first + each);
            let x = [lane.x(books.start), lane.x(books.end).max(lane.ready + least)];
            self.stretch(lane, books, x, y);
        }
        if lane.listed > lane.shipped {
            self.fill([done, lane.x(lane.listed).max(done + self.point)], y, WASTE);
        }
    }

    /// Some shipped books as one cell, with its share of repeats at the end.
    fn stretch(&mut self, lane: &Lane, books: Range<usize>, [from, to]: [f64; 2], y: [f64; 2]) {
        let shipping = &self.lanes.sheet.shipping;
        let repeats = shipping.repeats(lane.position, books.clone());
        let fresh = books.len() - repeats;
        let repeated_days = ((to - from) * repeats as f64 / books.len() as f64).max(self.point);
        let split = if repeats == 0 { to } else { (to - repeated_days).max(from) };
        let earned = shipping.earned(lane.position, books) as f64;
        self.fill([from, split], y, self.shade(earned * lane.per_day / fresh.max(1) as f64));
        self.fill([split, to], y, WASTE);
    }

    fn books(&mut self, lane: &Lane, in_sight: Range<usize>, y: [f64; 2]) {
        let sheet = self.lanes.sheet;
        for index in in_sight {
            let book = sheet.submission().books(lane.position)[index];
            let colour = if index >= lane.shipped
                || sheet.shipping.repeats(lane.position, index..index + 1) > 0
            {
                WASTE
            } else {
                self.shade(f64::from(sheet.instance.score(book)) * lane.per_day)
            };
            let x = [lane.x(index), lane.x(index + 1) - self.point];
            self.cells.push(Cell { x, y, colour, book: Some(book) });
        }
    }

    /// Aligned rows that share a line of the picture are shaded by their mean.
    fn mean_of(&mut self, band: Range<usize>, y: [f64; 2]) {
        let every = band.len().div_ceil(SAMPLES);
        let lanes: Vec<Lane> =
            band.step_by(every).map(|position| self.lanes.lane(position)).collect();
        let (shipping, days) = (&self.lanes.sheet.shipping, (CELL_WIDTH * self.point).ceil());
        let mut from = (self.view.days.start / days).floor() * days;
        while from < self.view.days.end() {
            let (mut earned, mut shipped, mut repeats, mut late) = (0, 0, 0, 0);
            for lane in &lanes {
                let books = lane.books_in(from, from + days);
                let in_time = books.start.min(lane.shipped)..books.end.min(lane.shipped);
                earned += shipping.earned(lane.position, in_time.clone());
                repeats += shipping.repeats(lane.position, in_time.clone());
                (shipped, late) = (shipped + in_time.len(), late + books.len() - in_time.len());
            }
            if shipped > 0 && shipped >= late {
                let split = from + days * (shipped - repeats) as f64 / shipped as f64;
                self.fill(
                    [from, split],
                    y,
                    self.shade(earned as f64 / (days * lanes.len() as f64)),
                );
                self.fill([split, from + days], y, WASTE);
            } else if late > 0 {
                self.fill([from, from + days], y, WASTE);
            } else if from < lanes[0].deadline {
                self.fill([from, from + days], y, EMPTY);
            }
            from += days;
        }
    }
}
