//! Reads scores from a CSV file, as people and spreadsheets save one.

mod import;
mod numbers;
mod rows;
