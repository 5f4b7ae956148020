//! Prices for every single day: the tightest bound, from the longest path over days.

use super::descent::Descent;
use super::exact_path::ExactPath;
use super::pass::{Pass, STEPS_PER_BOUND, round};
use super::relaxation::Relaxation;
use crate::auto::dual::DualSolution;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::{Solution, Tables};

/// Each pass is longer than the one before, so rough prices come early and fine ones later.
pub const PASSES: [Pass; 4] = [
    Pass { steps: 125, hottest: 4e-2, coldest: 6e-3, roundings: 3 },
    Pass { steps: 450, hottest: 6e-3, coldest: 3e-4, roundings: 5 },
    Pass { steps: 1000, hottest: 6e-4, coldest: 3e-5, roundings: 5 },
    Pass { steps: 3000, hottest: 1e-4, coldest: 2e-6, roundings: 5 },
];
/// Cold prices hardly move, so the passes after those start warmer again.
pub const REHEAT: Pass = Pass { steps: 3000, hottest: 2e-3, coldest: 2e-6, roundings: 5 };
/// Arcs stay in play within so many temperatures of the longest path, plus a share of a library's value.
const MARGIN_TEMPERATURES: f64 = 22.0;
const MARGIN_OF_VALUE: f64 = 0.004;
/// The steps are too long if the gap grows to this many times its least.
const DIVERGED: f64 = 4.0;
/// A dual solution is shared in mid-pass if its gap is below this share of the shared one's.
const NEWS: f64 = 0.7;

pub struct ByDays<'a> {
    relaxation: Relaxation<'a>,
    descent: Descent,
    /// What a signed library scores.
    value: f64,
}

impl<'a> ByDays<'a> {
    pub fn new(tables: &'a Tables, head_end: u32, value: f64) -> Self {
        let relaxation = Relaxation::new(tables, head_end);
        Self { descent: Descent::new(&relaxation, value), relaxation, value }
    }

    /// Takes over the prices of a dual solution.
    pub fn start_from(&mut self, dual: &DualSolution, worker: &mut Worker) -> Result<(), Halted> {
        let relaxation = &mut self.relaxation;
        relaxation.books.restore(dual);
        relaxation.day_price = dual.scale.points(dual.day_price);
        for library in relaxation.libraries.clone() {
            worker.spend(relaxation.revalue_exactly(library, &dual.book_multipliers))?;
            let in_head = relaxation.surplus(library).max(0.0);
            relaxation.premiums[library as usize] = (dual.cost_without(library) - in_head).max(0.0);
        }
        Ok(())
    }

    /// Makes one pass. Returns its best prices, with its best rounded order.
    pub fn cool(&mut self, pass: Pass, worker: &mut Worker) -> Result<DualSolution, Halted> {
        let mut best = ExactPath::new(&mut self.relaxation, worker)?;
        self.focus(&best, pass.hottest * self.value, worker)?;
        let mut rounded = Solution::default();
        let (mut step, mut repeated) = (0, 0);
        while step < pass.steps {
            step += 1;
            let temperature = self.value * pass.temperature(step);
            self.descent.step(&mut self.relaxation, temperature, worker)?;
            worker.count(1, 1);
            if pass.rounds_at(step) {
                round(self.descent.wishes(), &mut rounded, worker)?;
            }
            if step % STEPS_PER_BOUND == 0 {
                // Until the prices settle, these steps are taken again, up to a pass's worth.
                if !self.descent.is_settled() && repeated < pass.steps {
                    (step, repeated) = (step - STEPS_PER_BOUND, repeated + STEPS_PER_BOUND);
                }
                let path = self.take_bound(&best, worker)?;
                if is_news(&path.dual, worker) {
                    round(self.descent.wishes(), &mut rounded, worker)?;
                    worker.share(DualSolution {
                        order: rounded.submission.order().to_vec(),
                        ..path.dual.clone()
                    });
                }
                self.focus(&path, temperature, worker)?;
                best = std::cmp::min_by_key(best, path, |path| path.dual.bound);
            }
        }
        Ok(DualSolution { order: rounded.submission.order().to_vec(), ..best.dual })
    }

    /// Proves the bound of the current prices. If they have run away, it goes back to the best.
    fn take_bound(&mut self, best: &ExactPath, worker: &mut Worker) -> Result<ExactPath, Halted> {
        let path = ExactPath::new(&mut self.relaxation, worker)?;
        worker.descend_to(path.dual.whole_bound());
        let gap = |path: &ExactPath| path.dual.gap_to(worker.best_score());
        if gap(&path) <= DIVERGED * gap(best) + self.value {
            return Ok(path);
        }
        self.descent.slow_down(&mut self.relaxation);
        best.restore(&mut self.relaxation);
        ExactPath::new(&mut self.relaxation, worker)
    }

    fn focus(
        &mut self,
        path: &ExactPath,
        temperature: f64,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let margin = MARGIN_TEMPERATURES * temperature + MARGIN_OF_VALUE * self.value;
        self.descent.focus(&self.relaxation, path, margin, worker)
    }
}

/// Whether a dual solution is so much better than the shared one that it should not wait for its pass to end.
fn is_news(dual: &DualSolution, worker: &Worker) -> bool {
    let gap = |dual: &DualSolution| dual.gap_to(worker.best_score());
    worker.known.dual.as_ref().is_some_and(|shared| gap(dual) < NEWS * gap(shared))
}
