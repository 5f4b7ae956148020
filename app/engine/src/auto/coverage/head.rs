//! The coverage problem before the tail, reduced to the libraries that could matter.
//!
//! Books with the same holders among them merge into one *item*; a library's unshared books merge
//! into its own weight.

use std::collections::HashMap;

use bookscan_model::{BookId, Instance, LibraryId};

use super::tail::Tail;
use crate::auto::lane::{Halted, Lane};
use crate::schedule::Solution;

/// Libraries here are numbered from 0, as *members*.
#[derive(Default)]
pub struct Head {
    libraries: Vec<LibraryId>,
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
    /// Takes the libraries of `start` and the `wanted` ones, apart from those in the tail.
    pub fn new(
        instance: &Instance,
        start: &Solution,
        tail: &Tail,
        mut wanted: Vec<bool>,
        lane: &mut Lane,
    ) -> Result<Self, Halted> {
        start.submission.order().iter().for_each(|&library| wanted[library as usize] = true);
        tail.libraries.iter().for_each(|&library| wanted[library as usize] = false);
        let mut head =
            Self { members: vec![NONE; wanted.len()], holder_starts: vec![0], ..Self::default() };
        for library in instance.libraries().filter(|&library| wanted[library as usize]) {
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
        for book in 0..instance.book_count() as BookId {
            let weight = i64::from(tail.weights[book as usize]);
            holders.clear();
            holders.extend(
                instance
                    .holders(book)
                    .iter()
                    .map(|&l| head.members[l as usize])
                    .filter(|&m| m != NONE),
            );
            lane.spend(10 + 15 * holders.len())?;
            let item = match holders[..] {
                _ if weight == 0 => continue,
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

    pub fn libraries_of(&self, signed: &[bool]) -> Vec<LibraryId> {
        (0..self.len())
            .filter(|&member| signed[member])
            .map(|member| self.libraries[member])
            .collect()
    }

    pub fn days_of(&self, signed: &[bool]) -> i64 {
        (0..self.len()).filter(|&member| signed[member]).map(|member| self.days[member]).sum()
    }
}
