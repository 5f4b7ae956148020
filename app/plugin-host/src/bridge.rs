//! The host's side of one call into a plugin.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::sync::Arc;

use bookscan_plugin_api::host::{Failure, Host, InstanceArrays, Operator, OperatorKind, Request};
use bookscan_plugin_api::{Edit, abi};

use crate::callbacks::{self, Call, SEARCH};
use crate::calls::{Inside, Label};
use crate::code::Code;

/// The function that does an operator's work.
#[derive(Clone, Copy)]
pub enum Function {
    Construct(abi::Work),
    Propose(abi::Work),
    Perturb(abi::Work),
    Accept(abi::Accept),
    Cross(abi::Cross),
    Run(abi::Run),
}

impl Function {
    pub fn kind(self) -> OperatorKind {
        match self {
            Self::Construct(_) => OperatorKind::Construction,
            Self::Propose(_) => OperatorKind::Move,
            Self::Perturb(_) => OperatorKind::Perturbation,
            Self::Accept(_) => OperatorKind::Acceptance,
            Self::Cross(_) => OperatorKind::Crossover,
            Self::Run(_) => OperatorKind::Algorithm,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Functions {
    pub create: Option<abi::Create>,
    pub destroy: Option<abi::Destroy>,
    pub work: Function,
    /// Every call of one of them is made [`Inside`] this.
    pub label: &'static Label,
}

/// A plugin's operator with its state. The raw pointer keeps it on the thread that made it.
pub struct LoadedOperator {
    functions: Functions,
    state: *mut c_void,
    trial_edits: Vec<Edit>,
    _code: Arc<Code>,
}

impl LoadedOperator {
    pub fn new(functions: Functions, code: Arc<Code>, values: &[f64]) -> Self {
        let _inside = Inside::enter(functions.label);
        // SAFETY: the code is loaded, and the engine gives one value for each parameter.
        let state = functions
            .create
            .map_or(std::ptr::null_mut(), |create| unsafe { create(values.as_ptr()) });
        Self { functions, state, trial_edits: Vec::new(), _code: code }
    }
}

impl Drop for LoadedOperator {
    fn drop(&mut self) {
        if let Some(destroy) = self.functions.destroy {
            let _inside = Inside::enter(self.functions.label);
            // SAFETY: the state is destroyed once, on its thread, while the code is still loaded.
            unsafe { destroy(self.state) }
        }
    }
}

impl Operator for LoadedOperator {
    fn call(
        &mut self,
        arrays: &InstanceArrays,
        host: &mut dyn Host,
        mut request: Request,
    ) -> Result<bool, Failure> {
        let instance = abi::Instance {
            size: size_of::<abi::Instance>() as u32,
            days: arrays.days,
            book_count: arrays.scores.len() as u32,
            library_count: arrays.signup_days.len() as u32,
            scores: arrays.scores.as_ptr(),
            signup_days: arrays.signup_days.as_ptr(),
            books_per_day: arrays.books_per_day.as_ptr(),
            book_starts: arrays.book_starts.as_ptr(),
            books: arrays.books.as_ptr(),
            holder_starts: arrays.holder_starts.as_ptr(),
            holders: arrays.holders.as_ptr(),
        };
        let question = Question::of(&request);
        let edits = match &mut request {
            Request::Propose(edits) => Some(&mut **edits),
            _ => None,
        };
        let (trial_edits, label) = (&mut self.trial_edits, self.functions.label);
        let mut call = Call { host, edits, trial_edits, schedule: None, label, failure: None };
        let context = callbacks::context(&mut call, &instance);
        let _inside = Inside::enter(self.functions.label);
        // SAFETY: the state belongs to this thread, and all that the context points to outlives the call.
        let answer = unsafe { ask(self.functions.work, self.state, &context, question) };
        call.failure.map_or(Ok(answer), |message| Err(Failure(message)))
    }
}

/// What an operator is given besides its context.
enum Question {
    Nothing,
    Candidate(abi::Candidate),
    Parents(abi::Parents),
}

impl Question {
    fn of(request: &Request) -> Self {
        match *request {
            Request::Accept(candidate) => Self::Candidate(candidate.into()),
            Request::Cross(first, second) => Self::Parents(abi::Parents::of(first, second)),
            _ => Self::Nothing,
        }
    }
}

/// # Safety
/// The state is the function's, and all that the context and the question point to is alive.
unsafe fn ask(
    work: Function,
    state: *mut c_void,
    context: &abi::Context,
    question: Question,
) -> bool {
    use Function::{Accept, Construct, Cross, Perturb, Propose, Run};
    // SAFETY: the caller's promise.
    unsafe {
        match (work, question) {
            (Accept(accept), Question::Candidate(candidate)) => {
                return accept(state, context, &candidate) != 0;
            }
            (Cross(cross), Question::Parents(parents)) => cross(state, context, &parents),
            (Construct(work) | Propose(work) | Perturb(work), Question::Nothing) => {
                work(state, context)
            }
            (Run(run), Question::Nothing) => run(state, context, &SEARCH),
            _ => {}
        }
    }
    false
}
