//! Small pieces that several views draw. They know nothing of the state.

mod basic;
pub mod focus;
mod legend;
pub mod number;
pub mod plot;
pub mod table;
mod table_cursor;
mod typed_number;

pub use basic::{
    abbreviated, box_ui, choice_ui, empty_ui, figure_ui, modal_ui, more_ui, primary,
    rest_of_row_ui, right_ui, steady, swatch_ui,
};
