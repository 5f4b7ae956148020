//! A pass of a descent: so many steps at a falling temperature, and the schedules rounded on the way.

use bookscan_model::{Instance, LibraryId};

use crate::auto::worker::{Halted, Worker};
use crate::schedule::Solution;

/// Steps between two exact bounds, which also choose what is worth following.
pub const STEPS_PER_BOUND: usize = 25;
/// A library that is less likely than this is not rounded up.
const LEAST_CHANCE: f64 = 1e-6;

/// Temperatures are shares of what a signed library scores.
#[derive(Clone, Copy)]
pub struct Pass {
    pub steps: usize,
    pub hottest: f64,
    pub coldest: f64,
    /// Schedules to round in its second half.
    pub roundings: usize,
}

impl Pass {
    pub fn temperature(&self, step: usize) -> f64 {
        self.hottest * (self.coldest / self.hottest).powf(step as f64 / self.steps as f64)
    }

    pub fn rounds_at(&self, step: usize) -> bool {
        2 * step > self.steps
            && (self.steps - step).is_multiple_of(self.steps / (2 * self.roundings))
    }
}

/// What the smoothed problem does with a library.
pub struct Wish {
    pub library: LibraryId,
    pub chance: f64,
    /// Its expected ready day; `None` if it belongs in the head.
    pub ready_day: Option<f64>,
}

/// Signs the likeliest libraries that fit, by expected ready day. `best` keeps the best such schedule.
pub fn round(
    mut wishes: Vec<Wish>,
    best: &mut Solution,
    worker: &mut Worker,
) -> Result<(), Halted> {
    let tables = &worker.task.tables;
    wishes.retain(|wish| wish.chance > LEAST_CHANCE);
    wishes.sort_by(|a, b| b.chance.total_cmp(&a.chance));
    let mut room = tables.horizon.last_ready_day;
    wishes.retain(|wish| {
        let left = room.checked_sub(tables.instance.signup_days(wish.library));
        room = left.unwrap_or(room);
        left.is_some()
    });
    wishes.sort_by(|a, b| place(&tables.instance, a).total_cmp(&place(&tables.instance, b)));
    let order: Vec<LibraryId> = wishes.iter().map(|wish| wish.library).collect();
    let solution = worker.assign(&order).ok_or(Halted)?;
    if solution.score > best.score {
        best.clone_from(&solution);
        worker.offer(solution);
    }
    Ok(())
}

/// In the head, those that need longest to ship go first.
fn place(instance: &Instance, wish: &Wish) -> f64 {
    match wish.ready_day {
        _ if instance.signup_days(wish.library) == 0 => f64::NEG_INFINITY,
        Some(day) => day,
        None => -f64::from(instance.shipping_days(wish.library)),
    }
}
