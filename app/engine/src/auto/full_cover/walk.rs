//! probSAT's random walk over the choices of one library from each group.

use bookscan_model::{BookId, Instance, LibraryId};
use rand::RngExt;

use crate::auto::holders::Holders;
use crate::task::Random;

/// A switch that uncovers `n` clauses has weight `(BREAK_BASE + n) ^ -BREAK_POWER`.
const BREAK_BASE: f32 = 0.9;
const BREAK_POWER: f32 = 2.4;
const MOST_BREAKS: usize = 64;

/// Lists of numbers, end to end.
struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    fn new(lists: impl Iterator<Item = impl IntoIterator<Item = T>>) -> Self {
        let (mut starts, mut items) = (vec![0], Vec::new());
        for list in lists {
            items.extend(list);
            starts.push(items.len() as u32);
        }
        Self { starts, items }
    }

    #[inline]
    fn of(&self, index: u32) -> &[T] {
        &self.items[self.starts[index as usize] as usize..self.starts[index as usize + 1] as usize]
    }
}

/// A *clause* is a book that some choices cover and others do not.
pub struct Walk {
    /// By clause: its holders, each with its group.
    options: Lists<(LibraryId, u32)>,
    /// By library.
    clauses: Lists<u32>,
    /// By group.
    pub chosen: Vec<LibraryId>,
    /// By clause: the groups whose chosen library holds it.
    covers: Vec<Holders>,
    /// By group: the clauses that only its chosen library covers. One more entry takes the counts that are of no group.
    breaks: Vec<u32>,
    pub uncovered: Vec<u32>,
    /// By clause: its index in `uncovered`.
    places: Vec<u32>,
    weight_by_breaks: [f32; MOST_BREAKS],
}

impl Walk {
    /// A library whose entry in `group_of` is no index of `chosen` takes no part.
    pub fn new(instance: &Instance, group_of: &[u32], chosen: Vec<LibraryId>) -> Self {
        let options = |book: BookId| {
            let holders =
                instance.holders(book).iter().map(|&library| (library, group_of[library as usize]));
            holders.filter(|&(_, group)| (group as usize) < chosen.len())
        };
        let mut sizes = vec![0; chosen.len()];
        group_of.iter().for_each(|&group| {
            sizes.get_mut(group as usize).into_iter().for_each(|size| *size += 1)
        });
        let (mut groups, mut books, mut clause_of) =
            (Vec::new(), Vec::new(), vec![None; instance.book_count()]);
        for book in (0..instance.book_count() as BookId).filter(|&book| instance.score(book) > 0) {
            groups.clear();
            groups.extend(options(book).map(|(_, group)| group));
            groups.sort_unstable();
            let is_certain =
                groups.chunk_by(u32::eq).any(|run| run.len() == sizes[run[0] as usize]);
            if !is_certain && !groups.is_empty() {
                clause_of[book as usize] = Some(books.len() as u32);
                books.push(book);
            }
        }
        let clauses =
            |library| instance.books(library).iter().filter_map(|&book| clause_of[book as usize]);
        let mut walk = Self {
            options: Lists::new(books.iter().map(|&book| options(book))),
            clauses: Lists::new(instance.libraries().map(clauses)),
            covers: vec![Holders::default(); books.len()],
            breaks: vec![0; chosen.len() + 1],
            uncovered: (0..books.len() as u32).collect(),
            places: (0..books.len() as u32).collect(),
            weight_by_breaks: std::array::from_fn(|breaks| {
                (BREAK_BASE + breaks as f32).powf(-BREAK_POWER)
            }),
            chosen,
        };
        (0..walk.chosen.len()).for_each(|group| walk.add(walk.chosen[group], group as u32));
        walk
    }

    /// Covers a random uncovered clause. Returns the work done.
    #[inline]
    pub fn step(&mut self, random: &mut Random) -> usize {
        let options = self
            .options
            .of(self.uncovered[random.random_range(0..self.uncovered.len() as u32) as usize]);
        let weight = |&(_, group): &(LibraryId, u32)| {
            self.weight_by_breaks[(self.breaks[group as usize] as usize).min(MOST_BREAKS - 1)]
        };
        let mut draw = random.random::<f32>() * options.iter().map(weight).sum::<f32>();
        // Counting instead of searching, like the counts below, spares branches that nobody could predict.
        let passed = options[..options.len() - 1].iter().filter(|option| {
            draw -= weight(option);
            draw >= 0.0
        });
        let (library, group) = options[passed.count()];
        let leaving = std::mem::replace(&mut self.chosen[group as usize], library);
        self.remove(leaving, group);
        self.add(library, group);
        30 + 4 * (self.clauses.of(leaving).len() + self.clauses.of(library).len())
    }

    #[inline]
    fn add(&mut self, library: LibraryId, group: u32) {
        let nobody = self.chosen.len() as u32;
        for &clause in self.clauses.of(library) {
            let others = self.covers[clause as usize];
            self.covers[clause as usize].add(group);
            let relieved = &mut self.breaks[others.sole_or(nobody) as usize];
            *relieved = relieved.wrapping_sub(1);
            if others.is_empty() {
                self.breaks[group as usize] += 1;
                let place = self.places[clause as usize];
                self.places[self.uncovered[self.uncovered.len() - 1] as usize] = place;
                self.uncovered.swap_remove(place as usize);
            }
        }
    }

    #[inline]
    fn remove(&mut self, library: LibraryId, group: u32) {
        let nobody = self.chosen.len() as u32;
        for &clause in self.clauses.of(library) {
            let others = &mut self.covers[clause as usize];
            others.remove(group);
            let burdened = &mut self.breaks[others.sole_or(nobody) as usize];
            *burdened = burdened.wrapping_add(1);
            if others.is_empty() {
                self.breaks[group as usize] -= 1;
                self.places[clause as usize] = self.uncovered.len() as u32;
                self.uncovered.push(clause);
            }
        }
    }
}
