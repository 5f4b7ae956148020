//! The machine's cores, and what a study records of it, which has no name of a host or a user.

use std::env::consts::{ARCH, OS};

/// How many threads can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The processor, the number of cores and the system.
pub fn describe() -> String {
    let cores = cores();
    let processor = processor().map(|name| format!("{name}, ")).unwrap_or_default();
    format!("{processor}{cores} {}, {OS} {ARCH}", if cores == 1 { "core" } else { "cores" })
}

/// Linux and Windows tell it this simply.
fn processor() -> Option<String> {
    let Ok(facts) = std::fs::read_to_string("/proc/cpuinfo") else {
        return std::env::var("PROCESSOR_IDENTIFIER").ok();
    };
    Some(
        facts.lines().find(|line| line.starts_with("model name"))?.split_once(':')?.1.trim().into(),
    )
}
