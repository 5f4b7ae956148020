//! A table of text and numbers, written as CSV, Markdown, LaTeX, HTML or aligned text.
//!
//! Text may come from file names, so each format escapes whatever it would otherwise act on.

use std::collections::BTreeSet;

use crate::{grouped, signed};

/// One value.
#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// Nothing.
    Empty,
    /// Text.
    Text(String),
    /// A whole number.
    Whole(i128),
    /// A gain or a loss, which people read with its sign.
    Change(i64),
    /// A number, and its decimal places.
    Real(f64, usize),
}

impl From<u64> for Cell {
    fn from(number: u64) -> Self {
        Self::Whole(number.into())
    }
}

impl From<Option<u64>> for Cell {
    fn from(number: Option<u64>) -> Self {
        number.map_or(Self::Empty, Self::from)
    }
}

impl Cell {
    /// A cell of text.
    pub fn text(text: &(impl ToString + ?Sized)) -> Self {
        Self::Text(text.to_string())
    }

    /// The value for people: numbers have separators, and text is on one line.
    pub fn display(&self) -> String {
        match self {
            Self::Text(text) => text.replace(char::is_control, " "),
            Self::Change(change) => signed(*change),
            _ => match self.plain().split_once('.') {
                Some((whole, fraction)) => format!("{}.{fraction}", grouped(whole)),
                None => grouped(self.plain()),
            },
        }
    }

    fn plain(&self) -> String {
        match self {
            Self::Empty => String::new(),
            // A spreadsheet would take these for formulas.
            Self::Text(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
                format!("'{text}")
            }
            Self::Text(text) => text.clone(),
            Self::Whole(number) => number.to_string(),
            Self::Change(change) => change.to_string(),
            Self::Real(number, places) => format!("{number:.places$}"),
        }
    }
}

/// Rows under headers.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    /// The columns' names, in snake case.
    pub headers: Vec<String>,
    /// The rows.
    pub rows: Vec<Vec<Cell>>,
    /// The columns that are headed by a name of the user's, which is shown as it is.
    named_columns: BTreeSet<usize>,
}

