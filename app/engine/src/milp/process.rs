//! Runs the solver as a child process, within the run's time and under its Pause and Stop.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::Arc;
use std::sync::mpsc::channel;
use std::time::Duration;

use super::Program;
use super::solver::{MODEL_FILE, OPTIONS_FILE, SOLUTION_FILE, Solver};
use crate::operators::greedy_by_efficiency;
use crate::schedule::{Solution, best_books};
use crate::task::Board;
use crate::task::{StopReason, Task, spawn};

/// Solvers overshoot their limit, so theirs is this share of the time that is left.
const SOLVER_SHARE: f64 = 0.85;
const POLL: Duration = Duration::from_millis(5);

pub fn run(task: &Task) -> StopReason {
    // The result if the solver finds nothing in time.
    task.board.offer(&Arc::new(greedy_by_efficiency(task)), 0);
    solve(task).unwrap_or_else(|cause| {
        let unanswered =
            "the run ended before the solver reported; the result is the starting schedule";
        if task.board.best_score() < task.board.bound() {
            task.board.notify(if task.board.should_stop() { unanswered.into() } else { cause });
        }
        StopReason::Failure
    })
}

fn solve(task: &Task) -> Result<StopReason, String> {
    let (board, settings) = (&*task.board, &task.settings);
    let solver = Solver::find(settings)?;
    let program = Program::with_tables(Arc::clone(&task.tables), settings.milp.model)?;
    board.set_phase("writing the model");
    let folder = tempfile::tempdir()
        .map_err(|error| format!("cannot make a folder for the model: {error}"))?;
    write_model(&program, folder.path(), board)
        .map_err(|error| format!("cannot write the model: {error}"))?;

    board.set_phase(solver.name());
    let seconds = (settings.stop.seconds > 0.0)
        .then(|| (SOLVER_SHARE * (settings.stop.seconds - board.seconds())).max(0.01));
    let (mut command, options) = solver.command(folder.path(), settings, seconds);
    // Ctrl-C must reach the solver through us, or its early end would pass for a finished run.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let child = std::fs::write(folder.path().join(OPTIONS_FILE), options).and_then(|()| {
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
    });
    let last_line = watch(
        child.map_err(|error| format!("cannot run {}: {error}", solver.path.display()))?,
        &solver,
        board,
    )?;

    let text = std::fs::read_to_string(folder.path().join(SOLUTION_FILE)).map_err(|_| {
        format!("{} wrote no solution; its last words were: {last_line}", solver.name())
    })?;
    let (values, is_optimal) = solver.parse_solution(&text);
    let solution: Solution = best_books(&task.tables.instance, &program.order(&values));
    if is_optimal && solution.score >= board.best_score() {
        board.tighten(solution.score);
    } else if solution.score < board.best_score() {
        board.notify(format!(
            "{} did not beat the starting schedule, which is the result",
            solver.name()
        ));
    }
    board.offer(&Arc::new(solution), 0);
    Ok(if settings.stop.iterations > 0 { StopReason::Iterations } else { StopReason::Time })
}

fn write_model(program: &Program, folder: &Path, board: &Board) -> io::Result<()> {
    struct Stoppable<'a>(File, &'a Board);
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
    let mut out = BufWriter::new(Stoppable(File::create(folder.join(MODEL_FILE))?, board));
    program.write(&mut out).and_then(|()| out.flush())
}

/// Follows the log until the solver has ended. Returns its last line.
fn watch(mut child: Child, solver: &Solver, board: &Board) -> Result<String, String> {
    let (sender, lines) = channel();
    let log = child.stdout.take().map(BufReader::new).into_iter().flat_map(BufRead::lines);
    let reading = spawn("solver log", move || {
        drop(log.map_while(Result::ok).try_for_each(|line| sender.send(line)))
    });
    let (mut last_line, mut paused, mut interrupted) = (String::new(), false, false);
    while reading.is_ok() {
        match lines.recv_timeout(POLL) {
            Ok(line) if !line.trim().is_empty() => {
                // A bound below a known score is an artefact of the solver's tolerances.
                solver
                    .bound_in(&line)
                    .filter(|&bound| bound >= board.best_score())
                    .into_iter()
                    .for_each(|bound| board.tighten(bound));
                last_line = line;
            }
            Err(std::sync::mpsc::RecvTimeoutError::Disconnected) => break,
            _ => {}
        }
        if board.is_paused() != paused {
            paused = !paused;
            signal(&child, if paused { "SIGSTOP" } else { "SIGCONT" });
        }
        if board.halted().is_some() {
            // An interrupted CBC may still write its best solution.
            if !std::mem::replace(&mut interrupted, true) {
                signal(&child, "SIGINT");
            }
            if board.is_overdue() {
                break;
            }
        }
    }
    // Both fail only if it has ended already.
    child.kill().and_then(|()| child.wait()).ok();
    reading.map(|()| last_line).map_err(|error| error.to_string())
}

#[cfg(unix)]
fn signal(child: &Child, name: &str) {
    if let Ok(signal) = name.parse::<nix::sys::signal::Signal>() {
        // It fails only if the child has ended.
        nix::sys::signal::kill(nix::unistd::Pid::from_raw(child.id() as i32), signal).ok();
    }
}

/// Without signals the solver runs on during a pause, and is killed by Stop.
#[cfg(not(unix))]
fn signal(_: &Child, _: &str) {}
