//! A stand-in host for a move's unit tests. `bookscan plugin check` tries it on the real one.

use std::cell::Cell;

use crate::host::{Host, InstanceArrays, MoveSource, NONE, ScheduleArrays};
use crate::{Edit, LibraryId, Move};

/// What a move with default parameters proposes in a toy problem, when `order` is signed.
///
/// The problem has `libraries` libraries and enough days for all. Library `n` signs up in a day
/// and holds only book `n`, which scores `n + 1`. [`Context::evaluate`](crate::Context::evaluate)
/// always answers 0.
///
/// # Panics
/// If `order` names a library that does not exist.
pub fn propose_once<M: Move>(libraries: u32, order: &[LibraryId], seed: u64) -> Vec<Edit> {
    let ids: Vec<u32> = (0..=libraries).collect();
    let ones = vec![1; libraries as usize];
    let own_ids = &ids[..ones.len()];
    let instance = InstanceArrays {
        days: libraries + 1,
        scores: &ids[1..],
        signup_days: &ones,
        books_per_day: &ones,
        book_starts: &ids,
        books: own_ids,
        holder_starts: &ids,
        holders: own_ids,
    };
    let (mut positions, mut shippers) = (vec![NONE; ones.len()], vec![NONE; ones.len()]);
    let (mut counts, mut scores) = (vec![0; ones.len()], vec![0; ones.len()]);
    for (position, &library) in order.iter().enumerate() {
        let at = library as usize;
        (positions[at], shippers[at]) = (position as u32, library);
        (counts[at], scores[at]) = (1, u64::from(library) + 1);
    }
    let schedule = ScheduleArrays {
        score: scores.iter().sum(),
        order,
        ready_days: &ids[1..=order.len()],
        positions: &positions,
        shipped_counts: &counts,
        shipped_scores: &scores,
        shippers: &shippers,
    };
    let source = MoveSource::of::<M>();
    let defaults: Vec<f64> = source.parameters.iter().map(|parameter| parameter.default).collect();
    let (mut host, mut edits) = (ToyHost { schedule, state: Cell::new(seed) }, Vec::new());
    let outcome = (source.create)(&defaults).propose(&instance, &mut host, &mut edits);
    outcome.map_or(Vec::new(), |()| edits)
}

struct ToyHost<'a> {
    schedule: ScheduleArrays<'a>,
    state: Cell<u64>,
}

impl Host for ToyHost<'_> {
    fn schedule(&self) -> ScheduleArrays<'_> {
        self.schedule
    }

    fn random(&self) -> u64 {
        // A counter stirred by two multiplications: plenty for tests, and needs no dependency.
        const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
        self.state.set(self.state.get().wrapping_add(GOLDEN));
        let stir = |bits: u64| (bits ^ bits >> 31).wrapping_mul(GOLDEN);
        stir(stir(self.state.get()))
    }

    fn evaluate(&mut self, _: &[Edit]) -> Option<i64> {
        Some(0)
    }
}
