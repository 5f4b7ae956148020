//! `bookscan generate`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use bookscan_files as files;
use bookscan_model::generator::{PRESETS, Recipe, Span};
use clap::Args;
use clap::builder::PossibleValue;

use super::outcome::Outcome;
use super::user_history::OPERATION;
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// Start from a recipe that resembles a Hash Code instance
    #[arg(long, value_parser = PRESETS.map(|(name, help)| PossibleValue::new(name).help(help)))]
    preset: Option<String>,
    /// How many books
    #[arg(long, value_name = "N", required_unless_present = "preset")]
    books: Option<u32>,
    /// How many libraries
    #[arg(long, value_name = "N", required_unless_present = "preset")]
    libraries: Option<u32>,
    /// The deadline
    #[arg(long, value_name = "N", required_unless_present_any = ["preset", "tightness"])]
    days: Option<u32>,
    /// Instead of --days: the percentage of all signup days that do not fit before the deadline
    #[arg(long, value_name = "PERCENT", value_parser = percent, conflicts_with = "days")]
    tightness: Option<u32>,
    /// Scores of books [default: 1-250]
    #[arg(long, value_name = "MIN-MAX", value_parser = span)]
    score: Option<Span>,
    /// Books in a library [default: 1-300, as far as the books allow]
    #[arg(long, value_name = "MIN-MAX", value_parser = span)]
    library_size: Option<Span>,
    /// Signup times [default: 1-10]
    #[arg(long, value_name = "MIN-MAX", value_parser = span)]
    signup_days: Option<Span>,
    /// Shipping rates [default: 1-4]
    #[arg(long, value_name = "MIN-MAX", value_parser = span)]
    books_per_day: Option<Span>,
    /// The percentage of a library's books drawn from all books; 0 shares none [default: 100]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    overlap: Option<u32>,
    /// The percentage of those draws that favour a few very popular books
    #[arg(long, value_name = "PERCENT", value_parser = percent, default_value_t = 0)]
    skew: u32,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Where to write the instance, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        files::check_output(&self.output, &[])?;
        let base = self.preset.as_deref().and_then(Recipe::preset).unwrap_or_default();
        let (books, libraries) =
            (self.books.unwrap_or(base.books), self.libraries.unwrap_or(base.libraries));
        let overlap = self.overlap.unwrap_or(base.overlap);
        let room = if overlap == 0 { books / libraries.max(1) } else { books };
        let recipe = Recipe {
            books,
            libraries,
            days: self.days.unwrap_or(base.days),
            tightness: self.tightness,
            score: self.score.unwrap_or(base.score),
            library_size: self
                .library_size
                .unwrap_or(base.library_size.map(|size| size.min(room.max(1)))),
            signup_days: self.signup_days.unwrap_or(base.signup_days),
            books_per_day: self.books_per_day.unwrap_or(base.books_per_day),
            overlap,
            skew: self.skew,
            paired: base.paired
                && self.library_size.is_none()
                && self.overlap.is_none()
                && self.skew == 0,
            seed: self.seed,
        };
        let instance = recipe.generate()?;
        if recipe.skew > 0 && recipe.overlap == 0 {
            terminal::note("warning: with --overlap 0 no book is shared, so --skew has no effect");
        }
        OPERATION.write(&self.output, |out| instance.write(out))?;
        Ok(Outcome::Done)
    }
}

fn span(text: &str) -> Result<Span> {
    let (low, high) = text.split_once('-').unwrap_or((text, text));
    low.parse()
        .and_then(|low| Ok([low, high.parse()?]))
        .context("expected a number, or a range such as 1-10")
}

fn percent(text: &str) -> Result<u32> {
    text.trim_end_matches('%').parse().ok().context("expected a whole percentage, such as 80")
}
