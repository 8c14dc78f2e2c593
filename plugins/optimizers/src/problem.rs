//! The host's problem in the form that every optimiser uses. It is checked and scaled, its linear
//! and general constraints are in one list, and a failed evaluation is told apart from an error.

use bladewright_api::optimizer::{
    Batch, Evaluation, Evaluator, Iterate, Limits, Problem, VariableKind,
};
use bladewright_api::{Error, Result, make};

use crate::dense::{add_unless_zero, largest_magnitude};

/// The largest violation of a feasible point.
pub(crate) const FEASIBLE: f64 = 1e-6;

/// A point that could be evaluated.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    /// In the variables' own units.
    pub variables: Vec<f64>,
    pub objective: f64,
    /// The general constraints, then the linear ones.
    pub constraints: Vec<f64>,
    pub largest_violation: f64,
    pub total_violation: f64,
}

impl Point {
    pub fn is_feasible(&self) -> bool {
        self.largest_violation <= FEASIBLE
    }

    /// The number that tolerances on the objective are relative to: its magnitude, or 1 if that is
    /// larger.
    pub fn objective_size(&self) -> f64 {
        self.objective.abs().max(1.0)
    }

    /// Whether this point is clearly better than an earlier one. If that one was feasible, the
    /// objective must be lower by the relative `margin`. Otherwise the violation must be 1 % lower.
    pub fn improves_on(&self, earlier: &Self, margin: f64) -> bool {
        if earlier.is_feasible() {
            self.is_feasible()
                && self.objective < earlier.objective - margin * earlier.objective_size()
        } else {
            self.rank().violation < 0.99 * earlier.total_violation
        }
    }

    /// Orders points by the feasibility rules of Deb (2000): feasible ones first, by objective, and
    /// then the others by total violation.
    pub fn rank(&self) -> Rank {
        let violation = if self.is_feasible() { 0.0 } else { self.total_violation };
        Rank { violation, objective: self.objective }
    }
}

/// The key by which points are ordered. Lower is better, and the violation decides first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Rank {
    /// The total violation, or zero for a feasible point.
    pub violation: f64,
    pub objective: f64,
}

/// Derivatives with respect to the scaled variables.
pub(crate) struct Gradients {
    pub gradient: Vec<f64>,
    /// One row for each of [`Point::constraints`].
    pub jacobian: Vec<Vec<f64>>,
}

impl Gradients {
    /// The largest component of the objective's gradient, but at least 0.01.
    pub fn size(&self) -> f64 {
        largest_magnitude(&self.gradient).max(0.01)
    }

    /// The gradient of the Lagrangian, `∇f + Σ λi ∇ci`.
    pub fn of_lagrangian(&self, multipliers: &[f64]) -> Vec<f64> {
        let mut gradient = self.gradient.clone();
        for (row, &multiplier) in self.jacobian.iter().zip(multipliers) {
            add_unless_zero(&mut gradient, multiplier, row);
        }
        gradient
    }
}

/// An evaluation, or why there is none.
pub(crate) type Attempt<T> = std::result::Result<T, String>;

/// A checked problem, with the scales of its variables and the host's evaluator.
pub(crate) struct ScaledProblem<'a> {
    problem: &'a Problem,
    evaluator: &'a mut dyn Evaluator,
    /// The bounds of each variable.
    pub bounds: Vec<(f64, f64)>,
    /// The size of each variable's unit step: its range, or else its starting magnitude.
    pub scales: Vec<f64>,
    /// The limits on each of [`Point::constraints`].
    pub limits: Vec<(f64, f64)>,
}

impl<'a> ScaledProblem<'a> {
    pub fn new(problem: &'a Problem, evaluator: &'a mut dyn Evaluator) -> Result<Self> {
        if problem.variables.is_empty() {
            return Err(Error::input("there is nothing to optimise: the problem has no variables"));
        }
        check_linear_constraints(problem)?;
        let bounds = ranges("variable", problem.variables.iter().map(|v| &v.bounds))?;
        let linear = problem.linear_constraints.iter().map(|linear| &linear.limits);
        let mut limits = ranges("constraint", problem.constraints.iter())?;
        limits.extend(ranges("linear constraint", linear)?);
        if let Some(i) = problem.variables.iter().position(|v| !v.initial.is_finite()) {
            return Err(Error::input(format!("variable {}: its start is not finite", i + 1)));
        }
        let mut task = Self { problem, evaluator, bounds, scales: Vec::new(), limits };
        let scale = |(start, &(lower, upper)): (f64, &(f64, f64))| match upper - lower {
            range if range.is_finite() => range,
            _ if start.abs() > 1e-4 => start.abs(),
            _ => 1.0,
        };
        task.scales = task.start().into_iter().zip(&task.bounds).map(scale).collect();
        Ok(task)
    }

    /// Refuses integer and categorical variables.
    pub fn require_continuous(&self) -> Result<()> {
        match self.problem.variables.iter().position(|v| v.kind != VariableKind::Continuous) {
            Some(i) => Err(Error::input(format!(
                "variable {} takes only whole values; use `differential-evolution`",
                i + 1
            ))),
            None => Ok(()),
        }
    }

    /// The starting point, moved onto the bounds where it is outside them.
    pub fn start(&self) -> Vec<f64> {
        let variables = self.problem.variables.iter().zip(&self.bounds);
        variables.map(|(variable, &(lower, upper))| variable.initial.clamp(lower, upper)).collect()
    }

