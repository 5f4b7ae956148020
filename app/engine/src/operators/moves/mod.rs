//! The built-in moves. Those with a default weight are the paper's.

mod exchange_books;
mod insert_library;
mod replace_last_book;
mod replace_library;
mod shuffle_segment;
mod swap_signed;

pub use exchange_books::ExchangeBooks;
pub use insert_library::InsertLibrary;
pub use replace_last_book::ReplaceLastBook;
pub use replace_library::ReplaceLibrary;
pub use shuffle_segment::ShuffleSegment;
pub use swap_signed::SwapSigned;
