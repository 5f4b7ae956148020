//! The best schedule and the tightest bound of each instance, which `bookscan store` lists.

use std::path::PathBuf;
use std::sync::Arc;

use bookscan_model::read::parse_submission;
use bookscan_model::{Instance, Submission};
use rusqlite::Connection;

use crate::bound::UpperBound;
use crate::copies::{self, CopyId};
use crate::database::{HistoryError, Result, all, first, optional_path, run};
use crate::handle::History;
use crate::summary::InstanceSummary;
use crate::{records, store_import};

/// A schedule from the history.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remembered {
    /// The schedule, which is valid.
    pub submission: Arc<Submission>,
    /// The judge's score.
    pub score: u64,
    /// Where it came from.
    pub label: String,
}

/// What the history says of an instance, before any judging.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct BestKnown {
    /// The tightest bound.
    pub bound: Option<u64>,
    /// Each schedule's copy, and its score unless that has yet to be judged.
    schedules: Vec<(CopyId, Option<u64>)>,
}

impl BestKnown {
    /// The best score, among the schedules that have been judged.
    pub fn score(&self) -> Option<u64> {
        self.schedules.iter().filter_map(|&(_, score)| score).max()
    }

    /// Whether [`History::recall`] could give more than a score.
    pub fn may_beat(&self, score: Option<u64>) -> bool {
        self.schedules.iter().any(|&(_, kept)| kept.is_none() || kept > score)
    }
}

/// One instance with a best schedule or a bound.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stored {
    /// Identifies the instance.
    pub fingerprint: String,
    /// The name that it last had.
    pub name: String,
    /// Where it was last seen.
    pub path: Option<PathBuf>,
    /// The recorded score; 0 if there is only a bound.
    pub score: u64,
    /// The tightest bound.
    pub bound: Option<u64>,
    /// The version of bookscan that proved it.
    pub proved_by: Option<String>,
    /// The size of its schedule.
    pub bytes: u64,
}

impl History {
    /// Keeps a valid schedule if it is the best so far.
    pub fn offer(
        &self,
        instance: &InstanceSummary,
        submission: &Submission,
        score: u64,
        label: &str,
    ) {
        let offer = |connection: &Connection| {
            if Some(score) > records::best_score(connection, &instance.fingerprint)? {
                let text = submission.to_bytes();
                let copy = copies::keep(connection, &copies::checksum(&text), &text)?;
                records::note_instance(connection, instance)?;
                records::offer(connection, &instance.fingerprint, copy, score, label)?;
            }
            Ok(())
        };
        self.remember(offer);
    }

    /// Keeps a bound if it is the tightest so far, and the best schedule does not beat it.
    pub fn tighten(&self, instance: &InstanceSummary, bound: u64) {
        if let Some(bound) = UpperBound::crude(instance.crude_bound).tightened(Some(bound)).proved()
        {
            self.remember(|connection| {
                records::note_instance(connection, instance)?;
                records::tighten(
                    connection,
                    &instance.fingerprint,
                    Some(bound),
                    env!("CARGO_PKG_VERSION"),
                )
            });
        }
    }

    /// What is known of some instances, in their order.
    pub fn best_known(&self, fingerprints: &[&str]) -> Vec<BestKnown> {
        let of_one = |connection: &Connection, fingerprint: &str| {
            const BOUND: &str =
                "SELECT bound FROM instances WHERE fingerprint = ? AND bound NOT NULL";
            const SCHEDULES: &str = "SELECT copy, score FROM bests WHERE fingerprint = ?";
            let schedule = |row: &rusqlite::Row| Ok((row.get(0)?, row.get(1)?));
            Ok(BestKnown {
                bound: first(connection, BOUND, [fingerprint])?,
                schedules: all(connection, SCHEDULES, [fingerprint], schedule)?,
            })
        };
        let mut known: Vec<BestKnown> = self
            .consult(|connection| fingerprints.iter().map(|one| of_one(connection, one)).collect());
        known.resize(fingerprints.len(), BestKnown::default());
        known
    }

    /// The best schedule, judged afresh. No stored score is trusted, and a wrong one is corrected.
    pub fn recall(&self, fingerprint: &str, instance: &Instance) -> Option<Remembered> {
        struct Candidate {
            copy: CopyId,
            claimed: Option<u64>,
            label: String,
            text: Option<Vec<u8>>,
        }
        let candidates: Vec<Candidate> = self.consult(|connection| {
            const BESTS: &str = "SELECT copy, score, label FROM bests WHERE fingerprint = ?";
            all(connection, BESTS, [fingerprint], |row| {
                let (copy, claimed, label) = (row.get(0)?, row.get(1)?, row.get(2)?);
                Ok(Candidate { copy, claimed, label, text: copies::content(connection, copy).ok() })
            })
        });
        let judged = candidates.iter().filter_map(|candidate| {
            let report = parse_submission(instance, candidate.text.as_ref()?);
            Some((candidate, report.score()?, report.usable))
        });
        let best = judged.max_by_key(|&(_, score, _)| score);
        let claims: Vec<Option<u64>> =
            candidates.iter().map(|candidate| candidate.claimed).collect();
        if claims != Vec::from_iter(best.as_ref().map(|&(_, score, _)| Some(score))) {
            self.remember(|connection| {
                for Candidate { copy, .. } in &candidates {
                    run(
                        connection,
                        "DELETE FROM bests WHERE fingerprint = ? AND copy = ?",
                        (fingerprint, copy),
                    )?;
                }
                best.iter().try_for_each(|(best, score, _)| {
                    records::offer(connection, fingerprint, best.copy, *score, &best.label)
                })
            });
        }
        let (candidate, score, submission) = best?;
        Some(Remembered { submission: Arc::new(submission), score, label: candidate.label.clone() })
    }

    /// Every instance with a best schedule or a bound, by name.
    pub fn stored(&self) -> std::result::Result<Vec<Stored>, HistoryError> {
        const STORED: &str =
            "SELECT fingerprint, name, path, max(score), bound, proved_by, sum(bytes)
            FROM instances LEFT JOIN bests USING (fingerprint) LEFT JOIN copies ON copies.id = copy
            GROUP BY fingerprint HAVING bound NOT NULL OR count(copy) > 0 ORDER BY name";
        self.read(|connection| {
            all(connection, STORED, [], |row| {
                Ok(Stored {
                    fingerprint: row.get(0)?,
                    name: row.get(1)?,
                    path: optional_path(row, 2)?,
                    score: row.get::<_, Option<u64>>(3)?.unwrap_or(0),
                    bound: row.get(4)?,
                    proved_by: row.get(5)?,
                    bytes: row.get::<_, Option<u64>>(6)?.unwrap_or(0),
                })
            })
        })
    }

    /// Forgets the best schedules and the bounds. Versions, and what Undo needs, stay.
    pub fn forget_bests(&self) -> Result<()> {
        const FORGET: &str =
            "DELETE FROM bests; UPDATE instances SET bound = NULL, proved_by = NULL;
            DELETE FROM copies WHERE id NOT IN (SELECT copy FROM results WHERE copy NOT NULL)
                AND sha256 NOT IN (SELECT old_state FROM changes WHERE old_state NOT NULL);";
        self.write(|connection| {
            connection.execute_batch(FORGET)?;
            store_import::remove_imported(connection, &self.store_folder().unwrap_or_default())
        })
    }
}
