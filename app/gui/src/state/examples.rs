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

/// The fingerprints of the files in `instances`.
const SAMPLE_FILES: [&str; 6] = [
    "01aee78f4477648f",
    "06523d7c43e58d89",
    "11cd1a8345877e8a",
    "3bff87091cf7605d",
    "48280f0c35a3ed0c",
    "c7b7464cac9fc461",
];

pub fn is_sample_file(fingerprint: &str) -> bool {
    SAMPLE_FILES.contains(&fingerprint)
}

pub fn is_example(recipe: &Recipe) -> bool {
    EXAMPLES.iter().any(|(_, _, example)| example() == *recipe)
}

#[cfg(test)]
mod tests {
    use bookscan_model::read::read_instance;

    #[test]
    fn the_sample_files_are_those_that_are_bundled() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../instances");
        let files = std::fs::read_dir(folder).expect("the samples").flatten();
        let instances = files.filter_map(|file| read_instance(&file.path()).ok());
        let mut fingerprints: Vec<String> =
            instances.map(|loaded| loaded.instance.fingerprint()).collect();
        fingerprints.sort();
        assert_eq!(fingerprints, super::SAMPLE_FILES);
    }
}
