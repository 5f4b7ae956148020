//! Operators of every kind in real runs.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use bookscan_engine::run::{Job, OperatorReport, Progress, Run, Solver};
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_plugin_api::host::{
    Declared, Failure, Host, InstanceArrays, Operator, OperatorSource, Request, adapters,
};
use bookscan_plugin_api::{
    Acceptance, Candidate, Construction, Context, Crossover, Edit, LibraryId, Move, Parameters,
    Perturbation,
};

use crate::{counted, finish, medium, solve};

macro_rules! operator {
    ($name:ident: $kind:ident, $($body:tt)+) => {
        struct $name;
        impl $kind for $name {
            const NAME: &str = stringify!($name);
            const DESCRIPTION: &str = "";
            fn new(_: &Parameters) -> Self {
                Self
            }
            $($body)+
        }
    };
}

fn loaded<O: Declared>() -> OperatorSource {
    OperatorSource { plugin: Some("test".into()), ..OperatorSource::of::<O>() }
}

fn run_with(mut settings: Settings, operators: &[OperatorSource]) -> Progress {
    operators.iter().for_each(|source| settings.choose(source));
    finish(Job::new(medium(1), Solver { plugin_operators: operators.to_vec(), ..settings.into() }))
}

fn row<'a>(result: &'a Progress, name: &str) -> &'a OperatorReport {
    result.rows().find(|row| row.name == name).unwrap()
}

operator!(ById: Construction, fn construct(&mut self, context: &mut Context) {
    (0..context.instance().library_count()).for_each(|library| _ = context.append(library as LibraryId));
});
operator!(DropFirst: Perturbation, fn perturb(&mut self, context: &mut Context) {
    context.apply(&[Edit::Remove { position: 0 }]);
});
operator!(Anything: Acceptance, fn accept(&mut self, _: &Context, _: Candidate) -> bool {
    true
});
operator!(Second: Crossover, fn cross(&mut self, context: &mut Context, _: &[LibraryId], second: &[LibraryId]) {
    second.iter().for_each(|&library| _ = context.append(library));
});
operator!(OutOfRange: Move, fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
    context.apply(&[Edit::Remove { position: 0 }]);
    edits.extend([Edit::Swap { first: 0, second: 1 }, Edit::Remove { position: 9999 }]);
});

fn one_of_each() -> [OperatorSource; 4] {
    [
        loaded::<adapters::Construction<ById>>(),
        loaded::<adapters::Perturbation<DropFirst>>(),
        loaded::<adapters::Acceptance<Anything>>(),
        loaded::<adapters::Crossover<Second>>(),
    ]
}

#[test]
fn each_kind_takes_part_where_it_is_chosen_and_in_auto() {
    for (algorithm, iterations, expected) in [
        (Algorithm::Ils, 3, &["ById", "DropFirst", "Anything"][..]),
        (Algorithm::Ga, 2, &["ById", "Anything", "Second"]),
        (Algorithm::Auto, 120, &["ById", "DropFirst", "Anything", "Second"]),
    ] {
        let result = run_with(counted(algorithm, iterations), &one_of_each());
        let called = result.rows().filter(|row| row.plugin.is_some() && row.tally.tried > 0);
        assert_eq!(
            called.map(|row| row.name.as_str()).collect::<Vec<_>>(),
            expected,
            "{algorithm:?}"
        );
        assert_eq!(result.notices, [""; 0]);
    }
    let settings = counted(Algorithm::Ils, 3);
    let unchosen = Job::new(
        medium(1),
        Solver { plugin_operators: one_of_each().into(), ..settings.clone().into() },
    );
    assert_eq!(finish(unchosen).best, solve(&medium(1), &settings).best);
}

#[test]
fn a_climb_that_steps_down_still_reports_its_peak() {
    let mut settings = counted(Algorithm::Ils, 1);
    settings.polish = false;
    let result = run_with(settings, &[loaded::<adapters::Acceptance<Anything>>()]);
    assert_eq!(result.best.score, result.rows().map(|row| row.tally.best_score).max().unwrap());
    assert!(row(&result, "Anything").tally.accepted > 10 * row(&result, "efficiency").tally.tried);
}

