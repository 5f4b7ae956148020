//! A user's program with every process that it starts. None of them outlives its run.

#![allow(unsafe_code)]

use std::io;
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::child::{Process, Request};

/// Children inherit this variable, so it marks even one that has left the process group.
const MARK: &str = "BOOKSCAN_RUN";

/// Dropping it kills them all.
pub struct Family {
    /// The program itself.
    pub head: Process,
    mark: String,
}

impl Family {
    /// Starts a program that Ctrl-C does not reach. Drop it on the same thread: Linux ends the program
    /// when that thread ends, which is how it also ends with a bookscan that is killed.
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let mark = format!("{}-{}", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
        command.env(MARK, &mark);
        #[cfg(target_os = "linux")]
        {
            let end_with_parent = || {
                // SAFETY: it takes two numbers.
                unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) };
                Ok(())
            };
            // SAFETY: the closure makes one system call, which is safe between fork and exec.
            unsafe { std::os::unix::process::CommandExt::pre_exec(command, end_with_parent) };
        }
        Ok(Self { head: Process::spawn_apart(command)?, mark })
    }

    /// Kills whichever of them still live.
    pub fn end(&mut self) {
        let mark = std::mem::take(&mut self.mark);
        if !mark.is_empty() {
            self.head.ask(Request::Kill);
            #[cfg(target_os = "linux")]
            kill_marked(&format!("{MARK}={mark}"));
        }
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.end();
    }
}

#[cfg(target_os = "linux")]
fn kill_marked(variable: &str) {
    for entry in std::fs::read_dir("/proc").into_iter().flatten().flatten() {
        let Some(id) = entry.file_name().to_str().and_then(|name| name.parse().ok()) else {
            continue;
        };
        let environment = std::fs::read(entry.path().join("environ")).unwrap_or_default();
        if environment.split(|&byte| byte == 0).any(|one| one == variable.as_bytes()) {
            // SAFETY: it takes two numbers. It fails only if the process has ended.
            unsafe { libc::kill(id, libc::SIGKILL) };
        }
    }
}
