//! `bookscan history`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use bookscan_files::{self as files, Printable};
use bookscan_history::{ReplacedFile, Version, VersionResult};
use bookscan_model::table::{Cell, Table};
use bookscan_model::{counted, grouped};
use bookscan_round::Scanner;
use bookscan_round::versions::{self, Comparison, InstanceChange, plan_restoring, predecessors};
use clap::Args;
use serde_json::{Value, json};

use super::outcome::Outcome;
use super::standings;
use super::user_history::{HISTORY, OPERATION};
use crate::terminal;

#[derive(Args)]
#[command(
    after_help = "A VERSION is its id in the list, its name, or its source and label, as in \"output v2\"."
)]
pub struct Options {
    /// Show only the instances under these paths; folders of submissions there are scored first
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Show which instances rose and which fell from one version to another
    #[arg(long, num_args = 2, value_names = ["VERSION", "VERSION"], group = "deed")]
    compare: Vec<String>,
    /// Give a version a name
    #[arg(long, num_args = 2, value_names = ["VERSION", "NAME"], group = "deed")]
    name: Vec<String>,
    /// Write a version's submissions back where they were, or into the folder of -o
    #[arg(long, value_name = "VERSION", groups = ["deed", "writing"])]
    restore: Option<String>,
    /// List the copies of the files that bookscan has replaced
    #[arg(long, group = "deed")]
    replaced: bool,
    /// Write one of those copies to the file of -o
    #[arg(long, value_name = "ID", groups = ["deed", "writing"], requires = "output")]
    copy: Option<i64>,
    /// Where --restore or --copy writes
    #[arg(short, long, value_name = "PATH", requires = "writing")]
    output: Option<PathBuf>,
    /// Forget every version and copy, and all that could be undone; the best results stay
    #[arg(long, group = "deed", conflicts_with = "paths")]
    clear: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        if let Some((copy, output)) = self.copy.zip(self.output.as_ref()) {
            files::check_output(output, &[])?;
            OPERATION.write_bytes(
                output,
                HISTORY.content(Some(copy)).with_context(|| format!("copy {copy}"))?,
            )?;
            return Ok(Outcome::Done);
        } else if self.replaced {
            return self.list_replaced().map(|()| Outcome::Done);
        } else if self.clear {
            HISTORY.forget_versions()?;
        }
        let mut versions = self.versions()?;
        if let [version, name] = &self.name[..] {
            let named = find(&versions, version)?;
            HISTORY.name_version(named.id, name)?;
            if !self.json {
                let deed = if name.trim().is_empty() {
                    "has no name".into()
                } else {
                    format!("is called {}", name.trim())
                };
                terminal::print(format!("{} v{} {deed}", named.source.name, named.number))?;
                return Ok(Outcome::Done);
            }
            versions = self.versions()?;
        }
        match (&self.compare[..], &self.restore) {
            ([from, to], _) => {
                self.compare(&Comparison::new(find(&versions, from)?, find(&versions, to)?))
            }
            (_, Some(version)) => restore(find(&versions, version)?, self.output.as_deref()),
            _ => terminal::print(if self.json { as_json(&versions) } else { as_text(&versions) }),
        }?;
        Ok(Outcome::Done)
    }

    fn versions(&self) -> Result<Vec<Version>> {
        if self.paths.is_empty() {
            return Ok(versions::list(&HISTORY, None)?);
        }
        let scoreboard = standings::scan(&mut Scanner::new(HISTORY.clone()), &self.paths);
        standings::ensure_readable(&scoreboard, &self.paths)?;
        let instances: HashSet<String> =
            scoreboard.rows.into_iter().map(|row| row.instance.fingerprint).collect();
        if !instances.is_empty() {
            return Ok(versions::list(&HISTORY, Some(&instances))?);
        }
        // Without instances, the paths can only mean the folders of submissions.
        let mut versions = versions::list(&HISTORY, None)?;
        versions.retain(|version| {
            version.source.place.as_deref().is_some_and(|place| self.is_under_paths(place))
        });
        Ok(versions)
    }

    fn is_under_paths(&self, place: &Path) -> bool {
        self.paths.is_empty()
            || self.paths.iter().any(|path| place.starts_with(files::real_path(path)))
    }

    fn compare(&self, comparison: &Comparison) -> Result<()> {
        let change = |change: &InstanceChange| {
            let InstanceChange { fingerprint, instance, from, to, gain } = change;
            json!({ "instance": instance, "fingerprint": fingerprint, "from": from, "to": to, "change": gain })
        };
        terminal::print(match self.json {
            true => {
                let instances: Vec<Value> = comparison.changes.iter().map(change).collect();
                json!({ "change": comparison.gain(), "instances": instances }).to_string()
            }
            false => format!("{}\n{}", comparison.table().to_text(), comparison.sentence()),
        })
    }

    fn list_replaced(&self) -> Result<()> {
        let mut replaced = HISTORY.replaced_files()?;
        replaced.retain(|file| self.is_under_paths(&file.path));
        let as_json = |file: &ReplacedFile| json!({ "id": file.copy, "file": file.path.to_string_lossy(), "bytes": file.bytes, "by": file.by });
        let row = |file: &ReplacedFile| {
            let [time, path, by] =
                [&file.local_time, &file.path.printable(), &file.by].map(Cell::text);
            vec![Cell::text(&file.copy), time, file.bytes.into(), path, by]
        };
        terminal::print(match replaced.is_empty() {
            _ if self.json => {
                json!({ "replaced": replaced.iter().map(as_json).collect::<Vec<_>>() }).to_string()
            }
            true => "the history has no replaced files".into(),
            false => {
                let table = Table::new(
                    &["id", "time", "bytes", "file", "replaced_by"],
                    replaced.iter().map(row),
                );
                format!("{}\n`bookscan history --copy ID -o FILE` writes one out.", table.to_text())
            }
        })
    }
}

