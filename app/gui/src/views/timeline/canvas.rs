//! Paints the timeline on screen: cells, axes, each library's score, and what is laid over them.

use bookscan_figure::{Colour, ticks};
use bookscan_model::{counted, grouped};
use egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rangef, Rect, StrokeKind, Ui, pos2, vec2,
};

use super::cells::{BOOK_SIZE, Cell, EMPTY, SIGNUP, WASTE};
use super::overlay::{Mark, Overlay};
use super::tracks::{Alignment, Tracks};
use super::viewport::Viewport;
use crate::theme::{ink_on, paint};

/// Room around the picture: for row labels, each library's score, day labels and the legend.
const LEFT: f32 = 58.0;
const RIGHT: f32 = 56.0;
const DAY_LABELS: f32 = 16.0;
const LEGEND: f32 = 17.0;
/// The strip left of the picture in which marks show however thin their rows are.
const MARK_STRIP: f32 = 6.0;
/// Of more marks than this, the rest show only in that strip.
const MOST_ARROWS: usize = 400;
const TEXT_SIZE: f32 = 11.0;
/// The least height of a row with a label of its own, and the least size of a book with text.
const LABELLED_ROW: f32 = 13.0;
const LABELLED_BOOK: [f32; 2] = [30.0, 12.0];

pub struct Canvas<'a> {
    pub ui: &'a Ui,
    pub tracks: Tracks<'a>,
    pub view: Viewport,
    /// The picture itself, without its margins.
    pub rect: Rect,
}

