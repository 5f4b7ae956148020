//! An ant colony, as in the MAX-MIN ant system of Stützle and Hoos.
//!
//! It searches over orders alone. An ant ranks the libraries by their pheromone, their efficiency and
//! chance, and the host finds the best books for that order. The best order so far lays pheromone.

use bookscan_plugin_api::{Algorithm, LibraryId, Parameter, Parameters, Search, export_operators};

/// Pheromone stays between this and 1, so that no library is ruled out for good.
const LEAST_PHEROMONE: f64 = 0.02;

struct AntColony {
    ants: i32,
    greed: f64,
    evaporation: f64,
}

impl Algorithm for AntColony {
    const NAME: &str = "ant_colony";
    const DESCRIPTION: &str = "Ants draw orders, and the best one lays pheromone on its libraries.";
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer("ants", 5, 1..=200, "The orders that an iteration draws."),
        Parameter::real(
            "greed",
            20.0,
            0.0..=100.0,
            "The power of a library's efficiency in its weight.",
        ),
        Parameter::real(
            "evaporation",
            0.1,
            0.0..=1.0,
            "The share of pheromone that an iteration renews.",
        ),
    ];

    fn new(parameters: &Parameters) -> Self {
        let [greed, evaporation] = ["greed", "evaporation"].map(|name| parameters.real(name));
        Self { ants: parameters.integer("ants"), greed, evaporation }
    }

    fn run(&mut self, search: &mut Search) {
        let mut best_score = search.schedule().score();
        let mut best_order = search.schedule().order().to_vec();
        search.clear();
        let libraries = 0..search.instance().library_count() as LibraryId;
        let efficiency: Vec<f64> = libraries
            .map(|library| {
                search.gain(library) as f64
                    / f64::from(search.instance().signup_days(library).max(1))
            })
            .collect();
        let mut pheromone = vec![1.0; efficiency.len()];
        while search.next_iteration() {
            for _ in 0..self.ants {
                let order = self.walk(search, &efficiency, &pheromone);
                if search.score_of_order(&order) > Some(best_score) {
                    best_score = search.best_books(&order).unwrap_or(0);
                    best_order = search.schedule().order().to_vec();
                    search.report();
                }
                if search.should_stop() {
                    return;
                }
            }
            for trail in &mut pheromone {
                *trail = (*trail * (1.0 - self.evaporation)).max(LEAST_PHEROMONE);
            }
            for &library in &best_order {
                pheromone[library as usize] =
                    (pheromone[library as usize] + self.evaporation).min(1.0);
            }
        }
    }
}

impl AntColony {
    /// Draws the libraries one by one, each with a chance in proportion to its weight. Sorting by the
    /// weight's logarithm plus Gumbel noise does just that, in one pass.
    fn walk(&self, search: &Search, efficiency: &[f64], pheromone: &[f64]) -> Vec<LibraryId> {
        let key = |library: usize| {
            let uniform = search.fraction();
            pheromone[library].ln() + self.greed * efficiency[library].ln() - (-uniform.ln()).ln()
        };
        let useful = (0..efficiency.len()).filter(|&library| efficiency[library] > 0.0);
        let mut ranked: Vec<(f64, LibraryId)> =
            useful.map(|library| (key(library), library as LibraryId)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().map(|(_, library)| library).collect()
    }
}

export_operators!("ant_colony": Algorithm(AntColony));
