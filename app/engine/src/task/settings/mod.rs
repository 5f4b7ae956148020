//! Everything that a user can set for a run. `fields` describes each setting once, for the form,
//! the RON text, validation and experiment grids alike.

mod assign;
mod effect;
mod error;
mod fields;
mod plugin_values;
mod text;
mod values;

pub use effect::{GRASP, WEIGHTED};
pub use error::SettingsError;
pub use fields::{FIELDS, Field, SECTIONS, Slot};
pub use plugin_values::{settable, weight_parameter};
pub use text::{ron_error, version_of};
pub use values::{ALL_CONSTRUCTIONS, Algorithm, Model, MoveValue, Settings, Stop, VERSION};
