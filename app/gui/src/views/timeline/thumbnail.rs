//! A whole timeline in little room, with no axes and nothing to click.

use egui::{Mesh, Rect, Sense, Ui, Vec2, pos2, vec2};

use super::cells::{Cell, cells};
use super::tracks::{Alignment, Tracks};
use super::viewport::{Limits, Viewport};
use crate::tasks::judged::JudgedSchedule;
use crate::theme::paint;

#[derive(Default)]
pub struct Thumbnail {
    drawn: Option<Drawn>,
}

/// Kept with the score, revision and size that it was made for.
struct Drawn {
    made_for: (u64, u64, Vec2),
    view: Viewport,
    cells: Vec<Cell>,
}

impl Thumbnail {
    pub fn ui(&mut self, ui: &mut Ui, judged: Option<&JudgedSchedule>, height: f32) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        ui.painter().rect_filled(rect, 2.0, ui.visuals().extreme_bg_color);
        let Some(judged) = judged else { return };
        let made_for = (judged.breakdown.score, judged.revision, rect.size());
        self.drawn.take_if(|drawn| drawn.made_for != made_for);
        let Drawn { view, cells, .. } = self.drawn.get_or_insert_with(|| {
            let tracks = Tracks { judged, alignment: Alignment::best_for(judged) };
            let view = Limits::new(&tracks).fitted;
            Drawn {
                made_for,
                view,
                cells: cells(&tracks, view, [rect.width().into(), rect.height().into()]),
            }
        });
        let mut mesh = Mesh::default();
        for cell in cells {
            let corner = |end: usize| {
                pos2(view.days.share_of(cell.x[end]) as f32, view.rows.share_of(cell.y[end]) as f32)
            };
            let [min, max] = [0, 1].map(|end| rect.lerp_inside(corner(end).to_vec2()));
            mesh.add_colored_rect(Rect::from_min_max(min, max), paint(ui, cell.colour));
        }
        ui.painter_at(rect).add(mesh);
    }
}
