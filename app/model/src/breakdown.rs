//! What each library, day and book contributes to a submission: the figures behind the views.

use crate::{BookId, Instance, LibraryId, Submission, counted, grouped};

/// One signed library.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// Which library.
    pub library: LibraryId,
    /// The day on which its signup begins.
    pub signup_day: u64,
    /// Its first day of shipping.
    pub ready_day: u64,
    /// The day after its last book ships.
    pub done_day: u64,
    /// How many books it could ship.
    pub slots: u64,
    /// How many it does ship in time.
    pub shipped: usize,
    /// The score of the books that it is the first in the order to ship.
    pub score: u64,
    /// The part of that score which no other signed library holds.
    pub sole_score: u64,
}

impl Row {
    /// How long its signup takes.
    pub fn signup_days(&self) -> u64 {
        self.ready_day - self.signup_day
    }
}

/// A submission taken apart. Its ids must exist and not repeat, as in [`crate::Report::usable`].
#[derive(Debug, Clone)]
pub struct Breakdown {
    /// The libraries in signup order.
    pub rows: Vec<Row>,
    /// The score.
    pub score: u64,
    /// For each day on which something ships: the days elapsed at its end, and the score by then.
    pub score_by_day: Vec<(u64, u64)>,
    positions: Vec<u32>,
    /// For each book, the position of its shipper and the earliest day on which it ships.
    shipments: Vec<(u32, u32)>,
}

const NONE: u32 = u32::MAX;

impl Breakdown {
    /// Takes a submission apart.
    pub fn new(instance: &Instance, submission: &Submission) -> Self {
        let mut positions = vec![NONE; instance.library_count()];
        for (position, &library) in submission.order().iter().enumerate() {
            positions[library as usize] = position as u32;
        }
        let mut shipments = vec![(NONE, NONE); instance.book_count()];
        let mut rows: Vec<Row> = Vec::new();
        for (library, books) in submission.sections() {
            let signup_day = rows.last().map_or(0, |row| row.ready_day);
            let ready_day = signup_day + u64::from(instance.signup_days(library));
            let shipped = books.len().min(instance.usable_slots(library, ready_day));
            let rate = instance.books_per_day(library).max(1) as usize;
            let (mut score, mut sole_score) = (0, 0);
            for (index, &book) in books[..shipped].iter().enumerate() {
                let (shipper, day) = &mut shipments[book as usize];
                *day = (*day).min(ready_day as u32 + (index / rate) as u32);
                if *shipper == NONE {
                    *shipper = rows.len() as u32;
                    score += u64::from(instance.score(book));
                    let signed = |&&holder: &&LibraryId| positions[holder as usize] != NONE;
                    if instance.holders(book).iter().filter(signed).count() == 1 {
                        sole_score += u64::from(instance.score(book));
                    }
                }
            }
            let done_day = ready_day + shipped.div_ceil(rate) as u64;
            let slots = instance.slots(library, ready_day);
            rows.push(Row {
                library,
                signup_day,
                ready_day,
                done_day,
                slots,
                shipped,
                score,
                sole_score,
            });
        }

        let scanned = shipments.iter().zip(instance.scores()).filter(|(ship, _)| ship.0 != NONE);
        let mut arrivals: Vec<(u32, u32)> = scanned.map(|(ship, &score)| (ship.1, score)).collect();
        arrivals.sort_unstable_by_key(|arrival| arrival.0);
        let mut score = 0;
        let mut score_by_day = Vec::new();
        for day in arrivals.chunk_by(|a, b| a.0 == b.0) {
            score += day.iter().map(|arrival| u64::from(arrival.1)).sum::<u64>();
            score_by_day.push((u64::from(day[0].0) + 1, score));
        }
        Self { rows, score, score_by_day, positions, shipments }
    }

    /// Where a library stands in the order, if it is signed.
    pub fn position(&self, library: LibraryId) -> Option<usize> {
        self.positions.get(library as usize).filter(|&&at| at != NONE).map(|&at| at as usize)
    }

    /// The library that a book's score is credited to.
    pub fn shipper(&self, book: BookId) -> Option<LibraryId> {
        self.rows.get(self.shipments[book as usize].0 as usize).map(|row| row.library)
    }

    /// The score once `days` days have passed.
    pub fn score_after(&self, days: u64) -> u64 {
        let passed = self.score_by_day.partition_point(|point| point.0 <= days);
        passed.checked_sub(1).map_or(0, |last| self.score_by_day[last].1)
    }

    /// Who ships a book, or why nobody does.
    pub fn explain(&self, instance: &Instance, book: BookId) -> String {
        match self.shipper(book) {
            Some(library) => {
                let day = grouped(self.shipments[book as usize].1);
                format!("Shipped by library {library}; scanned on day {day}.")
            }
            None => format!("Missed: {}.", self.why_missed(instance, book)),
        }
    }

    /// Why nobody ships a book, in a few words.
    pub fn why_missed(&self, instance: &Instance, book: BookId) -> String {
        let holders = instance.holders(book);
        let signed: Vec<&Row> =
            holders.iter().filter_map(|&one| Some(&self.rows[self.position(one)?])).collect();
        let in_time: Vec<&Row> = signed.iter().copied().filter(|row| row.slots > 0).collect();
        match (in_time.iter().find(|row| (row.shipped as u64) < row.slots), &in_time[..]) {
            (Some(row), _) => {
                format!("library {} has a free slot but does not list it", row.library)
            }
            (None, []) if holders.is_empty() => "no library holds it".into(),
            (None, []) if signed.is_empty() => "no library that holds it is signed".into(),
            (None, []) => "its holders sign up too late to ship".into(),
            (None, [only]) => format!("library {} gives every slot to other books", only.library),
            (None, several) => format!("its {} are full", counted(several.len(), "signed holder")),
        }
    }
}
