//! Destroy and repair, as in adaptive large neighbourhood search.
//!
//! Each try removes a few libraries from the draft and refills the freed days greedily. There are
//! three ways to choose them, and the move learns from its outcomes which of them pays.

use std::collections::BinaryHeap;

use bookscan_plugin_api::{
    BookId, Context, Edit, LibraryId, Move, Parameter, Parameters, export_operators,
};

/// Picks a position to remove, given the libraries that the repair will choose among.
type Destroyer = fn(&Context, &[LibraryId]) -> Option<usize>;

const DESTROYERS: [Destroyer; 3] = [any, weak, overlapping];
/// How far one outcome moves a destroyer's success rate.
const LEARNING_RATE: f64 = 0.01;
/// Added to each rate, so that no destroyer is given up for good.
const LEAST_RATE: f64 = 0.001;

struct DestroyRepair {
    removals: [usize; 2],
    candidates: usize,
    success_rates: [f64; DESTROYERS.len()],
    last_destroyer: usize,
}

impl Move for DestroyRepair {
    const NAME: &str = "destroy_repair";
    const DESCRIPTION: &str =
        "Removes a few libraries, refills greedily, and learns what to remove.";
    const WEIGHT: f64 = 50.0;
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer("fewest", 1, 1..=100, "The fewest libraries that a try removes."),
        Parameter::integer("most", 4, 1..=100, "The most libraries that a try removes."),
        Parameter::integer("candidates", 30, 1..=1_000_000, "Unsigned libraries to refill from."),
    ];

    fn new(parameters: &Parameters) -> Self {
        let [fewest, most, candidates] =
            ["fewest", "most", "candidates"].map(|name| parameters.integer(name) as usize);
        let (removals, success_rates) = ([fewest, most.max(fewest)], [0.0; DESTROYERS.len()]);
        Self { removals, candidates, success_rates, last_destroyer: 0 }
    }

    fn propose(&mut self, context: &mut Context, _: &mut Vec<Edit>) {
        if let Some(outcome) = context.last_outcome() {
            let rate = &mut self.success_rates[self.last_destroyer];
            *rate += LEARNING_RATE * (f64::from(outcome.change > 0) - *rate);
        }
        self.last_destroyer = self.draw_destroyer(context);
        let mut candidates = self.draw_candidates(context);
        let [fewest, most] = self.removals;
        let count = fewest + context.below(most - fewest + 1);
        let destroyer = DESTROYERS[self.last_destroyer];
        let mut positions: Vec<usize> = Vec::new();
        while positions.len() < count.min(context.schedule().order().len()) {
            let fresh = destroyer(context, &candidates).filter(|at| !positions.contains(at));
            positions.extend(fresh.or(any(context, &[])).filter(|at| !positions.contains(at)));
        }
        // From the back, so that each position still means what it did.
        positions.sort_unstable_by(|a, b| b.cmp(a));
        candidates.extend(positions.iter().map(|&position| context.schedule().order()[position]));
        let removals: Vec<Edit> =
            positions.iter().map(|&position| Edit::Remove { position }).collect();
        context.apply(&removals);
        repair(context, &candidates);
    }
}

impl DestroyRepair {
    fn draw_destroyer(&self, context: &Context) -> usize {
        let weights = self.success_rates.map(|rate| rate + LEAST_RATE);
        let is_drawn =
            |&index: &usize| context.chance(weights[index] / weights[index..].iter().sum::<f64>());
        (0..weights.len()).find(is_drawn).unwrap_or(0)
    }

    /// Random unsigned libraries, the one that adds most first; or all, if there are no more.
    fn draw_candidates(&self, context: &Context) -> Vec<LibraryId> {
        let libraries = context.instance().library_count();
        if self.candidates >= libraries {
            let is_unsigned = |&one: &LibraryId| context.schedule().position(one).is_none();
            return (0..libraries as LibraryId).filter(is_unsigned).collect();
        }
        let mut drawn: Vec<_> =
            (0..self.candidates).filter_map(|_| context.random_unsigned()).collect();
        let best = (0..drawn.len()).max_by_key(|&at| context.gain_at(0, drawn[at]));
        best.into_iter().for_each(|best| drawn.swap(0, best));
        drawn
    }
}

fn any(context: &Context, _: &[LibraryId]) -> Option<usize> {
    context.random_position()
}

/// Of a few signed libraries, the one that would be missed least for the days that it frees.
fn weak(context: &Context, _: &[LibraryId]) -> Option<usize> {
    const LOOKS: usize = 8;
    let loss_per_day = |&position: &usize| {
        let library = context.schedule().order()[position];
        context.loss(library) / u64::from(context.instance().signup_days(library).max(1))
    };
    (0..LOOKS).filter_map(|_| context.random_position()).min_by_key(loss_per_day)
}

/// A library that ships a book of the first candidate, which may then take its place.
fn overlapping(context: &Context, candidates: &[LibraryId]) -> Option<usize> {
    let book: BookId = context.pick(context.instance().books(*candidates.first()?))?;
    context.schedule().position(context.schedule().shipper(book)?)
}

/// Appends the candidate that adds most for each signup day, until none adds anything.
fn repair(context: &mut Context, candidates: &[LibraryId]) {
    let efficiency = |context: &Context, library| {
        // In thousandths, because a heap needs whole numbers.
        1000 * context.gain(library) / u64::from(context.instance().signup_days(library).max(1))
    };
    let mut ranked: BinaryHeap<(u64, LibraryId)> =
        candidates.iter().map(|&library| (efficiency(context, library), library)).collect();
    // Efficiency only falls, so only the leader's needs to be brought up to date.
    while let Some((stale, library)) = ranked.pop() {
        match efficiency(context, library) {
            0 => {}
            fresh if fresh == stale => _ = context.append(library),
            fresh => ranked.push((fresh, library)),
        }
    }
}

export_operators!("destroy_repair": Move(DestroyRepair));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::{TestRun, defaults};

    use super::*;

    #[test]
    fn improves_a_poor_schedule_and_learns_from_it() {
        let mut run = TestRun::open("../../instances/scarce_days.txt").unwrap();
        run.start_from(0..20);
        let (before, mut the_move) =
            (run.schedule().score(), DestroyRepair::new(&defaults(DestroyRepair::PARAMETERS)));
        let gains: i64 = (0..200).map(|_| run.try_move(&mut the_move).unwrap().change).sum();
        assert!(gains > 0 && run.schedule().score() == before + gains as u64);
        assert!(the_move.success_rates.iter().any(|&rate| rate > 0.0));
    }
}
