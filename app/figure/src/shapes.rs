//! The few things that a page is made of. Lengths are in points, from the top left corner.

use crate::colour::Rgb;

pub const WASH_OPACITY: f32 = 0.18;

pub type Point = [f32; 2];

#[derive(Debug, Clone, Copy)]
pub struct Area {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Area {
    pub fn between([x0, y0]: Point, [x1, y1]: Point) -> Self {
        Self { left: x0.min(x1), top: y0.min(y1), right: x0.max(x1), bottom: y0.max(y1) }
    }

    pub fn width(&self) -> f32 {
        self.right - self.left
    }

    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        [(self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0]
    }

    pub fn outline(&self) -> Vec<Point> {
        let Self { left, top, right, bottom } = *self;
        vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
    }
}

/// Which part of a text is at its point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that reads upwards.
    Upright,
}

#[derive(Debug, Clone)]
pub enum Shape {
    Fill(Area, Rgb),
    Stroke {
        points: Vec<Point>,
        width: f32,
        colour: Rgb,
    },
    /// A polygon, filled with [`WASH_OPACITY`].
    Wash(Vec<Point>, Rgb),
    Dot {
        centre: Point,
        radius: f32,
        colour: Rgb,
    },
    /// `at` is on the baseline.
    Text {
        text: String,
        at: Point,
        size: f32,
        anchor: Anchor,
        colour: Rgb,
    },
    /// What lies outside the area is cut off.
    Clipped(Area, Vec<Shape>),
}
