//! Draws changes to the order, mostly among the libraries that the prices are unsure about.

use bookscan_model::LibraryId;
use rand::RngExt;

use super::sequence::{Change, Sequence};
use crate::auto::lane::Lane;
use crate::auto::prices::Guide;
use crate::task::Random;

/// Draws before giving up on finding a library of the wanted kind.
const DRAWS: usize = 8;

pub struct Proposals {
    /// Libraries, least certain first, each with its best ready day if there is a guide.
    ranked: Vec<(LibraryId, Option<u32>)>,
    /// The same for those that the prices place in the tail, by regret.
    for_tail: Vec<(LibraryId, Option<u32>)>,
    /// About this many of the first are drawn evenly; later ones in inverse proportion to rank.
    favoured: f64,
}

impl Proposals {
    pub fn new(lane: &Lane, guide: Option<&Guide>) -> Self {
        let tables = &lane.task.tables;
        let mut libraries = tables.useful_libraries();
        let doubt = |library: LibraryId| match guide {
            Some(guide) => guide.certainty(library),
            None => {
                f64::from(tables.instance.signup_days(library)) / tables.first_value(library) as f64
            }
        };
        libraries.sort_by(|&a, &b| doubt(a).total_cmp(&doubt(b)));
        let with_day =
            |&library: &LibraryId| (library, guide.map(|guide| guide.ready_days[library as usize]));
        let ranked: Vec<_> = libraries.iter().map(with_day).collect();
        let mut for_tail = ranked.clone();
        if let Some(guide) = guide {
            for_tail.retain(|&(_, day)| day != Some(0));
            for_tail.sort_by(|a, b| {
                guide.regrets[a.0 as usize].total_cmp(&guide.regrets[b.0 as usize])
            });
        }
        Self { ranked, for_tail, favoured: 8.0 + lane.best_order().len() as f64 / 10.0 }
    }

    pub fn draw(&self, sequence: &Sequence, random: &mut Random) -> Option<Change> {
        let (order, mut change) = (sequence.order(), Change::default());
        let kind = if order.len() < 2 {
            random.random_range(50..100)
        } else {
            random.random_range(0..100)
        };
        match kind {
            0..20 => {
                let from = any_position(sequence, random)?;
                change.remove(from)?;
                change
                    .insert(other_position(from, order.len() + 1, sequence, random), order[from])?;
            }
            20..40 => {
                let first = any_position(sequence, random)?;
                let second = other_position(first, order.len(), sequence, random);
                for (position, library) in [(first, order[second]), (second, order[first])] {
                    change.remove(position)?;
                    change.insert(position, library)?;
                }
            }
            40..50 => self.rotate_through_tail(&mut change, sequence, random)?,
            _ => {
                let (leaving, joining) = match kind {
                    50..75 => (1, 1),
                    75..81 => (1, 2),
                    81..87 => (2, 1),
                    87..92 => (2, 2),
                    92..97 => (0, 1),
                    _ => (1, 0),
                };
                let mut vacated = None;
                for _ in 0..leaving {
                    let position = self.leaver(sequence, random)?;
                    change.remove(position)?;
                    vacated = Some(position);
                }
                for _ in 0..joining {
                    let (library, day) = self.newcomer(sequence, random)?;
                    let position = match (vacated, day, random.random_range(0..8)) {
                        (Some(position), _, 0..3) => position,
                        (_, Some(day), 0..7) => {
                            near(sequence.ready_by(day.into()), order.len() + 1, random)
                        }
                        _ => random.random_range(0..=order.len()),
                    };
                    change.insert(position, library)?;
                }
            }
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
        let (library, _) = self.pick(&self.for_tail, random)?;
        change.remove(place)?;
        change.insert(place, library)?;
        match sequence.position(library) {
            Some(old) => {
                change.remove(old)?;
                change.insert(old, self.newcomer(sequence, random)?.0)
            }
            None => {
                let other = self.leaver(sequence, random)?;
                change.remove(other)?;
                change.insert(other, order[place])
            }
        }
    }

    fn pick<T: Copy>(&self, ranked: &[T], random: &mut Random) -> Option<T> {
        let span = 1.0 + ranked.len() as f32 / self.favoured as f32;
        ranked.get((self.favoured as f32 * (span.powf(random.random()) - 1.0)) as usize).copied()
    }

    fn newcomer(
        &self,
        sequence: &Sequence,
        random: &mut Random,
    ) -> Option<(LibraryId, Option<u32>)> {
        let mut draws = (0..DRAWS).filter_map(|_| self.pick(&self.ranked, random));
        draws.find(|&(library, _)| sequence.position(library).is_none())
    }

    fn leaver(&self, sequence: &Sequence, random: &mut Random) -> Option<usize> {
        if random.random_bool(0.3) {
            return any_position(sequence, random);
        }
        (0..DRAWS).find_map(|_| sequence.position(self.pick(&self.ranked, random)?.0))
    }
}

fn tail_position(sequence: &Sequence, random: &mut Random) -> Option<usize> {
    let last = sequence.order().len().checked_sub(1)?;
    Some(random.random_range(sequence.tail_start().min(last)..=last))
}

/// Order matters only in the tail, so most draws are from there.
fn any_position(sequence: &Sequence, random: &mut Random) -> Option<usize> {
    let in_tail = tail_position(sequence, random)?;
    Some(if random.random_bool(0.8) {
        in_tail
    } else {
        random.random_range(0..sequence.order().len())
    })
}

/// A position below `end`: near `from`, or anywhere if there is a head to trade places with.
fn other_position(from: usize, end: usize, sequence: &Sequence, random: &mut Random) -> usize {
    let far = if sequence.tail_start() > 0 { 0.6 } else { 0.1 };
    if random.random_bool(far) { random.random_range(0..end) } else { near(from, end, random) }
}

fn near(position: usize, end: usize, random: &mut Random) -> usize {
    let reach = 2 << random.random_range(0..4);
    let position = position.min(end - 1);
    random.random_range(position.saturating_sub(reach)..end.min(position + reach + 1))
}
