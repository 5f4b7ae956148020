//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that an operator can see and do.

use bookscan_plugin_api::{Context, Crossover, LibraryId, Parameter, Parameters, export_operators};

struct OnePoint {
    least_share: f64,
}

impl Crossover for OnePoint {
    const NAME: &str = "my_operator";
    const DESCRIPTION: &str = "Starts as one parent does, and goes on in the other's order.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::real("least_share", 0.2, 0.0..=1.0, "The least of the first parent to keep.")];

    fn new(parameters: &Parameters) -> Self {
        Self { least_share: parameters.real("least_share") }
    }

    fn cross(&mut self, context: &mut Context, first: &[LibraryId], second: &[LibraryId]) {
        let least = (self.least_share * first.len() as f64) as usize;
        let cut = least + context.below(first.len() - least + 1);
        // `append` passes over a library that is signed already, or would ship nothing.
        for &library in first[..cut].iter().chain(second).chain(&first[cut..]) {
            context.append(library);
        }
    }
}

export_operators!("my_operator": Crossover(OnePoint));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn goes_on_with_the_second_parent() -> Result<(), Box<dyn std::error::Error>> {
        // Any instance file will do. The scores are those that bookscan would give.
        let mut run = TestRun::open("instance.txt")?;
        run.with_context(|context| OnePoint { least_share: 1.0 }.cross(context, &[3], &[2, 3]))?;
        assert_eq!(run.schedule().order(), [3, 2]);
        Ok(())
    }
}
