//! Solves an instance, writes the submission, and judges the file.
//!
//! `cargo run --example solve --no-default-features -- INSTANCE SUBMISSION`

use std::error::Error;
use std::ops::ControlFlow;

use bookscan::{Instance, Limit, judge, solve};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [input, output] = &arguments[..] else {
        return Err("give an instance, and a file to write".into());
    };
    let instance = Instance::read(input)?;
    let solution = solve(&instance, Limit::seconds(2.0), |progress| {
        println!(
            "{:.2} s: {} of at most {}",
            progress.seconds, progress.score, progress.upper_bound
        );
        ControlFlow::Continue(())
    })?;
    solution.submission.write(output)?;
    let verdict = judge(&instance, std::fs::read(output)?);
    println!("{}", verdict.score.ok_or_else(|| verdict.errors.join("\n"))?);
    Ok(())
}
