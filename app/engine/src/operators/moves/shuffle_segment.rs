//! A Fisher-Yates shuffle of part of the order; the host reassigns the books.

use bookscan_plugin_api::{Context, Edit, Move, Parameter, Parameters};

/// Shuffles a random segment of the order and reassigns its books.
pub struct ShuffleSegment {
    longest: usize,
    shuffles_all: bool,
}

impl Move for ShuffleSegment {
    const NAME: &str = "shuffle_segment";
    const DESCRIPTION: &str = "Shuffles a random segment of the order and reassigns its books.";
    const WEIGHT: f64 = 20.0;
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer("length", 5, 0..=i32::MAX, "The longest segment; 0 for any length."),
        Parameter::flag("all", false, "Shuffle the whole order each time."),
    ];

    fn new(parameters: &Parameters) -> Self {
        Self {
            longest: parameters.integer("length") as usize,
            shuffles_all: parameters.flag("all"),
        }
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        let signed = context.schedule().order().len();
        let longest =
            if self.longest == 0 || self.shuffles_all { signed } else { self.longest.min(signed) };
        if longest < 2 {
            return;
        }
        let length = if self.shuffles_all { signed } else { 2 + context.below(longest - 1) };
        let start = context.below(signed - length + 1);
        // No swap at all would leave the order as it is.
        while edits.is_empty() {
            for last in 1..length {
                let other = context.below(last + 1);
                if other != last {
                    edits.push(Edit::Swap { first: start + other, second: start + last });
                }
            }
        }
    }
}
