//! How one schedule differs from another, with every point of the difference accounted for.

use crate::breakdown::Breakdown;
use crate::{BookId, Instance, LibraryId};

/// What happened to a library.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    /// Signed only in the second schedule.
    Added,
    /// Signed only in the first.
    Dropped,
    /// Signed in both, but it has changed places with others.
    Moved,
    /// Signed on another day, only because others came, went or moved.
    Shifted,
    /// Signed on the same day, but it gains or loses books.
    Restocked,
}

impl ChangeKind {
    /// Every kind.
    pub const ALL: [Self; 5] =
        [Self::Added, Self::Dropped, Self::Moved, Self::Shifted, Self::Restocked];

    /// The word for it.
    pub fn name(self) -> &'static str {
        ["added", "dropped", "moved", "shifted", "other books"][self as usize]
    }
}

/// One library's part in the difference. A book that only changes shipper counts for nobody.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LibraryChange {
    /// Which library.
    pub library: LibraryId,
    /// What happened to it.
    pub kind: ChangeKind,
    /// Its signup day in the first schedule and in the second.
    pub signup_days: [Option<u64>; 2],
    /// Books that it ships now and nobody shipped before.
    pub gained: Vec<BookId>,
    /// Books that it shipped before and nobody ships now.
    pub lost: Vec<BookId>,
    /// The score of the gained less that of the lost.
    pub score: i64,
}

/// Lists the changes from `before` to `after`, largest effect first. Their scores add up to the
/// difference between the two.
pub fn compare(instance: &Instance, before: &Breakdown, after: &Breakdown) -> Vec<LibraryChange> {
    let stays = keep_their_order(instance, before, after);
    let mut changes = Vec::new();
    for library in instance.libraries() {
        let signup_days =
            [before, after].map(|side| side.position(library).map(|at| side.rows[at].signup_day));
        let kind = match signup_days {
            [None, None] => continue,
            [None, Some(_)] => ChangeKind::Added,
            [Some(_), None] => ChangeKind::Dropped,
            _ if !stays[library as usize] => ChangeKind::Moved,
            [from, to] if from != to => ChangeKind::Shifted,
            _ => ChangeKind::Restocked,
        };
        let only_in = |this: &Breakdown, other: &Breakdown| -> Vec<BookId> {
            let only = |&book: &BookId| {
                this.shipper(book) == Some(library) && other.shipper(book).is_none()
            };
            instance.books(library).iter().copied().filter(only).collect()
        };
        let (gained, lost) = (only_in(after, before), only_in(before, after));
        if kind != ChangeKind::Restocked || !gained.is_empty() || !lost.is_empty() {
            let score = instance.total(&gained) as i64 - instance.total(&lost) as i64;
            changes.push(LibraryChange { library, kind, signup_days, gained, lost, score });
        }
    }
    changes.sort_by_key(|change| (-change.score.abs(), change.kind, change.library));
    changes
}

/// By library: whether it is among the most libraries that are in the same order in both schedules.
/// This is a longest increasing subsequence of the new positions, found by patience sorting.
fn keep_their_order(instance: &Instance, before: &Breakdown, after: &Breakdown) -> Vec<bool> {
    let positions: Vec<usize> =
        before.rows.iter().filter_map(|row| after.position(row.library)).collect();
    // ends[n] is the least position that ends a subsequence of length n + 1.
    let mut ends: Vec<usize> = Vec::new();
    let mut predecessors = vec![None; after.rows.len()];
    for position in positions {
        let length = ends.partition_point(|&end| end < position);
        predecessors[position] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) => *end = position,
            None => ends.push(position),
        }
    }
    let mut stays = vec![false; instance.library_count()];
    for position in std::iter::successors(ends.last().copied(), |&position| predecessors[position])
    {
        stays[after.rows[position].library as usize] = true;
    }
    stays
}
