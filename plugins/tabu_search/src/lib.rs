//! Tabu search, after Glover.
//!
//! Each iteration scores a sample of neighbours and goes to the best, even if that is worse. The
//! libraries that a step touched are then tabu for a while, so that the search cannot just go back.

use bookscan_plugin_api::{
    Algorithm, Edit, LibraryId, Parameter, Parameters, Search, export_operators,
};

struct TabuSearch {
    tenure: u64,
    neighbours: i32,
}

/// A step, with the libraries that it touches.
struct Neighbour {
    edit: Edit,
    libraries: [LibraryId; 2],
}

impl Algorithm for TabuSearch {
    const NAME: &str = "tabu_search";
    const DESCRIPTION: &str = "Goes to the best of some neighbours, and forbids going back.";
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer(
            "tenure",
            7,
            0..=1000,
            "The iterations for which a moved library is tabu.",
        ),
        Parameter::integer("neighbours", 100, 1..=2000, "The neighbours that an iteration scores."),
    ];

    fn new(parameters: &Parameters) -> Self {
        Self {
            tenure: parameters.integer("tenure") as u64,
            neighbours: parameters.integer("neighbours"),
        }
    }

    fn run(&mut self, search: &mut Search) {
        if search.schedule().order().is_empty() {
            search.call("efficiency");
            search.report();
        }
        let (mut tabu_until, mut iteration) = (vec![0; search.instance().library_count()], 0);
        while search.next_iteration() {
            iteration += 1;
            let is_tabu = |library: LibraryId| tabu_until[library as usize] >= iteration;
            if let Some(Neighbour { edit, libraries }) = self.best_neighbour(search, is_tabu) {
                search.apply(&[edit]);
                search.report();
                for library in libraries {
                    tabu_until[library as usize] = iteration + self.tenure;
                }
            }
        }
    }
}

impl TabuSearch {
    fn best_neighbour(
        &self,
        search: &mut Search,
        is_tabu: impl Fn(LibraryId) -> bool,
    ) -> Option<Neighbour> {
        let below_best = search.best_score() as i64 - search.schedule().score() as i64;
        let mut best: Option<(i64, Neighbour)> = None;
        for _ in 0..self.neighbours {
            if search.should_stop() {
                break;
            }
            let Some(neighbour) = draw_neighbour(search) else { continue };
            let Some(change) = search.evaluate(&[neighbour.edit]) else { continue };
            // The aspiration criterion: a new best is allowed even if it is tabu.
            let is_allowed = change > below_best || !neighbour.libraries.into_iter().any(&is_tabu);
            if is_allowed && best.as_ref().is_none_or(|(most, _)| change > *most) {
                best = Some((change, neighbour));
            }
        }
        best.map(|(_, neighbour)| neighbour)
    }
}

/// Swaps two signed libraries, or signs another library before one or in its place.
fn draw_neighbour(search: &Search) -> Option<Neighbour> {
    let (order, position) = (search.schedule().order(), search.random_position()?);
    let (edit, other) = match (search.below(3), search.random_unsigned()) {
        (0, Some(library)) => (Edit::Replace { position, library }, library),
        (1, Some(library)) => (Edit::Insert { position, library }, library),
        _ => {
            let second = search.random_position().filter(|&second| second != position)?;
            (Edit::Swap { first: position, second }, order[second])
        }
    };
    Some(Neighbour { edit, libraries: [order[position], other] })
}

export_operators!("tabu_search": Algorithm(TabuSearch));
