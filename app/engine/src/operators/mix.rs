//! Draws moves by weight. Weights can adapt to what each move has lately gained for its cost.

use rand::RngExt;

use crate::task::{Random, Task};

/// Weights adapt after this many tries.
const TRIES_PER_ADAPTATION: u64 = 1000;
/// The share of its gains and costs that a move's record keeps at each adaptation.
const MEMORY: f64 = 0.9;
/// A move that gains nothing keeps this share of its weight, so that it can come back.
const LEAST_SHARE: f64 = 0.1;

struct WeightedMove {
    /// Its index in the lineup.
    operator: usize,
    set_weight: f64,
    weight: f64,
    gain: f64,
    cost: f64,
}

pub struct Mix {
    entries: Vec<WeightedMove>,
    total: f64,
    is_adaptive: bool,
    /// A repeatable run may not look at the clock, so there each try costs the same.
    costs_by_time: bool,
    tries: u64,
}

impl Mix {
    pub fn new(task: &Task, moves: &[usize]) -> Self {
        let entries = moves.iter().map(|&operator| {
            let weight = task.lineup.operators[operator].weight;
            WeightedMove { operator, set_weight: weight, weight, gain: 0.0, cost: 0.0 }
        });
        let mut mix = Self {
            entries: entries.collect(),
            total: 0.0,
            is_adaptive: task.settings.moves.adaptive,
            costs_by_time: !task.is_counted(),
            tries: 0,
        };
        mix.add_up();
        mix
    }

    fn add_up(&mut self) {
        self.total = self.entries.iter().map(|entry| entry.weight).sum();
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// A move's index in the lineup.
    #[inline]
    pub fn draw(&self, random: &mut Random) -> Option<usize> {
        let mut draw = random.random::<f64>() * self.total;
        let drawn = self.entries.iter().find(|entry| {
            draw -= entry.weight;
            draw < 0.0
        });
        drawn.or(self.entries.last()).map(|entry| entry.operator)
    }

    pub fn remove(&mut self, operator: usize) {
        self.entries.retain(|entry| entry.operator != operator);
        self.add_up();
    }

    /// Notes the result of one try.
    #[inline]
    pub fn learn(&mut self, operator: usize, gain: u64, seconds: f64) {
        if self.is_adaptive
            && let Some(entry) = self.entries.iter_mut().find(|entry| entry.operator == operator)
        {
            entry.gain += gain as f64;
            entry.cost += if self.costs_by_time { seconds } else { 1.0 };
            self.tries += 1;
            if self.tries.is_multiple_of(TRIES_PER_ADAPTATION) {
                self.adapt();
            }
        }
    }

    /// The move with the best rate gets its full weight, and the others theirs in proportion.
    fn adapt(&mut self) {
        let rate =
            |entry: &WeightedMove| if entry.cost > 0.0 { entry.gain / entry.cost } else { 0.0 };
        let best_rate = self.entries.iter().map(rate).fold(0.0, f64::max);
        for entry in &mut self.entries {
            let share = if best_rate > 0.0 { rate(entry) / best_rate } else { 1.0 };
            entry.weight = entry.set_weight * share.max(LEAST_SHARE);
            entry.gain *= MEMORY;
            entry.cost *= MEMORY;
        }
        self.add_up();
    }
}
