//! The verdict on the selected schedule: its findings, marked on its timeline, and its repair.

use bookscan_figure::Colour;
use bookscan_model::table::Cell;
use bookscan_model::{Code, Finding, Report, Severity, counted, grouped};
use egui::{Button, Label, Panel, RichText, ScrollArea, Ui};

use super::exports::csv_button_ui;
use super::scene::{Scene, Shown};
use super::shortcuts;
use super::solution::{nothing_selected_ui, summary_ui};
use super::standing::standing_ui;
use super::timeline::{Overlay, Timeline};
use crate::state::{Action, Detail, FileAction, InspectAction, Origin, ScheduleAction, Tab};
use crate::theme::{ROW_HEIGHT, paint};
use crate::widgets::table::Heading;
use crate::widgets::{figure_ui, primary, rest_of_row_ui, right_ui};

const CSV_HEADINGS: [Heading; 5] = [
    Heading::text("Severity", 0.0),
    Heading::text("Kind", 0.0),
    Heading::number("Line", 0.0),
    Heading::text("Cause", 0.0),
    Heading::text("Remedy", 0.0),
];
/// The timeline's share of the height, where findings need the rest.
const TIMELINE_SHARE: f32 = 0.44;
const KINDS_WIDTH: f32 = 200.0;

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
        let (report, inspection) = (&shown.sheet.report, &scene.state.inspection);
        if std::mem::replace(&mut self.revision, shown.sheet.revision) != shown.sheet.revision {
            (self.kind, self.finding) = (None, None);
        }
        ui.horizontal_wrapped(|ui| verdict_ui(ui, scene, shown));
        if !is_foreign(report) {
            summary_ui(ui, scene, shown);
        }
        ui.horizontal(|ui| buttons_ui(ui, scene, shown));
        let changes =
            if let Origin::Repair(changes) = &shown.entry.origin { &changes[..] } else { &[] };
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
                ui.available_height() * if needs_room { TIMELINE_SHARE } else { 1.0 },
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
        let report = &shown.sheet.report;
        let margin = |margin| egui::Frame::NONE.inner_margin(margin);
        if let Some(finding) = &self.finding {
            let frame = margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
            Panel::bottom("finding")
                .frame(frame)
                .resizable(false)
                .show(ui, |ui| place_ui(ui, scene, shown, finding));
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
            ui.spacing_mut().item_spacing.y = 1.0;
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                for group in report.groups() {
                    let Finding { severity, code, .. } = group[0];
                    let colour = if severity == Severity::Error {
                        ui.visuals().error_fg_color
                    } else {
                        ui.visuals().warn_fg_color
                    };
                    let kind = Button::selectable(
                        code == chosen[0].code,
                        RichText::new(code.title()).color(colour),
                    );
                    let kind = kind
                        .right_text(grouped(report.count_of(code)))
                        .truncate()
                        .min_size([ui.available_width(), 0.0].into());
                    if ui.add(kind).accessible_name(code.title()).clicked() {
                        (self.kind, self.finding) = (Some(code), None);
                    }
                }
            });
        });
        let frame = margin(egui::Margin { left: 8, ..egui::Margin::ZERO });
        frame.show(ui, |ui| self.group_ui(ui, scene, chosen, report.count_of(chosen[0].code)));
    }

    fn group_ui(&mut self, ui: &mut Ui, scene: Scene, group: &[Finding], count: usize) {
        let Finding { severity, code, remedy, .. } = group[0];
        let meaning = if severity == Severity::Error {
            "The contest would refuse the file."
        } else {
            "This is allowed."
        };
        let cut = match count > group.len() {
            true => format!("The first {} are listed. ", grouped(group.len())),
            false => String::new(),
        };
        ui.add(Label::new(RichText::new(format!("{cut}{meaning} {remedy}")).weak()).truncate());
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical()
            .id_salt(code.title())
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        list.show_rows(ui, ROW_HEIGHT, group.len(), |ui, visible| {
            for finding in &group[visible] {
                let text = format!("Line {}: {}", finding.line, finding.message);
                if ui
                    .add(
                        Button::selectable(self.finding.as_ref() == Some(finding), text).truncate(),
                    )
                    .clicked()
                {
                    self.finding = Some(finding.clone());
                    scene.send(InspectAction::SelectLibrary(finding.library));
                }
            }
        });
    }
}

