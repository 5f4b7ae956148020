//! What a chart says, apart from how it is drawn.

use crate::colour::Colour;

/// A chart.
#[derive(Debug, Clone, PartialEq)]
pub struct Figure {
    /// What it shows, and of what.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// Drawn in order. Those with the same name share an entry in the legend.
    pub series: Vec<Series>,
}

/// One axis.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    /// What it measures.
    pub label: String,
    /// The values at its start and its end: from left to right, or from bottom to top.
    pub range: [f64; 2],
    /// What is written along it.
    pub ticks: Ticks,
}

/// What is written along an axis.
#[derive(Debug, Clone, PartialEq)]
pub enum Ticks {
    /// Round numbers.
    Numbers,
    /// Round whole numbers.
    Whole,
    /// A name at each of 0, 1, 2 and so on.
    Names(Vec<String>),
}

impl Axis {
    /// An axis of numbers.
    pub fn new(label: impl Into<String>, range: [f64; 2]) -> Self {
        Self { label: label.into(), range, ticks: Ticks::Numbers }
    }

    /// An axis of whole numbers.
    pub fn whole(label: impl Into<String>, range: [f64; 2]) -> Self {
        Self { ticks: Ticks::Whole, ..Self::new(label, range) }
    }

    /// An axis with room for each name.
    pub fn named(label: impl Into<String>, names: Vec<String>) -> Self {
        let range = [-0.6, names.len() as f64 - 0.4];
        Self { ticks: Ticks::Names(names), ..Self::new(label, range) }
    }
}

/// Marks of one meaning.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    /// Its name in the legend; empty for none.
    pub name: String,
    /// Its colour.
    pub colour: Colour,
    /// What is drawn.
    pub marks: Marks,
}

impl Series {
    /// A series.
    pub fn new(name: impl Into<String>, colour: Colour, marks: Marks) -> Self {
        Self { name: name.into(), colour, marks }
    }
}

/// What a series draws.
#[derive(Debug, Clone, PartialEq)]
pub enum Marks {
    /// A line through some points, and its width.
    Line(Vec<[f64; 2]>, f32),
    /// A see-through band: at each x, its lower and its upper edge.
    Band(Vec<[f64; 3]>),
    /// Dots.
    Points(Vec<[f64; 2]>),
    /// Filled rectangles.
    Blocks(Vec<Block>),
    /// A box with whiskers at some x: the least value, the three quartiles and the greatest.
    Spread(f64, [f64; 5]),
}

/// A rectangle, in the axes' units.
#[derive(Debug, Clone, PartialEq)]
pub struct Block {
    /// From and to.
    pub x: [f64; 2],
    /// From and to.
    pub y: [f64; 2],
    /// Written in it if there is room.
    pub text: String,
}

impl Block {
    /// A block without text.
    pub fn new(x: [f64; 2], y: [f64; 2]) -> Self {
        Self { x, y, text: String::new() }
    }
}
