//! A host for problems written as formulas, which checks the optimiser's side of the contract.

use bladewright_api::optimizer::*;
use bladewright_api::{Dual, LANES, Optimizer, Real, Result, make};
use bladewright_test_support::{Checked, Claim, Subject};

pub const OPEN: f64 = f64::INFINITY;

/// The objective followed by the constraints, or `None` where they cannot be evaluated.
type Functions = Box<dyn Fn(&[Dual]) -> Option<Vec<Dual>>>;

pub struct Case {
    pub problem: Problem,
    functions: Functions,
}

impl Case {
    /// A problem whose constraints must all be at least zero. Variables beyond `bounds` are free.
    pub fn new(
        start: &[f64],
        bounds: &[(f64, f64)],
        functions: impl Fn(&[Dual]) -> Vec<Dual> + 'static,
    ) -> Self {
        let variable = |(j, &initial): (usize, &f64)| {
            let (lower, upper) = bounds.get(j).copied().unwrap_or((-OPEN, OPEN));
            make!(Variable {
                initial,
                bounds: Limits::new(lower, upper),
                kind: VariableKind::Continuous
            })
        };
        let count = functions(&constants(start)).len() - 1;
        let problem = make!(Problem {
            variables: start.iter().enumerate().map(variable).collect(),
            constraints: vec![Limits::new(0.0, OPEN); count],
        });
        Self { problem, functions: Box::new(move |x| Some(functions(x))) }
    }

    pub fn with_limits(mut self, constraint: usize, lower: f64, upper: f64) -> Self {
        self.problem.constraints[constraint] = Limits::new(lower, upper);
        self
    }

    pub fn with_linear(mut self, terms: &[(usize, f64)], lower: f64, upper: f64) -> Self {
        let (variables, weights) = terms.iter().copied().unzip();
        let limits = Limits::new(lower, upper);
        self.problem.linear_constraints.push(make!(LinearConstraint {
            variables,
            weights,
            limits
        }));
        self
    }

    pub fn failing_where(self, fails: impl Fn(&[Dual]) -> bool + 'static) -> Self {
        let Self { problem, functions } = self;
        Self { problem, functions: Box::new(move |x| if fails(x) { None } else { functions(x) }) }
    }

    pub fn try_solve(&self, optimizer: &impl Optimizer) -> Result<Run> {
        let mut host = Host { case: self, batches: Vec::new(), iterates: Vec::new() };
        let optimum = optimizer.minimize(&self.problem, &mut host)?;
        let end = self.evaluate(&optimum.point, false);
        assert_eq!(end.failure, None);
        let general = self
            .problem
            .constraints
            .iter()
            .enumerate()
            .map(|(i, limits)| limits.violation(end.constraints[i]));
        let linear = self.problem.linear_constraints.iter().map(|linear| {
            let terms = linear.variables.iter().zip(&linear.weights);
            linear.limits.violation(terms.map(|(&j, w)| w * optimum.point[j]).sum())
        });
        assert!(end.constraints.iter().all(|value| value.is_finite()), "{end:?}");
        // A problem may have no constraints.
        let violation = general.chain(linear).chain([0.0]).largest();
        assert!(optimum.status != Termination::Converged || violation <= 1e-6);
        assert!(optimum.status != Termination::Infeasible || violation > 1e-6);
        Ok(Run {
            optimum,
            objective: end.objective,
            violation,
            batches: host.batches,
            iterates: host.iterates,
        })
    }

    pub fn solve(&self, optimizer: &impl Optimizer) -> Run {
        self.try_solve(optimizer).unwrap()
    }

