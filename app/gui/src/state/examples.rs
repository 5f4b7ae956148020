//! Instances to try without having a file.

use bookscan_model::generator::Recipe;

/// A built-in example: its name, what it is like, and its recipe.
pub type Example = (&'static str, &'static str, fn() -> Recipe);

pub const EXAMPLES: [Example; 3] = [
    ("Tiny", "5 libraries: small enough to follow by eye", || {
        Recipe::preset("a").unwrap_or_default()
    }),
    ("Scarce slots", "400 libraries that ship slowly, so their order matters", || Recipe {
        books: 30_000,
        libraries: 400,
        days: 120,
        library_size: [1, 500],
        books_per_day: [1, 2],
        ..Recipe::default()
    }),
    ("Scarce days", "500 libraries with long signups, so the choice matters", || Recipe {
        books: 30_000,
        libraries: 500,
        days: 5000,
        library_size: [1, 500],
        signup_days: [30, 300],
        books_per_day: [5, 10],
        ..Recipe::default()
    }),
];
