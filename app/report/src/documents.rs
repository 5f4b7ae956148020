//! A report as one document: an HTML page, Markdown or LaTeX. Names are the user's, and stay text in each.

use bookscan_model::table::{Cell, Table, html_text, latex_text, markdown_text};

use crate::report::Report;
use crate::tables::TitledTable;

const STYLE: &str = include_str!("page.css");
/// So many rows of a table fit on a printed page.
const ROWS_PER_PAGE: usize = 40;
/// LaTeX cannot set a much wider table, and nobody could read one.
const MOST_LATEX_COLUMNS: usize = 64;
const METHOD: &str = "The unit is the instance: each solver's runs on one are averaged. With six or more instances, the solvers are \
    ranked on each, Friedman's test (for three or more solvers) asks whether they differ at all, and Wilcoxon's signed-rank test \
    compares each pair on the differences of the means. With fewer, Mann and Whitney's test compares the runs on each instance. \
    The tests are two-sided, at the 5% level after Holm's correction, and give what SciPy gives by default.";
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
% Shrinks a table that is wider than the page.
\newsavebox{\measured}
\newcommand{\fitted}[1]{\sbox{\measured}{#1}%
  \ifdim\wd\measured>\linewidth\resizebox{\linewidth}{!}{\usebox{\measured}}\else\usebox{\measured}\fi\par}
\begin{document}
\section*{Comparison of solvers}
";

/// A figure that has been drawn.
pub struct Picture {
    /// That of its files, in letters that any document takes as they are.
    pub name: String,
    pub svg: String,
    pub is_of_one_instance: bool,
}

/// A report with its tables and pictures at hand.
pub struct Document<'a> {
    pub report: &'a Report,
    pub tables: &'a [TitledTable],
    pub pictures: &'a [Picture],
    /// The command, or the page of the window, that asked for it.
    pub made_by: &'a str,
}

impl Document<'_> {
    fn provenance(&self) -> Table {
        let scores = &self.report.scores;
        let solvers = scores
            .solvers
            .iter()
            .map(|solver| ("Solver", format!("{}: {}", solver.name, solver.setup)));
        let own =
            ("Report", format!("{}, with bookscan {}", self.made_by, env!("CARGO_PKG_VERSION")));
        let facts = solvers.chain(scores.provenance.iter().cloned()).chain([own]);
        Table::new(
            &["what", "detail"],
            facts.map(|(heading, text)| vec![Cell::text(heading), Cell::Text(text)]),
        )
    }

    /// It needs no other file, and has no script.
    pub fn to_html(&self) -> String {
        let report = self.report;
        let list = |class: &str, sentences: Vec<String>| match sentences.is_empty() {
            true => String::new(),
            false => format!(
                "<ul class=\"{class}\">\n{}</ul>\n",
                sentences
                    .iter()
                    .map(|one| format!("<li>{}</li>\n", html_text(one)))
                    .collect::<String>()
            ),
        };
        let figures = |heading: &str, of_one_instance: bool| {
            let pictures = self
                .pictures
                .iter()
                .filter(|picture| picture.is_of_one_instance == of_one_instance);
            let all: String =
                pictures.map(|picture| format!("<figure>{}</figure>\n", picture.svg)).collect();
            if all.is_empty() {
                all
            } else {
                format!("<h2>{heading}</h2>\n<div class=\"figures\">\n{all}</div>\n")
            }
        };
        let table = |one: &TitledTable| {
            format!(
                "<h2>{}</h2>\n<p>{}</p>\n<div class=\"wide\">{}</div>\n",
                one.title,
                html_text(one.caption),
                one.table.to_html()
            )
        };
        [
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n".into(),
            format!("<title>Comparison of solvers</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>Comparison of solvers</h1>\n"),
            format!("<p class=\"verdict\">{}</p>\n", html_text(&report.headline())),
            list("findings", report.findings()),
            list("caveats", report.caveats()),
            figures("Across the instances", false),
            self.tables.iter().map(table).collect(),
            figures("Instance by instance", true),
            format!("<h2>How it was made</h2>\n<p>{}</p>\n<div class=\"facts\">{}</div>\n</body>\n</html>\n", html_text(METHOD), self.provenance().to_html()),
        ]
        .concat()
    }

    pub fn to_markdown(&self) -> String {
        let report = self.report;
        let mut parts = vec![
            "# Comparison of solvers\n".into(),
            format!("**{}**\n", markdown_text(&report.headline())),
        ];
        parts.extend(
            [report.findings(), report.caveats()]
                .concat()
                .iter()
                .map(|sentence| markdown_text(sentence) + "\n"),
        );
        parts.extend(self.overviews().map(|name| format!("![{name}](figures/{name}.png)\n")));
        parts.extend(self.tables.iter().map(|one| {
            format!("## {}\n\n{}\n\n{}", one.title, one.caption, one.table.to_markdown())
        }));
        parts
            .push(format!("## How it was made\n\n{METHOD}\n\n{}", self.provenance().to_markdown()));
        parts.join("\n")
    }

    /// A whole document, for pdfLaTeX with its standard packages.
    pub fn to_latex(&self) -> String {
        let report = self.report;
        let mut parts =
            vec![PREAMBLE.into(), format!("\\textbf{{{}}}\n", latex_text(&report.headline()))];
        parts.extend(
            [report.findings(), report.caveats()]
                .concat()
                .iter()
                .map(|sentence| latex_text(sentence) + "\n"),
        );
        for TitledTable { name, title, caption, table } in self.tables {
            parts.push(format!(
                "\\subsection*{{{title}}}\n{}\\par\\nopagebreak\n",
                latex_text(caption)
            ));
            match table.headers.len() > MOST_LATEX_COLUMNS {
                true => parts
                    .push(format!("It is too wide for a page; see {}.csv.\n", latex_text(name))),
                false => parts.extend(
                    table
                        .in_parts(ROWS_PER_PAGE)
                        .map(|part| format!("\\fitted{{%\n{}}}\n", part.to_latex())),
                ),
            }
        }
        // The file may be compiled away from its figures.
        parts.extend(self.overviews().map(|name| format!("\\IfFileExists{{figures/{name}.png}}{{\\includegraphics[width=0.85\\linewidth]{{figures/{name}.png}}}}{{}}\n")));
        parts.push(format!("\\subsection*{{Method}}\n{}\n", latex_text(METHOD)));
        let fact = |row: &Vec<Cell>| {
            format!("\\emph{{{}:}} {}\n", row[0].display(), latex_text(&row[1].display()))
        };
        parts.extend(self.provenance().rows.iter().map(fact));
        parts.push("\\end{document}\n".into());
        parts.join("\n")
    }

    fn overviews(&self) -> impl Iterator<Item = &str> {
        self.pictures
            .iter()
            .filter(|picture| !picture.is_of_one_instance)
            .map(|picture| picture.name.as_str())
    }
}
