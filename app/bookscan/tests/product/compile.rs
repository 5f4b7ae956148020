//! Builds real plugins with the C compiler and with cargo.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;

use crate::sandbox::{Ran, Sandbox, repository};

impl Sandbox {
    /// Compiles C against the header in `include`.
    pub fn compile_c(&self, source: &Path, include: &Path, flags: &str, output: &str) {
        let mut compiler = self
            .command("cc", &format!("-shared -fPIC -std=c11 -Wall -Werror -o {output} {flags}"));
        Ran::of(compiler.arg("-I").arg(include).arg(source).spawn().unwrap()).says(0, "");
    }

    /// Compiles `fixtures/faulty.c` with some `-D` flags.
    pub fn faulty_plugin(&self, flags: &str, output: &str) {
        let source = repository().join("app/bookscan/tests/fixtures/faulty.c");
        self.compile_c(&source, &repository().join("plugin-api/include"), flags, output);
    }

    /// Compiles `fixtures/unruly.c` with some `-D` flags.
    pub fn unruly_plugin(&self, flags: &str, output: &str) {
        let source = repository().join("app/bookscan/tests/fixtures/unruly.c");
        self.compile_c(&source, &repository().join("plugin-api/include"), flags, output);
    }

    /// Runs cargo in a folder of the sandbox, with no network and its own target folder.
    pub fn cargo(&self, folder: &str, arguments: &str) -> Ran {
        let mut cargo = self.command(env!("CARGO"), &format!("{arguments} --offline"));
        Ran::of(
            cargo.current_dir(self.path(folder)).env_remove("CARGO_TARGET_DIR").spawn().unwrap(),
        )
    }

    /// Does as a plugin author does, with this source if there is one. Returns the library's path.
    pub fn rust_plugin(&self, name: &str, source: Option<&str>) -> String {
        let library = format!("{name}/target/release/{DLL_PREFIX}bookscan_{name}{DLL_SUFFIX}");
        self.run(&format!("plugin new {name}")).says(0, "cargo build --release");
        source.into_iter().for_each(|source| self.write(&format!("{name}/src/lib.rs"), source));
        let built = self.cargo(name, "build --release").says(0, "Finished");
        assert!(!built.err.contains("warning"), "{}", built.err);
        library
    }
}
