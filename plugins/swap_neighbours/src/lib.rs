//! The smallest useful plugin: one move, with no parameters and no state.

use bookscan_plugin_api::{Context, Edit, Move, Parameters, export_moves};

struct SwapNeighbours;

impl Move for SwapNeighbours {
    const NAME: &str = "swap_neighbours";
    const DESCRIPTION: &str = "Swaps a library with the one before it.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        if let Some(second @ 1..) = context.random_position() {
            edits.push(Edit::Swap { first: second - 1, second });
        }
    }
}

export_moves!("swap_neighbours": SwapNeighbours);

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::propose_once;

    use super::*;

    #[test]
    fn swaps_the_only_pair_and_passes_on_an_empty_order() {
        let tries =
            |order| (0..20).flat_map(move |seed| propose_once::<SwapNeighbours>(3, order, seed));
        assert!(tries(&[2, 0]).any(|edit| edit == Edit::Swap { first: 0, second: 1 }));
        assert_eq!(tries(&[]).count(), 0);
    }
}
