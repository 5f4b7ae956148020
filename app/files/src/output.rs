//! Writes files and streams, and finds out beforehand whether that can work.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use bookscan_system::streams;

use crate::error::FileError;
use crate::paths::{is_dash, is_same_file, is_stream, redirection_into};
use crate::replacement::Replacement;

/// Writes a file beside `path`, then renames it into place. A stream is appended to.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), FileError> {
    if !is_stream(path) {
        return Replacement::prepare(path, write)?.install();
    }
    let written = open_stream(path).and_then(|stream| {
        let mut out = BufWriter::new(stream);
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        // As in `bookscan generate -o - | head`: the reader has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe && is_dash(path) => Ok(()),
        written => written.map_err(|error| FileError::io(path, "write", &error)),
    }
}

/// [`write_atomically`] for text that is already in memory.
pub fn write_text(path: &Path, text: &str) -> Result<(), FileError> {
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

/// Makes a folder and its parents.
pub fn create_folder(path: &Path) -> Result<(), FileError> {
    if is_dash(path) {
        return Err(FileError::new(
            path,
            "several files cannot go to standard output; name a folder",
        ));
    }
    fs::create_dir_all(path).map_err(|error| FileError::io(path, "create", &error))
}

/// Finds out, before any work is done, whether `path` can be written without harming an input.
pub fn check_output(path: &Path, inputs: &[&Path]) -> Result<(), FileError> {
    let spelling = path.to_string_lossy();
    if is_dash(path) {
        Ok(())
    } else if path.is_dir() {
        Err(FileError::new(path, "this is a folder; name a file in it"))
    } else if spelling.trim_end_matches('.').ends_with(std::path::is_separator) {
        Err(FileError::new(path, "this names a folder; name a file instead"))
    } else if spelling.is_empty() {
        Err(FileError::new(path, "the output has no name"))
    } else if inputs.iter().any(|input| is_same_file(input, path)) {
        Err(FileError::new(path, "this file is an input; choose another name"))
    } else if is_stream(path) {
        Ok(())
    } else {
        Replacement::prepare(path, |_| Ok(())).map(drop)
    }
}

fn open_stream(path: &Path) -> io::Result<File> {
    let is_standard_output = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new);
    if is_dash(path) || is_standard_output.contains(&path) {
        return streams::real_output();
    }
    #[cfg(unix)]
    let _reader_has_come = wait_for_reader(path)?;
    redirection_into(path).map_or_else(|| File::options().append(true).open(path), Ok)
}

/// Opening a named pipe waits for a reader, and is deaf to Ctrl-C. This waits and listens. The
/// returned handle must be held until the pipe is open again, or the reader would see it end.
#[cfg(unix)]
fn wait_for_reader(path: &Path) -> io::Result<Option<File>> {
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    const LOOK_EVERY: std::time::Duration = std::time::Duration::from_millis(20);
    while fs::metadata(path)?.file_type().is_fifo() {
        match File::options().write(true).custom_flags(libc::O_NONBLOCK).open(path) {
            Err(error) if error.raw_os_error() == Some(libc::ENXIO) => {}
            opened => return opened.map(Some),
        }
        if bookscan_system::interrupt::has_come() {
            return Err(io::Error::other("nothing reads from this pipe"));
        }
        std::thread::sleep(LOOK_EVERY);
    }
    Ok(None)
}
