//! The `bookscan` library, as another program uses it.

use std::ops::ControlFlow;

use bookscan::{Instance, Limit, judge, solve};

use crate::sandbox::Sandbox;

#[test]
fn a_callback_ends_a_run_and_what_is_written_is_valid() {
    let sandbox = Sandbox::new();
    let instance = Instance::read(sandbox.path("medium.txt")).unwrap();
    let limit = Limit::seconds(0.0).with_seed(3).with_threads(1);
    let until_scored = |progress: bookscan::Progress| {
        if progress.score > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let solution = solve(&instance, limit, until_scored).unwrap();
    solution.submission.write(sandbox.path("out.txt")).unwrap();
    assert_eq!(sandbox.score("medium.txt", "out.txt"), solution.score);
    assert_eq!(judge(&instance, sandbox.read("out.txt")).score, Some(solution.score));
    assert!(0 < solution.score && solution.score <= solution.upper_bound);
}

#[test]
fn bad_input_is_an_error_with_its_line() {
    let instance: Instance = crate::sandbox::SMALL.parse().unwrap();
    let verdict = judge(&instance, "1\n9 1\n0\n");
    assert!(verdict.score.is_none() && verdict.errors[0].starts_with("line 2"), "{verdict:?}");
    assert!("2 1 3\n4 x\n".parse::<Instance>().unwrap_err().to_string().contains("line 2"));
    assert!(Instance::read("absent.txt").unwrap_err().to_string().contains("absent.txt"));
    for seconds in [-1.0, f64::NAN] {
        assert!(solve(&instance, Limit::seconds(seconds), |_| ControlFlow::Continue(())).is_err());
    }
}