/// Whether it is no schedule for this instance at all, so that there is nothing to draw or repair.
fn is_foreign(report: &Report) -> bool {
    report.foreign().is_some()
}

fn verdict_ui(ui: &mut Ui, scene: Scene, Shown { document, sheet, .. }: Shown) {
    let (report, fault) = (&sheet.report, ui.visuals().error_fg_color);
    let verdict = match report.score() {
        // Green is kept for a schedule that leaves nothing to gain.
        Some(score) if score >= document.bound() => {
            RichText::new("Valid").color(paint(ui, Colour::Green))
        }
        Some(_) => RichText::new("Valid"),
        None if report.has(Code::NotASubmission) => {
            RichText::new("Invalid: this is no submission").color(fault)
        }
        None if report.has(Code::IsInstance) => {
            RichText::new("Invalid: this is an instance").color(fault)
        }
        None if report.has(Code::OtherInstance) => {
            RichText::new("Invalid: made for another instance").color(fault)
        }
        None => RichText::new("Invalid").color(fault),
    };
    figure_ui(ui, "Verdict", verdict);
    if !is_foreign(report) {
        figure_ui(
            ui,
            if report.is_valid() { "Score" } else { "Usable score" },
            grouped(report.usable_score),
        );
        standing_ui(ui, scene, document, report.usable_score);
    }
}

fn buttons_ui(ui: &mut Ui, scene: Scene, Shown { entry, sheet, .. }: Shown) {
    let report = &sheet.report;
    if matches!(entry.origin, Origin::Repair(_)) {
        scene.on_click(ui.add(primary("Save the copy…")), FileAction::Save(entry.id));
    } else {
        let repair = if report.is_valid() { Button::new("Repair") } else { primary("Repair") };
        let repair = ui.add_enabled(!report.findings.is_empty() && !is_foreign(report), repair);
        scene.on_click(
            repair.on_hover_text("Makes a clean copy. The file is not touched."),
            ScheduleAction::Repair,
        );
    }
    shortcuts::OPEN_SUBMISSION.button_ui(ui, Button::new("Open another…"), scene);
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
        csv_button_ui(ui, scene, "findings", &CSV_HEADINGS, report.findings.len(), cells);
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|severity| report.count(severity));
        rest_of_row_ui(
            ui,
            match errors + warnings {
                0 => format!("{} breaks no rule.", entry.label),
                _ => format!(
                    "{} has {} and {}.",
                    entry.label,
                    counted(errors, "error"),
                    counted(warnings, "warning")
                ),
            },
        );
    });
}

/// The finding's line after the one before it, and its library.
fn place_ui(ui: &mut Ui, scene: Scene, Shown { sheet, .. }: Shown, finding: &Finding) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for (line, number) in sheet.lines.iter().zip(1..).skip(finding.line.saturating_sub(2)).take(3) {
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
    let Some(library) = finding.library else { return };
    let instance = &sheet.instance;
    let row = |ui: &mut Ui| {
        if ui.small_button("Show the library").clicked() {
            scene.send(InspectAction::ShowDetail(Detail::Libraries));
            scene.send(Action::Show(Tab::Solution));
        }
        rest_of_row_ui(
            ui,
            format!(
                "Library {library} holds {}, signs up in {} and ships {} a day.",
                counted(instance.books(library).len(), "book"),
                counted(instance.signup_days(library), "day"),
                grouped(instance.books_per_day(library))
            ),
        );
    };
    ui.horizontal(|ui| right_ui(ui, row));
}
