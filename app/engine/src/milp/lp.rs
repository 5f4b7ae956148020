//! The CPLEX LP format, as far as the models need it.

use std::io::{self, Write};

use bookscan_model::{BookId, LibraryId};

use crate::schedule::Tables;
use crate::task::settings::Model;

/// A coefficient and a variable.
pub type Term = (i64, String);

/// Readers limit the length of a line.
const TERMS_PER_LINE: usize = 8;

pub struct Writer<'a> {
    out: &'a mut dyn Write,
    rows: usize,
    /// The books that score, each with its holders that can ship.
    pub books: Vec<(BookId, Vec<LibraryId>)>,
    /// Upper bounds; every variable is at least 0.
    pub bounds: Vec<(String, i64)>,
    pub integers: Vec<String>,
    pub binaries: Vec<String>,
}

impl<'a> Writer<'a> {
    /// Writes the objective, which both models share: `z_B` says that book `B` is scanned.
    pub fn begin(out: &'a mut dyn Write, tables: &Tables, model: Model) -> io::Result<Self> {
        let instance = &tables.instance;
        let useful = |library: &LibraryId| tables.first_value(*library) > 0;
        let books: Vec<(BookId, Vec<LibraryId>)> = (0..instance.book_count() as BookId)
            .map(|book| {
                (book, instance.holders(book).iter().copied().filter(useful).collect::<Vec<_>>())
            })
            .filter(|(book, holders)| instance.score(*book) > 0 && !holders.is_empty())
            .collect();
        let mut terms: Vec<Term> =
            books.iter().map(|(b, _)| (instance.score(*b).into(), format!("z_{b}"))).collect();
        let mut lp = Self {
            out,
            rows: 0,
            books,
            bounds: Vec::new(),
            integers: Vec::new(),
            binaries: Vec::new(),
        };
        // Readers refuse an empty objective or no rows, so there is always this one.
        terms.push((1, "nothing".into()));
        write!(lp.out, "\\ Book Scanning, {} model\nMaximize\n score:", model.name())?;
        lp.sum(terms)?;
        writeln!(lp.out, "\nSubject To")?;
        lp.row([(1, "nothing".into())], "<=", 0)?;
        Ok(lp)
    }

    pub fn row(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        relation: &str,
        limit: i64,
    ) -> io::Result<()> {
        self.rows += 1;
        write!(self.out, " r{}:", self.rows)?;
        self.sum(terms)?;
        writeln!(self.out, " {relation} {limit}")
    }

    fn sum(&mut self, terms: impl IntoIterator<Item = Term>) -> io::Result<()> {
        for (index, (coefficient, variable)) in terms.into_iter().enumerate() {
            let gap = if index > 0 && index % TERMS_PER_LINE == 0 { "\n  " } else { " " };
            let sign = if coefficient < 0 { '-' } else { '+' };
            write!(self.out, "{gap}{sign} {} {variable}", coefficient.abs())?;
        }
        Ok(())
    }

    pub fn end(self) -> io::Result<()> {
        writeln!(self.out, "Bounds")?;
        for (variable, most) in &self.bounds {
            writeln!(self.out, " 0 <= {variable} <= {most}")?;
        }
        for (section, variables) in [("Generals", &self.integers), ("Binaries", &self.binaries)] {
            if !variables.is_empty() {
                writeln!(self.out, "{section}")?;
                variables
                    .chunks(TERMS_PER_LINE)
                    .try_for_each(|line| writeln!(self.out, " {}", line.join(" ")))?;
            }
        }
        writeln!(self.out, "End")
    }
}
