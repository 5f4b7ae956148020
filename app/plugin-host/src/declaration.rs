//! Reads what a loaded library declares, and trusts none of it.

#![allow(unsafe_code)]

use std::ffi::c_char;
use std::sync::Arc;

use bookscan_plugin_api::abi;
use bookscan_plugin_api::host::{Kind, OperatorSource, ParameterInfo};

use crate::bridge::{Function, Functions, LoadedOperator};
use crate::callbacks::text;
use crate::calls::Label;
use crate::code::Code;

/// More operators or parameters than this mean that the declaration is garbage.
const MOST_ITEMS: u32 = 256;
const GREATEST_WEIGHT: f64 = 1e6;

/// What is wrong with a plugin's description of itself.
#[derive(Debug, thiserror::Error)]
pub enum DeclarationError {
    #[error(
        "it has no `{}` symbol; a Rust plugin needs `export_moves!` or `export_operators!`",
        abi::ENTRY_SYMBOL
    )]
    NoEntry,
    #[error("its entry function returned null")]
    Null,
    #[error("it is built for plugin ABI version {0}, and this bookscan has version {known}", known = abi::VERSION)]
    Version(u32),
    #[error("the `size` of {0} is too small")]
    TooSmall(&'static str),
    #[error("one of its lists is null or has over {MOST_ITEMS} items")]
    List,
    #[error("the name {0:?} is not made of letters, digits and underscores")]
    Name(String),
    #[error("duplicate name: it declares {0} twice")]
    Duplicate(String),
    #[error("it declares no move, and no other operator")]
    Empty,
    #[error("{0}: {1}")]
    InOperator(String, Box<DeclarationError>),
    #[error("it has no propose function")]
    NoPropose,
    #[error("it must set exactly one of construct, perturb, accept, cross and run")]
    NotOneFunction,
    #[error("its weight must be from 0 to {GREATEST_WEIGHT}")]
    Weight,
    #[error("the parameter name {0} is taken")]
    ParameterName(String),
    #[error("parameter {0} is of an unknown kind")]
    ParameterKind(String),
    #[error("the default and the range of parameter {0} do not fit its kind")]
    ParameterValues(String),
    #[error("the default of parameter {0} is outside its range")]
    ParameterDefault(String),
}

/// A plugin's name and operators.
pub struct Declaration {
    pub name: String,
    pub operators: Vec<OperatorSource>,
}

/// What `abi::Move` and `abi::Operator` both say.
struct RawOperator {
    name: *const c_char,
    description: *const c_char,
    parameters: *const abi::Parameter,
    parameter_count: u32,
    weight: f64,
    accepts_worse: bool,
    create: Option<abi::Create>,
    destroy: Option<abi::Destroy>,
    function: Result<Function, DeclarationError>,
}

impl From<abi::Move> for RawOperator {
    fn from(raw: abi::Move) -> Self {
        let abi::Move {
            name,
            description,
            parameters,
            parameter_count,
            weight,
            create,
            destroy,
            ..
        } = raw;
        let function = raw.propose.map(Function::Propose).ok_or(DeclarationError::NoPropose);
        let accepts_worse = false;
        Self {
            name,
            description,
            parameters,
            parameter_count,
            weight,
            accepts_worse,
            create,
            destroy,
            function,
        }
    }
}

impl From<abi::Operator> for RawOperator {
    fn from(raw: abi::Operator) -> Self {
        let abi::Operator {
            name, description, parameters, parameter_count, create, destroy, ..
        } = raw;
        let functions = [
            raw.construct.map(Function::Construct),
            raw.perturb.map(Function::Perturb),
            raw.accept.map(Function::Accept),
            raw.cross.map(Function::Cross),
            raw.run.map(Function::Run),
        ];
        let function = match functions.into_iter().flatten().collect::<Vec<_>>()[..] {
            [function] => Ok(function),
            _ => Err(DeclarationError::NotOneFunction),
        };
        let (weight, accepts_worse) = (0.0, raw.accept.is_some() && raw.never_accepts_worse == 0);
        Self {
            name,
            description,
            parameters,
            parameter_count,
            weight,
            accepts_worse,
            create,
            destroy,
            function,
        }
    }
}

/// Calls the library's entry function, and checks what it returns.
pub fn read(code: &Arc<Code>) -> Result<Declaration, DeclarationError> {
    let raw = raw_plugin(code)?;
    // SAFETY: the header requires a string, and arrays of the stated lengths.
    let (name, moves, others) = unsafe {
        (
            identifier(raw.name)?,
            sized_array(raw.moves, raw.move_count, size_of::<abi::Move>())?,
            sized_array(raw.operators, raw.operator_count, abi::OPERATOR_WITHOUT_RUN)?,
        )
    };
    let mut operators: Vec<OperatorSource> = Vec::new();
    let moves = moves.into_iter().map(RawOperator::from);
    for raw in moves.chain(others.into_iter().map(RawOperator::from)) {
        // SAFETY: the header requires a string.
        let own_name = unsafe { identifier(raw.name) }?;
        if operators.iter().any(|other| other.name == own_name) {
            return Err(DeclarationError::Duplicate(own_name));
        }
        let source = operator_source(raw, own_name.clone(), &name, code);
        operators
            .push(source.map_err(|cause| DeclarationError::InOperator(own_name, cause.into()))?);
    }
    if operators.is_empty() {
        return Err(DeclarationError::Empty);
    }
    Ok(Declaration { name, operators })
}