impl Table {
    /// Collects a table.
    pub fn new(headers: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            headers: headers.iter().map(|&header| header.into()).collect(),
            rows: rows.into_iter().collect(),
            named_columns: BTreeSet::new(),
        }
    }

    /// Adds a column at the right, under any name.
    pub fn add_column(&mut self, name: &str, cells: impl IntoIterator<Item = Cell>) {
        self.named_columns.insert(self.headers.len());
        self.headers.push(name.into());
        let cells = cells.into_iter().chain(std::iter::repeat(Cell::Empty));
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }

    /// The same table with every text rewritten.
    #[must_use]
    pub fn with_text(mut self, rewrite: impl Fn(&str) -> String) -> Self {
        let cells = self.rows.iter_mut().flatten();
        let texts =
            cells.filter_map(|cell| if let Cell::Text(text) = cell { Some(text) } else { None });
        texts.chain(&mut self.headers).for_each(|text| *text = rewrite(text));
        self
    }

    /// A column's name for people.
    pub fn heading(&self, column: usize) -> String {
        match self.named_columns.contains(&column) {
            true => Cell::text(&self.headers[column]).display(),
            false => self.headers[column].replace("_percent", " %").replace('_', " "),
        }
    }

    /// Whether a column holds text, which is set flush left.
    pub fn is_text(&self, column: usize) -> bool {
        let cells =
            || self.rows.iter().map(|row| &row[column]).filter(|cell| **cell != Cell::Empty);
        cells().next().is_some() && cells().all(|cell| matches!(cell, Cell::Text(_)))
    }

    /// As CSV.
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::plain).collect());
        let headers: Vec<String> =
            self.headers.iter().map(|name| Cell::text(name).plain()).collect();
        // Writing to memory fails only on a row of the wrong length.
        let written =
            std::iter::once(headers).chain(rows).try_for_each(|row| writer.write_record(row));
        debug_assert!(written.is_ok());
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
    }

    /// As a Markdown table.
    pub fn to_markdown(&self) -> String {
        let mut lines = self.lines(markdown_text);
        lines.insert(
            1,
            self.columns()
                .map(|column| if self.is_text(column) { "---" } else { "--:" }.into())
                .collect(),
        );
        lines.iter().map(|line| format!("| {} |\n", line.join(" | "))).collect()
    }

    /// As a LaTeX `tabular` that needs no package.
    pub fn to_latex(&self) -> String {
        let alignment: String =
            self.columns().map(|column| if self.is_text(column) { 'l' } else { 'r' }).collect();
        let mut lines: Vec<String> =
            self.lines(latex_text).iter().map(|line| line.join(" & ") + " \\\\\n").collect();
        lines.insert(1, "\\hline\n".into());
        format!(
            "\\begin{{tabular}}{{{alignment}}}\n\\hline\n{}\\hline\n\\end{{tabular}}\n",
            lines.concat()
        )
    }

    /// As an HTML table. Cells of numbers have the class `number`.
    pub fn to_html(&self) -> String {
        let is_text = self.alignments();
        let row = |(index, line): (usize, Vec<String>)| {
            let tag = if index == 0 { "th" } else { "td" };
            let cell = |(column, text)| {
                format!(
                    "<{tag}{}>{text}</{tag}>",
                    if is_text[column] { "" } else { " class=\"number\"" }
                )
            };
            format!("<tr>{}</tr>\n", line.into_iter().enumerate().map(cell).collect::<String>())
        };
        format!(
            "<table>\n{}</table>\n",
            self.lines(html_text).into_iter().enumerate().map(row).collect::<String>()
        )
    }

    /// The same table in parts of at most so many rows, for pages.
    pub fn in_parts(&self, rows: usize) -> impl Iterator<Item = Self> {
        self.rows.chunks(rows).map(|rows| Self {
            rows: rows.to_vec(),
            headers: self.headers.clone(),
            named_columns: self.named_columns.clone(),
        })
    }

    /// Aligned for a terminal.
    pub fn to_text(&self) -> String {
        let (lines, is_text) = (self.lines(str::to_owned), self.alignments());
        let width = |column: usize| {
            lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = self.columns().map(width).collect();
        let pad = |(column, cell): (usize, &String)| match (is_text[column], widths[column]) {
            (true, width) => format!("{cell:<width$}"),
            (false, width) => format!("{cell:>width$}"),
        };
        lines
            .iter()
            .map(|line| line.iter().enumerate().map(pad).collect::<Vec<_>>().join("  "))
            .map(|line| line.trim_end().to_owned() + "\n")
            .collect()
    }

    fn alignments(&self) -> Vec<bool> {
        self.columns().map(|column| self.is_text(column)).collect()
    }

    fn columns(&self) -> std::ops::Range<usize> {
        0..self.headers.len()
    }

    fn lines(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let headings = self.columns().map(|column| escape(&self.heading(column))).collect();
        let rows =
            self.rows.iter().map(|row| row.iter().map(|cell| escape(&cell.display())).collect());
        std::iter::once(headings).chain(rows).collect()
    }
}

/// Text that Markdown shows as it is.
pub fn markdown_text(text: &str) -> String {
    let escape = |c: char| if "\\`*_[]<>|&#~$!".contains(c) { format!("\\{c}") } else { c.into() };
    text.chars().map(escape).collect()
}

/// Text that HTML and SVG show as it is.
pub fn html_text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Text that LaTeX shows as it is. A character that pdfLaTeX cannot set without a package is spelled
/// by its code, since it would stop the whole document.
pub fn latex_text(text: &str) -> String {
    const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßāăćčďēěğīłńňōőœřśşšťūůűźżž";
    let escape = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        // After `\\` these two would be read as its options.
        '[' | '*' => format!("{{{character}}}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '|' => "\\textbar{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '"' => "\\texttt{\"}".into(),
        _ if character.is_control() => " ".into(),
        _ if character.is_ascii()
            || character.to_lowercase().all(|letter| ACCENTED.contains(letter))
                && character < '\u{180}' =>
        {
            character.into()
        }
        _ => format!("{{[}}U+{:04X}]", u32::from(character)),
    };
    text.chars().map(escape).collect()
}
