//! The bound that follows from a price on every day.
//!
//! With days priced as well as books, each library takes its best ready day by itself, or none. The
//! bound is all the prices plus each library's surplus. Any prices give a true bound, and finding it
//! takes one sort of each library, however long the horizon.

use super::books::{BookMultipliers, sum_best};
use super::periods::{PERIODS, Periods};
use crate::auto::dual::DualSolution;
use crate::auto::worker::{Halted, Worker};
use crate::schedule::{Horizon, MOST_TICKS, Tables, Ticks};

pub fn dual_from(
    periods: &Periods,
    books: &BookMultipliers,
    tables: &Tables,
    worker: &mut Worker,
) -> Result<DualSolution, Halted> {
    let (instance, Horizon { step, last_ready_day, safe_day }) =
        (&*tables.instance, tables.horizon);
    let (head_price, tail_prices) = falling_prices(periods, tables.horizon);
    // All days together then cost no more than `MOST_TICKS`. Rounding down keeps the prices falling.
    let round = |price| tables.scale.round(price, MOST_TICKS / Ticks::from(last_ready_day.max(1)));
    let mut dual = DualSolution::begin(tables, books.rounded(tables), round(head_price), safe_day);
    for (day, price) in (safe_day..).zip(tail_prices) {
        dual.tail_paths.push(dual.path_to(day) + round(price));
    }
    dual.bound += dual.path_to(last_ready_day);
    let mut sums = Vec::new();
    for library in tables.useful_libraries() {
        let signup_days = instance.signup_days(library);
        sums.resize(instance.books(library).len(), 0);
        worker.spend(sum_best(tables, &dual.book_multipliers, library, &mut sums))?;
        let (mut surplus, mut best_day) = (-MOST_TICKS, 0);
        for day in (signup_days..=last_ready_day).rev().step_by(step as usize) {
            let slots = instance.usable_slots(library, day.into());
            let here = sums[slots - 1] - (dual.path_to(day) - dual.path_to(day - signup_days));
            if here > surplus {
                (surplus, best_day) = (here, day);
            }
            // An earlier day costs no less, and there is nothing more to ship.
            if slots == sums.len() {
                break;
            }
        }
        let at = library as usize;
        (dual.library_multipliers[at], dual.reduced_costs[at]) =
            (surplus.max(0), (-surplus).max(0));
        dual.ready_days[at] = if best_day > safe_day { best_day } else { 0 };
        dual.bound += surplus.max(0);
    }
    Ok(dual)
}

/// The price of a day of the head, and that of each day of the tail. Prices follow
/// straight lines between the periods' middles, and never rise from one day to the next.
fn falling_prices(periods: &Periods, horizon: Horizon) -> (f64, Vec<f64>) {
    let Periods { lengths, middles, prices } = periods;
    let has_head = lengths[0] > lengths[1] * (1.0 + f64::EPSILON.sqrt());
    let price_on = |day: f64| {
        let next = middles.partition_point(|&middle| middle < day).clamp(1, PERIODS - 1);
        // A true head has its one price up to its end.
        let from = if next == 1 && has_head { lengths[0] } else { middles[next - 1] };
        let way = (day - from) / (middles[next] - from).max(f64::MIN_POSITIVE);
        prices[next - 1] + way * (prices[next] - prices[next - 1])
    };
    let mut dearest = 0.0;
    let days = (horizon.safe_day + 1..=horizon.last_ready_day).rev();
    let falling = days.map(|day| {
        dearest = price_on(f64::from(day) - 0.5).max(dearest);
        dearest
    });
    let mut tail_prices: Vec<f64> = falling.collect();
    tail_prices.reverse();
    (prices[0].max(dearest), tail_prices)
}
