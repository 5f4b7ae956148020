//! Lowers the bound by gradient steps on a smoothed path.
//!
//! With a soft maximum in place of the maximum, each arc has a probability, and so each book and
//! library an expected use. A price rises where that exceeds one and falls elsewhere. Steps are in
//! proportion to the temperature, which keeps them stable as it falls. Only arcs that were recently
//! near the longest path are followed.

use bookscan_model::LibraryId;

use super::books::STEP_WORK;
use super::exact_path::ExactPath;
use super::pass::Wish;
use super::relaxation::Relaxation;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::MOST_TICKS;

/// Terms this many temperatures below the largest are left out of a soft maximum.
const NEGLIGIBLE: f64 = 14.0;
/// A premium's step, in temperatures, and its momentum.
const PREMIUM_STEP: f64 = 0.1;
const PREMIUM_MOMENTUM: f64 = 0.92;
/// The share of a premium's error that is corrected at once, apart from its momentum.
const PREMIUM_DAMPING: f64 = 0.4;
/// While some library is used this many times over, it is too early to cool.
const UNSETTLED_USE: f64 = 2.0;
/// A premium falls no faster for a use below this.
const LEAST_USE: f64 = 0.2;
/// What is left of the steps' length after the prices have run away.
const SLOWING: f64 = 0.6;

/// A library in play.
#[derive(Default)]
struct Active {
    library: LibraryId,
    signup_days: u32,
    /// The slots of its arcs in play, and of its place in the head.
    fewest: usize,
    most: usize,
    head_slots: Option<usize>,
    /// Its net score in the head; −∞ if it cannot be there.
    head_value: f64,
    /// Whether it has an arc in play.
    has_arcs: bool,
    price: f64,
    head_use: f64,
    tail_use: f64,
    /// Its ready days in the tail, weighted by their probabilities.
    day_sum: f64,
}

impl Active {
    #[inline]
    fn surplus(&self, day_price: f64) -> f64 {
        self.head_value - day_price * f64::from(self.signup_days)
    }
}

struct DayArc {
    active: u32,
    /// The holding of the last book that it ships.
    last_holding: u32,
    /// The chance that a path which reaches this arc's day came by it.
    share: f32,
}

pub struct Descent {
    active: Vec<Active>,
    /// By day of the tail.
    arcs: Vec<Vec<DayArc>>,
    idle_shares: Vec<f64>,
    path: Vec<f64>,
    /// By holding: the chance that the library ships exactly up to this rank.
    reach: Vec<f32>,
    premium_speeds: Vec<f64>,
    /// What a signed library scores: a price step, spread over its books, moves it by a temperature.
    library_value: f64,
    /// Scales every step.
    pace: f64,
}

impl Descent {
    pub fn new(relaxation: &Relaxation, library_value: f64) -> Self {
        let instance = relaxation.instance;
        let days = (relaxation.last_day - relaxation.head_end) as usize + 1;
        Self {
            active: Vec::new(),
            arcs: (0..days).map(|_| Vec::new()).collect(),
            idle_shares: vec![0.0; days],
            path: vec![0.0; days],
            reach: vec![0.0; instance.holding_count()],
            premium_speeds: vec![0.0; instance.library_count()],
            library_value,
            pace: 1.0,
        }
    }

    /// Whether the prices have caught up with the temperature.
    pub fn is_settled(&self) -> bool {
        self.active.iter().all(|active| active.tail_use < UNSETTLED_USE)
    }

    /// Shortens the steps and forgets the momentum.
    pub fn slow_down(&mut self, relaxation: &mut Relaxation) {
        self.pace *= SLOWING;
        relaxation.books.forget_momentum();
        self.premium_speeds.fill(0.0);
    }

