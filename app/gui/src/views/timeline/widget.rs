//! The timeline as a control: zooming, panning, selecting, and dragging a library to another place.

use bookscan_explain::WhatIf;
use bookscan_model::{BookId, LibraryId, grouped};
use egui::{Button, CursorIcon, EventFilter, Key, Pos2, Response, Sense, Ui, Vec2, vec2};

use super::canvas::Canvas;
use super::cells::{Cell, cells};
use super::figure::figure;
use super::hover::{book_at, describe};
use super::overlay::Overlay;
use super::tracks::{Alignment, Tracks};
use super::viewport::{Limits, Viewport};
use crate::state::{InspectAction, ScheduleAction};
use crate::tasks::judged::JudgedSchedule;
use crate::views::exports::figure_item_ui;
use crate::views::scene::{Scene, Shown};
use crate::views::shortcuts;
use crate::widgets::{more_ui, rest_of_row_ui, right_ui};

const ZOOM_STEP: f64 = 2.5;

/// The share of the picture by which an arrow key moves it sideways.
const PAN_STEP: f64 = 0.2;
/// A signup can be grabbed this many points beside itself.
const GRAB_MARGIN: f32 = 4.0;

/// What the user did to the schedule.
pub enum Gesture {
    Select(LibraryId, Option<BookId>),
    Move(LibraryId, usize),
}

/// A revision, and how it is aligned.
type TracksKey = (u64, Alignment);
/// The same, what is in sight, and the size of the picture.
type CellsKey = (u64, Alignment, Viewport, Vec2);

#[derive(Default)]
pub struct Timeline {
    /// `None` leaves it to the schedule.
    alignment: Option<Alignment>,
    /// `None` for the whole.
    view: Option<Viewport>,
    seen_selections: u64,
    /// The position that is being dragged.
    dragged: Option<usize>,
    /// Both are dear on a large schedule, and are kept with what they were made for.
    limits: Option<(TracksKey, Limits)>,
    cells: Option<(CellsKey, Vec<Cell>)>,
}

