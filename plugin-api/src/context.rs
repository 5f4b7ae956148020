//! A move's window on the search.

use crate::host::{Host, InstanceArrays};
use crate::{Edit, Instance, LibraryId, Schedule};

/// The instance, the schedule, random numbers and trial scoring, for the length of one try.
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

    /// The current schedule.
    #[inline]
    pub fn schedule(&self) -> Schedule<'_> {
        Schedule(self.host.schedule())
    }

    /// How the score would change with these edits, or `None` if one is invalid. The schedule is
    /// left as it was.
    pub fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        self.host.evaluate(edits)
    }

    /// A random number from 0 up to, but not including, `count`; 0 if `count` is 0.
    #[inline]
    pub fn below(&self, count: usize) -> usize {
        ((u128::from(self.host.random()) * count as u128) >> 64) as usize
    }

    /// True with this probability.
    #[inline]
    pub fn chance(&self, probability: f64) -> bool {
        ((self.host.random() >> 11) as f64) < probability * (1u64 << 53) as f64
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
