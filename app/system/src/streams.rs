//! Standard output and standard error, and keeping what plugins print away from results.
//!
//! A plugin has its own copy of Rust's or C's buffers, so only the process's descriptors can be
//! redirected.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Write};
use std::sync::OnceLock;

const OUTPUT: i32 = 1;
const ERROR: i32 = 2;

static RESULTS: OnceLock<Option<File>> = OnceLock::new();

/// From now on whatever is printed goes to standard error, and only [`results`] reaches the real
/// standard output. Call it before loading a plugin.
pub fn reserve_output() {
    RESULTS.get_or_init(|| {
        io::stdout().flush().ok();
        let results = duplicate(io::stdout()).ok()?;
        let error = duplicate(io::stderr()).ok()?;
        redirect(&error, &error);
        Some(results)
    });
}

/// The real standard output, once it is [reserved](reserve_output).
pub fn results() -> Option<&'static File> {
    RESULTS.get()?.as_ref()
}

/// Writes to the real standard output, reserved or not.
pub fn write_result(text: &str) -> io::Result<()> {
    match results() {
        Some(mut results) => results.write_all(text.as_bytes()),
        None => io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()),
    }
}

/// A handle of one's own on the real standard output, reserved or not.
pub fn real_output() -> io::Result<File> {
    results().map_or_else(|| duplicate(io::stdout()), File::try_clone)
}

/// A second handle on a stream.
#[cfg(unix)]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// A second handle on a stream.
#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// Points standard output and standard error at two files.
pub fn redirect(output: &File, error: &File) {
    for (file, stream) in [(output, OUTPUT), (error, ERROR)] {
        // SAFETY: the file is open, and no Rust value owns the stream's descriptor.
        #[cfg(unix)]
        unsafe {
            libc::dup2(std::os::fd::AsRawFd::as_raw_fd(file), stream)
        };
        #[cfg(windows)]
        if let Ok(copy) = file.try_clone() {
            use windows_sys::Win32::System::Console::{
                STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
            };
            let role = if stream == OUTPUT { STD_OUTPUT_HANDLE } else { STD_ERROR_HANDLE };
            let handle = std::os::windows::io::IntoRawHandle::into_raw_handle(copy);
            // SAFETY: the C runtime takes over the handle, and its descriptor is closed once.
            unsafe {
                let descriptor = libc::open_osfhandle(handle as isize, 0);
                libc::dup2(descriptor, stream);
                if descriptor != stream {
                    libc::close(descriptor);
                }
                // Rust asks Windows for the stream, where C asks its runtime.
                SetStdHandle(role, libc::get_osfhandle(stream) as _);
            }
        }
    }
    flush_c_by_line();
}

/// Away from a terminal C holds back what `printf` prints, and a crash would lose it.
fn flush_c_by_line() {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        unsafe extern "C" {
            #[cfg_attr(target_os = "macos", link_name = "__stdoutp")]
            static stdout: *mut libc::FILE;
        }
        // SAFETY: the stream is the C library's own, and a null buffer has it allocate one.
        unsafe { libc::setvbuf(stdout, std::ptr::null_mut(), libc::_IOLBF, 0) };
    }
}
