//! Loads a library and reads what it declares.

#![allow(unsafe_code)]

use std::path::Path;
use std::sync::Arc;

use bookscan_files::FileError;
use bookscan_plugin_api::host::OperatorSource;
use libloading::Library;

use crate::calls::{Inside, Label};
use crate::code::Code;
use crate::declaration::{self, Declaration, DeclarationError};
use crate::snapshot::{Build, Snapshot};

/// A loaded plugin. Its code stays loaded for as long as any clone of any of its operators exists.
#[derive(Debug, Clone)]
pub struct Plugin {
    /// The name that it declares.
    pub name: String,
    /// The file that it came from, as it was then.
    pub build: Build,
    /// Its operators.
    pub operators: Vec<OperatorSource>,
}

/// Why a file is no plugin.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    /// The system's loader refuses it, in these words.
    #[error("it is not a library that this system can load ({0})")]
    NoLibrary(String),
    /// It describes itself wrongly.
    #[error(transparent)]
    Declaration(#[from] DeclarationError),
}

/// A name that is taken.
#[derive(Debug, thiserror::Error)]
pub enum NameClash {
    /// The plugin's own.
    #[error("duplicate name: a plugin called {0} is already loaded")]
    Plugin(String),
    /// One of its operators'.
    #[error("duplicate name: {owner} already has an operator called {name}")]
    Operator {
        /// Who has it, in words.
        owner: String,
        /// The name.
        name: String,
    },
}

impl Plugin {
    /// Loads a snapshot. This runs the plugin's code, so have it [checked](crate::check) first.
    pub fn load(snapshot: Snapshot) -> Result<Self, FileError> {
        let Snapshot { build, copy, .. } = snapshot;
        let path = build.path.clone();
        // A plugin that passed its check may still crash or hang here.
        let _inside = Inside::enter(Label::of_loading(&path));
        let library = open(&copy).map_err(|cause| FileError::new(&path, cause))?;
        // Where a loaded file can be deleted, doing so now leaves nothing behind after a crash.
        let code = Code { library, path: path.clone(), _file: cfg!(windows).then_some(copy) };
        Self::of(code, build).map_err(|cause| FileError::new(&path, cause))
    }

    /// Loads a file where it is, for the process that checks it, which needs no copy of the build.
    pub fn load_in_place(path: &Path) -> Result<Self, LoadError> {
        let code = Code { library: open(path)?, path: path.into(), _file: None };
        Self::of(code, Build { path: path.into(), bytes: Arc::default() })
    }

    fn of(code: Code, build: Build) -> Result<Self, LoadError> {
        let Declaration { name, operators } = declaration::read(&Arc::new(code))?;
        Ok(Self { name, build, operators })
    }

    /// Its name and its file's digest, which together identify this build.
    pub fn identity(&self) -> String {
        format!("{}@{}", self.name, self.build.digest())
    }

    /// Says so if the plugin's name, or one of its operators', is taken.
    pub fn check_names<'a>(
        &self,
        taken: impl IntoIterator<Item = &'a OperatorSource>,
    ) -> Result<(), NameClash> {
        for other in taken {
            let owner = other
                .plugin
                .as_ref()
                .map_or("bookscan itself".into(), |name| format!("plugin {name}"));
            // A move of the first release may bear the name of a built-in operator of a later kind.
            let clashes = |own: &OperatorSource| {
                own.name == other.name && (other.plugin.is_some() || own.kind == other.kind)
            };
            if other.plugin.as_ref() == Some(&self.name) {
                return Err(NameClash::Plugin(self.name.clone()));
            } else if self.operators.iter().any(clashes) {
                return Err(NameClash::Operator { owner, name: other.name.clone() });
            }
        }
        Ok(())
    }
}

fn open(path: &Path) -> Result<Library, LoadError> {
    // SAFETY: none can be given: a plugin is native code that the user chose to trust.
    unsafe { Library::new(path) }.map_err(|error| {
        let detail =
            std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
        LoadError::NoLibrary(detail.replace(&format!("{}: ", path.display()), ""))
    })
}