    fn evaluate(&self, point: &[f64], with_gradients: bool) -> Evaluation {
        for (variable, &x) in self.problem.variables.iter().paired(point) {
            assert!(x.is_finite() && variable.bounds.violation(x) == 0.0, "{x} is out of bounds");
            assert!(variable.kind == VariableKind::Continuous || x.fract() == 0.0);
        }
        let Some(values) = (self.functions)(&constants(point)) else {
            return make!(Evaluation { failure: Some("the web is outside the chord".into()) });
        };
        let mut rows = vec![Vec::new(); values.len()];
        for first in (0..point.len()).step_by(LANES).filter(|_| with_gradients) {
            let seed = |(j, &x): (usize, &f64)| Dual::seeded(x, j.wrapping_sub(first));
            let seeded: Vec<Dual> = point.iter().enumerate().map(seed).collect();
            for (row, value) in rows.iter_mut().zip((self.functions)(&seeded).unwrap()) {
                row.extend(value.tangents.iter().take(point.len() - first));
            }
        }
        make!(Evaluation {
            objective: values[0].value(),
            constraints: values[1..].iter().map(|c| c.value()).collect(),
            gradient: rows.remove(0),
            jacobian: rows,
        })
    }
}

fn constants(point: &[f64]) -> Vec<Dual> {
    point.iter().map(|&x| x.into()).collect()
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub optimum: Optimum,
    pub objective: f64,
    pub violation: f64,
    pub batches: Vec<Batch>,
    pub iterates: Vec<Iterate>,
}

impl Run {
    pub fn iterations(&self) -> usize {
        self.iterates.len() - 1
    }

    /// The work in evaluations, of which a Jacobian takes ten.
    pub fn cost(&self) -> usize {
        self.batches.iter().map(|b| b.points.len() * if b.with_gradients { 10 } else { 1 }).sum()
    }

    /// The error in the objective, relative to `expected` or absolute if that is zero.
    pub fn error(&self, expected: f64) -> f64 {
        (self.objective - expected).abs() / if expected == 0.0 { 1.0 } else { expected.abs() }
    }

    #[track_caller]
    pub fn assert_status(&self, status: Termination) {
        assert_eq!(self.optimum.status, status, "{self}");
    }

    #[track_caller]
    pub fn assert_converged_to(&self, expected: f64, tolerance: f64) {
        self.assert_status(Termination::Converged);
        assert!(self.error(expected) <= tolerance, "expected {expected}: {self}");
    }
}

/// The two claims of an optimisation: its error in the objective, and its number of iterations.
pub struct Claims {
    error: Claim,
    iterations: Claim,
}

impl Claims {
    /// The path of an optimiser depends on rounding, so both figures scatter between processors.
    #[track_caller]
    pub fn new(case: &str, reference: &str, tolerance: f64, [error, iterations]: [f64; 2]) -> Self {
        let counted = Subject::Optimizers.claim(format!("{case}: iterations"), "None");
        Self {
            error: Subject::Optimizers
                .claim(case, reference)
                .tolerance(tolerance)
                .pin(error)
                .scatter(10.0),
            iterations: counted.pin(iterations).scatter(1.5),
        }
    }

    #[track_caller]
    pub fn hold(&self, run: &Run, optimum: f64) {
        run.assert_status(Termination::Converged);
        self.error.at(run).hold_relative(run.error(optimum));
        self.iterations.at(run).hold(run.iterations() as f64);
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (iterations, cost, reason) = (self.iterations(), self.cost(), &self.optimum.reason);
        write!(f, "{:.9} after {iterations} iterations at cost {cost}. {reason}", self.objective)
    }
}

struct Host<'a> {
    case: &'a Case,
    batches: Vec<Batch>,
    iterates: Vec<Iterate>,
}

impl Evaluator for Host<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        self.batches.push(batch.clone());
        Ok(batch.points.iter().map(|x| self.case.evaluate(x, batch.with_gradients)).collect())
    }

    fn report(&mut self, iterate: &Iterate) -> Result<()> {
        self.iterates.push(iterate.clone());
        Ok(())
    }
}

/// The sum of `constant` and each variable times its weight.
pub fn affine(constant: f64, weights: &[f64], x: &[Dual]) -> Dual {
    x[..weights.len()].iter().zip(weights).map(|(&x, &weight)| x * weight).sum::<Dual>() + constant
}

/// The square of `x - centre`.
pub fn square(x: Dual, centre: f64) -> Dual {
    (x - centre).powi(2)
}
