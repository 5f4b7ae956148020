//! Files inside zip and tar archives. They are expanded in memory, never onto the disk.

mod index;
mod names;
mod recent;
mod reopened;

pub use index::{Archive, is_zip};
pub use names::{enclosing_archive, is_clutter, is_in_archive, is_tar};
pub use recent::open;
