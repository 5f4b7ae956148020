//! Finds the files under the opened paths, in folders and in zip archives.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use bookscan_model::files::{self, FileError};

use super::selection::Selection;
use crate::names;
use crate::stamp::Stamp;

/// A file to look at.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    /// The file or its archive, with links followed: the path that the system reports changes of.
    pub on_disk: PathBuf,
    /// That of `on_disk`.
    pub stamp: Option<Stamp>,
    /// Whether the user asked for this very file.
    pub is_named: bool,
    /// Why it cannot be read, if that is already known.
    pub fault: Option<String>,
}

/// Where a change on disk could change the listing. Links are followed.
#[derive(Debug, Clone, Default)]
pub struct Places {
    /// Folders in which every file matters.
    pub folders: HashSet<PathBuf>,
    /// Single paths, which need not exist.
    pub paths: HashSet<PathBuf>,
}

#[derive(Debug, Default)]
pub struct Listing {
    pub files: BTreeMap<PathBuf, Found>,
    pub places: Places,
}

/// The data files of each zip archive, so that it is searched once for each version of it.
pub type Archives = HashMap<PathBuf, (Option<Stamp>, Result<Vec<PathBuf>, FileError>)>;

/// Whether a file or folder is passed over when it is met in a folder.
pub fn is_passed_over(path: &Path) -> bool {
    path.file_name().is_some_and(files::is_clutter) || names::is_set_aside(path)
}

/// Lists everything that is open, but for the store's folder.
pub fn list(selection: &Selection, store: Option<&Path>, archives: &mut Archives) -> Listing {
    let store = store.and_then(|folder| fs::canonicalize(folder).ok());
    let mut walk =
        Walk { selection, store, archives, entered: HashSet::new(), listing: Listing::default() };
    selection.roots.iter().for_each(|root| walk.root(root));
    walk.listing
}

struct Walk<'a> {
    selection: &'a Selection,
    store: Option<PathBuf>,
    archives: &'a mut Archives,
    /// The folders entered under the present root, so that links cannot lead in circles.
    entered: HashSet<PathBuf>,
    listing: Listing,
}

impl Walk<'_> {
    fn root(&mut self, root: &Path) {
        if files::is_stream(root) {
            let found =
                Found { on_disk: root.to_owned(), stamp: None, is_named: true, fault: None };
            return self.add(root, found);
        }
        let outer = files::enclosing_zip(root).unwrap_or(root);
        let entry = nearest_entry(outer);
        let on_disk = fs::canonicalize(outer).unwrap_or_else(|_| outer.to_owned());
        self.listing.places.paths.extend(entry);
        self.entered.clear();
        self.visit(root, on_disk, true);
    }

    fn visit(&mut self, path: &Path, on_disk: PathBuf, is_named: bool) {
        if self.selection.left_out.contains(path) {
            return;
        }
        let metadata = fs::metadata(&on_disk);
        let stamp = metadata.as_ref().ok().map(Stamp::new);
        let found = Found { on_disk, stamp, is_named, fault: None };
        match metadata {
            Ok(metadata) if metadata.is_dir() => self.folder(path, found),
            Ok(metadata) if metadata.is_file() => {
                if is_named {
                    self.listing.places.paths.insert(found.on_disk.clone());
                }
                match files::enclosing_zip(path) {
                    Some(zip) => self.archive(zip, path, found),
                    None => self.add(path, found),
                }
            }
            _ if !is_named => {}
            Ok(_) => self.add(path, found),
            Err(error) => self.fail(path, found, FileError::io(path, "read", &error).cause),
        }
    }

    fn folder(&mut self, path: &Path, found: Found) {
        if self.store.as_ref() == Some(&found.on_disk) || self.entered.contains(&found.on_disk) {
            return;
        }
        let mut entries: Vec<fs::DirEntry> = match fs::read_dir(path) {
            Ok(entries) => entries.flatten().collect(),
            Err(error) => return self.fail(path, found, FileError::io(path, "read", &error).cause),
        };
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        self.entered.insert(found.on_disk.clone());
        self.listing.places.folders.insert(found.on_disk.clone());
        for entry in entries.iter().filter(|entry| !is_passed_over(&entry.path())) {
            let mut on_disk = found.on_disk.join(entry.file_name());
            if entry.file_type().is_ok_and(|kind| kind.is_symlink()) {
                on_disk = fs::canonicalize(&on_disk).unwrap_or(on_disk);
                self.listing.places.paths.insert(on_disk.clone());
            }
            self.visit(&entry.path(), on_disk, false);
        }
    }

    /// Adds what `zip` holds at or under `wanted`.
    fn archive(&mut self, zip: &Path, wanted: &Path, found: Found) {
        if self.archives.get(zip).is_none_or(|(stamp, _)| *stamp != found.stamp) {
            self.archives.insert(zip.to_owned(), (found.stamp, files::data_files_in(zip)));
        }
        let mut members = match self.archives[zip].1.clone() {
            Ok(members) => members,
            Err(error) => return self.fail(wanted, found, error.cause),
        };
        members.retain(|member| member.starts_with(wanted) && !names::is_set_aside(member));
        if members.is_empty() && found.is_named {
            // Reading it will say what is wrong with it.
            return self.add(wanted, found);
        }
        let is_named = found.is_named && members.len() == 1;
        for member in members.iter().filter(|member| !self.selection.left_out.contains(*member)) {
            self.add(member, Found { is_named, ..found.clone() });
        }
    }

    fn fail(&mut self, path: &Path, found: Found, fault: String) {
        self.add(path, Found { fault: Some(fault), ..found });
    }

    fn add(&mut self, path: &Path, found: Found) {
        let is_named = found.is_named;
        self.listing.files.entry(path.to_owned()).or_insert(found).is_named |= is_named;
    }
}

/// The entry of an existing folder that is `path`, or that would have to appear for it to exist.
fn nearest_entry(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    path.ancestors()
        .find_map(|part| Some(fs::canonicalize(part.parent()?).ok()?.join(part.file_name()?)))
}
