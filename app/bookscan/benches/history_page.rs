//! Times the opening of the History page with 10,000 results: `cargo bench --bench history_page`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use bookscan_gui::{App, Environment};
use bookscan_history::{History, InstanceSummary, RunVersion, Source, SourceKind};
use bookscan_model::generator::Recipe;
use bookscan_model::{Submission, judge};
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

const INSTANCES: u64 = 5;
const VERSIONS: u32 = 2000;
const OPENINGS: usize = 5;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (home, round) = (folder.path().join("home"), folder.path().join("round"));
    std::fs::create_dir(&round)?;
    let mut instances = Vec::new();
    for seed in 0..INSTANCES {
        let instance = Recipe { libraries: VERSIONS, seed, ..Recipe::default() }.generate()?;
        let path = round.join(format!("{seed}.txt"));
        bookscan_files::write_atomically(&path, |out| instance.write(out))?;
        instances
            .push((InstanceSummary::new(format!("{seed}.txt"), Some(path), &instance), instance));
    }
    let history = History::new(Some(&home), |warning| eprintln!("{warning}"));
    for library in 0..VERSIONS {
        let mut version = RunVersion::new(
            &history,
            Source::of_solver(SourceKind::Command, "mine".into()),
            String::new(),
        );
        for (summary, instance) in &instances {
            let mut submission = Submission::default();
            submission.push_if_shipping(library, instance.books(library).iter().copied());
            version.record(
                summary,
                Some((&submission, judge(instance, &submission).usable_score)),
                "mine",
            );
        }
    }

    let open_once = |_| {
        let environment = Environment {
            program: PathBuf::new(),
            home: Some(home.clone()),
            search_path: Default::default(),
            native_dialogs: false,
            takes_drops: true,
        };
        let builder = Harness::builder().with_size([1280.0, 800.0]).with_max_steps(200);
        let mut window = builder.build_eframe(|creation| {
            App::new(&creation.egui_ctx, environment, vec![round.clone()])
        });
        step_until(&mut window, "Opened 5 instances");
        let began = Instant::now();
        window.key_press_modifiers(Modifiers::COMMAND, Key::Y);
        step_until(&mut window, "2,000 versions");
        began.elapsed()
    };
    let mut times: Vec<Duration> = (0..OPENINGS).map(open_once).collect();
    times.sort();
    println!("{:.3} s", times[OPENINGS / 2].as_secs_f64());
    Ok(())
}

fn step_until(window: &mut Harness<App>, words: &str) {
    while window.query_by_label_contains(words).is_none() {
        std::thread::sleep(Duration::from_millis(1));
        window.step();
    }
}
