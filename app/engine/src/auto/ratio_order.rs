//! A dynamic program for libraries that ship at a steady value a day.
//!
//! Suppose each library scored its best day's worth on every day until the deadline. Any chosen set
//! is then best signed by falling ratio of that worth to signup time (Smith's rule), so one pass
//! over the libraries in that order finds the optimum. No real schedule scores more, which makes it
//! a bound; it is exact when no book is shared, a library's scores are equal, and none runs out.

use std::sync::Arc;

use super::worker::{Halted, Worker};

/// The table of choices has a bit for each library and day.
const MOST_CELLS: usize = 400_000_000;
const MOST_DAYS: usize = 2_000_000;

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let tables = Arc::clone(&worker.task.tables);
    let (instance, days) = (&tables.instance, tables.instance.days() as usize);
    let mut libraries = tables.useful_libraries();
    if days > MOST_DAYS || libraries.len() * days > MOST_CELLS {
        return Ok(());
    }
    let worth =
        |library| tables.best_score(library, instance.usable_slots(library, days as u64 - 1));
    let cross = |a, b| u128::from(worth(a)) * u128::from(instance.signup_days(b));
    libraries.sort_by(|&a, &b| cross(b, a).cmp(&cross(a, b)));

    // best[day]: the most from libraries whose signups end by that day.
    let mut best = vec![0u64; days];
    let words = days.div_ceil(64);
    let mut chosen = vec![0u64; libraries.len() * words];
    for (index, &library) in libraries.iter().enumerate() {
        let (signup, worth) = (instance.signup_days(library) as usize, worth(library));
        for day in (signup..days).rev() {
            let value =
                best[day - signup].saturating_add(worth.saturating_mul((days - day) as u64));
            if value > best[day] {
                best[day] = value;
                chosen[index * words + day / 64] |= 1 << (day % 64);
            }
        }
        worker.count(1, 0);
        worker.spend(days)?;
    }

    let Some(mut day) = (0..days).max_by_key(|&day| best[day]) else { return Ok(()) };
    worker.prove(best[day]);
    let mut order = Vec::new();
    for (index, &library) in libraries.iter().enumerate().rev() {
        if chosen[index * words + day / 64] >> (day % 64) & 1 == 1 {
            order.push(library);
            day -= instance.signup_days(library) as usize;
        }
    }
    order.reverse();
    let solution = worker.assign(&order).ok_or(Halted)?;
    worker.offer(solution);
    Ok(())
}
