//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that a move can see and do.

use bookscan_plugin_api::{Context, Edit, Move, Parameter, Parameters, export_moves};

struct Promote {
    reach: usize,
}

impl Move for Promote {
    const NAME: &str = "my_move";
    const DESCRIPTION: &str = "Signs a library a few places earlier.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("reach", 5, 1..=100, "The most places that a library moves.")];

    fn new(parameters: &Parameters) -> Self {
        Self { reach: parameters.integer("reach") as usize }
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        // Pushing no edit passes. The first library cannot move up, and there may be none.
        let Some(from @ 1..) = context.random_position() else { return };
        let to = from - 1 - context.below(self.reach.min(from));
        edits.push(Edit::Relocate { from, to });
    }
}

export_moves!("my_move": Promote);

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::propose_once;

    use super::*;

    #[test]
    fn moves_a_library_earlier() {
        let edits: Vec<Edit> =
            (0..20).flat_map(|seed| propose_once::<Promote>(5, &[4, 2, 0, 1], seed)).collect();
        assert!(!edits.is_empty());
        assert!(edits.iter().all(|edit| matches!(edit, Edit::Relocate { from, to } if to < from)));
    }
}
