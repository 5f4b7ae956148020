//! Loads what a run needs, and starts it.

use std::sync::Arc;

use bookscan_engine::run::{Job, Run};
use bookscan_engine::settings::Settings;
use bookscan_model::Instance;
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

/// An error is a sentence for the user.
pub fn start(request: RunRequest) -> Result<Box<Started>, String> {
    let RunRequest { instance: source, settings, start, plugin_operators } = request;
    let failed = |cause: &dyn ToString| {
        format!("Cannot solve {}: {}", source.summary.name, cause.to_string())
    };
    let instance = source.load().map_err(|error| failed(&error))?;
    let submission = start.as_ref().map(|start| start.source.load(&instance)).transpose();
    let job = Job {
        instance: Arc::clone(&instance),
        settings: settings.clone(),
        start: submission.map_err(|error| failed(&error))?.map(Arc::unwrap_or_clone),
        plugin_operators,
    };
    let run = Run::start(job).map_err(|error| failed(&error))?;
    let fingerprint = source.summary.fingerprint;
    Ok(Box::new(Started { run, fingerprint, instance, settings, start }))
}
