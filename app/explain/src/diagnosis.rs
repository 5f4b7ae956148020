//! An explanation cut down to a few words, for the end of a run.

use std::sync::Arc;
use std::time::Duration;

use bookscan_engine::bounds::Bounds;
use bookscan_model::{Instance, Report, Submission};

use crate::explainer::{Explainer, Request};
use crate::explanation::Cause;

const SECONDS: f64 = 0.8;
const POLL: Duration = Duration::from_millis(3);

/// The points that a short search adds to a schedule, and where most of them lay. `None` if it adds none.
pub fn diagnose(
    instance: Arc<Instance>,
    report: Report,
    best_known: Option<Arc<Submission>>,
) -> Option<(u64, &'static str)> {
    let (bound, report) = (Bounds::new(&instance).tightest(), Arc::new(report));
    let explainer = Explainer::start(Request {
        instance,
        report,
        seconds: SECONDS,
        threads: 0,
        seed: 1,
        bound,
        best_known,
    });
    while !explainer.explanation().is_finished {
        std::thread::sleep(POLL);
    }
    let explanation = explainer.explanation();
    let place = match explanation.main_step()?.cause {
        Cause::Waste => "wasted days and slots",
        Cause::Books => "the choice of books",
        Cause::Order => "the order of the libraries",
        Cause::Libraries => "the choice of libraries",
    };
    Some((explanation.last_score() - explanation.score, place))
}
