//! The host's side: how it lends its arrays, and how it holds an operator.

pub mod adapters;
mod arrays;
mod files;
mod services;
mod source;

pub use arrays::{InstanceArrays, NONE, ScheduleArrays};
pub use files::{HEADER, SOURCES};
pub use services::{Host, SearchHost, Status};
pub use source::{
    Declared, Factory, Failure, Operator, OperatorKind, OperatorSource, ParameterInfo, Request,
};

pub use crate::parameter::Kind;
