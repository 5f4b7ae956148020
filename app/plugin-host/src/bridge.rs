//! The host's side of one call into a plugin.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_void};
use std::sync::Arc;

use bookscan_plugin_api::export::borrow;
use bookscan_plugin_api::host::{Failure, Host, InstanceArrays, Operator, OperatorKind, Request};
use bookscan_plugin_api::{Edit, abi};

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
}

impl Function {
    pub fn kind(self) -> OperatorKind {
        match self {
            Self::Construct(_) => OperatorKind::Construction,
            Self::Propose(_) => OperatorKind::Move,
            Self::Perturb(_) => OperatorKind::Perturbation,
            Self::Accept(_) => OperatorKind::Acceptance,
            Self::Cross(_) => OperatorKind::Crossover,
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

/// What the plugin's `host` pointer points to.
struct Call<'a> {
    host: &'a mut dyn Host,
    /// A move's proposal; the other kinds have none.
    edits: Option<&'a mut Vec<Edit>>,
    trial_edits: &'a mut Vec<Edit>,
    /// Made on request, and forgotten when an edit may have moved the arrays.
    schedule: Option<abi::Schedule>,
    failure: Option<String>,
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
        let (status, question) = (host.status(), Question::of(&request));
        let edits = match &mut request {
            Request::Propose(edits) => Some(&mut **edits),
            _ => None,
        };
        let mut call =
            Call { host, edits, trial_edits: &mut self.trial_edits, schedule: None, failure: None };
        let (size, host) = (size_of::<abi::Context>() as u32, (&raw mut call).cast());
        let context = abi::Context {
            size,
            host,
            instance: &instance,
            schedule,
            random,
            evaluate,
            submit,
            fail,
            apply,
            append,
            gain,
            loss,
            mark,
            undo,
            should_stop,
            progress: status.progress,
            best_score: status.best_score,
            last_outcome: status.last_outcome.into(),
        };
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
            Request::Accept(candidate) => Self::Candidate(abi::Candidate {
                size: size_of::<abi::Candidate>() as u32,
                is_home_base: candidate.is_home_base.into(),
                current_score: candidate.current_score,
                new_score: candidate.new_score,
            }),
            Request::Cross(first, second) => Self::Parents(abi::Parents {
                size: size_of::<abi::Parents>() as u32,
                first_count: first.len() as u32,
                second_count: second.len() as u32,
                first: first.as_ptr(),
                second: second.as_ptr(),
            }),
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
    use Function::{Accept, Construct, Cross, Perturb, Propose};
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
            _ => {}
        }
    }
    false
}

/// # Safety
/// `host` is the pointer from the context of the call in progress.
unsafe fn call<'a>(host: *mut c_void) -> &'a mut Call<'a> {
    // SAFETY: the caller's promise; the plugin makes one callback at a time.
    unsafe { &mut *host.cast() }
}

unsafe extern "C" fn schedule(host: *mut c_void) -> *const abi::Schedule {
    // SAFETY: the header's rule for `host`.
    let call = unsafe { call(host) };
    call.schedule.get_or_insert_with(|| {
        let arrays = call.host.schedule();
        abi::Schedule {
            size: size_of::<abi::Schedule>() as u32,
            signed_count: arrays.order.len() as u32,
            score: arrays.score,
            order: arrays.order.as_ptr(),
            ready_days: arrays.ready_days.as_ptr(),
            positions: arrays.positions.as_ptr(),
            shipped_counts: arrays.shipped_counts.as_ptr(),
            shipped_scores: arrays.shipped_scores.as_ptr(),
            shippers: arrays.shippers.as_ptr(),
        }
    })
}

unsafe extern "C" fn random(host: *mut c_void) -> u64 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.random()
}

/// Hands edits to `evaluate` or `apply`.
///
/// # Safety
/// The header's rules for `host`, for `count` edits, and for `change`.
unsafe fn score_edits(
    host: *mut c_void,
    edits: *const abi::RawEdit,
    count: u32,
    change: *mut i64,
    score: fn(&mut dyn Host, &[Edit]) -> Option<i64>,
) -> u32 {
    // SAFETY: the caller's promise.
    let (call, edits, change) = unsafe { (call(host), borrow(edits, count), change.as_mut()) };
    call.schedule = None;
    call.trial_edits.clear();
    call.trial_edits.extend(edits.iter().map(|&edit| Edit::from(edit)));
    let outcome = score(call.host, call.trial_edits);
    if let Some(change) = change {
        *change = outcome.unwrap_or(0);
    }
    outcome.is_some().into()
}

unsafe extern "C" fn evaluate(
    host: *mut c_void,
    edits: *const abi::RawEdit,
    count: u32,
    change: *mut i64,
) -> u32 {
    // SAFETY: the header's rules.
    unsafe { score_edits(host, edits, count, change, |host, edits| host.evaluate(edits)) }
}

unsafe extern "C" fn apply(
    host: *mut c_void,
    edits: *const abi::RawEdit,
    count: u32,
    change: *mut i64,
) -> u32 {
    // SAFETY: the header's rules.
    unsafe { score_edits(host, edits, count, change, |host, edits| host.apply(edits)) }
}

unsafe extern "C" fn append(host: *mut c_void, library: u32) -> u32 {
    // SAFETY: the header's rule for `host`.
    let call = unsafe { call(host) };
    call.schedule = None;
    call.host.append(library).into()
}

unsafe extern "C" fn undo(host: *mut c_void, mark: u32) {
    // SAFETY: the header's rule for `host`.
    let call = unsafe { call(host) };
    call.schedule = None;
    call.host.undo(mark);
}

unsafe extern "C" fn gain(host: *mut c_void, position: u32, library: u32) -> u64 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.gain(position as usize, library)
}

unsafe extern "C" fn loss(host: *mut c_void, library: u32) -> u64 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.loss(library)
}

unsafe extern "C" fn mark(host: *mut c_void) -> u32 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.mark()
}

unsafe extern "C" fn should_stop(host: *mut c_void) -> u32 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.should_stop().into()
}

unsafe extern "C" fn submit(host: *mut c_void, edits: *const abi::RawEdit, count: u32) {
    // SAFETY: the header's rules for `host` and for `count` edits.
    let (call, edits) = unsafe { (call(host), borrow(edits, count)) };
    match &mut call.edits {
        Some(proposal) => proposal.extend(edits.iter().map(|&edit| Edit::from(edit))),
        None => call.failure = Some("called `submit`, which is for moves; use `apply`".into()),
    }
}

unsafe extern "C" fn fail(host: *mut c_void, message: *const c_char) {
    // SAFETY: the header's rules for `host` and for the message.
    let (call, message) = unsafe { (call(host), text(message)) };
    call.failure =
        Some(if message.starts_with("panicked") { message } else { format!("failed: {message}") });
}

/// # Safety
/// `pointer` is null or points to a C string.
pub unsafe fn text(pointer: *const c_char) -> String {
    if pointer.is_null() {
        return String::new();
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into()
}
