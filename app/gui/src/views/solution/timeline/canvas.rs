//! Draws the part of the timeline that is in sight, at most one row for each point of height.

use bookscan_model::breakdown::Row;
use bookscan_model::grouped;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rangef, Rect, Ui, pos2, vec2};

use super::{GUTTER, Scene, Selection, Span};
use crate::theme::Palette;
use crate::widgets::chart::round_step;

pub struct Canvas<'a> {
    pub painter: Painter,
    pub rect: Rect,
    pub view: [Span; 2],
    pub scene: &'a Scene<'a>,
}

impl<'a> Canvas<'a> {
    fn x(&self, day: u64) -> f32 {
        self.view[0].to_screen(day as f64, self.rect.x_range())
    }

    fn y(&self, position: usize) -> f32 {
        self.view[1].to_screen(position as f64, self.rect.y_range())
    }

    pub fn row_at(&self, at: Pos2) -> Option<(usize, &'a Row)> {
        let position = (self.view[1].start
            + f64::from((at.y - self.rect.top()) / self.rect.height()) * self.view[1].length)
            as usize;
        Some((position, self.scene.sheet.breakdown.rows.get(position)?))
    }

    pub fn draw(&self, ui: &Ui, selection: &Selection, day: Option<u64>, has_focus: bool) {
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
