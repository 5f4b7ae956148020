//! Cuts the horizon into a few periods, and finds the prices at which the libraries just fill each.
//!
//! Each library chooses a period, or none, by a soft maximum of its value there less the price of its
//! signup days. The prices that match demand to each period's length minimise a convex function of so
//! few variables that Newton's method finds them afresh at every step of the book prices.

use crate::schedule::Horizon;

/// The head, and the equal parts of the tail.
pub const PERIODS: usize = 32;
pub type ByPeriod<T> = [T; PERIODS];

/// Choices this many temperatures below a library's best are left out.
const NEGLIGIBLE: f64 = 9.0;
const MOST_NEWTON_STEPS: usize = 40;
/// The days by which demand misses the periods, as a share of the horizon, that count as settled.
const TOLERANCE: f64 = 0.002;
/// A Newton step moves the price of a signup by about so many temperatures at the most.
const FIRST_REACH: f64 = 4.0;

/// A library as the periods see it.
pub struct Bidder {
    pub signup_days: f64,
    pub values: ByPeriod<f32>,
    /// The chance that it signs up in each period.
    pub chances: ByPeriod<f32>,
}

pub struct Periods {
    pub lengths: ByPeriod<f64>,
    pub middles: ByPeriod<f64>,
    /// Of one day.
    pub prices: ByPeriod<f64>,
}

/// The function to minimise, at some prices.
struct Market {
    value: f64,
    /// The slope: the days that are left over in each period.
    spare_days: ByPeriod<f64>,
    curvature: Box<ByPeriod<ByPeriod<f64>>>,
}

impl Periods {
    pub fn new(horizon: Horizon) -> Self {
        let part = f64::from(horizon.tail_days()) / (PERIODS - 1) as f64;
        // A head that is shorter than a part of the tail is treated as more tail.
        let head =
            f64::from(horizon.safe_day).max(f64::from(horizon.last_ready_day) / PERIODS as f64);
        let part = part.min((f64::from(horizon.last_ready_day) - head) / (PERIODS - 1) as f64);
        let mut lengths = [part; PERIODS];
        lengths[0] = head;
        let mut middles = std::array::from_fn(|period| head + (period as f64 - 0.5) * part);
        middles[0] = head / 2.0;
        Self { lengths, middles, prices: [0.0; PERIODS] }
    }

    /// Sets the prices and the bidders' chances. Returns how many times it went through the bidders.
    pub fn settle(&mut self, bidders: &mut [Bidder], temperature: f64, signup_days: f64) -> usize {
        let horizon: f64 = self.lengths.iter().sum();
        let mut market = self.market(&self.prices, bidders, temperature);
        let (mut reach, mut is_current) = (FIRST_REACH, true);
        let mut steps = 0;
        while steps < MOST_NEWTON_STEPS {
            // A period with days to spare at no price is as full as it will get.
            let is_movable = |&at: &usize| self.prices[at] > 0.0 || market.spare_days[at] < 0.0;
            let movable: Vec<usize> = (0..PERIODS).filter(is_movable).collect();
            let missed: f64 = movable.iter().map(|&at| market.spare_days[at].abs()).sum();
            if missed < TOLERANCE * horizon {
                break;
            }
            let mut prices = self.prices;
            let changes = market.newton_step(&movable, reach * temperature / signup_days);
            for (&at, change) in movable.iter().zip(changes) {
                prices[at] = (prices[at] + change).max(0.0);
            }
            let moved = self.market(&prices, bidders, temperature);
            is_current = moved.value <= market.value;
            if is_current {
                (self.prices, market, reach) = (prices, moved, 2.0 * reach);
            } else {
                reach /= 4.0;
            }
            steps += 1;
        }
        if !is_current {
            self.market(&self.prices, bidders, temperature);
        }
        steps + 1
    }

