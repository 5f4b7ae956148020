//! The History page: a source's total by version, and which instances rose and fell between two.

use bookscan_figure::{Axis, Colour, Figure, Marks, Series};
use bookscan_history::Version;
use bookscan_model::table::Cell;
use bookscan_model::{counted, grouped, signed};
use bookscan_round::versions::Comparison;
use egui::{Button, Label, RichText, Ui};

use super::page::{lead_ui, main_button};
use super::scene::Scene;
use super::shortcuts;
use crate::state::HistoryAction;
use crate::tasks::history::Versions;
use crate::theme::paint;
use crate::widgets::plot::{Framing, plot_ui};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{box_ui, choice_ui, empty_ui, more_ui, right_ui};

const VERSION_HEADINGS: [Heading; 4] = [
    Heading::text("Version", 76.0),
    Heading::text("Time", 112.0),
    Heading::number("Total", 82.0),
    Heading::number("Change", 72.0)
        .with_help("Against the version before it, on the instances that both have"),
];
/// The column of a gain, in both tables.
const CHANGE: usize = 3;
/// The share of the page's height that the plot takes.
const PLOT_SHARE: f32 = 0.42;

pub fn history_ui(ui: &mut Ui, scene: Scene) {
    let page = &scene.state.history_page;
    let Some(versions) = &page.versions else { return };
    let (Some(selected), Some(comparison)) = (page.selected, &page.comparison) else {
        let hint = "Open a folder of submissions, or solve. Each change of the files, and each run, is then a version.";
        return empty_ui(ui, "No versions yet", hint, |ui| drop(undo_button_ui(ui, scene)));
    };
    let version = &versions.all[selected];
    let of_source: Vec<usize> = (0..versions.all.len())
        .filter(|&index| versions.all[index].source == version.source)
        .collect();

    let sentence = match page.rival {
        Some(_) => comparison.sentence(),
        None => format!(
            "{} scores {} on {}. There is no other version yet.",
            version.title(),
            grouped(version.total()),
            counted(version.results.len(), "instance")
        ),
    };
    let label = version.label();
    lead_ui(ui, &sentence, |ui| {
        let open = ui
            .add(main_button("Open submissions"))
            .on_hover_text(format!("List those of {label} under their instances"));
        scene.on_click(open, HistoryAction::Open(version.id, None));
    });
    ui.horizontal(|ui| {
        ui.strong("Total by version of");
        source_choice_ui(ui, scene, &versions.all, version);
        right_ui(ui, |ui| {
            more_ui(ui, "More for this version", |ui| {
                scene.on_click(
                    ui.button(format!("Name {label}…")),
                    HistoryAction::AskToName(version.id),
                );
                let restore = ui
                    .button(format!("Restore {label}…"))
                    .on_hover_text("Writes its submissions back");
                scene.on_click(restore, HistoryAction::AskToRestore(version.id));
                undo_button_ui(ui, scene);
            });
        });
    });
    box_ui(ui, ui.available_height() * PLOT_SHARE, |ui| {
        let colour = scene.state.workspace.colour_of(&version.source.name);
        plot_ui(
            ui,
            "Total by version",
            &totals(&versions.all, &of_source, version, colour),
            Framing::Fixed,
        )
    });
    ui.columns(2, |halves| {
        versions_ui(&mut halves[0], scene, versions, &of_source, selected);
        comparison_ui(&mut halves[1], scene, &versions.all, version, comparison);
    });
}

pub fn undo_button_ui(ui: &mut Ui, scene: Scene) -> egui::Response {
    let button = shortcuts::UNDO_WRITES.button_ui(ui, Button::new("Undo a save…"), scene);
    button
        .on_hover_text("Puts back the files that bookscan wrote last, here or on the command line")
}

/// Choosing a source selects its latest version.
fn source_choice_ui(ui: &mut Ui, scene: Scene, all: &[Version], selected: &Version) {
    let mut latest: Vec<&Version> = Vec::new();
    for version in all.iter().rev() {
        if latest.iter().all(|other| other.source != version.source) {
            latest.push(version);
        }
    }
    let shown =
        latest.iter().find(|one| one.source == selected.source).map_or(selected.id, |one| one.id);
    let mut chosen = shown;
    choice_ui(
        ui,
        "Source",
        200.0,
        &mut chosen,
        latest.iter().map(|one| (one.id, one.source.name.clone())),
    );
    if chosen != shown {
        scene.send(HistoryAction::Select(chosen));
    }
}

