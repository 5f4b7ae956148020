//! Checks the bound that an outside solver claims, with `auto`'s proofs.
//!
//! The check is a run of its own. Only its bound is taken over, so the result stays the solver's.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use bookscan_model::grouped;

use crate::auto;
use crate::operators::line_up;
use crate::task::settings::Settings;
use crate::task::{RunState, StopReason, Task, spawn};

/// The most rounds of `auto` that a check takes: about ten seconds.
const ROUNDS: u64 = 200;
const POLL: Duration = Duration::from_millis(2);

pub fn check_claim(task: &Task) {
    let run_state = &task.run_state;
    let Some(claim) = run_state.progress().claimed_bound.filter(|&claim| claim < run_state.bound())
    else {
        return;
    };
    run_state.set_phase("checking the solver's bound");
    let best_score = tighten_to(claim, task).unwrap_or(0).max(run_state.best_score());
    let stated = format!("the solver claims that nothing scores above {}", grouped(claim));
    if best_score > claim {
        run_state
            .notify(format!("{stated}, which is wrong: a schedule scores {}", grouped(best_score)));
    } else if run_state.bound() > claim {
        run_state
            .notify(format!("{stated}; bookscan has not confirmed that, and shows its own bound"));
    }
}

/// Lowers the task's bound as far as a claim, if it can. Returns the best score that it came across.
fn tighten_to(claim: u64, task: &Task) -> Option<u64> {
    let mut settings = Settings { threads: task.settings.threads, ..Settings::default() };
    settings.limit(None, Some(ROUNDS));
    let lineup = line_up(&settings, &[]).ok()?;
    let run_state = Arc::new(RunState::new(&lineup.operators));
    run_state.tighten(task.run_state.bound());
    run_state.offer(&task.run_state.best(), 0);
    let tables = Arc::clone(&task.tables);
    let check =
        Arc::new(Task { tables, settings, start: None, lineup, run_state: Arc::clone(&run_state) });
    let (ended, ending) = channel();
    spawn("check", move || _ = ended.send(auto::run(&check))).ok()?;
    while ending.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
        // A run with an iteration limit must not depend on when this thread happens to look.
        if !task.is_counted() && run_state.bound() <= claim {
            break;
        }
        run_state.set_paused(task.run_state.is_paused());
        if task.run_state.halted().is_some() {
            break;
        }
    }
    // Finishing withdraws a bound that is below a score.
    run_state.finish(StopReason::User);
    run_state.progress().bound.into_iter().for_each(|bound| task.run_state.tighten(bound));
    Some(run_state.best_score())
}
