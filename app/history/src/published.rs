//! The best published scores of the public instances, for display alone.
//!
//! They live in this crate, above the engine, so that no solver can reach them.

/// Where the figures come from is stated at the top of the file.
const RECORDS: &str = include_str!("published.tsv");

/// The best published score of the instance with this fingerprint, if it is a public one.
pub fn best_known(fingerprint: &str) -> Option<u64> {
    let line = RECORDS.lines().find(|line| line.split('\t').next() == Some(fingerprint))?;
    line.split('\t').nth(1)?.parse().ok()
}
