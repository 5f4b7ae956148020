//! Works out an explanation on a thread of its own: two exact steps, then two searches.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use bookscan_engine::run::{Job, Progress, Run};
use bookscan_engine::settings::Settings;
use bookscan_engine::{Solution, best_books_unless};
use bookscan_model::{Instance, Report, Submission, repair};
use parking_lot::Mutex;

use crate::example::sentence;
use crate::explanation::{Cause, Explanation};
use crate::listed::Listed;

/// The most that the search for an order may take of the time. Its problem is much the smaller.
const ORDER_SHARE: f64 = 0.25;
/// How often a search's best becomes the step's schedule.
const LOOK_EVERY: Duration = Duration::from_millis(100);
/// A search with less time left than this is not begun.
const SHORTEST_SEARCH: f64 = 0.001;

/// What to explain, and with what means.
#[derive(Debug, Clone)]
pub struct Request {
    /// The problem.
    pub instance: Arc<Instance>,
    /// The verdict on the schedule.
    pub report: Arc<Report>,
    /// The time for all steps. With 0, only the two exact ones are made.
    pub seconds: f64,
    /// Search threads; 0 for every core.
    pub threads: u64,
    /// The searches' seed.
    pub seed: u64,
    /// The tightest bound that is known so far.
    pub bound: u64,
    /// A valid schedule that the last step should reach at least.
    pub best_known: Option<Arc<Submission>>,
}

/// An explanation in the making. Dropping it stops it.
#[derive(Debug)]
pub struct Explainer {
    shared: Arc<Shared>,
    includes_searches: bool,
}

#[derive(Debug)]
struct Shared {
    latest: Mutex<Arc<Explanation>>,
    is_stopped: AtomicBool,
}

impl Explainer {
    /// Starts, and returns at once.
    pub fn start(request: Request) -> Self {
        let explanation = Explanation {
            score: request.report.usable_score,
            is_of_repair: !request.report.is_valid(),
            bound: request.bound,
            ..Explanation::default()
        };
        let latest = Mutex::new(Arc::new(explanation.clone()));
        let shared = Arc::new(Shared { latest, is_stopped: AtomicBool::new(false) });
        let explainer =
            Self { shared: Arc::clone(&shared), includes_searches: request.seconds > 0.0 };
        std::thread::spawn(move || {
            Work { request, shared, explanation, began: Instant::now() }.run()
        });
        explainer
    }

    /// The explanation as far as it has come.
    pub fn explanation(&self) -> Arc<Explanation> {
        Arc::clone(&self.shared.latest.lock())
    }

    /// Whether it was given time for the last two steps.
    pub fn includes_searches(&self) -> bool {
        self.includes_searches
    }

    /// Has it finish with what it has found.
    pub fn stop(&self) {
        self.shared.is_stopped.store(true, Ordering::Relaxed);
    }
}

impl Drop for Explainer {
    fn drop(&mut self) {
        self.stop();
    }
}

struct Work {
    request: Request,
    shared: Arc<Shared>,
    explanation: Explanation,
    began: Instant,
}

impl Work {
    fn run(mut self) {
        self.drop_waste();
        self.choose_books();
        if self.request.seconds > 0.0 {
            self.explanation.is_searching = true;
            let listed = Listed::new(&self.request.instance, self.request.report.usable.order());
            self.search_orders(&listed);
            self.search_libraries(&listed);
        }
        // A step that meets the bound leaves nothing to find.
        let bound = self.explanation.bound;
        self.explanation
            .steps
            .iter_mut()
            .for_each(|step| step.is_exact |= step.solution.score >= bound);
        (self.explanation.is_searching, self.explanation.is_finished) = (false, true);
        self.publish();
    }

    fn drop_waste(&mut self) {
        let repaired = repair(&self.request.instance, &self.request.report);
        if self.explanation.is_of_repair {
            self.explanation.score = repaired.score;
        }
        let solution = Solution { submission: repaired.submission, score: repaired.score };
        self.explanation.set_step(Cause::Waste, Arc::new(solution), true);
    }

