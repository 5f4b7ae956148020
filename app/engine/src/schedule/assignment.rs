//! The best books for a given order, exactly.
//!
//! The sets of books that can all be shipped form a matroid, so taking books by falling score is
//! optimal. Each is placed along an augmenting path through the libraries. When a search fails,
//! every library that it visited is full for good, and is closed to later searches.

use bookscan_model::{BookId, Instance, LibraryId, Submission};

use super::ranked::RankedBook;
use super::solution::Solution;

const NONE: u32 = u32::MAX;

/// The best solution that signs these distinct libraries in this order. Libraries that end up with
/// no book are left out.
pub fn best_books(instance: &Instance, order: &[LibraryId]) -> Solution {
    best_books_unless(instance, order, || false).unwrap_or_default()
}

/// [`best_books`], or `None` as soon as `give_up` says so.
pub fn best_books_unless(
    instance: &Instance,
    order: &[LibraryId],
    give_up: impl Fn() -> bool,
) -> Option<Solution> {
    let mut placer = Placer {
        instance,
        owners: vec![NONE; instance.book_count()],
        indexes: vec![NONE; instance.library_count()],
        binding: Vec::new(),
        queue: Vec::new(),
    };
    let mut day = 0;
    for &library in order {
        day += u64::from(instance.signup_days(library));
        placer.sign(library, instance.usable_slots(library, day));
    }
    for (index, book) in placer.contested_books().into_iter().enumerate() {
        if index % 256 == 0 && give_up() {
            return None;
        }
        placer.place(book);
    }
    let mut submission = Submission::default();
    for &library in order {
        let owned = |book: &BookId| placer.owners[*book as usize] == library;
        submission.push_if_shipping(library, instance.books(library).iter().copied().filter(owned));
    }
    Some(Solution::new(instance, submission))
}

/// A library with fewer slots than books.
struct Binding {
    library: LibraryId,
    free_slots: usize,
    /// Books given to it that another library might take. Entries go stale and are weeded out.
    movable: Vec<BookId>,
    /// The book whose search last came here.
    visitor: BookId,
    /// The book that it would receive on that search's path.
    incoming: BookId,
}

struct Placer<'a> {
    instance: &'a Instance,
    owners: Vec<LibraryId>,
    /// By library: its index in `binding`, until it is closed.
    indexes: Vec<u32>,
    binding: Vec<Binding>,
    queue: Vec<usize>,
}

impl Placer<'_> {
    fn sign(&mut self, library: LibraryId, slots: usize) {
        let books = self.instance.books(library);
        if slots == books.len() {
            for &book in books {
                if self.owners[book as usize] == NONE {
                    self.owners[book as usize] = library;
                }
            }
        } else if slots > 0 {
            self.indexes[library as usize] = self.binding.len() as u32;
            let (movable, visitor, incoming) = (Vec::new(), NONE, NONE);
            self.binding.push(Binding { library, free_slots: slots, movable, visitor, incoming });
        }
    }

    /// The books that only binding libraries can ship, best first.
    fn contested_books(&self) -> Vec<BookId> {
        let mut listed = vec![false; self.owners.len()];
        let mut keys = Vec::new();
        for &book in self.binding.iter().flat_map(|binding| self.instance.books(binding.library)) {
            let first = !std::mem::replace(&mut listed[book as usize], true);
            if first && self.owners[book as usize] == NONE {
                keys.push(RankedBook::new(self.instance.score(book), book));
            }
        }
        keys.sort_unstable();
        keys.into_iter().map(RankedBook::book).collect()
    }

    fn place(&mut self, book: BookId) {
        self.queue.clear();
        let mut found = self.visit_holders(book, book).0;
        let mut next = 0;
        while found.is_none() && next < self.queue.len() {
            found = self.expand(self.queue[next], book);
            next += 1;
        }
        let Some(mut binding_index) = found else {
            for &binding_index in &self.queue {
                self.indexes[self.binding[binding_index].library as usize] = NONE;
            }
            return;
        };
        self.binding[binding_index].free_slots -= 1;
        loop {
            let Binding { library, incoming, movable, .. } = &mut self.binding[binding_index];
            movable.push(*incoming);
            match std::mem::replace(&mut self.owners[*incoming as usize], *library) {
                NONE => return,
                previous => binding_index = self.indexes[previous as usize] as usize,
            }
        }
    }

    /// Offers each of a full library's books to their other holders.
    fn expand(&mut self, binding_index: usize, search: BookId) -> Option<usize> {
        let mut index = 0;
        while let Some(&book) = self.binding[binding_index].movable.get(index) {
            let still_here = self.owners[book as usize] == self.binding[binding_index].library;
            match if still_here { self.visit_holders(book, search) } else { (None, 0) } {
                (Some(found), _) => return Some(found),
                (None, 0 | 1) => drop(self.binding[binding_index].movable.swap_remove(index)),
                (None, _) => index += 1,
            }
        }
        None
    }

    /// Queues a book's unvisited holders. Returns the one with the most free slots, if any has one,
    /// and how many holders are open.
    fn visit_holders(&mut self, book: BookId, search: BookId) -> (Option<usize>, usize) {
        let (mut found, mut most, mut open) = (None, 0, 0);
        for &library in self.instance.holders(book) {
            let binding_index = self.indexes[library as usize] as usize;
            let Some(holder) = self.binding.get_mut(binding_index) else { continue };
            open += 1;
            if holder.visitor != search {
                (holder.visitor, holder.incoming) = (search, book);
                self.queue.push(binding_index);
                if holder.free_slots > most {
                    (found, most) = (Some(binding_index), holder.free_slots);
                }
            }
        }
        (found, open)
    }
}
