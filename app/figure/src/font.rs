//! The window's own font, for measuring text and for painting it where no other font can be had.

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use vello_cpu::kurbo::BezPath;

fn glyphs(text: &str, size: f32, mut visit: impl FnMut(&FontRef, GlyphId, f32)) -> f32 {
    let Ok(font) = FontRef::new(epaint_default_fonts::UBUNTU_LIGHT) else { return 0.0 };
    let (characters, metrics) =
        (font.charmap(), font.glyph_metrics(Size::new(size), LocationRef::default()));
    text.chars().fold(0.0, |offset, character| {
        let glyph = characters.map(character).unwrap_or(GlyphId::NOTDEF);
        visit(&font, glyph, offset);
        offset + metrics.advance_width(glyph).unwrap_or_default()
    })
}

pub fn width(text: &str, size: f32) -> f32 {
    glyphs(text, size, |_, _, _| {})
}

/// The outline of a text that starts at the origin, on the baseline, with y downwards.
pub fn outline(text: &str, size: f32) -> BezPath {
    let mut pen = Pen { path: BezPath::new(), offset: 0.0 };
    glyphs(text, size, |font, glyph, offset| {
        pen.offset = offset;
        let settings = DrawSettings::unhinted(Size::new(size), LocationRef::default());
        font.outline_glyphs().get(glyph).map(|outline| outline.draw(settings, &mut pen));
    });
    pen.path
}

struct Pen {
    path: BezPath,
    offset: f32,
}

impl Pen {
    fn at(&self, x: f32, y: f32) -> (f64, f64) {
        (f64::from(self.offset + x), f64::from(-y))
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.at(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.at(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.path.quad_to(self.at(cx, cy), self.at(x, y));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.path.curve_to(self.at(cx0, cy0), self.at(cx1, cy1), self.at(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
