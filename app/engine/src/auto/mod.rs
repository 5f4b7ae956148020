//! `auto`: several methods that share one incumbent, one bound and one set of Lagrangian multipliers.
//!
//! | Module | Idea | Gives |
//! |---|---|---|
//! | `prices` | a Lagrangian relaxation: multipliers on books, and on days or libraries | a bound, a `dual` solution, schedules |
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
//! `worker`, and the `scheduler` gives workers their turns by `shares` that follow their results.
//! Searches start from the incumbent or the `elites`, and proofs look only at the `core`.

mod core;
mod coverage;
mod cycle;
mod dual;
mod elites;
mod full_cover;
mod holders;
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
mod worker;

use std::sync::Arc;

use reduction::Reduction;

use crate::operators::{greedy_by_efficiency, greedy_by_signup};
use crate::schedule::best_books_unless;
use crate::schedule::bounds::Bounds;
use crate::task::{StopReason, Task};

pub fn run(task: &Arc<Task>) -> StopReason {
    let run_state = &task.run_state;
    let reduce = || Reduction::new(&task.tables).map(Arc::new);
    let reduction = std::thread::scope(|scope| {
        let beside = (task.settings.thread_count() > 1)
            .then(|| std::thread::Builder::new().spawn_scoped(scope, reduce).ok());
        construct_first(task);
        beside.flatten().and_then(|thread| thread.join().ok())
    });
    if let Some(reason) = task.stop_reason(run_state.best_score(), 0, 0) {
        return reason;
    }
    let reduction = reduction.unwrap_or_else(reduce);
    let methods = match &reduction {
        Some(reduction) => {
            run_state.tighten(reduction.unit * Bounds::new(&reduction.reduced.instance).tightest());
            methods::choose(task, &reduction.reduced, &reduction.shrink(&run_state.best()))
        }
        None => methods::choose(task, &task.tables, &run_state.best()),
    };
    scheduler::share_time(task, reduction, methods)
}

fn construct_first(task: &Task) {
    let run_state = &task.run_state;
    run_state.offer(&Arc::new(greedy_by_signup(task)), 0);
    run_state.offer(&Arc::new(greedy_by_efficiency(task)), 0);
    let best = run_state.best();
    let exact = best_books_unless(&task.tables.instance, best.submission.order(), || {
        run_state.is_overdue()
    });
    run_state.offer(&Arc::new(exact.unwrap_or_default()), 0);
}
