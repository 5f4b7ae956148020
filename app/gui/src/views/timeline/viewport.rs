//! The part of the timeline that is in sight, and the limits of zooming and panning.

use super::tracks::{Alignment, Tracks};

/// The closest zoom shows this many books of the fastest library, and this many rows.
const CLOSEST_BOOKS: f64 = 7.0;
const CLOSEST_ROWS: f64 = 3.0;
/// Zooming to a library shows this many.
const NEAR_BOOKS: f64 = 9.0;
const NEAR_ROWS: f64 = 7.0;

/// A stretch of days or of rows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub start: f64,
    pub length: f64,
}

impl Span {
    pub fn end(self) -> f64 {
        self.start + self.length
    }

    /// Where a value lies, from 0 at the start to 1 at the end.
    pub fn share_of(self, value: f64) -> f64 {
        (value - self.start) / self.length
    }

    pub fn at(self, share: f64) -> f64 {
        self.start + share * self.length
    }

    /// What is at the share `around` stays there.
    fn zoomed(self, factor: f64, around: f64, closest: f64, widest: f64) -> Self {
        let length = (self.length / factor).clamp(closest.min(widest), widest);
        Self { start: self.start + (self.length - length) * around, length }
    }

    fn within(self, limit: f64) -> Self {
        let length = self.length.min(limit);
        Self { start: self.start.clamp(0.0, limit - length), length }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Viewport {
    pub days: Span,
    pub rows: Span,
}

/// How far a schedule's picture goes.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub fitted: Viewport,
    last_day: f64,
    closest_days: f64,
}

impl Limits {
    pub fn new(tracks: &Tracks) -> Self {
        let (fitted, last_day) = tracks.extents();
        let fastest =
            (0..tracks.count()).map(|position| tracks.track(position).per_day).fold(1.0, f64::max);
        let rows = Span { start: 0.0, length: (tracks.count() as f64).max(CLOSEST_ROWS) };
        let fitted = Viewport { days: Span { start: 0.0, length: fitted }, rows };
        Self { fitted, last_day, closest_days: CLOSEST_BOOKS / fastest }
    }
}

impl Viewport {
    /// Close enough to a library to read its first books.
    pub fn near(tracks: &Tracks, position: usize) -> Self {
        let track = tracks.track(position);
        let length = NEAR_BOOKS / track.per_day;
        Self {
            days: Span { start: track.ready - 0.15 * length, length },
            rows: Span { start: position as f64 + 0.5 - NEAR_ROWS / 2.0, length: NEAR_ROWS },
        }
    }

    pub fn centred_on(mut self, position: usize) -> Self {
        self.rows.start = position as f64 + 0.5 - self.rows.length / 2.0;
        self
    }

    /// `around` is a share of the width and of the height.
    pub fn zoomed(self, factor: f64, around: [f64; 2], limits: &Limits) -> Self {
        let Viewport { days, rows } = limits.fitted;
        Self {
            days: self.days.zoomed(factor, around[0], limits.closest_days, days.length),
            rows: self.rows.zoomed(factor, around[1], CLOSEST_ROWS, rows.length),
        }
    }

    /// `by` is a share of the width and of the height.
    pub fn panned(mut self, by: [f64; 2]) -> Self {
        self.days.start -= by[0] * self.days.length;
        self.rows.start -= by[1] * self.rows.length;
        self
    }

    /// The positions that are in sight, wholly or in part.
    pub fn positions(&self, tracks: &Tracks) -> std::ops::Range<usize> {
        let end = (self.rows.end().ceil() as usize).min(tracks.count());
        (self.rows.start as usize).min(end)..end
    }

    /// Within the limits, and with some library's books or signup in sight. Most of a calendar is
    /// empty, so a view that would show nothing slides sideways to the row in its middle.
    pub fn settled(self, tracks: &Tracks, limits: &Limits) -> Self {
        let mut view = Self {
            days: self.days.within(limits.last_day),
            rows: self.rows.within(limits.fitted.rows.length),
        };
        let positions = view.positions(tracks);
        let (from, to) = (view.days.at(0.1), view.days.at(0.9));
        let shows = |position: usize| {
            let track = tracks.track(position);
            // A long signup that fills the picture is as good as empty.
            let is_brief = tracks.alignment == Alignment::Calendar
                && track.ready - track.signup < view.days.length;
            (if is_brief { track.signup } else { track.ready }) < to && track.x(track.listed) > from
        };
        if !positions.is_empty() && !positions.clone().any(shows) {
            let track = tracks.track((positions.start + positions.end) / 2);
            let target = view.days.at(0.5).clamp(track.ready, track.x(track.listed));
            view.days = Span { start: target - view.days.length / 2.0, ..view.days }
                .within(limits.last_day);
        }
        view
    }
}
