//! Decides which lanes get the next round, from what each has achieved with its time.
//!
//! The searches together weigh 1, and divide that by their recent gains. A lane that works on the
//! bound weighs by its *hope*: how much of the gap it has closed lately. It weighs more the longer the
//! score has stood still. A young run puts its score first, since it may be all the time there is.
//! Times here are the rounds' nominal lengths, so a counted run repeats exactly.

/// The search with the best recent gain for its time gets this much on top of its prior.
const GAIN_WEIGHT: f64 = 3.0;
/// A gain fades with this power of the run's age: at twice the age it counts for a sixteenth.
const GAIN_FADING: i32 = 4;
/// Late gains are small and rare, so they are also counted, whatever their size. The search with the
/// most wins for its time gets this much more. A win fades with this power of the run's age.
const WIN_WEIGHT: f64 = 2.0;
const WIN_FADING: i32 = 2;
/// The time that is added to each lane's own before a rate is taken, as shares of the run's age.
const GAIN_DOUBT: f64 = 0.01;
const WIN_DOUBT: f64 = 0.1;
/// A step of the bound fades with this power of the lane's own time. Each pass of a proof takes a
/// few times as long as the last, and must not lose its hope on the way.
const TIGHTENING_FADING: f64 = 1.7;
/// Closing this share of the gap earns full hope.
const VISIBLE_TIGHTENING: f64 = 0.3;
/// No lane is given up altogether.
const LEAST_HOPE: f64 = 0.01;
/// Work on the bound weighs this many times more once the score has long stood still.
const STALLED_PROOF_WEIGHT: f64 = 6.0;
/// In a stalled run the priors are raised to this power, so that other searches get their chance.
const STALLED_PRIOR_POWER: f64 = 0.6;
/// And in a run's first moments to this one, so that every search can show what it gains.
const YOUNG_PRIOR_POWER: f64 = 0.3;
/// Proofs, and the priors, grow to their full weight over so many seconds.
const GROWN_UP: f64 = 3.0;
/// Even so a proof has its full weight for so many seconds of its own, which settles small instances.
const PROOF_HEAD_START: f64 = 0.015;
/// Seconds that are added to a run's age, so that a pause in its first moments is no stall.
const YOUTH: f64 = 1.0;
/// What all the plugins on trial weigh together.
const TRIAL_WEIGHT: f64 = 0.5;
/// A plugin's trial ends after this many seconds, however few tries it has made.
const LONGEST_TRIAL: f64 = 0.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Search,
    /// Work on the bound that also leads to good schedules.
    Bound,
    /// Work on the bound that does little for the score, and so can wait in a young run.
    Proof,
    /// A search that starts with a trial, and whose share the user may fix.
    Plugin,
}

impl Role {
    fn is_search(self) -> bool {
        matches!(self, Self::Search | Self::Plugin)
    }
}

/// What a lane did in one turn.
#[derive(Default)]
pub struct Outcome {
    pub seconds: f64,
    pub gain: u64,
    pub tightening: u64,
    pub ends_trial: bool,
}

/// An amount for a time, both fading.
#[derive(Default)]
struct Rate {
    amount: f64,
    seconds: f64,
}

impl Rate {
    fn fade(&mut self, factor: f64) {
        (self.amount, self.seconds) = (factor * self.amount, factor * self.seconds);
    }

    fn add(&mut self, amount: f64, seconds: f64) {
        (self.amount, self.seconds) = (self.amount + amount, self.seconds + seconds);
    }

    /// One lucky turn must not pass for a high rate, so every lane is taken to have had `doubt` more.
    fn per_second(&self, doubt: f64) -> f64 {
        self.amount / (self.seconds + doubt).max(f64::MIN_POSITIVE)
    }
}

struct Account {
    role: Role,
    /// Its weight before there are results.
    prior: f64,
    is_on_trial: bool,
    seconds: f64,
    /// Time that it is owed; below 0 if it has had more than its share.
    credit: f64,
    gains: Rate,
    wins: Rate,
    /// As a share of the gap.
    recent_tightening: f64,
}

pub struct Shares {
    accounts: Vec<Account>,
    age: f64,
    age_at_last_gain: f64,
    /// A lane that works on the bound has full hope for so many seconds, while it gets going.
    warm_up: f64,
    fixed_plugin_share: Option<f64>,
}

