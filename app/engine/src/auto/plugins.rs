//! Puts a plugin's operator to work on the best solution.
//!
//! A move climbs alone, and an acceptance judges the paper's moves. The other kinds each make a
//! schedule, from which the paper's moves climb for a short while.

use std::sync::Arc;

use bookscan_plugin_api::host::OperatorKind;

use super::local_search::{Climber, RESTART_WORK_PER_HOLDING};
use super::worker::{Halted, Worker};
use crate::operators::Search;
use crate::task::Choice;

/// A trial lasts so many tries of a move or an acceptance, or one schedule of another kind.
const TRIAL_TRIES: u64 = 300;
/// The tries of the climb from a schedule that an operator has made.
const CLIMB_TRIES: u64 = 300;

pub fn run(worker: &mut Worker) -> Result<(), Halted> {
    let (task, Some(operator)) = (Arc::clone(&worker.task), worker.operator) else { return Ok(()) };
    let (lineup, kind) = (&task.lineup, task.lineup.operators[operator].source.kind);
    let choice = Choice { chosen: operator, fallback: operator };
    let search = match kind {
        OperatorKind::Move => Search::with(&task, worker.index, &[operator], lineup.acceptance),
        OperatorKind::Acceptance => Search::with(&task, worker.index, &lineup.moves, choice),
        _ => Search::new(&task, worker.index),
    };
    let mut climber = Climber::new(search, worker);
    let mut tries = 0;
    while !climber.search.has_failed(operator) {
        climber.search.set_progress(task.progress(worker.known.rounds));
        if matches!(kind, OperatorKind::Move | OperatorKind::Acceptance) {
            climber.catch_up(worker);
            climber.try_once(worker)?;
            tries += 1;
        } else {
            breed(&mut climber, worker, kind, choice)?;
            tries += TRIAL_TRIES;
        }
        if tries == TRIAL_TRIES {
            climber.search.publish();
            worker.end_trial();
        }
    }
    Ok(())
}

fn breed(
    climber: &mut Climber,
    worker: &mut Worker,
    kind: OperatorKind,
    choice: Choice,
) -> Result<(), Halted> {
    let (best, search) = (Arc::clone(&worker.known.incumbent), &mut climber.search);
    let offspring = match (kind, &worker.known.elites.latest) {
        (OperatorKind::Construction, _) => search.construct(choice),
        (OperatorKind::Perturbation, _) => search.perturb(choice, &best),
        (_, Some(other)) => search.cross(choice, best.submission.order(), &other.order),
        (_, None) => {
            let other = search.construct(worker.task.lineup.restart).solution;
            search.cross(choice, best.submission.order(), other.submission.order())
        }
    };
    if search.has_failed(choice.chosen) {
        return Ok(());
    }
    search.load(&offspring.solution);
    worker.spend(RESTART_WORK_PER_HOLDING * worker.task.tables.instance.holding_count() + 1)?;
    for _ in 0..CLIMB_TRIES {
        climber.try_once(worker)?;
    }
    climber.search.polish();
    climber.offer(worker);
    let score = climber.search.highest_score();
    climber.search.tell(&offspring.birth, best.score, score, score > best.score);
    climber.search.publish();
    Ok(())
}
