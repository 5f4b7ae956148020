//! A table is one stop for the Tab key. In it, the arrow keys move a cursor, and Enter clicks.

use egui::accesskit::Role;
use egui::{EventFilter, Id, Key, Rect, Sense, Ui, WidgetInfo};

/// How far Page Up and Page Down go.
const PAGE_ROWS: isize = 10;

/// A cell.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    /// `None` for the headings.
    pub row: Option<usize>,
    pub column: usize,
}

pub struct Cursor {
    id: Id,
    /// `None` unless the table has the focus.
    pub place: Option<Place>,
    pub has_moved: bool,
    pub is_pressed: bool,
}

impl Cursor {
    /// Follows the keys. It begins on the `selected` row.
    pub fn new(ui: &Ui, table: &str, [rows, columns]: [usize; 2], selected: Option<usize>) -> Self {
        let id = ui.scope_id().with((table, "cursor"));
        if !ui.memory(|memory| memory.has_focus(id)) {
            return Self { id, place: None, has_moved: false, is_pressed: false };
        }
        let filter = EventFilter {
            vertical_arrows: true,
            horizontal_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
        let steps = |back, forth| {
            ui.input(|input| input.num_presses(forth) as isize - input.num_presses(back) as isize)
        };
        let down =
            steps(Key::ArrowUp, Key::ArrowDown) + PAGE_ROWS * steps(Key::PageUp, Key::PageDown);
        let before = ui
            .data(|data| data.get_temp(id))
            .unwrap_or(Place { row: selected.or(Some(0)), column: 0 });
        // The headings are line 0.
        let line = before.row.map_or(0, |row| row + 1).saturating_add_signed(down).min(rows);
        let column = before.column.saturating_add_signed(steps(Key::ArrowLeft, Key::ArrowRight));
        let place =
            Place { row: line.checked_sub(1), column: column.min(columns.saturating_sub(1)) };
        ui.data_mut(|data| data.insert_temp(id, place));
        let is_pressed = ui.input(|input| {
            input.modifiers.is_none()
                && (input.key_pressed(Key::Enter) || input.key_pressed(Key::Space))
        });
        Self { id, place: Some(place), has_moved: place != before, is_pressed }
    }

    /// Marks a cell if the cursor is on it, and says whether Enter was pressed there.
    pub fn cell_ui(&self, ui: &Ui, place: Place) -> bool {
        if self.place == Some(place) {
            ui.painter().rect_stroke(
                ui.max_rect(),
                2.0,
                (1.5, ui.visuals().strong_text_color()),
                egui::StrokeKind::Inside,
            );
        }
        self.place == Some(place) && self.is_pressed
    }

    /// Lets the table, which fills `rect`, take the focus.
    pub fn offer_focus(&self, ui: &Ui, table: &str, rect: Rect) {
        let name = format!("Table of {}: arrow keys and Enter choose", table.replace('_', " "));
        ui.interact(rect, self.id, Sense::focusable_noninteractive())
            .widget_info(|| WidgetInfo::labeled(Role::Table, true, &name));
    }
}
