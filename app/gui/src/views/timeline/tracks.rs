//! Where each library's signup and books lie along the days.

use std::ops::Range;

use crate::tasks::judged::JudgedSchedule;

/// The picture goes on this share past the deadline if anything is late, and less otherwise.
const LATE_MARGIN: f64 = 0.07;
const MARGIN: f64 = 0.01;
/// If libraries ship for less than this share of the days, a calendar shows only a thin line.
const BRIEF_SHIPPING: f64 = 0.02;

/// What the horizontal axis counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Calendar,
    /// Days since each library became ready.
    Ready,
}

impl Alignment {
    /// The one that shows more of a schedule.
    pub fn best_for(judged: &JudgedSchedule) -> Self {
        let rows = &judged.breakdown.rows;
        let longest = rows.iter().map(|row| row.done_day - row.ready_day).max().unwrap_or(0);
        // With one day of shipping, there is nothing to align.
        let is_brief =
            longest > 1 && (longest as f64) < BRIEF_SHIPPING * f64::from(judged.instance.days());
        if is_brief { Self::Ready } else { Self::Calendar }
    }

    pub fn axis_label(self) -> &'static str {
        match self {
            Self::Calendar => "Day",
            Self::Ready => "Days since the library became ready",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tracks<'a> {
    pub judged: &'a JudgedSchedule,
    pub alignment: Alignment,
}

/// One row. Every `f64` but `per_day` is a place on the horizontal axis.
pub struct Track {
    pub position: usize,
    pub signup: f64,
    pub ready: f64,
    pub deadline: f64,
    /// Books drawn in a day. A list that is shorter than a day's slots is spread over that day.
    pub per_day: f64,
    pub shipped: usize,
    pub listed: usize,
    /// The calendar day at the axis's 0.
    pub origin: f64,
}

impl Track {
    /// Where the book at an index of its list begins.
    pub fn x(&self, index: usize) -> f64 {
        self.ready + index as f64 / self.per_day
    }

    /// The listed books that lie between two places, wholly or in part.
    pub fn books_in(&self, from: f64, to: f64) -> Range<usize> {
        let index = |x: f64| (x - self.ready) * self.per_day;
        let end = (index(to).ceil() as usize).min(self.listed);
        (index(from) as usize).min(end)..end
    }
}

impl Tracks<'_> {
    pub fn count(&self) -> usize {
        self.judged.breakdown.rows.len()
    }

    pub fn track(&self, position: usize) -> Track {
        let (row, instance) = (&self.judged.breakdown.rows[position], &self.judged.instance);
        let listed = self.judged.submission().books(position).len();
        let origin = if self.alignment == Alignment::Ready { row.ready_day as f64 } else { 0.0 };
        Track {
            position,
            signup: row.signup_day as f64 - origin,
            ready: row.ready_day as f64 - origin,
            deadline: f64::from(instance.days()) - origin,
            per_day: (instance.books_per_day(row.library) as usize).min(listed).max(1) as f64,
            shipped: row.shipped,
            listed,
            origin,
        }
    }

    /// How far the picture goes when it is fitted, and how far it can be dragged.
    pub fn extents(&self) -> (f64, f64) {
        let tracks = || (0..self.count()).map(|position| self.track(position));
        let last = tracks().map(|track| track.x(track.listed)).fold(1.0, f64::max);
        let in_time = match self.alignment {
            Alignment::Calendar => f64::from(self.judged.instance.days()).max(1.0),
            Alignment::Ready => tracks().map(|track| track.x(track.shipped)).fold(1.0, f64::max),
        };
        let fitted = in_time * (1.0 + if last > in_time { LATE_MARGIN } else { MARGIN });
        (fitted, last.max(fitted))
    }
}
