//! A node's own bound: fresh book prices, and a knapsack of the free libraries.
//!
//! The free libraries are valued as if each came first, which loses little once the last places are
//! taken. Prices carry over from node to node and take a few subgradient steps at each.

use bookscan_model::{BookId, Instance, LibraryId};

use super::placed::Placed;
use crate::schedule::Tables;
use crate::schedule::bounds::round_safely;

/// Up to this many cells, the knapsack is solved in whole libraries instead of fractions.
const MOST_CELLS: usize = 30_000;
/// The most and the fewest subgradient steps at a node, the share of the last direction that each keeps, and how far past
/// the floor it aims.
const STEPS: usize = 12;
const FEWEST_STEPS: usize = 3;
const DEFLECTION: f64 = 0.5;
const OVERSHOOT: f64 = 1.5;

/// What the bound says of the free libraries. Both lists are sorted.
pub struct Verdict {
    pub hopeless: Vec<LibraryId>,
    pub needed: Vec<LibraryId>,
    /// A library that can go last and ship everything, if any is left.
    pub branch_on: Option<LibraryId>,
}

/// How much lower the bound must be with a free library, and without it.
#[derive(Clone, Copy, Default)]
struct Cost {
    with: f64,
    without: f64,
}

/// A free or a placed binding library.
struct Entry {
    /// 0 for a placed one.
    days: u32,
    slots: usize,
    /// The score of the books that need no price, if it can ship everything.
    own: f64,
    /// Its other uncovered books, in `Knapsack::lists`.
    list: std::ops::Range<usize>,
    value: f64,
    taken: f64,
}

struct Item {
    book: BookId,
    score: f64,
    price: f64,
    net: f64,
    slope: f64,
    direction: f64,
}

pub struct Knapsack<'a> {
    instance: &'a Instance,
    /// Days are counted in steps of this many.
    step: u32,
    pub work: usize,
    /// By book.
    prices: Vec<f64>,
    holders: Vec<u32>,
    item_of: Vec<u32>,
    entries: Vec<Entry>,
    lists: Vec<u32>,
    items: Vec<Item>,
}

impl<'a> Knapsack<'a> {
    pub fn new(tables: &'a Tables, prices: &[f64]) -> Self {
        Self {
            instance: &tables.instance,
            step: tables.horizon.step,
            work: 0,
            prices: prices.to_vec(),
            holders: vec![0; prices.len()],
            item_of: vec![u32::MAX; prices.len()],
            entries: Vec::new(),
            lists: Vec::new(),
            items: Vec::new(),
        }
    }

    /// `None` if nothing below the node can score above `floor`.
    pub fn examine(
        &mut self,
        placed: &Placed,
        free: &[LibraryId],
        day: u32,
        floor: u64,
    ) -> Option<Verdict> {
        self.gather(placed, free);
        let can_beat = |bound: f64| round_safely(bound) > floor;
        let mut hopeless = vec![false; free.len()];
        let mut needed = vec![false; free.len()];
        let (mut first, mut least) = (None, f64::INFINITY);
        let mut best_prices = Vec::new();
        let mut choice = Vec::new();
        for step in 0..STEPS {
            let fixed = placed.covered_score as f64 + self.value_entries();
            let (packed, costs) = self.pack(free.len(), day / self.step);
            let bound = fixed + packed;
            if !can_beat(bound) {
                return None;
            }
            for (index, &Cost { with, without }) in costs.iter().enumerate() {
                hopeless[index] |= !can_beat(bound - with);
                needed[index] |= !can_beat(bound - without);
            }
            if bound < least {
                least = bound;
                best_prices = self.items.iter().map(|item| item.price).collect();
                choice = costs;
            }
            // Give up when twice the pace so far would not close the gap in the steps that remain.
            let pace = (*first.get_or_insert(bound) - least) / step as f64;
            if step >= FEWEST_STEPS && 2.0 * pace * ((STEPS - step) as f64) < least - floor as f64 {
                break;
            }
            if !self.move_prices(bound - floor as f64) {
                break;
            }
        }
        for (item, price) in self.items.iter().zip(best_prices) {
            self.prices[item.book as usize] = price;
        }
        if hopeless.iter().zip(&needed).any(|(&hopeless, &needed)| hopeless && needed) {
            return None;
        }

        let instance = self.instance;
        let can_go_last = |&index: &usize| {
            !hopeless[index]
                && instance.slots(free[index], day.into())
                    >= instance.books(free[index]).len() as u64
        };
        // The surest first: leaving it out is then quickly refuted.
        let key = |index: usize| choice[index].without - choice[index].with;
        let branch_on =
            (0..free.len()).filter(can_go_last).max_by(|&a, &b| key(a).total_cmp(&key(b)));
        let listed = |flags: &[bool]| {
            free.iter()
                .zip(flags)
                .filter_map(|(&library, &is_set)| is_set.then_some(library))
                .collect()
        };
        Some(Verdict {
            hopeless: listed(&hopeless),
            needed: listed(&needed),
            branch_on: branch_on.map(|index| free[index]),
        })
    }

