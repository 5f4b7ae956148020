//! Loads a library and reads what it declares.

#![allow(unsafe_code)]

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_model::files::FileError;
use bookscan_plugin_api::host::OperatorSource;
use libloading::Library;

use crate::Snapshot;
use crate::code::Code;
use crate::declaration::{self, Declaration};

/// A loaded plugin. Its code stays loaded for as long as any clone of any of its operators exists.
#[derive(Debug, Clone)]
pub struct Plugin {
    /// The name that it declares.
    pub name: String,
    /// The file that it came from.
    pub path: PathBuf,
    /// Identifies the file's content.
    pub digest: String,
    /// Its operators.
    pub operators: Vec<OperatorSource>,
}

impl Plugin {
    /// Loads a snapshot. This runs the plugin's code, so have it [checked](crate::check) first.
    pub fn load(snapshot: Snapshot) -> Result<Self, FileError> {
        let Snapshot { original, copy, digest } = snapshot;
        let library = open(&copy).map_err(|cause| FileError::new(&original, cause))?;
        // Where a loaded file can be deleted, doing so now leaves nothing behind after a crash.
        let code = Code { library, _file: cfg!(windows).then_some(copy) };
        let plugin = declared(&Arc::new(code)).map_err(|cause| FileError::new(&original, cause))?;
        Ok(Self { path: original, digest, ..plugin })
    }

    /// Loads a file where it is, for the process that checks it.
    pub fn load_in_place(path: &Path) -> Result<Self, String> {
        declared(&Arc::new(Code { library: open(path)?, _file: None }))
    }

    /// Its name and its file's digest, which together identify this build.
    pub fn identity(&self) -> String {
        format!("{}@{}", self.name, self.digest)
    }

    /// Says so if the plugin's name, or one of its operators', is taken.
    pub fn check_names<'a>(
        &self,
        taken: impl IntoIterator<Item = &'a OperatorSource>,
    ) -> Result<(), String> {
        for other in taken {
            let owner = other
                .plugin
                .as_ref()
                .map_or("bookscan itself".into(), |name| format!("plugin {name}"));
            if other.plugin.as_ref() == Some(&self.name) {
                return Err(format!(
                    "duplicate name: a plugin called {} is already loaded",
                    self.name
                ));
            } else if self.operators.iter().any(|own| own.name == other.name) {
                return Err(format!(
                    "duplicate name: {owner} already has an operator called {}",
                    other.name
                ));
            }
        }
        Ok(())
    }
}

fn open(path: &Path) -> Result<Library, String> {
    // SAFETY: none can be given: a plugin is native code that the user chose to trust.
    unsafe { Library::new(path) }.map_err(|error| {
        let detail =
            std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
        let detail = detail.replace(&format!("{}: ", path.display()), "");
        format!("it is not a library that this system can load ({detail})")
    })
}

fn declared(code: &Arc<Code>) -> Result<Plugin, String> {
    let Declaration { name, operators } =
        declaration::read(code).map_err(|error| error.to_string())?;
    Ok(Plugin { name, path: PathBuf::new(), digest: String::new(), operators })
}
