//! Sequential linear programming with the adaptive move limits and convergence tests of BladeOpt
//! (Aalborg University, 2017, section 7.1), made safe by a merit function and elastic constraints.
//!
//! Each step solves the subproblem of `descent` with next to no curvature, so it ends on
//! constraints and move limits. Each variable has its own move limit, which is divided by the
//! option `reduction` while the variable keeps its direction, and multiplied by the square of
//! `reduction` when it turns back.

use bladewright_api::optimizer::{Evaluator, Optimum, Problem};
use bladewright_api::{Interface, Model, Optimizer, Result, capability};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::dense::{Symmetric, largest_magnitude, slice_norm};
use crate::descent::{
    ACCEPTABLE, Candidate, Descent, Method, Outcome, Proposal, Subproblem, WINDOW, optimality_gap,
};
use crate::problem::{Gradients, Point, ScaledProblem, check_option, check_tolerance};
use crate::qp::ActiveLimit;

/// A slight curvature, relative to the objective's gradient over the move limit, that makes the
/// linear programme's solution unique. It holds back only variables that have next to no effect.
const TIE_BREAK: f64 = 1e-6;

/// Sequential linear programming.
#[derive(Clone, Debug)]
pub struct Slp(SlpOptions);

/// The options of `slp`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SlpOptions {
    /// The most steps to take. Each costs one Jacobian and a few evaluations.
    pub max_iterations: usize,
    /// The step that no longer matters: the root mean square of each variable's change over its range.
    pub tolerance: f64,
    /// The largest move limit, as a fraction of each variable's range. The first is half of it.
    pub move_limit: f64,
    /// A variable's move limit is divided by this while it keeps its direction, and multiplied by
    /// its square when it turns back.
    pub reduction: f64,
}

impl Default for SlpOptions {
    fn default() -> Self {
        Self { max_iterations: 500, tolerance: 1e-4, move_limit: 0.2, reduction: 0.8 }
    }
}

impl Model for Slp {
    const NAME: &'static str = "slp";
    const SUMMARY: &'static str = "Sequential linear programming with adaptive move limits";
    type Options = SlpOptions;

    fn new(options: SlpOptions) -> Result<Self> {
        let SlpOptions { tolerance, move_limit, reduction, .. } = options;
        check_tolerance(tolerance)?;
        let allowed = "at most 1 and more than twice `tolerance`";
        check_option(
            "move_limit",
            move_limit,
            move_limit > 2.0 * tolerance && move_limit <= 1.0,
            allowed,
        )?;
        check_option(
            "reduction",
            reduction,
            reduction > 0.0 && reduction < 1.0,
            "between 0 and 1",
        )?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        Interface::default().requiring(&[capability::GRADIENTS])
    }
}

impl Optimizer for Slp {
    fn minimize(&self, problem: &Problem, evaluator: &mut dyn Evaluator) -> Result<Optimum> {
        let options = &self.0;
        Descent::run(problem, evaluator, options.max_iterations, options.tolerance, |gradients| {
            MoveLimits {
                options,
                widths: vec![0.5 * options.move_limit; gradients.gradient.len()],
                previous_step: vec![0.0; gradients.gradient.len()],
                short_steps: 0,
                active_set: Vec::new(),
            }
        })
    }
}

struct MoveLimits<'a> {
    options: &'a SlpOptions,
    /// How far each scaled variable may move in one step.
    widths: Vec<f64>,
    previous_step: Vec<f64>,
    /// How many steps in a row were within the tolerance.
    short_steps: usize,
    /// The previous active set.
    active_set: Vec<ActiveLimit>,
}

impl Method for MoveLimits<'_> {
    fn iterate(
        &mut self,
        descent: &mut Descent,
        point: &mut Point,
        gradients: &mut Gradients,
    ) -> Result<Outcome> {
        let tie_break = TIE_BREAK * gradients.size();
        let curvatures: Vec<f64> = self.widths.iter().map(|width| tie_break / width).collect();
        let hessian = Symmetric::diagonal(&curvatures);
        let mut subproblem = Subproblem::new(point, gradients, &hessian, &self.active_set);
        loop {
            let proposal = subproblem.propose(&descent.task, &self.widths, &mut descent.penalties);
            self.active_set = subproblem.active_set();
            let convergence = self.convergence(&descent.task, point, gradients, &proposal);
            if let Some(end) = convergence.or_else(|| descent.reason_to_stop(point, &proposal)) {
                return Ok(end);
            }
            let trial = descent.try_step(point, &mut subproblem, &proposal)?;
            if let Some(trial) = trial.filter(|trial| trial.ratio >= ACCEPTABLE)
                && let Some(next_gradients) = descent.gradients(&trial.point)?
            {
                let change = slice_norm(&trial.step) / (trial.step.len() as f64).sqrt();
                self.short_steps =
                    if change <= self.options.tolerance { self.short_steps + 1 } else { 0 };
                (*point, *gradients) = (trial.point, next_gradients);
                self.adapt(trial.step, &descent.task, &point.variables);
                descent.record(point, proposal.is_consistent)?;
                return Ok(Outcome::Progress);
            }
            let longest = largest_magnitude(&proposal.step);
            self.widths.iter_mut().for_each(|width| *width = 0.5 * width.min(longest));
        }
    }
}

impl MoveLimits<'_> {
    /// The convergence test that the point meets, if any.
    fn convergence(
        &self,
        task: &ScaledProblem,
        point: &Point,
        gradients: &Gradients,
        proposal: &Proposal,
    ) -> Option<Outcome> {
        if !point.is_feasible() {
            return None;
        }
        let (tolerance, multipliers) = (self.options.tolerance, &proposal.multipliers);
        let candidate =
            |reason| Candidate { point: point.clone(), multipliers: multipliers.clone(), reason };
        let gap = optimality_gap(task, point, gradients, multipliers);
        // An optimum on a vertex of the constraints is reached in one step, so no short steps
        // precede it.
        if gap <= tolerance * tolerance || (gap <= tolerance && proposal.is_negligible(point)) {
            let reason = format!("The first-order optimality conditions hold to {gap:.0e}.");
            return Some(Outcome::Converged(candidate(reason)));
        }
        (self.short_steps >= WINDOW).then(|| {
            let candidate = candidate(format!(
                "The design is feasible and changed by less than {tolerance:e} of its range in each of {WINDOW} iterations; the first-order optimality conditions hold to {gap:.0e}."
            ));
            if gap <= tolerance.sqrt() { Outcome::Converged(candidate) } else { Outcome::Stalled(candidate) }
        })
    }

    /// Adapts the move limits after a step to `variables` (BladeOpt's algorithm 11).
    fn adapt(&mut self, step: Vec<f64>, task: &ScaledProblem, variables: &[f64]) {
        let SlpOptions { move_limit, reduction, .. } = *self.options;
        for j in (0..step.len()).filter(|&j| step[j].abs() > 1e-10) {
            let has_turned = step[j] * self.previous_step[j] < 0.0;
            let factor = if has_turned { reduction * reduction } else { 1.0 / reduction };
            self.widths[j] =
                (factor * self.widths[j]).min(move_limit * task.reach(j, variables[j]));
        }
        self.previous_step = step;
    }
}