impl Timeline {
    /// With a row of controls above it, `height` in all.
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, shown: Shown, overlay: &Overlay, height: f32) {
        let top = ui.cursor().top();
        ui.horizontal(|ui| right_ui(ui, |ui| self.controls_ui(ui, scene, shown, overlay)));
        match self.canvas_ui(ui, shown.judged, overlay, height - (ui.cursor().top() - top)) {
            Some(Gesture::Select(library, book)) => {
                scene.send(InspectAction::SelectLibrary(Some(library)));
                scene.send(InspectAction::SelectBook(book));
            }
            Some(Gesture::Move(library, position)) => {
                scene.send(InspectAction::SelectLibrary(Some(library)));
                scene.send(ScheduleAction::Edit(WhatIf::Place(library, position)));
            }
            None => {}
        }
    }

    fn tracks<'a>(&mut self, judged: &'a JudgedSchedule) -> (Tracks<'a>, Limits) {
        let alignment = *self.alignment.get_or_insert_with(|| Alignment::best_for(judged));
        let (tracks, key) = (Tracks { judged, alignment }, (judged.revision, alignment));
        self.limits.take_if(|(made_for, _)| *made_for != key);
        (tracks, self.limits.get_or_insert_with(|| (key, Limits::new(&tracks))).1)
    }

    fn controls_ui(&mut self, ui: &mut Ui, scene: Scene, shown: Shown, overlay: &Overlay) {
        let (tracks, limits) = self.tracks(shown.judged);
        let view = self.view.unwrap_or(limits.fitted);
        let selected =
            overlay.selected.and_then(|library| shown.judged.breakdown.position(library));
        ui.spacing_mut().item_spacing.x = 4.0;
        more_ui(ui, "More for the timeline", |ui| {
            if ui.button("Show the whole timeline").clicked() {
                self.view = None;
            }
            if ui.add_enabled(tracks.count() > 0, Button::new("Zoom to single books")).clicked() {
                self.view = Some(Viewport::near(&tracks, selected.unwrap_or(0)));
            }
            let mut is_aligned = tracks.alignment == Alignment::Ready;
            let align = ui.checkbox(&mut is_aligned, "Count days from when each library is ready");
            if align.on_hover_text("This shows more where shipping is brief.").changed() {
                (self.alignment, self.view) =
                    (Some(if is_aligned { Alignment::Ready } else { Alignment::Calendar }), None);
            }
            figure_item_ui(ui, scene, "Timeline", || {
                let against = overlay.comparison.map(|rival| format!(", against {}", rival.label));
                figure(
                    shown.title("Timeline") + &against.unwrap_or_default(),
                    &tracks,
                    view,
                    &overlay.marks(&tracks),
                )
            });
        });
        for (text, name, factor) in
            [("+", "Zoom in", ZOOM_STEP), ("−", "Zoom out", ZOOM_STEP.recip())]
        {
            if ui.button(text).accessible_name(name).on_hover_text(name).clicked() {
                let view = view.zoomed(factor, [0.5, 0.5], &limits);
                self.view = Some(selected.map_or(view, |position| view.centred_on(position)));
            }
        }
        if overlay.can_reorder && shown.schedule.history().is_some() {
            shortcuts::REDO.button_ui(ui, Button::new("Redo"), scene);
            shortcuts::UNDO.button_ui(ui, Button::new("Undo"), scene);
        }
        if overlay.can_reorder && overlay.comparison.is_some() {
            scene.on_click(ui.button("End comparison"), InspectAction::Compare(None));
        }
        let title =
            overlay.comparison.map_or(format!("Timeline of {}", shown.schedule.label), |rival| {
                format!("What changes in {}", rival.label)
            });
        rest_of_row_ui(ui, egui::RichText::new(title).strong());
    }

    /// The picture alone.
    pub fn canvas_ui(
        &mut self,
        ui: &mut Ui,
        judged: &JudgedSchedule,
        overlay: &Overlay,
        height: f32,
    ) -> Option<Gesture> {
        let (outer, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), height.max(80.0)),
            Sense::click_and_drag(),
        );
        let response = response.accessible_name("Timeline: arrow keys select a library");
        let (tracks, limits) = self.tracks(judged);
        let rect = Canvas::picture_in(outer);
        let selected = overlay.selected.and_then(|library| judged.breakdown.position(library));
        let mut canvas = Canvas { ui, tracks, view: self.view.unwrap_or(limits.fitted), rect };

        let is_new =
            std::mem::replace(&mut self.seen_selections, overlay.selections) != overlay.selections;
        if let Some(position) =
            selected.filter(|at| is_new && !canvas.view.positions(&tracks).contains(at))
        {
            canvas.view = canvas.view.centred_on(position);
        }
        if response.drag_started() && overlay.can_reorder {
            self.dragged =
                ui.input(|input| input.pointer.press_origin()).and_then(|at| grabbed(&canvas, at));
        }
        canvas.view = self.navigated(&canvas, &response, &limits).settled(&tracks, &limits);
        self.view =
            Some(canvas.view).filter(|&view| view != limits.fitted && !response.double_clicked());

        let key = (judged.revision, tracks.alignment, canvas.view, rect.size());
        self.cells.take_if(|(made_for, _)| *made_for != key);
        let make =
            || (key, cells(&tracks, canvas.view, [rect.width().into(), rect.height().into()]));
        canvas.draw(&self.cells.get_or_insert_with(make).1, &overlay.marks(&tracks), overlay);

        if self.dragged.is_some() {
            return self.drag(&canvas, &response);
        }
        let stepped =
            response.has_focus().then(|| step_selection(ui, &response, selected)).flatten();
        let stepped = stepped.and_then(|position| judged.breakdown.rows.get(position));
        stepped
            .map(|row| Gesture::Select(row.library, None))
            .or_else(|| point(&canvas, response, overlay))
    }

    fn navigated(&self, canvas: &Canvas, response: &Response, limits: &Limits) -> Viewport {
        let keys = |key| canvas.ui.input(|input| input.num_presses(key)) as f64;
        let sideways =
            if response.has_focus() { keys(Key::ArrowLeft) - keys(Key::ArrowRight) } else { 0.0 };
        let view = canvas.view.panned([PAN_STEP * sideways, 0.0]);
        let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) else {
            return view;
        };
        let (zoom, scroll) =
            canvas.ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta));
        let drag = if self.dragged.is_none() { response.drag_delta() } else { Vec2::ZERO };
        let shares = |points: Vec2| {
            [points.x / canvas.rect.width(), points.y / canvas.rect.height()].map(f64::from)
        };
        view.zoomed(zoom.into(), shares(pointer - canvas.rect.min), limits)
            .panned(shares(drag + scroll))
    }

    /// Shows where the dragged library would go, and moves it when it is let go.
    fn drag(&mut self, canvas: &Canvas, response: &Response) -> Option<Gesture> {
        let (ui, from) = (canvas.ui, self.dragged?);
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        self.dragged = self.dragged.filter(|_| response.dragged() && !is_cancelled);
        let library = canvas.tracks.judged.breakdown.rows.get(from)?.library;
        let pointer = ui.input(|input| input.pointer.latest_pos())?;
        let to =
            (canvas.place_of(canvas.rect.clamp(pointer)).1 as usize).min(canvas.tracks.count() - 1);
        let (edge, ink) = (
            canvas.y(if to > from { to + 1 } else { to } as f64),
            ui.visuals().strong_text_color(),
        );
        let painter = ui.painter_at(canvas.rect.expand(1.0));
        painter.hline(canvas.rect.x_range(), edge, (2.0, ink));
        let text = painter.layout_no_wrap(
            format!("Library {library} to place {}", grouped(to + 1)),
            egui::FontId::default(),
            ink,
        );
        let at = canvas
            .rect
            .shrink2(vec2(0.0, 2.0))
            .with_max_x(canvas.rect.right() - text.size().x)
            .clamp(pointer + vec2(14.0, -20.0));
        painter.rect_filled(
            egui::Rect::from_min_size(at, text.size()).expand(2.0),
            2.0,
            ui.visuals().window_fill,
        );
        painter.galley(at, text, ink);
        ui.set_cursor_icon(CursorIcon::Grabbing);
        (response.drag_stopped() && !is_cancelled && to != from)
            .then_some(Gesture::Move(library, to))
    }
}

