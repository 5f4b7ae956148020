//! Order crossover (OX), for `--algorithm ga --set crossover=order_crossover`.

use std::collections::HashSet;

use bookscan_plugin_api::{Context, Crossover, LibraryId, Parameters, export_operators};

struct OrderCrossover;

impl Crossover for OrderCrossover {
    const NAME: &str = "order_crossover";
    const DESCRIPTION: &str =
        "Keeps a stretch of one parent in place, and fills the rest in the other's order.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn cross(&mut self, context: &mut Context, first: &[LibraryId], second: &[LibraryId]) {
        let cuts = [(); 2].map(|()| context.below(first.len() + 1));
        let (start, end) = (cuts[0].min(cuts[1]), cuts[0].max(cuts[1]));
        let kept: HashSet<LibraryId> = first[start..end].iter().copied().collect();
        let others: Vec<LibraryId> =
            second.iter().copied().filter(|one| !kept.contains(one)).collect();
        let (before, after) = others.split_at(start.min(others.len()));
        // The parents sign different libraries, so days may be left for more of the first's.
        for &library in [before, &first[start..end], after, first].into_iter().flatten() {
            context.append(library);
        }
    }
}

export_operators!("order_crossover": Crossover(OrderCrossover));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn mixes_two_orders_of_the_same_libraries() {
        let mut run = TestRun::open("../../instances/no_shared_books.txt").unwrap();
        let mut children = HashSet::new();
        for _ in 0..30 {
            run.start_from([]);
            run.with_context(|context| OrderCrossover.cross(context, &[0, 1, 2], &[2, 1, 0]))
                .unwrap();
            assert_eq!(run.schedule().order().len(), 3);
            children.insert(run.schedule().order().to_vec());
        }
        assert!(children.len() > 2, "{children:?}");
    }
}
