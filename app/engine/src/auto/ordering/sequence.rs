//! An order with its ready days, and the slots that a change to it would give.

use std::sync::Arc;

use bookscan_model::LibraryId;

use crate::schedule::Tables;

/// Libraries kept past the deadline, so that they come back when days are freed.
const RESERVES: usize = 2;
const NONE: u32 = u32::MAX;

/// Libraries taken out and put in. Positions are those of the order before the change.
#[derive(Debug, Clone, Copy, Default)]
pub struct Change {
    /// Each is a position, and a library to put before it or `None` to remove the one there.
    /// They are sorted, with insertions first.
    steps: [(usize, Option<LibraryId>); 6],
    length: usize,
}

impl Change {
    fn push(&mut self, step: (usize, Option<LibraryId>)) {
        let key = |step: &(usize, Option<LibraryId>)| (step.0, step.1.is_none());
        let at = self.steps().partition_point(|other| key(other) <= key(&step));
        self.steps.copy_within(at..self.length, at + 1);
        self.steps[at] = step;
        self.length += 1;
    }

    fn steps(&self) -> &[(usize, Option<LibraryId>)] {
        &self.steps[..self.length]
    }

    /// `None` if that position is removed already.
    pub fn remove(&mut self, position: usize) -> Option<()> {
        (!self.steps().contains(&(position, None))).then(|| self.push((position, None)))
    }

    /// `None` if that library is inserted already. A signed one must be removed too.
    pub fn insert(&mut self, before: usize, library: LibraryId) -> Option<()> {
        (!self.inserts(library)).then(|| self.push((before, Some(library))))
    }

    fn inserts(&self, library: LibraryId) -> bool {
        self.steps().iter().any(|step| step.1 == Some(library))
    }

    /// Whether it signs or unsigns a library. Ask before applying it.
    pub fn alters_set(&self, sequence: &Sequence) -> bool {
        self.steps().iter().any(|&(position, library)| match library {
            Some(library) => sequence.position(library).is_none(),
            None => !self.inserts(sequence.order[position]),
        })
    }
}

pub struct Sequence {
    pub tables: Arc<Tables>,
    safe_day: i64,
    order: Vec<LibraryId>,
    ready_days: Vec<i64>,
    positions: Vec<u32>,
}

impl Sequence {
    pub fn new(tables: &Arc<Tables>) -> Self {
        let (safe_day, positions) =
            (tables.horizon.safe_day.into(), vec![NONE; tables.instance.library_count()]);
        Self {
            tables: Arc::clone(tables),
            safe_day,
            order: Vec::new(),
            ready_days: Vec::new(),
            positions,
        }
    }

    pub fn order(&self) -> &[LibraryId] {
        &self.order
    }

    pub fn position(&self, library: LibraryId) -> Option<usize> {
        Some(self.positions[library as usize]).filter(|&at| at != NONE).map(|at| at as usize)
    }

    /// How many libraries are ready by a day.
    pub fn ready_by(&self, day: i64) -> usize {
        self.ready_days.partition_point(|&ready| ready <= day)
    }

    /// The first position at which slots can bind.
    pub fn tail_start(&self) -> usize {
        self.ready_by(self.safe_day)
    }

    /// Takes on an order. Returns the new slots of every library in the old order or the new.
    pub fn load(&mut self, order: &[LibraryId]) -> Vec<(LibraryId, usize)> {
        let old = std::mem::replace(&mut self.order, order.to_vec());
        old.iter().for_each(|&library| self.positions[library as usize] = NONE);
        self.retime(0);
        let gone = old.into_iter().filter(|&library| self.position(library).is_none());
        let signed = self.order.iter().zip(&self.ready_days);
        let slots = signed.map(|(&l, &day)| (l, self.tables.instance.usable_slots(l, day as u64)));
        gone.map(|library| (library, 0)).chain(slots).collect()
    }

    /// Tells `visit` the slots of each library whose slots may change. Returns how many there were.
    pub fn new_slots(&self, change: &Change, mut visit: impl FnMut(LibraryId, usize)) -> usize {
        let instance = &*self.tables.instance;
        let (mut shift, mut from, mut visited) = (0, 0, change.length);
        let steps = change.steps().iter().map(|&(position, library)| (position, Some(library)));
        for (position, step) in steps.chain([(self.order.len(), None)]) {
            if shift != 0 && from < position {
                // Libraries that are safe both before and after the shift keep their slots.
                for at in from.max(self.ready_by(self.safe_day - i64::max(shift, 0)))..position {
                    let library = self.order[at];
                    visit(
                        library,
                        instance.usable_slots(library, (self.ready_days[at] + shift) as u64),
                    );
                    visited += 1;
                }
            }
            from = position;
            match step {
                Some(Some(library)) => {
                    shift += i64::from(instance.signup_days(library));
                    let before = position.checked_sub(1).map_or(0, |at| self.ready_days[at]);
                    visit(library, instance.usable_slots(library, (before + shift) as u64));
                }
                Some(None) => {
                    let library = self.order[position];
                    shift -= i64::from(instance.signup_days(library));
                    if !change.inserts(library) {
                        visit(library, 0);
                    }
                    from += 1;
                }
                None => {}
            }
        }
        visited
    }

    /// Returns the work done.
    pub fn apply(&mut self, change: &Change) -> usize {
        for &(position, library) in change.steps().iter().rev() {
            match library {
                Some(library) => self.order.insert(position, library),
                None => self.positions[self.order.remove(position) as usize] = NONE,
            }
        }
        let first = change.steps().first().map_or(0, |step| step.0);
        self.retime(first);
        3 * self.order.len().saturating_sub(first)
    }

    fn retime(&mut self, first: usize) {
        self.ready_days.truncate(first);
        let mut day = self.ready_days.last().copied().unwrap_or(0);
        for (position, &library) in self.order.iter().enumerate().skip(first) {
            day += i64::from(self.tables.instance.signup_days(library));
            self.ready_days.push(day);
            self.positions[library as usize] = position as u32;
        }
        let kept = self.ready_by(i64::from(self.tables.instance.days()) - 1) + RESERVES;
        for library in self.order.drain(kept.min(self.order.len())..) {
            self.positions[library as usize] = NONE;
        }
        self.ready_days.truncate(kept);
    }
}
