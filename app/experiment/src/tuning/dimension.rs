//! One setting that a tuner varies, and its range.

use bookscan_plugin_api::host::{Kind, OperatorSource, ParameterInfo};

/// A range whose ends differ by this factor or more is drawn from evenly in its logarithm.
const WIDE: f64 = 20.0;
/// A plugin's parameter is varied up to this factor from its default.
const AROUND_DEFAULT: f64 = 10.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Domain {
    Numbers { low: f64, high: f64, is_whole: bool },
    Choices(Vec<String>),
}

#[derive(Debug, Clone)]
pub struct Dimension {
    /// As `--set` takes it.
    pub path: String,
    pub domain: Domain,
}

impl Dimension {
    pub fn of_parameter(source: &OperatorSource, parameter: &ParameterInfo) -> Self {
        let &ParameterInfo { ref name, kind, default, min, max, .. } = parameter;
        // Authors declare what is allowed, which is often far more than is sensible.
        let (low, high) = if default > 0.0 && max > default * AROUND_DEFAULT {
            (min.max(default / AROUND_DEFAULT), default * AROUND_DEFAULT)
        } else {
            (min, max)
        };
        let domain = match kind {
            Kind::Flag => Domain::Choices(vec!["false".into(), "true".into()]),
            Kind::Integer => Domain::Numbers { low: low.floor(), high, is_whole: true },
            Kind::Real => Domain::Numbers { low, high, is_whole: false },
        };
        Self { path: format!("{}.{name}", source.name), domain }
    }
}

impl Domain {
    /// The value at a place from 0 to 1.
    pub fn at(&self, place: f64) -> String {
        match *self {
            Self::Choices(ref choices) => {
                choices[((place * choices.len() as f64) as usize).min(choices.len() - 1)].clone()
            }
            Self::Numbers { low, high, is_whole } => {
                let value = if is_wide(low, high) {
                    low * (high / low).powf(place)
                } else {
                    low + place * (high - low)
                };
                // Three digits are as much as a race can tell, and people can read them.
                let rounded = if is_whole {
                    value.round()
                } else {
                    format!("{value:.2e}").parse().unwrap_or(value)
                };
                rounded.clamp(low, high).to_string()
            }
        }
    }

    /// `None` for a choice, which has no order.
    pub fn place_of(&self, value: &str) -> Option<f64> {
        let &Self::Numbers { low, high, .. } = self else { return None };
        let value = value.parse().unwrap_or(low).clamp(low, high);
        Some(if is_wide(low, high) {
            (value / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low).max(f64::MIN_POSITIVE)
        })
    }
}

fn is_wide(low: f64, high: f64) -> bool {
    low > 0.0 && high >= WIDE * low
}
