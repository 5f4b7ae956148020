//! The end of a schedule, which a search of the head holds fixed.

use bookscan_model::{BookId, LibraryId};

use crate::schedule::{Solution, Tables};

/// One very slow library must not freeze most of the order: before this share of it, only a library
/// that does lack slots starts the tail.
const EARLY_SHARE: f64 = 0.75;

/// Where the tail begins. The later, the more a search can change, and the likelier it is that its
/// result lacks slots.
#[derive(Debug, Clone, Copy)]
pub enum Start {
    /// At the first library that might lack slots.
    Cautious,
    /// So many places before the first library that uses all its slots. Those just before it have few to spare.
    BeforeFull(usize),
    /// There is none.
    Never,
}

pub struct Tail {
    pub libraries: Vec<LibraryId>,
    /// The days that the libraries before it take, or could if there is no tail.
    pub budget: i64,
    /// By book: what covering it before the tail adds. If the tail could ship it, that is only the
    /// score of the book which gets the slot instead.
    pub weights: Vec<u32>,
    last_day: i64,
    members: Vec<Member>,
}

struct Member {
    /// Shipping days if the head took no time.
    days: i64,
    books_per_day: i64,
    /// Running sums of the books that are its own or unscanned, best first.
    sums: Vec<i64>,
}

impl Tail {
    pub fn new(tables: &Tables, solution: &Solution, begins: Start) -> Self {
        let (instance, submission) = (&*tables.instance, &solution.submission);
        let mut scanned = vec![false; instance.book_count()];
        submission.all_books().iter().for_each(|&book| scanned[book as usize] = true);
        let mut tail = Self::none(tables);
        let order = submission.order();
        let slowest = order.iter().map(|&library| instance.shipping_days(library)).max();
        let safe_day = i64::from(instance.days()) - i64::from(slowest.unwrap_or(0));
        let mut ready_day = 0;
        let first_full = submission.sections().position(|(library, shipped)| {
            ready_day += u64::from(instance.signup_days(library));
            shipped.len() as u64 == instance.slots(library, ready_day)
        });
        let (mut day, mut any_is_full) = (0, false);
        for (position, (library, shipped)) in submission.sections().enumerate() {
            let (books, start) = (instance.books(library), day);
            day += i64::from(instance.signup_days(library));
            let is_full = shipped.len() as u64 == instance.slots(library, day as u64);
            if tail.libraries.is_empty() {
                let is_early =
                    day <= safe_day || (position as f64) < EARLY_SHARE * order.len() as f64;
                let binds = instance.usable_slots(library, day as u64) < books.len();
                match begins {
                    Start::Cautious if binds || !is_early => tail.budget = start,
                    Start::BeforeFull(places)
                        if first_full.is_some_and(|full| position + places >= full) =>
                    {
                        tail.budget = start
                    }
                    _ => continue,
                }
            }
            let spare: Vec<BookId> =
                books.iter().copied().filter(|&book| !scanned[book as usize]).collect();
            let threshold = spare.first().map_or(0, |&book| instance.score(book));
            any_is_full |= is_full;
            let worst = shipped.last().filter(|_| is_full).map_or(0, |&book| instance.score(book));
            for &book in books {
                tail.weights[book as usize] = tail.weights[book as usize].min(worst);
            }
            for &book in shipped {
                tail.weights[book as usize] = tail.weights[book as usize].min(threshold);
            }
            let mut sums = vec![0];
            for &book in shipped.iter().chain(&spare) {
                sums.push(sums[sums.len() - 1] + i64::from(instance.score(book)));
            }
            let days = i64::from(instance.days()) - (day - tail.budget);
            tail.members.push(Member {
                days,
                books_per_day: instance.books_per_day(library).into(),
                sums,
            });
            tail.libraries.push(library);
        }
        // A head that pushed the whole tail out would bind itself, and promise more than it can ship.
        tail.last_day =
            tail.members.first().map_or(tail.last_day, |first| tail.last_day.min(first.days - 1));
        // If every library has slots to spare, nothing needs to be held fixed.
        if any_is_full { tail } else { Self::none(tables) }
    }

    fn none(tables: &Tables) -> Self {
        let last_day = i64::from(tables.horizon.last_ready_day);
        let weights = tables.instance.scores().to_vec();
        Self { libraries: Vec::new(), budget: last_day, weights, last_day, members: Vec::new() }
    }

    /// What the tail scores after a head of so many days; `None` if the head itself is too long.
    pub fn value(&self, head_days: i64) -> Option<i64> {
        let value = |member: &Member| {
            let slots = (member.days - head_days).max(0).saturating_mul(member.books_per_day);
            member.sums[(slots as usize).min(member.sums.len() - 1)]
        };
        (head_days <= self.last_day).then(|| self.members.iter().map(value).sum())
    }
}
