//! The best books for a given order, exactly.
//!
//! The sets of books that can all be shipped form a matroid, so taking books by falling score is
//! optimal. Each is placed along an augmenting path through the libraries. When a search fails,
//! every library that it visited is full for good, and is closed to later searches.

use super::problem::{Problem, span};
use super::schedule::Schedule;
use crate::host::{InstanceArrays, NONE};
use crate::invalid::Reason;
use crate::{BookId, Edit, InvalidEdit, LibraryId};

/// By book: the library that ships it, or [`NONE`], in the best schedule that signs these distinct
/// libraries in this order. `None` as soon as `give_up` says so.
pub fn best_shippers(
    instance: InstanceArrays,
    order: &[LibraryId],
    give_up: impl Fn() -> bool,
) -> Option<Vec<LibraryId>> {
    let mut placer = Placer {
        instance,
        owners: vec![NONE; instance.scores.len()],
        indexes: vec![NONE; instance.signup_days.len()],
        binding: Vec::new(),
        queue: Vec::new(),
    };
    let mut days_left = instance.days;
    for &library in order {
        days_left = days_left.saturating_sub(instance.signup_days[library as usize]);
        let slots = u64::from(days_left) * u64::from(instance.books_per_day[library as usize]);
        placer.sign(library, slots.min(placer.books(library).len() as u64) as usize);
    }
    for (index, book) in placer.contested_books().into_iter().enumerate() {
        if index % 256 == 0 && give_up() {
            return None;
        }
        placer.place(book);
    }
    Some(placer.owners)
}

impl<P: Problem> Schedule<P> {
    /// See [`Context::score_of_order`](crate::Context::score_of_order).
    pub fn score_of_order(&self, order: &[LibraryId]) -> Result<u64, InvalidEdit> {
        let shippers = self.checked_shippers(order)?;
        let shipped = self
            .problem
            .arrays()
            .scores
            .iter()
            .zip(shippers)
            .filter(|&(_, shipper)| shipper != NONE);
        Ok(shipped.map(|(&score, _)| u64::from(score)).sum())
    }

    /// See [`Context::best_books`](crate::Context::best_books).
    pub fn draft_best_books(&mut self, order: &[LibraryId]) -> Result<u64, InvalidEdit> {
        let shippers = self.checked_shippers(order)?;
        let shared =
            self.order.iter().zip(order).take_while(|(signed, wanted)| signed == wanted).count();
        let removals = (shared..self.order.len()).rev().map(|position| Edit::Remove { position });
        // Those that are too late are left out, since days could add up to more than a `u32` holds.
        let mut days_left = Some(self.problem.arrays().days);
        let in_time = order.iter().take_while(|&&library| {
            days_left =
                days_left.and_then(|days| days.checked_sub(self.problem.signup_days(library)));
            days_left > Some(0)
        });
        let insertions = in_time
            .enumerate()
            .skip(shared)
            .map(|(position, &library)| Edit::Insert { position, library });
        let edits: Vec<Edit> = removals.chain(insertions).collect();
        self.draft(&edits)?;

        // A library may then have more books than slots. It drops its worst, and those cannot be better
        // than the books that it was meant to have, or these would not have been the best.
        let wanted = (0..)
            .zip(shippers)
            .filter(|&(book, library)| library != NONE && self.shippers[book as usize] != library);
        let edits: Vec<Edit> = wanted.map(|(book, library)| Edit::Ship { library, book }).collect();
        self.draft(&edits)?;
        Ok(self.score)
    }

    fn checked_shippers(&self, order: &[LibraryId]) -> Result<Vec<LibraryId>, InvalidEdit> {
        let libraries = self.positions.len();
        let mut is_listed = vec![false; libraries];
        for (position, &library) in order.iter().enumerate() {
            let reason = match is_listed
                .get_mut(library as usize)
                .map(|listed| std::mem::replace(listed, true))
            {
                Some(false) => continue,
                Some(true) => Reason::AlreadySigned,
                None => Reason::NoSuchLibrary { libraries },
            };
            return Err(InvalidEdit {
                index: position,
                edit: Edit::Insert { position, library },
                reason,
            });
        }
        Ok(best_shippers(self.problem.arrays(), order, || false).unwrap_or_default())
    }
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
    instance: InstanceArrays<'a>,
    owners: Vec<LibraryId>,
    /// By library: its index in `binding`, until it is closed.
    indexes: Vec<u32>,
    binding: Vec<Binding>,
    queue: Vec<usize>,
}

impl<'a> Placer<'a> {
    fn books(&self, library: LibraryId) -> &'a [BookId] {
        &self.instance.books[span(self.instance.book_starts, library)]
    }

    fn sign(&mut self, library: LibraryId, slots: usize) {
        let books = self.books(library);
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
        for &book in self.binding.iter().flat_map(|binding| self.books(binding.library)) {
            let first = !std::mem::replace(&mut listed[book as usize], true);
            if first && self.owners[book as usize] == NONE {
                // Sorting these puts higher scores first, and then lower ids.
                keys.push(u64::from(!self.instance.scores[book as usize]) << 32 | u64::from(book));
            }
        }
        keys.sort_unstable();
        keys.into_iter().map(|key| key as BookId).collect()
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
        for &library in &self.instance.holders[span(self.instance.holder_starts, book)] {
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
