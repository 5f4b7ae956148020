//! What every child process that runs a plugin does first.

use std::io;

use crate::crash::exit_at_once;

/// The status of a child that nobody waits for any more.
const ORPHANED: i32 = 2;

/// Ends this process when its standard input closes, as it does however the parent dies.
pub fn end_with_parent() {
    std::thread::spawn(|| {
        // An error, too, means that the parent is gone.
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        exit_at_once(ORPHANED)
    });
}
