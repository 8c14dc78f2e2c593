//! The iteration that `sqp` and `slp` share: trial steps, the record of progress, and how a run
//! ends.
//!
//! A step `d` from the point `x` comes from `subproblem`. It is judged by the l1 merit function, in
//! which `v` is the total violation of the constraints and `μ` a penalty:
//!
//! ```text
//! merit(x) = f(x) + μ v(c(x))
//! ratio    = (merit(x) - merit(x + d)) / (the fall in merit that the subproblem predicts)
//! ```
//!
//! The step is accepted if the ratio is at least [`ACCEPTABLE`].

mod subproblem;

use bladewright_api::optimizer::{Evaluator, Optimum, Problem, Termination};
use bladewright_api::{Error, Result, make};

use crate::problem::{Attempt, FEASIBLE, Gradients, Point, ScaledProblem};
pub(crate) use subproblem::{Penalties, Proposal, Subproblem, optimality_gap};

/// The number of iterations over which a stall is judged.
pub(crate) const WINDOW: usize = 5;
/// The share of the predicted fall in merit that makes a step acceptable.
pub(crate) const ACCEPTABLE: f64 = 0.01;
/// The share from which a step counts as good: its model was accurate.
pub(crate) const GOOD: f64 = 0.7;
/// The most second-order corrections of one step.
const CORRECTIONS: usize = 3;
/// If the violation falls by less than this share over a window, the problem counts as infeasible.
const LEAST_PROGRESS: f64 = 1e-3;

/// The evaluated end of a step.
pub(crate) struct Trial {
    pub point: Point,
    /// The step with its corrections, in scaled variables.
    pub step: Vec<f64>,
    /// The fall in merit over the predicted fall.
    pub ratio: f64,
}

/// A feasible point that meets a convergence test.
pub(crate) struct Candidate {
    pub point: Point,
    pub multipliers: Vec<f64>,
    pub reason: String,
}

impl Candidate {
    pub fn accept(self) -> Optimum {
        let Self { point, multipliers, reason } = self;
        make!(Optimum {
            status: Termination::Converged,
            reason,
            point: point.variables,
            multipliers
        })
    }
}

/// How an iteration ended.
pub(crate) enum Outcome {
    /// The method moved to a better point, or improved its model of the problem.
    Progress,
    Converged(Candidate),
    /// The run has stopped changing, though the first-order conditions are far from holding.
    Stalled(Candidate),
    /// No step is acceptable.
    Stuck,
    OutOfIterations,
}

/// The part of a gradient-based optimiser that differs between `sqp` and `slp`.
pub(crate) trait Method {
    /// Takes one step from `point` and updates it and `gradients`, or reports why there is no step.
    fn iterate(
        &mut self,
        descent: &mut Descent,
        point: &mut Point,
        gradients: &mut Gradients,
    ) -> Result<Outcome>;
}

/// What is remembered of an iteration.
struct Record {
    objective: f64,
    violation: f64,
    is_feasible: bool,
    /// Whether the step met the linearised constraints.
    was_consistent: bool,
}

/// A run of a gradient-based optimiser.
pub(crate) struct Descent<'a> {
    pub task: ScaledProblem<'a>,
    pub penalties: Penalties,
    max_iterations: usize,
    history: Vec<Record>,
    /// The best of all points evaluated.
    best: Point,
    /// The iteration of the latest restart, and the point then.
    restart: Option<(usize, Point)>,
    /// The best point at which the run has stalled.
    stalled: Option<Candidate>,
    /// The latest failed evaluation, with its iteration.
    failure: Option<(usize, String)>,
}

