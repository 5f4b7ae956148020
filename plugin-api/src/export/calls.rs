//! The functions that the host calls. Panics are caught here, so no unwinding reaches the host.

use std::ffi::{CString, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::foreign_host::{ForeignHost, borrow, encode, instance_arrays};
use super::panics;
use crate::host::{Declared, Request};
use crate::{Edit, Parameters, abi};

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

struct State<O> {
    values: Vec<f64>,
    /// Made at the first call, where a panic in `new` can be reported.
    made: Option<O>,
    edits: Vec<Edit>,
    raw: Vec<abi::RawEdit>,
}

pub unsafe extern "C" fn create<O: Declared>(values: *const f64) -> *mut c_void {
    // SAFETY: the host passes one value for each declared parameter.
    let values = unsafe { borrow(values, O::PARAMETERS.len() as u32) }.to_vec();
    let state = State::<O> { values, made: None, edits: Vec::new(), raw: Vec::new() };
    Box::into_raw(Box::new(state)).cast()
}

pub unsafe extern "C" fn destroy<O: Declared>(state: *mut c_void) {
    // SAFETY: the host hands back, once, what `create` returned.
    let state = unsafe { Box::from_raw(state.cast::<State<O>>()) };
    // There is nobody left to tell of a panic in `drop`.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(state)));
}

/// Calls the operator. Returns its answer, or `None` once it has told the host of a failure.
///
/// # Safety
/// The state is from `create` and used by one thread, and the context is valid for this call.
unsafe fn serve<O: Declared>(
    state: *mut c_void,
    context: *const abi::Context,
    search: Option<&abi::Search>,
    request: Request,
) -> Option<bool> {
    // SAFETY: the caller's promise. Every release's context has these fields.
    let (size, host, fail) = unsafe { ((*context).size, (*context).host, (*context).fail) };
    let failure = if (size as usize) < size_of::<abi::Context>() {
        "it was built for a newer bookscan".into()
    } else {
        // SAFETY: the caller's promise; the size shows that the context is whole.
        let (state, context) = unsafe { (&mut *state.cast::<State<O>>(), &*context) };
        // SAFETY: the instance and its arrays outlive this call.
        let instance = unsafe { instance_arrays(&*context.instance) };
        let answer = catch_unwind(AssertUnwindSafe(|| {
            let parameters = Parameters { declared: O::PARAMETERS, values: &state.values };
            let made = state.made.get_or_insert_with(|| O::new(&parameters));
            let mut host = ForeignHost {
                context,
                instance: &instance,
                raw: &mut state.raw,
                search,
                name: Vec::new(),
            };
            made.call(&instance, &mut host, request)
        }));
        match answer {
            Ok(answer) => return answer.ok(),
            Err(payload) => panics::describe(&*payload),
        }
    };
    // SAFETY: the message is a C string, which the host copies.
    unsafe { fail(host, c_string(&failure).as_ptr()) };
    None
}

pub unsafe extern "C" fn propose<O: Declared>(state: *mut c_void, context: *const abi::Context) {
    let own = state.cast::<State<O>>();
    // SAFETY: the header's rules for the state and the context. The host copies the edits.
    unsafe {
        let mut edits = std::mem::take(&mut (*own).edits);
        edits.clear();
        if serve::<O>(state, context, None, Request::Propose(&mut edits)).is_some() {
            let (raw, count) = encode(&edits, &mut (*own).raw);
            ((*context).submit)((*context).host, raw, count);
        }
        (*own).edits = edits;
    }
}

pub unsafe extern "C" fn construct<O: Declared>(state: *mut c_void, context: *const abi::Context) {
    // SAFETY: the header's rules for the state and the context.
    unsafe { serve::<O>(state, context, None, Request::Construct) };
}

pub unsafe extern "C" fn perturb<O: Declared>(state: *mut c_void, context: *const abi::Context) {
    // SAFETY: the header's rules for the state and the context.
    unsafe { serve::<O>(state, context, None, Request::Perturb) };
}

pub unsafe extern "C" fn accept<O: Declared>(
    state: *mut c_void,
    context: *const abi::Context,
    candidate: *const abi::Candidate,
) -> u32 {
    // SAFETY: the header's rules for the state, the context and the candidate.
    unsafe {
        (serve::<O>(state, context, None, Request::Accept((&*candidate).into())) == Some(true))
            .into()
    }
}

pub unsafe extern "C" fn cross<O: Declared>(
    state: *mut c_void,
    context: *const abi::Context,
    parents: *const abi::Parents,
) {
    // SAFETY: the header's rules for the state, the context and the parents.
    unsafe {
        let parents = &*parents;
        let first = borrow(parents.first, parents.first_count);
        let second = borrow(parents.second, parents.second_count);
        serve::<O>(state, context, None, Request::Cross(first, second));
    }
}

pub unsafe extern "C" fn run<O: Declared>(
    state: *mut c_void,
    context: *const abi::Context,
    search: *const abi::Search,
) {
    // SAFETY: the header's rules for the state, the context and the search.
    unsafe { serve::<O>(state, context, search.as_ref(), Request::Run) };
}
