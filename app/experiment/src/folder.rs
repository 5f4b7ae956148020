//! An experiment's folder. A run counts as done once its record exists, and the record is written
//! last and atomically, so a killed process leaves each run either whole or absent.

use std::fs::File;
use std::path::{Path, PathBuf};

use bookscan_model::files::{self, FileError};
use bookscan_model::read::text;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Results;
use crate::record::{Manifest, VERSION};

pub const MANIFEST: &str = "experiment.json";
const LOCK: &str = ".lock";

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, FileError> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: u32,
    }
    let bytes = files::read(path)?;
    let text = text::decode(&bytes);
    let damaged =
        |error: serde_json::Error| FileError::new(path, format!("the file is damaged: {error}"));
    match serde_json::from_str::<Versioned>(&text).map_err(damaged)?.version {
        ..=VERSION => serde_json::from_str(&text).map_err(damaged),
        newer => Err(FileError::new(path, format!("it is version {newer}, from a newer bookscan"))),
    }
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), FileError> {
    files::write_atomically(path, |out| Ok(serde_json::to_writer_pretty(out, value)?))
}

/// Keeps other shards waiting until it is dropped. Some cluster file systems have no locks; there
/// the tables may lag until the next command, and nothing else is at stake.
fn lock(folder: &Path) -> Result<File, FileError> {
    let path = folder.join(LOCK);
    let file = File::create(&path).map_err(|error| FileError::io(folder, "write", &error))?;
    file.lock().ok();
    Ok(file)
}

/// Makes `folder` the home of an experiment, unless it holds anything else.
pub fn claim(folder: &Path, manifest: &Manifest) -> Result<(), FileError> {
    files::create_folder(folder)?;
    let path = folder.join(MANIFEST);
    let entries =
        std::fs::read_dir(folder).map_err(|error| FileError::io(folder, "read", &error))?;
    let is_empty =
        entries.flatten().all(|entry| entry.file_name().to_string_lossy().starts_with('.'));
    if !is_empty && !path.exists() {
        return Err(FileError::new(folder, "it holds other files; choose a new or empty folder"));
    }
    let _lock = lock(folder)?;
    let mut manifest = manifest.clone();
    if path.exists() {
        let stored: Manifest = read_json(&path)?;
        if let Some(difference) = stored.difference(&manifest) {
            let cause =
                format!("it holds a different experiment ({difference}); choose another folder");
            return Err(FileError::new(folder, cause));
        }
        for (entry, stored) in manifest.instances.iter_mut().zip(stored.instances) {
            if entry.fingerprint.is_none() {
                *entry = stored;
            }
        }
    }
    write_json(&path, &manifest)?;
    files::create_folder(&folder.join("runs"))
}

/// Rewrites the tables from the records that are there now.
pub fn write_tables(folder: &Path) -> Result<Results, FileError> {
    let _lock = lock(folder)?;
    let results = Results::open(folder)?;
    let (summary, comparison) = (results.summary_table(), results.comparison_table(0));
    for (name, text) in [
        ("runs.csv", results.runs_table().to_csv()),
        ("summary.csv", summary.to_csv()),
        ("comparison.csv", comparison.to_csv()),
        ("summary.md", results.to_markdown(0)),
        ("summary.tex", format!("{}\n{}", summary.to_latex(), comparison.to_latex())),
    ] {
        files::write_text(&folder.join(name), &text)?;
    }
    Ok(results)
}

/// Copies the runs of some parts of one experiment into `folder`, and writes its tables.
pub fn merge(parts: &[PathBuf], folder: &Path) -> Result<Results, FileError> {
    let opened = parts.iter().map(|part| Results::open(part)).collect::<Result<Vec<_>, _>>()?;
    for part in &opened {
        if let Some(difference) = part.manifest.difference(&opened[0].manifest) {
            return Err(FileError::new(
                &part.folder,
                format!("it is part of a different experiment ({difference})"),
            ));
        }
    }
    for part in &opened {
        claim(folder, &part.manifest)?;
        for &key in
            part.runs.keys().filter(|&&key| !folder.join(part.manifest.file(key, "json")).exists())
        {
            for file in ["txt", "json"].map(|extension| part.manifest.file(key, extension)) {
                let bytes = files::read(&part.folder.join(&file))?;
                files::write_atomically(&folder.join(file), |out| out.write_all(&bytes))?;
            }
        }
    }
    write_tables(folder)
}
