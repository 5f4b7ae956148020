//! The stopping rules that are watched from outside, and so hold for every solver alike.

use super::board::Board;
use super::progress::StopReason;
use super::settings::Stop;

/// Halts a run that has met its target, its stall time or its time limit.
pub fn enforce(stop: &Stop, board: &Board) {
    // With an iteration limit, workers look at the target themselves, for the sake of repeatability.
    if stop.iterations == 0 && stop.is_target(board.best_score()) {
        board.halt(StopReason::Target);
    } else if stop.stall > 0.0 && board.seconds_since_best() >= stop.stall {
        board.halt(StopReason::Stagnation);
    } else if stop.seconds > 0.0 && board.seconds() >= stop.seconds {
        board.halt(StopReason::Time);
    }
}
