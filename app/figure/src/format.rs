//! Writes a figure to a file.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use crate::figure::Figure;
use crate::{layout, raster, svg};

/// The widths and heights that can be asked for, in pixels.
pub const SIDES: RangeInclusive<u16> = 200..=8000;
/// A picture is laid out as if it were about this size, in points, and then scaled. So a larger one
/// is sharper, and its text is as large on the printed page.
const PAGE: [f32; 2] = [800.0, 420.0];
/// Text that is scaled down further cannot be read.
const LEAST_SCALE: f32 = 0.7;

/// A kind of file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Pixels.
    Png,
    /// Vectors.
    Svg,
}

impl Format {
    /// The usual ending of its files' names.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
        }
    }
}

impl Figure {
    /// Writes the figure at a width and height in pixels, with its title, axes and legend.
    pub fn write(&self, format: Format, pixels: [u16; 2], out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = pixels.map(f32::from);
        let scale = (width / PAGE[0]).min(height / PAGE[1]).max(LEAST_SCALE);
        let page = [width / scale, height / scale];
        let shapes = layout::page(self, page);
        match format {
            Format::Png => raster::write(&shapes, scale, pixels, out),
            Format::Svg => svg::write(&shapes, page, pixels, out),
        }
    }
}
