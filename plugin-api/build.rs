//! Lists this crate's own files, which `bookscan plugin new` copies so that no registry is needed.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const ROOTS: [&str; 3] = ["build.rs", "include", "src"];
/// Anything else is an editor's or a system's.
const EXTENSIONS: [&str; 2] = [".h", ".rs"];

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for root in ROOTS {
        println!("cargo::rerun-if-changed={root}");
        collect(root, &mut files)?;
    }
    files.sort();
    let entry = |file: &String| {
        format!(
            "({file:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {file:?}))),\n"
        )
    };
    let list = format!("&[\n{}]", files.iter().map(entry).collect::<String>());
    fs::write(PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("sources.rs"), list)
}

fn collect(path: &str, files: &mut Vec<String>) -> io::Result<()> {
    if Path::new(path).is_dir() {
        for entry in fs::read_dir(path)? {
            collect(&format!("{path}/{}", entry?.file_name().display()), files)?;
        }
    } else if Path::new(path).is_file() && EXTENSIONS.iter().any(|end| path.ends_with(end)) {
        files.push(path.into());
    }
    Ok(())
}
