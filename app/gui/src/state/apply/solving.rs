//! Hands instances to the round's driver, and follows its runs.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use bookscan_engine::run::Progress;
use bookscan_explain::diagnose;
use bookscan_figure::Colour;
use bookscan_model::{Instance, counted, grouped, signed};
use bookscan_round::solving::{Assignment, Control, RoundJob, SolveError, Step, solve};

use crate::state::action::{Page, RunAction};
use crate::state::schedule::{Origin, Schedule, ScheduleId, Solved, Start};
use crate::state::solving::{ActiveRun, Batch, Solving};
use crate::state::whole::State;
use crate::tasks::Event;

/// How often the window is redrawn for a run's sake. Input is answered at once in any case.
const REFRESH: Duration = Duration::from_millis(75);

const SEE_THE_RUN: &str = "Its Run tab says more.";

impl State {
    pub(super) fn apply_to_run(&mut self, action: RunAction) {
        let control = self.solving.iter().map(|solving| &solving.control);
        match action {
            RunAction::Solve => self.solve(None),
            RunAction::Continue => self.solve(self.workspace.selected().map(Schedule::as_start)),
            RunAction::SolveAll => self.solve_all(),
            RunAction::TogglePause => {
                control.for_each(|control| control.set_paused(!control.is_paused()))
            }
            RunAction::Skip => control.for_each(Control::skip),
            RunAction::Stop => control.for_each(Control::stop),
        }
    }

    fn solve(&mut self, start: Option<Start>) {
        if let (None, Some(fingerprint)) = (self.solve_obstacle(), self.workspace.open.clone()) {
            self.start_solving(vec![(fingerprint, start)], None);
            self.page = Page::Run;
        }
    }

    fn solve_all(&mut self) {
        if self.solve_all_obstacle().is_some() {
            return;
        }
        let round = self.workspace.round();
        let batch = Batch {
            already_optimal: round
                .clone()
                .filter(|document| {
                    document.is_solved() && !self.editor.settings().algorithm.is_users()
                })
                .count(),
            total_before: self.workspace.total(),
        };
        let assignments = round.map(|document| {
            (document.fingerprint().into(), document.best().map(Schedule::as_start))
        });
        self.start_solving(assignments.collect(), Some(batch));
        self.notices.move_on();
        (self.page, self.recap) = (Page::Scoreboard, None);
    }

    fn start_solving(
        &mut self,
        mut assignments: Vec<(String, Option<Start>)>,
        batch: Option<Batch>,
    ) {
        let solver = self.solver();
        if let Err(cause) = solver.check() {
            return self.notices.error(format!("Cannot solve: {cause}"));
        } else if !solver.takes_start(batch.is_some()) {
            assignments.iter_mut().for_each(|(_, start)| *start = None);
        }
        self.notices.errors.retain(|error| !error.ends_with(SEE_THE_RUN));
        let wants_recap = batch.is_some() && solver.is_users();
        let assignment = |(fingerprint, start): &(String, Option<Start>)| {
            let document = self.workspace.document(fingerprint)?;
            Some(Assignment {
                instance: self.workspace.source(document),
                start: start.as_ref().map(|start| start.source.clone()),
                known_bound: batch.is_some().then(|| document.bound()),
            })
        };
        let job = RoundJob {
            assignments: assignments.iter().filter_map(assignment).collect(),
            solver: solver.clone(),
            history: self.history.clone(),
            origin: "the window",
        };
        let (marked, tasks) = (self.mark_plugins(solver.settings.use_plugins), self.tasks.clone());
        let (control, (at_work, driver)) = (Control::default(), channel::<()>());
        let steering = control.clone();
        self.tasks.spawn(move || {
            marked.wait();
            // For each assignment: when its progress was last passed on, and whether it was paused then.
            let mut passed_on = BTreeMap::<usize, (Instant, bool)>::new();
            let recap = solve(&job, &steering, |index, step| {
                if let Step::Progressed(progress) = &step {
                    let is_no_news = |&(at, was_paused): &(Instant, bool)| {
                        at.elapsed() < REFRESH || (was_paused && progress.paused)
                    };
                    if passed_on.get(&index).is_some_and(is_no_news) {
                        return;
                    }
                    passed_on.insert(index, (Instant::now(), progress.paused));
                }
                tasks.post(Event::Solving(index, Box::new(step)));
            });
            drop(at_work);
            tasks.post(Event::SolvingEnded);
            Event::Recapped(wants_recap.then(|| recap.sentence(&job, &diagnose)).flatten())
        });
        self.solving = Some(Solving {
            solver,
            control,
            assignments,
            active: BTreeMap::new(),
            ended: 0,
            batch,
            driver,
        });
    }

