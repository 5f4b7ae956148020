//! Ranks, where equal values share their mean rank.

/// The rank of each value, from 1 for the least.
pub fn ranks(values: &[f64]) -> Vec<f64> {
    ranks_and_ties(values).0
}

/// Also the sum of `t³ − t` over the groups of `t` equal values, by which the tests correct for ties.
pub(crate) fn ranks_and_ties(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut ties, mut below) = (vec![0.0; values.len()], 0.0, 0.0);
    for equal in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let size = equal.len() as f64;
        equal.iter().for_each(|&index| ranks[index] = below + (size + 1.0) / 2.0);
        ties += size.powi(3) - size;
        below += size;
    }
    (ranks, ties)
}
