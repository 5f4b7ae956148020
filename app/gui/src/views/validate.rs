//! The verdict on a submission file, all its findings, and its repair.

use bookscan_experiment::table::Cell;
use bookscan_model::{Code, Finding, Severity, counted, grouped};
use egui::{Button, CollapsingHeader, Label, Panel, RichText, ScrollArea, Ui};

use super::solution::SolutionView;
use crate::background::Background;
use crate::state::{Document, EntryId, State, Tab, Validation};
use crate::theme::Palette;
use crate::widgets::table::{Heading, csv_button_ui};
use crate::widgets::{empty_ui, primary, rest_of_row_ui, right_ui};

const HEADINGS: [Heading; 5] = [
    ("Severity", 0.0, true),
    ("Kind", 0.0, true),
    ("Line", 0.0, false),
    ("Cause", 0.0, true),
    ("Remedy", 0.0, true),
];
/// A group scrolls beyond this many findings; a line is cut after this many characters.
const VISIBLE_FINDINGS: usize = 6;
const LONGEST_LINE: usize = 400;

#[derive(Default)]
pub struct ValidateView {
    /// The file's entry, and the finding that was clicked.
    selected: Option<(EntryId, Finding)>,
}

impl ValidateView {
    pub fn ui(&mut self, ui: &mut Ui, state: &mut State, solution: &mut SolutionView) {
        let Some((document, validation)) =
            state.document.as_ref().and_then(|d| Some((d, d.validation.as_ref()?)))
        else {
            let hint = "Open or drop any submission for this instance, to see its score and everything that is wrong with it.";
            return empty_ui(ui, "Validate a submission", hint, |ui| {
                if ui.add(primary("Open a submission…").min_size([160.0, 30.0].into())).clicked()
                {
                    state.choose_submission();
                }
            });
        };
        let background = &state.background;
        verdict_ui(ui, validation, background);
        if let Some((entry, changes)) = &validation.repaired {
            repaired_ui(ui, document, *entry, changes, background);
        }
        ui.separator();
        if let Some((_, finding)) =
            self.selected.as_ref().filter(|selected| selected.0 == validation.entry)
        {
            let frame =
                egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..egui::Margin::ZERO });
            Panel::bottom("finding")
                .frame(frame)
                .resizable(false)
                .show(ui, |ui| place_ui(ui, document, validation, finding, background, solution));
        }
        if validation.report.findings.is_empty() {
            ui.label("Nothing is wrong with it, and no slot is wasted on a late or repeated book.");
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut severity = None;
            for group in validation.report.groups() {
                if severity.replace(group[0].severity) != Some(group[0].severity) {
                    ui.add_space(4.0);
                    ui.strong(if group[0].severity == Severity::Error {
                        "Errors: the contest would refuse the file"
                    } else {
                        "Warnings: allowed, but wasteful or odd"
                    });
                }
                self.group_ui(ui, group, validation.entry);
            }
        });
    }

    fn group_ui(&mut self, ui: &mut Ui, group: &[Finding], entry: EntryId) {
        let Finding { severity, code, remedy, .. } = group[0];
        let colour = if severity == Severity::Error {
            ui.visuals().error_fg_color
        } else {
            ui.visuals().warn_fg_color
        };
        let title =
            RichText::new(format!("{} ({})", code.title(), grouped(group.len()))).color(colour);
        CollapsingHeader::new(title).id_salt((entry, code.title())).default_open(true).show(
            ui,
            |ui| {
                ui.weak(format!("Remedy: {remedy}"));
                ui.spacing_mut().item_spacing.y = 0.0;
                let row_height = ui.spacing().interact_size.y;
                // Half a row shows that there are more.
                let is_short = group.len() <= VISIBLE_FINDINGS + 2;
                let rows =
                    if is_short { group.len() as f32 } else { VISIBLE_FINDINGS as f32 + 0.5 };
                let list = ScrollArea::vertical()
                    .id_salt(code.title())
                    .auto_shrink([false, true])
                    .max_height(row_height * rows);
                list.min_scrolled_height(row_height * rows).show_rows(
                    ui,
                    row_height,
                    group.len(),
                    |ui, visible| {
                        for finding in &group[visible] {
                            let is_selected = self
                                .selected
                                .as_ref()
                                .is_some_and(|selected| selected.1 == *finding);
                            let text = format!("Line {}: {}", finding.line, finding.message);
                            if ui.add(Button::selectable(is_selected, text).truncate()).clicked() {
                                self.selected = Some((entry, finding.clone()));
                            }
                        }
                    },
                );
            },
        );
    }
}

