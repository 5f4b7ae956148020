//! Why a model cannot be written or solved.

use std::io;
use std::path::PathBuf;

use bookscan_model::grouped;

use crate::task::NoThread;
use crate::task::settings::Model;

const HOW_TO_GET_ONE: &str = "Install CBC (`apt install coinor-cbc`, `brew install cbc`) or HiGHS \
    (https://highs.dev), or set milp.solver to its path. The auto algorithm needs neither.";

/// Why a model cannot be written, or an outside solver cannot be used.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum MilpError {
    #[error("no MILP solver was found on PATH. {HOW_TO_GET_ONE}")]
    NoSolver,
    #[error("milp.solver: {0} is not a program. {HOW_TO_GET_ONE}")]
    NotAProgram(String),
    #[error("milp.solver: the name of {} must contain highs or cbc", .0.display())]
    UnknownSolver(PathBuf),
    #[error(
        "the {} model would have about {} terms, over the limit of {}; use {}",
        .model.name(),
        grouped(*.terms),
        grouped(*.most),
        if *.model == Model::Paper { "the strong model or auto" } else { "auto" }
    )]
    TooLarge { model: Model, terms: u64, most: u64 },
    #[error("cannot write the model: {0}")]
    Write(io::Error),
    #[error("cannot run {}: {cause}", .path.display())]
    Start { path: PathBuf, cause: io::Error },
    #[error("{solver} ended with no solution ({status}); its last words were: {last_words}")]
    NoSolution { solver: &'static str, status: String, last_words: String },
    #[error(transparent)]
    Thread(#[from] NoThread),
}
