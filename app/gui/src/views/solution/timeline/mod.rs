//! A row for each library, across the days. It draws at most one row for each point of height.

use bookscan_model::breakdown::Row;
use bookscan_model::{counted, grouped};
use egui::{
    Align2, Color32, EventFilter, FontId, Key, Painter, Pos2, Rangef, Rect, Response, Sense, Ui,
    Vec2, pos2, vec2,
};

use super::{Scene, Selection};
use crate::theme::Palette;
use crate::widgets::chart::{chart_ui, round_step};

/// Room for the labels of rows and days.
const GUTTER: Vec2 = vec2(52.0, 17.0);
/// The closest zoom shows this many days and rows.
const CLOSEST: [f64; 2] = [8.0, 4.0];

/// A stretch of days or of rows.
#[derive(Clone, Copy, PartialEq)]
struct Span {
    start: f64,
    length: f64,
}

impl Span {
    fn zoomed(self, factor: f64, around: f64) -> Self {
        let length = self.length / factor;
        Self { start: self.start + (self.length - length) * around, length }
    }

    fn within(self, closest: f64, whole: f64) -> Self {
        let length = self.length.clamp(closest.min(whole), whole);
        Self {
            start: (self.start + (self.length - length) / 2.0).clamp(0.0, whole - length),
            length,
        }
    }

    fn to_screen(self, value: f64, screen: Rangef) -> f32 {
        screen.min + ((value - self.start) / self.length).clamp(-1.0, 2.0) as f32 * screen.span()
    }
}

#[derive(Default)]
pub struct Timeline {
    /// Days and rows in sight; `None` for all.
    view: Option<[Span; 2]>,
    seen_changes: u64,
}

#[derive(Clone, Copy)]
enum Zoom {
    By(f64),
    Selected,
    Fit,
}

impl Timeline {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        selection: &mut Selection,
        day: Option<u64>,
        height: f32,
    ) {
        let asked = std::cell::Cell::new(None);
        let has_selection = selection
            .library
            .is_some_and(|library| scene.sheet.breakdown.position(library).is_some());
        let controls = |ui: &mut Ui| {
            let buttons = [
                ("Fit", "Show the whole timeline", Zoom::Fit),
                ("Selected", "Zoom to the selected library", Zoom::Selected),
                ("+", "Zoom in", Zoom::By(2.0)),
                ("−", "Zoom out", Zoom::By(0.5)),
            ];
            for (text, name, zoom) in buttons {
                let button = ui.add_enabled(
                    has_selection || !matches!(zoom, Zoom::Selected),
                    egui::Button::new(text).small(),
                );
                if button.accessible_name(name).on_hover_text(name).clicked() {
                    asked.set(Some(zoom));
                }
            }
        };
        chart_ui(ui, scene.background, "Timeline", height, controls, |ui| {
            let (outer, response) =
                ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
            let response = response.accessible_name("Timeline: arrow keys select a library");
            let rect = Rect::from_min_max(
                outer.min + vec2(GUTTER.x, 0.0),
                outer.max - vec2(0.0, GUTTER.y),
            );
            let view = self.navigate(ui, &response, rect, scene, selection, asked.get());
            let canvas = Canvas { painter: ui.painter_at(rect), rect, view, scene };
            let hovered = response
                .hover_pos()
                .filter(|&at| rect.contains(at))
                .and_then(|at| canvas.row_at(at));
            canvas.draw(ui, selection, day, response.has_focus());
            if let Some((position, row)) = hovered {
                if response.clicked() {
                    selection.set(row.library);
                    response.request_focus();
                }
                response.on_hover_text_at_pointer(describe(position, row));
            }
        });
    }

    fn navigate(
        &mut self,
        ui: &Ui,
        response: &Response,
        rect: Rect,
        scene: &Scene,
        selection: &mut Selection,
        asked: Option<Zoom>,
    ) -> [Span; 2] {
        let (rows, deadline) =
            (&scene.sheet.breakdown.rows, f64::from(scene.sheet.instance.days()));
        let last_day = rows.last().map_or(0.0, |row| row.ready_day as f64).max(deadline).max(1.0);
        let whole = [last_day * 1.02, (rows.len() as f64).max(CLOSEST[1])]
            .map(|length| Span { start: 0.0, length });
        let mut view = self.view.unwrap_or(whole);
        if response.has_focus() {
            step_selection(ui, response, scene, selection);
        }
        let selected =
            selection.library.and_then(|library| scene.sheet.breakdown.position(library));
        let centre_on = |view: &mut [Span; 2], position: usize| {
            view[0].start = rows[position].signup_day as f64 - view[0].length * 0.3;
            view[1].start = position as f64 + 0.5 - view[1].length / 2.0;
        };
        match (asked, selected) {
            (Some(Zoom::Fit), _) => view = whole,
            (Some(Zoom::By(factor)), _) => {
                view = view.map(|span| span.zoomed(factor, 0.5));
                // The signups run along a curve, so the middle of the picture may well be empty.
                let middle = ((view[1].start + view[1].length / 2.0) as usize)
                    .min(rows.len().saturating_sub(1));
                selected
                    .or((!rows.is_empty()).then_some(middle))
                    .into_iter()
                    .for_each(|position| centre_on(&mut view, position));
            }
            (Some(Zoom::Selected), Some(position)) => {
                view[0].length = 2.0 * (rows[position].done_day - rows[position].signup_day) as f64
                    + 2.0 * CLOSEST[0];
                view[1].length = 12.0;
                centre_on(&mut view, position);
            }
            (_, Some(position))
                if self.seen_changes != selection.changes
                    && !(0.0..view[1].length - 1.0)
                        .contains(&(position as f64 - view[1].start)) =>
            {
                centre_on(&mut view, position);
            }
            _ => {}
        }
        self.seen_changes = selection.changes;

        let (zoom, scroll) = if response.hovered() {
            ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta))
        } else {
            (1.0, Vec2::ZERO)
        };
        let (pointer, shift) =
            (response.hover_pos().unwrap_or(rect.center()), response.drag_delta() + scroll);
        for axis in 0..2 {
            let span = view[axis]
                .zoomed(zoom.into(), ((pointer[axis] - rect.min[axis]) / rect.size()[axis]).into());
            let start = span.start - f64::from(shift[axis] / rect.size()[axis]) * span.length;
            view[axis] = Span { start, ..span }.within(CLOSEST[axis], whole[axis].length);
        }
        self.view = (view != whole && !response.double_clicked()).then_some(view);
        view
    }
}

