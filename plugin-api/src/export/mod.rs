//! The plugin's side of the C ABI: what [`export_operators!`](crate::export_operators) expands to.

#![allow(unsafe_code)]

mod calls;
mod declaration;
mod foreign_host;
mod panics;

pub use declaration::{Exported, describe};
pub use foreign_host::borrow;

/// Exports a plugin's name and its operators, each inside the name of its trait. Use it once, in a
/// `cdylib` crate: `export_operators!("my_plugin": Acceptance(Annealing), Move(Reverse));`
#[macro_export]
macro_rules! export_operators {
    ($name:literal: $($kind:ident($operator:ty)),+ $(,)?) => {
        /// The entry symbol that bookscan looks for.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub extern "C" fn bookscan_plugin() -> *const $crate::abi::Plugin {
            static PLUGIN: ::std::sync::OnceLock<$crate::export::Exported> =
                ::std::sync::OnceLock::new();
            let export = || {
                let described =
                    vec![$($crate::export::describe::<$crate::host::adapters::$kind<$operator>>()),+];
                $crate::export::Exported::new($name, described)
            };
            &PLUGIN.get_or_init(export).0
        }
    };
}

/// [`export_operators!`] for a plugin that has only moves:
/// `export_moves!("my_plugin": FirstMove, SecondMove);`
#[macro_export]
macro_rules! export_moves {
    ($name:literal: $($move_type:ty),+ $(,)?) => {
        $crate::export_operators!($name: $(Move($move_type)),+);
    };
}
