//! One attempt by an outside solver: write the model, run the solver, and read its order back.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use bookscan_system::child::Request;

use super::error::MilpError;
use super::process::run_to_end;
use super::program::Program;
use super::solver::{Ending, MODEL_FILE, OPTIONS_FILE, SOLUTION_FILE, Solver};
use crate::operators::greedy_by_efficiency;
use crate::schedule::best_books;
use crate::task::{RunState, StopReason, Task};

/// Solvers overshoot their limit, so theirs is this share of the time that is left.
const SOLVER_SHARE: f64 = 0.85;

pub fn run(task: &Task) -> StopReason {
    let run_state = &task.run_state;
    // The result if the solver finds nothing in time.
    run_state.offer(&Arc::new(greedy_by_efficiency(task)), 0);
    solve(task).unwrap_or_else(|cause| {
        let unanswered =
            "the run ended before the solver reported; the result is the starting schedule";
        if run_state.best_score() < run_state.bound() {
            run_state.notify(if run_state.should_stop() {
                unanswered.into()
            } else {
                cause.to_string()
            });
        }
        StopReason::Failure
    })
}

fn solve(task: &Task) -> Result<StopReason, MilpError> {
    let (run_state, settings, instance) = (&*task.run_state, &task.settings, &task.tables.instance);
    let solver = Solver::find(settings)?;
    let program = Program::with_tables(Arc::clone(&task.tables), settings.milp.model)?;
    run_state.set_phase("writing the model");
    let folder = tempfile::tempdir().map_err(MilpError::Write)?;
    write_model(&program, folder.path(), run_state).map_err(MilpError::Write)?;

    run_state.set_phase(solver.name());
    let seconds = (settings.stop.seconds > 0.0)
        .then(|| (SOLVER_SHARE * (settings.stop.seconds - run_state.seconds())).max(0.01));
    let (command, options) = solver.command(folder.path(), settings, seconds, instance.days());
    std::fs::write(folder.path().join(OPTIONS_FILE), options).map_err(MilpError::Write)?;
    let (stop, mut incumbent, mut found_at, mut met_rule) =
        (&settings.stop, 0, run_state.seconds(), None);
    let exit = run_to_end(command, folder.path(), run_state, |line| {
        line.and_then(|line| solver.bound_in(line))
            .into_iter()
            .for_each(|bound| run_state.set_claim(bound));
        if let Some(score) =
            line.and_then(|line| solver.incumbent_in(line)).filter(|&score| score > incumbent)
        {
            (incumbent, found_at) = (score, run_state.seconds());
        }
        if stop.is_target(incumbent) {
            met_rule = Some(StopReason::Target);
        } else if stop.stall > 0.0 && run_state.seconds() - found_at >= stop.stall {
            met_rule = Some(StopReason::Stagnation);
        }
        // CBC can ignore an interrupt for minutes, so it is waited for only if it has something to give.
        let has_better = incumbent > run_state.best_score();
        met_rule.map(|_| if has_better { Request::Interrupt } else { Request::Kill })
    })?;
    let no_solution = |status| MilpError::NoSolution {
        solver: solver.name(),
        status,
        last_words: exit.last_words.clone(),
    };
    let text = match std::fs::read_to_string(folder.path().join(SOLUTION_FILE)) {
        Ok(text) => text,
        Err(_) if met_rule.is_some() => {
            run_state.notify(format!(
                "{} ended without reporting; the result is the starting schedule",
                solver.name()
            ));
            return Ok(StopReason::Stagnation);
        }
        Err(_) => return Err(no_solution(exit.status.clone())),
    };
    let answer = solver.parse_solution(&text);
    let reason = match answer.ending {
        _ if let Some(rule) = met_rule => rule,
        Ending::Other if answer.values.is_empty() => return Err(no_solution(answer.status)),
        Ending::TimeLimit => StopReason::Time,
        Ending::NodeLimit => StopReason::Iterations,
        Ending::Optimal | Ending::Other => StopReason::Stagnation,
    };
    let solution = best_books(instance, &program.order(&answer.values));
    if answer.ending == Ending::Optimal {
        run_state.set_claim(solution.score);
    }
    if solution.score < run_state.best_score() {
        let name = solver.name();
        run_state.notify(format!("{name} did not beat the starting schedule, which is the result"));
    }
    run_state.offer(&Arc::new(solution), 0);
    Ok(reason)
}

fn write_model(program: &Program, folder: &Path, run_state: &RunState) -> io::Result<()> {
    struct Stoppable<'a>(File, &'a RunState);
    impl Write for Stoppable<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if self.1.should_stop() {
                Err(io::Error::other("stopped"))
            } else {
                self.0.write(bytes)
            }
        }

        fn flush(&mut self) -> io::Result<()> {
            self.0.flush()
        }
    }
    let mut out = BufWriter::new(Stoppable(File::create(folder.join(MODEL_FILE))?, run_state));
    program.write(&mut out).and_then(|()| out.flush())
}
