//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that an operator can see and do.

use bookscan_plugin_api::{
    Construction, Context, LibraryId, Parameter, Parameters, export_operators,
};

struct QuickestFirst {
    least_gain: u64,
}

impl Construction for QuickestFirst {
    const NAME: &str = "my_operator";
    const DESCRIPTION: &str = "Signs the quickest libraries that still add enough.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("least_gain", 1, 1..=1_000_000, "What a library must add.")];

    fn new(parameters: &Parameters) -> Self {
        Self { least_gain: parameters.integer("least_gain") as u64 }
    }

    fn construct(&mut self, context: &mut Context) {
        let instance = context.instance();
        let mut libraries: Vec<LibraryId> = (0..instance.library_count() as LibraryId).collect();
        libraries.sort_by_key(|&library| instance.signup_days(library));
        for library in libraries {
            if context.gain(library) >= self.least_gain {
                context.append(library);
            }
        }
    }
}

export_operators!("my_operator": Construction(QuickestFirst));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn starts_with_the_quickest_library() -> Result<(), Box<dyn std::error::Error>> {
        // Any instance file will do. The scores are those that bookscan would give.
        let mut run = TestRun::open("instance.txt")?;
        run.with_context(|context| QuickestFirst { least_gain: 1 }.construct(context))?;
        assert_eq!(run.schedule().order().first(), Some(&3));
        Ok(())
    }
}
