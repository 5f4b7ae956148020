//! Construction 1: shortest signup first, and among equals the highest total score.

use std::cmp::Reverse;

use bookscan_model::LibraryId;

use super::Draft;
use crate::Solution;
use crate::run::Task;

pub fn sorted(task: &Task) -> Solution {
    Draft::new(task).sign_all(ranking(task))
}

pub fn ranking(task: &Task) -> Vec<LibraryId> {
    let instance = &task.tables.instance;
    let mut libraries: Vec<LibraryId> = instance.libraries().collect();
    libraries.sort_by_cached_key(|&library| {
        let total = task.tables.best_score(library, instance.books(library).len());
        (instance.signup_days(library), Reverse(total))
    });
    libraries
}
