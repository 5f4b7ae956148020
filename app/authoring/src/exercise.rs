//! The child process of a plugin's check. One thread tries an operator, and another times its calls.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use bookscan_engine::operators::exercise::{Case, Fault, cases};
use bookscan_engine::operators::rehearsal::Rehearsal;
use bookscan_engine::operators::{UNKNOWN_OPERATOR, built_in};
use bookscan_files::FileError;
use bookscan_model::generator::Recipe;
use bookscan_model::read::read_instance;
use bookscan_model::{Instance, counted, grouped};
use bookscan_plugin_api::host::{OperatorKind, OperatorSource};
use bookscan_plugin_host::Plugin;
use bookscan_plugin_host::calls::{HUNG_AFTER, Watch};
use bookscan_plugin_host::check::{self, Depth, Event};
use bookscan_system::{child, streams};

/// How often the calls are looked at, which is also how exactly they are timed.
const GLANCE: Duration = Duration::from_millis(10);
/// How often the parent hears that this process lives.
const HEARTBEAT: Duration = Duration::from_secs(1);
/// A call that takes longer than this delays Stop noticeably.
const SLOW_CALL: Duration = Duration::from_millis(200);
/// For how long an operator's speed is measured.
const TIMING: Duration = Duration::from_millis(500);
/// As much as the engine gives a search thread.
const STACK_BYTES: usize = 32 << 20;
/// A first pass with so few tries shows even a slow operator every kind of instance.
const FIRST_TRIES: usize = 2;

/// Why the check could not be made. It is no fault of the plugin's.
#[derive(Debug, thiserror::Error)]
pub enum CannotExercise {
    /// The instance cannot be read.
    #[error(transparent)]
    Instance(#[from] FileError),
    /// Anything else.
    #[error("the check itself failed: {0}")]
    Broken(String),
}

type Result<T, E = CannotExercise> = std::result::Result<T, E>;

fn broken(cause: impl ToString) -> CannotExercise {
    CannotExercise::Broken(cause.to_string())
}

/// How hard each operator is tried.
struct Effort {
    seeds: u64,
    tries: usize,
    at_limits: bool,
    /// Once an operator's calls have taken this long, the cases that are left are skipped.
    budget: Duration,
    /// Where its speed is measured, if it is.
    track: Option<Track>,
}

/// An instance of a realistic size.
struct Track {
    name: String,
    instance: Arc<Instance>,
}

impl Effort {
    fn of(depth: Depth, instance: Option<&Path>) -> Result<Option<Self>> {
        let seconds = Duration::from_secs;
        Ok(match depth {
            Depth::Load => None,
            Depth::Quick => Some(Self {
                seeds: 1,
                tries: 25,
                at_limits: false,
                budget: seconds(2),
                track: None,
            }),
            Depth::Full => {
                let track = Some(instance.map_or_else(Track::generated, Track::read)?);
                Some(Self { seeds: 12, tries: 60, at_limits: true, budget: seconds(15), track })
            }
        })
    }
}

impl Track {
    fn case(&self) -> Case {
        Case::of("the track", Arc::clone(&self.instance), 1)
    }

    fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            name: path.display().to_string(),
            instance: Arc::new(read_instance(path)?.instance),
        })
    }

    fn generated() -> Result<Self> {
        let recipe = Recipe::default();
        let name = format!("a random instance of {} libraries", grouped(recipe.libraries));
        Ok(Self { name, instance: Arc::new(recipe.generate().map_err(broken)?) })
    }
}

/// Is the child process: tries the operators of `file` from the one at index `first`, and ends.
pub fn serve(depth: Depth, first: usize, file: &Path, instance: Option<&Path>) -> Result<()> {
    streams::reserve_output();
    child::serve_parent();
    match (load(file), Effort::of(depth, instance)?) {
        (Err(cause), _) => say(Event::Problem(cause)),
        (Ok(plugin), Some(effort)) => {
            for (index, operator) in plugin.operators.iter().enumerate().skip(first) {
                Trial {
                    index,
                    operator,
                    loaded: &plugin.operators,
                    effort: &effort,
                    calls: AtomicU32::new(0),
                }
                .run()?;
            }
        }
        (Ok(_), None) => {}
    }
    end(Event::Done)
}

fn load(file: &Path) -> Result<Plugin, String> {
    let plugin = Plugin::load_in_place(file).map_err(|cause| cause.to_string())?;
    plugin.check_names(&built_in()).map_err(|clash| clash.to_string())?;
    Ok(plugin)
}

fn say(event: Event) {
    // If the parent is gone, this process is about to end.
    streams::write_result(&event.to_line()).ok();
}

fn end(event: Event) -> ! {
    say(event);
    child::exit_at_once(0)
}

/// The check of one operator.
struct Trial<'a> {
    index: usize,
    operator: &'a OperatorSource,
    /// All of its plugin's.
    loaded: &'a [OperatorSource],
    effort: &'a Effort,
    /// How many of its calls have returned.
    calls: AtomicU32,
}

