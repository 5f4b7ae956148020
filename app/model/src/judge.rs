//! The contest's rules. This shares no code with the engine's scoring, so each checks the other.

use crate::{
    BookId, Code, Finding, Instance, LISTED_FINDINGS, LibraryId, Report, Submission, counted,
    grouped,
};

/// Judges a submission in memory. Lines are those that its file would have.
pub fn judge(instance: &Instance, submission: &Submission) -> Report {
    let mut judge = Judge::new(instance);
    for (position, (library, books)) in submission.sections().enumerate() {
        let line = 2 + 2 * position;
        if books.is_empty() {
            let message = || format!("library {library} ships no book");
            judge.find(Code::NoBooks, line, judge.library_id(library.into()), message);
        }
        let books: Vec<i64> = books.iter().map(|&book| book.into()).collect();
        judge.section(library.into(), line, &books, line + 1);
    }
    judge.finish()
}

/// With fewer misplaced ids than this, a slip is likelier than the wrong instance.
const FOREIGN_IDS: usize = 8;

/// Follows a submission one library at a time.
pub(crate) struct Judge<'a> {
    pub instance: &'a Instance,
    report: Report,
    day: u64,
    /// The line of each library's entry; 0 while it has none.
    entry_line: Vec<usize>,
    last_lister: Vec<LibraryId>,
    scanned: Vec<bool>,
    listed_ids: usize,
}

impl<'a> Judge<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            report: Report::default(),
            day: 0,
            entry_line: vec![0; instance.library_count()],
            last_lister: vec![LibraryId::MAX; instance.book_count()],
            scanned: vec![false; instance.book_count()],
            listed_ids: 0,
        }
    }

    /// Counts a finding, and words it if it is to be listed.
    pub fn find(
        &mut self,
        code: Code,
        line: usize,
        library: Option<LibraryId>,
        message: impl FnOnce() -> String,
    ) {
        let count = self.report.counts.entry(code).or_default();
        *count += 1;
        if *count <= LISTED_FINDINGS {
            let (severity, message, remedy) = (code.severity(), message(), code.remedy());
            self.report.findings.push(Finding { severity, code, line, message, remedy, library });
        }
    }

    pub fn library_id(&self, id: i64) -> Option<LibraryId> {
        LibraryId::try_from(id).ok().filter(|id| self.instance.libraries().contains(id))
    }

    pub fn section(&mut self, id: i64, line: usize, books: &[i64], list_line: usize) {
        self.listed_ids += books.len();
        let Some(library) = self.library_id(id) else {
            self.report.books_misplaced += books.len();
            let libraries = self.instance.library_count();
            let message = || format!("there is no library {id} ({})", id_range(libraries));
            return self.find(Code::UnknownLibrary, line, None, message);
        };
        if let first @ 1.. = self.entry_line[library as usize] {
            let message = || format!("library {library} is listed again (first on line {first})");
            return self.find(Code::LibraryTwice, line, Some(library), message);
        }
        self.entry_line[library as usize] = line;
        let books = self.held_books(library, books, list_line);
        self.ship(library, &books, line, list_line);
        self.report.usable.push(library, books);
    }

    /// Reports the books that break a rule, once for each kind, and returns the others.
    fn held_books(&mut self, library: LibraryId, books: &[i64], line: usize) -> Vec<BookId> {
        let (mut held, mut unknown, mut not_held, mut twice) = (vec![], vec![], vec![], vec![]);
        for &id in books {
            match BookId::try_from(id).ok().filter(|&b| (b as usize) < self.scanned.len()) {
                None => unknown.push(id),
                Some(book) if !self.instance.holds(library, book) => not_held.push(id),
                Some(book) if self.last_lister[book as usize] == library => twice.push(id),
                Some(book) => {
                    self.last_lister[book as usize] = library;
                    held.push(book);
                }
            }
        }
        self.report.books_misplaced += unknown.len() + not_held.len();
        if !unknown.is_empty() {
            let range = id_range(self.scanned.len());
            let verb = if unknown.len() == 1 { "is" } else { "are" };
            let message = || format!("there {verb} no {} ({range})", some_books(&unknown));
            self.find(Code::UnknownBook, line, Some(library), message);
        }
        if !not_held.is_empty() {
            let message = || format!("library {library} does not hold {}", some_books(&not_held));
            self.find(Code::BookNotHeld, line, Some(library), message);
        }
        if !twice.is_empty() {
            let message = || format!("library {library} lists {} twice", some_books(&twice));
            self.find(Code::BookTwice, line, Some(library), message);
        }
        held
    }

    fn ship(&mut self, library: LibraryId, books: &[BookId], line: usize, list_line: usize) {
        self.day += u64::from(self.instance.signup_days(library));
        let days_left = u64::from(self.instance.days()).saturating_sub(self.day);
        let slots = days_left * u64::from(self.instance.books_per_day(library));
        let (shipped, ignored) = books.split_at(slots.min(books.len() as u64) as usize);
        let mut repeated = Vec::new();
        for &book in shipped {
            if std::mem::replace(&mut self.scanned[book as usize], true) {
                repeated.push(i64::from(book));
            } else {
                self.report.usable_score += u64::from(self.instance.score(book));
            }
        }
        self.report.books_after_deadline += ignored.len() as u64;
        self.report.books_repeated += repeated.len() as u64;

        let lost = || format!("{} ignored", counted(ignored.len(), "book"));
        if days_left == 0 {
            let (day, days) = (counted(self.day, "day"), grouped(self.instance.days()));
            let message =
                || format!("library {library} is ready after {day} of {days}: {}", lost());
            self.find(Code::LateLibrary, line, Some(library), message);
        } else if !ignored.is_empty() {
            let message =
                || format!("library {library} has {}: {}", counted(slots, "slot"), lost());
            self.find(Code::OverCapacity, list_line, Some(library), message);
        }
        if !repeated.is_empty() {
            let books = some_books(&repeated);
            let slots = if repeated.len() == 1 { "a slot" } else { "slots" };
            let message =
                || format!("library {library} spends {slots} on {books}, already shipped");
            self.find(Code::RepeatedBook, list_line, Some(library), message);
        }
    }

    pub fn finish(mut self) -> Report {
        if self.report.books_misplaced >= FOREIGN_IDS
            && 2 * self.report.books_misplaced > self.listed_ids
        {
            let (foreign, listed) = (self.report.books_misplaced, self.listed_ids);
            let message = || {
                format!(
                    "this seems to belong to another instance: {} of its {} do not fit this one",
                    grouped(foreign),
                    counted(listed, "book")
                )
            };
            self.find(Code::OtherInstance, 1, None, message);
        }
        self.report.findings.sort_by_key(|finding| (finding.code, finding.line));
        self.report
    }
}

pub(crate) fn id_range(count: usize) -> String {
    count
        .checked_sub(1)
        .map_or("the instance has none".into(), |last| format!("ids run 0 to {last}"))
}

fn some_books(ids: &[i64]) -> String {
    const NAMED: usize = 3;
    let named: Vec<String> = ids.iter().take(NAMED).map(i64::to_string).collect();
    match &named[..] {
        _ if ids.len() > NAMED => {
            format!("books {} and {} more", named.join(", "), grouped(ids.len() - NAMED))
        }
        [others @ .., last] if ids.len() > 1 => format!("books {} and {last}", others.join(", ")),
        _ => format!("book {}", named.concat()),
    }
}
