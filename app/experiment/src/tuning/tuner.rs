//! Shares a budget among races and the final test.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use bookscan_engine::settings::Settings;
use bookscan_files::name_of;
use bookscan_model::read::read_instance;
use bookscan_report::FEWEST_INSTANCES;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::arena::{Arena, Candidate, Trial};
use super::outcome::{Confirmation, Outcome};
use super::race::race;
use super::request::{Request, TuningError};
use super::space::Space;
use super::status::Shared;
use crate::attempt::Subject;
use crate::configuration::Configuration;
use crate::ending::RunError;

/// Without a time for each run, the budget is split into about so many.
const USUAL_RUNS: f64 = 240.0;
const SHORTEST_RUN_SECONDS: f64 = 0.02;
/// The final test gets this share of the runs, but at least enough pairs to be significant, and no more than help.
const TEST_SHARE: f64 = 0.2;
const TEST_PAIRS: [usize; 2] = [6, 60];
/// The races need at least so many runs.
const FEWEST_RACED: usize = 8;
/// With this many instances, a third is kept for the final test.
const ENOUGH_INSTANCES: usize = 4;
/// The best of a race go on to the next, and new candidates are drawn near them.
const ELITES: usize = 3;
/// A race has about this many runs for each candidate, and this many candidates.
const RUNS_PER_CANDIDATE: f64 = 4.0;
const CANDIDATES: [usize; 2] = [4, 24];
/// The budget is planned for this many races, and what is left goes to further ones.
const RACES: usize = 4;
/// Neighbours lie within this share of each range, which shrinks from race to race.
const FIRST_REACH: f64 = 0.6;
const SHRINKING: f64 = 0.8;
const LEAST_REACH: f64 = 0.1;
/// After so many races in which no setting made any difference, there is nothing to find.
const MOST_LEVEL_RACES: usize = 2;
/// The starting settings are the first candidate.
const START: Candidate = 0;

pub fn tune(
    program: &Path,
    request: &Request,
    shared: &Shared,
    began: Instant,
) -> Result<Outcome, TuningError> {
    let start = &request.start;
    let mut template = Configuration::new("", start.clone()).with_plugins(request.plugins.clone());
    template.solver().check()?;
    let space = Space::new(start, template.operators(), &request.ranges, request.only_ranges)?;
    let jobs = template.jobs() as f64;
    let machine_seconds = request.budget * jobs;
    let seconds = request.seconds.unwrap_or(
        ((machine_seconds / USUAL_RUNS).max(SHORTEST_RUN_SECONDS) * 100.0).round() / 100.0,
    );
    let fewest_runs = (2 * TEST_PAIRS[0] + FEWEST_RACED) as f64;
    if machine_seconds < fewest_runs * seconds {
        return Err(TuningError::SmallBudget(seconds, (fewest_runs * seconds / jobs).ceil()));
    }
    template.settings.limit(Some(seconds), None);
    shared.status.lock().seconds_per_run = seconds;

    let subjects = read_all(&request.instances)?;
    let mut random = Random::seed_from_u64(start.seed);
    let pairs = ((TEST_SHARE * machine_seconds / seconds / 2.0) as usize)
        .clamp(TEST_PAIRS[0], TEST_PAIRS[1]);
    let split = Split::new(subjects.len(), pairs, start.seed, &mut random);
    let mut arena = Arena::new(program, template, &subjects, shared);
    arena.enter(start.clone());
    let defaults = Settings { algorithm: start.algorithm, ..Settings::default() };
    let end = began + Duration::from_secs_f64(request.budget);
    let mut tuner = Tuner { arena, space: &space, shared, random, split, end };

    let failed = |error: RunError| TuningError::Run(error.to_string());
    let order = tuner.hold_races(&defaults).map_err(failed)?;
    // The best of the others is tested even if the start won, so that the verdict has figures.
    let challenger = order.iter().copied().find(|&candidate| candidate != START).unwrap_or(START);
    let confirmation = tuner.confirm(challenger, &subjects).map_err(failed)?;
    let is_kept = confirmation
        .as_ref()
        .map_or(order.first() == Some(&challenger), |test| test.lead_percent > 0.0);
    let settings = tuner.arena.candidates[if is_kept { challenger } else { START }].clone();
    Ok(Outcome {
        changes: space.changes(start, &settings),
        settings,
        confirmation,
        began_with_defaults: Settings {
            stop: defaults.stop.clone(),
            seed: defaults.seed,
            threads: defaults.threads,
            ..start.clone()
        }
        .departures()
            == defaults.departures(),
    })
}

/// Files with one content count once, so that the final test cannot meet a copy of what the races saw.
fn read_all(paths: &[PathBuf]) -> Result<Vec<Subject>, TuningError> {
    let mut subjects: Vec<Subject> = Vec::new();
    for path in paths {
        let instance = Arc::new(read_instance(path)?.instance);
        let fingerprint = instance.fingerprint();
        if subjects.iter().all(|known| known.fingerprint != fingerprint) {
            subjects.push(Subject { path: path.clone(), fingerprint, instance });
        }
    }
    if subjects.is_empty() { Err(TuningError::NoInstance) } else { Ok(subjects) }
}

/// Which runs are for the races, and which for the final test. They share no seed.
struct Split {
    racing: Vec<usize>,
    first_racing_seed: u64,
    test: Vec<Trial>,
}

