//! A titled chart that can be saved as a PNG, and the plot style that all charts share.

use std::io::{self, Write};

use bookscan_experiment::table::Cell;
use bookscan_model::statistics::Distribution;
use egui::{Color32, ColorImage, Rect, Ui};
use egui_plot::{
    AxisHints, Bar, BarChart, Corner, GridInput, GridMark, HoverPosition, Legend, Line, Plot,
};

use super::right_ui;
use crate::background::Background;

/// A title row with `controls`, and `body` below it, `height` in all.
pub fn chart_ui(
    ui: &mut Ui,
    background: &Background,
    title: &str,
    height: f32,
    controls: impl FnOnce(&mut Ui),
    body: impl FnOnce(&mut Ui),
) {
    let top = ui.cursor().top();
    let header = |ui: &mut Ui| {
        ui.strong(title);
        right_ui(ui, |ui| {
            let button = ui.small_button("PNG").accessible_name(format!("Export {title} as PNG"));
            controls(ui);
            button.on_hover_text("Export this chart").clicked()
        })
    };
    let wants_picture = ui.horizontal(header).inner;
    let size = egui::vec2(ui.available_width(), (height - (ui.cursor().top() - top)).max(40.0));
    let rect = ui.allocate_ui(size, body).response.rect;
    if wants_picture {
        export_picture(ui, background, rect, title);
    }
}

fn export_picture(ui: &Ui, background: &Background, rect: Rect, title: &str) {
    let (background, scale) = (background.clone(), ui.pixels_per_point());
    let rect =
        rect.expand(2.0).intersect(ui.clip_rect()).intersect(ui.ctx().content_rect().shrink(1.0));
    let name = format!("{}.png", title.to_lowercase().replace(' ', "_"));
    ui.ctx().request_screenshot(move |window| {
        let image = window.region(&rect, Some(scale));
        background.post(|state| state.export(name, move |out| write_png(&image, out)));
    });
}

fn write_png(image: &ColorImage, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, image.width() as u32, image.height() as u32);
    encoder.set_color(png::ColorType::Rgb);
    let pixels: Vec<u8> =
        image.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}

/// Evenly spaced lines at 1, 2 or 5 times a power of ten, at least `room` of egui's least spacings
/// and `least` units apart. Its own spacer uses powers of ten only, which can leave a single label.
fn grid(input: &GridInput, room: f64, least: f64) -> Vec<GridMark> {
    let step_size = round_step((input.base_step_size * room).max(least));
    let lines = (input.bounds.0.max(0.0) / step_size).ceil() as i64
        ..=(input.bounds.1 / step_size).floor() as i64;
    lines.take(200).map(|line| GridMark { value: line as f64 * step_size, step_size }).collect()
}

/// The least of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let unit = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * unit)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * unit)
}

fn tick(mark: GridMark) -> String {
    let places = (-mark.step_size.log10()).ceil().clamp(0.0, 6.0) as usize;
    Cell::Real(mark.value, places).display()
}

fn axis<'a>(hints: AxisHints<'a>) -> Vec<AxisHints<'a>> {
    vec![hints.formatter(|mark, _| tick(mark)).label_spacing(1.0..=2.0)]
}

/// A plot with separators in its numbers. Its y values are whole; `x_name` is the unit of x.
pub fn plot<'a>(id: &str, x_name: &'a str) -> Plot<'a> {
    Plot::new(id)
        .custom_x_axes(axis(AxisHints::new_x().label(x_name)))
        .custom_y_axes(axis(AxisHints::new_y().min_thickness(36.0)))
        .x_grid_spacer(|input| grid(&input, 8.0, 1e-3))
        .y_grid_spacer(|input| grid(&input, 3.5, 1.0))
        .grid_color(Color32::from_rgba_unmultiplied(128, 128, 128, 50))
        .grid_fade(0.0)
        .allow_scroll(false)
        .label_formatter(move |hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                let (x, y) = (
                    Cell::Real(position.x, if position.x.fract() == 0.0 { 0 } else { 2 }),
                    Cell::Real(position.y, 0),
                );
                Some(format!("{plot_name}: {}\n{x_name}: {}", y.display(), x.display()))
            }
            HoverPosition::Elsewhere { .. } => None,
        })
}

/// A plain line. egui_plot's bands, its default, fill whole areas around a step.
pub fn curve<'a>(name: &str, points: Vec<[f64; 2]>) -> Line<'a> {
    Line::new(name, points).allow_band(false)
}

pub fn legend(corner: Corner) -> Legend {
    Legend::default().position(corner).follow_insertion_order(true).background_alpha(0.85)
}

/// Counts in the bars of a distribution, as a chart.
pub fn bars(name: &str, distribution: &Distribution, counts: &[u64], colour: Color32) -> BarChart {
    let width = f64::from(distribution.bar_width);
    let bars = counts.iter().enumerate().map(|(index, &count)| {
        let low = f64::from(distribution.min) + index as f64 * width;
        let label =
            if width == 1.0 { low.to_string() } else { format!("{low} to {}", low + width - 1.0) };
        Bar::new(low + (width - 1.0) / 2.0, count as f64)
            .width(width * 0.88)
            .name(label)
            .fill(colour)
            .stroke((0.0, colour))
    });
    let describe =
        |bar: &Bar, _: &BarChart| format!("{}: {}", bar.name, Cell::Real(bar.value, 0).display());
    BarChart::new(name, bars.collect()).color(colour).element_formatter(Box::new(describe))
}

/// A plot for [`bars`], with room beside a lone bar and no fractional ticks.
pub fn histogram<'a>(id: &str, x_name: &'a str, distribution: &Distribution) -> Plot<'a> {
    plot(id, x_name)
        .x_grid_spacer(|input| grid(&input, 5.5, 1.0))
        .include_x(f64::from(distribution.min) - 2.0)
        .include_x(f64::from(distribution.max) + 2.0)
        .allow_drag(false)
        .allow_zoom(false)
}
