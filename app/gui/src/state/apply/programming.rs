//! Sets up the user's own program as the solver, and tries it.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::run::{Job, Progress, Run, Solver, StopReason};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_model::generator::Recipe;
use bookscan_round::InstanceSource;
use bookscan_round::solving::Control;

use crate::state::action::ProgramAction;
use crate::state::dialogs::Dialog;
use crate::state::program::ProgramTry;
use crate::state::schedule::fresh_id;
use crate::state::whole::State;
use crate::store::Program;
use crate::tasks::Event;

const REFRESH: Duration = Duration::from_millis(75);

impl State {
    pub(super) fn apply_to_program(&mut self, action: ProgramAction) {
        match action {
            ProgramAction::Edit => self.dialogs.show(Dialog::Program),
            ProgramAction::Try(program) => self.try_program(program),
            ProgramAction::StopTrying => self.program_try.iter().for_each(|one| one.control.stop()),
            ProgramAction::Use(program) => {
                self.preferences.program = program;
                self.dialogs.close();
                let settings =
                    Settings { algorithm: Algorithm::Command, ..self.editor.settings().clone() };
                self.editor.set(settings, &self.plugins.operators());
            }
        }
    }

    /// On the smallest open instance, so that the answer comes soon.
    fn try_program(&mut self, program: Program) {
        let settings = Settings { algorithm: Algorithm::Command, ..self.editor.settings().clone() };
        let solver = Solver { command: program.parse().ok(), ..settings.into() };
        let smallest = self.workspace.documents.iter().min_by_key(|one| one.summary.books);
        let source = smallest.map(|document| self.workspace.source(document));
        let instance = smallest.map_or("a random instance".into(), |one| one.summary.name.clone());
        let (id, control, tasks) = (fresh_id(), Control::default(), self.tasks.clone());
        self.program_try = Some(ProgramTry {
            id,
            instance,
            progress: Progress::default(),
            control: control.clone(),
        });
        self.tasks.spawn(move || {
            let progress = start(solver, source).map(|run| {
                while !run.wait_for(REFRESH) {
                    if control.is_stopped() {
                        run.stop();
                    }
                    tasks.post(Event::Tried(id, Box::new(run.progress())));
                }
                run.progress()
            });
            let failed = |cause| Progress {
                notices: vec![cause],
                stopped_by: Some(StopReason::Failure),
                ..Progress::default()
            };
            Event::Tried(id, Box::new(progress.unwrap_or_else(failed)))
        });
    }

    pub(super) fn adopt_try(&mut self, id: u64, progress: Progress) {
        if let Some(program_try) = self.program_try.as_mut().filter(|one| one.id == id) {
            program_try.progress = progress;
        }
    }

    /// A try lasts only as long as its dialog.
    pub(super) fn follow_program_try(&mut self) {
        self.program_try.take_if(|_| !matches!(self.dialogs.shown(), Some(Dialog::Program)));
    }
}

fn start(solver: Solver, source: Option<InstanceSource>) -> Result<Run, String> {
    let instance = match &source {
        Some(source) => source.load().map_err(|error| error.to_string())?,
        None => Arc::new(Recipe::default().generate().map_err(|error| error.to_string())?),
    };
    let file = source.and_then(|source| source.summary.path);
    Run::start(Job { file, ..Job::new(instance, solver) }).map_err(|error| error.to_string())
}
