//! Runs an optimiser on a task, and judges where it ended.

use std::collections::HashMap;
use std::time::Instant;

use bladewright_api::optimizer::{Batch, Evaluation, Evaluator, Iterate, Optimum, Termination};
use bladewright_api::wire::decode;
use bladewright_api::{Error, ErrorKind, Result, make};
use bladewright_report::Status;

use super::log::{self, Log};
use super::shared::Shared;
use super::task::Task;
use crate::Runner;
use crate::analysis::Analyzer;
use crate::commands::{Crew, Topic};
use crate::jet::{in_parallel, largest};
use crate::models::Model;

/// The relative violation up to which the final design counts as feasible.
pub(super) const FEASIBLE: f64 = 1e-5;

/// Where a search ended, and how it got there.
#[derive(Default)]
pub(super) struct Found {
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

struct Host<'a> {
    runner: &'a Runner,
    analyzer: &'a Analyzer,
    task: &'a Task,
    optimizer: &'a Model,
    /// The log, and the identity of this search in it.
    log: Option<(&'a Log, &'a str)>,
    crew: Option<Crew<'a>>,
    found: &'a mut Found,
    /// An error of ours, kept here so that it is not taken for the optimiser's.
    error: Option<Error>,
}

impl Host<'_> {
    fn evaluate_all(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        let Self { runner, analyzer, task, optimizer, log, .. } = *self;
        let fetched = self.fetch(batch)?;
        let side_by_side = batch.points.len().min(rayon::current_num_threads()) as f64;
        let evaluations = in_parallel(batch.points.len(), &|i| {
            runner.go_on()?;
            check_point(task, optimizer, &batch.points[i])?;
            let point = &batch.points[i];
            let filed =
                log.map(|(log, search)| (log, log::key(search, point, batch.with_gradients)));
            if let Some(known) = filed.and_then(|(log, key)| log.find(&key)) {
                return Ok(known);
            }
            let clock = Instant::now();
            let (evaluation, waited) = match fetched.get(&i) {
                Some(done) => done.clone(),
                None => (task.evaluate(analyzer, point, batch.with_gradients)?, 0.0),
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
        let Some(crew) = self.crew.as_ref().filter(|_| batch.points.len() > 1) else {
            return Ok(HashMap::new());
        };
        self.runner.go_on()?;
        let (mut indices, mut errands) = (Vec::new(), Vec::new());
        for (i, point) in batch.points.iter().enumerate() {
            check_point(self.task, self.optimizer, point)?;
            let key = |search| log::key(search, point, batch.with_gradients);
            if self.log.is_none_or(|(log, search)| log.find(&key(search)).is_none()) {
                indices.push(i);
                errands.push((point, batch.with_gradients));
            }
        }
        let clock = Instant::now();
        let answers: Vec<Vec<u64>> = crew.send(&errands)?;
        let share = clock.elapsed().as_secs_f64() / errands.len() as f64;
        indices
            .into_iter()
            .zip(answers)
            .map(|(i, words)| Ok((i, (decode(&words)?, share))))
            .collect()
    }
}

fn check_point(task: &Task, optimizer: &Model, point: &[f64]) -> Result<()> {
    task.space.check_point(point).map_err(|error| optimizer.blame(Error::plugin(error.message)))
}

impl Evaluator for Host<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        self.evaluate_all(batch).inspect_err(|error| self.error = Some(error.clone()))
    }

    fn report(&mut self, iterate: &Iterate) -> Result<()> {
        check_point(self.task, self.optimizer, &iterate.point)
            .inspect_err(|error| self.error = Some(error.clone()))?;
        let iteration = self.found.history.len();
        let state =
            format!("objective {:.6}, violation {:.1e}", iterate.objective, iterate.violation);
        tracing::info!("iteration {iteration}: {state}");
        let limit = self.optimizer.instance().options["max_iterations"].as_u64();
        self.runner.report(iteration, limit.map(|limit| limit as usize), state);
        self.found.history.push((iterate.clone(), self.found.evaluations));
        Ok(())
    }
}