fn step_selection(ui: &Ui, response: &Response, scene: &Scene, selection: &mut Selection) {
    ui.memory_mut(|memory| {
        memory.set_focus_lock_filter(
            response.id,
            EventFilter { vertical_arrows: true, ..EventFilter::default() },
        )
    });
    let step = ui.input(|input| {
        input.num_presses(Key::ArrowDown) as isize - input.num_presses(Key::ArrowUp) as isize
    });
    let breakdown = &scene.sheet.breakdown;
    let position = selection
        .library
        .and_then(|library| breakdown.position(library))
        .map_or(0, |at| at.saturating_add_signed(step));
    if let Some(row) = breakdown.rows.get(position).filter(|_| step != 0) {
        selection.set(row.library);
    }
}

fn describe(position: usize, row: &Row) -> String {
    format!(
        "Library {}, #{}\nSigns up from day {} for {}\nShips {} in {}\nScores {}, of which {} only it can supply",
        row.library,
        grouped(position + 1),
        grouped(row.signup_day),
        counted(row.ready_day - row.signup_day, "day"),
        counted(row.shipped, "book"),
        counted(row.slots, "slot"),
        grouped(row.score),
        grouped(row.sole_score),
    )
}

struct Canvas<'a> {
    painter: Painter,
    rect: Rect,
    view: [Span; 2],
    scene: &'a Scene<'a>,
}

impl<'a> Canvas<'a> {
    fn x(&self, day: u64) -> f32 {
        self.view[0].to_screen(day as f64, self.rect.x_range())
    }

    fn y(&self, position: usize) -> f32 {
        self.view[1].to_screen(position as f64, self.rect.y_range())
    }

    fn row_at(&self, at: Pos2) -> Option<(usize, &'a Row)> {
        let position = (self.view[1].start
            + f64::from((at.y - self.rect.top()) / self.rect.height()) * self.view[1].length)
            as usize;
        Some((position, self.scene.sheet.breakdown.rows.get(position)?))
    }

    fn draw(&self, ui: &Ui, selection: &Selection, day: Option<u64>, has_focus: bool) {
        let (palette, visuals, deadline) =
            (Palette::of(ui), ui.visuals(), u64::from(self.scene.sheet.instance.days()));
        let idle = visuals.extreme_bg_color.lerp_to_gamma(palette.grey, 0.28);
        self.painter.rect_filled(self.rect, 2.0, visuals.extreme_bg_color);
        self.day_axis_ui(ui);
        let rows = &self.scene.sheet.breakdown.rows;
        let row_height = self.rect.height() / self.view[1].length as f32;
        let stride = round_step(f64::from(1.0 / row_height).max(1.0)) as usize;
        let label_every =
            if row_height >= 14.0 { 1 } else { round_step(f64::from(24.0 / row_height)) as usize };
        let first = self.view[1].start as usize / stride * stride;
        let gap = if row_height > 5.0 { row_height * 0.12 } else { 0.0 };
        for position in (first
            ..rows.len().min((self.view[1].start + self.view[1].length) as usize + 1))
            .step_by(stride)
        {
            let (row, band) = (
                &rows[position],
                Rangef::new(self.y(position) + gap, self.y(position + stride) - gap),
            );
            let signup = if row.ready_day >= deadline { palette.red } else { palette.orange };
            let after = self.bar(band, f32::MIN, row.signup_day, row.ready_day, signup);
            let after = self.bar(band, after, row.ready_day, row.done_day, palette.blue);
            self.bar(band, after, row.done_day, deadline, idle);
        }
        self.row_labels_ui(ui, label_every);
        self.painter.vline(self.x(deadline), self.rect.y_range(), (1.5, palette.red));
        if let Some(day) = day {
            let future =
                Rect::from_x_y_ranges(self.x(day)..=self.rect.right(), self.rect.y_range());
            self.painter.rect_filled(future, 0.0, visuals.extreme_bg_color.gamma_multiply(0.7));
            self.painter.vline(self.x(day), self.rect.y_range(), (1.5, visuals.text_color()));
        }
        if let Some(position) =
            selection.library.and_then(|library| self.scene.sheet.breakdown.position(library))
        {
            let band =
                Rect::from_x_y_ranges(self.rect.x_range(), self.y(position)..=self.y(position + 1));
            self.painter.rect_stroke(
                band,
                0.0,
                (1.2, visuals.strong_text_color()),
                egui::StrokeKind::Middle,
            );
        }
        self.legend_ui(
            ui,
            [
                ("signup", palette.orange),
                ("shipping", palette.blue),
                ("idle", idle),
                ("deadline, or too late", palette.red),
            ],
        );
        let border = if has_focus {
            visuals.selection.stroke
        } else {
            visuals.widgets.noninteractive.bg_stroke
        };
        self.painter.rect_stroke(self.rect, 2.0, border, egui::StrokeKind::Inside);
    }

