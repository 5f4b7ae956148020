//! Files inside gzip and zip archives. They are expanded in memory, never onto the disk.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use crate::read::kind::{Kind, TELLING_BYTES, classify};

/// A small archive can claim any size, so its content has a lower limit than a plain file.
const LARGEST_EXPANSION: u64 = 1 << 30;
const GZIP_MARK: &[u8] = b"\x1F\x8B";
/// A zip starts with its first file or, if it has none, with the end of its directory.
const ZIP_MARKS: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];
/// What tools leave in a project: thousands of files, and none of them the user's.
const TOOL_FOLDERS: [&str; 5] = ["__MACOSX", "__pycache__", "node_modules", "target", "venv"];

/// Whether a file or folder of this name is passed over in folders and archives.
pub fn is_clutter(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".") || TOOL_FOLDERS.iter().any(|folder| name == *folder)
}

/// The zip archive that a path is, or leads through.
pub fn enclosing_zip(path: &Path) -> Option<&Path> {
    path.ancestors().find(|part| has_extension(part, "zip") && part.is_file())
}

/// Whether a path names an archive or something in one, and so cannot be written as plain text.
pub fn is_in_archive(path: &Path) -> bool {
    let is_packed = has_extension(path, "gz") || has_extension(path, "zip");
    (is_packed && !path.is_dir()) || enclosing_zip(path).is_some()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub(crate) fn is_zip(start: &[u8]) -> bool {
    ZIP_MARKS.iter().any(|mark| start.starts_with(mark))
}

/// The content of a file's bytes: themselves, or what they expand to.
pub(crate) fn unpack(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    if is_zip(&bytes) {
        return expand(Zip::new(Cursor::new(bytes))?.only_content()?);
    }
    if bytes.starts_with(GZIP_MARK) { expand(gunzipped(&bytes[..])?) } else { Ok(bytes) }
}

/// Reads to the end, within the limit.
pub(crate) fn expand(content: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    content.take(LARGEST_EXPANSION + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_EXPANSION {
        return Err(io::Error::other(
            "it expands to more than the limit of 1 GiB; unpack it first",
        ));
    }
    Ok(bytes)
}

/// A stream's content, whether or not it is compressed with gzip.
pub(crate) fn gunzipped<'a>(stream: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut stream = BufReader::new(stream);
    let is_packed = stream.fill_buf()?.starts_with(GZIP_MARK);
    Ok(if is_packed { Box::new(MultiGzDecoder::new(stream)) } else { Box::new(stream) })
}

/// Classifies a stream by its first bytes.
pub(crate) fn kind_of_content(content: impl Read) -> io::Result<Kind> {
    let mut start = Vec::new();
    content.take(TELLING_BYTES as u64 + 1).read_to_end(&mut start)?;
    Ok(classify(&start))
}

/// An open zip archive.
pub(crate) struct Zip<R> {
    archive: ZipArchive<R>,
    /// Each file's index and relative path.
    files: Vec<(usize, PathBuf)>,
}

impl Zip<BufReader<File>> {
    pub fn open(path: &Path) -> io::Result<Self> {
        Self::new(BufReader::new(File::open(path)?))
    }
}

impl<R: Read + Seek> Zip<R> {
    fn new(reader: R) -> io::Result<Self> {
        let archive = ZipArchive::new(reader).map_err(io::Error::other)?;
        let names = archive.file_names().enumerate();
        let files = names.filter_map(|(index, name)| Some((index, relative_path(&name.ok()?)?)));
        Ok(Self { files: files.collect(), archive })
    }

    pub fn content(&mut self, index: usize) -> io::Result<Box<dyn Read + '_>> {
        gunzipped(self.archive.by_index(index).map_err(io::Error::other)?)
    }

    pub fn find(&self, member: &Path) -> io::Result<usize> {
        let found = self.files.iter().find(|(_, path)| path == member);
        found.map(|&(index, _)| index).ok_or(io::Error::other("the archive has no such file"))
    }

    /// The instances and submissions.
    pub fn data_files(&mut self) -> io::Result<Vec<(usize, PathBuf)>> {
        let mut data = Vec::new();
        for (index, path) in self.visible_files() {
            if kind_of_content(self.content(index)?)? != Kind::Other {
                data.push((index, path));
            }
        }
        Ok(data)
    }

    fn visible_files(&self) -> Vec<(usize, PathBuf)> {
        self.files.iter().filter(|(_, path)| !path.iter().any(is_clutter)).cloned().collect()
    }

    /// What the archive stands for when it is named as a whole.
    pub fn only_content(&mut self) -> io::Result<Box<dyn Read + '_>> {
        let index = self.only_file()?;
        self.content(index)
    }

    fn only_file(&mut self) -> io::Result<usize> {
        if let [(index, _)] = self.visible_files()[..] {
            return Ok(index);
        }
        match &self.data_files()?[..] {
            [(index, _)] => Ok(*index),
            [] => Err(io::Error::other("the archive holds no instance or submission")),
            all @ [(_, first), ..] => Err(io::Error::other(format!(
                "the archive holds {} instances and submissions; name one, as in ARCHIVE.zip/{}",
                all.len(),
                first.display()
            ))),
        }
    }
}

/// A stored name as a path that stays inside the archive; `None` for a folder.
fn relative_path(name: &str) -> Option<PathBuf> {
    // Windows PowerShell writes backslashes.
    const SEPARATORS: [char; 2] = ['/', '\\'];
    let parts = name.split(SEPARATORS).filter(|part| !matches!(*part, "" | "." | ".."));
    let path: PathBuf = parts.map(|part| part.replace(':', "_")).collect();
    (!name.ends_with(SEPARATORS) && path.file_name().is_some()).then_some(path)
}
