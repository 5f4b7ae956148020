//! The paper's crossover.

use bookscan_plugin_api::{Context, Crossover, LibraryId, Parameters};
use rand::Rng;

use super::random::Dice;

pub struct HalfPositions;

impl Crossover for HalfPositions {
    const NAME: &str = "half_positions";
    const DESCRIPTION: &str =
        "Keeps half of one parent's positions, and fills the rest in the other's order.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn cross(&mut self, context: &mut Context, first: &[LibraryId], second: &[LibraryId]) {
        let libraries = context.instance().library_count();
        for library in child_order(first, second, libraries, &mut Dice(context)) {
            context.append(library);
        }
    }
}

/// Keeps a random half of the first parent's positions, fills the others in the second parent's
/// order, and appends whatever is still missing from either.
fn child_order(
    first: &[LibraryId],
    second: &[LibraryId],
    libraries: usize,
    random: &mut impl Rng,
) -> Vec<LibraryId> {
    let mut taken = vec![false; libraries];
    let mut kept = vec![None; first.len()];
    for position in rand::seq::index::sample(random, first.len(), first.len() / 2) {
        kept[position] = Some(first[position]);
        taken[first[position] as usize] = true;
    }
    let is_new = |library: &LibraryId| !std::mem::replace(&mut taken[*library as usize], true);
    let mut others = second.iter().chain(first).copied().filter(is_new);
    let mut child: Vec<LibraryId> =
        kept.into_iter().filter_map(|kept| kept.or_else(|| others.next())).collect();
    child.extend(others);
    child
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossover_keeps_half_in_place_and_loses_nothing() {
        let (first, second) = ([0, 1, 2, 3, 4, 5], [7, 5, 6, 0]);
        for seed in 0..50 {
            let mut child =
                child_order(&first, &second, 8, &mut crate::task::random_stream(seed, 0));
            assert!(first.iter().zip(&child).filter(|(a, b)| a == b).count() >= 3);
            child.sort_unstable();
            assert_eq!(child, [0, 1, 2, 3, 4, 5, 6, 7]);
        }
    }
}
