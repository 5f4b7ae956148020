//! Book weighting, for instances in which nearly everything can be covered.
//!
//! Each step signs the best holder of a random uncovered item, and unsigns what loses least until the
//! days fit. Items that stay uncovered weigh more and more, which drives the search out of any local
//! optimum. It is the usual tool for set cover.

use rand::RngExt;

use super::cover::{Cover, Turnover};
use crate::auto::worker::{Halted, Worker};

/// With more signed members than this, the leaver is the best of so many random ones.
const LOOKS: usize = 128;
const LOOK_WORK: usize = 4;
/// A member that has flipped stays as it is for so many steps.
const TENURE: u64 = 2;

/// A set of small numbers that can be drawn from.
struct Bag {
    members: Vec<u32>,
    /// By number: its index in `members`.
    places: Vec<u32>,
}

impl Bag {
    fn new(capacity: usize) -> Self {
        Self { members: Vec::new(), places: vec![0; capacity] }
    }

    fn insert(&mut self, number: u32) {
        self.places[number as usize] = self.members.len() as u32;
        self.members.push(number);
    }

    fn remove(&mut self, number: u32) {
        let place = self.places[number as usize];
        self.members.swap_remove(place as usize);
        if let Some(&moved) = self.members.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }
}

struct Weighting<'a> {
    cover: Cover<'a>,
    signed: Bag,
    uncovered: Bag,
    /// By member: the step at which it last flipped.
    flipped_at: Vec<u64>,
    step: u64,
}

/// Returns the best state that it meets in so much work.
pub fn weigh(cover: Cover, work: f64, worker: &mut Worker) -> Result<Vec<bool>, Halted> {
    let head = cover.head;
    let (signed, mut uncovered) = (Bag::new(head.len()), Bag::new(head.weights.len()));
    (0..head.weights.len() as u32).for_each(|item| uncovered.insert(item));
    let mut search =
        Weighting { cover, signed, uncovered, flipped_at: vec![0; head.len()], step: 0 };
    head.starters().for_each(|member| search.flip(member));
    search.cover.record();
    search.step = TENURE;
    let end = worker.work + work as u64;
    while worker.work < end && !search.uncovered.members.is_empty() {
        search.take_step(worker);
        worker.count(1, 1);
        worker.spend(std::mem::take(&mut search.cover.work))?;
    }
    Ok(search.cover.into_best())
}

impl Weighting<'_> {
    fn take_step(&mut self, worker: &mut Worker) {
        self.step += 1;
        let uncovered = &self.uncovered.members;
        let holders =
            self.cover.head.holders(uncovered[worker.random.random_range(0..uncovered.len())]);
        if let Some(newcomer) = self.best_of(holders.iter().copied(), 1.0) {
            self.flip(newcomer);
        }
        while self.cover.days > self.cover.tail.budget {
            let signed = &self.signed.members;
            let leaver = match signed.len() {
                0..=LOOKS => self.best_of(signed.iter().copied(), -1.0),
                count => self.best_of(
                    (0..LOOKS).map(|_| signed[worker.random.random_range(0..count)]),
                    -1.0,
                ),
            };
            let Some(leaver) = leaver else { break };
            self.flip(leaver);
            self.cover.work += LOOK_WORK * LOOKS;
        }
        self.cover.record();
        self.uncovered.members.iter().for_each(|&item| self.cover.stress(item));
        self.cover.work += LOOK_WORK * holders.len();
    }

    /// The member whose stake a day, times `sign`, is greatest. Those that have just flipped come
    /// last, and of equal ones the longest unchanged comes first.
    fn best_of(&self, members: impl Iterator<Item = u32>, sign: f64) -> Option<usize> {
        let rank = |member: usize| {
            let days = self.cover.head.days[member] as f64 + f64::EPSILON;
            let age = self.step - self.flipped_at[member];
            (age > TENURE, sign * self.cover.stakes[member] as f64 / days, age)
        };
        let ranked = members.map(|member| (rank(member as usize), member as usize));
        ranked
            .reduce(|best, other| if other.0 > best.0 { other } else { best })
            .map(|(_, member)| member)
    }

    fn flip(&mut self, member: usize) {
        self.flipped_at[member] = self.step;
        match self.cover.signed[member] {
            true => self.signed.remove(member as u32),
            false => self.signed.insert(member as u32),
        }
        self.cover.flip(member, |item, turnover| match turnover {
            Turnover::Covered => self.uncovered.remove(item),
            Turnover::Uncovered => self.uncovered.insert(item),
            Turnover::Shared(_) | Turnover::LeftTo(_) => {}
        });
    }
}
