//! The annealer for the head. Each member's gain or loss is kept current, so a try costs O(1).
//!
//! The day budget is soft: days cost an adaptive price, plus a quadratic term that holds their total
//! near the budget. The best state is judged by its true value, tail included.

use rand::{Rng, RngExt};

use super::head::Head;
use super::tail::Tail;
use crate::auto::lane::{Halted, Lane};

/// Members further than this many temperatures from breaking even are not flipped alone.
const MARGIN: f64 = 8.0;
/// Straying from the budget by a typical signup time costs this many temperatures.
const STIFFNESS: f64 = 0.3;
/// Looking for the overlap of two members is worth it up to this many items.
const FEW_ITEMS: usize = 48;

pub struct Cooling {
    pub hottest: f64,
    pub coldest: f64,
    pub work: f64,
    pub day_price: f64,
    /// A typical signup time: the total may stray from the budget by about this much.
    pub signup_days: f64,
}

pub struct Annealer<'a> {
    head: &'a Head,
    tail: &'a Tail,
    signed: Vec<bool>,
    /// By member: what flipping it gains if unsigned, or loses if signed.
    stakes: Vec<i64>,
    /// By item: how many signed members hold it, and their numbers XORed together.
    covers: Vec<(u32, u32)>,
    covered: i64,
    days: i64,
    best_value: i64,
    best: Vec<bool>,
    /// Flips since `best` was last brought up to date.
    since_best: Vec<u32>,
    work: usize,
}

impl<'a> Annealer<'a> {
    pub fn new(head: &'a Head, tail: &'a Tail) -> Self {
        let shared =
            |items: &Vec<u32>| items.iter().map(|&item| head.weights[item as usize]).sum::<i64>();
        let mut annealer = Self {
            head,
            tail,
            signed: vec![false; head.len()],
            stakes: head
                .items
                .iter()
                .zip(&head.own_weights)
                .map(|(items, own)| own + shared(items))
                .collect(),
            covers: vec![(0, 0); head.weights.len()],
            covered: 0,
            days: 0,
            best_value: i64::MIN,
            best: vec![false; head.len()],
            since_best: Vec::new(),
            work: 0,
        };
        (0..head.len())
            .filter(|&member| head.start[member])
            .for_each(|member| annealer.flip(member));
        annealer
    }

    /// Returns the best state of the cycle's cooler part, which may be worse than the start.
    pub fn run(mut self, cooling: &Cooling, lane: &mut Lane) -> Result<Vec<bool>, Halted> {
        let head = self.head;
        let (begun, mut price) = (lane.work, cooling.day_price);
        let mut near = Vec::new();
        while let progress = (lane.work - begun) as f64 / cooling.work
            && progress < 1.0
            && head.len() > 0
        {
            let temperature = cooling.hottest * (cooling.coldest / cooling.hottest).powf(progress);
            let stiffness = STIFFNESS * temperature / cooling.signup_days.powi(2);
            near.clear();
            near.extend((0..head.len()).filter(|&member| {
                let odds = self.stakes[member] as f64 - price * head.days[member] as f64;
                (if self.signed[member] { odds } else { -odds }) < MARGIN * temperature
            }));
            let (tries, mut accepted, mut excess) = (256 + 2 * head.len(), 0, 0);
            for _ in 0..tries {
                let bits = lane.random.next_u64();
                let (first, second, overlap) = self.draw(bits, &near);
                let (mut gain, mut days) = self.effect(first);
                if let Some(second) = second {
                    let other = self.effect(second);
                    (gain, days) = (gain + other.0 + overlap, days + other.1);
                }
                let over = self.days - self.tail.budget;
                let cost = days as f64 * (price + stiffness * (2 * over + days) as f64);
                let change = (gain as f64 - cost) / temperature;
                if change > -12.0
                    && (change >= 0.0 || lane.random.random::<f32>() < (change as f32).exp())
                {
                    self.flip(first);
                    second.into_iter().for_each(|second| self.flip(second));
                    if progress > 0.3 {
                        self.record();
                    }
                    accepted += 1;
                }
                excess += over;
                if self.work > 50_000 {
                    lane.spend(std::mem::take(&mut self.work))?;
                }
            }
            price = (price + 0.5 * stiffness * excess as f64 / tries as f64).max(0.0);
            if self.since_best.len() > 4 * head.len() {
                self.since_best = (0..head.len() as u32)
                    .filter(|&m| self.signed[m as usize] != self.best[m as usize])
                    .collect();
            }
            lane.count(tries as u64, accepted);
            lane.spend(40 * tries + std::mem::take(&mut self.work))?;
        }
        self.record();
        Ok(self.best)
    }

