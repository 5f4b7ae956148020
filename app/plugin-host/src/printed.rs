//! The latest lines that plugins have printed, for the window and for `plugin check`.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use bookscan_system::streams;
use parking_lot::Mutex;

use crate::crash;

/// Enough to read back through, however much a plugin prints.
const MOST_LINES: usize = 500;
/// The rest of a longer line is dropped.
const LONGEST_LINE: usize = 1000;
/// How long the end of a capture waits for what is still in the pipe. A child process may hold it open.
const LAST_WAIT: Duration = Duration::from_millis(100);

/// What the process has printed during a [`Capture`].
static CAPTURED: Mutex<Printed> = Mutex::new(Printed::new());

/// The end of some output.
#[derive(Debug, Clone, Default)]
pub struct Printed {
    lines: VecDeque<Vec<u8>>,
    is_in_mid_line: bool,
    /// How many earlier lines are no longer kept.
    pub dropped: usize,
    /// Changes whenever the lines do.
    pub revision: u64,
}

impl Printed {
    const fn new() -> Self {
        Self { lines: VecDeque::new(), is_in_mid_line: false, dropped: 0, revision: 0 }
    }

    /// The lines, oldest first, without control characters.
    pub fn lines(&self) -> Vec<String> {
        let text = |line: &Vec<u8>| {
            String::from_utf8_lossy(line.trim_ascii_end()).replace(char::is_control, " ")
        };
        self.lines.iter().map(text).collect()
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            let continued = self.is_in_mid_line.then(|| self.lines.pop_back()).flatten();
            let mut line = continued.unwrap_or_default();
            line.extend(piece.iter().take(LONGEST_LINE - line.len()));
            self.lines.push_back(line);
            self.is_in_mid_line = !piece.ends_with(b"\n");
            if self.lines.len() > MOST_LINES {
                self.lines.pop_front();
                self.dropped += 1;
            }
        }
        self.revision += 1;
    }
}

/// What has been captured, unless it is still at `revision`.
pub fn captured_since(revision: u64) -> Option<Printed> {
    let captured = CAPTURED.lock();
    (captured.revision != revision).then(|| captured.clone())
}

/// Forgets what has been captured.
pub fn clear_captured() {
    let mut captured = CAPTURED.lock();
    *captured = Printed { revision: captured.revision + 1, ..Printed::new() };
}

/// Keeps what this process and its children print, on either stream, until it is dropped. All of it
/// still reaches the terminal, on standard error.
pub struct Capture {
    output: File,
    error: File,
    drained: Receiver<()>,
}

impl Capture {
    /// `wake` is called, from another thread, whenever there is more.
    pub fn start(wake: impl Fn() + Send + 'static) -> io::Result<Self> {
        let (output, error) =
            (streams::duplicate(io::stdout())?, streams::duplicate(io::stderr())?);
        let (reader, writer) = io::pipe()?;
        let (pipe, mut terminal) = (streams::duplicate(writer)?, error.try_clone()?);
        // Nobody would be left to pass on a crash's last words.
        crash::tell(error.try_clone()?);
        let (reading, drained) = channel();
        std::thread::Builder::new().name("printed".into()).spawn(move || {
            read_pieces(reader, |bytes| {
                CAPTURED.lock().append(bytes);
                wake();
                // There may be no terminal.
                terminal.write_all(bytes).ok();
            });
            drop(reading);
        })?;
        streams::redirect(&pipe, &pipe);
        Ok(Self { output, error, drained })
    }
}

impl Drop for Capture {
    fn drop(&mut self) {
        streams::redirect(&self.output, &self.error);
        // The reader answers by dropping its sender.
        self.drained.recv_timeout(LAST_WAIT).ok();
    }
}

/// Hands on bytes as they come, until the stream ends.
pub(crate) fn read_pieces(mut stream: impl Read, mut take: impl FnMut(&[u8])) {
    let mut buffer = [0; 8192];
    loop {
        match stream.read(&mut buffer) {
            Ok(length @ 1..) => take(&buffer[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_join_into_lines_and_only_the_end_is_kept() {
        let mut printed = Printed::new();
        for piece in ["one\ntw", "o\r\n", "three"] {
            printed.append(piece.as_bytes());
        }
        assert_eq!(printed.lines(), ["one", "two", "three"]);
        printed.append(&[b'x'; 2 * LONGEST_LINE]);
        assert_eq!(printed.lines()[2].len(), LONGEST_LINE);
        printed.append("\nmore".repeat(MOST_LINES).as_bytes());
        assert_eq!((printed.lines().len(), printed.dropped), (MOST_LINES, 3));
    }
}