    /// A library that only repeats books is waste, but may have other books to ship. So the books are
    /// chosen for the order as it was listed, and also for what is left of it without waste.
    fn choose_books(&mut self) {
        let (mut best, mut is_exact) = (self.last_solution(), true);
        let mut orders =
            vec![best.submission.order().to_vec(), self.request.report.usable.order().to_vec()];
        orders.dedup();
        while let Some(order) = orders.pop() {
            let Some(exact) =
                best_books_unless(&self.request.instance, &order, || self.is_stopped())
            else {
                is_exact = false;
                break;
            };
            // A library that is left with no book drops out, which gives the later ones more slots.
            if exact.submission.order().len() < order.len() {
                orders.push(exact.submission.order().to_vec());
            }
            if exact.score > best.score {
                best = Arc::new(exact);
            }
        }
        self.explanation.set_step(Cause::Books, best, is_exact);
        self.publish();
    }

    fn search_orders(&mut self, listed: &Listed) {
        let start = self.last_solution();
        self.explanation.set_step(Cause::Order, Arc::clone(&start), false);
        let seconds = ORDER_SHARE * self.seconds_left();
        self.search(
            &listed.instance,
            listed.narrow(&start.submission),
            seconds,
            |work, progress| {
                let is_better = progress.best.score > work.explanation.last_score();
                let best = if is_better {
                    Arc::new(listed.widen(&progress.best))
                } else {
                    work.last_solution()
                };
                work.explanation.set_step(Cause::Order, best, progress.is_optimal());
            },
        );
    }

    fn search_libraries(&mut self, listed: &Listed) {
        let adopt = |work: &mut Self, found: &Arc<Solution>| {
            if found.score > work.explanation.last_score() {
                // What needs no other library is a better order, whichever search came upon it.
                if listed.suffice_for(&found.submission) {
                    work.explanation.set_step(Cause::Order, Arc::clone(found), false);
                }
                work.explanation.set_step(Cause::Libraries, Arc::clone(found), false);
            }
        };
        let instance = Arc::clone(&self.request.instance);
        self.explanation.set_step(Cause::Libraries, self.last_solution(), false);
        if let Some(known) = self.request.best_known.clone() {
            adopt(self, &Arc::new(Solution::from_submission(&instance, &known)));
        }
        let start = self.last_solution().submission.clone();
        self.search(&instance, start, self.seconds_left(), |work, progress| {
            adopt(work, &progress.best);
            // A given bound that a schedule beats was wrong, and gives way to the search's own.
            let given = Some(work.explanation.bound)
                .filter(|&given| given >= work.explanation.last_score());
            work.explanation.bound =
                given.into_iter().chain(progress.bound).min().unwrap_or(u64::MAX);
        });
    }

    /// Runs `auto` from a start, and shows `take` its progress now and then, and at the end.
    fn search(
        &mut self,
        instance: &Arc<Instance>,
        start: Submission,
        seconds: f64,
        take: impl Fn(&mut Self, &Progress),
    ) {
        if self.is_over() || seconds < SHORTEST_SEARCH {
            return;
        }
        let Request { threads, seed, .. } = self.request;
        let mut settings = Settings { threads, seed, use_plugins: false, ..Settings::default() };
        settings.stop.seconds = seconds;
        let job = Job { start: Some(start), ..Job::new(Arc::clone(instance), settings) };
        // Without a thread to search on, the step stays at its start, which is still true.
        let Ok(run) = Run::start(job) else { return };
        loop {
            let has_ended = run.wait_for(LOOK_EVERY);
            take(self, &run.progress());
            self.publish();
            if has_ended {
                return;
            } else if self.is_over() {
                run.stop();
            }
        }
    }

    fn is_stopped(&self) -> bool {
        self.shared.is_stopped.load(Ordering::Relaxed)
    }

    fn is_over(&self) -> bool {
        self.is_stopped() || self.explanation.rest() == 0
    }

    fn seconds_left(&self) -> f64 {
        self.request.seconds - self.began.elapsed().as_secs_f64()
    }

    fn last_solution(&self) -> Arc<Solution> {
        self.explanation.steps.last().map(|step| Arc::clone(&step.solution)).unwrap_or_default()
    }

    fn publish(&mut self) {
        let gist =
            |of: &Explanation| (of.main_step().map(|step| (step.cause, step.gain)), of.is_finished);
        let latest = Arc::clone(&self.shared.latest.lock());
        // An example takes a pass over the instance, so it is kept while the gist stays the same.
        if latest.sentence.is_empty() || gist(&latest) != gist(&self.explanation) {
            let Request { instance, report, .. } = &self.request;
            self.explanation.sentence = sentence(instance, report, &self.explanation);
        }
        *self.shared.latest.lock() = Arc::new(self.explanation.clone());
    }
}
