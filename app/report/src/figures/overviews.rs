//! The figures that are about all instances.

use bookscan_figure::Figure;

use super::outcomes::{mean_ranks, performance_profile, shortfalls};
use super::over_time::time_to_target;
use crate::report::Report;

/// Those that have something to show, each with a short name.
pub fn overviews(report: &Report) -> Vec<(&'static str, Figure)> {
    let all = [
        ("Mean ranks", mean_ranks(report)),
        ("Performance profile", performance_profile(report)),
        ("Box plots", shortfalls(report)),
        ("Time to target", time_to_target(report)),
    ];
    all.into_iter().filter_map(|(name, figure)| Some((name, figure?))).collect()
}