    /// Where not every row has room for a label, its place says more than its library's id.
    fn row_labels_ui(&self, ui: &Ui, every: usize) {
        let rows =
            self.scene.sheet.breakdown.rows.iter().enumerate().skip(every - 1).step_by(every);
        for (position, row) in rows
            .skip(self.view[1].start as usize / every)
            .take(self.view[1].length as usize / every + 2)
        {
            let at = pos2(self.rect.left() - 5.0, (self.y(position) + self.y(position + 1)) / 2.0);
            if self.rect.y_range().expand(-4.0).contains(at.y) {
                let text = if every == 1 {
                    format!("lib {}", row.library)
                } else {
                    format!("#{}", grouped(position + 1))
                };
                ui.painter().text(
                    at,
                    Align2::RIGHT_CENTER,
                    text,
                    FontId::proportional(11.0),
                    ui.visuals().weak_text_color(),
                );
            }
        }
    }

    /// However short, a stretch of days stays visible, so it may push the next to start `after` it.
    fn bar(&self, band: Rangef, after: f32, from: u64, to: u64, colour: Color32) -> f32 {
        if from < to {
            let left = self.x(from).max(after);
            let right = self.x(to).max(left + 2.5);
            // A mesh has no soft edges, which would show as stripes between thin rows.
            let mut mesh = egui::Mesh::default();
            mesh.add_colored_rect(Rect::from_x_y_ranges(left..=right, band), colour);
            self.painter.add(mesh);
            return right;
        }
        after
    }

    fn day_axis_ui(&self, ui: &Ui) {
        let rough = (self.view[0].length * 80.0 / f64::from(self.rect.width())).max(1.0);
        let step = round_step(rough) as u64;
        let days = (self.view[0].start as u64).div_ceil(step) * step
            ..=(self.view[0].start + self.view[0].length) as u64;
        let (font, colour) = (FontId::proportional(11.0), ui.visuals().weak_text_color());
        for day in days.step_by(step as usize).filter(|&day| self.x(day) < self.rect.right() - 12.0)
        {
            self.painter.vline(
                self.x(day),
                self.rect.y_range(),
                (1.0, colour.gamma_multiply(0.15)),
            );
            ui.painter().text(
                pos2(self.x(day), self.rect.bottom() + 2.0),
                Align2::CENTER_TOP,
                grouped(day),
                font.clone(),
                colour,
            );
        }
        ui.painter().text(
            self.rect.left_bottom() + vec2(-GUTTER.x, 2.0),
            Align2::LEFT_TOP,
            "day",
            font,
            colour,
        );
    }

    /// In the lower left corner, which a schedule leaves empty.
    fn legend_ui(&self, ui: &Ui, keys: [(&str, Color32); 4]) {
        let mut at = self.rect.left_bottom() + vec2(8.0, -11.0);
        let backdrop = self.painter.add(egui::Shape::Noop);
        for (name, colour) in keys {
            self.painter.rect_filled(
                Rect::from_center_size(at + vec2(4.0, 0.0), vec2(9.0, 9.0)),
                1.0,
                colour,
            );
            let text = self.painter.text(
                at + vec2(13.0, 0.0),
                Align2::LEFT_CENTER,
                name,
                FontId::proportional(11.0),
                ui.visuals().text_color(),
            );
            at.x = text.right() + 10.0;
        }
        let area = Rect::from_min_max(
            self.rect.left_bottom() + vec2(2.0, -20.0),
            pos2(at.x - 4.0, self.rect.bottom() - 2.0),
        );
        self.painter.set(
            backdrop,
            egui::Shape::rect_filled(area, 2.0, ui.visuals().extreme_bg_color.gamma_multiply(0.85)),
        );
    }
}
