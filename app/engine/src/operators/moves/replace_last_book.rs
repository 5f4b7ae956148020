//! Books ship best first, so a library's last book is its worst. Another holder may pick it up.

use bookscan_plugin_api::{Context, Edit, Move, Parameters};

/// Replaces a library's last book with an unscanned one.
pub struct ReplaceLastBook;

impl Move for ReplaceLastBook {
    const NAME: &str = "replace_last_book";
    const DESCRIPTION: &str = "Replaces a library's last book with an unscanned one.";
    const WEIGHT: f64 = 7.5;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        let Some(position) = context.random_position() else { return };
        let (instance, schedule) = (context.instance(), context.schedule());
        let library = schedule.order()[position];
        let books = instance.books(library);
        // With a slot to spare, it would already have taken every unscanned book.
        let slots = instance.slots(library, schedule.ready_day(position));
        if slots >= books.len() as u64 {
            return;
        }
        let shipped_by = |shipper| move |book: &&u32| schedule.shipper(**book) == shipper;
        if let Some(&unscanned) = books.iter().find(shipped_by(None))
            && let Some(&last) = books.iter().rfind(shipped_by(Some(library)))
        {
            edits.extend([Edit::Drop { book: last }, Edit::Ship { library, book: unscanned }]);
        }
    }
}