fn row_at(canvas: &Canvas, point: Pos2) -> Option<usize> {
    let position = canvas.place_of(point).1 as usize;
    (canvas.rect.y_range().contains(point.y) && position < canvas.tracks.count())
        .then_some(position)
}

/// The row whose label or signup is at a point.
fn grabbed(canvas: &Canvas, point: Pos2) -> Option<usize> {
    let track = canvas.tracks.track(row_at(canvas, point)?);
    let signup = canvas.x(track.signup) - GRAB_MARGIN..=canvas.x(track.ready) + GRAB_MARGIN;
    (point.x < canvas.rect.left() || signup.contains(&point.x)).then_some(track.position)
}

/// Explains what is under the pointer, and selects it on a click.
fn point(canvas: &Canvas, response: Response, overlay: &Overlay) -> Option<Gesture> {
    let pointer = response.hover_pos()?;
    let (position, tracks) = (row_at(canvas, pointer)?, &canvas.tracks);
    let x = canvas.rect.contains(pointer).then(|| canvas.place_of(pointer).0);
    let mut text = describe(tracks, overlay, position, x);
    if overlay.can_reorder && grabbed(canvas, pointer).is_some() {
        canvas.ui.set_cursor_icon(CursorIcon::Grab);
        text += "\nDrag up or down to move it.";
    }
    let book = x.and_then(|x| book_at(tracks, &tracks.track(position), x));
    // Where books are too small to aim at, a click is meant for the library alone.
    let book = book.filter(|_| canvas.shows_books_of(position));
    let response = response.on_hover_text_at_pointer(text);
    response.clicked().then(|| {
        response.request_focus();
        Gesture::Select(tracks.judged.breakdown.rows[position].library, book.map(|(_, book)| book))
    })
}

/// The position that the arrow keys lead to, if one was pressed.
fn step_selection(ui: &Ui, response: &Response, selected: Option<usize>) -> Option<usize> {
    let filter =
        EventFilter { vertical_arrows: true, horizontal_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    let step = ui.input(|input| {
        input.num_presses(Key::ArrowDown) as isize - input.num_presses(Key::ArrowUp) as isize
    });
    (step != 0).then(|| selected.map_or(0, |position| position.saturating_add_signed(step)))
}