    /// Keeps in play the libraries within `margin` of the longest path, each with the arcs within
    /// `margin` of its own best.
    pub fn focus(
        &mut self,
        relaxation: &Relaxation,
        path: &ExactPath,
        margin: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let (instance, margin) =
            (relaxation.instance, relaxation.tables.scale.round(margin, MOST_TICKS));
        self.active.clear();
        self.arcs.iter_mut().for_each(Vec::clear);
        for &library in &relaxation.libraries {
            let premium = relaxation.premiums[library as usize];
            // A premium falls only while its library is in play.
            if path.dual.reduced_costs[library as usize] > margin && premium == 0.0 {
                continue;
            }
            let (size, head_slots, mut has_arcs) =
                (instance.books(library).len(), relaxation.head_slots(library), false);
            let mut spread = head_slots.filter(|&slots| slots < size).map(|slots| (slots, slots));
            for day in relaxation.arc_days(library) {
                if path.arc_reduced_cost(relaxation, library, day)
                    <= margin + path.dual.reduced_costs[library as usize]
                {
                    let slots = instance.usable_slots(library, day.into());
                    let last_holding = (instance.holdings(library).start + slots - 1) as u32;
                    let arc = DayArc { active: self.active.len() as u32, last_holding, share: 0.0 };
                    self.arcs[(day - relaxation.head_end) as usize].push(arc);
                    has_arcs = true;
                    if slots < size {
                        spread = Some(
                            spread.map_or((slots, slots), |(a, b)| (a.min(slots), b.max(slots))),
                        );
                    }
                }
            }
            let (fewest, most) = spread.unwrap_or((size, size));
            let signup_days = instance.signup_days(library);
            self.active.push(Active {
                library,
                signup_days,
                fewest,
                most,
                head_slots,
                has_arcs,
                ..Active::default()
            });
            worker.spend(8 * relaxation.arc_days(library).len())?;
        }
        Ok(())
    }

    pub fn step(
        &mut self,
        relaxation: &mut Relaxation,
        temperature: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        relaxation.books.round_net_scores(relaxation.instance);
        let tick = relaxation.tables.scale.points(1);
        for active in &mut self.active {
            worker.spend(relaxation.revalue(active.library, active.fewest, active.most))?;
            active.head_value = active.head_slots.map_or(f64::NEG_INFINITY, |slots| {
                relaxation.value(active.library, slots) as f64 * tick
            });
            if active.has_arcs {
                let surplus =
                    temperature * softplus(active.surplus(relaxation.day_price) / temperature);
                active.price = surplus + relaxation.premiums[active.library as usize];
            }
        }
        self.forward(relaxation, temperature, worker)?;
        let head_days = self.backward(relaxation);
        self.fill_head(relaxation, head_days, temperature);
        self.move_prices(relaxation, temperature, worker)
    }

    fn forward(
        &mut self,
        relaxation: &Relaxation,
        temperature: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let head_end = relaxation.head_end;
        let tick = relaxation.tables.scale.points(1);
        let (mut lengths, coldness) = (Vec::new(), temperature.recip());
        self.path[0] = relaxation.day_price * f64::from(head_end);
        for at in 1..self.path.len() {
            let day = head_end + at as u32;
            lengths.clear();
            lengths.extend(self.arcs[at].iter().map(|arc| {
                let Active { signup_days, price, .. } = self.active[arc.active as usize];
                let start = day - signup_days;
                let before = match start.checked_sub(head_end) {
                    Some(start) => self.path[start as usize],
                    None => relaxation.day_price * f64::from(start),
                };
                before + relaxation.sums[arc.last_holding as usize] as f64 * tick - price
            }));
            let longest = lengths.iter().fold(self.path[at - 1], |a, &b| if b > a { b } else { a });
            let weight = |length: f64| match (length - longest) * coldness {
                exponent if exponent < -NEGLIGIBLE => 0.0,
                exponent => f64::from((exponent as f32).exp()),
            };
            let idle = weight(self.path[at - 1]);
            lengths.iter_mut().for_each(|length| *length = weight(*length));
            let total = idle + lengths.iter().sum::<f64>();
            for (arc, weight) in self.arcs[at].iter_mut().zip(&lengths) {
                arc.share = (weight / total) as f32;
            }
            self.idle_shares[at] = idle / total;
            self.path[at] = longest + temperature * total.ln();
            worker.spend(30 + 25 * lengths.len())?;
        }
        Ok(())
    }

    /// Sends one unit of flow back along the path. Returns the expected length of the head.
    fn backward(&mut self, relaxation: &Relaxation) -> f64 {
        let head_end = relaxation.head_end;
        for active in &mut self.active {
            (active.tail_use, active.day_sum) = (0.0, 0.0);
        }
        let mut flows = vec![0.0; self.path.len()];
        flows[self.path.len() - 1] = 1.0;
        let mut head_days = 0.0;
        for at in (1..flows.len()).rev() {
            let (day, flow) = (head_end + at as u32, flows[at]);
            flows[at - 1] += flow * self.idle_shares[at];
            for arc in self.arcs[at].iter().filter(|arc| arc.share > 0.0) {
                let (active, flow) =
                    (&mut self.active[arc.active as usize], flow * f64::from(arc.share));
                active.tail_use += flow;
                active.day_sum += flow * f64::from(day);
                self.reach[arc.last_holding as usize] += flow as f32;
                let start = day - active.signup_days;
                match start.checked_sub(head_end) {
                    Some(start) => flows[start as usize] += flow,
                    None => head_days += flow * f64::from(start),
                }
            }
        }
        head_days + flows[0] * f64::from(head_end)
    }

