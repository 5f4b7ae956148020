//! The best published scores of the public instances, for display alone.
//!
//! They live in this crate, above the engine, so that no solver can reach them.

/// Where the figures come from is stated at the top of the file.
const RECORDS: &str = include_str!("published.tsv");

/// Each record's fingerprint, score and usual name.
fn records() -> impl Iterator<Item = [&'static str; 3]> {
    RECORDS.lines().filter_map(|line| {
        let mut fields = line.split('\t');
        Some([fields.next()?, fields.next()?, fields.next()?])
    })
}

/// The best published score of the instance with this fingerprint, if it is a public one.
pub fn best_known(fingerprint: &str) -> Option<u64> {
    records().find(|[listed, ..]| *listed == fingerprint)?[1].parse().ok()
}

/// A line for the user if a file has a published instance's name, but other content. The fingerprint
/// is asked for only then.
pub fn namesake_note(file_name: &str, fingerprint: impl FnOnce() -> String) -> Option<String> {
    let stem = bookscan_files::stem(file_name.rsplit('/').next()?);
    let namesakes: Vec<_> =
        records().filter(|[.., name]| name.eq_ignore_ascii_case(stem)).collect();
    let ([.., name], own) = (namesakes.first()?, fingerprint());
    namesakes.iter().all(|[listed, ..]| *listed != own).then(|| {
        format!(
            "{file_name} differs from the published {name}, whose best score does not apply to it"
        )
    })
}
