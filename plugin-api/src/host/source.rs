//! How the host holds an operator whose type it cannot name.

use std::fmt;
use std::sync::Arc;

use super::arrays::InstanceArrays;
use super::services::Host;
use crate::parameter::Kind;
use crate::{Candidate, Edit, LibraryId, Parameter, Parameters};

/// The step of the search that an operator does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum OperatorKind {
    Construction,
    Move,
    Perturbation,
    Acceptance,
    Crossover,
    /// Not a step, but the whole search.
    Algorithm,
}

impl OperatorKind {
    pub const ALL: [Self; 6] = [
        Self::Construction,
        Self::Move,
        Self::Perturbation,
        Self::Acceptance,
        Self::Crossover,
        Self::Algorithm,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Construction => "construction",
            Self::Move => "move",
            Self::Perturbation => "perturbation",
            Self::Acceptance => "acceptance",
            Self::Crossover => "crossover",
            Self::Algorithm => "algorithm",
        }
    }
}

impl fmt::Display for OperatorKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// An owned [`Parameter`].
#[derive(Debug, Clone, PartialEq)]
pub struct ParameterInfo {
    pub name: String,
    pub help: String,
    pub kind: Kind,
    pub default: f64,
    pub min: f64,
    pub max: f64,
}

/// One call of an operator, with what its kind is given.
pub enum Request<'a> {
    Construct,
    Propose(&'a mut Vec<Edit>),
    Perturb,
    Accept(Candidate),
    Cross(&'a [LibraryId], &'a [LibraryId]),
    Run,
}

/// An operator's last word, such as "panicked at src/lib.rs:7:9: ...". It is not called again.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure(pub String);

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Failure {}

/// An operator at work on one thread.
pub trait Operator {
    /// Returns an acceptance's answer, and `false` for the other kinds. A request of another kind
    /// than the operator's does nothing.
    fn call(
        &mut self,
        instance: &InstanceArrays,
        host: &mut dyn Host,
        request: Request,
    ) -> Result<bool, Failure>;
}

/// An operator whose type is known. `adapters` has one for each trait.
pub trait Declared: Operator + Sized + 'static {
    const KIND: OperatorKind;
    const NAME: &str;
    const DESCRIPTION: &str;
    const PARAMETERS: &[Parameter];
    const WEIGHT: f64 = 0.0;
    const ACCEPTS_WORSE: bool = false;

    fn new(parameters: &Parameters) -> Self;
}

/// Makes an [`Operator`] from one value for each parameter.
pub type Factory = dyn Fn(&[f64]) -> Box<dyn Operator> + Send + Sync;

/// An operator as the engine knows it, whether built in or loaded. It keeps its plugin's code loaded.
#[derive(Clone)]
pub struct OperatorSource {
    pub kind: OperatorKind,
    pub name: String,
    pub description: String,
    /// The plugin that it came from; `None` if it is built in.
    pub plugin: Option<String>,
    /// A move's default weight.
    pub weight: f64,
    /// Whether it is an acceptance that may take a lower score.
    pub accepts_worse: bool,
    pub parameters: Vec<ParameterInfo>,
    pub create: Arc<Factory>,
}

impl OperatorSource {
    /// An operator that is compiled into the host.
    pub fn of<O: Declared>() -> Self {
        let parameters = O::PARAMETERS.iter().map(|parameter| ParameterInfo {
            name: parameter.name.into(),
            help: parameter.help.into(),
            kind: parameter.kind,
            default: parameter.default,
            min: parameter.min,
            max: parameter.max,
        });
        Self {
            kind: O::KIND,
            name: O::NAME.into(),
            description: O::DESCRIPTION.into(),
            plugin: None,
            weight: O::WEIGHT,
            accepts_worse: O::ACCEPTS_WORSE,
            parameters: parameters.collect(),
            create: Arc::new(|values| {
                Box::new(O::new(&Parameters { declared: O::PARAMETERS, values }))
            }),
        }
    }

    /// One value for each parameter.
    pub fn defaults(&self) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.default).collect()
    }
}

impl fmt::Debug for OperatorSource {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}
