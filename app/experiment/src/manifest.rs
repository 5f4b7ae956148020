//! What a folder is an experiment on, and what the files of its runs are called.

use std::path::PathBuf;

use bookscan_model::counted;
use serde::{Deserialize, Serialize};

use crate::configuration::Configuration;

/// The manifest's file.
pub const MANIFEST: &str = "experiment.json";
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
    /// How many seeds.
    pub seeds: u64,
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
}

/// Which run: indexes into the manifest's instances, configurations and seeds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub instance: usize,
    pub configuration: usize,
    pub repeat: u64,
}

impl Manifest {
    /// Every run, instance by instance.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Key> {
        (0..self.instances.len()).flat_map(move |instance| {
            (0..self.seeds).flat_map(move |repeat| {
                (0..self.configurations.len()).map(move |configuration| Key {
                    instance,
                    configuration,
                    repeat,
                })
            })
        })
    }

    pub(crate) fn seed(&self, key: Key) -> u64 {
        self.configurations[key.configuration].settings.seed.wrapping_add(key.repeat)
    }

    /// A run's file within the folder. The numbers make it unique; the names make it findable.
    pub(crate) fn file(&self, key: Key, extension: &str) -> PathBuf {
        let plain = |name: &str| -> String {
            name.chars().take(40).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
        };
        let instance = plain(self.instances[key.instance].name.trim_end_matches(".txt"));
        let configuration = plain(&self.configurations[key.configuration].name);
        let (i, c, seed) = (key.instance + 1, key.configuration + 1, self.seed(key));
        PathBuf::from("runs")
            .join(format!("{i}-{instance}-{c}-{configuration}-seed{seed}.{extension}"))
    }

    /// How another manifest differs from this, if it is of another experiment.
    pub(crate) fn difference(&self, other: &Self) -> Option<String> {
        let names = |manifest: &Self| {
            manifest.instances.iter().map(|one| one.name.clone()).collect::<Vec<_>>()
        };
        let changed = self.instances.iter().zip(&other.instances).find(|(a, b)| {
            a.fingerprint.as_ref().zip(b.fingerprint.as_ref()).is_some_and(|(a, b)| a != b)
        });
        if names(self) != names(other) {
            Some("its instances differ".into())
        } else if let Some((instance, _)) = changed {
            Some(format!("the content of {} differs", instance.name))
        } else if self.configurations != other.configurations {
            Some("its algorithms, settings, plugins or programs differ".into())
        } else {
            (self.seeds != other.seeds).then(|| format!("it has {}", counted(self.seeds, "seed")))
        }
    }
}
