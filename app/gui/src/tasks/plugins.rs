//! Watches the plugin files, and calls one of their operators once.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use bookscan_engine::Solution;
use bookscan_engine::operators::step::{Step, Stepper};
use bookscan_engine::operators::{built_in, configure};
use bookscan_engine::settings::{Settings, SettingsError};
use bookscan_files::FileError;
use bookscan_model::Instance;
use bookscan_plugin_api::host::{Failure, OperatorKind, OperatorSource};
use bookscan_plugin_host::registry::{Choices, PluginFile, Registry};
use bookscan_round::ScheduleSource;

use crate::environment::Environment;

/// How often plugin files are looked at. A change is loaded after two looks.
const WATCH_EVERY: Duration = Duration::from_millis(400);

/// Reports the plugins whenever they change, until the returned sender of choices is dropped.
pub fn watch(
    environment: &Environment,
    mut choices: Choices,
    report: impl Fn(Vec<PluginFile>) + Send + 'static,
) -> Sender<Choices> {
    let (program, search_path) = (environment.program.clone(), environment.search_path.clone());
    let mut registry = Registry::new(program, search_path, built_in());
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        loop {
            if registry.refresh(&choices) {
                report(registry.entries().to_vec());
            }
            match receiver.recv_timeout(WATCH_EVERY) {
                Ok(new) => choices = new,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
    sender
}

pub struct StepRequest {
    pub name: String,
    pub fingerprint: String,
    pub instance: Arc<Instance>,
    /// The schedule to step from, and its entry; `None` for an empty one.
    pub from: Option<(u64, ScheduleSource)>,
    pub settings: Settings,
    pub loaded: Vec<OperatorSource>,
    pub seed: u64,
}

/// One call of an operator, for a person to look at.
pub struct Stepped {
    pub name: String,
    pub fingerprint: String,
    pub kind: OperatorKind,
    pub step: Step,
    pub from: Option<u64>,
    pub result: Solution,
}

#[derive(Debug, thiserror::Error)]
pub enum CannotStep {
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("The operator is no longer loaded.")]
    Unloaded,
    #[error("The {kind} {name} {cause}")]
    Failed { kind: OperatorKind, name: String, cause: Failure },
}

pub fn step(request: StepRequest) -> Result<Box<Stepped>, CannotStep> {
    let StepRequest { name, fingerprint, instance, from, settings, loaded, seed } = request;
    let operator = configure(&settings, &loaded)?
        .into_iter()
        .rfind(|one| one.source.name == name)
        .ok_or(CannotStep::Unloaded)?;
    let submission = from.as_ref().map(|(_, source)| source.load(&instance)).transpose();
    let submission = submission?.unwrap_or_default();
    let start = Solution::from_submission(&instance, &submission);
    let kind = operator.source.kind;
    let mut stepper = Stepper::new(&instance, &start, &operator, seed);
    let step = stepper.step(0.0).map_err(|cause| CannotStep::Failed {
        kind,
        name: name.clone(),
        cause,
    })?;
    let (from, result) = (from.map(|(entry, _)| entry), stepper.solution());
    Ok(Box::new(Stepped { name, fingerprint, kind, step, from, result }))
}
