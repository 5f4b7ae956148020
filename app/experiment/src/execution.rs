//! Works through an experiment's missing runs on background threads.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use bookscan_engine::bounds::Bounds;
use bookscan_engine::settings::Settings;
use bookscan_files::{self as files, FileError};
use bookscan_history::{InstanceSummary, Operation};
use bookscan_model::read::{read_instance, read_unchanged};
use bookscan_model::{Instance, counted, duration, grouped, judge};
use bookscan_system::machine;
use parking_lot::Mutex;

use crate::attempt::{Subject, attempt};
use crate::audit::Auditor;
use crate::ending::{Ending, RunError};
use crate::folder;
use crate::growth::Places;
use crate::manifest::{FAILURE, InstanceEntry, Invocation, Key, Manifest, RECORD, SUBMISSION};
use crate::plan::{Plan, PlanError};
use crate::record::FailedRun;
use crate::shard::Shard;
use crate::stored::{VERSION, write_json};

/// How many of the latest runs give the recent pace.
const RECENT_RUNS: usize = 6;

/// Why an experiment cannot begin.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    /// Its plan is wrong.
    #[error(transparent)]
    Plan(#[from] PlanError),
    /// What is wrong with each of its instances.
    #[error("no instance could be read: {}", .0.join("; "))]
    NoInstance(Vec<String>),
    /// Its folder cannot be used.
    #[error(transparent)]
    Folder(#[from] FileError),
}

/// How far an execution has come.
#[derive(Debug, Clone, Default)]
pub struct Status {
    /// Runs that are stored, now or earlier.
    pub done: usize,
    /// Those of them in which a plugin or a program failed. They are not tried again.
    pub failed: usize,
    /// All runs of this shard.
    pub total: usize,
    /// An estimate, once there is a time limit or a finished run to go by.
    pub seconds_left: Option<f64>,
    /// What could not be run or stored, and why. The next execution tries those again.
    pub errors: Vec<String>,
    /// What was wrong with each stored run that was set aside, to be made again.
    pub set_aside: Vec<FileError>,
    /// Whether the threads have ended and the tables are written.
    pub finished: bool,
}

impl Status {
    /// The count and the time that is left, in words.
    pub fn describe(&self) -> String {
        let left = self
            .seconds_left
            .map(|seconds| format!(", about {} left", duration(seconds)))
            .unwrap_or_default();
        let failed = if self.failed > 0 {
            format!(", {} failed", grouped(self.failed))
        } else {
            String::new()
        };
        format!("{} of {}{failed}{left}", grouped(self.done), counted(self.total, "run"))
    }
}

struct Shared {
    operation: Operation,
    program: PathBuf,
    folder: PathBuf,
    /// The plan. Keys refer to this, unless they name a file.
    asked: Manifest,
    /// The folder's whole study, and where the plan stands in it.
    manifest: Manifest,
    places: Places,
    paths: Vec<PathBuf>,
    state: Mutex<State>,
    /// The instance that is being worked on, so that it is read once.
    loaded: Mutex<Option<(usize, Arc<Instance>)>>,
}

struct State {
    status: Status,
    queue: VecDeque<Key>,
    cancelled: bool,
    /// When the execution began, and then when each of its runs ended.
    times: Vec<Instant>,
    planned: usize,
    /// For each instance, the tightest bound that the history has been given or needs not be.
    bounds: Vec<Option<u64>>,
    /// The mean time limit of its runs, divided among the jobs, if all have one.
    slowest_pace: Option<f64>,
}

/// An experiment under way. Dropping it cancels it.
pub struct Execution {
    shared: Arc<Shared>,
}

impl Execution {
    /// Reads the instances, claims the folder, and starts `jobs` runs at a time; 0 fills the cores.
    /// `program` is the bookscan binary, in which runs with plugins are made.
    pub fn start(
        operation: &Operation,
        program: &Path,
        plan: &Plan,
        folder: &Path,
        shard: Shard,
        jobs: usize,
    ) -> Result<Self, StartError> {
        plan.check()?;
        let mut status = Status::default();
        let (mut instances, mut paths, mut piped) =
            (Vec::new(), plan.instances.clone(), Vec::new());
        for (index, (path, name)) in paths.iter_mut().zip(plan.instance_names()).enumerate() {
            let read = read_instance(path).map_err(|error| status.errors.push(error.to_string()));
            let fingerprint = read.as_ref().ok().map(|loaded| loaded.instance.fingerprint());
            let crude_bound =
                read.as_ref().ok().map(|loaded| Bounds::new(&loaded.instance).tightest());
            if let Some(loaded) = read.ok().filter(|_| files::is_stream(path)) {
                *path = folder::place_for_piped(folder, index, &loaded.instance);
                piped.push((path.clone(), loaded.instance));
            }
            let path = files::absolute(path).to_string_lossy().into();
            instances.push(InstanceEntry { name, path, fingerprint, crude_bound });
        }
        if instances.iter().all(|instance| instance.fingerprint.is_none()) {
            return Err(StartError::NoInstance(status.errors));
        }
        let configurations =
            plan.configurations.iter().map(|one| one.recorded(plan.seeds)).collect();
        let commands =
            vec![Invocation { line: operation.label().into(), machine: machine::describe() }];
        let asked =
            Manifest { version: VERSION, instances, configurations, seeds: plan.seeds, commands };
        let (manifest, places) = folder::claim(operation, folder, &asked)?;

        for (path, instance) in piped {
            operation.create_folder(path.parent().unwrap_or(folder))?;
            operation.write(&path, |out| instance.write(out))?;
        }

        let (mut queue, mut auditor) = (VecDeque::new(), Auditor::new(folder, &manifest));
        // Only what the plan names is run. The folder may hold programs and plugins that it does not.
        for in_plan in shard.of(asked.keys()) {
            let key = places.of(in_plan);
            status.total += 1;
            status.set_aside.extend(auditor.set_aside_if_damaged(operation, key)?);
            if folder.join(manifest.file(key, RECORD)).exists() {
                status.done += 1;
            } else if folder.join(manifest.file(key, FAILURE)).exists() {
                status.done += 1;
                status.failed += 1;
            } else if asked.instances[in_plan.instance].fingerprint.is_some() {
                queue.push_back(in_plan);
            }
        }
        let jobs = if jobs == 0 { plan.jobs() } else { jobs }.clamp(1, queue.len().max(1));
        let limits =
            queue.iter().map(|key| plan.configurations[key.configuration].settings.stop.seconds);
        let share = (jobs * queue.len()) as f64;
        let slowest_pace = limits.map(|seconds| (seconds > 0.0).then_some(seconds / share)).sum();
        let state = State {
            status,
            planned: queue.len(),
            bounds: asked.instances.iter().map(|instance| instance.crude_bound).collect(),
            queue,
            cancelled: false,
            times: vec![Instant::now()],
            slowest_pace,
        };
        let shared = Arc::new(Shared {
            operation: operation.clone(),
            program: program.to_owned(),
            folder: folder.to_owned(),
            asked,
            manifest,
            places,
            paths,
            state: Mutex::new(state),
            loaded: Mutex::default(),
        });
        let conductor = Arc::clone(&shared);
        std::thread::spawn(move || conductor.conduct(jobs));
        Ok(Self { shared })
    }

    /// Abandons the runs in progress. Finished runs stay.
    pub fn cancel(&self) {
        self.shared.state.lock().cancelled = true;
    }

    /// How far it has come.
    pub fn status(&self) -> Status {
        let state = self.shared.state.lock();
        let ended = state.times.len() - 1;
        let pace_of = |runs: usize| {
            (state.times[ended] - state.times[ended - runs]).as_secs_f64() / runs as f64
        };
        // Runs that prove their result end early, so the latest may say more than the mean.
        let observed = (ended > 0).then(|| pace_of(ended).max(pace_of(ended.min(RECENT_RUNS))));
        let pace = observed.into_iter().chain(state.slowest_pace).reduce(f64::min);
        let left = |pace: f64| {
            pace * (state.planned - ended) as f64 - state.times[ended].elapsed().as_secs_f64()
        };
        Status { seconds_left: pace.map(|pace| left(pace).max(0.0)), ..state.status.clone() }
    }
}

impl Drop for Execution {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Shared {
    fn conduct(&self, jobs: usize) {
        std::thread::scope(|scope| (0..jobs).for_each(|_| drop(scope.spawn(|| self.work()))));
        let written = folder::write_tables(&self.operation, &self.folder);
        let status = &mut self.state.lock().status;
        status.errors.extend(written.err().map(|error| error.to_string()));
        status.finished = true;
    }

    fn work(&self) {
        while let Some(key) = self.next() {
            let ending = self.run(key).map_err(|error| self.describe(key, &error));
            let mut state = self.state.lock();
            state.times.push(Instant::now());
            let status = &mut state.status;
            match ending {
                Ok(Ending::Finished(..)) => status.done += 1,
                Ok(Ending::Failed(_)) => {
                    status.done += 1;
                    status.failed += 1;
                }
                Ok(Ending::Cancelled) => {}
                Err(error) if status.errors.contains(&error) => {}
                Err(error) => status.errors.push(error),
            }
        }
    }

    fn describe(&self, key: Key, error: &RunError) -> String {
        let instance = &self.asked.instances[key.instance].name;
        let configuration = &self.asked.configurations[key.configuration].name;
        match error {
            RunError::File(error) => error.to_string(),
            _ => format!("{instance}, {configuration}: {error}"),
        }
    }

    fn next(&self) -> Option<Key> {
        let mut state = self.state.lock();
        if state.cancelled { None } else { state.queue.pop_front() }
    }

    fn instance(&self, index: usize, fingerprint: &str) -> Result<Arc<Instance>, FileError> {
        let mut loaded = self.loaded.lock();
        if let Some((_, instance)) = loaded.as_ref().filter(|loaded| loaded.0 == index) {
            return Ok(Arc::clone(instance));
        }
        let instance = Arc::new(read_unchanged(&self.paths[index], fingerprint)?.instance);
        *loaded = Some((index, Arc::clone(&instance)));
        Ok(instance)
    }

    /// Tells the history of a tighter bound, so that the scoreboard shows the same one as the study.
    fn share_bound(&self, index: usize, instance: &Instance, bound: u64) {
        let is_tighter = {
            let known = &mut self.state.lock().bounds[index];
            known.take_if(|known| bound < *known).map(|_| known.insert(bound)).is_some()
        };
        if is_tighter {
            let path = files::absolute(&self.paths[index]);
            let summary = InstanceSummary::new(files::name_of(&path), Some(path), instance);
            self.operation.history().tighten(&summary, bound);
        }
    }

    /// Makes a run, and stores what came of it.
    fn run(&self, key: Key) -> Result<Ending, RunError> {
        let configuration = &self.asked.configurations[key.configuration];
        let fingerprint =
            self.asked.instances[key.instance].fingerprint.clone().unwrap_or_default();
        let instance = self.instance(key.instance, &fingerprint)?;
        let subject = Subject {
            path: self.paths[key.instance].clone(),
            fingerprint,
            instance: Arc::clone(&instance),
        };
        let ending = attempt(&self.program, configuration, &subject, key.seed, || {
            self.state.lock().cancelled
        })?;

        let path = |extension| self.folder.join(self.manifest.file(self.places.of(key), extension));
        match &ending {
            Ending::Finished(record, submission) => {
                if judge(&instance, submission).score() != Some(record.score) {
                    return Err(RunError::Misjudged);
                }
                self.operation.write(&path(SUBMISSION), |out| submission.write(out))?;
                write_json(&self.operation, &path(RECORD), record)?;
                self.share_bound(key.instance, &instance, record.upper_bound);
            }
            Ending::Failed(cause) => write_json(
                &self.operation,
                &path(FAILURE),
                &FailedRun::new(
                    Settings { seed: key.seed, ..configuration.settings.clone() },
                    cause.clone(),
                ),
            )?,
            Ending::Cancelled => {}
        }
        Ok(ending)
    }
}
