//! The last words of a process that a plugin kills: which operator did it, and what is saved.
//!
//! Only a thread that is [inside](crate::calls::Inside) an operator accuses it. So `kill -9`, a power
//! cut and bookscan's own faults accuse nobody.

#![allow(unsafe_code)]

use std::ffi::CString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicPtr, Ordering};

/// Whether this system lets a crash name its culprit.
pub const NAMES_CULPRIT: bool = cfg!(unix);
/// Starts the line that names the culprit.
pub const HEADING: &str = "error: ";

static LISTENER: Prepared<File> = Prepared::new();
static ADVICE: Prepared<String> = Prepared::new();
static CULPRIT_FILE: Prepared<CString> = Prepared::new();

/// A value that a signal handler can read without a lock. An earlier one is never freed, since a
/// handler may be reading it; each is set only a few times in a process.
struct Prepared<T>(AtomicPtr<T>);

impl<T: Sync> Prepared<T> {
    const fn new() -> Self {
        Self(AtomicPtr::new(std::ptr::null_mut()))
    }

    fn set(&self, value: T) {
        self.0.store(Box::into_raw(Box::new(value)), Ordering::Release);
    }

    #[cfg(unix)]
    fn get(&self) -> Option<&T> {
        // SAFETY: the pointer is null, or from a box that is never freed or changed.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }
    }
}

/// From now on a plugin that kills the process is named, on standard error.
pub fn name_culprits() {
    #[cfg(unix)]
    handlers::install();
}

/// Names it to `listener` instead.
pub fn tell(listener: File) {
    LISTENER.set(listener);
}

/// Sets the line that follows the name, such as where the autosave is.
pub fn advise(advice: &str) {
    ADVICE.set(format!("{advice}\n"));
}

/// Has a crash also write the path of the culprit's file to `path`, for [`culprit_in`].
pub fn leave_culprit_in(path: &Path) {
    if let Ok(path) = CString::new(path.as_os_str().as_encoded_bytes()) {
        CULPRIT_FILE.set(path);
    }
}

/// The plugin file that a crash named in `path`.
pub fn culprit_in(path: &Path) -> Option<PathBuf> {
    let bytes = std::fs::read(path).ok().filter(|bytes| !bytes.is_empty())?;
    #[cfg(unix)]
    let name = <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes);
    #[cfg(not(unix))]
    let name = String::from_utf8(bytes).ok()?;
    Some(name.into())
}

/// All that runs here is async-signal-safe: it takes no lock and allocates nothing.
#[cfg(unix)]
mod handlers {
    use std::ffi::c_int;
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Once, OnceLock};

    use bookscan_system::child::exit_at_once;

    use super::{ADVICE, CULPRIT_FILE, HEADING, LISTENER};
    use crate::calls::Label;

    const FAULTS: [(c_int, &str); 6] = [
        (libc::SIGSEGV, "a segmentation fault or a stack overflow"),
        (libc::SIGBUS, "a bus error or a stack overflow"),
        (libc::SIGABRT, "an abort"),
        (libc::SIGFPE, "an arithmetic fault, such as a division by zero"),
        (libc::SIGILL, "an illegal instruction"),
        (libc::SIGTRAP, "a trap"),
    ];
    /// bookscan's status for an error. A plugin's `exit(0)` must not pass for success.
    const FAILURE: c_int = 2;
    const OWNER_ONLY: libc::c_uint = 0o600;
    /// How long a second crashing thread leaves the first to finish its words.
    const SECONDS_TO_FINISH: libc::c_uint = 2;
    /// Search threads may all call `exit` at once. Each takes a handler off the list, and one that
    /// found none left would end the process before the first has spoken.
    const EXIT_HANDLERS: usize = 1024;

    /// What handled each of the faults before.
    static EARLIER: OnceLock<[libc::sigaction; FAULTS.len()]> = OnceLock::new();

    pub fn install() {
        static INSTALLED: Once = Once::new();
        INSTALLED.call_once(|| {
            EARLIER.get_or_init(|| FAULTS.map(|(signal, _)| handle(signal)));
            for _ in 0..EXIT_HANDLERS {
                // SAFETY: the function lives as long as the process.
                unsafe { libc::atexit(on_exit) };
            }
        });
    }

    /// Returns the earlier action.
    fn handle(signal: c_int) -> libc::sigaction {
        // SAFETY: all zeros is a valid `sigaction`, and the handler is async-signal-safe.
        unsafe {
            let [mut action, mut earlier]: [libc::sigaction; 2] = std::mem::zeroed();
            action.sa_sigaction = on_fault as extern "C" fn(c_int) as usize;
            // Rust gives each thread a spare stack, on which an overflow can still be reported.
            action.sa_flags = libc::SA_ONSTACK;
            libc::sigaction(signal, &action, &mut earlier);
            earlier
        }
    }

    extern "C" fn on_fault(signal: c_int) {
        let Some(index) = FAULTS.iter().position(|&(fault, _)| fault == signal) else { return };
        let culprit = Label::current();
        if let Some(label) = culprit {
            accuse(label, FAULTS[index].1);
        }
        let is_memory_fault = matches!(signal, libc::SIGSEGV | libc::SIGBUS);
        match EARLIER.get().filter(|_| culprit.is_none() && is_memory_fault) {
            // SAFETY: it was this signal's action. The fault recurs, and Rust reports it as usual.
            Some(earlier) => unsafe {
                libc::sigaction(signal, &earlier[index], std::ptr::null_mut());
            },
            // SAFETY: both take numbers. The process dies of the signal once this handler returns.
            None => unsafe {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            },
        }
    }

    extern "C" fn on_exit() {
        if let Some(label) = Label::current() {
            accuse(label, "a call of exit()");
            exit_at_once(FAILURE);
        }
    }

    fn accuse(label: &Label, deed: &str) {
        static HAS_SPOKEN: AtomicBool = AtomicBool::new(false);
        if HAS_SPOKEN.swap(true, Ordering::Relaxed) {
            // SAFETY: it takes a number.
            unsafe { libc::sleep(SECONDS_TO_FINISH) };
            return;
        }
        if let Some(path) = CULPRIT_FILE.get() {
            let flags = libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC;
            // SAFETY: the path is a C string.
            let file = unsafe { libc::open(path.as_ptr(), flags, OWNER_ONLY) };
            write(file, label.file.as_os_str().as_bytes());
        }
        let listener = LISTENER.get().map_or(libc::STDERR_FILENO, AsRawFd::as_raw_fd);
        let advice = ADVICE.get().map_or("", String::as_str);
        // A progress bar may have left the line unfinished.
        for part in ["\n", HEADING, &label.words, " crashed with ", deed, "\n", advice] {
            write(listener, part.as_bytes());
        }
    }

    /// If this fails there is nowhere left to complain.
    fn write(descriptor: c_int, bytes: &[u8]) {
        // SAFETY: the pointer and the length are a slice's.
        unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) };
    }
}
