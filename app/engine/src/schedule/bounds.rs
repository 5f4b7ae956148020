//! Upper bounds that need no search. `auto` tightens them with prices and a proof.

use bookscan_model::statistics::most_signups;
use bookscan_model::{BookId, Instance};
use serde::Serialize;

/// Three scores that no schedule can exceed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Bounds {
    /// The paper's: the best `k` libraries, each valued as if it signed up first, where `k` is the
    /// most that can sign up in time.
    pub paper: u64,
    /// The same values, packed into the signup days as a fractional knapsack.
    pub knapsack: u64,
    /// Every book that some library holds.
    pub all_books: u64,
}

impl Bounds {
    /// Computes all three.
    pub fn new(instance: &Instance) -> Self {
        let first_value = |library| {
            let signup_days = u64::from(instance.signup_days(library));
            let books = &instance.books(library)[..instance.usable_slots(library, signup_days)];
            (u128::from(instance.total(books)), u128::from(signup_days))
        };
        let mut items: Vec<(u128, u128)> = instance.libraries().map(first_value).collect();
        items.retain(|item| item.0 > 0);

        items.sort_unstable_by(|a, b| b.cmp(a));
        let paper: u128 = items.iter().take(most_signups(instance)).map(|item| item.0).sum();

        items.sort_unstable_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
        let (mut knapsack, mut room) = (0, u128::from(instance.days().saturating_sub(1)));
        for (value, signup_days) in items {
            knapsack += if signup_days <= room { value } else { value * room / signup_days };
            let Some(left) = room.checked_sub(signup_days) else { break };
            room = left;
        }

        let held =
            (0..instance.book_count() as BookId).filter(|&b| !instance.holders(b).is_empty());
        let all_books = held.map(|book| u64::from(instance.score(book))).sum();
        Self { paper: paper as u64, knapsack: knapsack as u64, all_books }
    }

    /// Each with its name.
    pub fn named(&self) -> [(&'static str, u64); 3] {
        [
            ("Paper's bound", self.paper),
            ("Knapsack bound", self.knapsack),
            ("All held books", self.all_books),
        ]
    }

    /// The least of them.
    pub fn tightest(&self) -> u64 {
        self.paper.min(self.knapsack).min(self.all_books)
    }
}
