//! What differs between HiGHS and CBC: their flags, their logs and their solution files.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::error::MilpError;
use crate::task::settings::Settings;

pub const MODEL_FILE: &str = "model.lp";
pub const SOLUTION_FILE: &str = "solution.txt";
pub const OPTIONS_FILE: &str = "options.txt";

/// With a longer deadline, CBC's cuts have been seen to cut off the optimum.
const MOST_DAYS_FOR_CUTS: u32 = 10_000;

/// How a solver says that it ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    TimeLimit,
    NodeLimit,
    Other,
}

/// The content of a solution file.
#[derive(Debug, PartialEq)]
pub struct Answer {
    pub ending: Ending,
    pub status: String,
    /// The variables by name; none if the solver found no whole solution.
    pub values: Vec<(String, f64)>,
}

pub struct Solver {
    pub path: PathBuf,
    is_highs: bool,
}

impl Solver {
    /// The solver that the settings name, or else the first on PATH.
    pub fn find(settings: &Settings) -> Result<Self, MilpError> {
        let path = match settings.milp.solver.as_str() {
            "" => which::which("highs")
                .or_else(|_| which::which("cbc"))
                .map_err(|_| MilpError::NoSolver)?,
            named => which::which(named).map_err(|_| MilpError::NotAProgram(named.into()))?,
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if !name.contains("highs") && !name.contains("cbc") {
            return Err(MilpError::UnknownSolver(path));
        }
        Ok(Self {
            path: std::path::absolute(&path).unwrap_or(path),
            is_highs: name.contains("highs"),
        })
    }

    pub fn name(&self) -> &'static str {
        if self.is_highs { "HiGHS" } else { "CBC" }
    }

    /// The command to run in the model's folder, and the content of its options file. For a solver
    /// an iteration is a node of its tree.
    pub fn command(
        &self,
        folder: &Path,
        settings: &Settings,
        seconds: Option<f64>,
        days: u32,
    ) -> (Command, String) {
        let mut command = Command::new(&self.path);
        command.current_dir(folder);
        // CBC takes seed 0 to mean the time of day.
        let seed = (settings.seed % i32::MAX as u64).max(1).to_string();
        let nodes = (settings.stop.iterations > 0)
            .then(|| settings.stop.iterations.min(i32::MAX as u64).to_string());
        let (threads, seconds) =
            (settings.thread_count(), seconds.map(|seconds| format!("{seconds:.2}")));
        let flag = |name: &str, value: Option<String>| {
            value.into_iter().flat_map(|value| [name.to_owned(), value]).collect::<Vec<_>>()
        };
        if self.is_highs {
            command.args(["--model_file", MODEL_FILE, "--options_file", OPTIONS_FILE]);
            command
                .args(["--solution_file", SOLUTION_FILE, "--random_seed", &seed])
                .args(flag("--time_limit", seconds));
            let nodes = nodes.map(|nodes| format!("mip_max_nodes = {nodes}\n")).unwrap_or_default();
            return (command, format!("mip_rel_gap = 0\nthreads = {threads}\n{nodes}"));
        }
        // 100 + n asks CBC for n threads and a repeatable search.
        let threads = (threads > 1).then(|| (100 + threads.min(99)).to_string());
        command.args([
            MODEL_FILE,
            "-timeMode",
            "elapsed",
            "-ratioGap",
            "0",
            "-randomCbcSeed",
            &seed,
        ]);
        command.args(
            [flag("-seconds", seconds), flag("-maxNodes", nodes), flag("-threads", threads)]
                .concat(),
        );
        command.args(flag("-cuts", (days > MOST_DAYS_FOR_CUTS).then(|| "off".into())));
        command.args(["-solve", "-solution", SOLUTION_FILE]);
        (command, String::new())
    }

