//! The rail at the left: the pages about the round, its instances, and under the open one its schedules.

use bookscan_figure::Colour;
use bookscan_model::{grouped, signed};
use egui::{Button, Panel, RichText, ScrollArea, Ui};

use super::scene::Scene;
use super::shortcuts;
use crate::state::{Action, Document, FileAction, Leaving, Origin, Page, Schedule, ScheduleAction};
use crate::theme::{ROW_HEIGHT, paint};

const INDENT: f32 = 12.0;

enum Line<'a> {
    Instance(&'a Document),
    Schedule(&'a Document, &'a Schedule),
    /// Holds the place of a run that is yet to begin, so that nothing moves when it does.
    Waiting,
}

pub fn rail_ui(ui: &mut Ui, scene: Scene) {
    let (state, workspace) = (scene.state, &scene.state.workspace);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().button_padding.x = 5.0;
    for (page, command) in shortcuts::ROUND_PAGES {
        let note = match page {
            Page::Scoreboard if !workspace.documents.is_empty() => grouped(workspace.total()),
            Page::Experiments if state.experiments.is_running() => "running".into(),
            _ => String::new(),
        };
        let button =
            Button::selectable(state.page == page, RichText::new(command.label).size(14.0))
                .right_text(note)
                .truncate();
        command
            .button_ui(ui, button.min_size([ui.available_width(), 0.0].into()), scene)
            .accessible_name(command.label);
    }
    ui.separator();
    if workspace.current().is_some() {
        let frame = egui::Frame::NONE.inner_margin(egui::Margin { top: 6, ..egui::Margin::ZERO });
        Panel::bottom("schedule").frame(frame).resizable(false).show(ui, |ui| footer_ui(ui, scene));
    }

    let mut lines = Vec::new();
    for document in &workspace.documents {
        lines.push(Line::Instance(document));
        let schedules = document.schedules.iter().filter(|_| workspace.is_open(document));
        lines.extend(schedules.map(|schedule| Line::Schedule(document, schedule)));
        let is_waiting = || {
            state.solving.as_ref().is_some_and(|solving| solving.is_waiting(document.fingerprint()))
        };
        lines.extend((workspace.is_open(document) && is_waiting()).then_some(Line::Waiting));
    }
    ScrollArea::vertical().auto_shrink(false).show_rows(
        ui,
        ROW_HEIGHT,
        lines.len(),
        |ui, visible| {
            for line in &lines[visible] {
                match *line {
                    Line::Instance(document) => instance_ui(ui, scene, document),
                    Line::Waiting => {
                        ui.horizontal(|ui| {
                            ui.add_space(INDENT);
                            ui.weak("waiting for its turn");
                        });
                    }
                    Line::Schedule(document, schedule) => {
                        ui.horizontal(|ui| schedule_ui(ui, scene, document, schedule));
                    }
                }
            }
        },
    );
}

fn instance_ui(ui: &mut Ui, scene: Scene, document: &Document) {
    let is_open = scene.state.workspace.is_open(document);
    let star = if document.improvement().is_some() && !is_open { "* " } else { "" };
    let is_aside = document.is_sample
        && scene.state.workspace.round().next().is_some_and(|first| !first.is_sample);
    let name = RichText::new(format!(
        "{star}{}{}",
        document.summary.name,
        if is_aside { " (sample)" } else { "" }
    ));
    let score = RichText::new(document.best_score().map(grouped).unwrap_or_default());
    let score = if document.is_solved() { score.color(paint(ui, Colour::Gained)) } else { score };
    let button = Button::selectable(false, if is_open { name.strong() } else { name })
        .right_text(score)
        .frame_when_inactive(is_open)
        .truncate()
        .min_size([ui.available_width(), ROW_HEIGHT].into());
    let response = ui.add(button).accessible_name(&document.summary.name).on_hover_ui(|ui| {
        ui.label(
            document
                .summary
                .path
                .as_ref()
                .map_or(document.summary.name.clone(), |p| p.display().to_string()),
        );
        if document.is_solved() {
            ui.weak("Its best schedule is proved optimal.");
        }
    });
    response.context_menu(|ui| {
        scene.on_click(
            ui.button("Close"),
            Action::Leave(Leaving::Close(document.fingerprint().into())),
        );
    });
    scene.on_click(response, FileAction::Switch(document.fingerprint().into()));
}

