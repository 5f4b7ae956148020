//! Decides which workers get the next round, by one rule.
//!
//! A worker weighs its prior times its *hope*: the share of its own time that came before its last
//! success, to a power. So a method keeps its time while it succeeds, one that needed long for a success
//! may take long for the next, and none is ever given up. When the searches stall, the proofs gain by
//! comparison, and the other way round. Times are the rounds' nominal lengths, so a counted run repeats exactly.

/// At twice the time of its last success, a worker has this power of a half of its prior.
const HOPE_POWER: f64 = 2.0;
/// Closing this share of the gap from above is a whole success, and less is a part of one.
const WHOLE_TIGHTENING: f64 = 0.1;
/// A gain is measured against the largest one lately, which fades with this power of the run's age.
const GAIN_FADING: i32 = 4;
/// Seconds that are added to a run's age, so that a pause in its first moments is no stall.
const YOUTH: f64 = 1.0;
/// What is left of a plugin's prior after its trial. `auto` leaves a plugin little to gain.
const AFTER_TRIAL: f64 = 0.002;

/// What a worker did in one turn.
#[derive(Default)]
pub struct Outcome {
    pub seconds: f64,
    pub gain: u64,
    pub tightening: u64,
    pub ends_trial: bool,
}

/// What a worker starts with.
#[derive(Clone, Copy)]
pub struct Prospects {
    pub prior: f64,
    pub is_plugin: bool,
}

struct Account {
    prospects: Prospects,
    /// Its own time so far, and that of its last success. Both begin at the warm-up.
    seconds: f64,
    succeeded_at: f64,
    /// Time that it is owed; below 0 if it has had more than its share.
    credit: f64,
}

impl Account {
    fn weight(&self) -> f64 {
        self.prospects.prior * (self.succeeded_at / self.seconds).powf(HOPE_POWER)
    }
}

pub struct Shares {
    accounts: Vec<Account>,
    age: f64,
    age_at_last_gain: f64,
    largest_gain: f64,
    fixed_plugin_share: Option<f64>,
}

impl Shares {
    /// Every worker counts as having had a success after `warm_up` seconds, about what it takes to get going.
    pub fn new(
        workers: impl Iterator<Item = Prospects>,
        warm_up: f64,
        fixed_plugin_share: Option<f64>,
    ) -> Self {
        let account =
            |prospects| Account { prospects, seconds: warm_up, succeeded_at: warm_up, credit: 0.0 };
        let accounts = workers.map(account).collect();
        Self { accounts, age: 0.0, age_at_last_gain: 0.0, largest_gain: 0.0, fixed_plugin_share }
    }

    /// The share of the run that has passed since the score last rose.
    pub fn stall(&self) -> f64 {
        (self.age - self.age_at_last_gain) / (self.age + YOUTH)
    }

    /// Chooses ready workers for turns of so many seconds, on the threads that the running ones leave. That
    /// is at least one, since a worker may be stuck.
    pub fn choose(
        &mut self,
        ready: &[usize],
        running: &[usize],
        threads: usize,
        seconds: f64,
    ) -> Vec<usize> {
        let workers = [ready, running].concat();
        let turns = threads.saturating_sub(running.len()).max(1).min(ready.len());
        let threads = threads.min(workers.len());
        let elapsed = seconds * turns as f64 / threads.max(1) as f64;
        self.largest_gain *=
            (self.age / (self.age + elapsed).max(f64::MIN_POSITIVE)).powi(GAIN_FADING);
        self.age += elapsed;
        for (&worker, share) in
            workers.iter().zip(threads_by_weight(&self.weights(&workers), threads))
        {
            self.accounts[worker].credit += share * elapsed;
        }
        let mut chosen = ready.to_vec();
        chosen.sort_by(|&a, &b| self.accounts[b].credit.total_cmp(&self.accounts[a].credit));
        chosen.truncate(turns);
        chosen
    }

    /// Books a turn, after which the bound is `gap` above the score.
    pub fn record(&mut self, worker: usize, outcome: &Outcome, gap: u64) {
        let account = &mut self.accounts[worker];
        account.seconds += outcome.seconds;
        account.credit -= outcome.seconds;
        let mut success = outcome.tightening as f64 / (WHOLE_TIGHTENING * gap.max(1) as f64);
        if outcome.gain > 0 {
            self.age_at_last_gain = self.age;
            self.largest_gain = self.largest_gain.max(outcome.gain as f64);
            success += outcome.gain as f64 / self.largest_gain;
        }
        account.succeeded_at += success.min(1.0) * (account.seconds - account.succeeded_at);
        if outcome.ends_trial {
            account.prospects.prior *= AFTER_TRIAL;
        }
    }

