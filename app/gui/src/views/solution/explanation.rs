//! Where a schedule's points went: one bar, one sentence, and a row for each step.

use bookscan_explain::{Cause, Explanation, Step};
use bookscan_figure::{Axis, Block, Colour, Figure, Marks, Series};
use bookscan_model::table::Cell;
use bookscan_model::{grouped, signed};
use egui::accesskit::Role;
use egui::{Align2, Button, FontId, Label, Rect, RichText, Sense, Ui, WidgetInfo, vec2};

use crate::state::{Against, Document, InspectAction};
use crate::theme::{ink_on, paint};
use crate::views::exports::figure_button_ui;
use crate::views::scene::{Scene, Shown};
use crate::widgets::table::{Heading, Rows, table_ui};
use crate::widgets::{primary, right_ui, steady};

const BAR_HEIGHT: f32 = 22.0;
/// Two lines, whatever the sentence, so that nothing below it moves.
const SENTENCE_HEIGHT: f32 = 34.0;
/// Steps that are together less than this share of the bound are drawn as if they were that much.
const LEAST_SHARE_OF_STEPS: f64 = 0.6;
/// The narrowest part of the bar, in points.
const LEAST_WIDTH: f32 = 3.0;

const HEADINGS: [Heading; 5] = [
    Heading::text("Step", 190.0),
    Heading::number("Gain", 72.0),
    Heading::number("Score", 72.0),
    Heading::text("Figure", 84.0)
        .with_help("An exact gain is all that the step can give. A search may have missed some."),
    Heading::text("", 128.0),
];
const BUTTONS: usize = 4;

/// One part of the bar.
struct Part {
    name: &'static str,
    points: u64,
    colour: Colour,
    cause: Option<Cause>,
}

fn colour_of(cause: Cause) -> Colour {
    match cause {
        Cause::Waste => Colour::Red,
        Cause::Books => Colour::Purple,
        Cause::Order => Colour::Orange,
        Cause::Libraries => Colour::Green,
    }
}

/// The steps, and the rest of the way unless the bound is too crude to say anything.
fn parts(explanation: &Explanation, document: &Document) -> Vec<Part> {
    let steps = explanation.steps.iter().map(|&Step { cause, gain, .. }| Part {
        name: cause.name(),
        points: gain,
        colour: colour_of(cause),
        cause: Some(cause),
    });
    let points = document.bound().saturating_sub(explanation.last_score());
    let rest = document.is_tightened().then_some(Part {
        name: "rest",
        points,
        colour: Colour::Grey,
        cause: None,
    });
    steps.chain(rest).filter(|part| part.points > 0).collect()
}

/// The bar and the sentence.
pub fn summary_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let explained = scene.state.inspection.explanation();
    let waiting = Explanation { score: shown.sheet.breakdown.score, ..Explanation::default() };
    let explanation = explained.map_or(&waiting, |explained| &explained.explanation);
    let parts = if explained.is_some() { parts(explanation, shown.document) } else { Vec::new() };
    ui.horizontal(|ui| {
        right_ui(ui, |ui| {
            figure_button_ui(ui, scene, "Where the points went", || {
                figure(shown, explanation, &parts)
            });
            bar_ui(ui, scene, explanation.score, &parts);
        })
    });
    let sentence = match explanation.sentence.as_str() {
        "" if shown.entry.is_running() => "It will be explained when its run has ended.".into(),
        "" => "Working out where the points went…".into(),
        sentence if explanation.is_of_repair => {
            format!("Its repair scores {}. {sentence}", grouped(explanation.score))
        }
        sentence => sentence.into(),
    };
    let row = |ui: &mut Ui| {
        ui.set_height(SENTENCE_HEIGHT);
        if scene.state.inspection.explainer.is_some() {
            scene.on_click(ui.add(steady("Stop search", 92.0)), InspectAction::StopExplaining);
        } else {
            let again = ui.add_enabled(
                !explanation.steps.is_empty() && !scene.state.is_searching(),
                steady("Search again", 92.0),
            );
            scene.on_click(again, InspectAction::ExplainAgain);
        }
        let main = explanation.main_step();
        let fix = ui.add_enabled(main.is_some(), primary("Fix it"));
        let fix = fix.on_hover_text(
            "Adds the schedule in which this cause, and those before it, are mended",
        );
        main.into_iter()
            .for_each(|step| scene.on_click(fix.clone(), InspectAction::Adopt(step.cause)));
        let mut job = egui::text::LayoutJob::simple(
            sentence,
            FontId::proportional(13.0),
            ui.visuals().strong_text_color(),
            ui.available_width(),
        );
        job.wrap.max_rows = 2;
        let text = ui.fonts_mut(|fonts| fonts.layout_job(job));
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add(Label::new(text))
        });
    };
    ui.horizontal(|ui| right_ui(ui, row));
}

