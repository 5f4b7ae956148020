//! The functions that a plugin calls, during one call of the host's into it.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_void};

use bookscan_plugin_api::export::borrow;
use bookscan_plugin_api::host::{Host, SearchHost};
use bookscan_plugin_api::{Edit, LibraryId, abi};

use crate::calls::{Label, note_sign_of_life};

/// What the plugin's `host` pointer points to.
pub struct Call<'a> {
    pub host: &'a mut dyn Host,
    /// A move's proposal; the other kinds have none.
    pub edits: Option<&'a mut Vec<Edit>>,
    pub trial_edits: &'a mut Vec<Edit>,
    /// Made on request, and forgotten when an edit may have moved the arrays.
    pub schedule: Option<abi::Schedule>,
    pub label: &'static Label,
    pub failure: Option<String>,
}

/// It points to the call and the instance, which must outlive its use.
pub fn context(call: &mut Call, instance: &abi::Instance) -> abi::Context {
    let status = call.host.status();
    abi::Context {
        size: size_of::<abi::Context>() as u32,
        host: std::ptr::from_mut(call).cast(),
        instance,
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
        best_books,
        score_of_order,
    }
}

pub static SEARCH: abi::Search = abi::Search {
    size: size_of::<abi::Search>() as u32,
    next_iteration,
    report,
    call: call_operator,
    try_move,
    cross,
    accepts,
    progress,
    best_score,
};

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
    let call = unsafe { call(host) };
    let should_stop = call.host.should_stop();
    if !should_stop && call.host.search().is_some() {
        note_sign_of_life(call.label);
    }
    should_stop.into()
}

/// Hands an order to `best_books` or `score_of_order`.
///
/// # Safety
/// The header's rules for `host`, for `count` libraries, and for `score`.
unsafe fn score_order(
    host: *mut c_void,
    order: *const u32,
    count: u32,
    score: *mut u64,
    ask: fn(&mut Call, &[LibraryId]) -> Option<u64>,
) -> u32 {
    // SAFETY: the caller's promise. The order is copied, since it may be the draft's own array.
    let (call, order, score) =
        unsafe { (call(host), borrow(order, count).to_vec(), score.as_mut()) };
    let outcome = ask(call, &order);
    if let Some(score) = score {
        *score = outcome.unwrap_or(0);
    }
    outcome.is_some().into()
}

unsafe extern "C" fn best_books(
    host: *mut c_void,
    order: *const u32,
    count: u32,
    score: *mut u64,
) -> u32 {
    let ask = |call: &mut Call, order: &[LibraryId]| {
        call.schedule = None;
        call.host.best_books(order)
    };
    // SAFETY: the header's rules.
    unsafe { score_order(host, order, count, score, ask) }
}

unsafe extern "C" fn score_of_order(
    host: *mut c_void,
    order: *const u32,
    count: u32,
    score: *mut u64,
) -> u32 {
    // SAFETY: the header's rules.
    unsafe { score_order(host, order, count, score, |call, order| call.host.score_of_order(order)) }
}

/// Puts a question to an algorithm's host.
///
/// # Safety
/// The header's rules for `host` and for `name`, which may be null.
unsafe fn ask_search<T: Default>(
    host: *mut c_void,
    name: *const c_char,
    question: impl FnOnce(&mut dyn SearchHost, &str) -> T,
) -> T {
    // SAFETY: the caller's promise.
    let (call, name) = unsafe { (call(host), (!name.is_null()).then(|| CStr::from_ptr(name))) };
    call.schedule = None;
    let name = name.unwrap_or_default().to_string_lossy();
    call.host.search().map(|search| question(search, &name)).unwrap_or_default()
}

unsafe extern "C" fn next_iteration(host: *mut c_void) -> u32 {
    // SAFETY: the header's rule for `host`.
    let (goes_on, call) = unsafe {
        (ask_search(host, std::ptr::null(), |search, _| search.next_iteration()), call(host))
    };
    // One that goes on regardless has hung.
    if goes_on {
        note_sign_of_life(call.label);
    }
    goes_on.into()
}

unsafe extern "C" fn report(host: *mut c_void) {
    // SAFETY: the header's rule for `host`.
    unsafe { ask_search(host, std::ptr::null(), |search, _| search.report()) }
}

unsafe extern "C" fn call_operator(host: *mut c_void, name: *const c_char) -> u32 {
    // SAFETY: the header's rules for `host` and for the name.
    unsafe { ask_search(host, name, |search, name| search.call(name)) }.into()
}

unsafe extern "C" fn try_move(host: *mut c_void, name: *const c_char, at_least: u64) -> u32 {
    // SAFETY: the header's rules for `host` and for the name.
    unsafe { ask_search(host, name, |search, name| search.try_move(name, at_least)) }.into()
}

unsafe extern "C" fn cross(host: *mut c_void, name: *const c_char, parents: *const abi::Parents) {
    // SAFETY: the header's rules. The orders are copied, since one may be the draft's own array.
    unsafe {
        let parents = &*parents;
        let first = borrow(parents.first, parents.first_count).to_vec();
        let second = borrow(parents.second, parents.second_count).to_vec();
        ask_search(host, name, |search, name| search.cross(name, &first, &second));
    }
}

unsafe extern "C" fn accepts(
    host: *mut c_void,
    name: *const c_char,
    candidate: *const abi::Candidate,
) -> u32 {
    // SAFETY: the header's rules for `host`, for the name and for the candidate.
    unsafe { ask_search(host, name, |search, name| search.accepts(name, (&*candidate).into())) }
        .into()
}

unsafe extern "C" fn progress(host: *mut c_void) -> f64 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.status().progress
}

unsafe extern "C" fn best_score(host: *mut c_void) -> u64 {
    // SAFETY: the header's rule for `host`.
    unsafe { call(host) }.host.status().best_score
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