    pub(super) fn follow_solving(&mut self, index: usize, step: Step) {
        let Some(solving) = &mut self.solving else { return };
        match step {
            Step::Began(instance) => self.list_run(index, instance),
            Step::Progressed(progress) => {
                if let Some(schedule) = solving.active.get(&index).map(|run| run.schedule) {
                    self.adopt_progress(schedule, progress);
                }
            }
            Step::Ended(ending) => {
                solving.ended += 1;
                let schedule = solving.active.remove(&index).map(|run| run.schedule);
                let fingerprint = solving.assignments[index].0.clone();
                match (ending, self.workspace.document_mut(&fingerprint)) {
                    (Ok(finished), _) => schedule.into_iter().for_each(|schedule| {
                        self.adopt_progress(schedule, finished.progress.clone())
                    }),
                    // Its schedule stays, to show the cause.
                    (Err(SolveError::Failed(progress)), Some(document))
                        if solving.solver.is_users() =>
                    {
                        let cause = progress
                            .notices
                            .first()
                            .and_then(|cause| cause.lines().next())
                            .unwrap_or_default();
                        let (name, cause) = (&document.summary.name, cause.trim_end_matches(':'));
                        if !solving.control.is_stopped() {
                            self.notices.error(format!("On {name}, {cause}. {SEE_THE_RUN}"));
                        }
                        schedule.into_iter().for_each(|schedule| {
                            self.adopt_progress(schedule, (*progress).clone())
                        });
                    }
                    (Err(cause), Some(document)) => {
                        self.notices
                            .error(format!("Cannot solve {}: {cause}", document.summary.name));
                        schedule.map(|schedule| document.remove(schedule));
                    }
                    (Err(_), None) => {}
                }
                // The solver's column comes from the history.
                self.watcher.refresh();
            }
        }
    }

    fn list_run(&mut self, index: usize, instance: Arc<Instance>) {
        let Some(solving) = &mut self.solving else { return };
        let (fingerprint, start) = solving.assignments[index].clone();
        let source_colour = self.workspace.give_colour(&solving.solver.name());
        let Some(document) = self.workspace.document_mut(&fingerprint) else {
            // It has been closed since.
            return solving.control.skip();
        };
        document.runs_started += 1;
        let settings = solving.solver.settings.clone();
        let label = format!("Run {}: {}", document.runs_started, solving.solver.label());
        let command = solving.solver.program().map(|program| program.line());
        // A run has its solver's colour, unless an earlier run in the same plot has that.
        let is_free = |colour: &Colour| {
            document.schedules.iter().filter_map(Schedule::solved).all(|run| run.colour != *colour)
        };
        let spares = (0..Colour::SERIES).rev().map(Colour::of_series);
        let colour = [source_colour]
            .into_iter()
            .chain(spares)
            .find(is_free)
            .unwrap_or(Colour::of_series(document.runs_started));
        let solved = Solved { progress: Progress::default(), colour, settings, command, start };
        let schedule =
            document.add(Schedule::new(label, Origin::Run(Box::new(solved)), Arc::default(), 0));
        solving.active.insert(index, ActiveRun { schedule, instance });
        self.notices.move_on();
    }

    fn adopt_progress(&mut self, id: ScheduleId, progress: Progress) {
        let is_alone = self.solving_all().is_none();
        let Some(document) = self.workspace.owner_mut(id) else { return };
        let Some(schedule) = document.schedule_mut(id) else { return };
        let Origin::Run(solved) = &mut schedule.origin else { return };
        let has_result = !progress.has_no_result();
        for notice in
            progress.notices.iter().skip(solved.progress.notices.len()).filter(|_| has_result)
        {
            self.notices.error(format!("{}: {notice}", schedule.label));
        }
        let (best, bound, stopped_by) =
            (Arc::clone(&progress.best), progress.bound, progress.stopped_by);
        let before = std::mem::replace(&mut solved.progress, progress);
        let gain = solved.start.as_ref().map(|start| {
            format!(" ({} on {})", signed(best.score as i64 - start.score as i64), start.label)
        });
        if !Arc::ptr_eq(&before.best, &best) {
            schedule.set(Arc::new(best.submission.clone()), best.score);
        }
        if let Some(reason) = stopped_by.filter(|_| is_alone && has_result) {
            let (score, gain) = (grouped(best.score), gain.unwrap_or_default());
            self.notices.info(format!(
                "{} scored {score}{gain}: {}.",
                schedule.label,
                reason.describe()
            ));
        }
        document.tighten(bound.unwrap_or(u64::MAX), best.score);
    }

    pub(super) fn end_solving(&mut self) {
        let solving = self.solving.take();
        self.release_plugins();
        let Some(Solving { batch: Some(batch), control, solver, ended, .. }) = solving else {
            return;
        };
        if solver.is_users() {
            return self.notices.info(format!(
                "{} has run on {}.",
                solver.label(),
                counted(ended, "instance")
            ));
        }
        let total = self.workspace.total();
        let optimal = self.workspace.round().filter(|document| document.is_solved()).count();
        self.notices.info(format!(
            "Solve all {}: the best of all is {} ({}), with {} proved optimal.",
            if control.is_stopped() { "was stopped" } else { "has finished" },
            grouped(total),
            signed(total as i64 - batch.total_before as i64),
            counted(optimal, "instance"),
        ));
    }
}
