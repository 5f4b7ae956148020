//! Everything that waits for the user's answer: a path, or a decision.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::State;
use crate::background::Change;
use crate::store::Recovery;

/// A dialog that "closes" sooner than this was never shown: rfd reports that as a cancellation.
const NO_DIALOG: Duration = Duration::from_millis(350);

#[derive(Clone, PartialEq, Eq)]
pub enum FileMode {
    Open,
    Folder,
    /// With a suggested name.
    Save(String),
}

type UsePath = dyn FnOnce(&mut State, PathBuf) + Send;

pub struct FileRequest {
    pub title: &'static str,
    pub mode: FileMode,
    then: Box<UsePath>,
}

impl FileRequest {
    pub fn new(
        title: &'static str,
        mode: FileMode,
        then: impl FnOnce(&mut State, PathBuf) + Send + 'static,
    ) -> Self {
        Self { title, mode, then: Box::new(then) }
    }
}

pub enum Question {
    /// A path to type, and the text so far.
    Path(FileRequest, String),
    /// Whether to replace an existing file.
    Overwrite(PathBuf, Change),
    /// What to do with unsaved schedules before going on.
    Unsaved(Change),
    Recover(Recovery),
}

impl State {
    /// Shows the system's dialog, or asks for a typed path if there is none.
    pub fn ask_for_file(&mut self, request: FileRequest) {
        if !self.environment.native_dialogs || self.preferences.type_paths {
            return self.ask_for_typed_path(request);
        }
        if std::mem::replace(&mut self.dialog_is_open, true) {
            return self.notices.info("A file dialog is already open.");
        }
        let (title, mode, folder) = (request.title, request.mode.clone(), self.usual_folder());
        let show = move || {
            let (dialog, shown) =
                (rfd::FileDialog::new().set_title(title).set_directory(folder), Instant::now());
            let path = match mode {
                FileMode::Open => dialog.pick_file(),
                FileMode::Folder => dialog.pick_folder(),
                FileMode::Save(name) => dialog.set_file_name(name).save_file(),
            };
            (path, shown.elapsed())
        };
        self.background.spawn(show, |state, (path, time)| {
            state.dialog_is_open = false;
            match path {
                Some(path) => state.answer_with(request, path, true),
                None if time < NO_DIALOG => state.ask_for_typed_path(request),
                None => {}
            }
        });
    }

    pub fn ask_for_typed_path(&mut self, request: FileRequest) {
        let suggestion = match &request.mode {
            FileMode::Save(name) => self.usual_folder().join(name).to_string_lossy().into(),
            _ => String::new(),
        };
        self.questions.push(Question::Path(request, suggestion));
    }

    pub fn answer_with_text(&mut self, request: FileRequest, text: &str) {
        self.answer_with(request, typed_path(text), false);
    }

    /// A system dialog has asked before replacing a file, but the submission under validation is
    /// worth asking about in any case.
    fn answer_with(&mut self, request: FileRequest, path: PathBuf, from_dialog: bool) {
        let FileRequest { mode, then, .. } = request;
        if !matches!(mode, FileMode::Save(_)) {
            return then(self, path);
        }
        let original = self
            .document
            .as_ref()
            .and_then(|document| Some(document.validation.as_ref()?.path.clone()));
        let look = move || {
            let is_original = original
                .is_some_and(|original| original.canonicalize().ok() == path.canonicalize().ok());
            (path.is_file() && (is_original || !from_dialog), path)
        };
        self.background.spawn(look, |state, (must_ask, path)| match must_ask {
            true => state
                .questions
                .push(Question::Overwrite(path.clone(), Box::new(|state| then(state, path)))),
            false => then(state, path),
        });
    }

    pub fn has_unsaved(&self) -> bool {
        self.document.as_ref().is_some_and(|document| document.best_unsaved().is_some())
    }

    /// Does something that would discard the schedules, asking first if any is unsaved.
    pub fn unless_unsaved(&mut self, action: impl FnOnce(&mut Self) + Send + 'static) {
        self.questions.retain(|question| !matches!(question, Question::Unsaved(_)));
        if self.has_unsaved() {
            self.questions.push(Question::Unsaved(Box::new(action)))
        } else {
            action(self)
        }
    }

    fn usual_folder(&self) -> PathBuf {
        let beside = self
            .document
            .as_ref()
            .and_then(|document| document.path.as_deref())
            .and_then(Path::parent);
        beside.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default()
    }
}

/// Pasted paths often come in quotes, or start with `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let in_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    let path = in_home.unwrap_or(text.into());
    std::path::absolute(&path).unwrap_or(path)
}
