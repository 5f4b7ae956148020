//! Draws changes to the order, mostly among the libraries that the prices are unsure about.

use bookscan_model::LibraryId;
use rand::RngExt;

use super::sequence::{Change, Sequence};
use crate::auto::dual::DualSolution;
use crate::auto::worker::Worker;
use crate::task::Random;

/// Draws before giving up on finding a library of the wanted kind.
const DRAWS: usize = 8;
/// About so many of the least certain libraries are drawn evenly, and this share of the signed more.
const FAVOURED: f64 = 8.0;
const FAVOURED_SHARE: f64 = 0.1;
/// The chance that a newcomer takes a leaver's place, and else that it goes near its best ready day.
const TO_VACANCY: f64 = 0.375;
const TO_BEST_DAY: f64 = 0.8;
/// The chance that a leaver is drawn by position, whatever the prices say.
const BY_POSITION: f64 = 0.3;
/// Order matters only in the tail, so most positions are drawn from there.
const FROM_TAIL: f64 = 0.8;
/// The chance that a library goes anywhere rather than nearby: if there is a head to trade places
/// with, and if there is none.
const FAR_WITH_HEAD: f64 = 0.6;
const FAR_WITHOUT_HEAD: f64 = 0.1;
/// "Nearby" is within one of these distances.
const REACHES: [usize; 4] = [2, 4, 8, 16];

#[derive(Clone, Copy)]
enum Kind {
    Relocate,
    Swap,
    RotateThroughTail,
    Exchange { leaving: usize, joining: usize },
}

/// Each kind of change, with its chance in percent.
const KINDS: [(Kind, u32); 9] = [
    (Kind::Relocate, 20),
    (Kind::Swap, 20),
    (Kind::RotateThroughTail, 10),
    (Kind::Exchange { leaving: 1, joining: 1 }, 25),
    (Kind::Exchange { leaving: 1, joining: 2 }, 6),
    (Kind::Exchange { leaving: 2, joining: 1 }, 6),
    (Kind::Exchange { leaving: 2, joining: 2 }, 5),
    (Kind::Exchange { leaving: 0, joining: 1 }, 5),
    (Kind::Exchange { leaving: 1, joining: 0 }, 3),
];

#[derive(Clone, Copy)]
struct Prospect {
    library: LibraryId,
    /// Its best ready day, if there is a dual solution.
    ready_day: Option<u32>,
}

pub struct Proposals {
    /// Each kind as often as its chance says.
    kinds: Vec<Kind>,
    /// Least certain first.
    ranked: Vec<Prospect>,
    /// Those that the prices place in the tail, by reduced cost.
    for_tail: Vec<Prospect>,
    /// About this many of the first are drawn evenly; later ones in inverse proportion to rank.
    favoured: f64,
}

impl Proposals {
    pub fn new(worker: &Worker, dual: Option<&DualSolution>) -> Self {
        let tables = &worker.task.tables;
        let mut libraries = tables.useful_libraries();
        let doubt = |library: LibraryId| match dual {
            Some(dual) => dual.certainty(library),
            None => {
                f64::from(tables.instance.signup_days(library)) / tables.first_value(library) as f64
            }
        };
        libraries.sort_by(|&a, &b| doubt(a).total_cmp(&doubt(b)));
        let prospect = |&library: &LibraryId| Prospect {
            library,
            ready_day: dual.map(|dual| dual.ready_days[library as usize]),
        };
        let ranked: Vec<_> = libraries.iter().map(prospect).collect();
        let mut for_tail = ranked.clone();
        if let Some(dual) = dual {
            let reduced_cost = |prospect: &Prospect| dual.reduced_costs[prospect.library as usize];
            for_tail.retain(|prospect| prospect.ready_day != Some(0));
            for_tail.sort_by_key(reduced_cost);
        }
        let kinds = KINDS.iter().flat_map(|&(kind, percent)| (0..percent).map(move |_| kind));
        let favoured = FAVOURED + FAVOURED_SHARE * worker.best_order().len() as f64;
        Self { kinds: kinds.collect(), ranked, for_tail, favoured }
    }

