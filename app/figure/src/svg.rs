//! Writes shapes as SVG. Text stays text, so that it can be searched and edited.

use std::io::{self, Write};

use bookscan_model::table::html_text;

use crate::colour::Rgb;
use crate::shapes::{Anchor, Area, Point, Shape, WASH_OPACITY};

pub fn write(
    shapes: &[Shape],
    page: Point,
    pixels: [u16; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {} {}" font-family="Ubuntu, Helvetica, Arial, sans-serif">"#,
        pixels[0], pixels[1], page[0], page[1]
    )?;
    shapes.iter().try_for_each(|shape| write_shape(shape, out))?;
    writeln!(out, "</svg>")
}

fn write_shape(shape: &Shape, out: &mut dyn Write) -> io::Result<()> {
    match shape {
        // Soft edges would show as seams between neighbouring cells.
        Shape::Fill(area, colour) => {
            writeln!(
                out,
                r#"<rect {} fill="{}" shape-rendering="crispEdges"/>"#,
                place(area),
                hex(colour)
            )
        }
        Shape::Stroke { points, width, colour } => {
            let (points, colour) = (list(points), hex(colour));
            writeln!(
                out,
                r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>"#
            )
        }
        Shape::Wash(points, colour) => writeln!(
            out,
            r#"<polygon points="{}" fill="{}" fill-opacity="{WASH_OPACITY}"/>"#,
            list(points),
            hex(colour)
        ),
        Shape::Dot { centre: [x, y], radius, colour } => {
            writeln!(
                out,
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{}"/>"#,
                hex(colour)
            )
        }
        Shape::Text { text, at: [x, y], size, anchor, colour } => {
            let (anchor, turn) = match anchor {
                Anchor::Start => ("start", String::new()),
                Anchor::Middle => ("middle", String::new()),
                Anchor::End => ("end", String::new()),
                Anchor::Upright => ("middle", format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#)),
            };
            let text = html_text(text);
            writeln!(
                out,
                r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.1}" text-anchor="{anchor}" fill="{}"{turn}>{text}</text>"#,
                hex(colour)
            )
        }
        // Figures may share an HTML page, so a clip is named for its place.
        Shape::Clipped(area, shapes) => {
            let id = format!(
                "plot-{:.0}-{:.0}-{:.0}-{:.0}",
                area.left, area.top, area.right, area.bottom
            );
            writeln!(out, r#"<clipPath id="{id}"><rect {}/></clipPath>"#, place(area))?;
            writeln!(out, r#"<g clip-path="url(#{id})">"#)?;
            shapes.iter().try_for_each(|shape| write_shape(shape, out))?;
            writeln!(out, "</g>")
        }
    }
}

fn list(points: &[Point]) -> String {
    points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn place(area: &Area) -> String {
    let (width, height) = (area.width(), area.height());
    format!(r#"x="{:.2}" y="{:.2}" width="{width:.2}" height="{height:.2}""#, area.left, area.top)
}

fn hex([red, green, blue]: &Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
