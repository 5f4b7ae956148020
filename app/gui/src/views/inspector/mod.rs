//! The panel at the right that tells of the selected library and book, and changes the library's place.

mod book;
mod library;

use egui::{Panel, Ui};

use super::scene::Scene;

/// The share of the panel that a book gets below its library.
const BOOK_SHARE: f32 = 0.4;

#[derive(Default)]
pub struct Inspector {
    library: library::LibraryView,
}

impl Inspector {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let (inspection, Some(shown)) = (&scene.state.inspection, scene.shown()) else { return };
        match (inspection.library, inspection.book) {
            (Some(library), Some(book)) => {
                let frame =
                    egui::Frame::NONE.inner_margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
                let panel = Panel::bottom("book")
                    .frame(frame)
                    .resizable(false)
                    .exact_size(BOOK_SHARE * ui.available_height());
                panel.show(ui, |ui| book::book_ui(ui, scene, shown.judged, book));
                self.library.ui(ui, scene, shown.judged, library);
            }
            (Some(library), None) => self.library.ui(ui, scene, shown.judged, library),
            (None, Some(book)) => book::book_ui(ui, scene, shown.judged, book),
            (None, None) => {}
        }
    }
}
