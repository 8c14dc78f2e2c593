//! The local model of the problem about one point, and the steps that it proposes.
//!
//! This is Fletcher's Sl1QP. With the objective's gradient `g`, a Hessian `H`, the constraints `c`
//! and their Jacobian `J`, the step `d` minimises
//!
//! ```text
//! g·d + d·H d / 2 + ν v(c + J d)
//! ```
//!
//! within the bounds and the move limits. `v` is the total violation, and `ν` the elastic penalty.
//! Because violation is penalised rather than forbidden, there is always a solution.

use bladewright_api::math::slice_dot;

use crate::dense::{Symmetric, largest_magnitude};
use crate::problem::{FEASIBLE, Gradients, Point, ScaledProblem};
use crate::qp::{ActiveLimit, Programme};

/// A total violation of the linearised constraints that counts as none.
const CONSISTENT: f64 = 1e-2 * FEASIBLE;
/// The share of the possible fall in violation that a step may give up for the objective's sake.
const CONCESSION: f64 = 0.2;

/// The penalties on violation, in units of the objective per unit of constraint.
pub(crate) struct Penalties {
    /// `ν`, the penalty in the subproblem. No multiplier can exceed it.
    elastic: f64,
    /// The largest `ν`. At this value, the step minimises the violation whatever the objective
    /// does.
    ceiling: f64,
    /// `μ`, the penalty in the merit function.
    merit: f64,
}

impl Penalties {
    /// The starting penalties for an objective whose gradient has this size.
    pub fn new(slope: f64) -> Self {
        Self { elastic: 10.0 * slope, ceiling: 1e6 * slope, merit: slope }
    }

    /// The exact l1 merit function.
    pub fn merit(&self, point: &Point) -> f64 {
        point.objective + self.merit * point.total_violation
    }

    /// Lowers the penalties. High ones, left over from an earlier point, shorten the steps along
    /// curved constraints.
    pub fn relax(&mut self) {
        self.merit *= 0.5;
        self.elastic = (0.5 * self.elastic).max(1e-5 * self.ceiling);
    }
}

/// A solution of the subproblem.
pub(crate) struct Proposal {
    /// The step, in scaled variables.
    pub step: Vec<f64>,
    /// The Lagrange multipliers of the constraints.
    pub multipliers: Vec<f64>,
    /// The fall in merit that the model predicts.
    pub predicted: f64,
    /// Whether the step meets the linearised constraints.
    pub is_consistent: bool,
    /// Whether the step minimises the model, with no move limit in its way.
    pub is_interior: bool,
}

impl Proposal {
    /// Whether the step or its gain is so small that only rounding is left to compare.
    pub fn is_negligible(&self, from: &Point) -> bool {
        !(self.predicted > 1e-14 * from.objective_size() && largest_magnitude(&self.step) > 1e-10)
    }
}

/// How one solve of the subproblem ended.
struct Solved {
    /// False if rounding kept the solver from the optimum.
    is_optimal: bool,
    /// The total violation of the linearised constraints after the step.
    violation: f64,
}

/// The subproblem at one point. It keeps its factors between solves with other limits.
pub(crate) struct Subproblem<'a> {
    point: &'a Point,
    gradients: &'a Gradients,
    hessian: &'a Symmetric,
    programme: Programme<'a>,
    /// The limits on the step, from bounds and move limits.
    step_limits: Vec<(f64, f64)>,
}

impl<'a> Subproblem<'a> {
    pub fn new(
        point: &'a Point,
        gradients: &'a Gradients,
        hessian: &'a Symmetric,
        guess: &[ActiveLimit],
    ) -> Self {
        let programme = Programme::new(hessian, &gradients.gradient, &gradients.jacobian, guess);
        Self { point, gradients, hessian, programme, step_limits: Vec::new() }
    }

    /// The active set of the latest solution.
    pub fn active_set(&self) -> Vec<ActiveLimit> {
        self.programme.active.clone()
    }

