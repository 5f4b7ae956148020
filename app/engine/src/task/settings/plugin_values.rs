//! The weights and parameters of plugins' operators, which are stored under `plugin_moves`.

use bookscan_plugin_api::host::{Kind, OperatorKind, OperatorSource, ParameterInfo};

use super::error::SettingsError;
use super::values::{MoveValue, Settings};
use crate::task::lineup::Configured;

/// The weight of a plugin's move, described like one of its parameters.
pub fn weight_parameter(source: &OperatorSource) -> ParameterInfo {
    let (name, help) = ("weight".into(), source.description.clone());
    ParameterInfo { name, help, kind: Kind::Real, default: source.weight, min: 0.0, max: 1e6 }
}

/// An operator's parameters, and last a move's weight.
pub fn settable(source: &OperatorSource) -> Vec<ParameterInfo> {
    let weight = (source.kind == OperatorKind::Move).then(|| weight_parameter(source));
    source.parameters.iter().cloned().chain(weight).collect()
}

impl MoveValue {
    /// A parameter's value in the form that its kind is written in.
    pub fn of(kind: Kind, value: f64) -> Self {
        match kind {
            Kind::Flag => Self::Flag(value != 0.0),
            _ => Self::Number(value),
        }
    }

    /// The value as a number, if it suits the parameter.
    fn for_parameter(self, parameter: &ParameterInfo) -> Option<f64> {
        match (parameter.kind, self) {
            (Kind::Flag, Self::Flag(on)) => Some(f64::from(on)),
            (Kind::Flag, _) | (_, Self::Flag(_)) => None,
            (kind, Self::Number(number)) => Some(number)
                .filter(|number| (parameter.min..=parameter.max).contains(number))
                .filter(|number| kind == Kind::Real || number.fract() == 0.0),
        }
    }
}

/// What suits a parameter, in words.
fn expectation(ParameterInfo { kind, min, max, .. }: &ParameterInfo) -> String {
    match kind {
        Kind::Flag => "true or false".into(),
        Kind::Real => format!("a number from {min} to {max}"),
        Kind::Integer => format!("a whole number from {min} to {max}"),
    }
}

impl std::fmt::Display for MoveValue {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Flag(on) => write!(out, "{on}"),
            Self::Number(number) => write!(out, "{number}"),
        }
    }
}

impl Settings {
    /// A loaded operator with the values that are set for it, and defaults for the rest.
    pub fn configure_loaded(&self, source: &OperatorSource) -> Result<Configured, SettingsError> {
        let stored = self.plugin_moves.get(&source.name).cloned().unwrap_or_default();
        let declared = settable(source);
        let path = |name: &str| format!("plugin_moves.{}.{name}", source.name);
        if let Some(name) = stored.keys().find(|&name| declared.iter().all(|one| one.name != *name))
        {
            let names: Vec<&str> = declared.iter().map(|one| one.name.as_str()).collect();
            let known = if names.is_empty() { "no parameters".into() } else { names.join(", ") };
            return Err(SettingsError::UnknownParameter { path: path(name), known });
        }
        let value_of = |parameter: &ParameterInfo| match stored.get(&parameter.name) {
            None => Ok(parameter.default),
            Some(value) => value.for_parameter(parameter).ok_or_else(|| {
                let (path, found) = (path(&parameter.name), value.to_string());
                SettingsError::WrongValue { path, expected: expectation(parameter), found }
            }),
        };
        let mut values = declared.iter().map(value_of).collect::<Result<Vec<f64>, _>>()?;
        let weight = values.split_off(source.parameters.len()).pop().unwrap_or_default();
        Ok(Configured { source: source.clone(), weight, values })
    }
}
