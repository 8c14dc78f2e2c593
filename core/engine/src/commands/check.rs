//! `check`: validates a study without solving it, and compares derivatives with differences.

use std::sync::atomic::{AtomicUsize, Ordering};

use bladewright_api::{Error, Result};
use bladewright_autodiff::Jet;
use bladewright_design::{Responses, Space, Variables};
use bladewright_execution::in_parallel;
use bladewright_optimize::DesignEvaluator;
use bladewright_report::{Content, Outcome, Quantity, Status};

use crate::analysis::Analyzer;
use crate::optimization::check_optimization;
use crate::output::Run;
use crate::runner::Runner;
use crate::study::Input;

/// The relative error above which the check fails.
const TOLERANCE: f64 = 1e-4;
/// Steps as shares of a variable's range. A later one is tried only where the earlier disagree, as
/// when a step straddles a kink or drowns in rounding; a wrong derivative disagrees with all.
const STEPS: [f64; 4] = [1e-5, 1e-6, 1e-4, 1e-7];

pub(super) fn check(runner: &Runner, input: &Input, gradients: bool) -> Result<Run> {
    runner.run("check", input, |analyzer, run| {
        let space = check_optimization(runner, input, analyzer)?;
        if gradients {
            let targets = &analyzer.targets;
            let usual = || Space::new(&mut Variables::for_checking(targets)?, targets, "variables");
            let space = space.filter(|space| !space.variables.is_empty()).map_or_else(usual, Ok)?;
            check_gradients(runner, analyzer, &space, &mut run.outcome)?;
        }
        Ok(())
    })
}

fn check_gradients(
    runner: &Runner,
    analyzer: &Analyzer,
    space: &Space,
    outcome: &mut Outcome,
) -> Result<()> {
    let point = space.start();
    let continuous: Vec<usize> =
        (0..point.len()).filter(|&i| space.is_continuous(i) && space.range(i) > 0.0).collect();
    if continuous.is_empty() {
        return Err(Error::input("there is no continuous variable to take derivatives over"));
    }
    let exact = analyzer.evaluate_all(&space.design(&point, true))?;
    let check = GradientCheck::new(analyzer, space, &point, &exact);
    let done = AtomicUsize::new(1);
    let errors = in_parallel(continuous.len(), &|k| {
        runner.monitor.check_stop()?;
        let errors = check.errors(continuous[k]);
        runner.monitor.report(
            done.fetch_add(1, Ordering::Relaxed),
            Some(continuous.len()),
            "taking differences".into(),
        );
        errors
    })?;

    let mut largest = 0.0_f64;
    for (r, name) in exact.all().map(|response| &response.name).enumerate() {
        let worst = (0..errors.len())
            .max_by(|&a, &b| errors[a][r].total_cmp(&errors[b][r]))
            .unwrap_or_default();
        let (error, variable) = (errors[worst][r], space.labels[continuous[worst]].to_string());
        largest = largest.max(error);
        if error > TOLERANCE {
            outcome.status = Status::Failed;
            outcome.warn(format!(
                "the derivative of `{name}` over {variable} is {error:.1e} from its difference"
            ));
        }
        outcome
            .table("gradients")
            .labels("response", [name])
            .numbers("error", "", [error])
            .labels("variable", [variable]);
    }
    outcome.respond("gradient_error", "", Quantity::Scalar(largest));
    outcome.descriptions.insert(
        "gradient_error".into(),
        "Largest relative difference from central differences".into(),
    );
    outcome.show(
        "Derivatives",
        "Largest error of each response",
        Content::Listing("gradients".into()),
    );
    Ok(())
}

/// The numbers of each response that an optimiser may use.
fn checked(responses: &Responses) -> impl Iterator<Item = Vec<&Jet>> {
    responses.all().map(|response| {
        // A maximum has a kink wherever two of its parts tie, so its parts are checked instead.
        let smooth = if response.parts.is_empty() { &response.values } else { &response.parts };
        smooth.iter().collect()
    })
}

struct GradientCheck<'a> {
    analyzer: &'a Analyzer,
    space: &'a Space,
    point: &'a [f64],
    /// For each response and each of its numbers, the change over each variable's range.
    exact: Vec<Vec<Vec<f64>>>,
    /// For each response, the largest such change, which errors are relative to.
    scales: Vec<f64>,
}

impl<'a> GradientCheck<'a> {
    fn new(analyzer: &'a Analyzer, space: &'a Space, point: &'a [f64], at: &Responses) -> Self {
        let changes = |jet: &&Jet| {
            jet.gradient(point.len())
                .iter()
                .enumerate()
                .map(|(i, slope)| slope * space.range(i))
                .collect()
        };
        let exact: Vec<Vec<Vec<f64>>> =
            checked(at).map(|jets| jets.iter().map(changes).collect()).collect();
        let scale = |(jets, changes): (Vec<&Jet>, &Vec<Vec<f64>>)| {
            // A response that hardly moves, or is zero by symmetry, leaves only rounding to compare.
            let floor = jets.iter().fold(1e-4_f64, |floor, jet| floor.max(1e-3 * jet.value.abs()));
            changes.iter().flatten().fold(floor, |top, change| top.max(change.abs()))
        };
        let scales = checked(at).zip(&exact).map(scale).collect();
        Self { analyzer, space, point, exact, scales }
    }

    /// The error of each response along one variable.
    fn errors(&self, variable: usize) -> Result<Vec<f64>> {
        let mut best = vec![f64::INFINITY; self.exact.len()];
        for step in STEPS {
            let differences = self.differences(variable, step)?;
            for (r, least) in best.iter_mut().enumerate() {
                let found = differences.get(r).filter(|found| found.len() == self.exact[r].len());
                let errors = found
                    .into_iter()
                    .flatten()
                    .zip(&self.exact[r])
                    .map(|(found, exact)| (found - exact[variable]).abs() / self.scales[r]);
                // A derivative that is absent or not a number is wholly wrong.
                let errors = errors.map(|error| if error.is_nan() { 1.0 } else { error });
                *least = least.min(errors.reduce(f64::max).unwrap_or(1.0));
            }
            if best.iter().all(|&error| error < 1e-6) {
                break;
            }
        }
        Ok(best)
    }

    /// Central differences, or one-sided ones of the same order at a bound.
    fn differences(&self, variable: usize, step: f64) -> Result<Vec<Vec<f64>>> {
        let (here, length) = (self.point[variable], step * self.space.range(variable));
        let (lower, upper) = self.space.variables[variable].bounds.ends();
        let stencil: &[(f64, f64)] = match (here - length < lower, here + length > upper) {
            (true, _) => &[(0.0, -1.5), (1.0, 2.0), (2.0, -0.5)],
            (_, true) => &[(0.0, 1.5), (-1.0, -2.0), (-2.0, 0.5)],
            _ => &[(1.0, 0.5), (-1.0, -0.5)],
        };
        let mut sums: Vec<Vec<f64>> = Vec::new();
        for &(offset, weight) in stencil {
            let mut point = self.point.to_vec();
            point[variable] += offset * length;
            let responses = self.analyzer.evaluate_all(&self.space.design(&point, false))?;
            sums.resize(responses.all().len(), Vec::new());
            for (sum, jets) in sums.iter_mut().zip(checked(&responses)) {
                sum.resize(jets.len(), 0.0);
                sum.iter_mut().zip(jets).for_each(|(sum, jet)| *sum += weight * jet.value / step);
            }
        }
        Ok(sums)
    }
}
