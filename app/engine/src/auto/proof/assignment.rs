//! The best assignment of distinct libraries to a few places, by the Hungarian method, with its duals.

/// Prices such that a library's gain in a place is at most the sum of their two prices.
pub struct Duals {
    pub places: Vec<i64>,
    pub libraries: Vec<i64>,
}

impl Duals {
    /// The most that any assignment gains.
    pub fn total(&self) -> i64 {
        self.places.iter().chain(&self.libraries).sum()
    }
}

/// `gains` has a row of `places` for each library. A place may stay empty.
pub fn best_assignment(gains: &[i64], places: usize) -> Duals {
    // An empty place is filled by one of as many extra libraries, which gain nothing.
    let count = gains.len() / places + places;
    let gain =
        |library: usize, place: usize| gains.get(library * places + place).copied().unwrap_or(0);
    let mut duals = Duals { places: vec![0; places], libraries: vec![0; count] };
    let mut place_of: Vec<Option<usize>> = vec![None; count];
    for new_place in 0..places {
        // Grow a tree of tight pairs from the new place until it reaches a library with no place.
        let (mut slacks, mut in_tree) = (vec![i64::MAX; count], vec![false; count]);
        let mut came_from: Vec<Option<usize>> = vec![None; count];
        let (mut place, mut via) = (new_place, None);
        let mut library = loop {
            let mut nearest = None::<usize>;
            for library in (0..count).filter(|&library| !in_tree[library]) {
                let slack = duals.places[place] + duals.libraries[library] - gain(library, place);
                if slack < slacks[library] {
                    (slacks[library], came_from[library]) = (slack, via);
                }
                nearest = nearest.filter(|&one| slacks[one] <= slacks[library]).or(Some(library));
            }
            let nearest = nearest.unwrap_or_default();
            let shift = slacks[nearest];
            duals.places[new_place] -= shift;
            for library in 0..count {
                match place_of[library].filter(|_| in_tree[library]) {
                    Some(place) => {
                        duals.places[place] -= shift;
                        duals.libraries[library] += shift;
                    }
                    None => slacks[library] -= shift,
                }
            }
            in_tree[nearest] = true;
            match place_of[nearest] {
                Some(taken) => (place, via) = (taken, Some(nearest)),
                None => break nearest,
            }
        };
        while let Some(previous) = came_from[library] {
            (place_of[library], library) = (place_of[previous], previous);
        }
        place_of[library] = Some(new_place);
    }
    duals
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn brute_force(gains: &[i64], places: usize, place: usize, used: u32) -> i64 {
        let with = |library: usize| {
            gains[library * places + place]
                + brute_force(gains, places, place + 1, used | 1 << library)
        };
        if place == places {
            return 0;
        }
        let free = (0..gains.len() / places).filter(|library| used >> library & 1 == 0);
        free.map(with).fold(brute_force(gains, places, place + 1, used), i64::max)
    }

    #[test]
    fn the_duals_cover_every_gain_and_add_up_to_the_best_assignment() {
        let mut random = crate::task::random_stream(1, 0);
        for _ in 0..2000 {
            let (libraries, places) = (random.random_range(0..7), random.random_range(1..5));
            let gains: Vec<i64> =
                (0..libraries * places).map(|_| random.random_range(0..20)).collect();
            let duals = best_assignment(&gains, places);
            assert_eq!(duals.total(), brute_force(&gains, places, 0, 0));
            for (at, &gain) in gains.iter().enumerate() {
                assert!(duals.libraries[at / places] + duals.places[at % places] >= gain);
            }
        }
    }
}
