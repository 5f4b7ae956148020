//! Follows a round's driver in the terminal: shows its progress, and lets Ctrl-C stop it.

use anyhow::{Result, ensure};
use bookscan_engine::run::{Progress, StopReason};
use bookscan_files::printable;
use bookscan_history::VersionId;
use bookscan_model::grouped;
use bookscan_round::solving::{Assignment, Control, RoundJob, Solver, Step, solve};
use bookscan_system::interrupt;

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
) -> Option<VersionId> {
    interrupt::catch();
    let bar_length = (solver.settings.stop.seconds * BAR_STEPS_PER_SECOND) as u64;
    let job = RoundJob { assignments, solver, history: HISTORY.clone(), origin: "bookscan solve" };
    let (control, mut bar) = (Control::default(), None);
    solve(&job, &control, |index, step| {
        match &step {
            Step::Began(_) => {}
            Step::Progressed(progress) => {
                let bar = bar.get_or_insert_with(|| terminal::progress_bar(bar_length));
                bar.set_position((progress.seconds * BAR_STEPS_PER_SECOND) as u64);
                bar.set_message(printable(&(heading(index) + &describe(progress))));
            }
            Step::Ended(ending) => {
                bar.take().iter().for_each(indicatif::ProgressBar::finish_and_clear);
                for notice in ending.iter().flat_map(|finished| &finished.progress.notices) {
                    terminal::note(format!("warning: {}{notice}", heading(index)));
                }
            }
        }
        report(index, step);
        if interrupt::has_come() {
            control.stop();
        }
    })
}

fn describe(progress: &Progress) -> String {
    let gap = progress.gap_percent().unwrap_or(100.0);
    format!(
        "{:.1} s  best {}  gap {gap:.3}%  {}",
        progress.seconds,
        grouped(progress.best.score),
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
