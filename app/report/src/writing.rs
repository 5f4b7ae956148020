//! Writes a report's folder.

use std::path::{Path, PathBuf};

use bookscan_figure::{Figure, Format};
use bookscan_files::{self as files, FileError};
use bookscan_history::Operation;
use bookscan_model::counted;
use bookscan_system::parallel;

use crate::documents::{Document, Picture};
use crate::figures;
use crate::report::Report;

const PAGE: &str = "report.html";
/// A PNG has 300 dots an inch at the width of a printed page.
const PNG_SIZE: [u16; 2] = [2000, 1050];
const SVG_SIZE: [u16; 2] = [800, 420];
/// So many instances get figures of their own. The window draws them for any.
const MOST_INSTANCES_DRAWN: usize = 24;

struct Planned {
    name: String,
    figure: Figure,
    is_of_one_instance: bool,
}

impl Report {
    /// Writes the tables, the figures and the documents, and returns the HTML page. None of them may
    /// replace one of the `inputs`.
    pub fn write(
        &mut self,
        operation: &Operation,
        folder: &Path,
        inputs: &[PathBuf],
    ) -> Result<PathBuf, FileError> {
        let (planned, tables) = (self.planned_figures(), self.tables());
        let (mut contents, mut pictures) = (Vec::<(String, Vec<u8>)>::new(), Vec::new());
        for (Planned { name, is_of_one_instance, .. }, drawn) in
            planned.iter().zip(draw_all(&planned))
        {
            let [svg, png] =
                drawn.map_err(|error| FileError::io(folder, "draw a figure for", &error))?;
            pictures.push(Picture {
                name: name.clone(),
                svg: String::from_utf8_lossy(&svg).into(),
                is_of_one_instance: *is_of_one_instance,
            });
            contents.extend([
                (format!("figures/{name}.svg"), svg),
                (format!("figures/{name}.png"), png),
            ]);
        }
        for one in &tables {
            let formats = [
                ("csv", one.table.to_csv()),
                ("md", one.table.to_markdown()),
                ("tex", one.table.to_latex()),
            ];
            contents.extend(
                formats.map(|(extension, text)| (format!("{}.{extension}", one.name), text.into())),
            );
        }
        let document = Document {
            report: self,
            tables: &tables,
            pictures: &pictures,
            made_by: operation.label(),
        };
        let documents = [
            ("report.md", document.to_markdown()),
            ("report.tex", document.to_latex()),
            (PAGE, document.to_html()),
        ];
        contents.extend(documents.map(|(name, text)| (name.into(), text.into())));

        operation.create_folder(&folder.join("figures"))?;
        let inputs: Vec<&Path> = inputs.iter().map(PathBuf::as_path).collect();
        contents
            .iter()
            .try_for_each(|(name, _)| files::check_output(&folder.join(name), &inputs))?;
        contents
            .iter()
            .try_for_each(|(name, bytes)| operation.write_bytes(&folder.join(name), bytes))?;
        Ok(folder.join(PAGE))
    }

    fn planned_figures(&mut self) -> Vec<Planned> {
        let overview = |(name, figure): (&str, Figure)| Planned {
            name: name.to_lowercase().replace(' ', "_"),
            figure,
            is_of_one_instance: false,
        };
        let mut planned: Vec<Planned> =
            figures::overviews(self).into_iter().map(overview).collect();
        // One score alone is no figure.
        let has_runs = |&instance: &usize| {
            self.solvers().map(|solver| self.scores.runs(instance, solver).len()).sum::<usize>() > 1
        };
        for instance in self.instances().filter(has_runs).take(MOST_INSTANCES_DRAWN) {
            let plain: String = files::stem(self.instance_name(instance))
                .chars()
                .take(40)
                .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
                .collect();
            for (kind, figure) in [
                ("score_over_time", figures::score_over_time(self, instance)),
                ("box_plots", figures::scores_over_seeds(self, instance)),
            ] {
                planned.extend(figure.map(|figure| Planned {
                    name: format!("{}-{plain}-{kind}", instance + 1),
                    figure,
                    is_of_one_instance: true,
                }));
            }
        }
        if self.instances().len() > MOST_INSTANCES_DRAWN {
            let drawn = counted(MOST_INSTANCES_DRAWN, "instance");
            self.scores.note_origin("Figures", format!("Only the first {drawn} have figures of their own; the window draws them for any."));
        }
        planned
    }
}

/// Each figure as SVG and as PNG, drawn on all cores.
fn draw_all(planned: &[Planned]) -> Vec<std::io::Result<[Vec<u8>; 2]>> {
    let draw = |one: &Planned| {
        let (mut svg, mut png) = (Vec::new(), Vec::new());
        one.figure.write(Format::Svg, SVG_SIZE, &mut svg)?;
        one.figure.write(Format::Png, PNG_SIZE, &mut png)?;
        Ok([svg, png])
    };
    parallel::map(planned, draw, |_| ())
}
