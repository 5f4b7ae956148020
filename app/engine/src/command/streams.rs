//! Drains a program's standard output and error, within a bound on memory.

use std::io::Read;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use parking_lot::Mutex;

/// So much of what a program prints is kept, from its end.
const TAIL_BYTES: usize = 16 << 10;
/// A process that has escaped the family could hold the pipes open for ever.
const LAST_WAIT: Duration = Duration::from_secs(1);

/// What has been read so far.
#[derive(Default)]
pub struct Drained {
    /// Standard output, if that is the submission. It is cut off one byte after its limit.
    pub submission: Vec<u8>,
    /// The end of standard error.
    pub errors: Vec<u8>,
    /// The end of everything but the submission.
    pub printed: Vec<u8>,
    pub has_news: bool,
}

pub struct Streams {
    pub drained: Arc<Mutex<Drained>>,
    /// Disconnects when both streams have ended.
    open: Receiver<()>,
}

impl Streams {
    /// With a `submission_limit`, standard output is the submission.
    pub fn drain(
        output: Option<impl Read + Send + 'static>,
        errors: Option<impl Read + Send + 'static>,
        submission_limit: Option<usize>,
    ) -> Self {
        let (reading, open) = channel();
        let streams = Self { drained: Arc::default(), open };
        streams.read(errors, reading.clone(), |drained, bytes| {
            append_to_tail(&mut drained.errors, bytes);
            drained.print(bytes);
        });
        streams.read(output, reading, move |drained, bytes| match submission_limit {
            Some(limit) => {
                let room = (limit + 1).saturating_sub(drained.submission.len());
                drained.submission.extend(&bytes[..bytes.len().min(room)]);
            }
            None => drained.print(bytes),
        });
        streams
    }

    fn read(
        &self,
        stream: Option<impl Read + Send + 'static>,
        reading: Sender<()>,
        take: impl Fn(&mut Drained, &[u8]) + Send + 'static,
    ) {
        let (Some(mut stream), drained) = (stream, Arc::clone(&self.drained)) else { return };
        std::thread::spawn(move || {
            let mut piece = vec![0; 64 << 10];
            while let Ok(length @ 1..) = stream.read(&mut piece) {
                take(&mut drained.lock(), &piece[..length]);
            }
            drop(reading);
        });
    }

    /// Waits for the last of what an ended program printed.
    pub fn finish(&self) {
        self.open.recv_timeout(LAST_WAIT).ok();
    }
}

impl Drained {
    fn print(&mut self, bytes: &[u8]) {
        append_to_tail(&mut self.printed, bytes);
        self.has_news = true;
    }
}

fn append_to_tail(tail: &mut Vec<u8>, bytes: &[u8]) {
    tail.extend(bytes);
    tail.drain(..tail.len().saturating_sub(TAIL_BYTES));
}

/// Printed bytes as a terminal would leave them: of a line that was redrawn, only its last state.
pub fn as_text(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let lines = text
        .lines()
        .map(|line| line.trim_end_matches('\r').rsplit('\r').next().unwrap_or_default());
    lines.collect::<Vec<_>>().join("\n")
}