    /// The bound that a line of the log states, widened by what printing may have cut off. CBC
    /// minimises the negated score, so its signs vary.
    pub fn bound_in(&self, line: &str) -> Option<u64> {
        let markers: &[&str] = match self.is_highs {
            true => &["Dual bound"],
            false => {
                &["Continuous objective value is", "best possible", "Upper bound:", "Lower bound:"]
            }
        };
        let rest = markers.iter().find_map(|marker| Some(line.split_once(marker)?.1))?;
        let bound: f64 = rest.split([' ', ')', ',']).find(|word| !word.is_empty())?.parse().ok()?;
        let precision = if line.contains("Continuous") { 1e-5 } else { 1e-7 };
        bound.is_finite().then(|| (bound.abs() * (1.0 + precision) + 1e-4) as u64)
    }

    /// The score of the solver's incumbent, if a line of the log states it.
    pub fn incumbent_in(&self, line: &str) -> Option<u64> {
        let number = match self.is_highs {
            // In its table of nodes, the share explored and the bound come before the incumbent.
            true => line.split_whitespace().skip_while(|word| !word.ends_with('%')).nth(2)?,
            false => line.split_once("Integer solution of")?.1.split_whitespace().next()?,
        };
        let score: f64 = number.parse().ok()?;
        score.is_finite().then(|| score.abs().round() as u64)
    }

    /// Reads a solution file.
    pub fn parse_solution(&self, text: &str) -> Answer {
        let status = text.lines().nth(usize::from(self.is_highs)).unwrap_or_default().to_owned();
        let begins = |words: &[&str]| words.iter().any(|words| status.starts_with(words));
        let ending = if begins(&["Optimal"]) {
            Ending::Optimal
        } else if begins(&["Stopped on time", "Time limit"]) {
            Ending::TimeLimit
        } else if begins(&["Stopped on iterations", "Solution limit", "Iteration limit"]) {
            Ending::NodeLimit
        } else {
            Ending::Other
        };
        if status.contains("no integer solution") || status.contains("nfeasible") {
            return Answer { ending, status, values: Vec::new() };
        }
        // HiGHS writes `name value` until its rows begin; CBC writes `index name value cost`.
        let lines = text.lines().take_while(|line| !line.starts_with("# Rows"));
        let values = lines.filter_map(|line| {
            let mut words = line.split_whitespace().skip_while(|word| !word.contains('_'));
            Some((words.next()?.to_owned(), words.next()?.parse().ok()?))
        });
        Answer { ending, status, values: values.collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solver(is_highs: bool) -> Solver {
        Solver { path: PathBuf::new(), is_highs }
    }

    #[test]
    fn reads_the_columns_of_a_highs_solution_and_not_its_duals() {
        let text = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 9\n\
                    # Columns 2\ny_0 1\ny_1 0\n# Rows 1\nr1 0\n\n# Dual solution values\ny_1 4\n";
        let expected = vec![("y_0".to_owned(), 1.0), ("y_1".to_owned(), 0.0)];
        let answer = solver(true).parse_solution(text);
        assert_eq!((answer.values, answer.ending), (expected, Ending::Optimal));
        assert_eq!(solver(true).bound_in("  Dual bound        121715.4"), Some(121_715));
        assert_eq!(solver(true).bound_in("  Dual bound        inf"), None);
    }

    #[test]
    fn finds_the_incumbent_in_either_log() {
        let row = "L       0       0         0   0.00%   121900.2        121715             0.15%   9  3  0  812  0.4s";
        assert_eq!(solver(true).incumbent_in(row), Some(121_715));
        assert_eq!(solver(true).incumbent_in(&row.replace("121715", "-inf")), None);
        let line = "Cbc0012I Integer solution of -939 found by feasibility pump after 0 iterations";
        assert_eq!(solver(false).incumbent_in(line), Some(939));
    }

    #[test]
    fn ignores_the_fractional_solution_that_cbc_writes_when_it_has_no_other() {
        let text = "Stopped on time (no integer solution - continuous used) - objective value 9\n 0 y_0 0.7 0\n";
        let answer = solver(false).parse_solution(text);
        assert_eq!((answer.values, answer.ending), (Vec::new(), Ending::TimeLimit));
        let line = "Cbc0005I Partial search - best objective -12 (best possible -130.5), took 4 iterations";
        assert_eq!(solver(false).bound_in(line), Some(130));
    }
}
