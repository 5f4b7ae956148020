//! The results: the verdict, and a page of tables or figures.

use bookscan_report::{TitledTable, figures};
use egui::{RichText, Ui};

use super::study::{StudyTable, study_table_ui};
use super::verdict::verdict_ui;
use crate::tasks::experiments::Digest;
use crate::views::exports::{chart_ui, table_buttons_ui};
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{choice_ui, rest_of_row_ui, right_ui};

const PAGES: [(Page, &str); 7] = [
    (Page::Study(StudyTable::Summary), "Summary"),
    (Page::Tables, "Tests and tables"),
    (Page::Overviews, "All instances"),
    (Page::Plots, "Plots"),
    (Page::Study(StudyTable::Comparison), "Against the baseline"),
    (Page::Study(StudyTable::Runs), "Runs"),
    (Page::Study(StudyTable::Operators), "Operators"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Page {
    Study(StudyTable),
    Tables,
    Overviews,
    /// Those of one instance.
    Plots,
}

/// Each number is an index into what the digest has.
#[derive(Default)]
pub struct ResultsView {
    page: Option<Page>,
    table: usize,
    overview: usize,
    instance: usize,
}

impl ResultsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, digest: &Digest) {
        verdict_ui(ui, scene, digest);
        ui.separator();
        let pages: Vec<_> = PAGES
            .into_iter()
            .filter(|(page, _)| digest.study.is_some() || !matches!(page, Page::Study(_)))
            .collect();
        let mut page = self
            .page
            .filter(|page| pages.iter().any(|(other, _)| other == page))
            .unwrap_or(pages[0].0);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            pages
                .iter()
                .for_each(|&(other, name)| drop(ui.selectable_value(&mut page, other, name)));
        });
        self.page = Some(page);
        match (page, &digest.study) {
            (Page::Study(which), Some(study)) => {
                study_table_ui(ui, scene, study, which, digest.selection.baseline)
            }
            (Page::Study(_) | Page::Tables, _) => self.tables_ui(ui, scene, &digest.tables),
            (Page::Overviews, _) => self.overviews_ui(ui, scene, digest),
            (Page::Plots, _) => self.plots_ui(ui, scene, digest),
        }
    }

    fn tables_ui(&mut self, ui: &mut Ui, scene: Scene, tables: &[TitledTable]) {
        self.table = self.table.min(tables.len().saturating_sub(1));
        let Some(TitledTable { name, caption, table, .. }) = tables.get(self.table) else { return };
        ui.horizontal(|ui| {
            choice_ui(
                ui,
                "Table",
                130.0,
                &mut self.table,
                tables.iter().map(|one| one.title.into()).enumerate(),
            );
            right_ui(ui, |ui| {
                table_buttons_ui(ui, scene, name, table);
                rest_of_row_ui(ui, RichText::new(*caption).weak());
            });
        });
        let titles: Vec<String> =
            (0..table.headers.len()).map(|column| table.heading(column)).collect();
        let mut headings = Vec::new();
        for (column, title) in titles.iter().enumerate() {
            let width = (7.0 * title.chars().count() as f32).clamp(72.0, 150.0);
            headings.push(if table.is_text(column) {
                Heading::text(title, width.max(110.0))
            } else {
                Heading::number(title, width)
            });
        }
        table_ui(ui, name, &headings, Rows { count: table.rows.len(), ..Rows::default() }, |row| {
            table.rows[row].clone()
        });
    }

    fn overviews_ui(&mut self, ui: &mut Ui, scene: Scene, digest: &Digest) {
        self.overview = self.overview.min(digest.overviews.len().saturating_sub(1));
        choice_ui(
            ui,
            "Figure",
            180.0,
            &mut self.overview,
            digest.overviews.iter().map(|&(name, _)| name.into()).enumerate(),
        );
        if let Some((_, figure)) = digest.overviews.get(self.overview) {
            chart_ui(ui, scene, &figure.title, ui.available_height(), figure);
        }
    }

    fn plots_ui(&mut self, ui: &mut Ui, scene: Scene, Digest { report, .. }: &Digest) {
        let instances = &report.scores.instances;
        self.instance = self.instance.min(instances.len() - 1);
        choice_ui(
            ui,
            "Instance to plot",
            260.0,
            &mut self.instance,
            instances.iter().map(|one| one.name.clone()).enumerate(),
        );
        let height = ui.available_height();
        let charts = [
            ("Scores over seeds", figures::scores_over_seeds(report, self.instance)),
            ("Score over time", figures::score_over_time(report, self.instance)),
        ];
        ui.columns(charts.len(), |halves| {
            for (half, (name, figure)) in halves.iter_mut().zip(&charts) {
                figure.iter().for_each(|figure| chart_ui(half, scene, name, height, figure));
            }
        });
    }
}
