//! One library hands a shared book to another, and takes one in return if it holds any of theirs.

use bookscan_plugin_api::{Context, Edit, Move, Parameters};

/// Exchanges books between two libraries that share some.
pub struct ExchangeBooks;

impl Move for ExchangeBooks {
    const NAME: &str = "exchange_books";
    const DESCRIPTION: &str = "Exchanges books between two libraries that share some.";
    const WEIGHT: f64 = 7.5;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        /// Books looked at before deciding that the library shares none.
        const LOOKS: usize = 32;
        let Some(position) = context.random_position() else { return };
        let (instance, schedule) = (context.instance(), context.schedule());
        let library = schedule.order()[position];
        let books = instance.books(library);
        let from_random = books.iter().cycle().skip(context.below(books.len()));
        let wanted = from_random.take(LOOKS.min(books.len())).find_map(|&book| {
            Some((book, schedule.shipper(book).filter(|&shipper| shipper != library)?))
        });
        let Some((book, partner)) = wanted else { return };
        edits.push(Edit::Ship { library, book });

        let theirs = instance.books(partner);
        let given = theirs.iter().find(|&&book| schedule.shipper(book) == Some(library));
        edits.extend(given.map(|&book| Edit::Ship { library: partner, book }));
    }
}
