//! Construction 4: a random pick among the top of the remaining libraries, ranked as in `sorted`.

use rand::RngExt;

use super::Draft;
use super::sorted::ranking;
use crate::run::Task;
use crate::{Random, Solution};

pub fn grasp(task: &Task, random: &mut Random) -> Solution {
    let share = task.settings.construction.rcl_size;
    let mut ranked = ranking(task).into_iter();
    // The candidate list needs no order of its own, only the right members.
    let mut candidates = Vec::new();
    let picks = std::iter::from_fn(|| {
        let remaining = candidates.len() + ranked.len();
        let size = ((share * remaining as f64).ceil() as usize).max(1);
        candidates.extend(ranked.by_ref().take(size.saturating_sub(candidates.len())));
        (remaining > 0).then(|| candidates.swap_remove(random.random_range(0..candidates.len())))
    });
    Draft::new(task).sign_all(picks)
}