impl<'a> Descent<'a> {
    /// Runs a method to its end.
    ///
    /// If the method stops before the first-order conditions hold, old move limits or old curvature
    /// may be holding it back. A fresh method then restarts from that point, until a restart gains
    /// less than the relative `margin`.
    pub fn run<M: Method>(
        problem: &'a Problem,
        evaluator: &'a mut dyn Evaluator,
        max_iterations: usize,
        margin: f64,
        fresh_method: impl Fn(&Gradients) -> M,
    ) -> Result<Optimum> {
        let mut task = ScaledProblem::new(problem, evaluator)?;
        task.require_continuous()?;
        let mut point = task.value(task.start())?.map_err(unusable_start)?;
        let mut descent = Self {
            task,
            penalties: Penalties::new(1.0),
            max_iterations,
            history: Vec::new(),
            best: point.clone(),
            restart: None,
            stalled: None,
            failure: None,
        };
        descent.record(&point, true)?;
        if max_iterations == 0 {
            return Ok(descent.out_of_iterations());
        }
        let mut gradients = descent.task.gradients(&point.variables)?.map_err(unusable_start)?;
        descent.penalties = Penalties::new(gradients.size());
        let mut method = fresh_method(&gradients);
        loop {
            match method.iterate(&mut descent, &mut point, &mut gradients)? {
                Outcome::Progress if descent.violation_has_stalled() => return Ok(descent.stuck()),
                Outcome::Progress => continue,
                Outcome::Converged(candidate) => return Ok(candidate.accept()),
                Outcome::OutOfIterations => return Ok(descent.out_of_iterations()),
                Outcome::Stalled(candidate) => descent.remember_stall(candidate),
                Outcome::Stuck => {}
            }
            if descent.restart.as_ref().is_some_and(|(_, then)| !point.improves_on(then, margin)) {
                return Ok(descent.end_after_restarts(&point, margin));
            }
            descent.restart = Some((descent.iterations(), point.clone()));
            method = fresh_method(&gradients);
        }
    }

    /// The reason not to try a proposal: the iterations have run out, or the step is negligible.
    pub fn reason_to_stop(&self, from: &Point, proposal: &Proposal) -> Option<Outcome> {
        if self.iterations() >= self.max_iterations {
            return Some(Outcome::OutOfIterations);
        }
        proposal.is_negligible(from).then_some(Outcome::Stuck)
    }

    /// The number of steps taken.
    fn iterations(&self) -> usize {
        self.history.len() - 1
    }

    /// Ends an iteration at this point.
    pub fn record(&mut self, point: &Point, was_consistent: bool) -> Result<()> {
        self.history.push(Record {
            objective: point.objective,
            violation: point.total_violation,
            is_feasible: point.is_feasible(),
            was_consistent,
        });
        if was_consistent {
            self.penalties.relax();
        }
        self.task.report(point)
    }

    /// Evaluates a proposal, and corrects the step for the curvature of the constraints while that
    /// helps. Corrections need only values, which cost far less than derivatives. It gives `None`
    /// if the step cannot be evaluated.
    pub fn try_step(
        &mut self,
        from: &Point,
        subproblem: &mut Subproblem,
        proposal: &Proposal,
    ) -> Result<Option<Trial>> {
        let Some(mut trial) = self.trial(from, proposal.step.clone(), proposal)? else {
            return Ok(None);
        };
        for _ in 0..CORRECTIONS {
            let violation = trial.point.total_violation;
            let needs_no_correction = if proposal.is_consistent {
                trial.point.largest_violation
                    <= if trial.ratio < GOOD { 1e-4 } else { 0.5 } * FEASIBLE
            } else {
                trial.ratio >= GOOD
            };
            if needs_no_correction {
                break;
            }
            let step = subproblem.correct(&self.task, &trial.step, &trial.point, &self.penalties);
            match self.trial(from, step, proposal)? {
                Some(next) if next.ratio > trial.ratio => trial = next,
                _ => break,
            }
            if trial.point.total_violation > 0.7 * violation {
                break;
            }
        }
        Ok(Some(trial))
    }

    /// The derivatives at a trial point. `None` if they cannot be evaluated.
    pub fn gradients(&mut self, point: &Point) -> Result<Option<Gradients>> {
        let attempt = self.task.gradients(&point.variables)?;
        Ok(self.note_failure(attempt))
    }

    /// Whether the iterations of the last window were feasible and within `change` in objective.
    pub fn objective_has_stalled(&self, change: f64) -> bool {
        self.last_window().is_some_and(|records| {
            let objectives = || records.iter().map(|record| record.objective);
            let spread =
                objectives().fold(f64::MIN, f64::max) - objectives().fold(f64::MAX, f64::min);
            spread <= change && records.iter().all(|record| record.is_feasible)
        })
    }

