//! Small pieces that several views draw. They know nothing of the state.

mod basic;
pub mod number;
pub mod plot;
pub mod table;
mod typed_number;

pub use basic::{
    abbreviated, choice_ui, empty_ui, figure_ui, modal_ui, percent, primary, rest_of_row_ui,
    right_ui, steady,
};
