//! Annealing on which libraries to sign, where slots rarely bind.
//!
//! The last libraries of a schedule, whose slots do bind, are held fixed as the `tail`. They enter
//! the search as lower weights on their books, and as a value that depends on the day on which they
//! start. The rest is weighted coverage under a day budget: `head` states it compactly, `annealer`
//! searches it, and `recombine` takes the best of each independent difference between two results.

mod annealer;
mod head;
mod recombine;
mod tail;

use std::cmp::Reverse;
use std::sync::Arc;

use rand::RngExt;

use super::cycle::{Cycles, starting_order};
use super::lane::{Halted, Lane};
use super::shape::Shape;
use annealer::{Annealer, Cooling};
use head::Head;
use tail::Tail;

/// The work of the first cycle and of the longest.
const CYCLES: Cycles = Cycles { first: 1.5e7, longest: 1e9, begun: 0 };
/// As shares of a library's value: the range of first temperatures, and the last temperature.
const HOTTEST: (f64, f64) = (6e-3, 6e-2);
const COLDEST: f64 = 1e-3;

pub fn run(lane: &mut Lane) -> Result<(), Halted> {
    let tables = Arc::clone(&lane.task.tables);
    let instance = &*tables.instance;
    let mut cycles = CYCLES;
    loop {
        let guide = lane.guide()?;
        let shape = Shape::new(&tables, &lane.known.best);
        let order = starting_order(lane, 0.1, 0.5);
        let start = lane.assign(&order).ok_or(Halted)?;
        let tail = Tail::new(instance, &start);
        let gap = guide.bound - start.score as f64;
        let (low, high) = HOTTEST;
        let hottest = shape.library_value * low * (high / low).powf(lane.random.random());
        let head = Head::new(
            instance,
            &start,
            &tail,
            &guide,
            gap.min(shape.library_value) + hottest,
            lane,
        )?;
        let cooling = Cooling {
            hottest,
            coldest: shape.library_value * COLDEST,
            work: cycles.next_length(lane),
            day_price: guide.day_price,
            signup_days: shape.signup_days,
        };
        let annealed = Annealer::new(&head, &tail).run(&cooling, lane)?;
        // The best may have moved on while this cycle ran.
        let rival = head.membership(lane.best_order());
        let merged = recombine::recombine(&head, &tail, &rival, &annealed, lane)?;

        let mut order = head.libraries_of(&merged);
        order.sort_by_key(|&library| Reverse(instance.shipping_days(library)));
        order.extend(&tail.libraries);
        let solution = lane.assign(&order).ok_or(Halted)?;
        lane.share_detour(solution.submission.order(), solution.score);
        lane.offer(solution);
    }
}
