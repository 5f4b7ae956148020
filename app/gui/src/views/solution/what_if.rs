//! The row of controls that change a schedule by hand. Each keeps its place whatever happens.

use bookscan_explain::WhatIf;
use egui::{Button, Ui};

use crate::state::{InspectAction, RunAction, ScheduleAction};
use crate::views::scene::{Scene, Shown};
use crate::views::shortcuts;
use crate::widgets::number::NumberField;
use crate::widgets::steady;

const FIELD_WIDTH: f32 = 52.0;

#[derive(Default)]
pub struct WhatIfView {
    /// Counted from 1, as on screen.
    place: usize,
    /// The selection and the revision that `place` was last set for.
    set_for: Option<(u64, u64)>,
}

impl WhatIfView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, shown: Shown) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            shortcuts::UNDO.button_ui(ui, Button::new("Undo"), scene);
            shortcuts::REDO.button_ui(ui, Button::new("Redo"), scene);
            ui.add_space(6.0);
            let best_books = ui.button("Best books").accessible_name("Best books for this order");
            scene.on_click(
                best_books.on_hover_text("The best books for this order, exactly"),
                ScheduleAction::Edit(WhatIf::BestBooks),
            );
            let solve = ui.add_enabled(
                scene.state.solve_obstacle().is_none(),
                Button::new("Continue solving"),
            );
            let solve = solve.accessible_name("Continue solving from here");
            scene.on_click(
                solve.on_hover_text("Starts a run from this schedule. Its result is never worse."),
                RunAction::Continue,
            );
            ui.add_space(6.0);
            self.library_ui(ui, scene, shown);
        });
    }

    fn library_ui(&mut self, ui: &mut Ui, scene: Scene, Shown { sheet, .. }: Shown) {
        let (inspection, breakdown) = (&scene.state.inspection, &sheet.breakdown);
        let Some(last_id) = (sheet.instance.library_count() as u32).checked_sub(1) else { return };
        let selected =
            inspection.library.or(breakdown.rows.first().map(|row| row.library)).unwrap_or(0);
        let position = breakdown.position(selected);
        let last_place = breakdown.rows.len() + usize::from(position.is_none());
        let key = Some((inspection.selections, sheet.revision));
        if std::mem::replace(&mut self.set_for, key) != key {
            self.place = position.map_or(last_place, |position| position + 1);
        }
        let mut library = selected;
        ui.label("Library");
        NumberField::new("Library to change", &mut library, 0..=last_id)
            .plain()
            .width(FIELD_WIDTH)
            .ui(ui)
            .on_hover_text("Click a library in the timeline or in a table, or type its id");
        if library != selected {
            scene.send(InspectAction::SelectLibrary(Some(library)));
        }
        ui.label("at place");
        NumberField::new("New place", &mut self.place, 1..=last_place).width(FIELD_WIDTH).ui(ui);
        let place = ui.add_enabled(
            position != Some(self.place - 1),
            steady(if position.is_some() { "Move" } else { "Add" }, 50.0),
        );
        let place = place
            .on_disabled_hover_text("Type another place, or drag the library in the timeline.");
        scene.on_click(place, ScheduleAction::Edit(WhatIf::Place(selected, self.place - 1)));
        let remove = ui
            .add_enabled(position.is_some(), Button::new("Drop"))
            .accessible_name("Drop the library");
        scene.on_click(remove, ScheduleAction::Edit(WhatIf::Remove(selected)));
    }
}
