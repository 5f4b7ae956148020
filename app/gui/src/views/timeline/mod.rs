//! A schedule as a picture: a row for each library, across the days, shaded by what it ships.
//!
//! `tracks` says where things are, `viewport` what is in sight, and `cells` what to fill. `canvas`
//! paints that on screen and `figure` for a file. `widget` ties them to the pointer and the keys.

mod canvas;
mod cells;
mod figure;
mod hover;
mod overlay;
mod thumbnail;
mod tracks;
mod viewport;
mod widget;

pub use overlay::Overlay;
pub use thumbnail::Thumbnail;
pub use widget::Timeline;
