use std::time::Duration;

use bookscan_engine::run::{Job, Run, StopReason};
use bookscan_engine::settings::{Algorithm, Settings};

use crate::{counted, finish, medium, solve};

const SEARCHES: [Algorithm; 3] = [Algorithm::Auto, Algorithm::Ils, Algorithm::Ga];

#[test]
fn a_seed_a_thread_count_and_an_iteration_limit_fix_the_result() {
    for (algorithm, iterations) in SEARCHES.into_iter().zip([22, 10, 4]) {
        for threads in [1, 3] {
            let settings = Settings { threads, ..counted(algorithm, iterations) };
            let [first, second] = [(); 2].map(|()| solve(&medium(2), &settings));
            assert_eq!(
                (first.tried(), &first.best, first.bound),
                (second.tried(), &second.best, second.bound),
                "{algorithm:?}"
            );
            assert_ne!(solve(&medium(2), &Settings { seed: 9, ..settings }).tried(), first.tried());
        }
    }
}

#[test]
fn each_limit_ends_a_run_and_is_named() {
    for algorithm in [Algorithm::Ils, Algorithm::Ga] {
        let mut settings = counted(algorithm, 3);
        let result = solve(&medium(1), &settings);
        assert_eq!((result.stopped_by, result.iterations), (Some(StopReason::Iterations), 3));
        settings.limit(Some(0.05), None);
        assert_eq!(solve(&medium(1), &settings).stopped_by, Some(StopReason::Time));
        (settings.stop.seconds, settings.stop.stagnation) = (0.0, 2);
        assert_eq!(solve(&medium(1), &settings).stopped_by, Some(StopReason::Stagnation));
    }
}

#[test]
fn a_target_and_a_stall_end_a_run_that_has_no_other_limit() {
    let target = solve(&medium(1), &counted(Algorithm::Ils, 1)).best.score;
    for algorithm in SEARCHES {
        for iterations in [0, u64::MAX] {
            let mut settings = counted(algorithm, iterations);
            settings.stop.target = target;
            let result = solve(&medium(1), &settings);
            assert!(
                result.best.score >= target && result.stopped_by == Some(StopReason::Target),
                "{algorithm:?}"
            );
        }
        let mut settings = counted(algorithm, 0);
        settings.stop.stall = 0.02;
        let result = solve(&medium(1), &settings);
        assert_eq!(result.stopped_by, Some(StopReason::Stagnation), "{algorithm:?}");
    }
}

#[test]
fn a_pause_stops_the_clock_and_the_work_and_stop_ends_it() {
    let run = Run::start(Job::new(medium(1), counted(Algorithm::Ils, u64::MAX))).unwrap();
    let wait_for_iterations = |count| {
        while run.progress().iterations < count {
            run.wait_for(Duration::from_millis(2));
        }
    };
    wait_for_iterations(1);
    run.set_paused(true);
    let paused = run.progress();
    assert!(!run.wait_for(Duration::from_millis(100)));
    assert_eq!(run.progress().seconds, paused.seconds);
    assert!(run.progress().iterations <= paused.iterations + 1);
    run.set_paused(false);
    wait_for_iterations(paused.iterations + 3);
    run.set_paused(true);
    run.stop();
    assert_eq!(run.wait().stopped_by, Some(StopReason::User));
}

#[test]
fn a_start_is_never_made_worse_even_by_a_run_that_is_stopped_at_once() {
    let strong = solve(&medium(3), &counted(Algorithm::Auto, 25)).best;
    for algorithm in SEARCHES {
        let job = Job {
            start: Some(strong.submission.clone()),
            ..Job::new(medium(3), counted(algorithm, 2))
        };
        assert!(finish(job.clone()).best.score >= strong.score);
        let run = Run::start(job).unwrap();
        run.stop();
        assert!(run.wait().best.score >= strong.score);
    }
}