impl Shares {
    /// Each lane comes with its role and its prior.
    pub fn new(
        lanes: impl Iterator<Item = (Role, f64)>,
        warm_up: f64,
        fixed_plugin_share: Option<f64>,
    ) -> Self {
        let account = |(role, prior)| Account {
            role,
            prior,
            is_on_trial: role == Role::Plugin,
            seconds: 0.0,
            credit: 0.0,
            gains: Rate::default(),
            wins: Rate::default(),
            recent_tightening: 0.0,
        };
        let accounts = lanes.map(account).collect();
        Self { accounts, age: 0.0, age_at_last_gain: 0.0, warm_up, fixed_plugin_share }
    }

    /// The share of the run that has passed since the score last rose.
    pub fn stall(&self) -> f64 {
        (self.age - self.age_at_last_gain) / (self.age + YOUTH)
    }

    /// Chooses up to `threads` of the ready lanes for a round of so many seconds.
    pub fn choose(&mut self, ready: &[usize], threads: usize, seconds: f64) -> Vec<usize> {
        let youth = self.age / (self.age + seconds);
        self.age += seconds;
        for account in &mut self.accounts {
            account.gains.fade(youth.powi(GAIN_FADING));
            account.wins.fade(youth.powi(WIN_FADING));
        }
        let threads = threads.min(ready.len());
        for (&lane, share) in ready.iter().zip(threads_by_weight(&self.weights(ready), threads)) {
            self.accounts[lane].credit += share * seconds;
        }
        let mut chosen = ready.to_vec();
        chosen.sort_by(|&a, &b| self.accounts[b].credit.total_cmp(&self.accounts[a].credit));
        chosen.truncate(threads);
        chosen
    }

    /// Books a turn, after which the bound is `gap` above the score.
    pub fn record(&mut self, lane: usize, outcome: &Outcome, gap: u64) {
        let account = &mut self.accounts[lane];
        let before = account.seconds;
        account.seconds += outcome.seconds;
        account.credit -= outcome.seconds;
        account.gains.add(outcome.gain as f64, outcome.seconds);
        account.wins.add(f64::from(outcome.gain > 0), outcome.seconds);
        let faded = account.recent_tightening * (before / account.seconds).powf(TIGHTENING_FADING);
        account.recent_tightening =
            (faded + outcome.tightening as f64 / gap.max(1) as f64).min(1.0);
        account.is_on_trial &= !outcome.ends_trial && account.seconds < LONGEST_TRIAL;
        if outcome.gain > 0 {
            self.age_at_last_gain = self.age;
        }
    }

    fn weights(&self, ready: &[usize]) -> Vec<f64> {
        let accounts = || ready.iter().map(|&lane| &self.accounts[lane]);
        let (stall, maturity) = (self.stall(), (self.age / GROWN_UP).min(1.0));
        let prior_power =
            between(YOUNG_PRIOR_POWER, between(1.0, STALLED_PRIOR_POWER, stall), maturity);
        let searches = || accounts().filter(|account| account.role.is_search());
        let gain_rate = |account: &Account| account.gains.per_second(GAIN_DOUBT * self.age);
        let win_rate = |account: &Account| account.wins.per_second(WIN_DOUBT * self.age);
        let best_gain_rate = searches().map(gain_rate).fold(f64::MIN_POSITIVE, f64::max);
        let best_win_rate = searches().map(win_rate).fold(f64::MIN_POSITIVE, f64::max);
        let search_weight = |account: &Account| {
            account.prior.powf(prior_power)
                + GAIN_WEIGHT * (1.0 - stall) * gain_rate(account) / best_gain_rate
                + WIN_WEIGHT * win_rate(account) / best_win_rate
        };
        let all_searches: f64 = searches().map(search_weight).sum();
        let on_trial = accounts().filter(|account| account.is_on_trial).count();
        let urgency = between(1.0, STALLED_PROOF_WEIGHT, stall * maturity);
        let bound_weight = |account: &Account| account.prior * self.hope(account) * urgency;
        let weight = |account: &Account| match account.role {
            Role::Proof if account.seconds > PROOF_HEAD_START => maturity * bound_weight(account),
            Role::Proof | Role::Bound => bound_weight(account),
            _ if account.is_on_trial => TRIAL_WEIGHT / on_trial as f64,
            _ => search_weight(account) / all_searches,
        };
        let mut weights: Vec<f64> = accounts().map(weight).collect();

        if let Some(share) = self.fixed_plugin_share {
            let is_plugin: Vec<bool> = accounts().map(|one| one.role == Role::Plugin).collect();
            for (plugins, share) in [(true, share), (false, 1.0 - share)] {
                let members = || (0..ready.len()).filter(|&at| is_plugin[at] == plugins);
                let total: f64 = members().map(|at| weights[at]).sum();
                members().for_each(|at| weights[at] *= share / total);
            }
        }
        weights
    }

