//! Lets a pipe be read more than once, by keeping what it has given.
//!
//! A process has one standard input, and a pipe gives its bytes once, so this state is global.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use crate::paths::is_dash;

static SPOOLS: Mutex<BTreeMap<PathBuf, Arc<Mutex<Spool>>>> = Mutex::new(BTreeMap::new());

struct Spool {
    given: Vec<u8>,
    /// `None` once it has ended.
    source: Option<Box<dyn Read + Send>>,
}

/// Reads a stream from its first byte.
pub struct Replay {
    spool: Arc<Mutex<Spool>>,
    position: usize,
}

impl Replay {
    pub fn open(path: &Path) -> io::Result<Self> {
        let known = SPOOLS.lock().get(path).cloned();
        if let Some(spool) = known {
            return Ok(Self { spool, position: 0 });
        }
        let source: Box<dyn Read + Send> =
            if is_dash(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let spool = Arc::new(Mutex::new(Spool { given: Vec::new(), source: Some(source) }));
        SPOOLS.lock().insert(path.to_owned(), Arc::clone(&spool));
        Ok(Self { spool, position: 0 })
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Spool { given, source } = &mut *self.spool.lock();
        if let Some(stream) = source.as_mut().filter(|_| self.position == given.len()) {
            let length = stream.read(buffer)?;
            given.try_reserve(length)?;
            given.extend(&buffer[..length]);
            source.take_if(|_| length == 0 && !buffer.is_empty());
        }
        let length = (&given[self.position..]).read(buffer)?;
        self.position += length;
        Ok(length)
    }
}
