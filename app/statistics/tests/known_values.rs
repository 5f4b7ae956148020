//! Cases that can be worked out by hand. `scripts/against_scipy.py` compares many more with SciPy.

use bookscan_statistics::{LEVEL, friedman, holm, mann_whitney, wilcoxon};

#[test]
fn with_ten_pairs_the_tabled_critical_rank_sum_is_eight() {
    for (lost_rank, is_significant) in [(8, true), (9, false)] {
        let differences: Vec<f64> =
            (1..=10).map(|rank| f64::from(if rank == lost_rank { -rank } else { rank })).collect();
        assert_eq!(wilcoxon(&differences).unwrap().p < LEVEL, is_significant);
    }
}

#[test]
fn five_wins_among_many_ties_are_too_few_whatever_the_approximation_says() {
    let mut differences = vec![0.0; 15];
    assert_eq!(wilcoxon(&differences), None);
    differences.extend([1.0, 2.0, 3.0, 4.0, 5.0]);
    let test = wilcoxon(&differences).unwrap();
    assert!(test.p < LEVEL && !test.has_enough_data && test.effect == 1.0);
}

#[test]
fn five_runs_above_five_others_are_two_orderings_of_252() {
    let test = mann_whitney(&[1.0, 2.0, 3.0, 4.0, 5.0], &[6.0, 7.0, 8.0, 9.0, 10.0]).unwrap();
    assert!((test.p - 2.0 / 252.0).abs() < 1e-12 && test.effect == -1.0);
}

#[test]
fn four_blocks_in_one_order_give_a_chi_square_of_eight() {
    assert!((friedman(&vec![vec![1.0, 2.0, 3.0]; 4]).unwrap() - (-4f64).exp()).abs() < 1e-12);
    assert_eq!(friedman(&vec![vec![1.0; 3]; 4]), None);
}

#[test]
fn holm_never_lets_a_larger_p_overtake_a_smaller() {
    assert_eq!(holm(&[Some(0.3125), None, Some(0.25)]), [Some(0.75), None, Some(0.75)]);
}