fn show_in_solution(background: &Background, entry: EntryId) {
    background.post(move |state| {
        state.tab = Tab::Solution;
        state.document.iter_mut().for_each(|document| document.selected = Some(entry));
    });
}

fn verdict_ui(ui: &mut Ui, validation: &Validation, background: &Background) {
    let report = &validation.report;
    let has = |code| report.findings.iter().any(|finding| finding.code == code);
    let (verdict, colour) = match report.score() {
        Some(score) => (format!("Valid: scores {}", grouped(score)), Palette::of(ui).green),
        None if has(Code::IsInstance) => {
            ("Invalid: this is an instance".into(), ui.visuals().error_fg_color)
        }
        None if has(Code::OtherInstance) => {
            ("Invalid: made for another instance".into(), ui.visuals().error_fg_color)
        }
        None => ("Invalid".into(), ui.visuals().error_fg_color),
    };
    ui.label(RichText::new(verdict).size(22.0).color(colour));
    let mut summary = format!(
        "{} and {}",
        counted(report.count(Severity::Error), "error"),
        counted(report.count(Severity::Warning), "warning")
    );
    if !report.is_valid() {
        summary += &format!("; what can be followed scores {}", grouped(report.usable_score));
    }
    let name = validation.path.file_name().unwrap_or_default().to_string_lossy();
    ui.horizontal(|ui| rest_of_row_ui(ui, format!("{name}: {summary}.")));
    ui.horizontal(|ui| {
        let can_repair =
            !report.findings.is_empty() && !has(Code::IsInstance) && validation.repaired.is_none();
        if ui
            .add_enabled(can_repair, primary("Repair"))
            .on_hover_text("Makes a clean copy. The file is not touched.")
            .clicked()
        {
            background.post(State::repair);
        }
        if ui
            .button("Draw it")
            .on_hover_text("Shows it in the Solution view, as far as it can be followed")
            .clicked()
        {
            show_in_solution(background, validation.entry);
        }
        if ui.button("Open another…").clicked() {
            background.post(State::choose_submission);
        }
        let cells = |index: usize| {
            let Finding { severity, code, line, message, remedy, .. } = &report.findings[index];
            vec![
                Cell::Text(format!("{severity:?}")),
                Cell::text(code.title()),
                (*line as u64).into(),
                Cell::text(message),
                Cell::text(remedy),
            ]
        };
        right_ui(ui, |ui| {
            csv_button_ui(ui, background, "findings", &HEADINGS, report.findings.len(), cells)
        });
    });
}

fn repaired_ui(
    ui: &mut Ui,
    document: &Document,
    entry: EntryId,
    changes: &[String],
    background: &Background,
) {
    ui.group(|ui| {
        ui.set_width(ui.available_width());
        ui.horizontal(|ui| {
            ui.strong(format!(
                "The repaired copy is valid and scores {}.",
                grouped(document.entry(entry).map_or(0, |entry| entry.score))
            ));
            if ui.add(primary("Save the copy…")).clicked() {
                background.post(move |state| state.save(entry, Box::new(|_| {})));
            }
            if ui.button("Draw the copy").clicked() {
                show_in_solution(background, entry);
            }
        });
        ScrollArea::vertical()
            .id_salt("changes")
            .max_height(100.0)
            .show(ui, |ui| changes.iter().for_each(|change| drop(ui.label(change))));
    });
}

/// The finding's line among its neighbours, and its library.
fn place_ui(
    ui: &mut Ui,
    document: &Document,
    validation: &Validation,
    finding: &Finding,
    background: &Background,
    solution: &mut SolutionView,
) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for (index, line) in
        validation.lines.iter().enumerate().skip(finding.line.saturating_sub(3)).take(4)
    {
        let shown: String =
            line.chars().take(LONGEST_LINE).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let text = RichText::new(format!("{:>6}  {shown}", index + 1)).monospace();
        let text = if index + 1 == finding.line {
            text.background_color(ui.visuals().selection.bg_fill).strong()
        } else {
            text.weak()
        };
        ui.add(Label::new(text).truncate());
    }
    let Some(library) = finding.library else { return };
    let instance = &document.instance;
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let (books, signup) = (
            counted(instance.books(library).len(), "book"),
            counted(instance.signup_days(library), "day"),
        );
        ui.label(format!(
            "Library {library} holds {books}, signs up in {signup} and ships {} a day.",
            grouped(instance.books_per_day(library))
        ));
        if ui.button("Show the library").clicked() {
            solution.select(library);
            show_in_solution(background, validation.entry);
        }
    });
}