/// Versions with fewer instances than the selected one would look like falls, so they stand apart.
/// Those with failed runs are left to the table.
fn totals(all: &[Version], of_source: &[usize], selected: &Version, colour: Colour) -> Figure {
    let point = |version: &Version| [f64::from(version.number), version.total() as f64];
    let is_comparable = |version: &&Version| {
        version.source.kind.has_files() || version.results.len() == selected.results.len()
    };
    let (line, others): (Vec<&Version>, Vec<&Version>) = of_source
        .iter()
        .map(|&index| &all[index])
        .filter(|one| one.failures() == 0 || one.id == selected.id)
        .partition(is_comparable);
    let [line, others] =
        [line, others].map(|versions| versions.into_iter().map(point).collect::<Vec<_>>());
    let range = |axis: usize, least_margin: f64| {
        let values = || line.iter().chain(&others).map(|point| point[axis]);
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
        let margin = ((high - low) * if axis == 0 { 0.02 } else { 0.12 }).max(least_margin);
        [(low - margin).max(0.0), high + margin]
    };
    let name = &selected.source.name;
    let (x, y) = (Axis::whole("version", range(0, 0.5)), Axis::whole("total", range(1, 2.0)));
    let mut series = vec![
        Series::new(name, colour, Marks::Line(line.clone(), 2.0)),
        Series::new(name, colour, Marks::Points(line)),
    ];
    if !others.is_empty() {
        series.push(Series::new("runs on other instances", colour.paler(), Marks::Points(others)));
    }
    let [place, _] = point(selected);
    series.insert(
        0,
        Series::new(
            selected.label(),
            Colour::Neutral,
            Marks::Line(y.range.map(|end| [place, end]).into(), 1.0),
        ),
    );
    Figure { title: format!("Total by version: {name}"), x, y, series }
}

fn versions_ui(
    ui: &mut Ui,
    scene: Scene,
    versions: &Versions,
    of_source: &[usize],
    selected: usize,
) {
    let note = &versions.all[selected].note;
    ui.horizontal(|ui| {
        ui.strong(counted(of_source.len(), "version"));
        if !note.is_empty() {
            ui.add(
                Label::new(
                    RichText::new(format!("{}: {note}", versions.all[selected].label())).weak(),
                )
                .truncate(),
            );
        }
    });
    let index_of = |row: usize| of_source[of_source.len() - 1 - row];
    let gain = |row| versions.steps[index_of(row)].and_then(|(_, gain)| gain);
    let cells = |row| {
        let version = &versions.all[index_of(row)];
        vec![
            Cell::Text(marked_label(version)),
            Cell::text(&version.local_time),
            version.total().into(),
            Cell::Empty,
        ]
    };
    let custom = |ui: &mut Ui, row, column| column == CHANGE && gain_ui(ui, gain(row));
    let selected = of_source.iter().rev().position(|&index| index == selected);
    let rows = Rows {
        count: of_source.len(),
        selectable: true,
        selected,
        custom: Some(&custom),
        ..Rows::default()
    };
    if let Some(row) = table_ui(ui, "versions", &VERSION_HEADINGS, rows, cells) {
        scene.send(HistoryAction::Select(versions.all[index_of(row)].id));
    }
}

fn marked_label(version: &Version) -> String {
    match version.failures() {
        // A folder's version has a note only if bookscan wrote its files.
        _ if version.source.kind.has_files() && !version.note.is_empty() => {
            format!("{} (bookscan)", version.label())
        }
        0 => version.label(),
        failures => format!("{} ({failures} failed)", version.label()),
    }
}

fn comparison_ui(
    ui: &mut Ui,
    scene: Scene,
    all: &[Version],
    version: &Version,
    comparison: &Comparison,
) {
    let rival = scene.state.history_page.rival.map(|index| &all[index]);
    ui.horizontal(|ui| {
        ui.strong(format!("{} against", version.label()));
        let mut chosen = rival.map(|rival| rival.id);
        let others = all.iter().rev().filter(|other| other.id != version.id);
        choice_ui(
            ui,
            "Compare with",
            ui.available_width().min(200.0),
            &mut chosen,
            others.map(|other| (Some(other.id), other.title())),
        );
        if let Some(id) = chosen.filter(|&id| Some(id) != rival.map(|rival| rival.id)) {
            scene.send(HistoryAction::CompareWith(id));
        }
    });
    let short =
        |one: &Version| if one.source == version.source { one.label() } else { one.title() };
    let (from, to) = (rival.map(short).unwrap_or_default(), short(version));
    let headings = [
        Heading::text("Instance", 130.0)
            .with_help("Click one to see the selected version's submission"),
        Heading::number(&from, 76.0),
        Heading::number(&to, 76.0),
        Heading::number("Change", 72.0),
    ];
    let changes = &comparison.changes;
    let cells = |row: usize| {
        let change = &changes[row];
        vec![
            Cell::text(&change.instance),
            rival.and(change.from).into(),
            change.to.into(),
            Cell::Empty,
        ]
    };
    let custom = |ui: &mut Ui, row: usize, column| {
        column == CHANGE && gain_ui(ui, rival.and(changes[row].gain))
    };
    let rows =
        Rows { count: changes.len(), selectable: true, custom: Some(&custom), ..Rows::default() };
    if let Some(row) = table_ui(ui, "changes", &headings, rows, cells) {
        scene.send(HistoryAction::Open(version.id, Some(changes[row].fingerprint.clone())));
    }
}

/// Says whether there was a gain to draw.
fn gain_ui(ui: &mut Ui, gain: Option<i64>) -> bool {
    let draw = |gain: i64| match gain {
        0 => ui.weak("0"),
        1.. => ui.colored_label(paint(ui, Colour::Gained), signed(gain)),
        _ => ui.colored_label(paint(ui, Colour::Lost), signed(gain)),
    };
    gain.map(draw).is_some()
}
