//! A tabu search on the best swap, for heavy overlap.
//!
//! Where libraries share much, most of what a leaver loses is rescued by the right newcomer, so single
//! gains and losses say little. A table keeps that rescue for every pair, which makes the effect of
//! every swap exact: gain + rescue - loss.

use std::ops::RangeInclusive;

use rand::RngExt;

use super::cover::{Cover, Turnover};
use crate::auto::worker::{Halted, Worker};

/// A step looks at every pair of a signed and another member. With more pairs it is too slow.
pub const MOST_PAIRS: usize = 400_000;
/// Each search draws one of these. Short tenures do better where good covers lie close together, and
/// long ones where the search would otherwise circle.
const TENURES: [Tenures; 2] =
    [Tenures { leaver: 2..=6, newcomer: 1..=2 }, Tenures { leaver: 5..=15, newcomer: 1..=5 }];
/// No tenure bars more than this share of the members on its side.
const MOST_BARRED: f64 = 0.4;
/// After so many steps without a new best, a few random swaps are made.
const PATIENCE: usize = 1500;
const KICKS: usize = 4;
/// Below any true offer, with room to add to it.
const BARRED: i64 = i64::MIN / 2;

/// For so many steps a leaver may not return, and a newcomer may not leave.
#[derive(Clone)]
struct Tenures {
    leaver: RangeInclusive<usize>,
    newcomer: RangeInclusive<usize>,
}

struct Swaps<'a> {
    cover: Cover<'a>,
    tenures: Tenures,
    /// By signed member, and by member: the weight that only the first covers and the second holds.
    rescues: Vec<Vec<i64>>,
    /// By member: the step from which it may flip again.
    free_from: Vec<usize>,
    step: usize,
    /// By member: its gain if it may join, or else `BARRED`.
    offers: Vec<i64>,
}

/// Returns the best state that it meets in so much work.
pub fn swap(cover: Cover, work: f64, worker: &mut Worker) -> Result<Vec<bool>, Halted> {
    let head = cover.head;
    let (rescues, free_from) = (vec![Vec::new(); head.len()], vec![0; head.len()]);
    let tenures = TENURES[worker.random.random_range(0..TENURES.len())].clone();
    let mut swaps = Swaps { cover, tenures, rescues, free_from, step: 0, offers: Vec::new() };
    head.starters().for_each(|member| swaps.flip(member));
    swaps.cover.record();
    let (end, mut idle) = (worker.work + work as u64, 0);
    while worker.work < end && head.len() > 0 {
        swaps.take_step(idle >= PATIENCE, worker);
        idle = if swaps.cover.record() { 0 } else { (idle + 1) % (PATIENCE + KICKS) };
        worker.count(1, 1);
        worker.spend(std::mem::take(&mut swaps.cover.work))?;
    }
    Ok(swaps.cover.into_best())
}

impl Swaps<'_> {
    fn take_step(&mut self, is_kick: bool, worker: &mut Worker) {
        self.step += 1;
        let (cover, head) = (&self.cover, self.cover.head);
        let is_free = |member: usize| self.free_from[member] <= self.step;
        self.offers.clear();
        self.offers.extend((0..head.len()).map(|member| {
            match cover.signed[member] || !is_free(member) {
                true => BARRED,
                false => cover.stakes[member],
            }
        }));
        let signed: Vec<usize> = (0..head.len()).filter(|&member| cover.signed[member]).collect();
        let room = cover.tail.budget - cover.days;
        let fits =
            |member: usize, room: i64| self.offers[member] > BARRED && head.days[member] <= room;

        let additions =
            (0..head.len()).filter(|&member| fits(member, room) && self.offers[member] > 0);
        let (mut newcomer, mut leaver) =
            (additions.max_by_key(|&member| self.offers[member]), None);
        if newcomer.is_none() && is_kick && !signed.is_empty() {
            let out = signed[worker.random.random_range(0..signed.len())];
            let drawn = worker.random.random_range(0..head.len());
            (newcomer, leaver) =
                (Some(drawn).filter(|&one| fits(one, room + head.days[out])), Some(out));
        } else if newcomer.is_none() {
            let mut best = BARRED / 2;
            for &out in signed.iter().filter(|&&member| is_free(member)) {
                let (room, mut to_beat) = (room + head.days[out], best + cover.stakes[out]);
                let pairs = self.offers.iter().zip(&self.rescues[out]).zip(&head.days).enumerate();
                for (member, ((offer, rescue), &days)) in pairs {
                    if offer + rescue > to_beat && days <= room {
                        (to_beat, newcomer, leaver) = (offer + rescue, Some(member), Some(out));
                    }
                }
                best = to_beat - cover.stakes[out];
            }
        }
        self.cover.work += head.len() * (4 + signed.len());

        let Some(newcomer) = newcomer else { return };
        let unsigned = head.len() - signed.len();
        let tenures = self.tenures.clone();
        let sides =
            [(leaver, tenures.leaver, unsigned), (Some(newcomer), tenures.newcomer, signed.len())];
        for (member, tenure, side) in sides {
            let Some(member) = member else { continue };
            let tenure =
                worker.random.random_range(tenure).min((MOST_BARRED * side as f64).ceil() as usize);
            self.free_from[member] = self.step + 1 + tenure;
            self.flip(member);
        }
    }

    fn flip(&mut self, member: usize) {
        let (head, rescues, mut work) = (self.cover.head, &mut self.rescues, 0);
        if !self.cover.signed[member] {
            rescues[member] = vec![0; head.len()];
        }
        self.cover.flip(member, |item, turnover| {
            let (sole_holder, sign) = match turnover {
                Turnover::Covered => (member, 1),
                Turnover::LeftTo(other) => (other, 1),
                Turnover::Shared(other) => (other, -1),
                Turnover::Uncovered => return,
            };
            let (row, change) = (&mut rescues[sole_holder], sign * head.weights[item as usize]);
            head.holders(item).iter().for_each(|&holder| row[holder as usize] += change);
            work += 2 * head.holders(item).len();
        });
        self.cover.work += work;
        if !self.cover.signed[member] {
            rescues[member] = Vec::new();
        }
    }
}
