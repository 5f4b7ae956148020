//! Best-position insertion, for instances where slots bind.
//!
//! The paper's moves draw a library and a place at random, and nearly every draw is poor. This move
//! takes the most promising of a few libraries, works out its place from its worth a day, asks the
//! host to score the places around that, and proposes the best.

use bookscan_plugin_api::{Context, Edit, LibraryId, Move, Parameter, Parameters, export_moves};

struct BestInsertion {
    candidates: i32,
    places: i32,
}

impl Move for BestInsertion {
    const NAME: &str = "best_insertion";
    const DESCRIPTION: &str = "Puts a promising library in its best place, signed already or not.";
    const WEIGHT: f64 = 100.0;
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer("candidates", 8, 1..=100, "Unsigned libraries to choose among."),
        Parameter::integer("places", 2, 1..=20, "Places to have scored."),
    ];

    fn new(parameters: &Parameters) -> Self {
        Self { candidates: parameters.integer("candidates"), places: parameters.integer("places") }
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        let Some(from) = context.random_position() else { return };
        let signed = context.schedule().order().len();
        let newcomer = if context.chance(0.3) { self.promising(context) } else { None };
        let aim = newcomer.map_or(from, |library| place_by_urgency(context, library));
        let mut best: Option<(i64, Edit)> = None;
        for _ in 0..self.places {
            let reach = 1 << context.below(5);
            let position =
                (aim + context.below(2 * reach + 1)).saturating_sub(reach).min(signed - 1);
            let edit = match newcomer {
                Some(library) if context.chance(0.5) => Edit::Replace { position, library },
                Some(library) => Edit::Insert { position, library },
                None if position == from => continue,
                None => Edit::Relocate { from, to: position },
            };
            if let Some(change) = context.evaluate(&[edit])
                && best.is_none_or(|(most, _)| change > most)
            {
                best = Some((change, edit));
            }
        }
        // A loss would only be scored again and undone.
        edits.extend(best.filter(|&(change, _)| change >= 0).map(|(_, edit)| edit));
    }
}

impl BestInsertion {
    fn promising(&self, context: &Context) -> Option<LibraryId> {
        let drawn = (0..self.candidates).filter_map(|_| context.random_unsigned());
        drawn.max_by(|&a, &b| urgency(context, a).total_cmp(&urgency(context, b)))
    }
}

/// What a day's delay costs a library, for each day that it delays the others. Sorting by this is
/// optimal when shipping never slackens; the score of a typical book stands in for the rest.
fn urgency(context: &Context, library: LibraryId) -> f64 {
    let instance = context.instance();
    let halfway_slots = instance.slots(library, instance.days() / 2) as usize;
    let typical =
        instance.books(library).get(halfway_slots / 2).map_or(0, |&book| instance.score(book));
    f64::from(typical) * f64::from(instance.books_per_day(library))
        / f64::from(instance.signup_days(library).max(1))
}

/// Where the library would stand if the order were sorted by urgency, which it roughly is.
fn place_by_urgency(context: &Context, library: LibraryId) -> usize {
    let own = urgency(context, library);
    context.schedule().order().partition_point(|&other| urgency(context, other) > own)
}

export_moves!("best_insertion": BestInsertion);
