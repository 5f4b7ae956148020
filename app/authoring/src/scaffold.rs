//! `bookscan plugin new`: a folder with one working operator, and its own copy of the plugin API.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use bookscan_files::FileError;
use bookscan_history::Operation;
use bookscan_plugin_api::host::{HEADER, OperatorKind, SOURCES};

use crate::build::{C_SOURCE, Project};

const MANIFEST: &str = include_str!("../template/manifest.toml");
const INSTANCE: &str = include_str!("../template/instance.txt");
const PLACEHOLDER: &str = "my_operator";
const RUST_SOURCE: &str = "src/lib.rs";

/// What a plugin is written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// Safe Rust, against the API's traits.
    Rust,
    /// C, against the header.
    C,
}

impl Language {
    /// Every language.
    pub const ALL: [Self; 2] = [Self::Rust, Self::C];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::C => "c",
        }
    }
}

/// A new plugin, and how to build it.
#[derive(Debug, Clone)]
pub struct Created {
    /// The file with the operator.
    pub source: PathBuf,
    /// To be run in the plugin's folder.
    pub build_command: String,
    /// What that command makes.
    pub library: PathBuf,
}

/// Writes a plugin into a new or empty folder.
pub fn create(
    operation: &Operation,
    folder: &Path,
    kind: OperatorKind,
    language: Language,
) -> Result<Created, FileError> {
    if std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(FileError::new(folder, "it is not empty; choose a new folder"));
    }
    let name = name_for(folder);
    let source = template(kind, language).replace(PLACEHOLDER, &name);
    let library = format!("{DLL_PREFIX}bookscan_{name}{DLL_SUFFIX}");
    match language {
        Language::Rust => {
            write(operation, folder, RUST_SOURCE, &source)?;
            write_crate(operation, folder, &name)?;
            Ok(Created {
                source: folder.join(RUST_SOURCE),
                build_command: Project::cargo(folder, true).command_line(),
                library: folder.join("target").join("release").join(library),
            })
        }
        Language::C => {
            write(operation, folder, C_SOURCE, &source)?;
            write(operation, folder, ".gitignore", &format!("/{library}\n"))?;
            for (_, header) in SOURCES.iter().filter(|(path, _)| *path == HEADER) {
                write(operation, folder, "bookscan_plugin.h", header)?;
            }
            Ok(Created {
                source: folder.join(C_SOURCE),
                build_command: Project::c(folder, &library).command_line(),
                library: folder.join(library),
            })
        }
    }
}

fn template(kind: OperatorKind, language: Language) -> &'static str {
    macro_rules! named {
        ($kind:literal) => {
            match language {
                Language::Rust => include_str!(concat!("../template/rust/", $kind, ".rs")),
                Language::C => include_str!(concat!("../template/c/", $kind, ".c")),
            }
        };
    }
    match kind {
        OperatorKind::Construction => named!("construction"),
        OperatorKind::Move => named!("move"),
        OperatorKind::Perturbation => named!("perturbation"),
        OperatorKind::Acceptance => named!("acceptance"),
        OperatorKind::Crossover => named!("crossover"),
        OperatorKind::Algorithm => named!("algorithm"),
    }
}

/// All of a Rust plugin but its source.
fn write_crate(operation: &Operation, folder: &Path, name: &str) -> Result<(), FileError> {
    let version = env!("CARGO_PKG_VERSION");
    let api_manifest = format!(
        "[package]\nname = \"bookscan-plugin-api\"\nversion = \"{version}\"\nedition = \"2024\"\nlicense = \"MIT\"\n"
    );
    write(operation, folder, "Cargo.toml", &MANIFEST.replace(PLACEHOLDER, name))?;
    write(operation, folder, "instance.txt", INSTANCE)?;
    write(operation, folder, ".gitignore", "/target\n")?;
    let api = folder.join("plugin-api");
    write(operation, &api, "Cargo.toml", &api_manifest)?;
    SOURCES.iter().try_for_each(|(path, text)| write(operation, &api, path, text))
}

fn write(operation: &Operation, folder: &Path, file: &str, text: &str) -> Result<(), FileError> {
    let path = folder.join(file);
    operation.create_folder(path.parent().unwrap_or(folder))?;
    operation.write_bytes(&path, text)
}

/// The folder's name, in the letters that a crate and an operator may have.
fn name_for(folder: &Path) -> String {
    let folder = std::path::absolute(folder).unwrap_or(folder.to_owned());
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() || name == "plugin_api" => PLACEHOLDER.into(),
        name => name,
    }
}
