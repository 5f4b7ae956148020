//! The days on which a library can be ready, and the day from which order begins to matter.

use bookscan_model::{Instance, LibraryId};

/// Signups run back to back from day 0, so not every day can be a ready day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Horizon {
    /// Every ready day is a multiple of this: the greatest common divisor of the signup times.
    pub step: u32,
    /// No library that ships anything is ready later.
    pub last_ready_day: u32,
    /// Any library that is ready by this day has slots for all that it holds, unless the day is 0.
    pub safe_day: u32,
}

impl Horizon {
    pub fn new(instance: &Instance) -> Self {
        let can_ship = |&library: &LibraryId| {
            instance.usable_slots(library, instance.signup_days(library).into()) > 0
        };
        let signups = instance.libraries().filter(can_ship).map(|one| instance.signup_days(one));
        let step = signups.clone().fold(0, greatest_common_divisor).max(1);
        let all_signups: u64 = signups.map(u64::from).sum();
        let last_ready_day =
            u64::from(instance.days().saturating_sub(1) / step * step).min(all_signups) as u32;
        let safe_days = instance.libraries().filter(can_ship);
        let safe_days =
            safe_days.map(|one| instance.days().saturating_sub(instance.shipping_days(one)));
        Self { step, last_ready_day, safe_day: safe_days.fold(last_ready_day, u32::min) }
    }

    /// Whether a library has fewer slots than books when it comes last.
    pub fn can_bind(&self, instance: &Instance, library: LibraryId) -> bool {
        instance.usable_slots(library, self.last_ready_day.into()) < instance.books(library).len()
    }

    /// The days after the safe day.
    pub fn tail_days(&self) -> u32 {
        self.last_ready_day - self.safe_day
    }
}

pub fn greatest_common_divisor(first: u32, second: u32) -> u32 {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}
