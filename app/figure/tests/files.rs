//! Figures as files.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

use bookscan_figure::{Axis, Block, Colour, Figure, Format, Marks, SIDES, Series};

fn written(range: [f64; 2], format: Format, size: [u16; 2]) -> Vec<u8> {
    let figure = Figure {
        title: "a < b & c".into(),
        x: Axis::named("Configuration", vec!["ils".into(), "ga".into()]),
        y: Axis::whole("Score", range),
        series: vec![
            Series::new(
                "all of it",
                Colour::Gained,
                Marks::Blocks(vec![Block::new([-9.0, 9.0], [0.0, 1e9])]),
            ),
            Series::new("spread", Colour::Scored, Marks::Spread(0.0, [1.0, 2.0, 3.0, 4.0, 5.0])),
            Series::new("spread", Colour::Scored, Marks::Line(Vec::new(), 1.0)),
        ],
    };
    let mut bytes = Vec::new();
    figure.write(format, size, &mut bytes).unwrap();
    bytes
}

#[test]
fn an_svg_has_its_texts_escaped_and_each_name_once() {
    let svg = String::from_utf8(written([0.0, 20_000.0], Format::Svg, [800, 500])).unwrap();
    for text in ["a &lt; b &amp; c", "Configuration", "Score", "ga", "10,000", "spread"] {
        assert_eq!(svg.matches(&format!(">{text}<")).count(), 1, "{text}");
    }
}

#[test]
fn a_png_is_white_around_a_plot_that_is_clipped() {
    let bytes = written([0.0, 100.0], Format::Png, [640, 400]);
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; 640 * 400 * 4];
    reader.next_frame(&mut pixels).unwrap();
    let at = |x: usize, y: usize| &pixels[4 * (640 * y + x)..][..3];
    assert_eq!((at(635, 200), at(450, 200)), (&[255; 3][..], &Colour::Gained.rgb(false)[..]));
    assert!((0..640).any(|x| at(x, 20)[0] < 128), "the title has no ink");
}

#[test]
fn any_size_and_an_empty_range_can_be_drawn() {
    for size in [[*SIDES.start(); 2], [*SIDES.start(), 1500], [1500, *SIDES.start()]] {
        let svg = String::from_utf8(written([5.0, 5.0], Format::Svg, size)).unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
        assert!(written([5.0, 5.0], Format::Png, size).starts_with(b"\x89PNG"));
    }
}
