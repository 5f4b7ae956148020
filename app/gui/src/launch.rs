//! Opens the native window, or says what is missing.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bookscan_plugin_host::crash;
use bookscan_plugin_host::folders::{SearchPath, home};
use bookscan_plugin_host::printed::Capture;

use crate::app::App;
use crate::environment::Environment;
use crate::store::Preferences;

/// A plugin that prints without pause causes no more frames than one in this time.
const PRINTED_DELAY: Duration = Duration::from_millis(200);
const WITHOUT_A_WINDOW: &str =
    "The commands need no window: try `bookscan solve INSTANCE -o FILE`, or `bookscan --help`.";
const LIBRARIES: &str = "The window needs OpenGL and the X11 or Wayland client libraries. On Debian or Ubuntu:\n  \
    sudo apt install libgl1 libegl1 libgl1-mesa-dri libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1";

/// Shows the window until it is closed. An error is advice for the user.
pub fn run(files: Vec<PathBuf>) -> Result<(), String> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let needs_display = cfg!(all(unix, not(target_os = "macos")));
    if needs_display && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(format!(
            "there is no display to open the window on. Start bookscan from a desktop, or over `ssh -X`.\n{WITHOUT_A_WINDOW}"
        ));
    }
    let program = std::env::current_exe()
        .map_err(|error| format!("cannot find bookscan's own program: {error}"))?;
    let search_path = SearchPath::new(&program, home().as_deref());
    let size = home().and_then(|home| Preferences::stored(&home)).unwrap_or_default().window_size;
    let environment = Environment { program, home: home(), search_path, native_dialogs: true };
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("bookscan")
        .with_icon(
            eframe::icon_data::from_png_bytes(include_bytes!("../assets/icon.png"))
                .unwrap_or_default(),
        )
        .with_inner_size(size)
        .with_min_inner_size([900.0, 600.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };

    // The windowing crates panic on a missing library. Until the window is up, that is advice too.
    let opened = Arc::new(AtomicBool::new(false));
    let (usual_hook, is_open) = (panic::take_hook(), Arc::clone(&opened));
    panic::set_hook(Box::new(move |info| {
        if is_open.load(Ordering::Relaxed) {
            usual_hook(info);
        }
    }));
    crash::name_culprits();
    let mut capture = None;
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        eframe::run_native(
            "bookscan",
            options,
            Box::new(|creation| {
                opened.store(true, Ordering::Relaxed);
                // Without a capture, what plugins print still reaches the terminal.
                let context = creation.egui_ctx.clone();
                capture = Capture::start(move || context.request_repaint_after(PRINTED_DELAY)).ok();
                Ok(Box::new(App::new(&creation.egui_ctx, environment, files)))
            }),
        )
    }));
    drop(capture);
    let cause = match outcome {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => panic
            .downcast_ref::<String>()
            .cloned()
            .or(panic.downcast_ref::<&str>().map(|&text| text.into()))
            .unwrap_or_default(),
    };
    // Errors of the windowing crates begin with a place in their source, which helps no user.
    let cause = cause
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "))
        .map_or(cause.as_str(), |parts| parts.1);
    Err(match opened.load(Ordering::Relaxed) {
        true => format!(
            "the window failed: {cause}\nAn unsaved result will be offered at the next start."
        ),
        false => format!(
            "cannot open the window: {cause}\nCheck that the display can be reached. {LIBRARIES}\n{WITHOUT_A_WINDOW}"
        ),
    })
}
