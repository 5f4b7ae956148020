//! The coverage problem before the tail, reduced to the libraries that could matter.
//!
//! Books with the same holders among them merge into one *item*; a library's unshared books merge
//! into its own weight.

use std::collections::HashMap;

use bookscan_model::{BookId, Instance, LibraryId};

use super::tail::Tail;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::Solution;

/// What a library is to the head.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Out,
    /// Signed for sure.
    Fixed,
    /// Up to the search.
    Member,
}

/// Libraries here are numbered from 0, as *members*.
#[derive(Default)]
pub struct Head {
    libraries: Vec<LibraryId>,
    fixed: Vec<LibraryId>,
    pub fixed_days: i64,
    /// By library.
    members: Vec<u32>,
    /// By member.
    pub days: Vec<i64>,
    pub own_weights: Vec<i64>,
    pub items: Vec<Vec<u32>>,
    start: Vec<bool>,
    /// By item.
    pub weights: Vec<i64>,
    holder_starts: Vec<u32>,
    holders: Vec<u32>,
}

const NONE: u32 = u32::MAX;

impl Head {
    /// Gives each library its part, except that the search decides wherever `start` disagrees.
    pub fn new(
        instance: &Instance,
        start: &Solution,
        tail: &Tail,
        mut parts: Vec<Part>,
        worker: &mut Worker,
    ) -> Result<Self, Halted> {
        let mut is_signed = vec![false; parts.len()];
        start.submission.order().iter().for_each(|&library| is_signed[library as usize] = true);
        for (part, is_signed) in parts.iter_mut().zip(is_signed) {
            if *part == if is_signed { Part::Out } else { Part::Fixed } {
                *part = Part::Member;
            }
        }
        tail.libraries.iter().for_each(|&library| parts[library as usize] = Part::Out);
        let mut head =
            Self { members: vec![NONE; parts.len()], holder_starts: vec![0], ..Self::default() };
        let with_part = |part| {
            let parts = &parts;
            instance.libraries().filter(move |&library| parts[library as usize] == part)
        };
        let mut weights = tail.weights.clone();
        for library in with_part(Part::Fixed) {
            head.fixed.push(library);
            head.fixed_days += i64::from(instance.signup_days(library));
            instance.books(library).iter().for_each(|&book| weights[book as usize] = 0);
        }
        for library in with_part(Part::Member) {
            head.members[library as usize] = head.libraries.len() as u32;
            head.libraries.push(library);
            head.days.push(instance.signup_days(library).into());
        }
        head.own_weights = vec![0; head.len()];
        head.items = vec![Vec::new(); head.len()];
        head.start = head.membership(start.submission.order());

        // Pairs are nearly all of the repeats, and need no key on the heap.
        let mut pairs: HashMap<[u32; 2], usize> = HashMap::new();
        let mut holders = Vec::new();
        for book in (0..instance.book_count() as BookId).filter(|&book| weights[book as usize] > 0)
        {
            let weight = i64::from(weights[book as usize]);
            holders.clear();
            holders.extend(
                instance
                    .holders(book)
                    .iter()
                    .map(|&l| head.members[l as usize])
                    .filter(|&m| m != NONE),
            );
            worker.spend(10 + 15 * holders.len())?;
            let item = match holders[..] {
                [] => continue,
                [member] => {
                    head.own_weights[member as usize] += weight;
                    continue;
                }
                [first, second] => *pairs.entry([first, second]).or_insert(head.weights.len()),
                _ => head.weights.len(),
            };
            if item == head.weights.len() {
                head.weights.push(0);
                holders.iter().for_each(|&member| head.items[member as usize].push(item as u32));
                head.holders.extend(&holders);
                head.holder_starts.push(head.holders.len() as u32);
            }
            head.weights[item] += weight;
        }
        Ok(head)
    }

    pub fn len(&self) -> usize {
        self.libraries.len()
    }

    #[inline]
    pub fn holders(&self, item: u32) -> &[u32] {
        &self.holders[self.holder_starts[item as usize] as usize
            ..self.holder_starts[item as usize + 1] as usize]
    }

    /// The members that are signed at the start.
    pub fn starters(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&member| self.start[member])
    }

    /// Which members an order signs.
    pub fn membership(&self, order: &[LibraryId]) -> Vec<bool> {
        let mut signed = vec![false; self.len()];
        for &library in order {
            if let Some(signed) = signed.get_mut(self.members[library as usize] as usize) {
                *signed = true;
            }
        }
        signed
    }

    /// These members, and the fixed libraries.
    pub fn libraries_of(&self, signed: &[bool]) -> Vec<LibraryId> {
        let members = (0..self.len()).filter(|&member| signed[member]);
        members.map(|member| self.libraries[member]).chain(self.fixed.iter().copied()).collect()
    }

    /// The signup days of [`Head::libraries_of`].
    pub fn days_of(&self, signed: &[bool]) -> i64 {
        let members = (0..self.len()).filter(|&member| signed[member]);
        self.fixed_days + members.map(|member| self.days[member]).sum::<i64>()
    }
}