    /// Whether no step of the last window met the linearised constraints, and the violation hardly
    /// fell.
    fn violation_has_stalled(&self) -> bool {
        self.last_window().is_some_and(|records| {
            let least = (1.0 - LEAST_PROGRESS) * records[0].violation;
            // Far from feasibility, the first steps gain little, but more each time as the move
            // limits widen. That is not a stall.
            let fall = |k: usize| (records[k].violation - records[k + 1].violation).abs();
            let is_speeding_up = fall(WINDOW - 1) > 1.5 * fall(0) + 1e-9 * least;
            !is_speeding_up
                && records
                    .iter()
                    .all(|r| !r.is_feasible && !r.was_consistent && r.violation > least)
        })
    }

    /// Ends a run whose restarts gain nothing more. The first-order conditions never hold on a kink
    /// of a response, so a point where the run stalled is accepted, unless failed evaluations
    /// stopped it.
    fn end_after_restarts(self, point: &Point, margin: f64) -> Optimum {
        let is_obstructed = self.is_obstructed();
        match self.stalled {
            Some(mut stalled) if !is_obstructed && !point.improves_on(&stalled.point, margin) => {
                stalled.reason += " A restart gained nothing. A response may have a kink here, which can stop the search short of the optimum.";
                stalled.accept()
            }
            _ => self.stuck(),
        }
    }

    /// Keeps the best point at which the run stalled without meeting the first-order conditions.
    fn remember_stall(&mut self, candidate: Candidate) {
        let earlier =
            self.stalled.take().filter(|earlier| earlier.point.rank() < candidate.point.rank());
        self.stalled = earlier.or(Some(candidate));
    }

    /// Whether an evaluation failed within the last window, which may be what keeps the steps short.
    fn is_obstructed(&self) -> bool {
        self.failure.as_ref().is_some_and(|(iteration, _)| iteration + WINDOW >= self.iterations())
    }

    /// Ends at the best point because the iterations ran out.
    fn out_of_iterations(self) -> Optimum {
        let reason = format!("The limit of {} iterations was reached.", self.iterations());
        make!(Optimum { status: Termination::IterationLimit, reason, point: self.best.variables })
    }

    /// Ends at the best point because no step makes progress.
    fn stuck(self) -> Optimum {
        let (status, mut reason) = if self.best.is_feasible() {
            let reason =
                "No step improves on this feasible point, though it is not shown to be optimal.";
            (Termination::Failed, reason.to_string())
        } else {
            let violation = self.best.largest_violation;
            let reason = format!(
                "No feasible point was found: the violation stopped falling, with the largest at {violation:.3e}."
            );
            (Termination::Infeasible, reason)
        };
        match &self.failure {
            Some((_, failure)) if self.is_obstructed() => {
                reason += &format!(" Longer steps could not be evaluated: {failure}");
            }
            _ if self.best.is_feasible() => {
                reason += " The responses may be noisy or their derivatives wrong."
            }
            _ => {}
        }
        make!(Optimum { status, reason, point: self.best.variables })
    }

    fn trial(
        &mut self,
        from: &Point,
        step: Vec<f64>,
        proposal: &Proposal,
    ) -> Result<Option<Trial>> {
        let moved = |j: usize| {
            let ((lower, upper), scale) = (self.task.bounds[j], self.task.scales[j]);
            // A step onto a bound must end exactly there.
            match from.variables[j] + scale * step[j] {
                x if x <= lower + 1e-13 * scale => lower,
                x if x >= upper - 1e-13 * scale => upper,
                x => x,
            }
        };
        let attempt = self.task.value((0..step.len()).map(moved).collect())?;
        let Some(point) = self.note_failure(attempt) else { return Ok(None) };
        if point.rank() < self.best.rank() {
            self.best = point.clone();
        }
        let ratio =
            (self.penalties.merit(from) - self.penalties.merit(&point)) / proposal.predicted;
        Ok(Some(Trial { point, step, ratio }))
    }

    fn note_failure<T>(&mut self, attempt: Attempt<T>) -> Option<T> {
        attempt.map_err(|failure| self.failure = Some((self.iterations(), failure))).ok()
    }

    /// The points before and after each iteration of the last window, if no restart is in it.
    fn last_window(&self) -> Option<&[Record]> {
        let records = &self.history[self.restart.as_ref().map_or(0, |(iteration, _)| *iteration)..];
        Some(&records[records.len().checked_sub(WINDOW + 1)?..])
    }
}

fn unusable_start(failure: String) -> Error {
    Error::input(failure).at("the starting point cannot be evaluated")
}
