//! Screens a change in nanoseconds for each library that it touches.

use bookscan_model::{Instance, LibraryId};
use rand::RngExt;

use crate::auto::matching::Matching;
use crate::task::Random;

/// A change of the set of libraries ages the tables as much as this many changes of order.
const AGE_OF_SET: u64 = 30;
/// A table is trusted up to this age.
const FRESH: u64 = 29;
/// An older table errs by about this share of its value, times the root of the changes of set since.
const DRIFT: f64 = 0.01;
/// An estimate can be too low, so this share of the work goes to near misses.
const NEAR_MISS_SHARE: f64 = 0.1;
/// Changes that seem to make no difference are many and dear, so few are made.
const PLATEAU_CHANCE: f64 = 0.05;

pub struct Estimates {
    thresholds: Vec<u32>,
    /// By library: when its table was made, and its value for each count of slots.
    tables: Vec<(u64, Vec<i64>)>,
    now: u64,
    thresholds_made: u64,
    /// How far below the mark a near miss may be. It adapts to keep their share of the work.
    leeway: f64,
    near_miss_budget: f64,
}

impl Estimates {
    pub fn new(instance: &Instance) -> Self {
        let tables = vec![(0, Vec::new()); instance.library_count()];
        Self {
            thresholds: Vec::new(),
            tables,
            now: 0,
            thresholds_made: 0,
            leeway: 1.0,
            near_miss_budget: 0.0,
        }
    }

    /// Notes that the matching has been replaced.
    pub fn expire(&mut self) {
        self.now += 30 * AGE_OF_SET;
    }

    /// About what these new slots would add to the score. Old tables are renewed only if their
    /// drift could lift the answer to `least`.
    pub fn change(
        &mut self,
        changes: &[(LibraryId, usize)],
        least: f64,
        matching: &mut Matching,
    ) -> f64 {
        let (mut total, mut doubt) = (0, 0.0);
        for &(library, slots) in changes {
            let (made, values) = &self.tables[library as usize];
            if values.is_empty() {
                doubt = f64::INFINITY;
                break;
            }
            let change = values[slots] - values[matching.slots(library)];
            total += change;
            if self.now - made > FRESH {
                doubt += (1.0 + change as f64 * change as f64) * (self.now - made) as f64;
            }
        }
        if doubt == 0.0 || total as f64 + DRIFT * (doubt / AGE_OF_SET as f64).sqrt() < least {
            return total as f64;
        }
        let renewed = changes.iter().map(|&(library, slots)| {
            let values = self.fresh_table(library, matching);
            values[slots] - values[matching.slots(library)]
        });
        renewed.sum::<i64>() as f64
    }

    fn fresh_table(&mut self, library: LibraryId, matching: &mut Matching) -> &[i64] {
        let (made, values) = &mut self.tables[library as usize];
        if values.is_empty() || self.now - *made > FRESH {
            if self.thresholds_made != self.now {
                (self.thresholds, self.thresholds_made) = (matching.thresholds(), self.now);
            }
            *made = self.now;
            values.clear();
            values.push(0);
            values.extend(matching.worths(library, &self.thresholds).map(i64::from));
            values[1..].sort_unstable_by(|a, b| b.cmp(a));
            (1..values.len()).for_each(|rank| values[rank] += values[rank - 1]);
            matching.work += 50 * values.len();
        }
        values
    }

    /// Whether a change that must gain `least` is worth an exact check.
    pub fn passes(&mut self, estimate: f64, least: f64, random: &mut Random) -> bool {
        if estimate == 0.0 {
            return random.random_bool(PLATEAU_CHANCE);
        }
        if estimate >= least || self.near_miss_budget < 0.0 {
            return estimate >= least;
        }
        let passes = estimate + self.leeway * random.random::<f64>() >= least;
        self.leeway = (self.leeway * if passes { 0.9 } else { 1.005 }).clamp(1.0, 1e16);
        passes
    }

    pub fn note_check(&mut self, estimate: f64, least: f64, work: usize) {
        if estimate < least {
            self.near_miss_budget -= work as f64;
        }
    }

    pub fn note_work(&mut self, work: usize) {
        self.near_miss_budget += NEAR_MISS_SHARE * work as f64;
    }

    pub fn note_accepted(&mut self, alters_set: bool) {
        self.now += if alters_set { AGE_OF_SET } else { 1 };
    }
}
