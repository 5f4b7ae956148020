//! The verdict on the selected schedule: its findings, marked on its timeline, and its repair.

use bookscan_model::table::Cell;
use bookscan_model::{Code, Finding, Report, Severity, counted, grouped};
use egui::{Label, Panel, RichText, ScrollArea, Ui};

use super::exports::csv_button_ui;
use super::page::{lead_ui, main_button};
use super::scene::{Scene, Shown};
use super::shortcuts;
use super::solution::nothing_selected_ui;
use super::standing::standing_ui;
use super::timeline::{Overlay, Timeline};
use crate::state::{FileAction, InspectAction, Origin, ScheduleAction};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{rest_of_row_ui, right_ui};

const KIND_HEADINGS: [Heading; 2] =
    [Heading::text("Finding", 162.0), Heading::number("Count", 44.0)];
const CSV_HEADINGS: [Heading; 5] = [
    Heading::text("Severity", 0.0),
    Heading::text("Kind", 0.0),
    Heading::number("Line", 0.0),
    Heading::text("Cause", 0.0),
    Heading::text("Remedy", 0.0),
];
/// The timeline's share of the height, where findings need the rest.
const TIMELINE_SHARE: f32 = 0.71;
const KINDS_WIDTH: f32 = 244.0;
const LEAST_FINDINGS_HEIGHT: f32 = 170.0;

#[derive(Default)]
pub struct ValidateView {
    timeline: Timeline,
    /// The revision that the next two are of.
    revision: u64,
    kind: Option<Code>,
    finding: Option<Finding>,
}

impl ValidateView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let Some(shown) = scene.shown() else { return nothing_selected_ui(ui, scene) };
        let (report, inspection) = (&shown.judged.report, &scene.state.inspection);
        if std::mem::replace(&mut self.revision, shown.judged.revision) != shown.judged.revision {
            (self.kind, self.finding) = (None, None);
        }
        if !is_foreign(report) {
            let colour = if report.is_valid() {
                ui.visuals().strong_text_color()
            } else {
                ui.visuals().error_fg_color
            };
            standing_ui(ui, scene, shown.document, report.usable_score, colour);
        }
        lead_ui(ui, &verdict(shown), |ui| main_button_ui(ui, scene, shown));
        let changes =
            if let Origin::Repair(changes) = &shown.schedule.origin { &changes[..] } else { &[] };
        let needs_room = !report.findings.is_empty() || !changes.is_empty();
        let overlay = Overlay {
            selected: inspection.library,
            selections: inspection.selections,
            findings: &report.findings,
            ..Overlay::default()
        };
        if !is_foreign(report) {
            self.timeline.ui(
                ui,
                scene,
                shown,
                &overlay,
                match needs_room {
                    true => (TIMELINE_SHARE * ui.available_height())
                        .min(ui.available_height() - LEAST_FINDINGS_HEIGHT),
                    false => ui.available_height(),
                },
            );
        }
        if !report.findings.is_empty() {
            self.findings_ui(ui, scene, shown);
        } else if needs_room {
            ui.strong("What the repair changed");
            ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| changes.iter().for_each(|change| drop(ui.label(change))));
        }
    }

    fn findings_ui(&mut self, ui: &mut Ui, scene: Scene, shown: Shown) {
        let report = &shown.judged.report;
        let margin = |margin| egui::Frame::NONE.inner_margin(margin);
        if let Some(finding) = &self.finding {
            let frame = margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
            Panel::bottom("finding")
                .frame(frame)
                .resizable(false)
                .show(ui, |ui| place_ui(ui, shown, finding));
        }
        let Some(chosen) = report
            .groups()
            .find(|group| Some(group[0].code) == self.kind)
            .or(report.groups().next())
        else {
            return;
        };
        let frame = margin(egui::Margin { right: 8, ..egui::Margin::ZERO });
        Panel::left("kinds").frame(frame).resizable(false).exact_size(KINDS_WIDTH).show(ui, |ui| {
            let groups: Vec<&[Finding]> = report.groups().collect();
            let cells = |row: usize| {
                vec![
                    Cell::text(groups[row][0].code.title()),
                    (report.count_of(groups[row][0].code) as u64).into(),
                ]
            };
            let selected = groups.iter().position(|group| group[0].code == chosen[0].code);
            let rows = Rows { count: groups.len(), selectable: true, selected, ..Rows::default() };
            if let Some(row) = table_ui(ui, "kinds of finding", &KIND_HEADINGS, rows, cells) {
                (self.kind, self.finding) = (Some(groups[row][0].code), None);
            }
        });
        let frame = margin(egui::Margin { left: 8, ..egui::Margin::ZERO });
        frame.show(ui, |ui| self.group_ui(ui, scene, report, chosen));
    }

    fn group_ui(&mut self, ui: &mut Ui, scene: Scene, report: &Report, group: &[Finding]) {
        let Finding { severity, code, remedy, .. } = group[0];
        let (meaning, colour) = match severity {
            Severity::Error => {
                ("An error: the contest would refuse the file.", ui.visuals().error_fg_color)
            }
            Severity::Warning => ("The contest allows this.", ui.visuals().warn_fg_color),
        };
        let head = |ui: &mut Ui| {
            export_ui(ui, scene, report);
            rest_of_row_ui(ui, RichText::new(format!("{meaning} {remedy}")).color(colour));
        };
        ui.horizontal(|ui| right_ui(ui, head));
        let title = match report.count_of(code) > group.len() {
            true => format!("The first {} places", grouped(group.len())),
            false => "Where".into(),
        };
        let headings = [Heading::text(&title, ui.available_width() - 24.0)];
        let cells = |row: usize| {
            vec![Cell::Text(format!("Line {}: {}", group[row].line, group[row].message))]
        };
        let selected = group.iter().position(|finding| self.finding.as_ref() == Some(finding));
        let rows = Rows { count: group.len(), selectable: true, selected, ..Rows::default() };
        if let Some(row) = table_ui(ui, code.title(), &headings, rows, cells) {
            self.finding = Some(group[row].clone());
            scene.send(InspectAction::SelectLibrary(group[row].library));
        }
    }
}

