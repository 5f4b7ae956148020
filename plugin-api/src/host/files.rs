//! This crate's own files, which `bookscan plugin new` copies so that no registry is needed.

macro_rules! with_text {
    ($($path:literal),+ $(,)?) => { &[$(($path, include_str!(concat!("../../", $path)))),+] };
}

/// The C header's path in this crate.
pub const HEADER: &str = "include/bookscan_plugin.h";

/// Each file's path and text.
pub const SOURCES: &[(&str, &str)] = with_text![
    "include/bookscan_plugin.h",
    "src/abi.rs",
    "src/context.rs",
    "src/edit.rs",
    "src/evaluator/books.rs",
    "src/evaluator/draft.rs",
    "src/evaluator/mod.rs",
    "src/evaluator/order.rs",
    "src/evaluator/problem.rs",
    "src/evaluator/schedule.rs",
    "src/evaluator/trial.rs",
    "src/evaluator/workspace.rs",
    "src/export/calls.rs",
    "src/export/declaration.rs",
    "src/export/foreign_host.rs",
    "src/export/mod.rs",
    "src/export/panics.rs",
    "src/feedback.rs",
    "src/host/adapters.rs",
    "src/host/arrays.rs",
    "src/host/files.rs",
    "src/host/mod.rs",
    "src/host/services.rs",
    "src/host/source.rs",
    "src/ids.rs",
    "src/invalid.rs",
    "src/lib.rs",
    "src/operators.rs",
    "src/parameter.rs",
    "src/testing/file.rs",
    "src/testing/mod.rs",
    "src/testing/run.rs",
    "src/view.rs",
];
