//! Child processes that open no console, and do not outlive this process.

#![allow(unsafe_code)]

use std::io;
use std::process::{Child, Command};

/// A child that is killed and reaped when this is dropped.
pub struct Process {
    /// For its streams and its id.
    pub child: Child,
    #[cfg(windows)]
    job: Option<std::os::windows::io::OwnedHandle>,
}

/// What a child that was started [apart](Process::spawn_apart) can be asked.
#[derive(Debug, Clone, Copy)]
pub enum Request {
    /// Stand still.
    Pause,
    /// Go on.
    Resume,
    /// Save and end, as on Ctrl-C.
    Interrupt,
    /// Save and end, as at the end of a batch job.
    Terminate,
    /// End at once, with all its children.
    Kill,
}

impl Process {
    /// Starts a child that shares this process's terminal, if it has one.
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        #[cfg(windows)]
        if !crate::console::is_attached() {
            windows::hide_console(command);
        }
        Self::start(command)
    }

    /// Starts a child that Ctrl-C does not reach.
    pub fn spawn_apart(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        #[cfg(windows)]
        windows::set_apart(command);
        Self::start(command)
    }

    fn start(command: &mut Command) -> io::Result<Self> {
        let child = command.spawn()?;
        Ok(Self {
            #[cfg(windows)]
            job: windows::job_around(&child),
            child,
        })
    }

    /// Signals the child's whole group, because it may be a script around the real program.
    #[cfg(unix)]
    pub fn ask(&mut self, request: Request) {
        let signal = match request {
            Request::Pause => libc::SIGSTOP,
            Request::Resume => libc::SIGCONT,
            Request::Interrupt => libc::SIGINT,
            Request::Terminate => libc::SIGTERM,
            Request::Kill => libc::SIGKILL,
        };
        // SAFETY: it takes two numbers. It fails only if the group has ended.
        unsafe { libc::killpg(self.child.id() as libc::pid_t, signal) };
    }

    /// Without signals a child cannot be paused or interrupted.
    #[cfg(windows)]
    pub fn ask(&mut self, request: Request) {
        match request {
            Request::Terminate => windows::send_break(&self.child),
            Request::Kill => {
                self.job.iter().for_each(windows::end_job);
                self.end();
            }
            Request::Pause | Request::Resume | Request::Interrupt => {}
        }
    }

    /// Kills it unless it has ended, and returns its exit status in words.
    pub fn end(&mut self) -> String {
        // Killing fails only if it has ended already.
        self.child.kill().ok();
        self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}

/// For a child of bookscan's that runs plugins, with a pipe as standard input: it ends with its
/// parent, however that dies, and a crash opens no dialog.
pub fn serve_parent() {
    #[cfg(unix)]
    std::thread::spawn(|| {
        /// The status of a child that nobody waits for any more.
        const ORPHANED: i32 = 2;
        // An error, too, means that the parent is gone.
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        exit_at_once(ORPHANED)
    });
    // The parent's job ends it there.
    #[cfg(windows)]
    windows::suppress_crash_dialogs();
}

/// Ends the process without running a plugin's destructors, which could hang or crash in their turn.
pub fn exit_at_once(status: i32) -> ! {
    // SAFETY: it takes a number and does not return.
    unsafe { libc::_exit(status) }
}

#[cfg(windows)]
mod windows {
    use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
    use std::os::windows::process::CommandExt;
    use std::process::{Child, Command};
    use std::ptr::null;

    use windows_sys::Win32::System::Console::{
        AttachConsole, CTRL_BREAK_EVENT, FreeConsole, GenerateConsoleCtrlEvent,
    };
    use windows_sys::Win32::System::Diagnostics::Debug::{
        SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SetErrorMode,
    };
    use windows_sys::Win32::System::JobObjects::{
        AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
        JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
        SetInformationJobObject, TerminateJobObject,
    };
    use windows_sys::Win32::System::Threading::{CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW};

    pub fn hide_console(command: &mut Command) {
        command.creation_flags(CREATE_NO_WINDOW);
    }

    /// A group of its own does not hear Ctrl-C, and can be sent a break by itself.
    pub fn set_apart(command: &mut Command) {
        let console = if crate::console::is_attached() { 0 } else { CREATE_NO_WINDOW };
        command.creation_flags(CREATE_NEW_PROCESS_GROUP | console);
    }

    /// A break can be sent only within a console. A window has none, and borrows the child's.
    pub fn send_break(child: &Child) {
        static BORROWING: parking_lot::Mutex<()> = parking_lot::Mutex::new(());
        let _turn = BORROWING.lock();
        // SAFETY: all three take only numbers. If they fail, the child is ended a little later.
        unsafe {
            let is_borrowed = !crate::console::is_attached() && AttachConsole(child.id()) != 0;
            GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, child.id());
            if is_borrowed {
                FreeConsole();
            }
        }
    }

    pub fn end_job(job: &OwnedHandle) {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(job.as_raw_handle(), 1) };
    }

    /// Windows kills the child when the returned handle closes, as it does however we die.
    pub fn job_around(child: &Child) -> Option<OwnedHandle> {
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
        // SAFETY: the new handle is null or ours alone, the child's is open, and the pointer and the
        // size are those of the structure that the class names.
        unsafe {
            let job = HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null()));
            let job = OwnedHandle::try_from(job).ok()?;
            SetInformationJobObject(
                job.as_raw_handle(),
                JobObjectExtendedLimitInformation,
                (&raw const limits).cast(),
                size_of_val(&limits) as u32,
            );
            AssignProcessToJobObject(job.as_raw_handle(), child.as_raw_handle());
            Some(job)
        }
    }

    pub fn suppress_crash_dialogs() {
        // SAFETY: it takes a number.
        unsafe { SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX) };
    }
}
