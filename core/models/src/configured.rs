//! A model's instance, whose optimisations mark their trial designs.

use std::ops::Deref;

use bladewright_abi::host::Instance;
use bladewright_api::Result;
use bladewright_api::optimizer::{Batch, Evaluation, Evaluator, Iterate, Optimum, Problem};

use crate::process::Trials;

pub struct Configured {
    pub(crate) instance: Instance,
    pub(crate) trials: Trials,
}

impl Deref for Configured {
    type Target = Instance;

    fn deref(&self) -> &Instance {
        &self.instance
    }
}

impl Configured {
    /// Runs an optimiser. Away from its starting point, a child process that crashes or hangs fails
    /// one evaluation instead of the run.
    pub fn minimize(&self, problem: &Problem, host: &mut dyn Evaluator) -> Result<Optimum> {
        let start = problem.variables.iter().map(|variable| {
            let (lower, upper) = variable.bounds.ends();
            variable.initial.max(lower).min(upper)
        });
        let mut marking = Marking { host, trials: &self.trials, start: start.collect() };
        self.instance.minimize(problem, &mut marking)
    }
}

struct Marking<'a> {
    host: &'a mut dyn Evaluator,
    trials: &'a Trials,
    start: Vec<f64>,
}

impl Evaluator for Marking<'_> {
    fn evaluate(&mut self, batch: &Batch) -> Result<Vec<Evaluation>> {
        // An optimiser that scales its variables gives the start back with rounding.
        let is_start = |point: &Vec<f64>| {
            point.iter().zip(&self.start).all(|(x, x0)| (x - x0).abs() <= 1e-12 * (1.0 + x0.abs()))
        };
        match batch.points.iter().all(is_start) {
            true => self.host.evaluate(batch),
            false => self.trials.during(|| self.host.evaluate(batch)),
        }
    }

    fn report(&mut self, iterate: &Iterate) -> Result<()> {
        self.host.report(iterate)
    }
}
