//! Construction 1: shortest signup first, and among equals the highest total score.

use std::cmp::Reverse;

use bookscan_plugin_api::{Construction, Context, Instance, LibraryId, Parameters};

pub struct Sorted;

impl Construction for Sorted {
    const NAME: &str = "sorted";
    const DESCRIPTION: &str = "Signs by signup time, and among equals by total score.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn construct(&mut self, context: &mut Context) {
        for library in ranking(context.instance()) {
            context.append(library);
        }
    }
}

pub fn ranking(instance: Instance) -> Vec<LibraryId> {
    let mut libraries: Vec<LibraryId> = (0..instance.library_count() as LibraryId).collect();
    libraries.sort_by_cached_key(|&library| {
        let scores = instance.books(library).iter().map(|&book| u64::from(instance.score(book)));
        (instance.signup_days(library), Reverse(scores.sum::<u64>()))
    });
    libraries
}
