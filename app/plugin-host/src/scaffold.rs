//! `bookscan plugin new`: a crate with one working move, and its own copy of the plugin API.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use bookscan_model::files::{self, FileError};
use bookscan_plugin_api::host::SOURCES;

const MANIFEST: &str = include_str!("../template/manifest.toml");
const LIBRARY: &str = include_str!("../template/lib.rs");
const PLACEHOLDER: &str = "my_move";

/// Writes the crate into a new or empty folder. Returns where its release build will be.
pub fn create(folder: &Path) -> Result<PathBuf, FileError> {
    if std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(FileError::new(folder, "it is not empty; choose a new folder"));
    }
    let name = name_for(folder);
    let version = env!("CARGO_PKG_VERSION");
    let api_manifest = format!(
        "[package]\nname = \"bookscan-plugin-api\"\nversion = \"{version}\"\nedition = \"2024\"\nlicense = \"MIT\"\n"
    );
    let own = [
        ("Cargo.toml".into(), MANIFEST.replace(PLACEHOLDER, &name)),
        ("src/lib.rs".into(), LIBRARY.replace(PLACEHOLDER, &name)),
        (".gitignore".into(), "/target\n".into()),
        ("plugin-api/Cargo.toml".into(), api_manifest),
    ];
    let api = SOURCES.map(|(path, text)| (format!("plugin-api/{path}"), text.to_owned()));
    for (path, text) in own.into_iter().chain(api) {
        let path = folder.join::<String>(path);
        files::create_folder(path.parent().unwrap_or(folder))?;
        files::write_text(&path, &text)?;
    }
    Ok(folder
        .join("target")
        .join("release")
        .join(format!("{DLL_PREFIX}bookscan_{name}{DLL_SUFFIX}")))
}

/// The folder's name, in the letters that a crate and a move may have.
fn name_for(folder: &Path) -> String {
    let folder = std::path::absolute(folder).unwrap_or(folder.to_owned());
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() || name == "plugin_api" => PLACEHOLDER.into(),
        name => name,
    }
}