    fn hope(&self, account: &Account) -> f64 {
        let benefit_of_doubt = (self.warm_up / account.seconds).powi(2);
        (account.recent_tightening / VISIBLE_TIGHTENING + benefit_of_doubt).clamp(LEAST_HOPE, 1.0)
    }
}

/// The number that lies this share of the way from `start` to `end`.
fn between(start: f64, end: f64, share: f64) -> f64 {
    start + share * (end - start)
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

    /// Each lane's share of the last half of 1000 rounds, with a gap of 1000.
    fn shares(
        roles: &[Role],
        threads: usize,
        fixed: Option<f64>,
        outcome: impl Fn(usize) -> Outcome,
    ) -> Vec<f64> {
        let mut shares = Shares::new(roles.iter().map(|&role| (role, 1.0)), 0.1, fixed);
        let (ready, mut turns) = ((0..roles.len()).collect::<Vec<_>>(), vec![0.0; roles.len()]);
        for round in 0..1000 {
            for lane in shares.choose(&ready, threads, ROUND) {
                shares.record(lane, &Outcome { seconds: ROUND, ..outcome(lane) }, 1000);
                turns[lane] += f64::from(round >= 500) / (500 * threads) as f64;
            }
        }
        turns
    }

    fn gains(points: u64) -> Outcome {
        Outcome { gain: points, ..Outcome::default() }
    }

    #[test]
    fn the_search_that_gains_most_gets_most_and_none_starves() {
        let got = shares(&[Role::Search; 3], 1, None, |lane| gains([0, 100, 10][lane]));
        assert!(got[1] > 0.55 && got[2] > got[0] && got[0] > 0.1, "{got:?}");
    }

    #[test]
    fn a_bound_gets_time_only_while_it_moves_and_more_when_the_score_stands_still() {
        let share = |gain, tightening| {
            let outcome =
                |lane| if lane == 0 { gains(gain) } else { Outcome { tightening, ..gains(0) } };
            shares(&[Role::Search, Role::Bound], 1, None, outcome)[1]
        };
        assert!(share(1, 0) < 0.03 && share(0, 0) < 0.1);
        assert!(share(1, 10) > 0.4 && share(0, 10) > 0.8);
    }

    #[test]
    fn a_proof_leaves_most_of_the_first_second_to_the_search() {
        let roles = [Role::Search, Role::Proof];
        let mut shares = Shares::new(roles.map(|role| (role, 1.0)).into_iter(), 0.1, None);
        let mut proofs_share_of_a_second = || {
            let mut seconds = 0.0;
            for _ in 0..(1.0 / ROUND) as usize {
                let lane = shares.choose(&[0, 1], 1, ROUND)[0];
                let tightening = 500 * lane as u64;
                shares.record(lane, &Outcome { seconds: ROUND, tightening, ..gains(0) }, 1000);
                seconds += ROUND * lane as f64;
            }
            seconds
        };
        let by_second: Vec<f64> = (0..4).map(|_| proofs_share_of_a_second()).collect();
        assert!(by_second[0] > 0.0 && by_second[0] < 0.3 && by_second[3] > 0.7, "{by_second:?}");
    }

    #[test]
    fn a_fixed_share_holds_whatever_the_plugins_gain() {
        for threads in [1, 2] {
            let roles = [Role::Search, Role::Search, Role::Bound, Role::Plugin];
            let got = shares(&roles, threads, Some(0.3), |lane| gains(u64::from(lane < 2)));
            assert!((got[3] - 0.3).abs() < 0.02, "{got:?}");
        }
    }
}
