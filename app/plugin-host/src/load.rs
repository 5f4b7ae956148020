//! Loads a library and reads what it declares.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bookscan_model::files::FileError;
use bookscan_plugin_api::abi;
use bookscan_plugin_api::host::{Kind, MoveSource, ParameterInfo};
use libloading::Library;

use crate::Snapshot;
use crate::bridge::{Functions, LoadedMove};

/// More moves or parameters than this mean that the declaration is garbage.
const MOST_ITEMS: u32 = 256;

/// A loaded plugin. Its code stays loaded for as long as any clone of any of its moves exists.
#[derive(Debug, Clone)]
pub struct Plugin {
    /// The name that it declares.
    pub name: String,
    /// The file that it came from.
    pub path: PathBuf,
    /// Identifies the file's content.
    pub digest: String,
    /// Its moves.
    pub moves: Vec<MoveSource>,
}

/// Fields drop in order: the library is closed before its file is deleted.
pub(crate) struct Code {
    library: Library,
    _file: Option<tempfile::TempPath>,
}

impl Plugin {
    /// Loads a snapshot. This runs the plugin's code, so have it [checked](crate::check) first.
    pub fn load(snapshot: Snapshot) -> Result<Self, FileError> {
        let Snapshot { original, copy, digest } = snapshot;
        let library = open(&copy).map_err(|cause| FileError::new(&original, cause))?;
        // Where a loaded file can be deleted, doing so now leaves nothing behind after a crash.
        let code = Code { library, _file: cfg!(windows).then_some(copy) };
        let plugin = declared(&Arc::new(code)).map_err(|cause| FileError::new(&original, cause))?;
        Ok(Self { path: original, digest, ..plugin })
    }

    /// Loads a file where it is, for the process that checks it.
    pub fn load_in_place(path: &Path) -> Result<Self, String> {
        declared(&Arc::new(Code { library: open(path)?, _file: None }))
    }

    /// Its name and its file's digest, which together identify this build.
    pub fn identity(&self) -> String {
        format!("{}@{}", self.name, self.digest)
    }

    /// Says so if the plugin's name, or one of its moves', is taken.
    pub fn check_names<'a>(
        &self,
        taken: impl IntoIterator<Item = &'a MoveSource>,
    ) -> Result<(), String> {
        for other in taken {
            let owner = other
                .plugin
                .as_ref()
                .map_or("bookscan itself".into(), |name| format!("plugin {name}"));
            if other.plugin.as_ref() == Some(&self.name) {
                return Err(format!(
                    "duplicate name: a plugin called {} is already loaded",
                    self.name
                ));
            } else if self.moves.iter().any(|own| own.name == other.name) {
                return Err(format!(
                    "duplicate name: {owner} already has a move called {}",
                    other.name
                ));
            }
        }
        Ok(())
    }
}

fn open(path: &Path) -> Result<Library, String> {
    // SAFETY: none can be given: a plugin is native code that the user chose to trust.
    unsafe { Library::new(path) }.map_err(|error| {
        let detail =
            std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string);
        let detail = detail.replace(&format!("{}: ", path.display()), "");
        format!("it is not a library that this system can load ({detail})")
    })
}

fn declared(code: &Arc<Code>) -> Result<Plugin, String> {
    // SAFETY: the header fixes the symbol's type.
    let entry = unsafe { code.library.get::<abi::Entry>(abi::ENTRY_SYMBOL) }.map_err(|_| {
        format!("it has no `{}` symbol; a Rust plugin needs `export_moves!`", abi::ENTRY_SYMBOL)
    })?;
    // SAFETY: the entry takes nothing, and every ABI version starts its result with the version.
    let (raw, version) = unsafe {
        let raw = entry();
        (raw, *raw.cast::<u32>().as_ref().ok_or("its entry function returned null")?)
    };
    if version != abi::VERSION {
        return Err(format!(
            "it is built for plugin ABI version {version}, and this bookscan has version {}",
            abi::VERSION
        ));
    }
    // SAFETY: in this version the size follows the version, and says how much more may be read.
    let raw = unsafe {
        if (*raw.cast::<u32>().add(1) as usize) < size_of::<abi::Plugin>() {
            return Err("the `size` of its description is too small".into());
        }
        *raw
    };
    // SAFETY: the header requires a string, and an array of `move_count` moves.
    let (name, raw_moves) =
        unsafe { (identifier(raw.name)?, sized_array(raw.moves, raw.move_count)?) };
    let mut moves: Vec<MoveSource> = Vec::new();
    for raw in raw_moves {
        let source = move_source(&raw, &name, code)?;
        if moves.iter().any(|other| other.name == source.name) {
            return Err(format!("duplicate name: it declares the move {} twice", source.name));
        }
        moves.push(source);
    }
    if moves.is_empty() {
        return Err("it declares no move".into());
    }
    Ok(Plugin { name, path: PathBuf::new(), digest: String::new(), moves })
}

