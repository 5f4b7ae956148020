//! The scoreboard's table: a row for each instance, a column for each source, and the totals.

use bookscan_figure::Colour;
use bookscan_model::table::Cell;
use bookscan_model::{counted, grouped};
use bookscan_round::Target;
use egui::{Label, RichText, Ui};

use super::duel::Duel;
use super::lines::{Line, Source};
use crate::state::{FileAction, HistoryAction};
use crate::theme::paint;
use crate::views::scene::Scene;
use crate::views::standing::CRUDE;
use crate::widgets::table::{Heading, Rows, Sort, table_of_cells_ui};

/// The width that the table needs with a column for one source's lead over the other.
const WIDTH_FOR_LEAD: f32 = 860.0;

/// What a column of the table holds.
#[derive(Clone, Copy)]
enum Field<'a> {
    Instance,
    Source(&'a Source<'a>, &'a str),
    Lead(Duel<'a>, &'a str),
    Best,
    Change,
    Published,
    Bound,
    Left,
    Target,
}

impl<'a> Field<'a> {
    fn heading(self) -> Heading<'a> {
        match self {
            Self::Instance => Heading::text("Instance", 130.0),
            Self::Source(source, title) => {
                // The width allows for a version, so that it stays the same when one is added.
                let width = (7.0 * source.name.chars().count() as f32 + 24.0).clamp(74.0, 110.0);
                Heading::number(title, width).with_help(source.description())
            }
            Self::Lead(_, title) => Heading::number(title, 84.0).with_help("Click a figure to compare the two submissions"),
            Self::Best => Heading::number("Best of all", 78.0).with_help("Of every file and run. A star marks a schedule that is in no file."),
            Self::Change => Heading::number("Last rewrite", 74.0).with_help("What the latest rewrite of one of its files gained or lost"),
            Self::Published => Heading::number("Published", 70.0).with_help("The best published score"),
            Self::Bound => Heading::number("Bound", 70.0).with_help("No schedule scores more. A crude one is grey; opening or solving the instance tightens it."),
            Self::Left => Heading::number("Points left", 68.0).with_help("From the best of all to the bound, or while that is crude, to the best published score"),
            Self::Target => Heading::text("", 92.0),
        }
    }

    fn number(self, line: &Line) -> Option<i64> {
        let score = match self {
            Self::Instance | Self::Target => None,
            Self::Source(source, _) => source.score(line),
            Self::Best => line.standing.score,
            Self::Change => return line.change,
            Self::Lead(duel, _) => return Some(duel.lead(line)),
            Self::Published => line.standing.best_known,
            Self::Bound => Some(line.standing.bound),
            Self::Left => line.standing.known_points_left(),
        };
        score.map(u64::cast_signed)
    }

    fn cell(self, line: &Line) -> Cell {
        match (self, self.number(line)) {
            (Self::Instance, _) => Cell::text(&line.standing.name),
            (Self::Best, None) => Cell::text("none"),
            (Self::Best, Some(score)) if line.document.improvement().is_some() => {
                Cell::Text(format!("* {}", grouped(score)))
            }
            (Self::Change | Self::Lead(..), Some(change)) => Cell::Change(change),
            (_, number) => number.map_or(Cell::Empty, |number| Cell::Whole(number.into())),
        }
    }

    fn total(self, lines: &[Line]) -> Cell {
        let numbers = lines.iter().map(|line| self.number(line));
        let sum = match self {
            Self::Instance => return Cell::text("Total"),
            Self::Target if lines.iter().any(|line| Self::Left.number(line).is_none()) => {
                return Cell::text("where known");
            }
            Self::Target => None,
            Self::Change | Self::Lead(..) => return Cell::Change(numbers.flatten().sum()),
            Self::Source(..) | Self::Best | Self::Left => Some(numbers.flatten().sum()),
            // A sum of only some would look like a total to beat.
            Self::Published | Self::Bound => numbers.sum::<Option<i64>>(),
        };
        sum.map_or(Cell::Empty, |sum| Cell::Whole(sum.into()))
    }
}

#[derive(Default)]
pub struct ScoreTable {
    sort: Sort,
}

