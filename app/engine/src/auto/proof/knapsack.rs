//! A node's own bound: fresh book prices, and a knapsack of the free libraries.
//!
//! The free libraries are valued as if each came first, which loses little once the last places are
//! taken. Prices carry over from node to node and take a few subgradient steps at each.

use bookscan_model::{BookId, Instance, LibraryId};

use super::packing::{Cost, Parcel, pack};
use super::placed::Placed;
use crate::schedule::{Scale, Tables, Ticks};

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

/// A free or a placed binding library.
struct Contender {
    slots: usize,
    /// The score of the books that need no price, if it can ship everything.
    own: Ticks,
    /// Its other uncovered books, in `Knapsack::lists`.
    list: std::ops::Range<usize>,
}

struct Item {
    book: BookId,
    score: Ticks,
    price: Ticks,
    net: Ticks,
    slope: f64,
    direction: f64,
}

pub struct Knapsack<'a> {
    instance: &'a Instance,
    /// Days are counted in steps of this many.
    step: u32,
    scale: Scale,
    pub work: usize,
    /// By book.
    prices: Vec<Ticks>,
    holders: Vec<u32>,
    item_of: Vec<u32>,
    contenders: Vec<Contender>,
    /// By contender. A placed library takes no days.
    parcels: Vec<Parcel>,
    lists: Vec<u32>,
    items: Vec<Item>,
}

impl<'a> Knapsack<'a> {
    pub fn new(tables: &'a Tables, prices: &[Ticks]) -> Self {
        Self {
            instance: &tables.instance,
            step: tables.horizon.step,
            scale: tables.scale,
            work: 0,
            prices: prices.to_vec(),
            holders: vec![0; prices.len()],
            item_of: vec![u32::MAX; prices.len()],
            contenders: Vec::new(),
            parcels: Vec::new(),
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
        let scale = self.scale;
        let can_beat = |bound: Ticks| scale.floor(bound) > floor;
        let mut hopeless = vec![false; free.len()];
        let mut needed = vec![false; free.len()];
        let (mut first, mut least) = (None, Ticks::MAX);
        let mut best_prices = Vec::new();
        let mut choice = Vec::new();
        for step in 0..STEPS {
            let fixed = scale.ticks(placed.covered_score) + self.value_contenders();
            let (packed, costs) =
                pack(&mut self.parcels[..free.len()], day / self.step, &mut self.work);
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
            let pace = scale.points(*first.get_or_insert(bound) - least) / step as f64;
            if step >= FEWEST_STEPS
                && 2.0 * pace * ((STEPS - step) as f64) < scale.points(least) - floor as f64
            {
                break;
            }
            if !self.move_prices((bound - scale.ticks(floor)) as f64) {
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
        let branch_on = (0..free.len()).filter(can_go_last).max_by_key(|&index| key(index));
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
        self.contenders.clear();
        self.parcels.clear();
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
                    let price = if self.holders[at] == 1 { 0 } else { self.prices[at] };
                    self.items.push(Item {
                        book,
                        score: self.scale.ticks(score),
                        price,
                        net: 0,
                        slope: 0.0,
                        direction: 0.0,
                    });
                }
                self.lists.push(self.item_of[at]);
            }
            let list = start..self.lists.len();
            self.contenders.push(Contender { slots, own: self.scale.ticks(own), list });
            self.parcels.push(Parcel { days, value: 0, taken: 1.0 });
            self.work += 16 * books.len();
        }
        for &book in all.flat_map(|(library, ..)| instance.books(library)) {
            self.holders[book as usize] = 0;
        }
    }

    /// Values every contender. Returns the sum of the prices and of the placed libraries' values.
    fn value_contenders(&mut self) -> Ticks {
        let mut fixed = 0;
        for item in &mut self.items {
            item.net = item.score - item.price;
            fixed += item.price;
        }
        for (contender, parcel) in self.contenders.iter().zip(&mut self.parcels) {
            let net = |&item: &u32| self.items[item as usize].net;
            let list = &mut self.lists[contender.list.clone()];
            if contender.slots < list.len() {
                list.select_nth_unstable_by(contender.slots, |a, b| net(b).cmp(&net(a)));
                self.work += 8 * list.len();
            }
            parcel.value =
                contender.own + list.iter().take(contender.slots).map(net).sum::<Ticks>();
            fixed += if parcel.days == 0 { parcel.value } else { 0 };
        }
        self.work += 6 * self.lists.len() + 10 * self.items.len();
        fixed
    }

    /// One deflected Polyak step, aimed a little past `excess` ticks. Says if there was a way down.
    fn move_prices(&mut self, excess: f64) -> bool {
        self.items.iter_mut().for_each(|item| item.slope = -1.0);
        for (contender, parcel) in
            self.contenders.iter().zip(&self.parcels).filter(|(_, parcel)| parcel.taken > 0.0)
        {
            for &item in self.lists[contender.list.clone()].iter().take(contender.slots) {
                self.items[item as usize].slope += parcel.taken;
            }
        }
        let mut norm = 0.0;
        for item in &mut self.items {
            let direction = item.slope + DEFLECTION * item.direction;
            let is_blocked =
                if direction < 0.0 { item.price <= 0 } else { item.price >= item.score };
            item.direction = if is_blocked { 0.0 } else { direction };
            norm += item.score as f64 * item.direction * item.direction;
        }
        let step = OVERSHOOT * excess / norm;
        for item in self.items.iter_mut().filter(|_| norm > 0.0) {
            let change = (step * item.score as f64 * item.direction) as Ticks;
            item.price = item.price.saturating_add(change).clamp(0, item.score);
        }
        norm > 0.0
    }
}
