//! What a folder is an experiment on, and what the files of its runs are called.

use std::path::{Path, PathBuf};

use bookscan_files::FileError;
use bookscan_model::grouped;
use serde::{Deserialize, Serialize};

use crate::configuration::Configuration;
use crate::stored::read_json;

/// The manifest's file.
pub const MANIFEST: &str = bookscan_files::EXPERIMENT_MANIFEST;
/// How the files of a run end.
pub const SUBMISSION: &str = "txt";
pub const RECORD: &str = "json";
pub const FAILURE: &str = "failed.json";
/// More runs than this are surely a slip of the keyboard.
pub const MOST_RUNS: u128 = 1_000_000;

/// `experiment.json`: what the folder is an experiment on.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Manifest {
    /// The format's version.
    pub version: u32,
    /// The instances.
    pub instances: Vec<InstanceEntry>,
    /// The configurations.
    pub configurations: Vec<Configuration>,
    /// The most seeds that a configuration has.
    pub seeds: u64,
    /// What has started or grown it.
    #[serde(default)]
    pub commands: Vec<Invocation>,
}

/// One command, or one press of Start.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Invocation {
    /// In words, for the record. Nothing ever runs it.
    pub line: String,
    /// The processor, the number of cores and the system.
    pub machine: String,
}

/// An instance of an experiment.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct InstanceEntry {
    /// Its name in the tables.
    pub name: String,
    /// Where it was last read from.
    pub path: String,
    /// Its content's fingerprint; `None` if it has never been readable.
    pub fingerprint: Option<String>,
    /// The bound that needs no search. Versions before 3 have none.
    #[serde(default)]
    pub crude_bound: Option<u64>,
}

/// Which run: indexes into the manifest's instances and configurations, and its seed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub instance: usize,
    pub configuration: usize,
    pub seed: u64,
}

impl Manifest {
    /// Reads that of a folder.
    pub(crate) fn read(folder: &Path) -> Result<Self, FileError> {
        let path = folder.join(MANIFEST);
        let mut manifest: Self = read_json(&path)?;
        let seeds_of = |one: &Configuration| {
            if one.seeds.is_empty() { u128::from(manifest.seeds) } else { one.seeds.len() as u128 }
        };
        let size = manifest.instances.len() as u128
            * manifest.configurations.iter().map(seeds_of).sum::<u128>();
        if !(1..=MOST_RUNS).contains(&size) {
            return Err(FileError::new(
                &path,
                format!("the file is damaged: it plans {} runs", grouped(size)),
            ));
        }
        // Before version 3, every configuration had the same number of seeds.
        manifest
            .configurations
            .iter_mut()
            .filter(|one| one.seeds.is_empty())
            .for_each(|one| one.count_seeds(manifest.seeds));
        Ok(manifest)
    }

    /// Every run: instance by instance, and on each the configurations in turn, so that all get their
    /// first seeds before any gets its last.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Key> + use<> {
        let seeds = self.configurations.iter().enumerate();
        let mut turns: Vec<_> = seeds
            .flat_map(|(configuration, one)| {
                one.seeds.iter().enumerate().map(move |(turn, &seed)| (turn, configuration, seed))
            })
            .collect();
        turns.sort_unstable();
        (0..self.instances.len()).flat_map(move |instance| {
            turns.clone().into_iter().map(move |(_, configuration, seed)| Key {
                instance,
                configuration,
                seed,
            })
        })
    }

    /// A run's file within the folder. The numbers make it unique; the names make it findable.
    pub(crate) fn file(&self, key: Key, extension: &str) -> PathBuf {
        let plain = |name: &str| -> String {
            name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
        };
        let instance = plain(self.instances[key.instance].name.trim_end_matches(".txt"));
        let configuration = plain(&self.configurations[key.configuration].name);
        let (i, c, seed) = (key.instance + 1, key.configuration + 1, key.seed);
        PathBuf::from("runs")
            .join(format!("{i}-{instance}-{c}-{configuration}-seed{seed}.{extension}"))
    }
}