/// The description, with the fields that an older header lacks set to nothing.
fn raw_plugin(code: &Code) -> Result<abi::Plugin, DeclarationError> {
    // SAFETY: the header fixes the symbol's type.
    let entry = unsafe { code.library.get::<abi::Entry>(abi::ENTRY_SYMBOL) };
    let entry = entry.map_err(|_| DeclarationError::NoEntry)?;
    // SAFETY: the entry takes nothing, and every ABI version starts its result with the version. In
    // this one the size follows, and says how much more may be read. All fields may be zero.
    unsafe {
        let raw = entry();
        let version = *raw.cast::<u32>().as_ref().ok_or(DeclarationError::Null)?;
        if version != abi::VERSION {
            return Err(DeclarationError::Version(version));
        }
        let known = match *raw.cast::<u32>().add(1) as usize {
            size if size >= size_of::<abi::Plugin>() => size_of::<abi::Plugin>(),
            size if size >= abi::PLUGIN_WITHOUT_OPERATORS => abi::PLUGIN_WITHOUT_OPERATORS,
            _ => return Err(DeclarationError::TooSmall("its description")),
        };
        let mut plugin: abi::Plugin = std::mem::zeroed();
        raw.cast::<u8>().copy_to_nonoverlapping((&raw mut plugin).cast(), known);
        Ok(plugin)
    }
}

fn operator_source(
    raw: RawOperator,
    name: String,
    plugin: &str,
    code: &Arc<Code>,
) -> Result<OperatorSource, DeclarationError> {
    // SAFETY: the header requires a string, and an array of `parameter_count` parameters.
    let (description, raw_parameters) = unsafe {
        (
            text(raw.description),
            sized_array(raw.parameters, raw.parameter_count, size_of::<abi::Parameter>())?,
        )
    };
    let mut parameters: Vec<ParameterInfo> = Vec::new();
    for raw in &raw_parameters {
        let parameter = parameter_info(raw)?;
        if parameter.name == "weight" || parameters.iter().any(|other| other.name == parameter.name)
        {
            return Err(DeclarationError::ParameterName(parameter.name));
        }
        parameters.push(parameter);
    }
    if !(0.0..=GREATEST_WEIGHT).contains(&raw.weight) {
        return Err(DeclarationError::Weight);
    }
    let work = raw.function?;
    let label = Label::new(work.kind().name(), &name, plugin, &code.path);
    let functions = Functions { create: raw.create, destroy: raw.destroy, work, label };
    let code = Arc::clone(code);
    Ok(OperatorSource {
        kind: functions.work.kind(),
        name,
        description,
        plugin: Some(plugin.into()),
        weight: raw.weight,
        accepts_worse: raw.accepts_worse,
        parameters,
        create: Arc::new(move |values| {
            Box::new(LoadedOperator::new(functions, Arc::clone(&code), values))
        }),
    })
}

fn parameter_info(raw: &abi::Parameter) -> Result<ParameterInfo, DeclarationError> {
    // SAFETY: the header requires strings.
    let (name, help) = unsafe { (identifier(raw.name)?, text(raw.help)) };
    let kind = [Kind::Integer, Kind::Real, Kind::Flag].get(raw.kind as usize);
    let kind = *kind.ok_or_else(|| DeclarationError::ParameterKind(name.clone()))?;
    let (min, max) = if kind == Kind::Flag { (0.0, 1.0) } else { (raw.min, raw.max) };
    let values = [raw.default_value, min, max];
    if !values.iter().all(|value| value.is_finite() && (kind == Kind::Real || value.fract() == 0.0))
    {
        return Err(DeclarationError::ParameterValues(name));
    } else if !(min..=max).contains(&raw.default_value) {
        return Err(DeclarationError::ParameterDefault(name));
    }
    Ok(ParameterInfo { name, help, kind, default: raw.default_value, min, max })
}

/// Copies an array whose items start with their size, which is at least `first_size`. Fields that an
/// older header lacks become zero, and those of a newer one are left out.
///
/// # Safety
/// `first` is null or points to `count` such items, and all zeros is a valid `T`.
unsafe fn sized_array<T: Copy>(
    first: *const T,
    count: u32,
    first_size: usize,
) -> Result<Vec<T>, DeclarationError> {
    if count == 0 {
        return Ok(Vec::new());
    } else if first.is_null() || count > MOST_ITEMS {
        return Err(DeclarationError::List);
    }
    // SAFETY: the caller's promise; no more is read of an item than its size allows.
    unsafe {
        let size = *first.cast::<u32>() as usize;
        if size < first_size {
            return Err(DeclarationError::TooSmall("an operator or a parameter"));
        }
        let read = |index: usize| {
            let mut item: T = std::mem::zeroed();
            first
                .byte_add(index * size)
                .cast::<u8>()
                .copy_to_nonoverlapping((&raw mut item).cast(), size.min(size_of::<T>()));
            item
        };
        Ok((0..count as usize).map(read).collect())
    }
}

/// # Safety
/// As [`text`].
unsafe fn identifier(pointer: *const c_char) -> Result<String, DeclarationError> {
    // SAFETY: the caller's promise.
    let name = unsafe { text(pointer) };
    let is_plain = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain { Ok(name) } else { Err(DeclarationError::Name(name)) }
}