    /// Lists the uncovered books of the free and the binding libraries, in that order.
    fn gather(&mut self, placed: &Placed, free: &[LibraryId]) {
        let (instance, step) = (self.instance, self.step);
        let first_slots = |l: LibraryId| instance.usable_slots(l, instance.signup_days(l).into());
        let free = free
            .iter()
            .map(|&library| (library, instance.signup_days(library) / step, first_slots(library)));
        let all = free.chain(placed.binding.iter().map(|one| (one.library, 0, one.slots)));
        for &book in all.clone().flat_map(|(library, ..)| instance.books(library)) {
            self.holders[book as usize] += 1;
        }
        self.items.drain(..).for_each(|item| self.item_of[item.book as usize] = u32::MAX);
        self.entries.clear();
        self.lists.clear();
        for (library, days, slots) in all.clone() {
            let (books, start, mut own) = (instance.books(library), self.lists.len(), 0);
            for &book in books.iter().filter(|&&book| !placed.is_covered(book)) {
                let (at, score) = (book as usize, instance.score(book));
                if self.holders[at] == 1 && slots == books.len() {
                    own += u64::from(score);
                    continue;
                }
                if self.item_of[at] == u32::MAX {
                    self.item_of[at] = self.items.len() as u32;
                    let price = if self.holders[at] == 1 { 0.0 } else { self.prices[at] };
                    self.items.push(Item {
                        book,
                        score: score.into(),
                        price,
                        net: 0.0,
                        slope: 0.0,
                        direction: 0.0,
                    });
                }
                self.lists.push(self.item_of[at]);
            }
            let list = start..self.lists.len();
            self.entries.push(Entry { days, slots, own: own as f64, list, value: 0.0, taken: 1.0 });
            self.work += 16 * books.len();
        }
        for &book in all.flat_map(|(library, ..)| instance.books(library)) {
            self.holders[book as usize] = 0;
        }
    }

    /// Values every entry. Returns the sum of the prices and of the placed libraries' values.
    fn value_entries(&mut self) -> f64 {
        let mut fixed = 0.0;
        for item in &mut self.items {
            item.net = item.score - item.price;
            fixed += item.price;
        }
        for entry in &mut self.entries {
            let net = |&item: &u32| self.items[item as usize].net;
            let list = &mut self.lists[entry.list.clone()];
            if entry.slots < list.len() {
                list.select_nth_unstable_by(entry.slots, |a, b| net(b).total_cmp(&net(a)));
                self.work += 8 * list.len();
            }
            entry.value = entry.own + list.iter().take(entry.slots).map(net).sum::<f64>();
            fixed += if entry.days == 0 { entry.value } else { 0.0 };
        }
        self.work += 6 * self.lists.len() + 10 * self.items.len();
        fixed
    }

