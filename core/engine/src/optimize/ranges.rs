//! Finds the ranges that a desirability objective needs, by optimising each response alone.

use std::sync::Arc;

use bladewright_api::{Error, Result};
use bladewright_report::Status;

use super::Optimize;
use super::fingerprint::digest;
use super::objective::Objective;
use super::selector::Selector;
use super::shared::Shared;
use super::task::Task;
use crate::Runner;
use crate::analysis::Analyzer;

/// The lowest or highest value of a response, and what it took to find.
#[derive(Clone)]
pub(super) struct Extreme {
    value: f64,
    initial: f64,
    pub evaluations: usize,
    pub jacobians: usize,
    seconds: f64,
    pub warning: Option<String>,
}

impl Runner {
    /// Gives each term of a desirability objective a range: its own, that of the `earlier`
    /// objective, or the one that the variables and constraints of `within` leave the input blade.
    pub(super) fn find_ranges(
        &self,
        analyzer: &Analyzer,
        objective: &mut Objective,
        within: &Optimize,
        earlier: Option<&Objective>,
        shared: &mut Shared,
    ) -> Result<Vec<Extreme>> {
        let Some(mut goal) = objective.desirability().cloned() else { return Ok(Vec::new()) };
        let earlier = earlier.and_then(|objective| objective.desirability());
        let mut found = Vec::new();
        for response in goal.unranged() {
            if let Some(&range) = earlier.and_then(|earlier| earlier.ranges.get(&response)) {
                goal.ranges.insert(response, range);
                continue;
            }
            let lowest = self.extreme(analyzer, within, &response, 1.0, shared)?;
            let highest = self.extreme(analyzer, within, &response, -1.0, shared)?;
            let values = [lowest.value, highest.value, lowest.initial];
            let [low, high] =
                [f64::min, f64::max].map(|end| values.into_iter().fold(f64::NAN, end));
            if high - low <= 1e-9 * high.abs() {
                let cause = format!(
                    "the optimiser found no range for `{response}`, which stayed at {high}; give one in `ranges`, or leave the term out"
                );
                return Err(Error::input(cause).at("optimize.objective.terms"));
            }
            goal.ranges.insert(response, [low, high]);
            found.extend([lowest, highest]);
        }
        *objective = Objective(Arc::new(goal));
        Ok(found)
    }

    /// Minimises `sign` times a response. Jobs that differ only in weights or starts share the work.
    fn extreme(
        &self,
        analyzer: &Analyzer,
        within: &Optimize,
        response: &Selector,
        sign: f64,
        shared: &mut Shared,
    ) -> Result<Extreme> {
        let objective = Some(Objective::single(response.clone(), sign));
        let mut optimize = Optimize { objective, pareto: None, ..within.clone() };
        let mut keys = analyzer.filled_keys()?;
        keys["optimize"].take();
        let name = digest(&(keys, &optimize));
        if let Some(known) = shared.extremes.get(&name) {
            shared.reused += known.seconds;
            return Ok(known.clone());
        }

        let (clock, reused) = (std::time::Instant::now(), shared.reused);
        let end = format!("{} `{response}`", if sign > 0.0 { "lowest" } else { "highest" });
        let space = optimize.check(analyzer, &self.registry)?;
        let optimizer = optimize.optimizer(&space, &self.registry)?;
        let mut task = Task::new(analyzer, &optimize, space, None)?;
        let found = self.under(&end).search(analyzer, &mut task, &optimizer, &end, shared)?;
        self.go_on()?;
        let doubt =
            || format!("the search for the {end} did not converge: {}", found.optimum.reason);
        let extreme = Extreme {
            value: response.value(&task.solve(analyzer, &found.optimum.point, false)?)?.value,
            initial: response.value(&task.initial)?.value,
            evaluations: found.evaluations,
            jacobians: found.jacobians,
            seconds: clock.elapsed().as_secs_f64() + shared.reused - reused,
            warning: (found.status != Status::Converged).then(doubt),
        };
        shared.extremes.insert(name, extreme.clone());
        Ok(extreme)
    }
}
