//! A fractional knapsack of what libraries would add to a schedule.

use bookscan_model::LibraryId;

/// The most that a library would add, for its signup days.
pub struct Offer {
    pub library: LibraryId,
    pub gain: i64,
    pub days: u32,
}

/// Those that gain anything, by falling gain a day.
pub fn best_first(offers: impl Iterator<Item = Offer>) -> Vec<Offer> {
    let mut offers: Vec<Offer> = offers.filter(|offer| offer.gain > 0).collect();
    let weighed = |offer: &Offer, other: &Offer| i128::from(offer.gain) * i128::from(other.days);
    offers.sort_unstable_by(|a, b| weighed(b, a).cmp(&weighed(a, b)));
    offers
}

/// The fractional knapsack of offers that are sorted best first.
pub fn packed_gain(offers: &[Offer], mut room: u64) -> i64 {
    let mut total = 0;
    for offer in offers {
        let Some(left) = room.checked_sub(offer.days.into()) else {
            return total
                + (i128::from(offer.gain) * i128::from(room) / i128::from(offer.days)) as i64;
        };
        (total, room) = (total + offer.gain, left);
    }
    total
}
