//! An operator's window on the search.

use crate::host::{Host, InstanceArrays};
use crate::{Edit, Instance, LibraryId, Outcome, Schedule};

/// A state of the draft that [`Context::undo`] can go back to, during the same call.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mark(u32);

/// The instance, a draft of the schedule, the state of the run and random numbers, for one call.
///
/// Changing or undoing the draft costs what it changes. What is on it when the operator returns is
/// the operator's proposal.
///
/// Draw all randomness from here, so that a seed reproduces a run.
pub struct Context<'a> {
    pub(crate) instance: &'a InstanceArrays<'a>,
    pub(crate) host: &'a mut dyn Host,
}

impl<'a> Context<'a> {
    /// The problem.
    #[inline]
    pub fn instance(&self) -> Instance<'a> {
        Instance(self.instance)
    }

    /// The schedule, with all that has been done to the draft.
    #[inline]
    pub fn schedule(&self) -> Schedule<'_> {
        Schedule(self.host.schedule())
    }

    /// How the score would change with these edits, or `None` if one is invalid. The schedule is
    /// left as it was.
    pub fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        self.host.evaluate(edits)
    }

    /// Makes edits on the draft, and refits the books once after all of them. Returns the change in
    /// score, or `None` if one is invalid; then none takes effect, and the fault is reported.
    pub fn apply(&mut self, edits: &[Edit]) -> Option<i64> {
        self.host.apply(edits)
    }

    /// Signs a library last, with its best unscanned books. Does nothing and returns `false` if it
    /// is signed already or would ship nothing.
    pub fn append(&mut self, library: LibraryId) -> bool {
        self.host.append(library)
    }

    /// Unsigns every library on the draft.
    pub fn clear(&mut self) {
        let positions = (0..self.schedule().order().len()).rev();
        self.apply(&positions.map(|position| Edit::Remove { position }).collect::<Vec<_>>());
    }

    /// Makes the draft sign these libraries in this order, with exactly the best books for it, and
    /// returns its score. Libraries that would be too late are left out. If one is unknown or listed
    /// twice, nothing changes, the fault is reported, and the answer is `None`.
    ///
    /// It takes time in proportion to the whole instance, some milliseconds at the contest's sizes.
    pub fn best_books(&mut self, order: &[LibraryId]) -> Option<u64> {
        self.host.best_books(order)
    }

    /// What [`Context::best_books`] would return. The draft is left as it is, which is quicker.
    pub fn score_of_order(&self, order: &[LibraryId]) -> Option<u64> {
        self.host.score_of_order(order)
    }

    /// What a library would ship if it were signed last: its best unscanned books that fit its
    /// slots. It is 0 for a signed library.
    #[inline]
    pub fn gain(&self, library: LibraryId) -> u64 {
        self.host.gain(usize::MAX, library)
    }

    /// [`Context::gain`] at a position. What the later libraries would lose by the delay is not
    /// counted; [`Context::evaluate`] counts everything.
    #[inline]
    pub fn gain_at(&self, position: usize, library: LibraryId) -> u64 {
        self.host.gain(position, library)
    }

    /// The score of the books that a library ships and no other signed library holds. It is 0
    /// for a library that is unsigned or unknown.
    #[inline]
    pub fn loss(&self, library: LibraryId) -> u64 {
        self.host.loss(library)
    }

    /// The draft as it is now.
    pub fn mark(&self) -> Mark {
        Mark(self.host.mark())
    }

    /// Takes back all that was done to the draft after a mark. Later marks then mean nothing.
    pub fn undo(&mut self, mark: Mark) {
        self.host.undo(mark.0);
    }

    /// What became of this operator's last proposal; `None` at its first call.
    pub fn last_outcome(&self) -> Option<Outcome> {
        self.host.status().last_outcome
    }

    /// How far the run is, from 0 to 1: by iterations if it has such a limit, and else by time. It
    /// stays 0 in a run with neither.
    pub fn progress(&self) -> f64 {
        self.host.status().progress
    }

    /// The best score that this thread has seen in the run.
    pub fn best_score(&self) -> u64 {
        self.host.status().best_score
    }

    /// Whether the run, or the construction's time, is over. Only long loops need to ask.
    pub fn should_stop(&self) -> bool {
        self.host.should_stop()
    }

    /// 64 random bits, for a generator or a distribution of your own.
    #[inline]
    pub fn random_bits(&self) -> u64 {
        self.host.random()
    }

    /// A random number from 0 up to, but not including, `count`; 0 if `count` is 0.
    #[inline]
    pub fn below(&self, count: usize) -> usize {
        ((u128::from(self.host.random()) * count as u128) >> 64) as usize
    }

    /// True with this probability.
    #[inline]
    pub fn chance(&self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// A random number from 0 up to, but not including, 1.
    #[inline]
    pub fn fraction(&self) -> f64 {
        (self.host.random() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A random one of some items, if there are any.
    #[inline]
    pub fn pick<T: Copy>(&self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    /// A random position in the order, if any library is signed.
    #[inline]
    pub fn random_position(&self) -> Option<usize> {
        let signed = self.schedule().order().len();
        (signed > 0).then(|| self.below(signed))
    }

    /// A random unsigned library, if there is one.
    pub fn random_unsigned(&self) -> Option<LibraryId> {
        let (schedule, libraries) = (self.schedule(), self.instance().library_count());
        if schedule.order().len() == libraries {
            return None;
        }
        std::iter::repeat_with(|| self.below(libraries) as LibraryId)
            .find(|&library| schedule.position(library).is_none())
    }
}