    /// Sets the day price at which the libraries that want the head just fill it.
    fn fill_head(&mut self, relaxation: &mut Relaxation, head_days: f64, temperature: f64) {
        const MOST_NEWTON_STEPS: usize = 60;
        /// The head is full if it misses by less than this share of a day, and this share of its days.
        const TOLERANCE: [f64; 2] = [1e-3, 1e-6];
        let (mut low, mut high, coldness) = (0.0, f64::INFINITY, temperature.recip());
        for _ in 0..MOST_NEWTON_STEPS {
            let (mut excess, mut slope) = (-head_days, 0.0);
            for active in &mut self.active {
                let wish = logistic(active.surplus(relaxation.day_price) * coldness);
                active.head_use = wish * (1.0 - active.tail_use).max(0.0);
                let days = f64::from(active.signup_days);
                excess += active.head_use * days;
                slope += active.head_use * (1.0 - wish) * days * days * coldness;
            }
            let price = relaxation.day_price;
            if excess.abs() < TOLERANCE[0] + TOLERANCE[1] * head_days
                || relaxation.head_end == 0
                || (excess < 0.0 && price == 0.0)
            {
                return;
            }
            if excess > 0.0 {
                low = price
            } else {
                high = price
            }
            let newton = price + excess / slope.max(1e-12);
            relaxation.day_price = match newton {
                _ if high.is_infinite() => newton.min(2.0 * price + self.library_value),
                _ if low < newton && newton < high => newton,
                _ if low == 0.0 && high < 1e-9 => 0.0,
                _ => 0.5 * (low + high),
            };
        }
    }

    fn move_prices(
        &mut self,
        relaxation: &mut Relaxation,
        temperature: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let instance = relaxation.instance;
        for active in &self.active {
            let holdings = instance.holdings(active.library);
            let at = active.library as usize;
            if active.head_use + active.tail_use < f64::from(f32::EPSILON)
                && relaxation.premiums[at] == 0.0
                && !active.has_arcs
            {
                continue;
            }
            if let Some(slots) = active.head_slots {
                self.reach[holdings.start + slots - 1] += active.head_use as f32;
            }
            // Use beyond one is the premium's to correct. If book prices answered it too, the two
            // would overshoot together.
            let (mut chance, share) = (0.0, active.tail_use.max(1.0).recip() as f32);
            for holding in holdings.clone().rev() {
                chance += share * std::mem::take(&mut self.reach[holding]);
                relaxation.books.uses[relaxation.sorted[holding] as usize] += chance;
            }
            if active.tail_use > 1.0 || relaxation.premiums[at] > 0.0 {
                let excess = self.pace * temperature * active.tail_use.max(LEAST_USE).ln();
                self.premium_speeds[at] =
                    PREMIUM_MOMENTUM * self.premium_speeds[at] + PREMIUM_STEP * excess;
                relaxation.premiums[at] += self.premium_speeds[at] + PREMIUM_DAMPING * excess;
                if relaxation.premiums[at] <= 0.0 {
                    (relaxation.premiums[at], self.premium_speeds[at]) = (0.0, 0.0);
                }
            }
            worker.spend(30 + 4 * holdings.len())?;
        }
        relaxation.books.step(instance, self.pace * temperature / self.library_value);
        worker.spend(STEP_WORK * instance.book_count())
    }

    pub fn wishes(&self) -> Vec<Wish> {
        let wish = |active: &Active| Wish {
            library: active.library,
            chance: active.head_use + active.tail_use,
            ready_day: (active.tail_use > active.head_use)
                .then(|| active.day_sum / active.tail_use),
        };
        self.active.iter().map(wish).collect()
    }
}

fn logistic(x: f64) -> f64 {
    if x.abs() > NEGLIGIBLE {
        f64::from(x > 0.0)
    } else {
        1.0 / (1.0 + f64::from((-x as f32).exp()))
    }
}

fn softplus(x: f64) -> f64 {
    if x.abs() > NEGLIGIBLE { x.max(0.0) } else { (1.0 + (x as f32).exp()).ln().into() }
}
