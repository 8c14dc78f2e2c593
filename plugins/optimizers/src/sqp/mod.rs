//! Sequential quadratic programming in a trust region, on an exact l1 merit function.
//!
//! Each step solves the subproblem of `descent` with a quasi-Newton Hessian, within a box around
//! the present point. The box grows to twice the step after a good step, shrinks to half of it
//! after a poor one, and to 0.3 of it after a rejected one.

mod hessian;

use bladewright_api::optimizer::{Evaluator, Optimum, Problem};
use bladewright_api::{Interface, Model, Optimizer, Result, capability};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::dense::largest_magnitude;
use crate::descent::{
    ACCEPTABLE, Candidate, Descent, GOOD, Method, Outcome, Proposal, Subproblem, WINDOW,
    optimality_gap,
};
use crate::problem::{Gradients, Point, check_option, check_tolerance};
use crate::qp::ActiveLimit;
use hessian::Curvature;

/// The share of the predicted fall in merit below which the trust region shrinks.
const POOR: f64 = 0.2;
/// The share below which a step went too far for its gradients to describe the curvature nearby.
const FAR_OFF: f64 = -100.0;

/// Sequential quadratic programming.
#[derive(Clone, Debug)]
pub struct Sqp(SqpOptions);

/// The options of `sqp`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SqpOptions {
    /// The most steps to take. Each costs one Jacobian and a few evaluations.
    pub max_iterations: usize,
    /// The change in objective that no longer matters, relative to the objective or to 1 if that is
    /// larger.
    pub tolerance: f64,
    /// The longest first step, as a fraction of each variable's range.
    pub initial_step: f64,
}

impl Default for SqpOptions {
    fn default() -> Self {
        Self { max_iterations: 500, tolerance: 1e-6, initial_step: 0.1 }
    }
}

impl Model for Sqp {
    const NAME: &'static str = "sqp";
    const SUMMARY: &'static str =
        "Sequential quadratic programming, for smooth problems of any size";
    type Options = SqpOptions;

    fn new(options: SqpOptions) -> Result<Self> {
        check_tolerance(options.tolerance)?;
        let step = options.initial_step;
        check_option("initial_step", step, (1e-6..=1.0).contains(&step), "from 1e-6 to 1")?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        Interface::default().requiring(&[capability::GRADIENTS])
    }
}

impl Optimizer for Sqp {
    fn minimize(&self, problem: &Problem, evaluator: &mut dyn Evaluator) -> Result<Optimum> {
        let SqpOptions { max_iterations, tolerance, initial_step } = self.0;
        Descent::run(problem, evaluator, max_iterations, 10.0 * tolerance, |gradients| {
            TrustRegion {
                tolerance,
                curvature: Curvature::new(gradients),
                radius: initial_step,
                active_set: Vec::new(),
            }
        })
    }
}

struct TrustRegion {
    tolerance: f64,
    curvature: Curvature,
    /// The half-width of the region, in scaled variables.
    radius: f64,
    /// The previous active set.
    active_set: Vec<ActiveLimit>,
}

impl Method for TrustRegion {
    fn iterate(
        &mut self,
        descent: &mut Descent,
        point: &mut Point,
        gradients: &mut Gradients,
    ) -> Result<Outcome> {
        let hessian = self.curvature.hessian();
        let mut subproblem = Subproblem::new(point, gradients, &hessian, &self.active_set);
        let mut rejections = 0;
        loop {
            let move_limits = vec![self.radius; point.variables.len()];
            let proposal = subproblem.propose(&descent.task, &move_limits, &mut descent.penalties);
            self.active_set = subproblem.active_set();
            let convergence = self.convergence(descent, point, gradients, &proposal);
            if let Some(end) = convergence.or_else(|| descent.reason_to_stop(point, &proposal)) {
                return Ok(end);
            }
            let length = largest_magnitude(&proposal.step);
            let trial = descent.try_step(point, &mut subproblem, &proposal)?;
            let ratio = trial.as_ref().map_or(f64::NEG_INFINITY, |trial| trial.ratio);
            let is_acceptable = ratio >= ACCEPTABLE;
            // Repeated rejections suggest a kink or a sharp bend. The gradients at the rejected
            // point reveal it, so they update the Hessian although the step is not taken.
            let is_instructive = rejections >= 2 && ratio > FAR_OFF;
            if let Some(trial) = trial.filter(|_| is_acceptable || is_instructive)
                && let Some(next_gradients) = descent.gradients(&trial.point)?
            {
                self.curvature.update(
                    trial.step,
                    gradients,
                    &next_gradients,
                    &proposal.multipliers,
                );
                if ratio >= GOOD {
                    self.radius = self.radius.max(2.0 * length);
                } else if ratio < POOR {
                    self.radius = 0.5 * length;
                }
                if is_acceptable {
                    (*point, *gradients) = (trial.point, next_gradients);
                    descent.record(point, proposal.is_consistent)?;
                }
                return Ok(Outcome::Progress);
            }
            rejections += 1;
            self.radius = 0.3 * length;
        }
    }
}

impl TrustRegion {
    /// The convergence test that the point meets, if any.
    fn convergence(
        &self,
        descent: &Descent,
        point: &Point,
        gradients: &Gradients,
        proposal: &Proposal,
    ) -> Option<Outcome> {
        if !point.is_feasible() {
            return None;
        }
        let (tolerance, multipliers) = (self.tolerance, &proposal.multipliers);
        let candidate =
            |reason| Candidate { point: point.clone(), multipliers: multipliers.clone(), reason };
        let gap = optimality_gap(&descent.task, point, gradients, multipliers);
        if gap <= tolerance {
            let reason = format!("The first-order optimality conditions hold to {tolerance:e}.");
            return Some(Outcome::Converged(candidate(reason)));
        }

        let (change, is_nearly_optimal) =
            (tolerance * point.objective_size(), gap <= tolerance.sqrt());
        let test = if descent.objective_has_stalled(change) {
            format!(
                "The objective changed by less than {tolerance:e} over {WINDOW} feasible iterations"
            )
        } else if proposal.is_interior && proposal.predicted <= 1e-3 * change {
            format!(
                "The point is feasible and the next step would gain far less than {tolerance:e}"
            )
        } else if is_nearly_optimal && proposal.is_negligible(point) {
            "The point is feasible and no step improves on it".into()
        } else {
            return None;
        };
        let candidate =
            candidate(format!("{test}; the first-order optimality conditions hold to {gap:.0e}."));
        Some(if is_nearly_optimal {
            Outcome::Converged(candidate)
        } else {
            Outcome::Stalled(candidate)
        })
    }
}
