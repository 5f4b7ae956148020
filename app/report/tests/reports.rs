//! Reports on sheets: how they are read, and how often they claim what is not there.

#![allow(clippy::unwrap_used, reason = "helpers fail a test by panicking, as tests do")]

use bookscan_report::{Report, Run, Scores, Solver};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

fn read(sheet: &str) -> Result<Scores, String> {
    let (file, mut scores) = (tempfile::NamedTempFile::new().unwrap(), Scores::default());
    std::fs::write(file.path(), sheet).unwrap();
    scores.add_sheet(file.path()).map(|()| scores).map_err(|error| error.to_string())
}

fn simulated(sizes: [usize; 3], mut score: impl FnMut(usize, usize) -> f64) -> Report {
    let ([instances, solvers, seeds], mut scores) = (sizes, Scores::default());
    for (instance, solver) in
        (0..instances).flat_map(|instance| (0..solvers).map(move |solver| (instance, solver)))
    {
        scores.instance_of_study(&format!("i{instance}"), None);
        scores.solver(Solver { name: format!("s{solver}"), ..Solver::default() });
        (0..seeds).for_each(|_| {
            _ = scores.add_run(
                instance,
                solver,
                None,
                Run { score: Some(score(instance, solver)), ..Run::default() },
            )
        });
    }
    Report::new(scores)
}

#[test]
fn of_a_thousand_studies_of_equal_solvers_about_one_in_twenty_or_fewer_claims_a_difference() {
    /// 5%, and two standard errors of that.
    const MOST_CLAIMS: usize = 64;
    let mut random = Random::seed_from_u64(1);
    for sizes in [[20, 2, 5], [20, 4, 5], [8, 3, 3], [1, 2, 10], [1, 3, 10], [4, 2, 8]] {
        for levels in [3, 1_000_000] {
            let claims = (0..1000).filter(|_| {
                // With many instances, a solver may suit one of them by chance, in all of its runs.
                let luck: Vec<u32> = (0..sizes[0] * sizes[1])
                    .map(|_| if sizes[0] > 5 { random.random_range(0..levels) } else { 0 })
                    .collect();
                let analysis = simulated(sizes, |instance, solver| {
                    f64::from(luck[instance * sizes[1] + solver] + random.random_range(0..levels))
                })
                .analysis;
                analysis
                    .pairs
                    .iter()
                    .chain(&analysis.pairs_by_instance)
                    .any(|pair| pair.better.is_some())
            });
            let claims = claims.count();
            println!("{sizes:?} with {levels} levels: {claims}");
            assert!(claims <= MOST_CLAIMS, "{sizes:?}: {claims}");
        }
    }
}

#[test]
fn the_verdict_says_who_by_how_much_and_how_surely() {
    let steady = |sizes| {
        simulated(sizes, |instance, solver| {
            (instance + 1) as f64 * if solver == 1 { 100.0 } else { 90.0 }
        })
    };
    assert_eq!(
        steady([6, 2, 1]).headline(),
        "s1 is better than s0: it scores 10% higher on average, and wins 6, ties 0 and loses 0 of 6 instances (Wilcoxon, p = 0.031)."
    );
    assert!(
        steady([5, 2, 50]).headline().contains("5 instances are too few for a general verdict")
    );
    assert!(steady([1, 2, 5]).headline().starts_with("On i0 alone, s1 is better than s0"));
    assert!(steady([1, 2, 3]).headline().ends_with("a test needs more runs."));
    let three = steady([12, 3, 1]);
    assert!(three.headline().starts_with("Over 12 instances, s1 is better than s0 and s2"));
    assert!(three.analysis.groups().into_iter().eq(std::iter::once(1..3)));
}

#[test]
fn a_sheet_reads_the_same_however_it_was_saved() {
    for sheet in [
        "instance,algorithm,score\na,x,1234567.5\nb,x,22085\n",
        "\u{FEFF}Table 2\r\n\r\nScore;Seed;Solver;Instance\r\n1.234.567,5;1;x;a\r\n;;;\r\n22.085;1;x;b\r\n1.256.652,5;;;Total\r\n",
        "sep=,\r\"Instance\",\"Algorithm\",\"Score\",\r a , x ,\"1,234,567.50\",\rb,x,\"22,085\",\rSource: the paper",
        "instance\talgorithm\tscore\na\tx\t1\u{A0}234\u{A0}567,5\ninstance\talgorithm\tscore\nb\tx\t22'085\n",
    ] {
        let scores = read(sheet).unwrap();
        assert_eq!(
            [0, 1].map(|instance| scores.summary(instance, 0).unwrap().mean),
            [1_234_567.5, 22_085.0],
            "{sheet}"
        );
        assert_eq!((scores.instances.len(), scores.solvers.len()), (2, 1));
    }
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for (row, cause) in [
        ("b;x;ten;1", "not a number"),
        ("b;x;-5;1", "not a number"),
        ("b;x;22.085;1", "decimals or thousands"),
        ("b;x;5,82E+06;1", "lost digits"),
        ("b;;5;1", "names no algorithm"),
        ("b;x", "ends before"),
        ("b;x;5;1;9", "more cells"),
        ("a;x;8;1", "another score"),
    ] {
        let error =
            read(&format!("title\ninstance;algorithm;score;seed\na;x;7;1\n\n{row}\n")).unwrap_err();
        assert!(error.contains("line 5") && error.contains(cause), "{error}");
    }
}

#[test]
fn failed_runs_and_missing_scores_are_told() {
    let report =
        Report::new(read("instance,algorithm,score\na,x,5\na,x,\na,y,4\nb,x,9\n").unwrap());
    let caveats = report.caveats().join(" ");
    assert!(
        caveats.contains("1 row without a score")
            && caveats.contains("for lack of a score from y: b."),
        "{caveats}"
    );
    assert!(
        read("instance,algorithm,score\na,ils,5\nb,ILS.,4\n").unwrap().warnings[0]
            .contains("two solvers")
    );
    assert_eq!((report.scores.run_counts(0), &report.analysis.compared[..]), ((3, 1), &[0][..]));
}
