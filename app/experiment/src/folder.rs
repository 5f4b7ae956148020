//! An experiment's folder. A run counts as done once its record exists, and the record is written
//! last and atomically, so a killed process leaves each run either whole or absent.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bookscan_files::{self as files, FileError, FolderLock};
use bookscan_history::Operation;
use bookscan_model::Instance;
use bookscan_model::read::read_unchanged;

use crate::audit::Auditor;
use crate::growth::Places;
use crate::manifest::{FAILURE, MANIFEST, Manifest, RECORD, SUBMISSION};
use crate::results::Results;
use crate::stored::write_json;

/// Far longer than another shard takes to write the tables. Without the lock they may lag until the
/// next command, and nothing else is at stake.
const LONGEST_WAIT: Duration = Duration::from_secs(600);

/// Makes `folder` the home of an experiment, unless it holds anything else, or adds to the one that is there.
/// Returns the whole, and where the new part stands in it.
pub fn claim(
    operation: &Operation,
    folder: &Path,
    part: &Manifest,
) -> Result<(Manifest, Places), FileError> {
    operation.create_folder(folder)?;
    let path = folder.join(MANIFEST);
    let entries =
        std::fs::read_dir(folder).map_err(|error| FileError::io(folder, "read", &error))?;
    // The log of this very command, or of another shard's, may be there first.
    let is_harmless = |file: &Path| {
        files::name_of(file).starts_with('.')
            || file.extension().is_some_and(|extension| extension == "log")
            || files::is_stream(file)
    };
    let other = entries.flatten().map(|entry| entry.path()).find(|file| !is_harmless(file));
    if let Some(other) = other.filter(|_| !path.exists()) {
        let name = files::name_of(&other);
        let cause = format!("it holds other files, such as {name}; choose a new or empty folder");
        return Err(FileError::new(folder, cause));
    }
    let _lock = FolderLock::wait_for(folder, LONGEST_WAIT);
    let mut whole = stored_or_empty(folder)?;
    let places = whole.absorb(part).map_err(|cause| {
        FileError::new(
            folder,
            format!(
                "it holds a different experiment ({cause}); use another name or another folder"
            ),
        )
    })?;
    write_json(operation, &path, &whole)?;
    operation.create_folder(&folder.join("runs"))?;
    Ok((whole, places))
}

fn stored_or_empty(folder: &Path) -> Result<Manifest, FileError> {
    if Results::is_in(folder) { Manifest::read(folder) } else { Ok(Manifest::empty()) }
}

/// Rewrites the tables from the records that are there now.
pub fn write_tables(operation: &Operation, folder: &Path) -> Result<Results, FileError> {
    let _lock = FolderLock::wait_for(folder, LONGEST_WAIT);
    let results = Results::open_audited(folder, operation.history())?;
    let (summary, comparison) = (results.summary_table(), results.comparison_table(0));
    for (name, text) in [
        ("runs.csv", results.runs_table().to_csv()),
        ("summary.csv", summary.to_csv()),
        ("comparison.csv", comparison.to_csv()),
        ("operators.csv", results.operators_table().to_csv()),
        ("summary.md", results.to_markdown(0)),
        ("summary.tex", format!("{}\n{}", summary.to_latex(), comparison.to_latex())),
    ] {
        operation.write_bytes(&folder.join(name), &text)?;
    }
    Ok(results)
}

/// Copies the sound runs of some studies into `folder`, in place of any damaged ones
/// there, and writes its tables.
pub fn merge(
    operation: &Operation,
    parts: &[PathBuf],
    folder: &Path,
) -> Result<Results, FileError> {
    let opened = parts
        .iter()
        .map(|part| Results::open_audited(part, operation.history()))
        .collect::<Result<Vec<_>, _>>()?;
    // Nothing is written unless all of them agree.
    let mut whole = stored_or_empty(folder)?;
    for part in &opened {
        whole.absorb(&part.manifest).map_err(|cause| {
            FileError::new(
                &part.folder,
                format!("it is a different experiment from those before it ({cause})"),
            )
        })?;
    }
    let mut faults: Vec<FileError> = opened.iter().flat_map(|part| part.damaged.clone()).collect();
    for part in &opened {
        let (whole, places) = claim(operation, folder, &part.manifest)?;
        let mut auditor = Auditor::new(folder, &whole);
        let finished = part.runs.keys().map(|&key| (key, &[SUBMISSION, RECORD][..]));
        let failed = part.failed.keys().map(|&key| (key, &[FAILURE][..]));
        for (in_part, extensions) in finished.chain(failed) {
            let key = places.of(in_part);
            if let Some(fault) = auditor.set_aside_if_damaged(operation, key)? {
                faults.retain(|known| known.path != fault.path);
                faults.push(fault);
            }
            if folder.join(whole.file(key, RECORD)).exists() {
                continue;
            }
            for extension in extensions {
                let bytes = files::read(&part.folder.join(part.manifest.file(in_part, extension)))?;
                operation.write_bytes(&folder.join(whole.file(key, extension)), bytes)?;
            }
        }
    }
    let mut results = write_tables(operation, folder)?;
    faults.retain(|fault| !results.damaged.contains(fault));
    results.damaged.extend(faults);
    Ok(results)
}

/// Where the folder keeps an instance that came through a pipe, and cannot be read again.
pub fn place_for_piped(folder: &Path, index: usize, instance: &Instance) -> PathBuf {
    let place = |stem: String| folder.join("instances").join(format!("{stem}.txt"));
    let (numbered, fingerprint) = (place((index + 1).to_string()), instance.fingerprint());
    // A study that has grown may have another instance under that number.
    if numbered.exists() && read_unchanged(&numbered, &fingerprint).is_err() {
        place(fingerprint)
    } else {
        numbered
    }
}