impl Canvas<'_> {
    pub fn picture_in(outer: Rect) -> Rect {
        let rect = Rect::from_min_max(
            outer.min + vec2(LEFT, 0.0),
            outer.max - vec2(RIGHT, DAY_LABELS + LEGEND),
        );
        Rect::from_min_size(rect.min, rect.size().max(vec2(20.0, 20.0)))
    }

    pub fn x(&self, day: f64) -> f32 {
        self.rect.left() + self.view.days.share_of(day).clamp(-1.0, 2.0) as f32 * self.rect.width()
    }

    pub fn y(&self, row: f64) -> f32 {
        self.rect.top() + self.view.rows.share_of(row).clamp(-1.0, 2.0) as f32 * self.rect.height()
    }

    /// The day and the row at a point.
    pub fn place_of(&self, point: Pos2) -> (f64, f64) {
        let share = (point - self.rect.min) / self.rect.size();
        (self.view.days.at(share.x.into()), self.view.rows.at(share.y.into()))
    }

    /// Whether a row's books are drawn one by one.
    pub fn shows_books_of(&self, position: usize) -> bool {
        let book_width = f64::from(self.rect.width())
            / (self.view.days.length * self.tracks.track(position).per_day);
        book_width.min(self.row_height().into()) >= BOOK_SIZE
    }

    fn row_height(&self) -> f32 {
        self.rect.height() / self.view.rows.length as f32
    }

    fn inside(&self) -> Painter {
        self.ui.painter_at(self.rect)
    }

    fn label(&self, at: Pos2, anchor: Align2, text: String) -> Rect {
        self.ui.painter().text(
            at,
            anchor,
            text,
            FontId::proportional(TEXT_SIZE),
            self.ui.visuals().weak_text_color(),
        )
    }

    pub fn draw(&self, cells: &[Cell], marks: &[Mark], overlay: &Overlay) {
        let (visuals, painter) = (self.ui.visuals(), self.inside());
        painter.rect_filled(self.rect, 2.0, visuals.extreme_bg_color);
        self.day_axis();
        self.row_labels();
        self.cells(cells);
        self.scores();
        if self.tracks.alignment == Alignment::Calendar {
            painter.vline(
                self.x(self.tracks.judged.instance.days().into()),
                self.rect.y_range(),
                (1.5, paint(self.ui, Colour::Limit)),
            );
        }
        if overlay.comparison.is_some() {
            painter.rect_filled(self.rect, 0.0, visuals.extreme_bg_color.gamma_multiply(0.62));
        }
        overlay.day.into_iter().for_each(|day| self.veil_after(day));
        self.marks(marks);
        if let Some(position) =
            overlay.selected.and_then(|library| self.tracks.judged.breakdown.position(library))
        {
            let band = Rect::from_x_y_ranges(
                self.rect.x_range(),
                self.y(position as f64)..=self.y(position as f64 + 1.0),
            );
            painter.rect_stroke(band, 0.0, (1.2, visuals.strong_text_color()), StrokeKind::Middle);
        }
        self.legend(marks, overlay.comparison.is_some());
        let border = visuals.widgets.noninteractive.bg_stroke;
        painter.rect_stroke(self.rect, 2.0, border, StrokeKind::Inside);
    }

    fn cells(&self, cells: &[Cell]) {
        // A mesh has no soft edges, which would show as stripes between thin rows.
        let (mut mesh, painter) = (Mesh::default(), self.inside());
        let area = |cell: &Cell| {
            Rect::from_x_y_ranges(
                self.x(cell.x[0])..=self.x(cell.x[1]),
                self.y(cell.y[0])..=self.y(cell.y[1]),
            )
        };
        cells
            .iter()
            .for_each(|cell| mesh.add_colored_rect(area(cell), paint(self.ui, cell.colour)));
        painter.add(mesh);
        for (cell, book) in cells.iter().filter_map(|cell| Some((cell, cell.book?))) {
            let area = area(cell);
            if area.width() >= LABELLED_BOOK[0] && area.height() >= LABELLED_BOOK[1] {
                let score = grouped(self.tracks.judged.instance.score(book));
                let is_tall = area.height() >= 2.0 * LABELLED_BOOK[1] + 2.0;
                let ink = ink_on(paint(self.ui, cell.colour));
                let lay_out =
                    |text| painter.layout_no_wrap(text, FontId::proportional(TEXT_SIZE), ink);
                let texts = [
                    format!("book {book}{}{score}", if is_tall { "\nscore " } else { ": " }),
                    format!("{book}: {score}"),
                    score,
                ];
                if let Some(text) =
                    texts.into_iter().map(lay_out).find(|text| text.size().x + 3.0 <= area.width())
                {
                    painter.galley(area.center() - text.size() / 2.0, text, ink);
                }
            }
        }
    }

    /// Bands of rows that are about a point high, or else single rows.
    fn bands(&self) -> impl Iterator<Item = (std::ops::Range<usize>, Rangef)> {
        let (positions, stride) =
            (self.view.positions(&self.tracks), self.row_height().recip().ceil().max(1.0) as usize);
        (positions.start / stride * stride..positions.end).step_by(stride).map(move |first| {
            let band = first..self.tracks.count().min(first + stride);
            let range = Rangef::new(self.y(band.start as f64), self.y(band.end as f64));
            (band, range)
        })
    }

    /// A bar at the right of each row for what its library scores.
    fn scores(&self) {
        let rows = &self.tracks.judged.breakdown.rows;
        let most = rows.iter().map(|row| row.score).max().unwrap_or(0).max(1) as f32;
        let strip = Rect::from_x_y_ranges(
            self.rect.right() + 4.0..=self.rect.right() + RIGHT,
            self.rect.y_range(),
        );
        let mut mesh = Mesh::default();
        for (band, range) in self.bands() {
            let mean = rows[band.clone()].iter().map(|row| row.score).sum::<u64>() as f32
                / band.len() as f32;
            let range = if range.span() >= 5.0 { range.shrink(0.08 * range.span()) } else { range };
            let bar = Rect::from_x_y_ranges(
                strip.left()..=strip.left() + strip.width() * mean / most,
                range,
            );
            mesh.add_colored_rect(bar, paint(self.ui, Colour::Scored));
        }
        self.ui.painter_at(strip).add(mesh);
        self.label(strip.left_bottom() + vec2(0.0, 2.0), Align2::LEFT_TOP, "its score".into());
    }

    fn veil_after(&self, day: f64) {
        let (visuals, mut mesh) = (self.ui.visuals(), Mesh::default());
        for (band, range) in self.bands() {
            let from = self.x(day - self.tracks.track(band.start).origin).max(self.rect.left());
            let veil = Rect::from_x_y_ranges(from..=self.rect.right().max(from), range);
            mesh.add_colored_rect(veil, visuals.extreme_bg_color.gamma_multiply(0.85));
        }
        self.inside().add(mesh);
        let signing =
            self.tracks.judged.breakdown.rows.partition_point(|row| row.ready_day as f64 <= day);
        match self.tracks.alignment {
            Alignment::Calendar => {
                self.inside().vline(self.x(day), self.rect.y_range(), (1.5, visuals.text_color()))
            }
            Alignment::Ready => self.inside().hline(
                self.rect.x_range(),
                self.y(signing as f64),
                (1.5, paint(self.ui, SIGNUP)),
            ),
        };
    }

    fn marks(&self, marks: &[Mark]) {
        let strip = Rect::from_x_y_ranges(
            self.rect.left() - MARK_STRIP - 1.0..=self.rect.left() - 1.0,
            self.rect.y_range(),
        );
        let (painter, half) = (self.inside(), (0.42 * self.row_height()).max(1.25));
        let mut ticks = Mesh::default();
        for (index, mark) in marks.iter().enumerate() {
            let (colour, y) = (paint(self.ui, mark.colour), self.y(mark.row));
            let band = Rangef::new(y - half, y + half);
            ticks.add_colored_rect(Rect::from_x_y_ranges(strip.x_range(), band), colour);
            if index + MOST_ARROWS < marks.len() || !self.rect.y_range().contains(y) {
                continue;
            }
            if mark.is_finding {
                // A tint would hide the very cells that the finding is about.
                if self.row_height() >= LABELLED_ROW {
                    let row = Rect::from_x_y_ranges(self.rect.x_range(), band);
                    painter.rect_stroke(row, 0.0, (1.5, colour), StrokeKind::Outside);
                }
                continue;
            }
            let Some([from, to]) =
                mark.new_signup.filter(|_| self.tracks.alignment == Alignment::Calendar)
            else {
                painter.rect_filled(
                    Rect::from_x_y_ranges(self.rect.x_range(), band),
                    0.0,
                    colour.gamma_multiply(0.28),
                );
                continue;
            };
            let signup =
                Rect::from_x_y_ranges(self.x(from)..=self.x(to).max(self.x(from) + 4.0), band);
            if let Some(old) = mark.old_signup {
                painter.line_segment(
                    [pos2(self.x(old), y), signup.center()],
                    (1.0, colour.gamma_multiply(0.7)),
                );
            }
            painter.rect_filled(signup.expand2(vec2(0.0, (2.0 - half).max(0.0))), 1.0, colour);
        }
        self.ui.painter_at(strip).add(ticks);
    }

    /// Where not every row has room for a label, its place says more than its library's id.
    fn row_labels(&self) {
        let every = match self.row_height() {
            LABELLED_ROW.. => 1,
            height => ticks::round_step(f64::from(2.0 * LABELLED_ROW / height)) as usize,
        };
        let positions = self.view.positions(&self.tracks);
        for position in
            (positions.start.next_multiple_of(every) + every - 1..positions.end).step_by(every)
        {
            let at = pos2(self.rect.left() - MARK_STRIP - 3.0, self.y(position as f64 + 0.5));
            if self.rect.y_range().shrink(4.0).contains(at.y) {
                let library = self.tracks.judged.breakdown.rows[position].library;
                let text = if every == 1 {
                    format!("lib {library}")
                } else {
                    format!("#{}", grouped(position + 1))
                };
                self.label(at, Align2::RIGHT_CENTER, text);
            }
        }
    }

    fn day_axis(&self) {
        let step = ticks::round_step(
            (self.view.days.length * 80.0 / f64::from(self.rect.width())).max(1.0),
        );
        for day in ticks::multiples(step, [self.view.days.start, self.view.days.end()]) {
            let faint = self.ui.visuals().weak_text_color().gamma_multiply(0.15);
            self.inside().vline(self.x(day), self.rect.y_range(), (1.0, faint));
            if self.x(day) < self.rect.right() - 14.0 {
                self.label(
                    pos2(self.x(day), self.rect.bottom() + 2.0),
                    Align2::CENTER_TOP,
                    ticks::number(day, step),
                );
            }
        }
        let name = if self.tracks.alignment == Alignment::Calendar { "day" } else { "its day" };
        self.label(self.rect.left_bottom() + vec2(-LEFT, 2.0), Align2::LEFT_TOP, name.into());
    }

    fn legend(&self, marks: &[Mark], is_comparing: bool) {
        let (judged, painter) = (self.tracks.judged, self.ui.painter());
        let mut at = self.rect.left_bottom() + vec2(-LEFT, DAY_LABELS + LEGEND / 2.0 + 1.0);
        let mut key = |colours: &[Color32], name: String| {
            let width = if colours.len() > 1 { 3.0 } else { 9.0 };
            for &colour in colours {
                painter.rect_filled(
                    Rect::from_min_size(at - vec2(0.0, 4.5), vec2(width, 9.0)),
                    0.0,
                    colour,
                );
                at.x += width;
            }
            at.x = self.label(at + vec2(4.0, 0.0), Align2::LEFT_CENTER, name).right() + 10.0;
        };
        if !is_comparing {
            let shades: Vec<_> = (0..=Colour::STRONGEST_SHADE)
                .map(|level| paint(self.ui, Colour::Shade(level)))
                .collect();
            key(&shades, format!("0 to {} a day", counted(judged.shipping.best_day, "point")));
            for (colour, name, is_present) in [
                (SIGNUP, "signup", self.tracks.alignment == Alignment::Calendar),
                (EMPTY, "empty slots", true),
                (
                    WASTE,
                    "repeated or too late",
                    judged.report.books_repeated + judged.report.books_after_deadline > 0,
                ),
            ] {
                is_present.then(|| key(&[paint(self.ui, colour)], name.into()));
            }
        }
        let mut named = Vec::new();
        for mark in marks.iter().rev() {
            if !named.contains(&mark.name) {
                named.push(mark.name);
                key(&[paint(self.ui, mark.colour)], mark.name.into());
            }
        }
    }
}
