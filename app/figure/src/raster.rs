//! Paints shapes into a PNG, with the rasteriser that the window already uses for its glyphs.

use std::io::{self, Write};

use vello_cpu::color::AlphaColor;
use vello_cpu::kurbo::{Affine, BezPath, Circle, Rect, Shape as _, Stroke};
use vello_cpu::{Pixmap, RenderContext, Resources};

use crate::colour::Rgb;
use crate::font;
use crate::shapes::{Anchor, Area, Point, Shape, WASH_OPACITY};

/// How closely paths follow a circle, in pixels.
const TOLERANCE: f64 = 0.05;
/// The font is a light one. An outline of this share of its size makes it fit for print.
const EMBOLDENING: f32 = 0.03;

/// `scale` is the pixels for each point.
pub fn write(
    shapes: &[Shape],
    scale: f32,
    [width, height]: [u16; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut painter = Painter { context: RenderContext::new(width, height), scale };
    shapes.iter().for_each(|shape| painter.paint(shape));
    let mut pixmap = Pixmap::new(width, height);
    painter.context.flush();
    painter.context.render(&mut pixmap, &mut Resources::new());

    let mut encoder = png::Encoder::new(out, width.into(), height.into());
    // The page is opaque, so premultiplied alpha changes nothing.
    encoder.set_color(png::ColorType::Rgba);
    // A report has dozens, and flat colours pack well in any case.
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixmap.data_as_u8_slice())?;
    Ok(writer.finish()?)
}

struct Painter {
    context: RenderContext,
    scale: f32,
}

impl Painter {
    fn paint(&mut self, shape: &Shape) {
        match shape {
            Shape::Fill(area, colour) => {
                self.dip(*colour);
                self.context.fill_rect(&self.whole_pixels(area));
            }
            Shape::Stroke { points, width, colour } => {
                self.dip(*colour);
                self.stroke(&self.path(points), *width);
            }
            Shape::Wash(points, [red, green, blue]) => {
                self.context
                    .set_paint(AlphaColor::from_rgb8(*red, *green, *blue).with_alpha(WASH_OPACITY));
                self.context.fill_path(&self.path(points));
            }
            Shape::Dot { centre, radius, colour } => {
                let circle = Circle::new(self.at(*centre), f64::from(radius * self.scale));
                self.dip(*colour);
                self.context.fill_path(&circle.to_path(TOLERANCE));
            }
            Shape::Text { text, at, size, anchor, colour } => {
                let width = f64::from(font::width(text, size * self.scale));
                let (shift, turn) = match anchor {
                    Anchor::Start => (0.0, 0.0),
                    Anchor::Middle => (width / 2.0, 0.0),
                    Anchor::End => (width, 0.0),
                    Anchor::Upright => (width / 2.0, -std::f64::consts::FRAC_PI_2),
                };
                let place = Affine::translate(self.at(*at))
                    * Affine::rotate(turn)
                    * Affine::translate((-shift, 0.0));
                let outline = place * font::outline(text, size * self.scale);
                self.dip(*colour);
                self.context.fill_path(&outline);
                self.stroke(&outline, EMBOLDENING * size);
            }
            Shape::Clipped(area, shapes) => {
                self.context.push_clip_path(&self.whole_pixels(area).to_path(TOLERANCE));
                shapes.iter().for_each(|shape| self.paint(shape));
                self.context.pop_clip_path();
            }
        }
    }

    fn path(&self, points: &[Point]) -> BezPath {
        let mut path = BezPath::new();
        points.iter().take(1).for_each(|&point| path.move_to(self.at(point)));
        points.iter().skip(1).for_each(|&point| path.line_to(self.at(point)));
        path
    }

    fn dip(&mut self, [red, green, blue]: Rgb) {
        self.context.set_paint(AlphaColor::from_rgb8(red, green, blue));
    }

    fn stroke(&mut self, path: &BezPath, width: f32) {
        self.context.set_stroke(Stroke::new((width * self.scale).into()));
        self.context.stroke_path(path);
    }

    fn at(&self, [x, y]: Point) -> (f64, f64) {
        ((x * self.scale).into(), (y * self.scale).into())
    }

    /// Soft edges would show as seams between neighbouring cells.
    fn whole_pixels(&self, area: &Area) -> Rect {
        Rect::from_points(self.at([area.left, area.top]), self.at([area.right, area.bottom]))
            .round()
    }
}
