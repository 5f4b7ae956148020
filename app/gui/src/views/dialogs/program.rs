//! The form for the user's own program.

use bookscan_figure::Colour;
use bookscan_model::grouped;
use egui::{Button, Grid, RichText, TextEdit, TextStyle, Ui};

use crate::state::{Answer, ProgramAction, ProgramTry};
use crate::store::Program;
use crate::theme::{ROW_HEIGHT, paint};
use crate::views::printed::printed_ui;
use crate::views::scene::Scene;
use crate::widgets::{primary, rest_of_row_ui, right_ui, steady};

const OUTPUT_HEIGHT: f32 = 150.0;
const PLACEHOLDERS: [(&str, &str); 3] = [
    ("{instance}", "The instance's file. Without it, the program reads standard input."),
    (
        "{output}",
        "The file to write, as often as it improves. Without it, the program prints its submission.",
    ),
    ("{seed} {time}", "The seed, and the time limit in seconds."),
];

pub fn program_ui(ui: &mut Ui, scene: Scene, program: &mut Program) -> Option<Answer> {
    form_ui(ui, program);
    ui.add_space(6.0);
    let (parsed, program_try) = (program.parse(), scene.state.program_try.as_ref());
    ui.horizontal(|ui| {
        if program_try.is_some_and(|one| one.progress.stopped_by.is_none()) {
            scene.on_click(
                ui.add(steady("Stop", 60.0)).accessible_name("Stop the try"),
                ProgramAction::StopTrying,
            );
        } else {
            scene.on_click(
                ui.add_enabled(parsed.is_ok(), steady("Try", 60.0)),
                ProgramAction::Try(program.clone()),
            );
        }
        let verdict = program_try.map(|one| verdict(ui, one));
        rest_of_row_ui(
            ui,
            verdict.unwrap_or(
                RichText::new("Runs it once on the smallest open instance, and keeps nothing.")
                    .weak(),
            ),
        );
    });
    let refusal = parsed
        .as_ref()
        .err()
        .filter(|_| !program.command.trim().is_empty())
        .map(ToString::to_string);
    let progress = program_try.map(|one| &one.progress);
    let problems =
        refusal.map(|refusal| vec![refusal]).or(progress.map(|progress| progress.notices.clone()));
    ui.allocate_ui([ui.available_width(), OUTPUT_HEIGHT].into(), |ui| {
        printed_ui(
            ui,
            "try",
            &problems.unwrap_or_default(),
            progress.map_or("", |progress| &progress.printed),
        );
    });
    ui.add_space(6.0);
    let buttons = |ui: &mut Ui| {
        scene.on_click(
            ui.add_enabled(parsed.is_ok(), primary("Use this program")),
            ProgramAction::Use(program.clone()),
        );
        let answer = ui.add(Button::new("Cancel")).clicked().then_some(Answer::Cancel);
        rest_of_row_ui(
            ui,
            RichText::new("It runs with your rights, and no shell is involved.").weak(),
        );
        answer
    };
    ui.horizontal(|ui| right_ui(ui, buttons)).inner
}

fn form_ui(ui: &mut Ui, program: &mut Program) {
    const LABEL_WIDTH: f32 = 100.0;
    let size = [ui.available_width() - LABEL_WIDTH - 16.0, ROW_HEIGHT];
    Grid::new("program").min_col_width(LABEL_WIDTH).show(ui, |ui| {
        let label = ui.label("Command").on_hover_text("To name its results, start with NAME:");
        let field = TextEdit::singleline(&mut program.command).font(TextStyle::Monospace);
        let field = ui
            .add_sized(size, field.hint_text("type a command, such as python3 greedy.py"))
            .labelled_by(label.id);
        if ui.memory(|memory| memory.focused().is_none()) && program.command.is_empty() {
            field.request_focus();
        }
        ui.end_row();
        let label = ui.label("Run it in");
        let here = std::env::current_dir().unwrap_or_default();
        ui.add_sized(
            size,
            TextEdit::singleline(&mut program.folder).hint_text(here.to_string_lossy()),
        )
        .labelled_by(label.id);
        ui.end_row();
        for (placeholder, meaning) in PLACEHOLDERS {
            ui.label(RichText::new(placeholder).monospace().weak());
            ui.weak(meaning);
            ui.end_row();
        }
    });
}

fn verdict(ui: &Ui, ProgramTry { instance, progress, .. }: &ProgramTry) -> RichText {
    let (score, seconds) = (grouped(progress.best.score), progress.seconds);
    match progress.stopped_by {
        None => format!("Running on {instance}, {seconds:.1} s").into(),
        Some(_) if progress.has_no_result() => {
            RichText::new(format!("It failed on {instance}.")).color(ui.visuals().error_fg_color)
        }
        Some(_) => RichText::new(format!("It works: {score} on {instance}, in {seconds:.2} s."))
            .color(paint(ui, Colour::Gained)),
    }
}
