//! Finds the ranges that a desirability objective needs, by optimising each response alone.

use std::sync::Arc;

use bladewright_api::{Error, Result};
use bladewright_design::Design;
use bladewright_input::AtKey;
use bladewright_report::Status;

use super::minimize::search;
use super::problem::ScaledProblem;
use super::{JobState, SearchContext};
use crate::digest::digest;
use crate::table::{Objective, Optimize, Selector};

/// The lowest or highest value of a response, and what it took to find.
#[derive(Clone)]
pub struct Extreme {
    value: f64,
    initial: f64,
    pub evaluations: usize,
    pub jacobians: usize,
    seconds: f64,
    pub warning: Option<String>,
}

/// Gives each term of the desirability objective of `problem` a range: its own, that of the `earlier`
/// objective, or the one that the variables and constraints of `within` leave the input blade.
pub fn find_ranges(
    context: &SearchContext,
    problem: &mut Optimize,
    within: &Optimize,
    earlier: Option<&Objective>,
    job: &mut JobState,
) -> Result<Vec<Extreme>> {
    let Some(mut goal) = problem.objective()?.desirability().cloned() else {
        return Ok(Vec::new());
    };
    let earlier = earlier.and_then(|objective| objective.desirability());
    let mut found = Vec::new();
    for response in goal.unranged() {
        if let Some(&range) = earlier.and_then(|earlier| earlier.ranges.get(&response)) {
            goal.ranges.insert(response, range);
            continue;
        }
        let lowest = extreme(context, within, &response, 1.0, job)?;
        let highest = extreme(context, within, &response, -1.0, job)?;
        let values = [lowest.value, highest.value, lowest.initial];
        let [low, high] = [f64::min, f64::max].map(|end| values.into_iter().fold(f64::NAN, end));
        if high - low <= 1e-9 * high.abs() {
            let cause = format!(
                "the optimiser found no range for `{response}`, which stayed at {high}; give one in `ranges`, or leave the term out"
            );
            return Err(Error::input(cause).at_key("optimize.objective.terms"));
        }
        goal.ranges.insert(response, [low, high]);
        found.extend([lowest, highest]);
    }
    problem.objective = Some(Objective(Arc::new(goal)));
    Ok(found)
}

/// Minimises `sign` times a response. Jobs that differ only in weights or starts share the work.
fn extreme(
    context: &SearchContext,
    within: &Optimize,
    response: &Selector,
    sign: f64,
    job: &mut JobState,
) -> Result<Extreme> {
    let SearchContext { evaluator, registry, .. } = *context;
    let objective = Some(Objective::single(response.clone(), sign));
    let mut optimize = within.clone();
    (optimize.objective, optimize.pareto) = (objective, None);
    let mut keys = evaluator.filled_keys()?;
    keys["optimize"].take();
    let name = digest(&(keys, &optimize));
    if let Some(known) = job.extremes.get(&name) {
        job.reused += known.seconds;
        return Ok(known.clone());
    }

    let (clock, reused) = (std::time::Instant::now(), job.reused);
    let end = format!("{} `{response}`", if sign > 0.0 { "lowest" } else { "highest" });
    let space = optimize.check(evaluator, registry)?;
    let optimizer = optimize.optimizer(&space, registry)?;
    let initial = evaluator.evaluate_all(&Design::input())?;
    let mut problem = ScaledProblem::new(evaluator, &optimize, space, initial, None)?;
    let part = SearchContext { monitor: context.monitor.for_part(&end), ..context.clone() };
    let found = search(&part, &mut problem, &optimizer, &end, job)?;
    context.monitor.check_stop()?;
    let doubt = || format!("the search for the {end} did not converge: {}", found.optimum.reason);
    let extreme = Extreme {
        value: response.value(&problem.solve(evaluator, &found.optimum.point, false)?)?.value,
        initial: response.value(&problem.initial)?.value,
        evaluations: found.evaluations,
        jacobians: found.jacobians,
        seconds: clock.elapsed().as_secs_f64() + job.reused - reused,
        warning: (found.status != Status::Converged).then(doubt),
    };
    job.extremes.insert(name, extreme.clone());
    Ok(extreme)
}
