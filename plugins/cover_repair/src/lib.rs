//! Cover repair, for instances with many small libraries and few missed books.
//!
//! A random replacement almost never helps there. This move starts from a missed book, signs one
//! of its holders, and unsigns the library that the newcomer makes most nearly redundant.

use bookscan_plugin_api::{
    BookId, Context, Edit, LibraryId, Move, Parameter, Parameters, export_moves,
};

struct CoverRepair {
    looks: i32,
}

impl Move for CoverRepair {
    const NAME: &str = "cover_repair";
    const DESCRIPTION: &str =
        "Signs a holder of a missed book in place of a library that it overlaps.";
    const WEIGHT: f64 = 100.0;
    const PARAMETERS: &[Parameter] = &[Parameter::integer(
        "looks",
        200,
        1..=10_000,
        "Random books to look at for a missed one.",
    )];

    fn new(parameters: &Parameters) -> Self {
        Self { looks: parameters.integer("looks") }
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        /// Of a large library, only the best books are considered.
        const MOST_BOOKS: usize = 16;
        let Some(library) = self.holder_of_missed_book(context) else { return };
        let (instance, schedule) = (context.instance(), context.schedule());
        let shippers = instance
            .books(library)
            .iter()
            .take(MOST_BOOKS)
            .filter_map(|&book| schedule.shipper(book));
        let rival = shippers.min_by_key(|&rival| loss_without(context, rival, library));
        let position =
            rival.and_then(|rival| schedule.position(rival)).or_else(|| context.random_position());
        edits.extend(position.map(|position| Edit::Replace { position, library }));
    }
}

impl CoverRepair {
    fn holder_of_missed_book(&self, context: &Context) -> Option<LibraryId> {
        let (instance, schedule) = (context.instance(), context.schedule());
        let mut books = (0..self.looks)
            .take(instance.book_count())
            .map(|_| context.below(instance.book_count()) as BookId);
        let missed = books.find(|&book| schedule.shipper(book).is_none())?;
        context.pick(instance.holders(missed)).filter(|&holder| schedule.position(holder).is_none())
    }
}

/// The score of the rival's books that neither the newcomer nor another signed library holds.
fn loss_without(context: &Context, rival: LibraryId, newcomer: LibraryId) -> u64 {
    /// Large libraries are judged by a sample.
    const MOST_BOOKS: usize = 32;
    let (instance, schedule) = (context.instance(), context.schedule());
    let can_take_over = |&holder: &LibraryId| {
        holder == newcomer || (holder != rival && schedule.position(holder).is_some())
    };
    let books = instance.books(rival).iter().take(MOST_BOOKS);
    let lost = books.filter(|&&book| !instance.holders(book).iter().any(can_take_over));
    lost.map(|&book| u64::from(instance.score(book))).sum()
}

export_moves!("cover_repair": CoverRepair);