    fn market(&self, prices: &ByPeriod<f64>, bidders: &mut [Bidder], temperature: f64) -> Market {
        let mut market = Market {
            value: prices.iter().zip(&self.lengths).map(|(price, days)| price * days).sum(),
            spare_days: self.lengths,
            curvature: Box::new([[0.0; PERIODS]; PERIODS]),
        };
        let coldness = temperature.recip();
        for bidder in bidders {
            let days = bidder.signup_days;
            let surpluses: ByPeriod<f64> = std::array::from_fn(|at| {
                (f64::from(bidder.values[at]) - days * prices[at]) * coldness
            });
            let best = surpluses.iter().fold(0.0, |best, &one| if one > best { one } else { best });
            let counts = |surplus: &f64| *surplus > best - NEGLIGIBLE;
            bidder.chances = [0.0; PERIODS];
            let (Some(first), Some(last)) =
                (surpluses.iter().position(counts), surpluses.iter().rposition(counts))
            else {
                continue;
            };
            let chances = &mut bidder.chances[first..=last];
            for (chance, surplus) in chances.iter_mut().zip(&surpluses[first..]) {
                *chance = ((surplus - best) as f32).exp();
            }
            let unsigned = (-best as f32).exp();
            let total = f64::from(unsigned) + chances.iter().copied().map(f64::from).sum::<f64>();
            chances.iter_mut().for_each(|chance| *chance /= total as f32);
            market.value += temperature * (best + total.ln());
            for (at, &chance) in (first..).zip(&*chances) {
                market.spare_days[at] -= days * f64::from(chance);
                let (row, scale) =
                    (&mut market.curvature[at], days * days * coldness * f64::from(chance));
                row[at] += scale;
                for (cell, &other) in row[first..=at].iter_mut().zip(&*chances) {
                    *cell -= scale * f64::from(other);
                }
            }
        }
        market
    }
}

impl Market {
    /// Newton's step for some of the prices, damped so that none moves much further than `reach`.
    fn newton_step(&self, movable: &[usize], reach: f64) -> Vec<f64> {
        let steepest = movable.iter().map(|&at| self.spare_days[at].abs()).fold(0.0, f64::max);
        // Only the lower triangle of the curvature is filled in.
        let row = |&at: &usize| {
            let curvature =
                movable.iter().map(|&other| self.curvature[at.max(other)][at.min(other)]);
            curvature.chain([-self.spare_days[at]]).collect()
        };
        let mut rows: Vec<Vec<f64>> = movable.iter().map(row).collect();
        (0..rows.len()).for_each(|at| rows[at][at] += steepest / reach);
        // The matrix is positive definite, so elimination needs no exchange of rows.
        for pivot in 0..rows.len() {
            let leader = rows[pivot].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(at, _)| *at != pivot) {
                let factor = row[pivot] / leader[pivot];
                row.iter_mut().zip(&leader).for_each(|(cell, leading)| *cell -= factor * leading);
            }
        }
        rows.iter().enumerate().map(|(at, row)| row[movable.len()] / row[at]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steady_libraries_fill_the_periods_in_the_order_of_their_rates() {
        let mut periods = Periods::new(Horizon { step: 1, last_ready_day: 320, safe_day: 0 });
        let bidder = |rate: u32| Bidder {
            signup_days: 1.0,
            values: periods.middles.map(|day| (f64::from(rate) * (321.0 - day)) as f32),
            chances: [0.0; PERIODS],
        };
        let mut bidders: Vec<Bidder> = (1..=400).rev().map(bidder).collect();
        for temperature in [3000.0, 300.0, 30.0] {
            periods.settle(&mut bidders, temperature, 1.0);
        }
        for period in 0..PERIODS {
            let demand: f32 = bidders.iter().map(|bidder| bidder.chances[period]).sum();
            assert!((demand - 10.0).abs() < 0.7, "{period}: {demand}");
            assert!(bidders[10 * period + 5].chances[period] > 0.5, "{period}");
        }
    }
}
