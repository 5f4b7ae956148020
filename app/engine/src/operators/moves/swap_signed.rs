//! Trades slots between two libraries, and shifts those between if their signups differ.

use bookscan_plugin_api::{Context, Edit, Move, Parameters};

/// Swaps two signed libraries.
pub struct SwapSigned;

impl Move for SwapSigned {
    const NAME: &str = "swap_signed";
    const DESCRIPTION: &str = "Swaps two signed libraries.";
    const WEIGHT: f64 = 7.5;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        let signed = context.schedule().order().len();
        if signed >= 2 {
            let first = context.below(signed);
            let second = (first + 1 + context.below(signed - 1)) % signed;
            edits.push(Edit::Swap { first, second });
        }
    }
}
