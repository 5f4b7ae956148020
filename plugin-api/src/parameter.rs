//! What an operator lets the user set.

use std::ops::RangeInclusive;

/// A parameter's type. The numbers are those of the C ABI.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A whole number.
    Integer = 0,
    /// A real number.
    Real = 1,
    /// A switch, as 0 or 1.
    Flag = 2,
}

/// A typed setting with a default, a range and a line of help.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) kind: Kind,
    pub(crate) default: f64,
    pub(crate) min: f64,
    pub(crate) max: f64,
}

impl Parameter {
    /// A whole number.
    pub const fn integer(
        name: &'static str,
        default: i32,
        range: RangeInclusive<i32>,
        help: &'static str,
    ) -> Self {
        let (min, max) = (*range.start() as f64, *range.end() as f64);
        Self { name, help, kind: Kind::Integer, default: default as f64, min, max }
    }

    /// A real number.
    pub const fn real(
        name: &'static str,
        default: f64,
        range: RangeInclusive<f64>,
        help: &'static str,
    ) -> Self {
        Self { name, help, kind: Kind::Real, default, min: *range.start(), max: *range.end() }
    }

    /// A switch.
    pub const fn flag(name: &'static str, default: bool, help: &'static str) -> Self {
        Self { name, help, kind: Kind::Flag, default: default as u8 as f64, min: 0.0, max: 1.0 }
    }
}

/// The values that the user chose.
///
/// # Panics
/// Each getter panics on a name that the operator did not declare, which disables it.
#[derive(Debug, Clone, Copy)]
pub struct Parameters<'a> {
    pub(crate) declared: &'a [Parameter],
    pub(crate) values: &'a [f64],
}

impl Parameters<'_> {
    /// The value of a [`Parameter::integer`].
    #[track_caller]
    pub fn integer(&self, name: &str) -> i32 {
        self.real(name) as i32
    }

    /// The value of a [`Parameter::real`].
    #[track_caller]
    pub fn real(&self, name: &str) -> f64 {
        match self.declared.iter().position(|parameter| parameter.name == name) {
            Some(index) => self.values[index],
            None => panic!("no parameter is named `{name}`"),
        }
    }

    /// The value of a [`Parameter::flag`].
    #[track_caller]
    pub fn flag(&self, name: &str) -> bool {
        self.real(name) != 0.0
    }
}