#[test]
fn a_move_is_told_exactly_what_became_of_its_proposals() {
    static GAINED: AtomicU64 = AtomicU64::new(0);
    static PROGRESS: Mutex<Vec<f64>> = Mutex::new(Vec::new());
    operator!(Learner: Move, fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        GAINED.fetch_add(context.last_outcome().map_or(0, |last| last.change as u64), Ordering::Relaxed);
        PROGRESS.lock().unwrap().push(context.progress());
        assert!(context.best_score() >= context.schedule().score());
        let places = context.random_position().zip(context.random_position());
        edits.extend(places.map(|(from, to)| Edit::Relocate { from, to }));
    });
    let result = run_with(counted(Algorithm::Ils, 4), &[loaded::<adapters::Move<Learner>>()]);
    assert!(GAINED.load(Ordering::Relaxed) > 0);
    assert_eq!(GAINED.load(Ordering::Relaxed), row(&result, "Learner").tally.gain);
    PROGRESS.lock().unwrap().dedup();
    assert_eq!(*PROGRESS.lock().unwrap(), [0.0, 0.25, 0.5, 0.75]);
}

#[test]
fn an_invalid_edit_is_reported_once_with_its_index_and_reason() {
    let result = run_with(counted(Algorithm::Ils, 2), &[loaded::<adapters::Move<OutOfRange>>()]);
    let [notice] = &result.notices[..] else { panic!("{:?}", result.notices) };
    assert!(
        notice.contains("index 2 (remove position 9999) is invalid: the order has positions 0 to"),
        "{notice}"
    );
    assert!(row(&result, "OutOfRange").tally.rejected > 1);
}

#[test]
fn the_papers_operator_stands_in_for_one_that_fails() {
    struct Broken;
    impl Operator for Broken {
        fn call(
            &mut self,
            _: &InstanceArrays,
            host: &mut dyn Host,
            _: Request,
        ) -> Result<bool, Failure> {
            host.mark();
            Err(Failure("failed: on purpose".into()))
        }
    }
    let broken = one_of_each().map(|source| OperatorSource {
        create: std::sync::Arc::new(|_| Box::new(Broken)),
        ..source
    });
    for algorithm in [Algorithm::Ils, Algorithm::Ga] {
        let result = run_with(counted(algorithm, 4), &broken);
        assert_eq!(result.rows().filter(|row| row.failure.is_some()).count(), 3);
        assert_eq!(result.best, solve(&medium(1), &counted(algorithm, 4)).best);
    }
}

#[test]
fn each_construction_runs_alone_and_a_random_one_fills_its_budget() {
    let constructions = |settings: &Settings| {
        let result = solve(&medium(1), settings);
        let rows = result.operators.into_iter().filter(|row| row.kind_name() == "construction");
        rows.map(|row| (row.name, row.tally.tried)).collect::<Vec<_>>()
    };
    let mut settings = counted(Algorithm::Ils, 1);
    assert_eq!(constructions(&settings).len(), 4);
    for name in ["sorted", "efficiency", "weighted_efficiency", "grasp"] {
        settings.set("construction", name).unwrap();
        assert_eq!(constructions(&settings), [(name.into(), 1)]);
    }
    settings.set("budget", "0.5").unwrap();
    assert!(constructions(&settings)[0].1 > 1);
    settings.set("construction", "absent").unwrap();
    let error = Run::start(Job::new(medium(1), settings)).unwrap_err().to_string();
    assert!(error.contains("absent") && error.contains("sorted, efficiency"), "{error}");
}

#[test]
fn loaded_operators_are_set_by_name_as_built_in_ones_are() {
    let (mut settings, loaded) = (Settings::default(), [loaded::<adapters::Move<OutOfRange>>()]);
    for (name, value) in [("OutOfRange", "3"), ("perturbation", "0.2"), ("perturbation", "kick")] {
        settings.set_among(name, value, &loaded).unwrap();
    }
    assert_eq!(settings.configure_loaded(&loaded[0]).unwrap().weight, 3.0);
    assert_eq!(
        (settings.ils.perturbation, settings.operators.perturbation.as_str()),
        (0.2, "kick")
    );
    assert!(
        settings
            .set_among("perturbation", "7", &loaded)
            .unwrap_err()
            .to_string()
            .contains("from 0 to 1")
    );
    assert!(settings.set_among("OutOfRang", "3", &loaded).is_err());
    assert!(Settings::paper(Algorithm::Ils).moves.shuffle_all);
}
