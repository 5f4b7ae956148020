//! Opens the native window, or says what is missing.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bookscan_files::home;
use bookscan_plugin_host::crash;
use bookscan_plugin_host::folders::SearchPath;
use bookscan_plugin_host::printed::Capture;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};

use crate::app::App;
use crate::environment::Environment;
use crate::store::Preferences;

/// A plugin that prints without pause causes no more frames than one in this time.
const PRINTED_DELAY: Duration = Duration::from_millis(200);
const WITHOUT_A_WINDOW: &str =
    "The commands need no window: try `bookscan solve INSTANCE -o FILE`, or `bookscan --help`.";
const NEEDS: &str = match cfg!(target_os = "linux") {
    true => {
        "Check that the display can be reached. The window needs OpenGL and the X11 or Wayland client libraries. On Debian or Ubuntu:\n  \
        sudo apt install libgl1 libegl1 libgl1-mesa-dri libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1"
    }
    false => "The window needs a graphics driver with OpenGL 2.0 or later.",
};

/// Why there is no window, with advice.
#[derive(Debug, thiserror::Error)]
pub enum WindowError {
    /// Neither X11 nor Wayland is there.
    #[error(
        "there is no display to open the window on. Start bookscan from a desktop, or over `ssh -X`.\n{WITHOUT_A_WINDOW}"
    )]
    NoDisplay,
    /// The system does not say where the program is.
    #[error("cannot find bookscan's own program: {0}")]
    NoProgram(std::io::Error),
    /// It did not open, in the words of the windowing crates.
    #[error("cannot open the window: {0}\n{NEEDS}\n{WITHOUT_A_WINDOW}")]
    NotOpened(String),
    /// It failed later.
    #[error("the window failed: {0}\nAn unsaved result will be offered at the next start.")]
    Failed(String),
}

/// Shows the window until it is closed.
pub fn run(files: Vec<PathBuf>) -> Result<(), WindowError> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let needs_display = cfg!(all(unix, not(target_os = "macos")));
    if needs_display && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(WindowError::NoDisplay);
    }
    let program = std::env::current_exe().map_err(WindowError::NoProgram)?;
    let search_path = SearchPath::new(&program, home().as_deref());
    let size = home().and_then(|home| Preferences::stored(&home)).unwrap_or_default().window_size;
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("bookscan")
        .with_icon(
            eframe::icon_data::from_png_bytes(include_bytes!("../assets/icon.png"))
                .unwrap_or_default(),
        )
        .with_inner_size(size)
        .with_min_inner_size([640.0, 400.0]);
    let event_loop_builder: Option<eframe::EventLoopBuilderHook> = Some(Box::new(drop_system_menu));
    let options = eframe::NativeOptions { viewport, event_loop_builder, ..Default::default() };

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
                let handle = creation.window_handle().map(|handle| handle.as_raw());
                let takes_drops = !matches!(handle, Ok(RawWindowHandle::Wayland(_)));
                let environment = Environment {
                    program,
                    home: home(),
                    search_path,
                    native_dialogs: true,
                    takes_drops,
                };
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
        true => WindowError::Failed(cause.into()),
        false => WindowError::NotOpened(cause.into()),
    })
}

/// The Quit of macOS's own menu ends the process without a question about unsaved work. Without
/// that menu, Cmd+Q is our own shortcut.
fn drop_system_menu(_builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(_builder, false);
}
