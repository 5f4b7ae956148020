//! Works through an experiment's missing runs on background threads.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_engine::run::{Job, Run, StopReason};
use bookscan_model::files::{self, FileError};
use bookscan_model::read::read_instance;
use bookscan_model::{Instance, judge};
use parking_lot::Mutex;

use crate::record::{InstanceEntry, Key, Manifest, RunRecord, VERSION};
use crate::{Plan, folder};

/// How many of the latest runs give the recent pace.
const RECENT_RUNS: usize = 6;

/// Part `index` of `count`, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// The whole experiment.
    pub const WHOLE: Self = Self { index: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = |(index, count): (&str, &str)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text
            .split_once('/')
            .and_then(parse)
            .filter(|shard| (1..=shard.count).contains(&shard.index));
        shard.ok_or("a shard is I/N, with I from 1 to N".into())
    }
}

/// How far an execution has come.
#[derive(Debug, Clone, Default)]
pub struct Status {
    /// Runs that are stored, now or earlier.
    pub done: usize,
    /// All runs of this shard.
    pub total: usize,
    /// An estimate, once there is a time limit or a finished run to go by.
    pub seconds_left: Option<f64>,
    /// What could not be run or stored, and why. The next execution tries those again.
    pub failures: Vec<String>,
    /// Whether the threads have ended and the tables are written.
    pub finished: bool,
}

impl Status {
    /// The count and the time that is left, in words.
    pub fn describe(&self) -> String {
        let left = match self.seconds_left.map(|seconds| seconds.ceil() as u64) {
            Some(seconds @ ..120) => format!(", about {seconds} s left"),
            Some(seconds) => format!(", about {} min left", seconds.div_ceil(60)),
            None => String::new(),
        };
        format!("{} of {}{left}", self.done, bookscan_model::counted(self.total, "run"))
    }
}

struct Shared {
    folder: PathBuf,
    manifest: Manifest,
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
    /// The mean time limit of its runs, divided among the jobs, if all have one.
    slowest_pace: Option<f64>,
}

/// An experiment under way. Dropping it cancels it.
pub struct Execution {
    shared: Arc<Shared>,
}

impl Execution {
    /// Reads the instances, claims the folder, and starts `jobs` runs at a time; 0 fills the cores.
    pub fn start(plan: &Plan, folder: &Path, shard: Shard, jobs: usize) -> Result<Self, String> {
        plan.check()?;
        let mut status = Status::default();
        let instances = plan.instances.iter().zip(plan.instance_names()).map(|(path, name)| {
            let read = read_instance(path).map_err(|error| status.failures.push(error.to_string()));
            let path = std::path::absolute(path).unwrap_or(path.clone()).to_string_lossy().into();
            InstanceEntry {
                name,
                path,
                fingerprint: read.ok().map(|loaded| loaded.instance.fingerprint()),
            }
        });
        let (instances, configurations) =
            (instances.collect::<Vec<_>>(), plan.configurations.clone());
        if instances.iter().all(|instance| instance.fingerprint.is_none()) {
            return Err(format!("no instance could be read: {}", status.failures.join("; ")));
        }
        let manifest = Manifest { version: VERSION, instances, configurations, seeds: plan.seeds };
        folder::claim(folder, &manifest).map_err(|error| error.to_string())?;

        let mut queue = VecDeque::new();
        for key in manifest.keys().skip(shard.index - 1).step_by(shard.count) {
            status.total += 1;
            if folder.join(manifest.file(key, "json")).exists() {
                status.done += 1;
            } else if manifest.instances[key.instance].fingerprint.is_some() {
                queue.push_back(key);
            }
        }
        let widest =
            plan.configurations.iter().map(|one| one.settings.thread_count()).max().unwrap_or(1);
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let jobs = if jobs == 0 { cores / widest } else { jobs }.clamp(1, queue.len().max(1));
        let limits =
            queue.iter().map(|key| plan.configurations[key.configuration].settings.stop.seconds);
        let share = (jobs * queue.len()) as f64;
        let slowest_pace = limits.map(|seconds| (seconds > 0.0).then_some(seconds / share)).sum();
        let state = State {
            status,
            planned: queue.len(),
            queue,
            cancelled: false,
            times: vec![Instant::now()],
            slowest_pace,
        };
        let (folder, paths) = (folder.to_owned(), plan.instances.clone());
        let shared = Arc::new(Shared {
            folder,
            manifest,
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
        let written = folder::write_tables(&self.folder);
        let status = &mut self.state.lock().status;
        status.failures.extend(written.err().map(|error| error.to_string()));
        status.finished = true;
    }

    fn work(&self) {
        while let Some(key) = self.next() {
            let outcome = self.run(key);
            let mut state = self.state.lock();
            state.times.push(Instant::now());
            match outcome {
                Ok(stored) => state.status.done += usize::from(stored),
                Err(cause) if state.status.failures.contains(&cause) => {}
                Err(cause) => state.status.failures.push(cause),
            }
        }
    }

    fn next(&self) -> Option<Key> {
        let mut state = self.state.lock();
        if state.cancelled { None } else { state.queue.pop_front() }
    }

    fn instance(&self, index: usize) -> Result<Arc<Instance>, FileError> {
        let mut loaded = self.loaded.lock();
        if let Some((_, instance)) = loaded.as_ref().filter(|loaded| loaded.0 == index) {
            return Ok(Arc::clone(instance));
        }
        let instance = Arc::new(read_instance(&self.paths[index])?.instance);
        if Some(instance.fingerprint()) != self.manifest.instances[index].fingerprint {
            return Err(FileError::new(&self.paths[index], "it changed during the experiment"));
        }
        *loaded = Some((index, Arc::clone(&instance)));
        Ok(instance)
    }

    /// Says whether the run was finished and stored.
    fn run(&self, key: Key) -> Result<bool, String> {
        let configuration = &self.manifest.configurations[key.configuration];
        let failed = |cause: &str| {
            format!(
                "{}, {}: {cause}",
                self.manifest.instances[key.instance].name, configuration.name
            )
        };
        let instance = self.instance(key.instance).map_err(|error| error.to_string())?;
        let mut settings = configuration.settings.clone();
        settings.seed = self.manifest.seed(key);
        let job = Job {
            plugin_moves: configuration.moves.clone(),
            ..Job::new(Arc::clone(&instance), settings.clone())
        };
        let run = Run::start(job).map_err(|cause| failed(&cause))?;
        while !run.wait_for(Duration::from_millis(20)) {
            if self.state.lock().cancelled {
                run.stop();
            }
        }
        let progress = run.progress();
        let stopped_by = match progress.stopped_by {
            None | Some(StopReason::User) => return Ok(false),
            Some(StopReason::Failure) => return Err(failed(&progress.notices.join("; "))),
            Some(reason) => reason,
        };
        if judge(&instance, &progress.best.submission).score() != Some(progress.best.score) {
            return Err(failed("the judge disagrees with the solver, which is a bug"));
        }
        let path = |extension| self.folder.join(self.manifest.file(key, extension));
        files::write_atomically(&path("txt"), |out| progress.best.submission.write(out))
            .and_then(|()| {
                folder::write_json(&path("json"), &RunRecord::new(settings, &progress, stopped_by))
            })
            .map(|()| true)
            .map_err(|error| error.to_string())
    }
}
