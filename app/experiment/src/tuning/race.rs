//! One race: candidates run on one trial after another, and those that fall behind are dropped.

use std::time::Instant;

use bookscan_statistics::ranks;

use super::arena::{Arena, Candidate, Trial};
use crate::ending::RunError;

/// Nobody is dropped on the strength of one trial.
const FIRST_TEST: usize = 2;
/// A candidate is dropped if its rank sum trails the leader's by so many standard errors, which is
/// one-sided at 10%. A wrong drop costs little, since the winner is tested afresh.
const STANDARD_ERRORS: f64 = 1.28;
/// A race that is still undecided after so many trials makes way for new candidates.
const MOST_TRIALS: usize = 12;

pub struct Standings {
    /// Every candidate that took part, the best first.
    pub order: Vec<Candidate>,
    /// How many trials all survivors completed.
    pub trials: usize,
    /// Whether all scored the same on each of them.
    pub is_level: bool,
}

/// Races until `survivors` are left, or until the deadline. Ties go to the earlier candidate.
pub fn race(
    arena: &mut Arena,
    mut alive: Vec<Candidate>,
    trials: impl Iterator<Item = Trial>,
    survivors: usize,
    deadline: Instant,
) -> Result<Standings, RunError> {
    let (mut done, mut dropped, mut is_level) = (Vec::new(), Vec::new(), true);
    for trial in trials.take(MOST_TRIALS) {
        if !arena.run(
            &alive.iter().map(|&candidate| (candidate, trial)).collect::<Vec<_>>(),
            Some(deadline),
        )? {
            break;
        }
        done.push(trial);
        is_level &= alive
            .iter()
            .all(|&candidate| arena.score(candidate, trial) == arena.score(alive[0], trial));
        let mut ranked: Vec<(Candidate, f64)> =
            alive.iter().copied().zip(rank_sums(arena, &alive, &done)).collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        // That of a difference of two rank sums, as in the test that follows Friedman's.
        let standard_error = ((done.len() * alive.len() * (alive.len() + 1)) as f64 / 6.0).sqrt();
        let stays = |&(_, sum): &(Candidate, f64)| {
            done.len() < FIRST_TEST || sum - ranked[0].1 <= STANDARD_ERRORS * standard_error
        };
        alive = ranked.iter().map(|&(candidate, _)| candidate).collect();
        dropped.splice(..0, alive.split_off(ranked.partition_point(stays)));
        if alive.len() <= survivors && done.len() > FIRST_TEST {
            break;
        }
    }
    Ok(Standings { order: [alive, dropped].concat(), trials: done.len(), is_level })
}

/// The lowest is the best.
fn rank_sums(arena: &Arena, alive: &[Candidate], trials: &[Trial]) -> Vec<f64> {
    let mut sums = vec![0.0; alive.len()];
    for &trial in trials {
        let costs: Vec<f64> =
            alive.iter().map(|&candidate| -arena.score(candidate, trial).unwrap_or(0.0)).collect();
        sums.iter_mut().zip(ranks(&costs)).for_each(|(sum, rank)| *sum += rank);
    }
    sums
}