impl Split {
    fn new(instances: usize, pairs: usize, seed: u64, random: &mut Random) -> Self {
        let mut racing: Vec<usize> = (0..instances).collect();
        racing.shuffle(random);
        let kept = instances
            .div_ceil(3)
            .max(if instances >= 2 * FEWEST_INSTANCES { FEWEST_INSTANCES } else { 0 })
            .min(pairs);
        let testing = if instances >= ENOUGH_INSTANCES {
            racing.split_off(instances - kept)
        } else {
            racing.clone()
        };
        let test = testing
            .iter()
            .cycle()
            .zip(0..pairs as u64)
            .map(|(&instance, turn)| Trial { instance, seed: seed.wrapping_add(turn) });
        Self { racing, first_racing_seed: seed.wrapping_add(pairs as u64), test: test.collect() }
    }

    fn racing_trials(&self, first: usize) -> impl Iterator<Item = Trial> {
        (first..).map(|turn| Trial {
            instance: self.racing[turn % self.racing.len()],
            seed: self.first_racing_seed.wrapping_add(turn as u64),
        })
    }
}

struct Tuner<'a> {
    arena: Arena<'a>,
    space: &'a Space,
    shared: &'a Shared,
    random: Random,
    split: Split,
    /// That of the budget.
    end: Instant,
}

impl Tuner<'_> {
    /// Returns the candidates of the last race that counts, the best first.
    fn hold_races(&mut self, defaults: &Settings) -> Result<Vec<Candidate>, RunError> {
        let start = self.arena.candidates[START].clone();
        // The defaults race too, so that a poor start is soon left behind.
        let first = [&start, defaults].map(|source| self.space.nearest_to(source, &start));
        let mut order: Vec<Candidate> =
            first.into_iter().filter_map(|settings| self.arena.enter(settings)).collect();
        order.dedup();
        let (mut first_trial, mut level_races) = (0, 0);
        for number in 0.. {
            let per_run = self.arena.seconds_per_run();
            let for_test = (2 * self.split.test.len() + 1) as f64 * per_run;
            let left = self.end.saturating_duration_since(Instant::now()).as_secs_f64() - for_test;
            if (number > 0 && left < FEWEST_RACED as f64 * per_run)
                || level_races == MOST_LEVEL_RACES
                || self.shared.is_stopped()
            {
                break;
            }
            let least_seconds = CANDIDATES[0] as f64 * per_run;
            let seconds = (left / RACES.saturating_sub(number).max(1) as f64)
                .max(left.min(RUNS_PER_CANDIDATE * least_seconds))
                .max(least_seconds);
            let size = ((seconds / per_run / RUNS_PER_CANDIDATE) as usize)
                .clamp(CANDIDATES[0], CANDIDATES[1]);
            let field = self.field(&order[..order.len().min(ELITES).min(size / 2)], size, number);
            self.announce(format!("Race {}", number + 1));
            let deadline = Instant::now() + Duration::from_secs_f64(seconds);
            let standings = race(
                &mut self.arena,
                field,
                self.split.racing_trials(first_trial),
                ELITES - 1,
                deadline,
            )?;
            // A race that was cut short must not unseat those that have proved themselves.
            if standings.trials > usize::from(number > 0) {
                order = standings.order;
                level_races = if standings.is_level { level_races + 1 } else { 0 };
            }
            // The elites keep some of their trials, and meet new ones.
            first_trial += standings.trials.div_ceil(2);
        }
        Ok(order)
    }

    /// The elites, and new candidates: near them, and in the first race also anywhere.
    fn field(&mut self, elites: &[Candidate], size: usize, race: usize) -> Vec<Candidate> {
        /// A small space, or one with few settings that can run, must not be drawn from for ever.
        const DRAWS_PER_PLACE: usize = 20;
        let reach = (FIRST_REACH * SHRINKING.powi(race as i32)).max(LEAST_REACH);
        let mut field = elites.to_vec();
        for _ in 0..DRAWS_PER_PLACE * size {
            // The lower of two draws favours the better elites.
            let mut draw = || self.random.random_range(0..elites.len().max(1));
            let parent =
                &self.arena.candidates[elites.get(draw().min(draw())).copied().unwrap_or(START)];
            let settings = match elites.is_empty() || (race == 0 && field.len().is_multiple_of(2)) {
                true => self.space.anywhere(parent, &mut self.random),
                false => self.space.near(parent, reach, &mut self.random),
            };
            let entered = self.arena.enter(settings).filter(|candidate| !field.contains(candidate));
            field.extend(entered);
            if field.len() >= size {
                break;
            }
        }
        field
    }

    /// `None` if it is stopped first.
    fn confirm(
        &mut self,
        challenger: Candidate,
        subjects: &[Subject],
    ) -> Result<Option<Confirmation>, RunError> {
        self.announce("Final test".into());
        let Split { racing, test, .. } = &self.split;
        let mut runs: Vec<_> =
            test.iter().flat_map(|&trial| [(START, trial), (challenger, trial)]).collect();
        runs.dedup();
        if !self.arena.run(&runs, None)? {
            return Ok(None);
        }
        let on_instance = |(index, subject): (usize, &Subject)| {
            let trials = test.iter().filter(|trial| trial.instance == index);
            let pairs: Vec<_> = trials
                .map(|&trial| {
                    [START, challenger].map(|one| self.arena.score(one, trial).unwrap_or(0.0))
                })
                .collect();
            (!pairs.is_empty()).then(|| (name_of(&subject.path), pairs))
        };
        let are_instances_new = test.iter().all(|trial| !racing.contains(&trial.instance));
        Ok(Some(Confirmation::new(
            subjects.iter().enumerate().filter_map(on_instance).collect(),
            are_instances_new,
        )))
    }

    fn announce(&self, phase: String) {
        let status = &mut *self.shared.status.lock();
        (status.phase, status.candidates) = (phase, self.arena.candidates.len());
    }
}
