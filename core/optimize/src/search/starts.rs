//! Multi-start: where each start lies, and which one wins.

use bladewright_api::optimizer::VariableKind;
use bladewright_api::{Error, Result};
use bladewright_report::{Optimization, Outcome, Status};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::minimize::FEASIBLE;
use super::problem::ScaledProblem;
use crate::evaluator::DesignEvaluator;
use crate::table::Optimize;

/// How often a start that cannot be evaluated is moved halfway to the input blade.
const RETREATS: i32 = 8;

impl ScaledProblem {
    /// Moves the variables to a start. The first is the study's own, and the others form a Latin
    /// hypercube within the bounds.
    pub(super) fn scatter(
        &mut self,
        evaluator: &dyn DesignEvaluator,
        of: &Optimize,
        start: usize,
    ) -> Result<()> {
        let Some(sample) = start.checked_sub(1) else { return Ok(()) };
        let mut random = ChaCha8Rng::seed_from_u64(of.seed);
        let mut strata: Vec<usize> = (0..of.starts - 1).collect();
        let mut draw = || {
            strata.shuffle(&mut random);
            let within: Vec<f64> = strata.iter().map(|_| random.random()).collect();
            (strata[sample] as f64 + within[sample]) / strata.len() as f64
        };
        let home = self.space.start();
        let shares: Vec<f64> = home.iter().map(|_| draw()).collect();
        let mut failure = String::new();
        for reach in (0..=RETREATS).map(|retreats| 0.5_f64.powi(retreats)) {
            for ((variable, &home), share) in
                self.space.variables.iter_mut().zip(&home).zip(&shares)
            {
                let (lower, upper) = variable.bounds.ends();
                let whole = (lower + share * (upper - lower + 1.0)).floor().min(upper);
                variable.initial = match variable.kind {
                    VariableKind::Continuous => {
                        home + reach * (lower + share * (upper - lower) - home)
                    }
                    VariableKind::Integer => (home + reach * (whole - home)).round(),
                    _ if *share < reach => whole,
                    _ => home,
                };
            }
            match self.evaluate(evaluator, &self.space.start(), false)?.failure {
                Some(cause) => failure = cause,
                None => return Ok(()),
            }
        }
        Err(Error::input(format!("no design near this start can be evaluated: {failure}")))
    }
}

/// Orders results: feasible ones by objective, then the others by violation. One that has not
/// converged must be clearly better to beat one that has. One that broke off comes after those, as
/// its objective may be an earlier stage's.
pub fn rank(outcome: &Outcome) -> (f64, bool, f64) {
    let Optimization { max_violation, objective_final: objective, .. } =
        outcome.optimization.clone().unwrap_or_default();
    let doubt = if outcome.status == Status::Converged { 0.0 } else { 1e-4 };
    let violation = if max_violation > FEASIBLE { max_violation } else { 0.0 };
    let broke_off = matches!(outcome.status, Status::Failed | Status::Interrupted);
    (violation, broke_off, objective + doubt * objective.abs().max(1.0))
}