/// Whether it is no schedule for this instance at all, so that there is nothing to draw or repair.
fn is_foreign(report: &Report) -> bool {
    report.foreign().is_some()
}

fn verdict(Shown { schedule, judged, .. }: Shown) -> String {
    let (report, label) = (&judged.report, &schedule.label);
    let [errors, warnings] =
        [Severity::Error, Severity::Warning].map(|severity| report.count(severity));
    let counts =
        format!("{label} has {} and {}.", counted(errors, "error"), counted(warnings, "warning"));
    match report.foreign().map(|finding| finding.code) {
        Some(Code::NotASubmission) => format!("Invalid: {label} is no submission."),
        Some(Code::IsInstance) => format!("Invalid: {label} is an instance."),
        Some(_) => format!("Invalid: {label} was made for another instance."),
        None if errors > 0 => format!(
            "Invalid: {counts} What can be followed of it scores {}.",
            grouped(report.usable_score)
        ),
        None if warnings > 0 => format!("Valid: {counts}"),
        None => format!("Valid: {label} breaks no rule."),
    }
}

fn main_button_ui(ui: &mut Ui, scene: Scene, Shown { schedule, judged, .. }: Shown) {
    if matches!(schedule.origin, Origin::Repair(_)) {
        scene.on_click(ui.add(main_button("Save the copy…")), FileAction::Save(schedule.id));
    } else if judged.report.findings.is_empty() || is_foreign(&judged.report) {
        shortcuts::OPEN_SUBMISSION.button_ui(ui, main_button("Open another…"), scene);
    } else {
        let repair = ui
            .add(main_button("Repair"))
            .on_hover_text("Makes a clean copy. The file is not touched.");
        scene.on_click(repair, ScheduleAction::Repair);
    }
}

fn export_ui(ui: &mut Ui, scene: Scene, report: &Report) {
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
    csv_button_ui(ui, scene, "findings", &CSV_HEADINGS, report.findings.len(), cells);
}

/// The finding's line, between its neighbours.
fn place_ui(ui: &mut Ui, Shown { judged, .. }: Shown, finding: &Finding) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for (line, number) in judged.lines.iter().zip(1..).skip(finding.line.saturating_sub(2)).take(3)
    {
        let text = RichText::new(format!("{number:>6}  {}", line.replace(char::is_control, " ")))
            .monospace();
        let is_it = number == finding.line;
        ui.add(
            Label::new(if is_it {
                text.background_color(ui.visuals().selection.bg_fill).strong()
            } else {
                text.weak()
            })
            .truncate(),
        );
    }
}
