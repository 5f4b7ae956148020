//! The plugins: what is loaded, from where, what each operator did, and one step of one.

mod list;
mod output;
mod step;
mod view;

pub use view::PluginsView;
