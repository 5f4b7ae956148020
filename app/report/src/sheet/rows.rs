//! Finds the header of a sheet, and splits its rows.

use bookscan_model::read::{ParseError, text};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A title and notes may stand above the header, but not more lines than this.
const MOST_LINES_ABOVE: usize = 50;
/// What each column may be headed, in the order of [`Row`]'s fields. Only the last may be missing.
const HEADINGS: [&[&str]; 4] = [
    &["instance", "instancename", "dataset"],
    &["algorithm", "solver", "method"],
    &["score"],
    &["seed"],
];
const TOTALS: [&str; 5] = ["total", "totals", "sum", "mean", "average"];

pub struct Spreadsheet {
    pub separator: u8,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: usize,
    pub instance: String,
    pub algorithm: String,
    pub score: String,
    pub seed: String,
}

struct Header {
    separator: u8,
    /// For each of [`HEADINGS`].
    columns: [Option<usize>; 4],
    width: usize,
}

pub fn read(content: &str) -> Result<Spreadsheet, ParseError> {
    let lines: Vec<&str> = text::lines(content).collect();
    let mut candidates = lines.iter().take(MOST_LINES_ABOVE).enumerate();
    let Some((above, header)) =
        candidates.find_map(|(index, line)| Some((index, Header::of(line)?)))
    else {
        return Err(ParseError::new(
            1,
            "no line names the columns instance, algorithm and score; a sheet has a row for each run, such as e.txt,ils,5240000",
        ));
    };
    let body = lines[above + 1..].join("\n");
    let (mut rows, mut line, mut counted_to) = (Vec::new(), above + 2, 0);
    for record in reader(&body, header.separator).records() {
        let record = record.map_err(|error| ParseError::new(line, error.to_string()))?;
        // The reader's position is before any empty lines that it skips.
        let start = record.position().map_or(counted_to, |position| position.byte() as usize);
        let start = body.len() - body[start..].trim_start_matches('\n').len();
        line += body[counted_to..start].matches('\n').count();
        counted_to = start;
        rows.extend(header.row(&record, line)?);
    }
    if rows.is_empty() {
        return Err(ParseError::new(above + 1, "there are no scores below this header"));
    }
    Ok(Spreadsheet { separator: header.separator, rows })
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// A cell without its padding, and without the marks by which spreadsheets keep text from being a formula.
fn cleaned(cell: &str) -> &str {
    let cell = cell.trim_matches(|character: char| {
        character.is_whitespace() || "\u{FEFF}\u{200B}".contains(character)
    });
    let quoted = cell
        .strip_prefix('=')
        .unwrap_or(cell)
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    let guarded = cell.strip_prefix('\'').filter(|rest| {
        rest.starts_with(|first: char| "=+-@".contains(first) || first.is_ascii_digit())
    });
    quoted.or(guarded).unwrap_or(cell)
}

fn is_heading(cell: &str, headings: &[&str]) -> bool {
    let letters: String = cell.chars().filter(|character| character.is_alphanumeric()).collect();
    headings.contains(&letters.to_lowercase().as_str())
}

impl Header {
    fn of(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let record = reader(line, separator).records().next()?.ok()?;
            let column = |headings: &[&str]| {
                headings.iter().find_map(|&heading| {
                    record.iter().position(|cell| is_heading(cell, &[heading]))
                })
            };
            let columns = HEADINGS.map(column);
            columns[..3].iter().all(Option::is_some).then_some(Self {
                separator,
                columns,
                width: record.len(),
            })
        })
    }

    /// `None` for a line that holds no run: an empty one, a note, a total, or the header again.
    fn row(&self, record: &csv::StringRecord, line: usize) -> Result<Option<Row>, ParseError> {
        let cells = self
            .columns
            .map(|column| column.and_then(|column| record.get(column)).map_or("", cleaned));
        let [instance, algorithm, score, seed] = cells;
        let mut filled = record.iter().map(cleaned).filter(|cell| !cell.is_empty());
        let is_total = is_heading(instance, &TOTALS)
            || (instance.is_empty() && filled.clone().any(|cell| is_heading(cell, &TOTALS)));
        let is_note = filled.next().is_none_or(|first| first.starts_with('#') && score.is_empty())
            || (filled.next().is_none() && score.parse::<f64>().is_err());
        if is_note
            || is_total
            || (is_heading(algorithm, HEADINGS[1]) && is_heading(score, HEADINGS[2]))
        {
            return Ok(None);
        }
        let fault = if record.iter().skip(self.width).any(|cell| !cleaned(cell).is_empty()) {
            format!(
                "it has more cells than the header; put quotes around a value with {:?} in it",
                char::from(self.separator)
            )
        } else if self.columns[2] >= Some(record.len()) {
            "it ends before its score".into()
        } else if let Some((_, headings)) =
            cells.iter().zip(HEADINGS).take(2).find(|(cell, _)| cell.is_empty())
        {
            format!("it names no {}", headings[0])
        } else if cells.iter().any(|cell| cell.contains('\n')) {
            "a quote is not closed".into()
        } else {
            let [instance, algorithm, score, seed] =
                [instance, algorithm, score, seed].map(String::from);
            return Ok(Some(Row { line, instance, algorithm, score, seed }));
        };
        Err(ParseError::new(line, fault))
    }
}
