//! Anneals the head. Each member's gain or loss is at hand, so a try costs O(1).
//!
//! The day budget is soft: days cost an adaptive price, plus a quadratic term that holds their total
//! near the budget. The best state is judged by its true value, tail included.

use rand::RngExt;

use super::cover::Cover;
use crate::auto::worker::{Halted, Worker};
use crate::task::Random;

/// Members further than this many temperatures from breaking even are not flipped alone.
const MARGIN: f64 = 8.0;
/// Straying from the budget by a typical signup time costs this many temperatures.
const STIFFNESS: f64 = 0.3;
/// The share of the stiffness's pull that moves into the price of a day after each sweep.
const PRICE_STEP: f64 = 0.5;
/// A change that loses more temperatures than this is rejected without a draw.
const HOPELESS: f64 = 12.0;
/// States count as results only after this share of the cycle.
const WARM_SHARE: f64 = 0.3;
/// A sweep has so many tries, and two for each member.
const LEAST_SWEEP: usize = 256;
/// Looking for the overlap of two members is worth it up to this many items.
pub const FEW_ITEMS: usize = 48;
const TRY_WORK: usize = 40;

#[derive(Clone, Copy)]
enum Proposal {
    /// A member near breaking even.
    One,
    /// Two such members, if one is signed and the other not.
    Two,
    /// A newcomer, for the only signed holder of one of its items.
    Takeover,
}

/// Drawn evenly.
const PROPOSALS: [Proposal; 8] = {
    use Proposal::{One, Takeover, Two};
    [One, One, One, Two, Two, Two, Takeover, Takeover]
};

pub struct Cooling {
    pub hottest: f64,
    pub coldest: f64,
    pub work: f64,
    /// From the prices, if there are any yet.
    pub day_price: Option<f64>,
    /// A typical signup time: the total may stray from the budget by about this much.
    pub signup_days: f64,
}

/// One member or two to flip, with the change in coverage and in days.
struct Flips {
    first: usize,
    second: Option<usize>,
    gain: i64,
    days: i64,
}

/// Returns the best state of the cycle's cooler part, which may be worse than the start.
pub fn anneal(
    mut cover: Cover,
    cooling: &Cooling,
    worker: &mut Worker,
) -> Result<Vec<bool>, Halted> {
    let head = cover.head;
    head.starters().for_each(|member| cover.flip(member, |_, _| {}));
    let mut price = cooling.day_price.unwrap_or_else(|| best_offer_a_day(&cover));
    let (begun, mut near) = (worker.work, Vec::new());
    while let progress = (worker.work - begun) as f64 / cooling.work
        && progress < 1.0
        && head.len() > 0
    {
        let temperature = cooling.hottest * (cooling.coldest / cooling.hottest).powf(progress);
        let stiffness = STIFFNESS * temperature / cooling.signup_days.powi(2);
        near.clear();
        near.extend((0..head.len()).filter(|&member| {
            let odds = cover.stakes[member] as f64 - price * head.days[member] as f64;
            (if cover.signed[member] { odds } else { -odds }) < MARGIN * temperature
        }));
        let (tries, mut accepted, mut excess) = (LEAST_SWEEP + 2 * head.len(), 0, 0);
        for _ in 0..tries {
            let Flips { first, second, gain, days } = draw(&mut cover, &near, &mut worker.random);
            let over = cover.days - cover.tail.budget;
            let cost = days as f64 * (price + stiffness * (2 * over + days) as f64);
            let change = (gain as f64 - cost) / temperature;
            if change > -HOPELESS
                && (change >= 0.0 || worker.random.random::<f32>() < (change as f32).exp())
            {
                cover.flip(first, |_, _| {});
                second.into_iter().for_each(|second| cover.flip(second, |_, _| {}));
                if progress > WARM_SHARE {
                    cover.record();
                }
                accepted += 1;
                worker.spend(std::mem::take(&mut cover.work))?;
            }
            excess += over;
        }
        price = (price + PRICE_STEP * stiffness * excess as f64 / tries as f64).max(0.0);
        worker.count(tries as u64, accepted);
        worker.spend(TRY_WORK * tries)?;
    }
    cover.record();
    Ok(cover.into_best())
}

/// The most that an unsigned member would add for each of its days.
fn best_offer_a_day(cover: &Cover) -> f64 {
    let unsigned = (0..cover.head.len()).filter(|&member| !cover.signed[member]);
    unsigned
        .map(|one| cover.stakes[one] as f64 / cover.head.days[one].max(1) as f64)
        .fold(0.0, f64::max)
}

#[inline]
fn draw(cover: &mut Cover, near: &[usize], random: &mut Random) -> Flips {
    let head = cover.head;
    let mut pick = |among: &[usize]| match among {
        [] => random.random_range(0..head.len()),
        _ => among[random.random_range(0..among.len())],
    };
    let (likely, other) = (pick(near), pick(near));
    let proposal = PROPOSALS[random.random_range(0..PROPOSALS.len())];
    let (first, second) = match proposal {
        Proposal::One => (likely, None),
        Proposal::Two => (likely, Some(other)),
        Proposal::Takeover => {
            let first = random.random_range(0..head.len());
            let items = &head.items[first];
            let item = items.get(random.random_range(0..items.len().max(1)));
            (
                first,
                item.and_then(|&item| cover.holders[item as usize].sole()).map(|one| one as usize),
            )
        }
    };
    let second = second.filter(|&second| cover.signed[first] != cover.signed[second]);
    let mut flips = Flips { first, second, gain: 0, days: 0 };
    for member in [first].into_iter().chain(second) {
        let sign = if cover.signed[member] { -1 } else { 1 };
        flips.gain += sign * cover.stakes[member];
        flips.days += sign * head.days[member];
    }
    if let (Proposal::Takeover, Some(leaver), items) = (proposal, second, &head.items[first])
        && items.len() <= FEW_ITEMS
    {
        let is_rescued = |item: &&u32| cover.holders[**item as usize].sole() == Some(leaver as u32);
        flips.gain +=
            items.iter().filter(is_rescued).map(|&item| head.weights[item as usize]).sum::<i64>();
        cover.work += items.len();
    }
    flips
}