fn bar_ui(ui: &mut Ui, scene: Scene, score: u64, parts: &[Part]) {
    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), BAR_HEIGHT), Sense::hover());
    let missing: u64 = parts.iter().map(|part| part.points).sum();
    let true_share = missing as f64 / (score + missing).max(1) as f64;
    // A tenth of the bar is enough to read. Below that, the score's own part is cut short.
    let is_magnified = missing > 0 && true_share < 0.1;
    let share = if is_magnified { LEAST_SHARE_OF_STEPS } else { true_share };
    let room = bar.width() - LEAST_WIDTH * parts.len() as f32;
    let mut left = bar.left();
    let mut segment = |width: f32, colour: Colour, texts: [String; 2]| {
        let (rect, fill) =
            (Rect::from_x_y_ranges(left..=left + width - 1.0, bar.y_range()), paint(ui, colour));
        left += width;
        ui.painter().rect_filled(rect, 2.0, fill);
        let lay_out =
            |text| ui.painter().layout_no_wrap(text, FontId::proportional(12.0), ink_on(fill));
        if let Some(text) =
            texts.into_iter().map(lay_out).find(|text| text.size().x + 6.0 <= rect.width())
        {
            ui.painter().galley(
                Align2::CENTER_CENTER.anchor_size(rect.center(), text.size()).min,
                text,
                fill,
            );
        }
        rect
    };
    let own = format!(
        "this schedule: {}{}",
        grouped(score),
        if is_magnified { " (not to scale)" } else { "" }
    );
    let rect = segment(room * (1.0 - share) as f32, Colour::Blue, [own.clone(), grouped(score)]);
    ui.interact(rect, ui.scope_id().with("own"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Label, true, &own));
    for part in parts {
        let width = LEAST_WIDTH + room * (share * part.points as f64 / missing as f64) as f32;
        let text = format!("{} {}", part.name, signed(part.points as i64));
        let rect = segment(width, part.colour, [text.clone(), part.name.into()]);
        let response = ui.interact(
            rect,
            ui.scope_id().with(part.name),
            if part.cause.is_some() { Sense::CLICK } else { Sense::hover() },
        );
        let help = part.cause.map_or(
            "The rest of the way to the bound, which may be out of reach".into(),
            |cause| format!("{}. Click to see it on the timeline.", cause.describe()),
        );
        let response = response.accessible_name(&text).on_hover_text(format!("{text}\n{help}"));
        part.cause.into_iter().for_each(|cause| {
            scene.on_click(response.clone(), InspectAction::Compare(Some(Against::Step(cause))))
        });
    }
}