    /// One member or two to flip, and what their overlap adds to their separate effects.
    #[inline]
    fn draw(&mut self, bits: u64, near: &[usize]) -> (usize, Option<usize>, i64) {
        let below = |shift: u32, count: usize| {
            (((bits >> shift & 0xFF_FFFF) * count as u64) >> 24) as usize
        };
        let pick = |shift| {
            near.get(below(shift, near.len())).copied().unwrap_or(below(shift, self.head.len()))
        };
        let (first, second) = match bits >> 61 {
            0..3 => return (pick(0), None, 0),
            3..6 => (pick(0), pick(24)),
            _ => {
                // A newcomer, with the only signed holder of one of its items.
                let first = below(0, self.head.len());
                let items = &self.head.items[first];
                match items.get(below(24, items.len())).map(|&item| self.covers[item as usize]) {
                    Some((1, holder)) => (first, holder as usize),
                    _ => return (first, None, 0),
                }
            }
        };
        if first == second || self.signed[first] == self.signed[second] {
            return (first, None, 0);
        }
        let (joining, leaving) = if self.signed[first] { (second, first) } else { (first, second) };
        let items = &self.head.items[joining];
        let mut overlap = 0;
        if bits >> 61 >= 6 && items.len() <= FEW_ITEMS {
            let rescued =
                items.iter().filter(|&&item| self.covers[item as usize] == (1, leaving as u32));
            overlap = rescued.map(|&item| self.head.weights[item as usize]).sum();
            self.work += items.len();
        }
        (first, Some(second), overlap)
    }

    /// The change in coverage and in days if a member flips.
    #[inline]
    fn effect(&self, member: usize) -> (i64, i64) {
        let sign = if self.signed[member] { -1 } else { 1 };
        (sign * self.stakes[member], sign * self.head.days[member])
    }

    fn flip(&mut self, member: usize) {
        let (gain, days) = self.effect(member);
        (self.covered, self.days) = (self.covered + gain, self.days + days);
        self.signed[member] ^= true;
        let (joins, stake) = (self.signed[member], self.stakes[member]);
        for &item in &self.head.items[member] {
            let cover = &mut self.covers[item as usize];
            let others = if joins { *cover } else { (cover.0 - 1, cover.1 ^ member as u32) };
            *cover = if joins { (others.0 + 1, others.1 ^ member as u32) } else { others };
            let weight = self.head.weights[item as usize] * if joins { -1 } else { 1 };
            match others {
                (0, _) => {
                    self.head.holders(item).iter().for_each(|&m| self.stakes[m as usize] += weight)
                }
                (1, holder) => self.stakes[holder as usize] += weight,
                _ => {}
            }
        }
        self.stakes[member] = stake;
        self.since_best.push(member as u32);
        self.work += 30 + 15 * self.head.items[member].len();
    }

    fn record(&mut self) {
        if let Some(value) = self.tail.value(self.days).map(|tail| tail + self.covered)
            && value > self.best_value
        {
            self.best_value = value;
            self.since_best.drain(..).for_each(|m| self.best[m as usize] = self.signed[m as usize]);
        }
    }
}
