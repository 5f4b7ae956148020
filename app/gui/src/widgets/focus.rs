//! Shows where the keyboard is, and brings that into sight.

use egui::containers::menu::MenuState;
use egui::output::OutputEvent;
use egui::{Context, Response, ScrollArea, StrokeKind, Ui};

fn focused(context: &Context) -> Option<Response> {
    context.read_response(context.memory(|memory| memory.focused())?)
}

/// Draws one kind of ring around whichever control has the focus. It goes last in a frame.
pub fn focus_ring_ui(ui: &Ui) {
    if let Some(control) = focused(ui.ctx()).filter(|control| control.interact_rect.is_positive()) {
        let stroke = (2.0, ui.visuals().strong_text_color());
        ui.ctx().layer_painter(control.layer_id).rect_stroke(
            control.interact_rect,
            3.0,
            stroke,
            StrokeKind::Middle,
        );
    }
}

/// A scroll area that follows the focus.
pub fn scrolling_ui<R>(ui: &mut Ui, area: ScrollArea, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let follow = |ui: &mut Ui| {
        let was_drawn = |ui: &Ui| {
            let id = ui.memory(|memory| memory.focused());
            id.is_some_and(|id| {
                ui.ctx().viewport(|viewport| viewport.this_pass.widgets.contains(id))
            })
        };
        let is_before = was_drawn(ui);
        let result = contents(ui);
        let memory = ui.scope_id().with("followed focus");
        let inside = focused(ui.ctx()).filter(|_| !is_before && was_drawn(ui));
        let now = inside.as_ref().map(|control| control.id);
        if ui.data(|data| data.get_temp(memory)) != Some(now) {
            ui.data_mut(|data| data.insert_temp(memory, now));
            inside.into_iter().for_each(|control| ui.scroll_to_rect(control.rect, None));
        }
        result
    };
    area.show(ui, follow).inner
}

/// Draws a menu's items, and closes it when one is chosen. egui does that only for the pointer.
pub fn menu_items_ui(ui: &mut Ui, items: impl FnOnce(&mut Ui)) {
    let is_click = |event: &&OutputEvent| matches!(event, OutputEvent::Clicked(_));
    let clicks = |ui: &Ui| ui.output(|output| output.events.iter().filter(is_click).count());
    let before = clicks(ui);
    items(ui);
    if clicks(ui) > before && !MenuState::from_ui(ui, |menu, _| menu.open_item.is_some()) {
        ui.close();
    }
}
