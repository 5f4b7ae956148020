//! Ctrl-C and its kin: a termination, a hang-up, and the closing of a Windows console.
//!
//! One ends the process, after its [`leftovers`] are removed. Work that has something to save calls
//! [`catch`] and asks [`has_come`]; then only a second one, well after the first, ends the process.

#![allow(unsafe_code)]

use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::leftovers;

/// `timeout` and shells send one request as several signals, and a user may press twice in haste.
const TIME_TO_SAVE: Duration = Duration::from_secs(3);

static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static FIRST: OnceLock<Instant> = OnceLock::new();

/// From now on an interrupt asks the work to stop, and does not end the process.
pub fn catch() {
    IS_CAUGHT.store(true, Ordering::Relaxed);
}

/// Whether an interrupt has been caught.
pub fn has_come() -> bool {
    FIRST.get().is_some()
}

/// Notes an interrupt, and says whether the process lives on.
fn is_survived() -> bool {
    IS_CAUGHT.load(Ordering::Relaxed) && FIRST.get_or_init(Instant::now).elapsed() < TIME_TO_SAVE
}

/// Starts listening. Call it once, early.
#[cfg(unix)]
pub fn listen() -> io::Result<()> {
    use libc::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // `nohup` has hang-ups ignored, and they must stay so.
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))?;
    let listener = move || {
        for signal in signals.forever().filter(|_| !is_survived()) {
            // Dying of the signal itself tells a shell to break off its script.
            leftovers::remove_and(|| drop(emulate_default_handler(signal)));
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(listener).map(drop)
}

#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Starts listening. Call it once, early.
#[cfg(windows)]
pub fn listen() -> io::Result<()> {
    use windows_sys::Win32::Foundation::{STATUS_CONTROL_C_EXIT, TRUE};
    use windows_sys::Win32::System::Console::{
        CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler,
    };

    /// Windows calls it on a thread of its own.
    extern "system" fn on_event(event: u32) -> i32 {
        if !is_survived() {
            leftovers::remove_and(|| std::process::exit(STATUS_CONTROL_C_EXIT));
        }
        // After a closed console the process ends when this returns, so it leaves that to `main`.
        // Windows allows five seconds.
        if !matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
            std::thread::sleep(Duration::MAX);
        }
        TRUE
    }
    // SAFETY: the function lives as long as the process.
    match unsafe { SetConsoleCtrlHandler(Some(on_event), TRUE) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
