//! `auto`: several methods that share one best solution, one bound and one set of prices.
//!
//! | Module | Idea | Gives |
//! |---|---|---|
//! | `prices` | Lagrangian prices for books, and for days or libraries | a bound, a `guide`, schedules |
//! | `proof` | three kinds of branch and bound | a bound, up to optimality |
//! | `semidefinite` | a relaxation that sees what pairs of libraries share | a bound |
//! | `ordering` | annealing on the order, with exact books from `matching` | schedules |
//! | `coverage` | three searches on the set of libraries whose slots do not bind | schedules |
//! | `full_cover` | a focused random walk, when nearly every book might be scanned | schedules |
//! | `local_search` | the paper's ILS | schedules |
//! | `plugins` | each loaded operator, around a climb | schedules |
//! | `ratio_order` | a dynamic program, exact when shipping never slackens | a bound, a schedule |
//!
//! They work on a `reduction` of the instance. `methods` chooses them from its `shape`. Each runs in a
//! `lane`, and the `scheduler` gives lanes their turns by `shares` that follow their results.

mod core;
mod coverage;
mod cycle;
mod elites;
mod full_cover;
mod guide;
mod holders;
mod lane;
mod local_search;
mod matching;
mod methods;
mod ordering;
mod plugins;
mod prices;
mod proof;
mod ratio_order;
mod reduction;
mod scheduler;
mod semidefinite;
mod shape;
mod shares;
#[cfg(test)]
mod testing;

use std::sync::Arc;

use reduction::Reduction;

use crate::operators::{greedy_by_efficiency, greedy_by_signup};
use crate::schedule::best_books_unless;
use crate::schedule::bounds::Bounds;
use crate::task::{StopReason, Task};

pub fn run(task: &Arc<Task>) -> StopReason {
    let board = &task.board;
    let reduce = || Reduction::new(&task.tables).map(Arc::new);
    let reduction = std::thread::scope(|scope| {
        let beside = (task.settings.thread_count() > 1)
            .then(|| std::thread::Builder::new().spawn_scoped(scope, reduce).ok());
        construct_first(task);
        beside.flatten().and_then(|thread| thread.join().ok())
    });
    if let Some(reason) = task.stop_reason(board.best_score(), 0, 0) {
        return reason;
    }
    let reduction = reduction.unwrap_or_else(reduce);
    let methods = match &reduction {
        Some(reduction) => {
            board.tighten(reduction.unit * Bounds::new(&reduction.reduced.instance).tightest());
            methods::choose(task, &reduction.reduced, &reduction.shrink(&board.best()))
        }
        None => methods::choose(task, &task.tables, &board.best()),
    };
    scheduler::share_time(task, reduction, methods)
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