impl Trial<'_> {
    fn title(&self) -> String {
        format!("{} {}", self.operator.kind, self.operator.name)
    }

    fn is_algorithm(&self) -> bool {
        self.operator.kind == OperatorKind::Algorithm
    }

    fn run(&self) -> Result<()> {
        let (working, finished) = channel::<()>();
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            let worker = thread
                .spawn_scoped(scope, move || {
                    if let Err(fault) = self.try_cases() {
                        say(self.verdict_on(&fault));
                    }
                    drop(working);
                })
                .map_err(broken)?;
            self.time_calls(|| finished.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout));
            worker.join().map_err(|_| broken("it panicked, which is a bug"))
        })
    }

    /// An algorithm may call the operators of another plugin, which a check does not load. Only the
    /// full check, which an author asks for, takes such a name for a slip.
    fn verdict_on(&self, fault: &Fault) -> Event {
        match fault.to_string() {
            cause if cause.starts_with(UNKNOWN_OPERATOR) && self.effort.track.is_none() => {
                Event::Note(cause)
            }
            cause => Event::Problem(cause),
        }
    }

    /// A thread cannot be stopped, so a hang or a spent budget ends the process.
    fn time_calls(&self, is_working_a_glance_later: impl Fn() -> bool) {
        let (mut watch, mut heard) = (Watch::default(), Instant::now());
        let (mut busy, mut longest) = (Duration::ZERO, Duration::ZERO);
        while is_working_a_glance_later() {
            let call = watch.look().first().map(|call| call.lasted);
            let lasted = call.unwrap_or_default();
            busy += call.map_or(Duration::ZERO, |_| GLANCE);
            longest = longest.max(lasted);
            if lasted >= HUNG_AFTER {
                let seconds = lasted.as_secs();
                say(Event::Problem(format!("hangs: one call did not return in {seconds} s")));
                end(Event::GaveUp);
            } else if lasted.is_zero() && busy > self.effort.budget {
                say(Event::Note(
                    self.slowness(busy, longest)
                        + ", so the check's time ran out before its last cases",
                ));
                end(Event::GaveUp);
            } else if heard.elapsed() >= HEARTBEAT {
                heard = Instant::now();
                say(Event::Alive);
            }
        }
        if longest >= SLOW_CALL {
            say(Event::Note(self.slowness(busy, longest)));
        }
    }

    fn slowness(&self, busy: Duration, longest: Duration) -> String {
        let mean = busy / self.calls.load(Ordering::Relaxed).max(1);
        let pace = match longest >= SLOW_CALL {
            true => format!("its longest call took {:.1} s", longest.as_secs_f64()),
            false => format!("a call takes about {mean:.1?}"),
        };
        format!("{} is slow: {pace}", self.title())
    }

    fn try_cases(&self) -> Result<(), Fault> {
        let &Effort { seeds, tries, at_limits, ref track, .. } = self.effort;
        let mut proposals = 0;
        // The speed comes first, so that a slow operator's budget is not spent without it.
        let timed = track.as_ref().map(|track| self.measure_speed(track)).transpose()?;
        for case in cases(1) {
            proposals += self.exercise(&case, case.name, FIRST_TRIES, false)?;
        }
        if let Some((track, timed_tries)) = track.as_ref().zip(timed) {
            proposals +=
                self.exercise(&track.case(), &track.name, timed_tries.min(tries), false)?;
        }
        for case in cases(seeds) {
            proposals += self.exercise(&case, case.name, tries, at_limits)?;
        }
        if proposals == 0 {
            let deed =
                if self.is_algorithm() { "reported a better schedule" } else { "proposed an edit" };
            say(Event::Note(format!("{} never {deed}", self.title())));
        }
        Ok(())
    }

    fn begin(&self, instance: &str, seed: u64) {
        let (index, operator) = (self.index, self.title());
        say(Event::Begin(check::Case { index, operator, instance: instance.into(), seed }));
    }

    /// Returns how many proposals it made.
    fn exercise(
        &self,
        case: &Case,
        name: &str,
        tries: usize,
        at_limits: bool,
    ) -> Result<usize, Fault> {
        self.begin(name, case.seed);
        case.exercise(self.operator, self.loaded, tries, at_limits, &mut || {
            self.calls.fetch_add(1, Ordering::Relaxed);
            true
        })
    }

    fn measure_algorithm(&self, case: &Case, track: &str) -> Result<usize, Fault> {
        let (source, values) = (self.operator, &self.operator.defaults());
        let progress = Rehearsal { source, loaded: self.loaded, values, iterations: 0 }.run(
            &case.instance,
            case.seed,
            None,
        )?;
        let (iterations, score) =
            (counted(progress.iterations, "iteration"), grouped(progress.best.score));
        say(Event::Speed(format!(
            "{}: {iterations} in {:.2} s on {track}, scoring {score}",
            self.title(),
            progress.seconds
        )));
        if progress.iterations == 0 {
            say(Event::Note(format!(
                "{} never called next_iteration, so an iteration limit cannot end it",
                self.title()
            )));
        }
        Ok(progress.iterations as usize)
    }

    /// Climbs from a greedy schedule. Returns how many tries there was time for.
    fn measure_speed(&self, track: &Track) -> Result<usize, Fault> {
        let case = track.case();
        self.begin(&track.name, case.seed);
        if self.is_algorithm() {
            return self.measure_algorithm(&case, &track.name);
        }
        let mut stepper = case.stepper(self.operator);
        let (began, mut tries, mut passes) = (Instant::now(), 0, 0);
        while tries == 0 || began.elapsed() < TIMING {
            let step = stepper.try_once(began.elapsed().div_duration_f64(TIMING).min(1.0))?;
            step.invalid.map_or(Ok(()), |invalid| Err(Fault::Invalid(invalid)))?;
            tries += 1;
            passes += usize::from(!step.has_acted());
            self.calls.fetch_add(1, Ordering::Relaxed);
        }
        let rate = tries as f64 / began.elapsed().as_secs_f64();
        let rate = if rate < 10.0 { format!("{rate:.2}") } else { grouped(rate.round() as u64) };
        let idle = match 100 * passes / tries {
            0 => String::new(),
            percent => format!("; {percent}% of them proposed nothing"),
        };
        say(Event::Speed(format!(
            "{}: {rate} tries a second on {}{idle}",
            self.title(),
            track.name
        )));
        Ok(tries)
    }
}