fn figure(shown: Shown, explanation: &Explanation, parts: &[Part]) -> Figure {
    let mut reached = explanation.score as f64;
    let block = |from: f64, to: f64| Marks::Blocks(vec![Block::new([from, to], [-0.3, 0.3])]);
    let mut series = vec![Series::new(
        format!("this schedule {}", grouped(explanation.score)),
        Colour::Blue,
        block(0.0, reached),
    )];
    for part in parts {
        let name = format!("{} {}", part.name, signed(part.points as i64));
        series.push(Series::new(name, part.colour, block(reached, reached + part.points as f64)));
        reached += part.points as f64;
    }
    let missing = (reached - explanation.score as f64).max(1.0);
    Figure {
        title: shown.title("Where the points went"),
        x: Axis::whole(
            "Score",
            [(explanation.score as f64 - missing).max(0.0), reached + 0.02 * missing],
        ),
        y: Axis::named("Schedule", vec![String::new()]),
        series,
    }
}

/// A row for each step, and one for the rest.
pub fn steps_ui(ui: &mut Ui, scene: Scene, shown: Shown) {
    let inspection = &scene.state.inspection;
    let Some(explained) = inspection.explanation() else { return };
    let (explanation, document) = (&explained.explanation, shown.document);
    let cells = |row: usize| {
        let Some(&cause) = Cause::ALL.get(row) else {
            let (bound, is_known) = (document.bound(), document.is_tightened());
            let rest = bound.saturating_sub(explanation.last_score());
            let gain = if is_known { Cell::Text(signed(rest as i64)) } else { Cell::Empty };
            let kind = if !is_known {
                "crude bound"
            } else if rest > 0 {
                "may not exist"
            } else {
                "exact"
            };
            return vec![
                Cell::text("The rest of the way to the bound"),
                gain,
                bound.into(),
                Cell::text(kind),
                Cell::Empty,
            ];
        };
        let step = explanation.step(cause);
        let is_latest = explanation.steps.last().is_some_and(|last| last.cause == cause);
        let kind = match step {
            Some(step) if step.is_exact || step.solution.score >= document.bound() => "exact",
            Some(_) if is_latest && inspection.explainer.is_some() => "searching…",
            Some(_) => "best found",
            None if scene.state.is_searching() => "after the run",
            None => "waiting",
        };
        let figures = step.map_or([Cell::Empty, Cell::Empty], |step| {
            [Cell::Text(signed(step.gain as i64)), step.solution.score.into()]
        });
        [Cell::text(cause.remedy())]
            .into_iter()
            .chain(figures)
            .chain([Cell::text(kind), Cell::Empty])
            .collect()
    };
    let custom = |ui: &mut Ui, row: usize, column: usize| match (Cause::ALL.get(row), column) {
        (Some(&cause), 0) => {
            ui.label(RichText::new("■").color(paint(ui, colour_of(cause))));
            ui.add(Label::new(cause.remedy()).truncate()).on_hover_text(cause.describe());
            true
        }
        (Some(&cause), BUTTONS) => {
            buttons_ui(
                ui,
                scene,
                cause,
                explanation.step(cause).is_some_and(|step| {
                    step.solution.score > explanation.score || explanation.is_of_repair
                }),
            );
            true
        }
        _ => false,
    };
    table_ui(
        ui,
        "steps",
        &HEADINGS,
        Rows { count: Cause::ALL.len() + 1, custom: Some(&custom), ..Rows::default() },
        cells,
    );
}

fn buttons_ui(ui: &mut Ui, scene: Scene, cause: Cause, is_worth_it: bool) {
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().button_padding.x = 5.0;
    let adopt = ui
        .add_enabled(is_worth_it, Button::new("Adopt").small())
        .accessible_name(format!("Adopt the {} step", cause.name()));
    scene.on_click(
        adopt.on_hover_text("Adds this step's schedule to the list"),
        InspectAction::Adopt(cause),
    );
    let is_shown = scene.state.inspection.against == Some(Against::Step(cause));
    let compare = ui.add_enabled(is_worth_it, Button::new("Compare").small().selected(is_shown));
    let compare = compare
        .accessible_name(format!("Compare the {} step", cause.name()))
        .on_hover_text("Draws its changes on the timeline");
    scene.on_click(compare, InspectAction::Compare((!is_shown).then_some(Against::Step(cause))));
}
