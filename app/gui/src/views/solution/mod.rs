//! Inside a schedule: the timeline above, and below it one of several ways to look closer.

mod book;
mod compare;
mod libraries;
mod over_days;
mod timeline;
mod what_if;

use std::sync::Arc;

use bookscan_engine::bounds::gap_percent;
use bookscan_model::breakdown::Breakdown;
use bookscan_model::{Instance, LibraryId, Submission, grouped};
use egui::Ui;

use crate::background::{Background, Derived};
use crate::state::{Document, Entry, State};
use crate::widgets::{empty_ui, figure_ui, primary};

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum Detail {
    #[default]
    Libraries,
    Book,
    OverDays,
    Compare,
}

/// One revision of a schedule, taken apart in the background.
pub struct Sheet {
    revision: u64,
    instance: Arc<Instance>,
    submission: Arc<Submission>,
    breakdown: Breakdown,
    /// In the bars of the instance's scores.
    scanned_by_score: Vec<u64>,
}

impl Sheet {
    fn of(
        cache: &Derived<u64, Self>,
        document: &Document,
        entry: &Entry,
        ui: &Ui,
    ) -> Option<Arc<Self>> {
        let (instance, submission, revision) =
            (Arc::clone(&document.instance), Arc::clone(&entry.submission), entry.revision);
        let scores = document.statistics.scores.clone();
        cache.get(revision, ui.ctx(), move || {
            let breakdown = Breakdown::new(&instance, &submission);
            let scanned =
                (0..instance.book_count() as u32).filter(|&book| breakdown.shipper(book).is_some());
            let scanned_by_score = scores.count(scanned.map(|book| instance.score(book)));
            Self { revision, instance, submission, breakdown, scanned_by_score }
        })
    }
}

/// What the timeline and the tables all point at.
#[derive(Default)]
pub struct Selection {
    library: Option<LibraryId>,
    /// Counts changes of the library, so that each view can bring it into sight once.
    changes: u64,
    book: u32,
}

impl Selection {
    fn set(&mut self, library: LibraryId) {
        (self.library, self.changes) = (Some(library), self.changes + 1);
    }
}

/// What every part of this view draws from.
pub struct Scene<'a> {
    document: &'a Document,
    sheet: &'a Arc<Sheet>,
    background: &'a Background,
}

#[derive(Default)]
pub struct SolutionView {
    sheet: Derived<u64, Sheet>,
    detail: Detail,
    selection: Selection,
    timeline: timeline::Timeline,
    libraries: libraries::LibrariesView,
    over_days: over_days::OverDaysView,
    compare: compare::CompareView,
    what_if: what_if::WhatIfView,
}

impl SolutionView {
    pub fn select(&mut self, library: LibraryId) {
        self.selection.set(library);
        self.detail = Detail::Libraries;
    }

    pub fn ui(&mut self, ui: &mut Ui, state: &mut State) {
        let Some((document, entry)) =
            state.document.as_ref().and_then(|d| Some((d, d.selected_entry()?)))
        else {
            return empty_ui(
                ui,
                "No schedule yet",
                "Solve the instance, or open anyone's submission for it.",
                |ui| {
                    if ui
                        .add(primary("Open a submission…").min_size([160.0, 30.0].into()))
                        .clicked()
                    {
                        state.choose_submission();
                    }
                },
            );
        };
        let Some(sheet) = Sheet::of(&self.sheet, document, entry, ui) else {
            return drop(ui.weak("Working…"));
        };
        let scene = Scene { document, sheet: &sheet, background: &state.background };
        ui.horizontal(|ui| figures_ui(ui, &scene, entry));
        self.what_if.ui(ui, state, &scene, &mut self.selection);

        let day = (self.detail == Detail::OverDays).then(|| self.over_days.day(&sheet));
        self.timeline.ui(
            ui,
            &scene,
            &mut self.selection,
            day,
            (ui.available_height() * 0.46).max(150.0),
        );
        ui.horizontal(|ui| {
            for (detail, name) in [
                (Detail::Libraries, "Libraries"),
                (Detail::Book, "Books"),
                (Detail::OverDays, "Over days"),
                (Detail::Compare, "Compare"),
            ] {
                ui.selectable_value(&mut self.detail, detail, name);
            }
        });
        match self.detail {
            Detail::Libraries => {
                if self.libraries.ui(ui, &scene, &mut self.selection) {
                    self.detail = Detail::Book;
                }
            }
            Detail::Book => book::book_ui(ui, &scene, &mut self.selection),
            Detail::OverDays => self.over_days.ui(ui, &scene),
            Detail::Compare => self.compare.ui(ui, &scene, entry, &mut self.selection),
        }
    }
}

fn figures_ui(ui: &mut Ui, scene: &Scene, entry: &Entry) {
    let (sheet, score) = (scene.sheet, scene.sheet.breakdown.score);
    figure_ui(
        ui,
        if entry.is_valid() { "Score" } else { "Score of what is usable" },
        grouped(score),
    );
    let gap = gap_percent(score as f64, scene.document.bound() as f64);
    figure_ui(
        ui,
        "Gap to the bound",
        if gap == 0.0 { "optimal".into() } else { format!("{gap:.3}%") },
    );
    figure_ui(ui, "Libraries signed", grouped(sheet.breakdown.rows.len()));
    figure_ui(ui, "Books scanned", grouped(sheet.scanned_by_score.iter().sum::<u64>()));
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.label(egui::RichText::new("Schedule").small().weak());
        ui.add(egui::Label::new(&entry.label).truncate());
    });
}
