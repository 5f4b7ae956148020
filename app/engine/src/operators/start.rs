//! The schedule that a search starts from.

use std::sync::Arc;

use bookscan_model::Instance;
use bookscan_plugin_api::evaluator::{Problem, Surroundings};
use bookscan_plugin_api::host::adapters::Construction;
use bookscan_plugin_api::host::{Declared, OperatorSource, Request};

use super::caller::workspace;
use super::construction::{Efficiency, Sorted, WeightedEfficiency};
use super::search::Search;
use crate::schedule::{Solution, Solutions, Tables};
use crate::task::{Choice, INTERIM, RunState, Task, random_stream};

/// The grid that `construction.tune` searches.
const ALPHAS: [f64; 4] = [0.5, 1.0, 1.5, 2.0];
const BETAS: [f64; 4] = [0.0, 0.05, 0.1, 0.2];

impl Search<'_> {
    /// The submission that the run was given, or else the best that its constructions make.
    pub fn starting_point(&mut self) -> Solution {
        let task = self.task;
        if let Some(start) = &task.start {
            return Solution::clone(start);
        }
        let budget = task.settings.construction.budget;
        self.caller.workspace.surroundings.deadline =
            (budget > 0.0).then(|| task.run_state.seconds() + budget);
        let mut best = Arc::default();
        let mut random_one = None;
        let chosen = task.lineup.construction;
        for &index in
            chosen.as_ref().map_or(&task.lineup.paper_constructions[..], std::slice::from_ref)
        {
            self.caller.workspace.surroundings.has_drawn.set(false);
            self.consider(index, &mut best);
            random_one = self.caller.workspace.surroundings.has_drawn.get().then_some(index);
            let name = &task.lineup.operators[index].source.name;
            if task.settings.construction.tune && name == Construction::<WeightedEfficiency>::NAME {
                self.tune(index, &mut best);
            }
        }
        if chosen.is_some_and(|index| self.has_failed(index)) {
            task.lineup
                .paper_constructions
                .iter()
                .for_each(|&index| self.consider(index, &mut best));
        }
        while let Some(index) = random_one.filter(|&index| budget > 0.0 && !self.has_failed(index))
            && !self.caller.workspace.surroundings.should_stop()
        {
            self.consider(index, &mut best);
        }
        self.caller.workspace.surroundings.deadline = None;
        self.publish();
        Arc::unwrap_or_clone(best)
    }

    fn tune(&mut self, index: usize, best: &mut Arc<Solution>) {
        for values in ALPHAS.iter().flat_map(|&alpha| BETAS.map(|beta| [alpha, beta])) {
            self.caller.remake(index, &values);
            self.consider(index, best);
        }
        self.caller.remake(index, &self.task.lineup.operators[index].values);
    }

    /// Runs a construction, unless time is up and there is something to start from.
    fn consider(&mut self, index: usize, best: &mut Arc<Solution>) {
        if best.score > 0 && self.caller.workspace.surroundings.should_stop() {
            return;
        }
        let built = self.construct(Choice { chosen: index, fallback: index });
        if self.has_failed(index) {
            return;
        }
        let score = built.solution.score;
        self.tell(&built.birth, best.score, score, score > best.score);
        if score > best.score {
            *best = Arc::new(built.solution);
            self.task.run_state.offer(best, INTERIM);
            let status = &mut self.caller.workspace.status;
            status.best_score = status.best_score.max(score);
        }
    }
}

/// The paper's first construction, for algorithms that have no search of this kind.
pub fn greedy_by_signup(task: &Task) -> Solution {
    greedy::<Construction<Sorted>>(&task.tables, Some(Arc::clone(&task.run_state)))
}

/// The paper's second construction, likewise.
pub fn greedy_by_efficiency(task: &Task) -> Solution {
    greedy::<Construction<Efficiency>>(&task.tables, Some(Arc::clone(&task.run_state)))
}

/// The paper's second construction, outside a run.
pub fn greedy_for(instance: &Arc<Instance>) -> Solution {
    greedy::<Construction<Efficiency>>(&Tables::new(Arc::clone(instance)), None)
}

fn greedy<O: Declared>(tables: &Arc<Tables>, run_state: Option<Arc<RunState>>) -> Solution {
    let mut workspace = workspace(tables, random_stream(0, 0), run_state);
    let mut construction = (OperatorSource::of::<O>().create)(&[]);
    // Only a plugin's operator can fail.
    construction.call(&tables.arrays(), &mut workspace, Request::Construct).ok();
    workspace.schedule.solution()
}