impl Runner {
    /// `name` tells this search from the others of its stage.
    pub(super) fn search(
        &self,
        analyzer: &Analyzer,
        task: &mut Task,
        optimizer: &Model,
        name: &str,
        shared: &mut Shared,
    ) -> Result<Found> {
        let name = format!("{}, {name}", shared.place());
        if let Some(log) = &mut shared.log {
            log.admit_start(&name, task.initial_values())?;
        }
        let identity = task.identity(&name);
        let log = shared.log.as_ref().map(|log| (log, identity.as_str()));
        let start = task.space.start();
        task.solve(analyzer, &start, false)
            .map_err(|error| error.at("at the starting point of the variables"))?;
        let mut found = Found::default();
        self.minimize(analyzer, task, optimizer, log, None, &mut found)?;

        // A smooth maximum overestimates, so it can rule out a limit that the true one meets.
        if found.status == Status::Infeasible
            && allow_for_smoothing(analyzer, task, &found.optimum.point)?
        {
            let point = found.optimum.point.clone();
            self.minimize(analyzer, task, optimizer, log, Some(point), &mut found)?;
        }
        shared.reused += found.reused;
        Ok(found)
    }

    /// The workers, if the study's keys and the task's objective are all that they need to know.
    /// A later stage rests on earlier designs too, and a point of a front on its own limits.
    fn crew(&self, analyzer: &Analyzer, task: &Task) -> Result<Option<Crew<'_>>> {
        let is_front = analyzer.study.optimize.as_ref().is_some_and(|all| all.pareto.is_some());
        let stands_alone = task.space.held.is_empty() && !is_front;
        let Some(workers) = self.workers.as_deref().filter(|_| stands_alone) else {
            return Ok(None);
        };
        let mut keys = analyzer.filled_keys()?;
        keys["optimize"]["objective"] = serde_json::to_value(&task.objective)
            .map_err(|error| Error::input(error.to_string()))?;
        Crew::new(workers, analyzer, Topic::Points(keys)).map(Some)
    }

    fn minimize(
        &self,
        analyzer: &Analyzer,
        task: &Task,
        optimizer: &Model,
        log: Option<(&Log, &str)>,
        from: Option<Vec<f64>>,
        found: &mut Found,
    ) -> Result<()> {
        let mut problem = task.problem();
        problem
            .variables
            .iter_mut()
            .zip(from.into_iter().flatten())
            .for_each(|(variable, x)| variable.initial = x);
        let crew = self.crew(analyzer, task)?;
        let mut host =
            Host { runner: self, analyzer, task, optimizer, log, crew, found, error: None };
        let ended = optimizer
            .instance()
            .minimize(&problem, &mut host)
            .map_err(|error| optimizer.blame(error));
        (found.status, found.optimum) = match host.error.map_or(ended, Err) {
            Ok(optimum) => {
                check_point(task, optimizer, &optimum.point)?;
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
                    .map_or_else(|| task.space.start(), |(last, _)| last.point.clone());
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
}

/// If the true responses at a point meet every limit, widens each limit by what its smooth form
/// overestimates there, and says whether that changed anything.
fn allow_for_smoothing(analyzer: &Analyzer, task: &mut Task, point: &[f64]) -> Result<bool> {
    let solved = task.solve(analyzer, point, false)?;
    let mut widened = false;
    for limit in &task.limits {
        if limit.violation(&solved)? > FEASIBLE {
            return Ok(false);
        }
    }
    for limit in &mut task.limits {
        let smooth = largest(&limit.rows(&solved)?).unwrap_or_default().value;
        if limit.range.upper.is_some_and(|upper| smooth > upper + 1e-7 * limit.scale) {
            limit.allowance = smooth - limit.response.value(&solved)?.value;
            widened = true;
        }
    }
    Ok(widened)
}
