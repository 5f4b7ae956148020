//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that an algorithm can see and do, under `Search` and `Context`.

use bookscan_plugin_api::{Algorithm, Parameter, Parameters, Search, export_operators};

struct HillClimb {
    tolerance: u64,
}

impl Algorithm for HillClimb {
    const NAME: &str = "frozen";
    const DESCRIPTION: &str = "Climbs from a greedy schedule with the paper's moves.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("tolerance", 0, 0..=1_000_000, "The points that one move may lose.")];

    fn new(parameters: &Parameters) -> Self {
        Self { tolerance: parameters.integer("tolerance") as u64 }
    }

    fn run(&mut self, search: &mut Search) {
        // The draft is empty, unless the user continues from a schedule.
        if search.schedule().order().is_empty() {
            search.call("efficiency");
            search.report();
        }
        while search.next_iteration() {
            let least = search.schedule().score().saturating_sub(self.tolerance);
            // Or make edits of your own with `apply`, or try a whole order with `best_books`.
            if search.try_move(Search::ANY_MOVE, least) {
                search.report();
            }
        }
    }
}

export_operators!("frozen": Algorithm(HillClimb));