fn schedule_ui(ui: &mut Ui, scene: Scene, document: &Document, schedule: &Schedule) {
    ui.add_space(INDENT);
    let is_best =
        document.schedules.len() > 1 && document.best().is_some_and(|best| best.id == schedule.id);
    let label =
        format!("{}{}", if document.is_unsaved(schedule) { "* " } else { "" }, schedule.label);
    let score = match schedule.is_valid() {
        true => {
            RichText::new(format!("{}{}", if is_best { "★ " } else { "" }, grouped(schedule.score)))
        }
        false => RichText::new("invalid").color(ui.visuals().error_fg_color),
    };
    let swatch = schedule.solved().map(|run| RichText::new("■").color(paint(ui, run.colour)));
    let is_selected = document.selected == Some(schedule.id) && scene.state.page.is_of_instance();
    let button = match swatch {
        Some(swatch) => Button::selectable(is_selected, (swatch, label)),
        None => Button::selectable(is_selected, label),
    };
    let button = button.right_text(score).truncate();
    let response = ui.add(button.min_size([ui.available_width(), ROW_HEIGHT].into()));
    let response = response.accessible_name(&schedule.label).on_hover_text(describe(schedule));
    response.context_menu(|ui| {
        scene.on_click(ui.button("Rename…"), ScheduleAction::AskToRename(schedule.id));
        scene.on_click(ui.button("Remove from the list"), ScheduleAction::Remove(schedule.id));
    });
    if response.clicked() {
        scene.send(ScheduleAction::Select(schedule.id));
        let shows_it = match scene.state.page {
            Page::Solution | Page::Validate => true,
            Page::Run => schedule.solved().is_some(),
            _ => false,
        };
        if !shows_it {
            scene.send(Action::Show(if schedule.is_valid() {
                Page::Solution
            } else {
                Page::Validate
            }));
        }
    }
}

fn describe(schedule: &Schedule) -> String {
    let origin = match (&schedule.origin, schedule.path()) {
        (Origin::File { change: Some(change), .. }, Some(path)) => {
            format!("{}\nWatched. Its last change was worth {}.", path.display(), signed(*change))
        }
        (_, Some(path)) => {
            format!("{}\nWatched: it is read again whenever it changes.", path.display())
        }
        (Origin::Run(solved), _) => super::run::describe_settings(&solved.settings),
        (Origin::Version, _) => "It was opened from the history.".into(),
        (Origin::Remembered { from }, _) => {
            format!("bookscan kept it from {from}. It beats every open file.")
        }
        _ => return schedule.label.clone(),
    };
    format!("{}\n{origin}", schedule.label)
}

fn footer_ui(ui: &mut Ui, scene: Scene) {
    let workspace = &scene.state.workspace;
    let (Some(document), selected) = (workspace.current(), workspace.selected()) else { return };
    ui.horizontal(|ui| {
        shortcuts::RENAME.button_ui(ui, Button::new("Rename…"), scene);
        let remove = ui.add_enabled(
            selected.is_some_and(|schedule| !schedule.is_running()),
            Button::new("Remove"),
        );
        let remove = remove
            .accessible_name("Remove the schedule")
            .on_hover_text("From the list. No file is touched.");
        selected.into_iter().for_each(|schedule| {
            scene.on_click(remove.clone(), ScheduleAction::Remove(schedule.id))
        });
    });
    let is_any_unsaved = document.schedules.iter().any(|schedule| document.is_unsaved(schedule));
    ui.label(
        RichText::new(match (document.schedules.len() > 1, is_any_unsaved) {
            (true, true) => "★ best   * not in a file",
            (true, false) => "★ best",
            (false, true) => "* not in a file",
            (false, false) => "",
        })
        .small()
        .weak(),
    );
}
