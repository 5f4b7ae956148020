//! An open archive, whose members can be read in any order.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zip::{CompressionMethod, ZipArchive};

use super::names::{is_clutter, is_tar, relative_path};
use super::reopened::Reopened;
use crate::gzip::{LARGEST_EXPANSION, expand, gunzipped, too_large};

/// A zip starts with its first file or, if it has none, with the end of its directory.
const ZIP_MARKS: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];

pub fn is_zip(start: &[u8]) -> bool {
    ZIP_MARKS.iter().any(|mark| start.starts_with(mark))
}

pub struct Archive {
    /// Each file's relative path and index.
    members: BTreeMap<PathBuf, usize>,
    contents: Contents,
}

enum Contents {
    ZipOnDisk(ZipArchive<Reopened>),
    ZipInMemory(ZipArchive<Cursor<Arc<[u8]>>>),
    /// A tar can be read only from its start, so all its files are kept.
    Unpacked(Vec<Vec<u8>>),
}

impl Archive {
    pub fn open(path: &Path) -> io::Result<Self> {
        if is_tar(path) {
            return Self::tar(path);
        }
        // The clone has the directory, and lets go of the file.
        Self::zip(Reopened::new(path), |zip| Contents::ZipOnDisk(zip.clone()))
    }

    pub fn of_zip_bytes(bytes: Vec<u8>) -> io::Result<Self> {
        Self::zip(Cursor::new(Arc::from(bytes)), Contents::ZipInMemory)
    }

    fn zip<R: Read + Seek>(
        reader: R,
        contents: impl FnOnce(ZipArchive<R>) -> Contents,
    ) -> io::Result<Self> {
        let zip = ZipArchive::new(reader).map_err(io::Error::other)?;
        let names = zip.file_names().enumerate();
        let members = names.filter_map(|(index, name)| Some((relative_path(&name.ok()?)?, index)));
        Ok(Self { members: members.collect(), contents: contents(zip) })
    }

    fn tar(path: &Path) -> io::Result<Self> {
        let (mut members, mut files, mut bytes) = (BTreeMap::new(), Vec::new(), 0);
        for entry in tar::Archive::new(gunzipped(File::open(path)?)?).entries()? {
            let entry = entry?;
            bytes = entry.size().saturating_add(bytes);
            if bytes > LARGEST_EXPANSION {
                return Err(too_large());
            }
            let member = relative_path(&String::from_utf8_lossy(&entry.path_bytes()));
            let is_file = entry.header().entry_type().is_file();
            if let Some(member) = member.filter(|member| is_file && is_visible(member)) {
                members.insert(member, files.len());
                files.push(expand(entry)?);
            }
        }
        Ok(Self { members, contents: Contents::Unpacked(files) })
    }

    /// The files that are not clutter.
    pub fn visible_members(&self) -> impl Iterator<Item = &Path> {
        self.members.keys().map(PathBuf::as_path).filter(|member| is_visible(member))
    }

    /// Passes on a member's content.
    pub fn with_content<T>(
        &self,
        member: &Path,
        consume: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> io::Result<T> {
        let &index =
            self.members.get(member).ok_or(io::Error::other("the archive has no such file"))?;
        match &self.contents {
            Contents::ZipOnDisk(zip) => consume(&mut zip_content(&mut zip.clone(), index)?),
            Contents::ZipInMemory(zip) => consume(&mut zip_content(&mut zip.clone(), index)?),
            Contents::Unpacked(files) => consume(&mut gunzipped(&files[index][..])?),
        }
    }

    /// The memory that its unpacked files take.
    pub fn unpacked_bytes(&self) -> usize {
        match &self.contents {
            Contents::Unpacked(files) => files.iter().map(Vec::len).sum(),
            Contents::ZipOnDisk(_) | Contents::ZipInMemory(_) => 0,
        }
    }
}

fn is_visible(member: &Path) -> bool {
    !member.iter().any(is_clutter)
}

fn zip_content<R: Read + Seek>(
    zip: &mut ZipArchive<R>,
    index: usize,
) -> io::Result<Box<dyn Read + '_>> {
    let method = zip.by_index_raw(index).map_err(io::Error::other)?.compression();
    if ![CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method) {
        return Err(io::Error::other(
            "it is not packed with the usual Deflate, but in a way such as Deflate64; unpack it first",
        ));
    }
    gunzipped(zip.by_index(index).map_err(io::Error::other)?)
}