fn move_source(raw: &abi::Move, plugin: &str, code: &Arc<Code>) -> Result<MoveSource, String> {
    // SAFETY: the header requires strings, and an array of `parameter_count` parameters.
    let (name, description, raw_parameters) = unsafe {
        (
            identifier(raw.name)?,
            text(raw.description),
            sized_array(raw.parameters, raw.parameter_count)?,
        )
    };
    let mut parameters: Vec<ParameterInfo> = Vec::new();
    for raw in &raw_parameters {
        let parameter = parameter_info(raw).map_err(|cause| format!("move {name}: {cause}"))?;
        if parameter.name == "weight" || parameters.iter().any(|other| other.name == parameter.name)
        {
            return Err(format!("move {name}: the parameter name {} is taken", parameter.name));
        }
        parameters.push(parameter);
    }
    if !(0.0..=1e6).contains(&raw.weight) {
        return Err(format!("move {name}: its weight must be from 0 to 1000000"));
    }
    let propose = raw.propose.ok_or(format!("move {name} has no propose function"))?;
    let (functions, code) =
        (Functions { create: raw.create, destroy: raw.destroy, propose }, Arc::clone(code));
    Ok(MoveSource {
        name,
        description,
        plugin: Some(plugin.into()),
        weight: raw.weight,
        parameters,
        create: Arc::new(move |values| {
            Box::new(LoadedMove::new(functions, Arc::clone(&code), values))
        }),
    })
}

fn parameter_info(raw: &abi::Parameter) -> Result<ParameterInfo, String> {
    // SAFETY: the header requires strings.
    let (name, help) = unsafe { (identifier(raw.name)?, text(raw.help)) };
    let kind = [Kind::Integer, Kind::Real, Kind::Flag].get(raw.kind as usize);
    let kind = *kind.ok_or(format!("parameter {name} is of an unknown kind"))?;
    let (min, max) = if kind == Kind::Flag { (0.0, 1.0) } else { (raw.min, raw.max) };
    let values = [raw.default_value, min, max];
    if !values.iter().all(|value| value.is_finite() && (kind == Kind::Real || value.fract() == 0.0))
    {
        return Err(format!("the default and the range of parameter {name} do not fit its kind"));
    } else if !(min..=max).contains(&raw.default_value) {
        return Err(format!("the default of parameter {name} is outside its range"));
    }
    Ok(ParameterInfo { name, help, kind, default: raw.default_value, min, max })
}

/// Copies an array whose items start with their size, which a newer header may have grown.
///
/// # Safety
/// `first` is null or points to `count` such items.
unsafe fn sized_array<T: Copy>(first: *const T, count: u32) -> Result<Vec<T>, String> {
    if count == 0 {
        return Ok(Vec::new());
    } else if first.is_null() || count > MOST_ITEMS {
        return Err(format!("one of its lists is null or has over {MOST_ITEMS} items"));
    }
    // SAFETY: the caller's promise; no more is read of an item than its size allows.
    unsafe {
        let size = *first.cast::<u32>() as usize;
        if size < size_of::<T>() {
            return Err("the `size` of a move or a parameter is too small".into());
        }
        Ok((0..count as usize).map(|index| first.byte_add(index * size).read_unaligned()).collect())
    }
}

/// # Safety
/// `pointer` is null or points to a C string.
pub(crate) unsafe fn text(pointer: *const c_char) -> String {
    if pointer.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into()
}

/// # Safety
/// As [`text`].
unsafe fn identifier(pointer: *const c_char) -> Result<String, String> {
    // SAFETY: the caller's promise.
    let name = unsafe { text(pointer) };
    let is_plain = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain {
        Ok(name)
    } else {
        Err(format!("the name {name:?} is not made of letters, digits and underscores"))
    }
}
