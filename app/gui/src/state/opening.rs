//! Opens instances: from files, from the generator, and from an autosave.

use std::path::{Path, PathBuf};

use bookscan_model::files::{self, FileError};
use bookscan_model::generator::Recipe;
use bookscan_model::read::{Loaded, looks_like_submission, read_instance, read_submission};
use bookscan_model::{counted, grouped};

use super::{Document, FileMode, FileRequest, Origin, State, Tab};
use crate::store::Recovery;

/// A built-in example: its name, what it is like, and its recipe.
pub type Example = (&'static str, &'static str, fn() -> Recipe);

pub const EXAMPLES: [Example; 3] = [
    ("Tiny", "5 libraries: small enough to follow by eye", || {
        Recipe::preset("a").unwrap_or_default()
    }),
    ("Scarce slots", "400 libraries that ship slowly, so their order matters", || Recipe {
        books: 30_000,
        libraries: 400,
        days: 120,
        library_size: [1, 500],
        books_per_day: [1, 2],
        ..Recipe::default()
    }),
    ("Scarce days", "500 libraries with long signups, so the choice matters", || Recipe {
        books: 30_000,
        libraries: 500,
        days: 5000,
        library_size: [1, 500],
        signup_days: [30, 300],
        books_per_day: [5, 10],
        ..Recipe::default()
    }),
];

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

pub fn read_document(path: &Path) -> Result<Document, FileError> {
    Ok(Document::new(file_name(path), std::path::absolute(path).ok(), read_instance(path)?))
}

impl State {
    pub fn instance_request() -> FileRequest {
        FileRequest::new("Open an instance", FileMode::Open, |state, path| {
            state.open_expecting(vec![path], false)
        })
    }

    /// Opens files by what they hold: an instance, submissions, settings or an experiment's folder.
    pub fn open_files(&mut self, paths: Vec<PathBuf>) {
        self.open_expecting(paths, self.tab == Tab::Validate && self.document.is_some());
    }

    /// A file that is neither an instance nor a submission is reported as the one that is expected.
    fn open_expecting(&mut self, paths: Vec<PathBuf>, expects_submission: bool) {
        let (settings, paths): (Vec<_>, Vec<_>) =
            paths.into_iter().partition(|path| path.extension().is_some_and(|e| e == "ron"));
        settings.into_iter().for_each(|path| self.load_settings(path));
        if paths.is_empty() {
            return;
        }
        self.background.attempt("Reading", move || Opened::read(paths, expects_submission), |state, opened| {
            opened.folders.into_iter().for_each(|folder| state.open_experiment(folder));
            let validate = move |state: &mut Self| {
                opened.submissions.into_iter().for_each(|path| state.validate(path));
                if opened.was_swapped {
                    state.notices.error("The two files were in the wrong order: the instance goes first. They were opened the right way round.");
                }
            };
            match opened.document {
                Some(document) => state.replace_document(document, validate),
                None => validate(state),
            }
        });
    }

    pub fn open_generated(&mut self, name: String, recipe: Recipe) {
        let generate = move || {
            recipe.generate().map(|instance| {
                Document::new(name, None, Loaded { instance, warnings: Vec::new() })
            })
        };
        self.background.attempt("Generating", generate, |state, document| {
            state.replace_document(document, |_| {})
        });
    }

    pub fn recover(&mut self, recovery: Recovery) {
        let ([instance, submission], name) = (recovery.files(), recovery.name.clone());
        let read = move || -> Result<Document, FileError> {
            let mut document = Document::new(name, None, read_instance(&instance)?);
            let report = read_submission(&document.instance, &submission)?;
            let score =
                report.score().ok_or(FileError::new(&submission, "the autosave is damaged"))?;
            document.add("Recovered".into(), Origin::Made, report.usable, score);
            Ok(document)
        };
        self.background.attempt("Recovering", read, |state, document| {
            state.replace_document(document, |state| {
                state.tab = Tab::Solution;
                state.autosave_now();
                state.store.forget(recovery);
            });
        });
    }

    pub fn discard_recovery(&mut self, recovery: Recovery) {
        self.store.forget(recovery);
    }

    /// Asks about unsaved schedules only now that the new instance is known to be readable.
    pub(super) fn replace_document(
        &mut self,
        document: Document,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        self.unless_unsaved(|state| {
            let (books, libraries) = (
                grouped(document.instance.book_count()),
                counted(document.instance.library_count(), "library"),
            );
            let warned = match &document.warnings[..] {
                [] => String::new(),
                [first, ..] => format!(" Note: {first}."),
            };
            state.notices.errors.clear();
            state
                .notices
                .info(format!("Opened {}: {books} books, {libraries}.{warned}", document.name));
            document.path.iter().for_each(|path| state.preferences.note_recent(path.clone()));
            state.document = Some(document);
            state.plugins.step = None;
            state.release_plugins();
            if matches!(state.tab, Tab::Solution | Tab::Experiments) {
                state.tab = Tab::Run;
            }
            then(state);
        });
    }

    /// The document, if it is still the one that some background work was for.
    pub(super) fn document_if(&mut self, id: u64) -> Option<&mut Document> {
        self.document.as_mut().filter(|document| document.id == id)
    }
}

#[derive(Default)]
struct Opened {
    document: Option<Document>,
    submissions: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    was_swapped: bool,
}

impl Opened {
    fn read(paths: Vec<PathBuf>, expects_submission: bool) -> Result<Self, FileError> {
        let mut opened = Self::default();
        for path in paths {
            if path.is_dir() {
                opened.folders.push(path);
            } else if opened.document.is_some() || looks_like_submission(&files::read(&path)?) {
                opened.submissions.push(path);
            } else {
                match read_document(&path) {
                    Ok(document) => {
                        (opened.document, opened.was_swapped) =
                            (Some(document), !opened.submissions.is_empty())
                    }
                    Err(_) if expects_submission => opened.submissions.push(path),
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(opened)
    }
}
