//! A capture takes over the process's streams, so its test has a process to itself.

use std::io::Write;
use std::process::Command;
use std::sync::mpsc::channel;

use bookscan_plugin_host::printed::{Capture, captured_since, clear_captured};

#[cfg(unix)]
#[test]
fn both_streams_are_kept_and_each_change_wakes_the_window() {
    let (wake, woken) = channel();
    let capture = Capture::start(move || wake.send(()).unwrap()).unwrap();
    std::io::stderr().write_all(b"from this process\n").unwrap();
    assert!(Command::new("echo").arg("from a child").status().unwrap().success());
    drop(capture);
    assert!(woken.iter().count() > 0);

    let printed = captured_since(0).unwrap();
    let text = printed.lines().join("\n");
    assert!(text.contains("from this process\nfrom a child"), "{text}");
    assert!(captured_since(printed.revision).is_none());
    clear_captured();
    assert!(captured_since(printed.revision).unwrap().lines().is_empty());
}
