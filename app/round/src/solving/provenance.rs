//! What the history calls a solver, and one run of it.

use bookscan_engine::run::Solver;
use bookscan_history::{Source, SourceKind};

use super::job::RoundJob;

pub fn source_of(solver: &Solver) -> Source {
    let kind = solver.program().map_or(SourceKind::Algorithm, |_| SourceKind::Command);
    Source::of_solver(kind, solver.name())
}

/// The command line, the limits and the seed.
pub fn describe_run(job: &RoundJob) -> String {
    let (settings, program) = (&job.solver.settings, job.solver.program());
    let mut stop = settings.stop.clone();
    // A program has no iterations.
    stop.iterations *= u64::from(program.is_none());
    let is_continued = job.assignments.iter().any(|assignment| assignment.start.is_some());
    let parts = [
        program.map(|program| program.line()),
        Some(stop.describe().join(", ")).filter(|rules| !rules.is_empty()),
        Some(format!("seed {}", settings.seed)),
        is_continued.then(|| "continuing from earlier schedules".into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
