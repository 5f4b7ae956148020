//! Finds the files under the opened paths, in folders and in archives.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use bookscan_files::{self as files, FileError, Stamp};
use bookscan_model::read::kind::Kind;
use bookscan_model::read::kind_of;

use super::selection::Selection;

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

/// Whether a file or folder is passed over when it is met in a folder.
pub fn is_passed_over(path: &Path) -> bool {
    path.file_name().is_some_and(files::is_clutter) || files::is_set_aside(path)
}

/// Lists everything that is open, but for bookscan's own folders.
pub fn list(selection: &Selection, own_folders: &[PathBuf]) -> Listing {
    let own_folders = own_folders.iter().map(|folder| files::real_path(folder)).collect();
    let mut walk =
        Walk { selection, own_folders, entered: HashSet::new(), listing: Listing::default() };
    selection.roots.iter().for_each(|root| walk.root(root));
    walk.listing
}

struct Walk<'a> {
    selection: &'a Selection,
    own_folders: Vec<PathBuf>,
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
        let outer = files::enclosing_archive(root).unwrap_or(root);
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
                match files::enclosing_archive(path) {
                    Some(archive) => self.archive(archive, path, found),
                    None => self.add(path, found),
                }
            }
            _ if !is_named => {}
            Ok(_) => self.add(path, found),
            Err(error) => self.fail(path, found, FileError::io(path, "read", &error).cause),
        }
    }

    fn folder(&mut self, path: &Path, found: Found) {
        if self.own_folders.contains(&found.on_disk) || self.entered.contains(&found.on_disk) {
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

    /// Adds what `archive` holds at or under `wanted`.
    fn archive(&mut self, archive: &Path, wanted: &Path, found: Found) {
        let mut members = match files::members_of(archive) {
            Ok(members) => members,
            Err(error) => return self.fail(wanted, found, error.cause),
        };
        members.retain(|member| member.starts_with(wanted) && !files::is_set_aside(member));
        if members.is_empty() && found.is_named {
            // Reading it will say what is wrong with it.
            return self.add(wanted, found);
        }
        // An archive that was asked for by name stands for its only instance or submission.
        let mut data = members
            .iter()
            .filter(|member| found.is_named && kind_of(member).is_ok_and(Kind::is_data));
        let only = match (data.next(), data.next(), &members[..]) {
            (Some(only), None, _) | (None, _, [only]) => Some(only).filter(|_| found.is_named),
            _ => None,
        };
        for member in members.iter().filter(|member| !self.selection.left_out.contains(*member)) {
            self.add(member, Found { is_named: Some(member) == only, ..found.clone() });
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
