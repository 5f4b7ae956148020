//! Look-up tables that every search thread of a run shares.

use std::sync::Arc;

use bookscan_model::{Instance, LibraryId};
use bookscan_plugin_api::evaluator::{Index, Problem};
use bookscan_plugin_api::host::InstanceArrays;

use super::horizon::Horizon;
use super::scale::Scale;

/// An instance with running sums and ranks.
#[derive(Debug)]
pub struct Tables {
    /// The instance.
    pub instance: Arc<Instance>,
    pub(crate) horizon: Horizon,
    pub(crate) scale: Scale,
    index: Index,
}

impl Tables {
    pub(crate) fn new(instance: Arc<Instance>) -> Arc<Self> {
        let (horizon, index) = (Horizon::new(&instance), Index::new(&arrays_of(&instance)));
        Arc::new(Self { scale: Scale::new(&instance), instance, horizon, index })
    }

    /// The score of a library's best `count` books.
    #[inline]
    pub(crate) fn best_score(&self, library: LibraryId, count: usize) -> u64 {
        Problem::best_score(self, library, count)
    }

    /// What a library is worth if it signs up first.
    pub(crate) fn first_value(&self, library: LibraryId) -> u64 {
        let ready_day = self.instance.signup_days(library).into();
        self.best_score(library, self.instance.usable_slots(library, ready_day))
    }

    /// The libraries that can score at all.
    pub(crate) fn useful_libraries(&self) -> Vec<LibraryId> {
        self.instance.libraries().filter(|&library| self.first_value(library) > 0).collect()
    }
}

impl Problem for Tables {
    #[inline]
    fn arrays(&self) -> InstanceArrays<'_> {
        arrays_of(&self.instance)
    }

    #[inline]
    fn index(&self) -> &Index {
        &self.index
    }
}

#[inline]
pub(super) fn arrays_of(instance: &Instance) -> InstanceArrays<'_> {
    let [signup_days, books_per_day, book_starts, books, holder_starts, holders] =
        instance.arrays();
    InstanceArrays {
        days: instance.days(),
        scores: instance.scores(),
        signup_days,
        books_per_day,
        book_starts,
        books,
        holder_starts,
        holders,
    }
}