    fn weights(&self, ready: &[usize]) -> Vec<f64> {
        let accounts = || ready.iter().map(|&worker| &self.accounts[worker]);
        let total = |of_plugins: bool| -> f64 {
            accounts()
                .filter(|one| one.prospects.is_plugin == of_plugins)
                .map(Account::weight)
                .sum()
        };
        let scales = self
            .fixed_plugin_share
            .map_or([1.0; 2], |share| [(1.0 - share) / total(false), share / total(true)]);
        accounts().map(|one| one.weight() * scales[usize::from(one.prospects.is_plugin)]).collect()
    }
}

/// Divides threads in proportion to weights, but gives none more than one.
fn threads_by_weight(weights: &[f64], threads: usize) -> Vec<f64> {
    let mut heaviest_first: Vec<usize> = (0..weights.len()).collect();
    heaviest_first.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let (mut threads_left, mut weight_left) = (threads as f64, weights.iter().sum::<f64>());
    let mut shares = vec![0.0; weights.len()];
    for at in heaviest_first {
        shares[at] = (threads_left * weights[at] / weight_left.max(weights[at])).min(1.0);
        threads_left -= shares[at];
        weight_left -= weights[at];
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUND: f64 = 0.05;
    const METHOD: Prospects = Prospects { prior: 1.0, is_plugin: false };
    const PLUGIN: Prospects = Prospects { prior: 1.0, is_plugin: true };

    /// Each worker's share of the last half of 1000 rounds, with a gap of 1000. `outcome` is given a worker, and
    /// how many turns it has had.
    fn shares(
        workers: &[Prospects],
        threads: usize,
        fixed: Option<f64>,
        outcome: impl Fn(usize, u32) -> Outcome,
    ) -> Vec<f64> {
        let mut shares = Shares::new(workers.iter().copied(), 0.1, fixed);
        let ready: Vec<usize> = (0..workers.len()).collect();
        let (mut turns, mut late_shares) = (vec![0; workers.len()], vec![0.0; workers.len()]);
        for round in 0..1000 {
            for worker in shares.choose(&ready, &[], threads, ROUND) {
                turns[worker] += 1;
                shares.record(
                    worker,
                    &Outcome { seconds: ROUND, ..outcome(worker, turns[worker]) },
                    1000,
                );
                late_shares[worker] += f64::from(round >= 500) / (500 * threads) as f64;
            }
        }
        late_shares
    }

    fn gains(points: u64) -> Outcome {
        Outcome { gain: points, ..Outcome::default() }
    }

    #[test]
    fn the_search_that_gains_most_gets_most_and_none_starves() {
        let got = shares(&[METHOD; 3], 1, None, |worker, _| gains([0, 1000, 1][worker]));
        assert!(got[1] > 0.8 && got[2] > got[0] && got[0] > 0.0, "{got:?}");
    }

    #[test]
    fn a_bound_gets_time_only_while_it_moves_and_more_when_the_score_stands_still() {
        let share = |gain, tightening| {
            let outcome = |worker, _| {
                if worker == 0 { gains(gain) } else { Outcome { tightening, ..gains(0) } }
            };
            shares(&[METHOD; 2], 1, None, outcome)[1]
        };
        assert!(share(1, 0) < 0.03 && share(1, 10) > 0.4 && share(0, 10) > 0.9);
    }

    #[test]
    fn a_proof_whose_passes_double_keeps_its_time() {
        let outcome = |worker, turn: u32| Outcome {
            tightening: 200 * u64::from(worker == 1 && turn.is_power_of_two()),
            ..gains(0)
        };
        assert!(shares(&[METHOD; 2], 1, None, outcome)[1] > 0.9);
    }

    #[test]
    fn a_plugin_gets_little_after_its_trial_unless_it_gains() {
        let share = |gain| {
            let outcome = |worker, turn| Outcome {
                ends_trial: worker == 1 && turn == 1,
                ..gains(gain * worker as u64)
            };
            shares(&[METHOD, PLUGIN], 1, None, outcome)[1]
        };
        assert!(share(0) < 0.15 && share(5) > 0.8, "{} {}", share(0), share(5));
    }

    #[test]
    fn a_fixed_share_holds_whatever_the_plugins_gain() {
        for threads in [1, 2] {
            let got = shares(&[METHOD, METHOD, METHOD, PLUGIN], threads, Some(0.3), |worker, _| {
                gains(u64::from(worker < 2))
            });
            assert!((got[3] - 0.3).abs() < 0.02, "{got:?}");
        }
    }
}
