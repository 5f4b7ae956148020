//! A run: its standing, its curves, and what each operator did.

mod curves;
mod operators;
mod view;

pub use view::{RunView, describe_settings};
