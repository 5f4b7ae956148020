//! The console of Windows. Elsewhere a program simply has its terminal or not, and these do nothing.
//!
//! Windows decides from a flag in a program's file whether it gets a console, and whether a terminal
//! waits for it. The package has the same program under each flag: `bookscan.com` for terminals,
//! and `bookscan.exe` for a double click. Either can do the other's work.

pub use platform::*;

#[cfg(not(windows))]
mod platform {
    /// Makes sure that a command's output reaches the terminal that started it.
    pub fn join() {}

    /// Closes a console that was opened for this process alone.
    pub fn leave_if_own() {}

    /// Shows an error in a box, if it would otherwise be seen nowhere.
    pub fn alert_if_unseen(_message: &str) {}
}

#[cfg(windows)]
#[allow(unsafe_code)]
mod platform {
    use std::fs::File;
    use std::io;
    use std::os::windows::io::AsRawHandle;
    use std::sync::atomic::{AtomicBool, Ordering};

    use windows_sys::Win32::System::Console::{
        ATTACH_PARENT_PROCESS, AttachConsole, FreeConsole, GetConsoleProcessList,
    };
    use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
    use windows_sys::core::w;

    use crate::streams;

    static IS_UNSEEN: AtomicBool = AtomicBool::new(false);

    /// How many processes share this one's console; 0 if it has none.
    fn sharers() -> u32 {
        // SAFETY: the list has the one place that the call is told of.
        unsafe { GetConsoleProcessList(&mut 0, 1) }
    }

    pub(crate) fn is_attached() -> bool {
        sharers() > 0
    }

    /// Makes sure that a command's output reaches the terminal that started it.
    pub fn join() {
        let is_missing = |stream: &dyn AsRawHandle| stream.as_raw_handle().is_null();
        if is_missing(&io::stdout()) || is_missing(&io::stderr()) {
            // SAFETY: it takes a number. It fills in only the streams that are missing.
            unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
        }
        if is_missing(&io::stdout()) && is_missing(&io::stderr()) {
            discard_output();
        }
    }

    /// Closes a console that was opened for this process alone.
    pub fn leave_if_own() {
        if sharers() == 1 && io::IsTerminal::is_terminal(&io::stderr()) {
            // SAFETY: it takes nothing.
            unsafe { FreeConsole() };
            discard_output();
        }
    }

    /// The streams must exist for what plugins print to be captured.
    fn discard_output() {
        IS_UNSEEN.store(true, Ordering::Relaxed);
        if let Ok(nowhere) = File::options().write(true).open("NUL") {
            streams::redirect(&nowhere, &nowhere);
        }
    }

    /// Shows an error in a box, if it would otherwise be seen nowhere.
    pub fn alert_if_unseen(message: &str) {
        if IS_UNSEEN.load(Ordering::Relaxed) {
            let text: Vec<u16> = message.encode_utf16().chain([0]).collect();
            let no_owner = std::ptr::null_mut();
            // SAFETY: both texts end with a zero, and outlive the call.
            unsafe { MessageBoxW(no_owner, text.as_ptr(), w!("bookscan error"), MB_ICONERROR) };
        }
    }
}
