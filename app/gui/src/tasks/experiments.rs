//! Reads studies and files of scores into what the views show.

use std::path::{Path, PathBuf};

use bookscan_experiment::{Results, gather};
use bookscan_figure::Figure;
use bookscan_files::{self as files, FileError};
use bookscan_history::History;
use bookscan_model::table::Table;
use bookscan_report::{Report, TitledTable, figures};
use bookscan_round::InstanceSource;

/// What the Results page is to show.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Selection {
    /// The study whose runs are listed.
    pub folder: Option<PathBuf>,
    /// CSV files and other studies that join its report.
    pub others: Vec<PathBuf>,
    pub baseline: usize,
}

/// What is made of one reading of a selection.
pub struct Digest {
    pub selection: Selection,
    pub study: Option<Study>,
    pub report: Report,
    pub headline: String,
    pub caveats: Vec<String>,
    pub findings: Vec<String>,
    pub tables: Vec<TitledTable>,
    /// The figures across the instances, each with a short name.
    pub overviews: Vec<(&'static str, Figure)>,
}

/// A study's own tables.
pub struct Study {
    pub results: Results,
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
    pub fn read(
        selection: Selection,
        is_running: bool,
        history: &History,
    ) -> Result<Self, FileError> {
        let open = if is_running { Results::open } else { Results::open_audited };
        let results = selection.folder.as_ref().map(|folder| open(folder, history)).transpose()?;
        let report = Report::new(gather(results.as_ref(), &selection.others, history)?);
        Ok(Self {
            study: results.map(|results| Study::of(results, selection.baseline)),
            selection,
            headline: report.headline(),
            caveats: report.caveats(),
            findings: report.findings(),
            tables: report.tables(),
            overviews: figures::overviews(&report),
            report,
        })
    }

    /// The stored runs of its study, and the planned.
    pub fn counts(&self) -> Option<(usize, usize)> {
        Some(self.study.as_ref()?.results.counts())
    }
}

impl Study {
    fn of(results: Results, baseline: usize) -> Self {
        let baseline = baseline.min(results.manifest.configurations.len() - 1);
        let files = |(instance, submission): (usize, PathBuf)| {
            let schedule = &results.manifest.instances[instance];
            RunFiles {
                instance: schedule.path.clone().into(),
                fingerprint: schedule.fingerprint.clone(),
                submission,
            }
        };
        let run_files = results.submissions().into_iter().map(|run| run.map(files)).collect();
        Self {
            summary: results.summary_table(),
            comparison: results.comparison_table(baseline),
            runs: results.runs_table(),
            operators: results.operators_table(),
            run_files,
            results,
        }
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
