//! Reading bytes and archives, writing so that a failure never leaves half of a file, and the
//! user's folder. A path may also be `-`, a pipe or a device, or lead into an archive.
//!
//! The writers here keep no copy of what they replace, so they are for bookscan's own files. A user's
//! files are written through `bookscan-history`.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod archive;
mod aside;
mod error;
mod gzip;
mod home;
mod input;
mod lock;
mod output;
mod paths;
mod printable;
mod replacement;
mod spool;
mod stamp;

pub use archive::{enclosing_archive, is_clutter, is_in_archive};
pub use aside::{free_name_beside, is_set_aside, names_beside, set_aside_as_damaged};
pub use error::FileError;
pub use home::home;
pub use input::{IsWanted, members_of, peek, read, read_start, read_wanted};
pub use lock::FolderLock;
pub use output::{check_output, create_folder, write_atomically, write_text};
pub use paths::{
    EXPERIMENT_MANIFEST, absolute, folder_of, is_experiment, is_stream, name_of, real_path, stem,
    takes_standard_output,
};
pub use printable::{Printable, printable, printable_lines};
pub use replacement::Replacement;
pub use stamp::Stamp;
