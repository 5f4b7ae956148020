//! Augmenting paths between seats.

use bookscan_model::BookId;

use super::{FREE, Matching, NO_SEAT};

/// Which way a search follows edges.
#[derive(Clone, Copy)]
enum Direction {
    /// To the seats that this one could take a book from.
    Taking,
    /// To the seats that could take a book from this one.
    Giving,
}

pub struct Graph {
    seats: usize,
    /// Words in a row of bits, and how many of them any seat has ever needed.
    words: usize,
    words_in_use: usize,
    /// By taker and owner: the owner's books that the taker holds.
    counts: Vec<u32>,
    /// By direction and seat: where the count is not zero.
    bits: [Vec<u64>; 2],
    visited: Vec<u64>,
    queue: Vec<u32>,
    parents: Vec<u32>,
}

impl Graph {
    pub fn new(seats: usize) -> Self {
        let words = seats.div_ceil(64);
        Self {
            seats,
            words,
            words_in_use: 0,
            counts: vec![0; seats * seats],
            bits: [vec![0; seats * words], vec![0; seats * words]],
            visited: vec![0; words],
            queue: Vec::new(),
            parents: vec![NO_SEAT; seats],
        }
    }

    pub fn include(&mut self, seat: u32) {
        self.words_in_use = self.words_in_use.max(seat as usize / 64 + 1);
    }

    #[inline]
    pub fn add(&mut self, taker: u32, owner: u32, change: i32) {
        let (taker, owner) = (taker as usize, owner as usize);
        let count = &mut self.counts[taker * self.seats + owner];
        let was_zero = *count == 0;
        *count = count.wrapping_add_signed(change);
        if was_zero || *count == 0 {
            self.bits[Direction::Taking as usize][taker * self.words + owner / 64] ^=
                1 << (owner % 64);
            self.bits[Direction::Giving as usize][owner * self.words + taker / 64] ^=
                1 << (taker % 64);
        }
    }

    fn reset(&mut self) {
        self.visited.fill(0);
        self.queue.clear();
    }

    fn start_at(&mut self, seat: u32) {
        let (word, bit) = (&mut self.visited[seat as usize / 64], 1 << (seat % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.parents[seat as usize] = NO_SEAT;
            self.queue.push(seat);
        }
    }

    /// Searches breadth first from the queue's entry `next` on.
    fn spread(&mut self, direction: Direction, mut next: usize) {
        while let Some(&seat) = self.queue.get(next) {
            let row =
                &self.bits[direction as usize][seat as usize * self.words..][..self.words_in_use];
            for (word, (&edges, visited)) in row.iter().zip(&mut self.visited).enumerate() {
                let mut fresh = edges & !*visited;
                *visited |= fresh;
                while fresh != 0 {
                    let other = word as u32 * 64 + fresh.trailing_zeros();
                    self.parents[other as usize] = seat;
                    self.queue.push(other);
                    fresh &= fresh - 1;
                }
            }
            next += 1;
        }
    }
}

impl Matching {
    /// Gives a seat one more book, by way of the best free book that it can reach.
    pub(super) fn grow(&mut self, seat: u32) -> bool {
        self.graph.reset();
        self.graph.start_at(seat);
        self.graph.spread(Direction::Taking, 0);
        self.work += 20 + 12 * self.graph.queue.len();
        let (mut best, mut best_score) = (None, -1);
        for index in 0..self.graph.queue.len() {
            let reached = self.graph.queue[index];
            if let Some(book) = self.best_free(reached)
                && i64::from(self.tables.instance.score(book)) > best_score
            {
                (best, best_score) =
                    (Some((reached, book)), self.tables.instance.score(book).into());
            }
        }
        let Some((mut at, book)) = best else { return false };
        self.set_owner(book, at);
        while at != seat {
            let parent = self.graph.parents[at as usize];
            self.pass_book(at, parent);
            at = parent;
        }
        true
    }

    /// Takes one book from a seat, at the least loss.
    pub(super) fn shrink(&mut self, seat: u32) {
        self.graph.reset();
        self.graph.start_at(seat);
        self.make_room(u32::MAX);
    }

    /// Ships a free book if that is a gain.
    pub(super) fn place(&mut self, book: BookId) {
        self.graph.reset();
        for &holder in self.tables.instance.holders(book) {
            if self.seat_of[holder as usize] != NO_SEAT {
                self.graph.start_at(self.seat_of[holder as usize]);
            }
        }
        if let Some(seat) = self.make_room(self.tables.instance.score(book)) {
            self.set_owner(book, seat);
        }
    }

    /// Frees a slot at one of the queued seats, by way of a spare slot or of the worst book within
    /// reach, if that scores below `limit`. Returns the seat.
    fn make_room(&mut self, limit: u32) -> Option<u32> {
        self.graph.spread(Direction::Giving, 0);
        self.work += 10 + 12 * self.graph.queue.len();
        let (mut end, mut least) = (None, limit);
        for index in 0..self.graph.queue.len() {
            let seat = self.graph.queue[index];
            if self.spare_slots(seat) > 0 {
                end = Some((seat, None));
                break;
            }
            if let Some(book) = self.worst_shipped(seat)
                && self.tables.instance.score(book) < least
            {
                (end, least) = (Some((seat, Some(book))), self.tables.instance.score(book));
            }
        }
        let (mut at, dropped) = end?;
        if let Some(book) = dropped {
            self.set_owner(book, FREE);
        }
        while self.graph.parents[at as usize] != NO_SEAT {
            let parent = self.graph.parents[at as usize];
            self.pass_book(parent, at);
            at = parent;
        }
        Some(at)
    }

    /// Moves a book along an edge.
    fn pass_book(&mut self, owner: u32, taker: u32) {
        let books = self.tables.instance.books(self.seats[taker as usize].library);
        if let Some(rank) = books.iter().position(|&book| self.owners[book as usize] == owner) {
            self.work += rank;
            self.set_owner(books[rank], taker);
        }
    }

    fn best_free(&mut self, seat: u32) -> Option<BookId> {
        let seat = &mut self.seats[seat as usize];
        let books = self.tables.instance.books(seat.library);
        loop {
            let book = *books.get(seat.first_free as usize)?;
            if self.owners[book as usize] == FREE {
                return Some(book);
            }
            seat.first_free += 1;
        }
    }

    fn worst_shipped(&mut self, at: u32) -> Option<BookId> {
        let seat = &mut self.seats[at as usize];
        let books = self.tables.instance.books(seat.library);
        loop {
            let book = books[seat.shipped_end.checked_sub(1)? as usize];
            if self.owners[book as usize] == at {
                return Some(book);
            }
            seat.shipped_end -= 1;
        }
    }

    /// By seat, what one more slot would gain there: the dual prices of the assignment.
    pub fn thresholds(&mut self) -> Vec<u32> {
        let mut own = Vec::new();
        for seat in 0..self.seats.len() as u32 {
            if self.occupied[seat as usize]
                && let Some(book) = self.best_free(seat)
            {
                own.push((self.tables.instance.score(book), seat));
            }
        }
        own.sort_unstable_by(|a, b| b.cmp(a));
        let mut thresholds = vec![0; self.seats.len()];
        self.graph.reset();
        for (score, seat) in own {
            let first = self.graph.queue.len();
            self.graph.start_at(seat);
            self.graph.spread(Direction::Giving, first);
            self.graph.queue[first..]
                .iter()
                .for_each(|&reached| thresholds[reached as usize] = score);
        }
        self.work += 10 * self.seats.len();
        thresholds
    }
}
