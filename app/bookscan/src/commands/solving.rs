//! Follows a round's driver in the terminal: shows its progress, and lets Ctrl-C stop it.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use bookscan_engine::run::{Progress, Solver, StopReason};
use bookscan_files::printable;
use bookscan_model::grouped;
use bookscan_round::solving::{Assignment, Control, Recap, RoundJob, Step, solve};
use bookscan_system::interrupt;
use indicatif::ProgressBar;

use super::user_history::HISTORY;
use crate::terminal;

const BAR_STEPS_PER_SECOND: f64 = 10.0;

/// Solves the assignments, and passes on each step with its assignment's index. `heading` starts
/// an assignment's progress line and its warnings.
pub fn solve_in_terminal(
    assignments: Vec<Assignment>,
    solver: Solver,
    heading: impl Fn(usize) -> String,
    mut report: impl FnMut(usize, Step),
) -> (RoundJob, Recap) {
    interrupt::catch();
    let bar_length = (solver.settings.stop.seconds * BAR_STEPS_PER_SECOND) as u64;
    let job = RoundJob { assignments, solver, history: HISTORY.clone(), origin: "bookscan solve" };
    let (control, mut bar, mut followed) = (Control::default(), None, None);
    // For each run, how many of its notices have been shown.
    let mut told = BTreeMap::<usize, usize>::new();
    let recap = solve(&job, &control, |index, step| {
        let mut warn = |progress: &Progress, bar: &mut Option<ProgressBar>| {
            let shown = told.insert(index, progress.notices.len()).unwrap_or(0);
            for notice in progress.notices.iter().skip(shown) {
                bar.take().iter().for_each(ProgressBar::finish_and_clear);
                terminal::note(format!("warning: {}{notice}", heading(index)));
            }
        };
        match &step {
            Step::Began(_) => {}
            Step::Progressed(progress) => {
                // Why a run failed is told once, as its error.
                if progress.stopped_by.is_none() && job.solver.program().is_none() {
                    warn(progress, &mut bar);
                }
                // Of runs side by side, the bar follows the oldest.
                if *followed.get_or_insert(index) == index {
                    let bar = bar.get_or_insert_with(|| terminal::progress_bar(bar_length));
                    bar.set_position((progress.seconds * BAR_STEPS_PER_SECOND) as u64);
                    bar.set_message(printable(&(heading(index) + &describe(progress))));
                }
            }
            Step::Ended(ending) => {
                followed.take_if(|followed| *followed == index);
                bar.take().iter().for_each(ProgressBar::finish_and_clear);
                ending.iter().for_each(|finished| warn(&finished.progress, &mut bar));
            }
        }
        report(index, step);
        if interrupt::has_come() {
            control.stop();
        }
    });
    (job, recap)
}

fn describe(progress: &Progress) -> String {
    format!(
        "{:.1} s  best {}  bound {}  {}",
        progress.seconds,
        grouped(progress.best.score),
        progress.bound.map_or("none".into(), grouped),
        progress.phase
    )
}

/// For after the result is saved.
pub fn ensure_no_failure(progress: &Progress) -> Result<()> {
    ensure!(
        progress.stopped_by != Some(StopReason::Failure),
        "the solver failed; the result is its best so far"
    );
    Ok(())
}
