//! Best-position insertion, for instances where slots bind.
//!
//! The paper's moves draw a library and a place at random, and nearly every draw is poor. This move
//! either has the host score a few places for a signed library and proposes the best, or trades a
//! weak library for a promising one, which goes where its urgency puts it.

use bookscan_plugin_api::{Context, Edit, LibraryId, Move, Parameter, Parameters, export_moves};

struct BestInsertion {
    candidates: i32,
    places: i32,
    trades: f64,
}

impl Move for BestInsertion {
    const NAME: &str = "best_insertion";
    const DESCRIPTION: &str = "Puts a promising library in its best place, signed already or not.";
    const WEIGHT: f64 = 100.0;
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer("candidates", 12, 1..=100, "Libraries to choose among for a trade."),
        Parameter::integer("places", 2, 1..=20, "Places to have scored for a signed library."),
        Parameter::real("trades", 0.9, 0.0..=1.0, "The share of tries that bring in a library."),
    ];

    fn new(parameters: &Parameters) -> Self {
        let (candidates, places) = (parameters.integer("candidates"), parameters.integer("places"));
        Self { candidates, places, trades: parameters.real("trades") }
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        if context.chance(self.trades) {
            edits.extend(self.trade(context).into_iter().flatten());
        } else {
            edits.extend(self.best_relocation(context));
        }
    }
}

impl BestInsertion {
    fn best_relocation(&self, context: &mut Context) -> Option<Edit> {
        let (from, last) = (context.random_position()?, context.schedule().order().len() - 1);
        let scored = (0..self.places).filter_map(|_| {
            let edit = Edit::Relocate { from, to: near(context, from).min(last) };
            Some((context.evaluate(&[edit])?, edit))
        });
        // Anything but a gain would only be scored again for nothing.
        scored
            .filter(|&(change, _)| change > 0)
            .max_by_key(|&(change, _)| change)
            .map(|best| best.1)
    }

    fn trade(&self, context: &Context) -> Option<[Edit; 2]> {
        let order = context.schedule().order();
        let by_urgency =
            |a: &LibraryId, b: &LibraryId| urgency(context, *a).total_cmp(&urgency(context, *b));
        let library =
            (0..self.candidates).filter_map(|_| context.random_unsigned()).max_by(by_urgency)?;
        // The order is roughly sorted by urgency, so the newcomer's rivals stand from its place on.
        let own = urgency(context, library);
        let place = near(context, order.partition_point(|&other| urgency(context, other) > own))
            .min(order.len().checked_sub(1)?);
        let rival = place + context.below(order.len() - place);
        Some([Edit::Remove { position: rival }, Edit::Insert { position: place, library }])
    }
}

/// A position up to 16 from this one, and mostly much closer.
fn near(context: &Context, position: usize) -> usize {
    let reach = 1 << context.below(5);
    (position + context.below(2 * reach + 1)).saturating_sub(reach)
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

export_moves!("best_insertion": BestInsertion);
