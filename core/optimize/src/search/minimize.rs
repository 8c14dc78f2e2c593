//! Runs an optimiser on a problem, and finds the status that it ended with.

use std::collections::HashMap;
use std::time::Instant;

use bladewright_api::optimizer::{Batch, Evaluation, Evaluator, Iterate, Optimum, Termination};
use bladewright_api::wire::decode;
use bladewright_api::{Error, ErrorKind, Result, make};
use bladewright_autodiff::largest;
use bladewright_execution::{Monitor, WorkerLink, in_parallel};
use bladewright_models::Model;
use bladewright_report::Status;

use super::problem::ScaledProblem;
use super::{JobState, SearchContext};
use crate::evaluator::DesignEvaluator;
use crate::log::{self, Log};

/// The relative violation up to which the final design counts as feasible.
pub const FEASIBLE: f64 = 1e-5;

/// Where a search ended, and how it got there.
#[derive(Default)]
pub struct SearchResult {
    pub status: Status,
    pub optimum: Optimum,
    /// Each iterate, with the number of evaluations up to it.
    pub history: Vec<(Iterate, usize)>,
    pub evaluations: usize,
    pub jacobians: usize,
    /// How many evaluations failed, and why the first did.
    pub failures: Option<(usize, String)>,
    /// The seconds that the evaluations which came from the log once took.
    reused: f64,
}

impl SearchResult {
    /// A result of one iterate, for a point that an outside optimiser found.
    pub fn at_point(
        evaluator: &dyn DesignEvaluator,
        problem: &ScaledProblem,
        point: &[f64],
    ) -> Result<Self> {
        let solved = problem.solve(evaluator, point, false)?;
        let last = make!(Iterate {
            point: point.to_vec(),
            objective: problem.objective(&solved)?.value,
            violation: problem.violation(&solved)?,
        });
        let reason = "the point comes from an outside optimiser".into();
        let optimum = make!(Optimum { point: point.to_vec(), reason });
        Ok(Self { optimum, history: vec![(last, 0)], ..Self::default() })
    }
}

/// Answers the optimiser's calls.
struct Host<'a> {
    monitor: &'a Monitor,
    evaluator: &'a dyn DesignEvaluator,
    problem: &'a ScaledProblem,
    optimizer: &'a Model,
    /// The log, and the identity of this search in it.
    log: Option<(&'a Log, &'a str)>,
    workers: Option<WorkerLink>,
    found: &'a mut SearchResult,
    /// An error of ours, kept here so that it is not taken for the optimiser's.
    error: Option<Error>,
}

impl Host<'_> {
    fn evaluate_all(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        let Self { monitor, evaluator, problem, optimizer, log, .. } = *self;
        let fetched = self.fetch(batch)?;
        let side_by_side = batch.points.len().min(rayon::current_num_threads()) as f64;
        let evaluations = in_parallel(batch.points.len(), &|i| {
            monitor.check_stop()?;
            check_point(problem, optimizer, &batch.points[i])?;
            let point = &batch.points[i];
            let filed =
                log.map(|(log, search)| (log, log::key(search, point, batch.with_gradients)));
            if let Some(known) = filed.and_then(|(log, key)| log.find(&key)) {
                return Ok(known);
            }
            let clock = Instant::now();
            let (evaluation, waited) = match fetched.get(&i) {
                Some(done) => done.clone(),
                None => (problem.evaluate(evaluator, point, batch.with_gradients)?, 0.0),
            };
            if let Some((log, key)) = filed {
                log.add(key, &evaluation, waited + clock.elapsed().as_secs_f64() / side_by_side);
            }
            Ok((evaluation, 0.0))
        })?;
        let (evaluations, reused): (Vec<_>, Vec<f64>) = evaluations.into_iter().unzip();
        self.found.reused += reused.iter().sum::<f64>();
        self.found.evaluations += evaluations.len();
        self.found.jacobians += if batch.with_gradients { evaluations.len() } else { 0 };
        for failure in evaluations.iter().filter_map(|evaluation| evaluation.failure.as_ref()) {
            self.found.failures.get_or_insert_with(|| (0, failure.clone())).0 += 1;
        }
        Ok(evaluations)
    }

    /// Has the workers evaluate the points of a population that the log lacks. Each comes by its
    /// index, with its share of the seconds.
    fn fetch(&self, batch: &Batch) -> Result<HashMap<usize, (Evaluation, f64)>> {
        let Some(workers) = self.workers.as_ref().filter(|_| batch.points.len() > 1) else {
            return Ok(HashMap::new());
        };
        self.monitor.check_stop()?;
        let (mut indices, mut errands) = (Vec::new(), Vec::new());
        for (i, point) in batch.points.iter().enumerate() {
            check_point(self.problem, self.optimizer, point)?;
            let key = |search| log::key(search, point, batch.with_gradients);
            if self.log.is_none_or(|(log, search)| log.find(&key(search)).is_none()) {
                indices.push(i);
                errands.push((point, batch.with_gradients));
            }
        }
        let clock = Instant::now();
        let answers: Vec<Vec<u64>> = workers.send(&errands)?;
        let share = clock.elapsed().as_secs_f64() / errands.len() as f64;
        indices
            .into_iter()
            .zip(answers)
            .map(|(i, words)| Ok((i, (decode(&words)?, share))))
            .collect()
    }
}

