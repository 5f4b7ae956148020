//! An exact upper bound on a knapsack, with what it would cost to force each parcel in or out.

use crate::schedule::{MOST_TICKS, Ticks};

/// Up to this many cells, the knapsack is solved in whole parcels instead of fractions.
const MOST_CELLS: usize = 30_000;

/// A library as the knapsack sees it.
pub struct Parcel {
    /// At least 1, and no more than there is room for.
    pub days: u32,
    pub value: Ticks,
    /// The share of it that the best packing takes.
    pub taken: f64,
}

/// How much lower the bound must be with a parcel, and without it.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub with: Ticks,
    pub without: Ticks,
}

/// Returns the most that parcels in `room` days are worth, and each one's costs.
pub fn pack(parcels: &mut [Parcel], room: u32, work: &mut usize) -> (Ticks, Vec<Cost>) {
    let cells = parcels.len() * (room as usize + 1);
    if cells > MOST_CELLS {
        *work += 60 * parcels.len();
        pack_fractions(parcels, room)
    } else {
        *work += 3 * cells;
        pack_wholes(parcels, room as usize)
    }
}

fn pack_wholes(parcels: &mut [Parcel], room: usize) -> (Ticks, Vec<Cost>) {
    let (count, width) = (parcels.len(), room + 1);
    // before[i][d]: the best of the first i parcels in d days. `after` is the same from the end.
    let mut before = vec![0; (count + 1) * width];
    for (index, parcel) in parcels.iter().enumerate() {
        let (last, next) = before[index * width..].split_at_mut(width);
        add_parcel(last, &mut next[..width], parcel);
    }
    let best = before[count * width + room];
    let (mut after, mut next, mut left) = (vec![0; width], vec![0; width], room);
    let mut costs = vec![Cost::default(); count];
    for (index, parcel) in parcels.iter_mut().enumerate().rev() {
        let row = &before[index * width..][..width];
        let others = |days: usize| {
            let splits = row[..=days].iter().zip(after[..=days].iter().rev());
            splits.fold(0, |most: Ticks, (earlier, later)| most.max(earlier + later))
        };
        costs[index] = Cost {
            with: best - parcel.value - others(room - parcel.days as usize),
            without: best - others(room),
        };
        let is_taken = before[(index + 1) * width + left] > row[left];
        parcel.taken = is_taken.into();
        left -= usize::from(is_taken) * parcel.days as usize;
        add_parcel(&after, &mut next, parcel);
        std::mem::swap(&mut after, &mut next);
    }
    (best, costs)
}

fn add_parcel(last: &[Ticks], next: &mut [Ticks], parcel: &Parcel) {
    let days = parcel.days as usize;
    next[..days].copy_from_slice(&last[..days]);
    for ((next, &without), &rest) in next[days..].iter_mut().zip(&last[days..]).zip(last) {
        *next = without.max(rest + parcel.value);
    }
}

/// The ratios only choose a price for a day. The bound holds at any price, and is added up exactly.
fn pack_fractions(parcels: &mut [Parcel], room: u32) -> (Ticks, Vec<Cost>) {
    let ratios = parcels.iter().map(|parcel| parcel.value as f64 / f64::from(parcel.days));
    let mut ranked: Vec<(f64, usize)> = ratios.zip(0..).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut left, mut critical_ratio) = (room, None);
    for (ratio, index) in ranked {
        let parcel = &mut parcels[index];
        parcel.taken = (f64::from(left) / f64::from(parcel.days)).min(1.0);
        if left < parcel.days {
            critical_ratio.get_or_insert(ratio);
        }
        left = left.saturating_sub(parcel.days);
    }
    let day_price =
        (critical_ratio.unwrap_or(0.0) as Ticks).min(MOST_TICKS / Ticks::from(room.max(1)));
    let surpluses =
        parcels.iter().map(|parcel| parcel.value - day_price * Ticks::from(parcel.days));
    let costs: Vec<Cost> = surpluses
        .map(|surplus| Cost { with: (-surplus).max(0), without: surplus.max(0) })
        .collect();
    (day_price * Ticks::from(room) + costs.iter().map(|cost| cost.without).sum::<Ticks>(), costs)
}
