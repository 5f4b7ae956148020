//! The stopping rules that are watched from outside, and so hold for every solver alike.

use super::progress::StopReason;
use super::run_state::RunState;
use super::settings::Stop;

/// Halts a run that has met its target, its stall time or its time limit.
pub fn enforce(stop: &Stop, run_state: &RunState) {
    // With an iteration limit, workers look at the target themselves, for the sake of repeatability.
    if stop.iterations == 0 && stop.is_target(run_state.best_score()) {
        run_state.halt(StopReason::Target);
    } else if stop.stall > 0.0 && run_state.seconds_since_best() >= stop.stall {
        run_state.halt(StopReason::Stagnation);
    } else if stop.seconds > 0.0 && run_state.seconds() >= stop.seconds {
        run_state.halt(StopReason::Time);
    }
}