    /// The best step within the move limits, raising the penalties as far as it needs.
    pub fn propose(
        &mut self,
        task: &ScaledProblem,
        move_limits: &[f64],
        penalties: &mut Penalties,
    ) -> Proposal {
        let variables = move_limits.len();
        let step_limits = |j: usize| match (task.bounds[j], task.scales[j]) {
            (_, 0.0) => (0.0, 0.0),
            ((lower, upper), scale) => {
                let x = self.point.variables[j];
                (
                    ((lower - x) / scale).max(-move_limits[j]),
                    ((upper - x) / scale).min(move_limits[j]),
                )
            }
        };
        self.step_limits = (0..variables).map(step_limits).collect();
        let Solved { is_optimal, violation } = self.steer(task, penalties);

        let step = self.programme.step.clone();
        let multipliers = self.programme.multipliers[variables..].to_vec();
        penalties.merit = penalties.merit.max(1.5 * largest_magnitude(&multipliers));
        let predicted = penalties.merit * (self.point.total_violation - violation)
            - slice_dot(&self.gradients.gradient, &step)
            - 0.5 * self.hessian.quadratic_form(&step);
        let is_interior =
            is_optimal && step.iter().zip(move_limits).all(|(d, limit)| d.abs() < 0.99 * limit);
        Proposal {
            step,
            multipliers,
            predicted,
            is_consistent: violation <= CONSISTENT,
            is_interior,
        }
    }

    /// The second-order correction of Fletcher (1982): solves again with each constraint shifted
    /// by the error that its linearisation had at `trial`, the end of `step`.
    pub fn correct(
        &mut self,
        task: &ScaledProblem,
        step: &[f64],
        trial: &Point,
        penalties: &Penalties,
    ) -> Vec<f64> {
        let rows = self.gradients.jacobian.iter().zip(&trial.constraints);
        let shifted: Vec<f64> = rows.map(|(row, value)| value - slice_dot(row, step)).collect();
        self.solve(task, &shifted, penalties.elastic);
        self.programme.step.clone()
    }

    /// The steering rule of Byrd, Nocedal and Waltz (2008). It raises the elastic penalty until the
    /// step removes most of the violation that any step could.
    fn steer(&mut self, task: &ScaledProblem, penalties: &mut Penalties) -> Solved {
        let mut attempt = |weight: f64| {
            let solved = self.solve(task, &self.point.constraints, weight);
            Solved { is_optimal: solved, violation: self.linear_violation(task) }
        };
        let first = attempt(penalties.elastic);
        if first.violation <= CONSISTENT || penalties.elastic >= penalties.ceiling {
            return first;
        }
        let least = attempt(penalties.ceiling).violation;
        let enough =
            least + CONCESSION * (self.point.total_violation - least).max(0.0) + CONSISTENT;
        let mut violation = first.violation;
        loop {
            if violation > enough {
                penalties.elastic = (10.0 * penalties.elastic).min(penalties.ceiling);
            }
            let solved = self.solve(task, &self.point.constraints, penalties.elastic);
            let was_enough = violation <= enough;
            violation = self.linear_violation(task);
            if was_enough || violation <= enough || penalties.elastic >= penalties.ceiling {
                return Solved { is_optimal: solved, violation };
            }
        }
    }

    fn solve(&mut self, task: &ScaledProblem, values: &[f64], weight: f64) -> bool {
        let rows = task.limits.iter().zip(values).map(|((lower, upper), c)| (lower - c, upper - c));
        self.programme.solve(self.step_limits.iter().copied().chain(rows).collect(), weight)
    }

    fn linear_violation(&self, task: &ScaledProblem) -> f64 {
        let rows = self.gradients.jacobian.iter().zip(&self.point.constraints);
        let values: Vec<f64> =
            rows.map(|(row, value)| value + slice_dot(row, &self.programme.step)).collect();
        task.violations(&values).sum()
    }
}

/// The error in the first-order optimality conditions, relative to the objective:
///
/// ```text
/// Σ |∂L/∂xj| (the distance that xj can move downhill) + Σ |λi| (the distance of ci from its limit)
/// ```
///
/// `L` is the Lagrangian and `λ` the multipliers. For a convex problem with bounds, the objective
/// is at most this far above the optimum.
pub(crate) fn optimality_gap(
    task: &ScaledProblem,
    point: &Point,
    gradients: &Gradients,
    multipliers: &[f64],
) -> f64 {
    let slack = |multiplier: f64, value: f64, (lower, upper): (f64, f64)| {
        if multiplier > 0.0 { upper - value } else { value - lower }.abs()
    };
    let gradient = gradients.of_lagrangian(multipliers);
    let variables = (0..gradient.len()).filter(|&j| gradient[j] != 0.0).map(|j| {
        let room = slack(-gradient[j], point.variables[j], task.bounds[j]) / task.scales[j];
        gradient[j].abs() * room.min(task.reach(j, point.variables[j]))
    });
    let constraints = (0..multipliers.len()).filter(|&i| multipliers[i] != 0.0).map(|i| {
        multipliers[i].abs() * slack(multipliers[i], point.constraints[i], task.limits[i])
    });
    variables.chain(constraints).sum::<f64>() / point.objective_size()
}
