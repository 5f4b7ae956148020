//! The paper's six moves, written against the same trait as plugins, and the choice of a run's mix.

mod exchange_books;
pub mod exercise;
mod insert_library;
mod replace_last_book;
mod replace_library;
mod shuffle_segment;
mod swap_signed;
pub mod trial;

use bookscan_plugin_api::host::{Kind, MoveSource, ParameterInfo};

use crate::settings::{MoveValue, Settings};

/// The paper's moves, in the order of its table.
pub fn built_in() -> [MoveSource; 6] {
    [
        MoveSource::of::<replace_library::ReplaceLibrary>(),
        MoveSource::of::<shuffle_segment::ShuffleSegment>(),
        MoveSource::of::<swap_signed::SwapSigned>(),
        MoveSource::of::<exchange_books::ExchangeBooks>(),
        MoveSource::of::<replace_last_book::ReplaceLastBook>(),
        MoveSource::of::<insert_library::InsertLibrary>(),
    ]
}

/// A move with the user's weight and parameters.
#[derive(Debug, Clone)]
pub struct Configured {
    /// The move.
    pub source: MoveSource,
    /// Its weight.
    pub weight: f64,
    /// One value for each of its parameters.
    pub values: Vec<f64>,
}

/// The weight of a plugin move, described like one of its parameters.
pub fn weight_parameter(source: &MoveSource) -> ParameterInfo {
    let (name, help) = ("weight".into(), source.description.clone());
    ParameterInfo { name, help, kind: Kind::Real, default: source.weight, min: 0.0, max: 1e6 }
}

/// Applies the settings to the built-in moves and to some loaded ones.
pub fn configure(settings: &Settings, loaded: &[MoveSource]) -> Result<Vec<Configured>, String> {
    let chosen = &settings.moves;
    let weights = [
        chosen.replace_library,
        chosen.shuffle_segment,
        chosen.swap_signed,
        chosen.exchange_books,
        chosen.replace_last_book,
        chosen.insert_library,
    ];
    let own = built_in().into_iter().zip(weights).map(|(source, weight)| {
        // The segment length is the only parameter among them.
        let values = source.parameters.iter().map(|_| chosen.shuffle_length as f64).collect();
        Ok(Configured { source, weight, values })
    });
    own.chain(loaded.iter().map(|source| configure_loaded(settings, source))).collect()
}

fn configure_loaded(settings: &Settings, source: &MoveSource) -> Result<Configured, String> {
    let stored = settings.plugin_moves.get(&source.name).cloned().unwrap_or_default();
    let mut declared = source.parameters.clone();
    declared.push(weight_parameter(source));
    let path = |name: &str| format!("plugin_moves.{}.{name}", source.name);
    if let Some(name) = stored.keys().find(|&name| declared.iter().all(|one| one.name != *name)) {
        let known: Vec<&str> = declared.iter().map(|one| one.name.as_str()).collect();
        return Err(format!("{} does not exist; the move has {}", path(name), known.join(", ")));
    }
    let value_of = |parameter: &ParameterInfo| {
        let ParameterInfo { name, kind, min, max, .. } = parameter;
        match (kind, stored.get(name)) {
            (_, None) => Ok(parameter.default),
            (Kind::Flag, Some(&MoveValue::Flag(on))) => Ok(f64::from(on)),
            (Kind::Flag, _) => Err(format!("{} must be true or false", path(name))),
            (_, Some(&MoveValue::Number(number)))
                if (*min..=*max).contains(&number)
                    && (*kind == Kind::Real || number.fract() == 0.0) =>
            {
                Ok(number)
            }
            (Kind::Real, _) => Err(format!("{} must be a number from {min} to {max}", path(name))),
            _ => Err(format!("{} must be a whole number from {min} to {max}", path(name))),
        }
    };
    let mut values = declared.iter().map(value_of).collect::<Result<Vec<f64>, String>>()?;
    let weight = values.pop().unwrap_or_default();
    Ok(Configured { source: source.clone(), weight, values })
}