    pub fn draw(&self, sequence: &Sequence, random: &mut Random) -> Option<Change> {
        let (order, mut change) = (sequence.order(), Change::default());
        match self.kinds[random.random_range(0..self.kinds.len())] {
            Kind::Exchange { leaving, joining } => {
                let mut vacated = None;
                for _ in 0..leaving {
                    let position = self.leaver(sequence, random)?;
                    change.remove(position)?;
                    vacated = Some(position);
                }
                for _ in 0..joining {
                    let Prospect { library, ready_day } = self.newcomer(sequence, random)?;
                    let position = match (vacated, ready_day) {
                        (Some(position), _) if random.random_bool(TO_VACANCY) => position,
                        (_, Some(day)) if random.random_bool(TO_BEST_DAY) => {
                            near(sequence.ready_by(day.into()), order.len() + 1, random)
                        }
                        _ => random.random_range(0..=order.len()),
                    };
                    change.insert(position, library)?;
                }
            }
            _ if order.len() < 2 => return None,
            Kind::Relocate => {
                let from = any_position(sequence, random)?;
                change.remove(from)?;
                change
                    .insert(other_position(from, order.len() + 1, sequence, random), order[from])?;
            }
            Kind::Swap => {
                let first = any_position(sequence, random)?;
                let second = other_position(first, order.len(), sequence, random);
                for (position, library) in [(first, order[second]), (second, order[first])] {
                    change.remove(position)?;
                    change.insert(position, library)?;
                }
            }
            Kind::RotateThroughTail => self.rotate_through_tail(&mut change, sequence, random)?,
        }
        Some(change)
    }

    /// One library takes another's place in the tail, while a third joins or leaves to make up.
    fn rotate_through_tail(
        &self,
        change: &mut Change,
        sequence: &Sequence,
        random: &mut Random,
    ) -> Option<()> {
        let order = sequence.order();
        let place = tail_position(sequence, random)?;
        let library = self.pick(&self.for_tail, random)?.library;
        change.remove(place)?;
        change.insert(place, library)?;
        match sequence.position(library) {
            Some(old) => {
                change.remove(old)?;
                change.insert(old, self.newcomer(sequence, random)?.library)
            }
            None => {
                let other = self.leaver(sequence, random)?;
                change.remove(other)?;
                change.insert(other, order[place])
            }
        }
    }

    fn pick(&self, ranked: &[Prospect], random: &mut Random) -> Option<Prospect> {
        let span = 1.0 + ranked.len() as f32 / self.favoured as f32;
        ranked.get((self.favoured as f32 * (span.powf(random.random()) - 1.0)) as usize).copied()
    }

    fn newcomer(&self, sequence: &Sequence, random: &mut Random) -> Option<Prospect> {
        let mut draws = (0..DRAWS).filter_map(|_| self.pick(&self.ranked, random));
        draws.find(|prospect| sequence.position(prospect.library).is_none())
    }

    fn leaver(&self, sequence: &Sequence, random: &mut Random) -> Option<usize> {
        if random.random_bool(BY_POSITION) {
            return any_position(sequence, random);
        }
        (0..DRAWS).find_map(|_| sequence.position(self.pick(&self.ranked, random)?.library))
    }
}

fn tail_position(sequence: &Sequence, random: &mut Random) -> Option<usize> {
    let last = sequence.order().len().checked_sub(1)?;
    Some(random.random_range(sequence.tail_start().min(last)..=last))
}

fn any_position(sequence: &Sequence, random: &mut Random) -> Option<usize> {
    let in_tail = tail_position(sequence, random)?;
    Some(if random.random_bool(FROM_TAIL) {
        in_tail
    } else {
        random.random_range(0..sequence.order().len())
    })
}

/// A position below `end`: near `from`, or anywhere if there is a head to trade places with.
fn other_position(from: usize, end: usize, sequence: &Sequence, random: &mut Random) -> usize {
    let far = if sequence.tail_start() > 0 { FAR_WITH_HEAD } else { FAR_WITHOUT_HEAD };
    if random.random_bool(far) { random.random_range(0..end) } else { near(from, end, random) }
}

fn near(position: usize, end: usize, random: &mut Random) -> usize {
    let reach = REACHES[random.random_range(0..REACHES.len())];
    let position = position.min(end - 1);
    random.random_range(position.saturating_sub(reach)..end.min(position + reach + 1))
}
