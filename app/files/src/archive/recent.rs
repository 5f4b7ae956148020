//! The archives that were opened last. Without them, reading each of an archive's files would read
//! its whole directory again. Members are named by plain paths, so this state is global.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;

use super::index::Archive;
use crate::stamp::Stamp;

const MOST_ARCHIVES: usize = 64;
/// The latest is kept whatever its size.
const MOST_UNPACKED_BYTES: usize = 300_000_000;

struct Opened {
    path: PathBuf,
    stamp: Option<Stamp>,
    archive: Arc<Archive>,
}

/// The latest first.
static RECENT: Mutex<VecDeque<Opened>> = Mutex::new(VecDeque::new());

/// The archive as it is on disk now.
pub fn open(path: &Path) -> io::Result<Arc<Archive>> {
    let stamp = Stamp::of(path);
    // Holding the lock meanwhile keeps several threads from unpacking the same archive.
    let mut recent = RECENT.lock();
    let known = recent.iter().position(|one| one.path == path).and_then(|at| recent.remove(at));
    if let Some(known) = known.filter(|known| known.stamp == stamp) {
        return Ok(Arc::clone(&recent.push_front_mut(known).archive));
    }
    let archive = Arc::new(Archive::open(path)?);
    recent.push_front(Opened { path: path.to_owned(), stamp, archive: Arc::clone(&archive) });
    let mut bytes = 0;
    let fitting = recent.iter().take_while(|one| {
        bytes += one.archive.unpacked_bytes();
        bytes <= MOST_UNPACKED_BYTES
    });
    let kept = fitting.count().clamp(1, MOST_ARCHIVES);
    recent.truncate(kept);
    Ok(archive)
}
