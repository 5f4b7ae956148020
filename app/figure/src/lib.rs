//! Charts as data, and as files fit for a report.
//!
//! The window draws a [`Figure`] live. For a file, `layout` turns it into plain `shapes` on a light
//! page, which `svg` writes as they are and `raster` paints into a PNG.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod colour;
mod figure;
mod font;
mod format;
mod layout;
mod raster;
mod shapes;
mod svg;
pub mod ticks;

pub use colour::Colour;
pub use figure::{Axis, Block, Figure, Marks, Series, Ticks};
pub use format::{Format, SIDES};
