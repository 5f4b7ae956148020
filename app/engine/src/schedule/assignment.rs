//! The best books for a given order, exactly. The method is in the plugin API's evaluator.

use bookscan_model::{BookId, Instance, LibraryId, Submission};
use bookscan_plugin_api::evaluator::best_shippers;

use super::solution::Solution;
use super::tables::arrays_of;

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
    let shippers = best_shippers(arrays_of(instance), order, give_up)?;
    let mut submission = Submission::default();
    for &library in order {
        let is_own = |book: &BookId| shippers[*book as usize] == library;
        submission
            .push_if_shipping(library, instance.books(library).iter().copied().filter(is_own));
    }
    Some(Solution::new(instance, submission))
}