    /// Packs the free entries. Returns their best value, and the cost of going against it for each.
    fn pack(&mut self, count: usize, day: u32) -> (f64, Vec<Cost>) {
        let entries = &mut self.entries[..count];
        let width = day as usize + 1;
        if count * width > MOST_CELLS {
            self.work += 60 * count;
            return pack_fractions(entries, day);
        }
        self.work += 3 * count * width;
        // before[i][d]: the best of the first i entries in d days. `after` is the same from the end.
        let mut before = vec![0.0; (count + 1) * width];
        for (index, entry) in entries.iter().enumerate() {
            let (last, next) = before[index * width..].split_at_mut(width);
            add_entry(last, &mut next[..width], entry);
        }
        let best = before[count * width + day as usize];
        let (mut after, mut next, mut room) = (vec![0.0; width], vec![0.0; width], day as usize);
        let mut costs = vec![Cost::default(); count];
        for (index, entry) in entries.iter_mut().enumerate().rev() {
            let row = &before[index * width..][..width];
            let others = |days: usize| {
                row[..=days]
                    .iter()
                    .zip(after[..=days].iter().rev())
                    .fold(0.0, |most, (a, b)| if a + b > most { a + b } else { most })
            };
            costs[index] = Cost {
                with: best - entry.value - others((day - entry.days) as usize),
                without: best - others(day as usize),
            };
            entry.taken = f64::from(before[(index + 1) * width + room] > row[room]);
            room -= entry.taken as usize * entry.days as usize;
            add_entry(&after, &mut next, entry);
            std::mem::swap(&mut after, &mut next);
        }
        (best, costs)
    }

    /// One deflected Polyak step, aimed a little past `excess`. Says if there was a way down.
    fn move_prices(&mut self, excess: f64) -> bool {
        self.items.iter_mut().for_each(|item| item.slope = -1.0);
        for entry in self.entries.iter().filter(|entry| entry.taken > 0.0) {
            for &item in self.lists[entry.list.clone()].iter().take(entry.slots) {
                self.items[item as usize].slope += entry.taken;
            }
        }
        let mut norm = 0.0;
        for item in &mut self.items {
            let direction = item.slope + DEFLECTION * item.direction;
            let is_blocked =
                if direction < 0.0 { item.price <= 0.0 } else { item.price >= item.score };
            item.direction = if is_blocked { 0.0 } else { direction };
            norm += item.score * item.direction * item.direction;
        }
        let step = OVERSHOOT * excess / norm;
        for item in self.items.iter_mut().filter(|_| norm > 0.0) {
            item.price = (item.price + step * item.score * item.direction).clamp(0.0, item.score);
        }
        norm > 0.0
    }
}

fn add_entry(last: &[f64], next: &mut [f64], entry: &Entry) {
    let days = entry.days as usize;
    next[..days].copy_from_slice(&last[..days]);
    for ((next, &without), &rest) in next[days..].iter_mut().zip(&last[days..]).zip(last) {
        *next = if rest + entry.value > without { rest + entry.value } else { without };
    }
}

fn pack_fractions(entries: &mut [Entry], day: u32) -> (f64, Vec<Cost>) {
    let mut ranked: Vec<(f64, usize)> = entries
        .iter()
        .enumerate()
        .map(|(index, entry)| (entry.value / f64::from(entry.days), index))
        .collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut room, mut day_price, mut total) = (f64::from(day), None, 0.0);
    for (ratio, index) in ranked {
        let entry = &mut entries[index];
        entry.taken = (room / f64::from(entry.days)).min(1.0);
        room = (room - f64::from(entry.days)).max(0.0);
        total += entry.taken * entry.value;
        if entry.taken < 1.0 {
            day_price.get_or_insert(ratio);
        }
    }
    let surpluses =
        entries.iter().map(|entry| entry.value - day_price.unwrap_or(0.0) * f64::from(entry.days));
    (
        total,
        surpluses
            .map(|surplus| Cost { with: (-surplus).max(0.0), without: surplus.max(0.0) })
            .collect(),
    )
}
