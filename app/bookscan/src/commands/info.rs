//! `bookscan info`.

use std::path::PathBuf;

use anyhow::Result;
use bookscan_engine::bounds::Bounds;
use bookscan_files::name_of;
use bookscan_history::InstanceSummary;
use bookscan_model::grouped;
use bookscan_model::statistics::{Distribution, Statistics};
use clap::Args;
use serde_json::json;

use super::loading::load_instance;
use super::outcome::Outcome;
use super::user_history::known_bound;
use crate::terminal;

#[derive(Args)]
pub struct Options {
    /// The instance
    instance: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Options {
    pub fn run(self) -> Result<Outcome> {
        let instance = load_instance(&self.instance)?;
        let (figures, bounds) = (Statistics::new(&instance), Bounds::new(&instance));
        let summary = InstanceSummary::new(name_of(&self.instance), None, &instance);
        let (known, proved) = (summary.best_known, known_bound(&summary, 0).proved());
        if self.json {
            terminal::print(json!({
                "books": instance.book_count(),
                "libraries": instance.library_count(),
                "days": instance.days(),
                "upper_bound": bounds.tightest(),
                "bounds": bounds,
                "best_known": known,
                "fingerprint": summary.fingerprint,
                "proved_bound": proved,
                "statistics": figures,
            }))?;
            return Ok(Outcome::Done);
        }
        let spread = |of: &Distribution| {
            format!("{} to {}, mean {:.1}", grouped(of.min), grouped(of.max), of.mean)
        };
        let mut rows = vec![
            (
                "books",
                format!(
                    "{} ({} in some library)",
                    grouped(instance.book_count()),
                    grouped(figures.held_books)
                ),
            ),
            (
                "libraries",
                format!(
                    "{} (at most {} can sign up)",
                    grouped(instance.library_count()),
                    grouped(figures.most_signups)
                ),
            ),
            ("days", grouped(instance.days())),
        ];
        rows.extend(
            figures.distributions().map(|(name, distribution)| (name, spread(distribution))),
        );
        rows.extend(bounds.named().map(|(name, bound)| (name, grouped(bound))));
        rows.extend(proved.map(|bound| ("bound from a run", grouped(bound))));
        rows.extend(known.map(|score| ("best published score", grouped(score))));
        let lines: String = rows
            .iter()
            .map(|(name, value)| format!("{:<22}{value}\n", name.to_lowercase()))
            .collect();
        terminal::print(lines + figures.scarce.explanation())?;
        Ok(Outcome::Done)
    }
}
