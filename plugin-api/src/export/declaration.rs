//! Describes a plugin to the host. What the description points to is leaked, a few bytes a load.

use std::ffi::c_char;

use super::calls::{accept, c_string, construct, create, cross, destroy, perturb, propose, run};
use crate::abi;
use crate::host::{Declared, OperatorKind};

/// A plugin's description.
pub struct Exported(pub abi::Plugin);

// SAFETY: it points only to leaked data that is never written again.
unsafe impl Send for Exported {}
// SAFETY: as above.
unsafe impl Sync for Exported {}

/// The ABI has one list for moves, and one for the other kinds.
pub enum Described {
    Move(abi::Move),
    Other(abi::Operator),
}

impl Exported {
    pub fn new(name: &str, described: Vec<Described>) -> Self {
        super::panics::note_their_places();
        let (mut moves, mut operators) = (Vec::new(), Vec::new());
        for operator in described {
            match operator {
                Described::Move(the_move) => moves.push(the_move),
                Described::Other(operator) => operators.push(operator),
            }
        }
        Self(abi::Plugin {
            abi_version: abi::VERSION,
            size: size_of::<abi::Plugin>() as u32,
            name: leak(name),
            move_count: moves.len() as u32,
            moves: moves.leak().as_ptr(),
            operator_count: operators.len() as u32,
            operators: operators.leak().as_ptr(),
        })
    }
}

pub fn describe<O: Declared>() -> Described {
    let parameters = O::PARAMETERS.iter().map(|parameter| abi::Parameter {
        size: size_of::<abi::Parameter>() as u32,
        kind: parameter.kind as u32,
        name: leak(parameter.name),
        help: leak(parameter.help),
        default_value: parameter.default,
        min: parameter.min,
        max: parameter.max,
    });
    let parameters = parameters.collect::<Vec<_>>().leak().as_ptr();
    let parameter_count = O::PARAMETERS.len() as u32;
    let (name, description) = (leak(O::NAME), leak(O::DESCRIPTION));
    if O::KIND == OperatorKind::Move {
        return Described::Move(abi::Move {
            size: size_of::<abi::Move>() as u32,
            parameter_count,
            parameters,
            name,
            description,
            weight: O::WEIGHT,
            create: Some(create::<O>),
            destroy: Some(destroy::<O>),
            propose: Some(propose::<O>),
        });
    }
    Described::Other(abi::Operator {
        size: size_of::<abi::Operator>() as u32,
        parameter_count,
        parameters,
        name,
        description,
        create: Some(create::<O>),
        destroy: Some(destroy::<O>),
        construct: (O::KIND == OperatorKind::Construction).then_some(construct::<O>),
        perturb: (O::KIND == OperatorKind::Perturbation).then_some(perturb::<O>),
        accept: (O::KIND == OperatorKind::Acceptance).then_some(accept::<O>),
        cross: (O::KIND == OperatorKind::Crossover).then_some(cross::<O>),
        never_accepts_worse: (!O::ACCEPTS_WORSE).into(),
        run: (O::KIND == OperatorKind::Algorithm).then_some(run::<O>),
    })
}

fn leak(text: &str) -> *const c_char {
    c_string(text).into_raw()
}
