//! Times the window's frames while ILS runs on all cores: `cargo bench --bench frames -- INSTANCE`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use bookscan_gui::{App, Environment};
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

const FRAMES: usize = 300;

fn main() -> Result<()> {
    let instance = std::env::args()
        .skip(1)
        .find(|word| !word.starts_with("--"))
        .context("name an instance")?;
    let home = tempfile::tempdir()?;
    std::fs::write(home.path().join("settings.ron"), "(algorithm: ils, stop: (seconds: 0))")?;
    let environment = Environment {
        program: PathBuf::new(),
        home: Some(home.path().into()),
        search_path: Default::default(),
        native_dialogs: false,
        takes_drops: true,
    };
    let builder =
        Harness::builder().with_size([1280.0, 800.0]).with_step_dt(0.016).with_max_steps(200);
    let mut window = builder
        .build_eframe(|creation| App::new(&creation.egui_ctx, environment, vec![instance.into()]));
    let time = |window: &mut Harness<App>| {
        let frame = |_| {
            std::thread::sleep(Duration::from_millis(16));
            let began = Instant::now();
            window.step();
            1e3 * began.elapsed().as_secs_f64()
        };
        let mut times: Vec<f64> = (0..FRAMES).map(frame).collect();
        times.sort_by(f64::total_cmp);
        format!("{:.1} ms\t{:.1} ms", times[FRAMES / 2], times[FRAMES * 99 / 100])
    };
    // The first spell lets the instance open.
    time(&mut window);
    for (view, key) in [("Run", Key::Enter), ("Solution", Key::Num2)] {
        window.key_press_modifiers(Modifiers::COMMAND, key);
        println!("{view}\t{}", time(&mut window));
    }
    for name in ["Details", "Over days"] {
        window.get_by_label(name).click_accesskit();
        window.run_steps(3);
    }
    window.get_by_label("Play").click_accesskit();
    println!("Solution, during Play\t{}", time(&mut window));
    ensure!(window.query_by_label("Hold").is_some(), "it was not playing");
    ensure!(window.query_by_label_contains("Solving ").is_some(), "no run was in progress");
    Ok(())
}
