//! A set of signed members, with what flipping each would gain or lose kept current.

use super::head::Head;
use super::tail::Tail;
use crate::auto::holders::Holders;

/// The work of a flip, for each of the member's items, and for each holder whose stake changes.
const FLIP_WORK: usize = 30;
const ITEM_WORK: usize = 8;
const HOLDER_WORK: usize = 2;

/// What a flip does to one item.
#[derive(Clone, Copy)]
pub enum Turnover {
    Covered,
    Uncovered,
    /// This member was its only signed holder, and now has company.
    Shared(usize),
    /// This member is now its only signed holder.
    LeftTo(usize),
}

pub struct Cover<'a> {
    pub head: &'a Head,
    pub tail: &'a Tail,
    pub signed: Vec<bool>,
    /// By member: what flipping it gains if unsigned, or loses if signed, by `weights`.
    pub stakes: Vec<i64>,
    /// By item. They are the head's unless a search raises them.
    weights: Vec<i64>,
    pub holders: Vec<Holders>,
    /// By the head's own weights.
    covered: i64,
    pub days: i64,
    best_value: i64,
    best: Vec<bool>,
    /// Flips since `best` was last brought up to date.
    since_best: Vec<u32>,
    pub work: usize,
}

impl<'a> Cover<'a> {
    /// With no member signed.
    pub fn empty(head: &'a Head, tail: &'a Tail) -> Self {
        let stake = |(items, own): (&Vec<u32>, &i64)| {
            own + items.iter().map(|&item| head.weights[item as usize]).sum::<i64>()
        };
        Self {
            head,
            tail,
            signed: vec![false; head.len()],
            stakes: head.items.iter().zip(&head.own_weights).map(stake).collect(),
            weights: head.weights.clone(),
            holders: vec![Holders::default(); head.weights.len()],
            covered: 0,
            days: head.fixed_days,
            best_value: i64::MIN,
            best: vec![false; head.len()],
            since_best: Vec::new(),
            work: 0,
        }
    }

    /// Signs or unsigns a member, and tells `watch` of each item whose cover changes in kind.
    #[inline]
    pub fn flip(&mut self, member: usize, mut watch: impl FnMut(u32, Turnover)) {
        let head = self.head;
        self.signed[member] ^= true;
        let (joins, stake) = (self.signed[member], self.stakes[member]);
        let sign = if joins { 1 } else { -1 };
        self.days += sign * head.days[member];
        self.covered += sign * head.own_weights[member];
        for &item in &head.items[member] {
            let holders = &mut self.holders[item as usize];
            let mut others = *holders;
            if joins {
                holders.add(member as u32);
            } else {
                holders.remove(member as u32);
                others = *holders;
            }
            if others.is_empty() {
                let change = sign * self.weights[item as usize];
                head.holders(item).iter().for_each(|&one| self.stakes[one as usize] -= change);
                self.covered += sign * head.weights[item as usize];
                self.work += HOLDER_WORK * head.holders(item).len();
                watch(item, if joins { Turnover::Covered } else { Turnover::Uncovered });
            } else if let Some(other) = others.sole().map(|other| other as usize) {
                self.stakes[other] -= sign * self.weights[item as usize];
                watch(item, if joins { Turnover::Shared(other) } else { Turnover::LeftTo(other) });
            }
        }
        self.stakes[member] = stake;
        self.work += FLIP_WORK + ITEM_WORK * head.items[member].len();
        self.since_best.push(member as u32);
        if self.since_best.len() > 4 * head.len() {
            let differs = |&one: &u32| self.signed[one as usize] != self.best[one as usize];
            self.since_best = (0..head.len() as u32).filter(differs).collect();
        }
    }

    /// Makes an uncovered item count for its true weight once more.
    pub fn stress(&mut self, item: u32) {
        let (weight, holders) = (self.head.weights[item as usize], self.head.holders(item));
        self.weights[item as usize] += weight;
        holders.iter().for_each(|&holder| self.stakes[holder as usize] += weight);
        self.work += HOLDER_WORK * holders.len();
    }

    /// Remembers the state if it is the best so far, tail included, and says so.
    #[inline]
    pub fn record(&mut self) -> bool {
        let value = self.tail.value(self.days).map_or(i64::MIN, |tail| tail + self.covered);
        let is_best = value > self.best_value;
        if is_best {
            self.best_value = value;
            self.since_best
                .drain(..)
                .for_each(|one| self.best[one as usize] = self.signed[one as usize]);
        }
        is_best
    }

    pub fn into_best(self) -> Vec<bool> {
        self.best
    }
}
