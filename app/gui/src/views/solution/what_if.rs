//! The row of controls that change a schedule by hand.

use egui::{Button, DragValue, Ui};

use super::{Scene, Selection};
use crate::state::{State, WhatIf};
use crate::widgets::signed;

#[derive(Default)]
pub struct WhatIfView {
    /// Counted from 1, as in the table.
    position: usize,
    seen_changes: u64,
}

impl WhatIfView {
    pub fn ui(&mut self, ui: &mut Ui, state: &State, scene: &Scene, selection: &mut Selection) {
        let (breakdown, libraries) =
            (&scene.sheet.breakdown, scene.sheet.instance.library_count() as u32);
        let mut library =
            selection.library.or(breakdown.rows.first().map(|row| row.library)).unwrap_or(0);
        let position = breakdown.position(library);
        if std::mem::replace(&mut self.seen_changes, selection.changes) != selection.changes {
            self.position = position.map_or(self.position, |position| position + 1);
        }
        let post = |change: WhatIf| scene.background.post(move |state| state.what_if(change));
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            ui.label("What if library");
            if ui
                .add(DragValue::new(&mut library).range(0..=libraries.saturating_sub(1)))
                .accessible_name("Library to change")
                .changed()
            {
                selection.set(library);
            }
            ui.label("at");
            let last = breakdown.rows.len() + usize::from(position.is_none());
            ui.add(DragValue::new(&mut self.position).range(1..=last.max(1)).prefix("#"))
                .accessible_name("New position");
            let is_change = libraries > 0 && position != Some(self.position - 1);
            if ui
                .add_enabled(
                    is_change,
                    Button::new(if position.is_some() { "Move" } else { "Add" }),
                )
                .clicked()
            {
                post(WhatIf::Place(library, self.position - 1));
            }
            if ui.add_enabled(position.is_some(), Button::new("Remove")).clicked() {
                post(WhatIf::Remove(library));
            }
            let before = state.score_before_edit();
            let label = before.map_or("Undo".into(), |before| {
                format!("Undo {}", signed(breakdown.score as i64 - before as i64))
            });
            if ui
                .add_enabled(before.is_some(), Button::new(label))
                .accessible_name("Undo")
                .clicked()
            {
                scene.background.post(State::undo);
            }
            ui.add_space(6.0);
            if ui
                .button("Best books")
                .accessible_name("Best books for this order")
                .on_hover_text("The best books for this order, exactly")
                .clicked()
            {
                post(WhatIf::BestBooks);
            }
            let solve = ui
                .add_enabled(state.solve_obstacle().is_none(), Button::new("Continue solving"))
                .accessible_name("Continue solving from here");
            if solve
                .on_hover_text("Starts a run from this schedule. Its result is never worse.")
                .clicked()
            {
                scene.background.post(|state| state.solve(true));
            }
        });
    }
}
