//! The host's side of one call into a plugin.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_void};
use std::sync::Arc;

use bookscan_plugin_api::export::borrow;
use bookscan_plugin_api::host::{Host, InstanceArrays, Proposer};
use bookscan_plugin_api::{Edit, abi};

use crate::load::{Code, text};

#[derive(Clone, Copy)]
pub struct Functions {
    pub create: Option<unsafe extern "C" fn(*const f64) -> *mut c_void>,
    pub destroy: Option<unsafe extern "C" fn(*mut c_void)>,
    pub propose: unsafe extern "C" fn(*mut c_void, *const abi::Context),
}

/// A plugin's move with its state. The raw pointer keeps it on the thread that made it.
pub struct LoadedMove {
    functions: Functions,
    state: *mut c_void,
    trial_edits: Vec<Edit>,
    _code: Arc<Code>,
}

impl LoadedMove {
    pub fn new(functions: Functions, code: Arc<Code>, values: &[f64]) -> Self {
        // SAFETY: the code is loaded, and the engine gives one value for each parameter.
        let state = functions
            .create
            .map_or(std::ptr::null_mut(), |create| unsafe { create(values.as_ptr()) });
        Self { functions, state, trial_edits: Vec::new(), _code: code }
    }
}

impl Drop for LoadedMove {
    fn drop(&mut self) {
        if let Some(destroy) = self.functions.destroy {
            // SAFETY: the state is destroyed once, on its thread, while the code is still loaded.
            unsafe { destroy(self.state) }
        }
    }
}

/// What the plugin's `host` pointer points to.
struct Call<'a> {
    host: &'a mut dyn Host,
    edits: &'a mut Vec<Edit>,
    trial_edits: &'a mut Vec<Edit>,
    /// Made on request, and forgotten when an evaluation may have moved the arrays.
    schedule: Option<abi::Schedule>,
    failure: Option<String>,
}

impl Proposer for LoadedMove {
    fn propose(
        &mut self,
        arrays: &InstanceArrays,
        host: &mut dyn Host,
        edits: &mut Vec<Edit>,
    ) -> Result<(), String> {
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
        };
        // SAFETY: the state belongs to this thread, and all that the context points to outlives the call.
        unsafe { (self.functions.propose)(self.state, &context) };
        call.failure.map_or(Ok(()), Err)
    }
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

unsafe extern "C" fn evaluate(
    host: *mut c_void,
    edits: *const abi::RawEdit,
    count: u32,
    change: *mut i64,
) -> u32 {
    // SAFETY: the header's rules for `host`, for `count` edits, and for `change`.
    let (call, edits, change) = unsafe { (call(host), borrow(edits, count), change.as_mut()) };
    call.schedule = None;
    call.trial_edits.clear();
    call.trial_edits.extend(edits.iter().map(|&edit| Edit::from(edit)));
    let outcome = call.host.evaluate(call.trial_edits);
    if let Some(change) = change {
        *change = outcome.unwrap_or(0);
    }
    outcome.is_some().into()
}

unsafe extern "C" fn submit(host: *mut c_void, edits: *const abi::RawEdit, count: u32) {
    // SAFETY: the header's rules for `host` and for `count` edits.
    let (call, edits) = unsafe { (call(host), borrow(edits, count)) };
    call.edits.extend(edits.iter().map(|&edit| Edit::from(edit)));
}

unsafe extern "C" fn fail(host: *mut c_void, message: *const c_char) {
    // SAFETY: the header's rules for `host` and for the message.
    let (call, message) = unsafe { (call(host), text(message)) };
    call.failure =
        Some(if message.starts_with("panicked") { message } else { format!("failed: {message}") });
}