impl ScoreTable {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, mut lines: Vec<Line>, sources: &[Source]) {
        let titles: Vec<String> = sources.iter().map(Source::title).collect();
        let mut fields = vec![Field::Instance];
        fields.extend(
            sources.iter().zip(&titles).map(|(source, title)| Field::Source(source, title)),
        );
        // More sources need the room themselves.
        let has_room = sources.len() == 2 && ui.available_width() >= WIDTH_FOR_LEAD;
        let duel = Duel::new(&lines, sources).filter(|_| has_room);
        let title = duel.map(|duel| format!("Lead of {}", duel.leader.title())).unwrap_or_default();
        fields.extend(duel.map(|duel| Field::Lead(duel, &title)));
        fields.push(Field::Best);
        fields.extend(lines.iter().any(|line| line.change.is_some()).then_some(Field::Change));
        fields.extend([Field::Published, Field::Bound, Field::Left, Field::Target]);
        lines.sort_by_key(|line| fields.get(self.sort.column).and_then(|field| field.number(line)));
        if self.sort.descending {
            lines.reverse();
        }
        let custom = |ui: &mut Ui, row: usize, column: usize| match lines.get(row) {
            Some(line) => cell_ui(ui, line, fields[column], sources),
            None => ui.strong(fields[column].total(&lines).display()).enabled(),
        };
        let cells = |row: usize| {
            fields
                .iter()
                .map(|field| lines.get(row).map_or(Cell::Empty, |line| field.cell(line)))
                .collect()
        };
        let rows = Rows {
            count: lines.len() + 1,
            selectable: true,
            sort: Some(&mut self.sort),
            custom: Some(&custom),
            ..Rows::default()
        };
        let headings: Vec<Heading> = fields.iter().map(|field| field.heading()).collect();
        let Some((row, column)) = table_of_cells_ui(ui, "scores", &headings, rows, cells) else {
            return;
        };
        let Some(fingerprint) = lines.get(row).map(|line| line.document.fingerprint().to_owned())
        else {
            return;
        };
        match fields[column] {
            Field::Source(Source { column: Some((index, source)), .. }, _)
                if source.results.contains_key(&fingerprint) =>
            {
                scene.send(HistoryAction::ShowResult(*index, fingerprint));
            }
            Field::Lead(duel, _) => duel.compare_on(&lines[row], scene),
            _ => scene.send(FileAction::Switch(fingerprint)),
        }
    }
}

/// A score that another source beats is grey.
fn result_ui(ui: &mut Ui, line: &Line, source: &Source, sources: &[Source]) {
    let Some(result) =
        source.column.and_then(|(_, column)| column.results.get(line.document.fingerprint()))
    else {
        return;
    };
    let text = match result.score {
        Some(score) if sources.iter().any(|other| other.score(line) > Some(score)) => {
            RichText::new(grouped(score)).weak()
        }
        Some(score) => RichText::new(grouped(score)).strong(),
        None => RichText::new(if source.has_files() { "invalid" } else { "failed" })
            .color(ui.visuals().error_fg_color),
    };
    ui.add(Label::new(text)).on_hover_ui(|ui| {
        ui.label(
            result
                .file
                .as_ref()
                .map_or("It is kept in the history.".into(), |file| file.display().to_string()),
        );
        ui.weak(match result.files {
            0 | 1 => "Click it to see where its points went.".into(),
            files => format!(
                "It is the best of {} here. Click it, and all are listed at the left.",
                counted(files, "file")
            ),
        });
    });
    if result.files > 1 {
        ui.label(RichText::new(format!("×{}", result.files)).small().weak());
    }
}

fn cell_ui(ui: &mut Ui, line: &Line, field: Field, sources: &[Source]) -> bool {
    let (standing, target) = (&line.standing, line.standing.target().1);
    match field {
        Field::Source(source, _) => {
            result_ui(ui, line, source, sources);
            return true;
        }
        Field::Bound if target != Target::Bound => {
            ui.weak(grouped(standing.bound)).on_hover_text(CRUDE)
        }
        Field::Left if target == Target::CrudeBound => ui.weak("not known").on_hover_text(CRUDE),
        Field::Target if line.document.schedules.iter().any(|schedule| schedule.is_running()) => {
            ui.label("solving…")
        }
        Field::Target if standing.is_optimal() => {
            ui.colored_label(paint(ui, Colour::Gained), "optimal")
        }
        Field::Target => ui.weak(match target {
            Target::Bound => "to the bound",
            Target::Published => "to published",
            Target::CrudeBound if standing.best_known.is_none() => "",
            Target::CrudeBound if standing.score > standing.best_known => "beats published",
            Target::CrudeBound => "as published",
        }),
        _ => return false,
    };
    true
}
