//! Two rules that let a climb take a step down: `--set acceptance=annealing` or `late_acceptance`.

mod annealing;
mod late_acceptance;

use annealing::Annealing;
use late_acceptance::LateAcceptance;

bookscan_plugin_api::export_operators!("acceptance": Acceptance(Annealing), Acceptance(LateAcceptance));