fn check_point(problem: &ScaledProblem, optimizer: &Model, point: &[f64]) -> Result<()> {
    problem.space.check_point(point).map_err(|error| optimizer.blame(Error::plugin(error.message)))
}

impl Evaluator for Host<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        self.evaluate_all(batch).inspect_err(|error| self.error = Some(error.clone()))
    }

    fn report(&mut self, iterate: &Iterate) -> Result<()> {
        check_point(self.problem, self.optimizer, &iterate.point)
            .inspect_err(|error| self.error = Some(error.clone()))?;
        let iteration = self.found.history.len();
        let state =
            format!("objective {:.6}, violation {:.1e}", iterate.objective, iterate.violation);
        tracing::info!("iteration {iteration}: {state}");
        let limit = self.optimizer.instance().options["max_iterations"].as_u64();
        self.monitor.report(iteration, limit.map(|limit| limit as usize), state);
        self.found.history.push((iterate.clone(), self.found.evaluations));
        Ok(())
    }
}

/// Minimises a problem from the start of its variables. `name` tells this search from the others of
/// its stage.
pub(super) fn search(
    context: &SearchContext,
    problem: &mut ScaledProblem,
    optimizer: &Model,
    name: &str,
    job: &mut JobState,
) -> Result<SearchResult> {
    let evaluator = context.evaluator;
    let name = format!("{}, {name}", job.place());
    if let Some(log) = &mut job.log {
        log.admit_start(&name, problem.initial_values())?;
    }
    let identity = problem.identity(&name);
    let log = job.log.as_ref().map(|log| (log, identity.as_str()));
    let start = problem.space.start();
    problem
        .solve(evaluator, &start, false)
        .map_err(|error| error.at("at the starting point of the variables"))?;
    let mut found = SearchResult::default();
    minimize(context, problem, optimizer, log, None, &mut found)?;

    // A smooth maximum overestimates, so it can rule out a limit that the true one meets.
    if found.status == Status::Infeasible
        && allow_for_smoothing(evaluator, problem, &found.optimum.point)?
    {
        let point = found.optimum.point.clone();
        minimize(context, problem, optimizer, log, Some(point), &mut found)?;
    }
    job.reused += found.reused;
    Ok(found)
}

/// The workers, if the study's keys and the objective are all that they need to know. A later stage
/// rests on earlier designs too.
fn workers(context: &SearchContext, problem: &ScaledProblem) -> Result<Option<WorkerLink>> {
    if !problem.space.held.is_empty() {
        return Ok(None);
    }
    let mut keys = context.evaluator.filled_keys()?;
    keys["optimize"]["objective"] = serde_json::to_value(&problem.objective)
        .map_err(|error| Error::input(error.to_string()))?;
    (context.workers)(keys)
}

fn minimize(
    context: &SearchContext,
    problem: &ScaledProblem,
    optimizer: &Model,
    log: Option<(&Log, &str)>,
    from: Option<Vec<f64>>,
    found: &mut SearchResult,
) -> Result<()> {
    let mut stated = problem.for_optimizer();
    stated
        .variables
        .iter_mut()
        .zip(from.into_iter().flatten())
        .for_each(|(variable, x)| variable.initial = x);
    let (workers, SearchContext { monitor, evaluator, .. }) = (workers(context, problem)?, context);
    let mut host = Host {
        monitor,
        evaluator: *evaluator,
        problem,
        optimizer,
        log,
        workers,
        found,
        error: None,
    };
    let ended =
        optimizer.instance().minimize(&stated, &mut host).map_err(|error| optimizer.blame(error));
    (found.status, found.optimum) = match host.error.map_or(ended, Err) {
        Ok(optimum) => {
            check_point(problem, optimizer, &optimum.point)?;
            let status = match optimum.status {
                Termination::Converged => Status::Converged,
                Termination::Infeasible => Status::Infeasible,
                Termination::IterationLimit => Status::IterationLimit,
                _ => Status::Failed,
            };
            (status, optimum)
        }
        Err(error) if error.kind == ErrorKind::Interrupted => {
            let point = found
                .history
                .last()
                .map_or_else(|| problem.space.start(), |(last, _)| last.point.clone());
            (
                Status::Interrupted,
                make!(Optimum {
                    point,
                    reason: "the run was stopped; this is its last iterate".into()
                }),
            )
        }
        Err(error) => return Err(error),
    };
    Ok(())
}

/// If the true responses at a point meet every limit, widens each limit by what its smooth form
/// overestimates there, and says whether that changed anything.
fn allow_for_smoothing(
    evaluator: &dyn DesignEvaluator,
    problem: &mut ScaledProblem,
    point: &[f64],
) -> Result<bool> {
    let solved = problem.solve(evaluator, point, false)?;
    let mut widened = false;
    for limit in &problem.limits {
        if limit.violation(&solved)? > FEASIBLE {
            return Ok(false);
        }
    }
    for limit in &mut problem.limits {
        let smooth = largest(&limit.rows(&solved)?).unwrap_or_default().value;
        if limit.range.upper.is_some_and(|upper| smooth > upper + 1e-7 * limit.scale) {
            limit.allowance = smooth - limit.response.value(&solved)?.value;
            widened = true;
        }
    }
    Ok(widened)
}
