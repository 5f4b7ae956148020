//! Reading files, and writing them so that a failure never leaves half of one.
//!
//! A path may also be `-`, a pipe or a device, or lead into an archive.

mod archive;
mod error;
mod input;
mod output;
mod paths;
mod replacement;
mod spool;

pub use archive::{enclosing_zip, is_clutter, is_in_archive};
pub use error::FileError;
pub use input::{START_BYTES, data_files_in, kind_of, read, read_start};
pub use output::{check_output, create_folder, write_atomically, write_text};
pub use paths::{absolute, is_stream, name_of, takes_standard_output};