/// The version that the user means.
fn find<'a>(versions: &'a [Version], wanted: &str) -> Result<&'a Version> {
    if let Some(version) = versions.iter().find(|version| version.id.to_string() == wanted) {
        return Ok(version);
    }
    let is_meant = |version: &&Version| {
        let number = format!("v{}", version.number);
        // How much of a folder's path its name has depends on what else was scored with it.
        let is_source = |name: &str| {
            name == version.source.name
                || version
                    .source
                    .place
                    .as_ref()
                    .is_some_and(|place| !name.is_empty() && place.ends_with(name))
        };
        [version.label(), number].iter().any(|label| {
            *label == wanted || wanted.strip_suffix(&format!(" {label}")).is_some_and(is_source)
        })
    };
    match versions.iter().filter(is_meant).collect::<Vec<_>>()[..] {
        [version] => Ok(version),
        [] => bail!("there is no version {wanted}; `bookscan history` lists them"),
        [first, second, ..] => bail!(
            "{wanted} could be {} (id {}) or {} (id {}); give the id",
            first.title(),
            first.id,
            second.title(),
            second.id
        ),
    }
}

fn restore(version: &Version, folder: Option<&Path>) -> Result<()> {
    let plan = plan_restoring(version, folder)
        .with_context(|| format!("{} has no folder of its own; add -o FOLDER", version.title()))?;
    let mut failures = 0;
    for restoration in &plan {
        if restoration.is_in_place(&HISTORY) {
            terminal::note(format!("{} is unchanged", restoration.path.printable()));
            continue;
        }
        match restoration.carry_out(&HISTORY, &OPERATION) {
            Ok(()) => terminal::note(format!(
                "wrote {}, which scores {}",
                restoration.path.printable(),
                grouped(restoration.score)
            )),
            Err(error) => {
                terminal::note(format!("error: {error}"));
                failures += 1;
            }
        }
    }
    ensure!(
        failures == 0,
        "{failures} of {} could not be restored",
        counted(plan.len(), "submission")
    );
    terminal::note(format!("restored {}; `bookscan undo` takes that back", version.title()));
    Ok(())
}

fn as_text(versions: &[Version]) -> String {
    if versions.is_empty() {
        return "there are no versions yet; `bookscan score` and `bookscan solve` make them".into();
    }
    let comparisons: Vec<Option<Comparison>> = (versions.iter().zip(predecessors(versions)))
        .map(|(version, before)| Some(Comparison::new(&versions[before?], version)))
        .collect();
    let row = |(version, comparison): (&Version, &Option<Comparison>)| {
        vec![
            Cell::text(&version.id),
            Cell::text(&version.source.name),
            Cell::Text(version.label()),
            Cell::text(&version.local_time),
            (version.results.len() as u64).into(),
            version.total().into(),
            comparison.as_ref().and_then(Comparison::gain).map_or(Cell::Empty, Cell::Change),
            Cell::text(&version.note),
        ]
    };
    let headers = ["id", "source", "version", "time", "instances", "total", "change", "note"];
    let latest =
        comparisons.iter().flatten().next_back().map(Comparison::sentence).unwrap_or_default();
    format!(
        "{}\n{latest}",
        Table::new(&headers, versions.iter().zip(&comparisons).map(row)).to_text()
    )
}

fn as_json(versions: &[Version]) -> String {
    let result = |result: &VersionResult| json!({ "instance": result.instance, "fingerprint": result.fingerprint, "score": result.kept.score });
    let version = |version: &Version| {
        json!({
            "source": version.source.name,
            "label": version.label(),
            "time": version.time,
            "total": version.total(),
            "id": version.id,
            "kind": version.source.kind.name(),
            "note": version.note,
            "instances": version.results.iter().map(result).collect::<Vec<_>>(),
        })
    };
    json!({ "versions": versions.iter().map(version).collect::<Vec<_>>() }).to_string()
}
