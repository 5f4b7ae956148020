//! Reads an experiment's folder into what the views show.

use std::path::{Path, PathBuf};

use bookscan_experiment::Results;
use bookscan_files::{self as files, FileError};
use bookscan_model::table::Table;
use bookscan_round::InstanceSource;

/// What is made of one reading of the folder, for one baseline.
pub struct Digest {
    pub results: Results,
    pub baseline: usize,
    pub sentences: Vec<String>,
    pub summary: Table,
    pub comparison: Table,
    pub runs: Table,
    pub operators: Table,
    /// For each row of `runs`; `None` for a run that failed.
    pub run_files: Vec<Option<RunFiles>>,
}

#[derive(Debug, Clone)]
pub struct RunFiles {
    pub instance: PathBuf,
    pub fingerprint: Option<String>,
    pub submission: PathBuf,
}

impl Digest {
    /// A running experiment has checked its stored runs, and is read too often to do so again.
    pub fn read(folder: &Path, baseline: usize, is_running: bool) -> Result<Self, FileError> {
        let results =
            if is_running { Results::open(folder) } else { Results::open_audited(folder) }?;
        let configurations = results.manifest.configurations.len();
        let baseline = baseline.min(configurations - 1);
        let files = |(instance, submission): (usize, PathBuf)| {
            let entry = &results.manifest.instances[instance];
            RunFiles {
                instance: entry.path.clone().into(),
                fingerprint: entry.fingerprint.clone(),
                submission,
            }
        };
        let run_files = results.submissions().into_iter().map(|run| run.map(files)).collect();
        Ok(Self {
            baseline,
            sentences: results.sentences(baseline),
            summary: results.summary_table(),
            comparison: results.comparison_table(baseline),
            runs: results.runs_table(),
            operators: results.operators_table(),
            run_files,
            results,
        })
    }
}

/// An instance's file, so that an experiment can name it. One that has none gets one under `home`.
pub fn file_instance(home: &Path, source: &InstanceSource) -> Result<PathBuf, FileError> {
    if let Some(path) = &source.summary.path {
        return Ok(path.clone());
    }
    let folder = home.join("instances").join(&source.summary.fingerprint);
    let (path, instance) = (folder.join(format!("{}.txt", source.summary.stem())), source.load()?);
    files::create_folder(&folder)?;
    files::write_atomically(&path, |out| instance.write(out))?;
    Ok(path)
}
