//! The plugin's side of the C ABI: what [`export_moves!`](crate::export_moves) expands to.
//! Panics are caught here, so no unwinding reaches the host.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use crate::host::{Host, InstanceArrays, ScheduleArrays};
use crate::{Context, Edit, Move, Parameters, abi};

/// Exports a plugin's name and its moves. Use it once, in a `cdylib` crate:
/// `export_moves!("my_plugin": FirstMove, SecondMove);`
#[macro_export]
macro_rules! export_moves {
    ($name:literal: $($move_type:ty),+ $(,)?) => {
        /// The entry symbol that bookscan looks for.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub extern "C" fn bookscan_plugin() -> *const $crate::abi::Plugin {
            use $crate::export::{Exported, describe};
            static PLUGIN: ::std::sync::OnceLock<Exported> = ::std::sync::OnceLock::new();
            &PLUGIN.get_or_init(|| Exported::new($name, vec![$(describe::<$move_type>()),+])).0
        }
    };
}

/// A plugin's description. What it points to is leaked, a few bytes for each load.
pub struct Exported(pub abi::Plugin);

// SAFETY: it points only to leaked data that is never written again.
unsafe impl Send for Exported {}
// SAFETY: as above.
unsafe impl Sync for Exported {}

impl Exported {
    pub fn new(name: &str, moves: Vec<abi::Move>) -> Self {
        Self(abi::Plugin {
            abi_version: abi::VERSION,
            size: size_of::<abi::Plugin>() as u32,
            name: leak(name),
            move_count: moves.len() as u32,
            moves: moves.leak().as_ptr(),
        })
    }
}

pub fn describe<M: Move>() -> abi::Move {
    let parameters = M::PARAMETERS.iter().map(|parameter| abi::Parameter {
        size: size_of::<abi::Parameter>() as u32,
        kind: parameter.kind as u32,
        name: leak(parameter.name),
        help: leak(parameter.help),
        default_value: parameter.default,
        min: parameter.min,
        max: parameter.max,
    });
    abi::Move {
        size: size_of::<abi::Move>() as u32,
        parameter_count: M::PARAMETERS.len() as u32,
        parameters: parameters.collect::<Vec<_>>().leak().as_ptr(),
        name: leak(M::NAME),
        description: leak(M::DESCRIPTION),
        weight: M::WEIGHT,
        create: Some(create::<M>),
        destroy: Some(destroy::<M>),
        propose: Some(propose::<M>),
    }
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

fn leak(text: &str) -> *const c_char {
    c_string(text).into_raw()
}

struct State<M> {
    values: Vec<f64>,
    /// Made at the first try, where a panic in `new` can be reported.
    made: Option<M>,
    edits: Vec<Edit>,
    raw: Vec<abi::RawEdit>,
}

unsafe extern "C" fn create<M: Move>(values: *const f64) -> *mut c_void {
    // SAFETY: the host passes one value for each declared parameter.
    let values = unsafe { borrow(values, M::PARAMETERS.len() as u32) }.to_vec();
    let state = State::<M> { values, made: None, edits: Vec::new(), raw: Vec::new() };
    Box::into_raw(Box::new(state)).cast()
}

unsafe extern "C" fn destroy<M: Move>(state: *mut c_void) {
    // SAFETY: the host hands back, once, what `create` returned.
    let state = unsafe { Box::from_raw(state.cast::<State<M>>()) };
    // There is nobody left to tell of a panic in `drop`.
    let _ = catch_unwind(AssertUnwindSafe(|| drop(state)));
}

unsafe extern "C" fn propose<M: Move>(state: *mut c_void, context: *const abi::Context) {
    // SAFETY: the state is from `create` and used by one thread; the context is valid for this call.
    let (state, context) = unsafe { (&mut *state.cast::<State<M>>(), &*context) };
    // SAFETY: the instance and its arrays outlive this call.
    let instance = unsafe { instance_arrays(&*context.instance) };
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let parameters = Parameters { declared: M::PARAMETERS, values: &state.values };
        let made = state.made.get_or_insert_with(|| M::new(&parameters));
        let mut host = ForeignHost { context, instance: &instance, raw: &mut state.raw };
        state.edits.clear();
        made.propose(&mut Context { instance: &instance, host: &mut host }, &mut state.edits);
    }));
    match outcome {
        Ok(()) => {
            let (edits, count) = encode(&state.edits, &mut state.raw);
            // SAFETY: `edits` points to `count` edits, which the host copies.
            unsafe { (context.submit)(context.host, edits, count) }
        }
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let message = c_string(&format!("panicked: {text}"));
            // SAFETY: the message is a C string, which the host copies.
            unsafe { (context.fail)(context.host, message.as_ptr()) }
        }
    }
}

fn encode(edits: &[Edit], raw: &mut Vec<abi::RawEdit>) -> (*const abi::RawEdit, u32) {
    raw.clear();
    raw.extend(edits.iter().map(|&edit| abi::RawEdit::from(edit)));
    (raw.as_ptr(), raw.len() as u32)
}

/// # Safety
/// Unless `count` is 0, `items` must point to that many items, unchanged for `'a`.
pub unsafe fn borrow<'a, T>(items: *const T, count: u32) -> &'a [T] {
    // SAFETY: the caller's promise.
    if count == 0 { &[] } else { unsafe { slice::from_raw_parts(items, count as usize) } }
}

unsafe fn instance_arrays(raw: &abi::Instance) -> InstanceArrays<'_> {
    // SAFETY: the lengths are those that the header states.
    unsafe {
        let book_starts = borrow(raw.book_starts, raw.library_count + 1);
        let holdings = book_starts[raw.library_count as usize];
        InstanceArrays {
            days: raw.days,
            scores: borrow(raw.scores, raw.book_count),
            signup_days: borrow(raw.signup_days, raw.library_count),
            books_per_day: borrow(raw.books_per_day, raw.library_count),
            book_starts,
            books: borrow(raw.books, holdings),
            holder_starts: borrow(raw.holder_starts, raw.book_count + 1),
            holders: borrow(raw.holders, holdings),
        }
    }
}

struct ForeignHost<'a> {
    context: &'a abi::Context,
    instance: &'a InstanceArrays<'a>,
    raw: &'a mut Vec<abi::RawEdit>,
}

impl Host for ForeignHost<'_> {
    fn schedule(&self) -> ScheduleArrays<'_> {
        let libraries = self.instance.signup_days.len() as u32;
        // SAFETY: the arrays are valid until `evaluate`, which needs `&mut self` and so ends this
        // borrow. The lengths are those that the header states.
        unsafe {
            let raw = &*(self.context.schedule)(self.context.host);
            ScheduleArrays {
                score: raw.score,
                order: borrow(raw.order, raw.signed_count),
                ready_days: borrow(raw.ready_days, raw.signed_count),
                positions: borrow(raw.positions, libraries),
                shipped_counts: borrow(raw.shipped_counts, libraries),
                shipped_scores: borrow(raw.shipped_scores, libraries),
                shippers: borrow(raw.shippers, self.instance.scores.len() as u32),
            }
        }
    }

    fn random(&self) -> u64 {
        // SAFETY: called during `propose`, on its thread.
        unsafe { (self.context.random)(self.context.host) }
    }

    fn evaluate(&mut self, edits: &[Edit]) -> Option<i64> {
        let ((edits, count), mut change) = (encode(edits, self.raw), 0);
        // SAFETY: called during `propose`, on its thread, with `count` edits.
        let valid =
            unsafe { (self.context.evaluate)(self.context.host, edits, count, &mut change) };
        (valid != 0).then_some(change)
    }
}
