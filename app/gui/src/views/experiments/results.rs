//! The results: the verdict, and a page of tables or figures.

use bookscan_report::{TitledTable, figures};
use egui::{RichText, Ui};

use super::study::{StudyTable, study_table_ui};
use super::verdict::{findings_ui, verdict_ui};
use crate::tasks::experiments::Digest;
use crate::views::exports::{chart_ui, table_buttons_ui};
use crate::views::page::picture_height;
use crate::views::scene::Scene;
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{box_ui, choice_ui, rest_of_row_ui, right_ui};

const VIEWS: [(View, &str); 7] = [
    (View::Overviews, "Plots of all instances"),
    (View::Plots, "Plots of one instance"),
    (View::Study(StudyTable::Summary), "Summary"),
    (View::Tables, "Tests and tables"),
    (View::Study(StudyTable::Comparison), "Against the baseline"),
    (View::Study(StudyTable::Runs), "Runs"),
    (View::Study(StudyTable::Operators), "Operators"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Study(StudyTable),
    Tables,
    Overviews,
    /// Those of one instance.
    Plots,
}

/// Each number is an index into what the digest has.
#[derive(Default)]
pub struct ResultsView {
    view: Option<View>,
    table: usize,
    overview: usize,
    instance: usize,
}

impl ResultsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene, digest: &Digest) {
        verdict_ui(ui, scene, digest);
        let is_offered =
            |(view, _): &(View, &str)| digest.study.is_some() || !matches!(view, View::Study(_));
        let offered: Vec<_> = VIEWS
            .into_iter()
            .filter(is_offered)
            .map(|(view, name)| (view, name.to_owned()))
            .collect();
        let first =
            if digest.report.scores.instances.len() > 1 { View::Overviews } else { View::Plots };
        let shown = self
            .view
            .filter(|view| offered.iter().any(|(other, _)| other == view))
            .unwrap_or(first);
        let mut chosen = shown;
        ui.horizontal(|ui| {
            choice_ui(ui, "Results to show", 170.0, &mut chosen, offered);
            let width = ui.available_width().min(260.0);
            match shown {
                View::Overviews => drop(choice_ui(
                    ui,
                    "Figure",
                    width,
                    &mut self.overview,
                    digest.overviews.iter().map(|&(name, _)| name.into()).enumerate(),
                )),
                View::Plots => drop(choice_ui(
                    ui,
                    "Instance to plot",
                    width,
                    &mut self.instance,
                    digest.report.scores.instances.iter().map(|one| one.name.clone()).enumerate(),
                )),
                View::Tables => drop(choice_ui(
                    ui,
                    "Table",
                    width,
                    &mut self.table,
                    digest.tables.iter().map(|one| one.title.into()).enumerate(),
                )),
                View::Study(_) => {}
            }
        });
        self.view = (chosen != shown).then_some(chosen).or(self.view);
        box_ui(ui, picture_height(ui, scene), |ui| match (shown, &digest.study) {
            (View::Study(which), Some(study)) => study_table_ui(
                ui,
                scene,
                study,
                which,
                digest.selection.baseline,
                &digest.report.scores.solvers,
            ),
            (View::Study(_) | View::Tables, _) => self.tables_ui(ui, scene, &digest.tables),
            (View::Overviews, _) => self.overviews_ui(ui, scene, digest),
            (View::Plots, _) => self.plots_ui(ui, scene, digest),
        });
        findings_ui(ui, scene, digest);
    }

    fn tables_ui(&mut self, ui: &mut Ui, scene: Scene, tables: &[TitledTable]) {
        self.table = self.table.min(tables.len().saturating_sub(1));
        let Some(TitledTable { name, caption, table, .. }) = tables.get(self.table) else { return };
        ui.horizontal(|ui| {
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
        if let Some((_, figure)) = digest.overviews.get(self.overview) {
            chart_ui(ui, scene, &figure.title, ui.available_height(), figure);
        }
    }

    fn plots_ui(&mut self, ui: &mut Ui, scene: Scene, Digest { report, .. }: &Digest) {
        let instances = &report.scores.instances;
        self.instance = self.instance.min(instances.len() - 1);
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
