//! The selected schedule against another.

use bookscan_model::comparison::{ChangeKind, LibraryChange};
use bookscan_model::table::Cell;
use bookscan_model::{BookId, counted, grouped, signed};
use egui::{RichText, Ui};

use crate::state::{Against, InspectAction};
use crate::views::exports::csv_button_ui;
use crate::views::scene::{Scene, Shown};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui};

const HEADINGS: [Heading; 7] = [
    Heading::number("Library", 46.0),
    Heading::text("Change", 72.0)
        .with_help("A shifted library keeps its place among the others, but starts on another day"),
    Heading::number("Start day", 58.0),
    Heading::number("New start", 60.0),
    Heading::number("Books gained", 78.0),
    Heading::number("Books lost", 64.0),
    Heading::number("Score", 60.0).with_help(
        "A book that only changes its shipper counts for nobody, so these add up to the difference",
    ),
];

pub fn compare_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let inspection = &scene.state.inspection;
    let changes = inspection.shown_comparison().map_or(&[][..], |comparison| &comparison.changes);
    let cells = |index: usize| {
        let LibraryChange { library, kind, signup_days, gained, lost, score } = &changes[index];
        let days = signup_days.map(|day| day.map_or(Cell::Empty, Cell::from));
        let books = [gained, lost].map(|books| Cell::from(books.len() as u64));
        [Cell::text(library), Cell::text(kind.name())]
            .into_iter()
            .chain(days)
            .chain(books)
            .chain([Cell::Change(*score)])
            .collect()
    };
    ui.horizontal(|ui| {
        rival_ui(ui, scene, shown);
        if inspection.shown_comparison().is_some() {
            let total =
                |count: fn(&LibraryChange) -> usize| changes.iter().map(count).sum::<usize>();
            let points: i64 = changes.iter().map(|change| change.score).sum();
            let sign = if points > 0 { "+" } else { "" };
            ui.strong(format!("{sign}{}", counted(points, "point")));
            let (gained, lost) =
                (total(|change| change.gained.len()), total(|change| change.lost.len()));
            right_ui(ui, |ui| {
                csv_button_ui(ui, scene, "comparison", &HEADINGS, changes.len(), cells);
                rest_of_row_ui(
                    ui,
                    format!("{} gained, {} lost", counted(gained, "book"), grouped(lost)),
                );
            });
        }
    });
    let selected = changes.iter().position(|change| Some(change.library) == inspection.library);
    let details = selected.map_or_else(|| by_kind(changes), |index| by_book(&changes[index]));
    ui.add(egui::Label::new(RichText::new(details).weak()).truncate());
    let rows = Rows { count: changes.len(), selectable: true, selected, ..Rows::default() };
    if let Some(index) = table_ui(ui, "changes", &HEADINGS, rows, cells) {
        scene.send(InspectAction::SelectLibrary(
            (selected != Some(index)).then_some(changes[index].library),
        ));
    }
}

/// The answer in words, while the schedule is compared with another of the list.
pub fn verdict(scene: Scene, shown: Shown) -> Option<String> {
    let inspection = &scene.state.inspection;
    let comparison = inspection
        .shown_comparison()
        .filter(|_| matches!(inspection.against, Some(Against::Schedule(_))))?;
    let (own, other) = (&shown.schedule.label, &comparison.label);
    let lead = match comparison.breakdown.score as i64 - shown.judged.breakdown.score as i64 {
        0 => format!("{other} scores the same as {own}."),
        lead => format!(
            "{other} scores {} {} than {own}.",
            grouped(lead.unsigned_abs()),
            if lead > 0 { "more" } else { "less" }
        ),
    };
    let of_kinds = |kinds: &[ChangeKind]| {
        let changes = comparison.changes.iter().filter(|change| kinds.contains(&change.kind));
        changes.fold((0, 0), |(count, score), change| (count + 1, score + change.score))
    };
    let [(added, _), (dropped, _)] =
        [ChangeKind::Added, ChangeKind::Dropped].map(|kind| of_kinds(&[kind]));
    let (_, by_choice) = of_kinds(&[ChangeKind::Added, ChangeKind::Dropped]);
    let (_, by_others) = of_kinds(&[ChangeKind::Moved, ChangeKind::Shifted, ChangeKind::Restocked]);
    let choice = match added + dropped {
        0usize => "Both sign the same libraries.".into(),
        _ => format!(
            "It adds {} and drops {}: {}.",
            counted(added, "library"),
            grouped(dropped),
            signed(by_choice)
        ),
    };
    let rest = match by_others {
        0 => String::new(),
        points => format!(
            " The order and the books of the shared libraries make up the rest: {}.",
            signed(points)
        ),
    };
    Some(format!("{lead} {choice}{rest}"))
}

fn rival_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let (inspection, mut against) = (&scene.state.inspection, scene.state.inspection.against);
    let others = shown.document.schedules.iter().filter(|other| other.id != shown.schedule.id);
    let others = others.map(|other| (Some(Against::Schedule(other.id)), other.label.clone()));
    let steps =
        inspection.explanation().into_iter().flat_map(|explained| &explained.explanation.steps);
    let steps = steps
        .map(|step| (Some(Against::Step(step.cause)), format!("the {} step", step.cause.name())));
    let plugin = scene
        .state
        .plugins
        .step
        .as_ref()
        .map(|step| (Some(Against::PluginStep), format!("the step of {}", step.name)));
    ui.label("Changes in");
    let options =
        [(None, "choose a schedule".into())].into_iter().chain(others).chain(steps).chain(plugin);
    choice_ui(ui, "Schedule to compare with", 160.0, &mut against, options);
    if against != inspection.against {
        scene.send(InspectAction::Compare(against));
    }
}

fn by_kind(changes: &[LibraryChange]) -> String {
    let describe = |kind: ChangeKind| {
        let scores = changes.iter().filter(|change| change.kind == kind).map(|change| change.score);
        let libraries = Some(scores.clone().count()).filter(|&count| count > 0)?;
        Some(format!(
            "{}: {} ({})",
            kind.name(),
            counted(libraries, "library"),
            signed(scores.sum())
        ))
    };
    ChangeKind::ALL.into_iter().filter_map(describe).collect::<Vec<_>>().join(" · ")
}

fn by_book(change: &LibraryChange) -> String {
    const NAMED: usize = 8;
    let list = |books: &[BookId]| match books
        .iter()
        .take(NAMED)
        .map(BookId::to_string)
        .collect::<Vec<_>>()
        .join(" ")
    {
        _ if books.is_empty() => "none".into(),
        named if books.len() > NAMED => named + " …",
        named => named,
    };
    format!(
        "Library {} · gained: {} · lost: {}",
        change.library,
        list(&change.gained),
        list(&change.lost)
    )
}
