//! Loads what a run needs, and starts it.

use std::sync::Arc;

use bookscan_engine::run::{Job, Run, StartError};
use bookscan_engine::settings::Settings;
use bookscan_model::Instance;
use bookscan_model::files::FileError;
use bookscan_plugin_api::host::OperatorSource;

use super::loading::{InstanceSource, ScheduleSource};

/// The schedule that a run continues from.
#[derive(Debug, Clone)]
pub struct Start {
    pub label: String,
    pub score: u64,
    pub source: ScheduleSource,
}

pub struct RunRequest {
    pub instance: InstanceSource,
    pub settings: Settings,
    pub start: Option<Start>,
    pub plugin_operators: Vec<OperatorSource>,
}

pub struct Started {
    pub run: Run,
    pub fingerprint: String,
    pub instance: Arc<Instance>,
    pub settings: Settings,
    pub start: Option<Start>,
}

#[derive(Debug, thiserror::Error)]
#[error("Cannot solve {name}: {cause}")]
pub struct CannotSolve {
    name: String,
    cause: Hindrance,
}

#[derive(Debug, thiserror::Error)]
enum Hindrance {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Engine(#[from] StartError),
}

pub fn start(request: RunRequest) -> Result<Box<Started>, CannotSolve> {
    let name = request.instance.summary.name.clone();
    try_start(request).map_err(|cause| CannotSolve { name, cause })
}

fn try_start(request: RunRequest) -> Result<Box<Started>, Hindrance> {
    let RunRequest { instance: source, settings, start, plugin_operators } = request;
    let instance = source.load()?;
    let submission = start.as_ref().map(|start| start.source.load(&instance)).transpose()?;
    let job = Job {
        instance: Arc::clone(&instance),
        settings: settings.clone(),
        start: submission.map(Arc::unwrap_or_clone),
        plugin_operators,
    };
    let run = Run::start(job)?;
    let fingerprint = source.summary.fingerprint;
    Ok(Box::new(Started { run, fingerprint, instance, settings, start }))
}
