//! A setting that cannot be used.

/// What is wrong with a setting. It prints as a sentence that names the setting.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SettingsError {
    /// No setting has this name.
    #[error("there is no setting {0}; `bookscan settings` lists them")]
    Unknown(String),
    /// A loaded operator lacks a parameter.
    #[error("{path} does not exist; the operator has {known}")]
    UnknownParameter {
        /// The setting.
        path: String,
        /// The parameters that it has.
        known: String,
    },
    /// The value is of the wrong kind, or out of range.
    #[error("{path} must be {expected}, not {found}")]
    WrongValue {
        /// The setting.
        path: String,
        /// What it can be.
        expected: String,
        /// What it is.
        found: String,
    },
    /// A setting names an operator that is not there.
    #[error(
        "{path} is {name}, which is not built in or loaded; choose among {known}, or load its plugin"
    )]
    NoSuchOperator {
        /// The setting.
        path: &'static str,
        /// Its value.
        name: String,
        /// The operators of that kind.
        known: String,
    },
    /// A setting names an operator of another kind.
    #[error("{path} is {name}, which is of another kind: {kind}")]
    WrongKind {
        /// The setting.
        path: &'static str,
        /// Its value.
        name: String,
        /// What that operator is.
        kind: &'static str,
    },
    /// A plugin's algorithm has a built-in one's name.
    #[error(
        "both bookscan and a plugin have an algorithm called {0}; give the plugin's another name"
    )]
    AmbiguousAlgorithm(String),
    /// A climb would have nothing to try.
    #[error("every move has weight 0; give at least one a weight")]
    NoMoves,
}

impl SettingsError {
    /// The setting's section and name.
    pub fn path(&self) -> &str {
        match self {
            Self::Unknown(path)
            | Self::UnknownParameter { path, .. }
            | Self::WrongValue { path, .. } => path,
            Self::NoSuchOperator { path, .. } | Self::WrongKind { path, .. } => path,
            Self::AmbiguousAlgorithm(_) => "algorithm",
            Self::NoMoves => "moves",
        }
    }
}
