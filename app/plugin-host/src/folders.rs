//! Where bookscan looks for plugins.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

/// The examples that come with bookscan. They start switched off, so that a first comparison is clean.
const EXAMPLES: [&str; 10] = [
    "acceptance",
    "ant_colony",
    "best_insertion",
    "c_rotate",
    "cover_repair",
    "destroy_repair",
    "order_crossover",
    "regret",
    "swap_neighbours",
    "tabu_search",
];

/// The folders from which the window loads plugins unasked.
#[derive(Debug, Clone, Default)]
pub struct SearchPath {
    /// The program's own folder. Other things live there too, so only libraries whose names start
    /// with `bookscan_` count.
    pub beside_program: Option<PathBuf>,
    /// Folders that hold nothing but plugins.
    pub dedicated: Vec<PathBuf>,
}

impl SearchPath {
    /// The user's plugin folder first, then those that come with the program.
    pub fn new(program: &Path, home: Option<&Path>) -> Self {
        let beside = program.parent();
        let installed = beside.and_then(installed_folder);
        let dedicated =
            home.map(|home| home.join("plugins")).into_iter().chain(installed).collect();
        Self { beside_program: beside.map(Path::to_owned), dedicated }
    }

    /// Whether a file is one of the bundled examples.
    pub fn is_example(&self, path: &Path) -> bool {
        let bundled = self
            .beside_program
            .iter()
            .flat_map(|beside| [Some(beside.clone()), installed_folder(beside)]);
        bundled.flatten().any(|folder| {
            let file = |name| folder.join(format!("{DLL_PREFIX}bookscan_{name}{DLL_SUFFIX}"));
            EXAMPLES.into_iter().any(|name| file(name) == path)
        })
    }

    /// The plugin files that are there now.
    pub fn files(&self) -> Vec<PathBuf> {
        let dedicated = self.dedicated.iter().flat_map(|folder| libraries_in(folder, ""));
        let prefix = format!("{DLL_PREFIX}bookscan_");
        dedicated
            .chain(self.beside_program.iter().flat_map(|folder| libraries_in(folder, &prefix)))
            .collect()
    }
}

fn installed_folder(beside_program: &Path) -> Option<PathBuf> {
    match cfg!(windows) {
        true => Some(beside_program.join("plugins")),
        false => Some(beside_program.parent()?.join("lib").join("bookscan")),
    }
}

fn libraries_in(folder: &Path, prefix: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let is_plugin = |name: &str| name.starts_with(prefix) && name.ends_with(DLL_SUFFIX);
    let mut files: Vec<PathBuf> = entries
        .filter(|entry| is_plugin(&entry.file_name().to_string_lossy()))
        .map(|entry| entry.path())
        .collect();
    files.sort();
    files
}
