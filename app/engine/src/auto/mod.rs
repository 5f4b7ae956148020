//! `auto`: several methods that share one best solution, one bound and one set of prices.
//!
//! | Module | Idea | Gives |
//! |---|---|---|
//! | `prices` | Lagrangian prices and a longest path over days | a bound, a guide, schedules |
//! | `proof` | branch and bound, backwards from the deadline | a bound, up to optimality |
//! | `ordering` | annealing on the order, with exact books from `matching` | schedules |
//! | `coverage` | annealing on the set of libraries whose slots do not bind | schedules |
//! | `full_cover` | a focused random walk, when every book might be scanned | schedules |
//! | `local_search` | hill climbing with the paper's moves | schedules |
//! | `plugins` | each loaded operator, around a climb | schedules |
//! | `ratio_order` | a dynamic program, exact when shipping never slackens | a bound, a schedule |
//!
//! Each method runs in a `lane`. The `scheduler` gives lanes their turns, by a weight that starts
//! from the instance's `shape` and follows what is paying off.

mod coverage;
mod cycle;
mod full_cover;
mod lane;
mod local_search;
mod matching;
mod ordering;
mod plugins;
mod prices;
mod proof;
mod ratio_order;
mod scheduler;
mod shape;

use std::sync::Arc;

use crate::operators::{greedy_by_efficiency, greedy_by_signup};
use crate::schedule::best_books_unless;
use crate::task::{StopReason, Task};
use scheduler::Method;
use shape::Shape;

/// Copies of an annealer are limited so that their arrays, together, have about this many entries.
const ANNEALER_ENTRIES: usize = 40_000_000;

pub fn run(task: &Arc<Task>) -> StopReason {
    construct_first(task);
    if let Some(reason) = task.stop_reason(task.board.best_score(), 0, 0) {
        return reason;
    }
    scheduler::share_time(task, choose_methods(task))
}

fn construct_first(task: &Task) {
    let board = &task.board;
    board.offer(&Arc::new(greedy_by_signup(task)), 0);
    board.offer(&Arc::new(greedy_by_efficiency(task)), 0);
    let best = board.best();
    let exact =
        best_books_unless(&task.tables.instance, best.submission.order(), || board.is_overdue());
    board.offer(&Arc::new(exact.unwrap_or_default()), 0);
}

fn choose_methods(task: &Task) -> Vec<Method> {
    let instance = &task.tables.instance;
    let shape = Shape::new(&task.tables, &task.board.best());
    let is_coverage = shape.binding_share < 0.5;
    let mut methods = vec![
        Method::new("prices", 8.0, prices::run),
        Method::new("proof", if shape.signed <= 40 { 3.0 } else { 0.4 }, proof::run),
        Method::new("full cover", 8.0, full_cover::run),
    ];
    if !is_coverage {
        methods.push(Method::new("ratio order", 8.0, ratio_order::run));
    }
    // On the largest instances exact assignment is too slow to be the only way forward.
    let is_needed =
        shape::is_huge(instance) || matching::Matching::seats_needed(&task.tables).is_none();
    let weight = if is_needed { 2.0 } else { 0.05 };
    methods.push(Method::new("local search", weight, local_search::run));
    let affordable = ANNEALER_ENTRIES / (1 + instance.book_count() + instance.holding_count());
    for _ in 0..task.settings.thread_count().min(affordable).max(1) {
        let weight = if is_coverage && shape.signed > 300 { 0.4 } else { 1.0 };
        methods.push(Method::new("order annealing", weight, ordering::run));
        if is_coverage && shape.signed > 10 {
            methods.push(Method::new("coverage annealing", 1.0, coverage::run));
        }
    }
    for (index, operator) in task.lineup.operators.iter().enumerate() {
        if operator.source.plugin.is_some() {
            methods.push(Method::of_plugin(index, plugins::run));
        }
    }
    methods
}
