//! A row for each library, across the days: zooming, panning and selecting. `canvas` draws it.

mod canvas;

use bookscan_model::breakdown::Row;
use bookscan_model::{counted, grouped};
use egui::{EventFilter, Key, Rangef, Rect, Response, Sense, Ui, Vec2, vec2};

use super::{Scene, Selection};
use crate::widgets::chart::chart_ui;
use canvas::Canvas;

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