    /// How far a scaled variable can be expected to move: 1 if it has both bounds, and otherwise
    /// its present magnitude, but at least 1.
    pub fn reach(&self, variable: usize, value: f64) -> f64 {
        let (lower, upper) = self.bounds[variable];
        if (upper - lower).is_finite() {
            1.0
        } else {
            (value / self.scales[variable]).abs().max(1.0)
        }
    }

    /// Evaluates points as one batch.
    pub fn values(&mut self, points: Vec<Vec<f64>>) -> Result<Vec<Attempt<Point>>> {
        let batch = make!(Batch { points });
        let evaluations = self.evaluate(&batch)?;
        Ok(batch.points.into_iter().zip(evaluations).map(|(x, e)| self.point(x, e)).collect())
    }

    /// Evaluates one point.
    pub fn value(&mut self, variables: Vec<f64>) -> Result<Attempt<Point>> {
        Ok(self.values(vec![variables])?.remove(0))
    }

    /// Evaluates the derivatives at a point.
    pub fn gradients(&mut self, variables: &[f64]) -> Result<Attempt<Gradients>> {
        let batch = make!(Batch { points: vec![variables.to_vec()], with_gradients: true });
        let Evaluation { failure, mut gradient, mut jacobian, .. } =
            self.evaluate(&batch)?.remove(0);
        if let Some(failure) = failure {
            return Ok(Err(failure));
        }
        jacobian.extend(self.linear_rows());
        let mut finite = true;
        for row in jacobian.iter_mut().chain([&mut gradient]) {
            for (slope, scale) in row.iter_mut().zip(&self.scales) {
                *slope *= scale;
                finite &= slope.is_finite();
            }
        }
        Ok(if finite {
            Ok(Gradients { gradient, jacobian })
        } else {
            Err("a derivative is not finite".into())
        })
    }

    /// The weight of every variable in each linear constraint.
    pub fn linear_rows(&self) -> impl Iterator<Item = Vec<f64>> {
        self.problem.linear_constraints.iter().map(|linear| {
            let mut row = vec![0.0; self.bounds.len()];
            for (&variable, weight) in linear.variables.iter().zip(&linear.weights) {
                row[variable] += weight;
            }
            row
        })
    }

    pub fn report(&mut self, point: &Point) -> Result<()> {
        self.evaluator.report(&make!(Iterate {
            point: point.variables.clone(),
            objective: point.objective,
            violation: point.largest_violation,
        }))
    }

    /// How far each constraint value is outside its limits.
    pub fn violations(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        let violation = |(value, (lower, upper)): (&f64, &(f64, f64))| {
            (lower - value).max(value - upper).max(0.0)
        };
        values.iter().zip(&self.limits).map(violation)
    }

    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        let evaluations = self.evaluator.evaluate(batch)?;
        let (variables, constraints) = (self.bounds.len(), self.problem.constraints.len());
        let has_gradients = |e: &Evaluation| {
            e.jacobian.len() == constraints
                && e.jacobian.iter().chain([&e.gradient]).all(|row| row.len() == variables)
        };
        let fits = |e: &Evaluation| {
            e.failure.is_some()
                || (e.constraints.len() == constraints
                    && (!batch.with_gradients || has_gradients(e)))
        };
        if evaluations.len() != batch.points.len() || !evaluations.iter().all(fits) {
            return Err(Error::plugin(format!(
                "an evaluation does not fit the problem's {variables} variables and {constraints} constraints"
            )));
        }
        Ok(evaluations)
    }

    fn point(&self, variables: Vec<f64>, evaluation: Evaluation) -> Attempt<Point> {
        let Evaluation { failure, objective, mut constraints, .. } = evaluation;
        if let Some(failure) = failure {
            return Err(failure);
        }
        if !constraints.iter().chain([&objective]).all(|value| value.is_finite()) {
            return Err("the objective or a constraint is not finite".into());
        }
        constraints.extend(self.problem.linear_constraints.iter().map(|linear| {
            linear
                .variables
                .iter()
                .zip(&linear.weights)
                .map(|(&i, w)| w * variables[i])
                .sum::<f64>()
        }));
        let largest_violation = self.violations(&constraints).fold(0.0, f64::max);
        let total_violation = self.violations(&constraints).sum();
        Ok(Point { variables, objective, constraints, largest_violation, total_violation })
    }
}

/// Checks the option that every optimiser has.
pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    check_option("tolerance", tolerance, tolerance > 0.0 && tolerance < 1.0, "between 0 and 1")
}

/// Refuses an option that is not `valid`, saying what is `allowed`.
pub(crate) fn check_option(name: &str, value: f64, valid: bool, allowed: &str) -> Result<()> {
    if valid {
        Ok(())
    } else {
        Err(Error::input(format!("`{name}` is {value}; it must be {allowed}")))
    }
}

fn ranges<'a>(what: &str, limits: impl Iterator<Item = &'a Limits>) -> Result<Vec<(f64, f64)>> {
    let range = |(i, limits): (usize, &Limits)| match limits.ends() {
        (lower, upper) if lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY => {
            Ok((lower, upper))
        }
        (lower, upper) => {
            Err(Error::input(format!("{what} {}: no value lies from {lower} to {upper}", i + 1)))
        }
    };
    limits.enumerate().map(range).collect()
}

fn check_linear_constraints(problem: &Problem) -> Result<()> {
    for (i, linear) in problem.linear_constraints.iter().enumerate() {
        if linear.variables.len() != linear.weights.len()
            || linear.variables.iter().any(|&variable| variable >= problem.variables.len())
            || linear.weights.iter().any(|weight| !weight.is_finite())
        {
            return Err(Error::input(format!(
                "linear constraint {}: it needs existing variables, each with one finite weight",
                i + 1
            )));
        }
    }
    Ok(())
}
