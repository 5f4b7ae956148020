//! Judges a submission file against the open instance, and repairs it.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_model::files::{self, FileError};
use bookscan_model::read::{parse_submission, text};
use bookscan_model::{Report, repair};

use super::opening::file_name;
use super::{EntryId, FileMode, FileRequest, Origin, State, Tab};

pub struct Validation {
    pub path: PathBuf,
    pub report: Arc<Report>,
    /// The file's lines, to show beside a finding.
    pub lines: Vec<String>,
    /// The file's place among the schedules.
    pub entry: EntryId,
    /// The repaired schedule, and what was changed.
    pub repaired: Option<(EntryId, Vec<String>)>,
}

impl State {
    pub fn choose_submission(&mut self) {
        self.ask_for_file(FileRequest::new("Open a submission", FileMode::Open, Self::validate));
    }

    pub fn validate(&mut self, path: PathBuf) {
        self.open_submission(path, Tab::Validate);
    }

    pub(super) fn open_submission(&mut self, path: PathBuf, tab: Tab) {
        let Some(document) = &self.document else {
            return self.notices.error(format!(
                "{} looks like a submission. Open its instance first.",
                path.display()
            ));
        };
        let (id, instance) = (document.id, Arc::clone(&document.instance));
        let read = move || -> Result<_, FileError> {
            let bytes = files::read(&path)?;
            let lines: Vec<String> =
                text::lines(&text::decode(&bytes)).map(str::to_owned).collect();
            let report = parse_submission(&instance, &bytes);
            Ok((report.usable.clone(), Arc::new(report), lines, path))
        };
        self.background.attempt("Judging", read, move |state, (usable, report, lines, path)| {
            let Some(document) = state.document_if(id) else { return };
            let origin = Origin::File { is_valid: report.is_valid() };
            let entry = document.add(file_name(&path), origin, usable, report.usable_score);
            document.validation = Some(Validation { path, report, lines, entry, repaired: None });
            state.tab = tab;
        });
    }

    /// Adds a repaired copy to the schedules. No file is touched.
    pub fn repair(&mut self) {
        let Some((document, validation)) =
            self.document.as_ref().and_then(|d| Some((d, d.validation.as_ref()?)))
        else {
            return;
        };
        let (id, original) = (document.id, validation.entry);
        let (instance, report) = (Arc::clone(&document.instance), Arc::clone(&validation.report));
        self.background.spawn(
            move || repair(&instance, &report),
            move |state, repaired| {
                let Some(document) = state.document_if(id) else { return };
                let entry = document.add(
                    "Repaired".into(),
                    Origin::Made,
                    repaired.submission,
                    repaired.score,
                );
                if let Some(validation) =
                    document.validation.as_mut().filter(|validation| validation.entry == original)
                {
                    validation.repaired = Some((entry, repaired.changes));
                }
            },
        );
    }
}
