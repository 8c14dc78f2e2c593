//! Finds continuous sizes, and their derivatives.
//!
//! Under fixed section forces the inverse of an index is nearly linear in the section's own size. So
//! each step solves a linear model of every section, with one multiplier that shares out stiffness
//! until the tip deflection is met. Anderson's method takes up how the forces follow the sizes.

use bladewright_api::anderson::Anderson;
use bladewright_api::{Error, Result};
use bladewright_autodiff::Jet;
use bladewright_design::Design;
use bladewright_input::AtKey;
use nalgebra::{DMatrix, DVector, DVectorView};

use crate::problem::{Governs, SizingProblem, SizingResult, Trial, Trials};

/// The tolerance at which differences of responses are smooth, over the spar's scale.
pub(crate) const TIGHT: f64 = 1e-11;
/// A step below this share of the scale that no longer shrinks is the models' own rounding.
const ROUNDING: f64 = 1e-9;
/// The share of each limit that is aimed at, so that what the iteration leaves does not break it.
const AIM: f64 = 1.0 - 1e-8;
/// The largest factor by which a size changes in one step.
const REACH: f64 = 4.0;
/// Slopes are measured again after a size has changed by this share.
const STALE: f64 = 0.05;
const MAX_ITERATIONS: usize = 60;
/// The index of the first extra variable: above the design's, and below those of root searches.
const FIRST_UNKNOWN: usize = usize::MAX / 2;

/// How fast the inverse of each of a section's indices, and of its demand for stiffness, grows
/// with its size, relative to itself.
struct Slopes {
    usage: Vec<f64>,
    stiffness: f64,
}

/// The sizes that the linear models ask for.
struct Proposal {
    sizes: Vec<f64>,
    governs: Vec<Governs>,
    stiffening: f64,
}

/// Iterates until no size would change by more than `tolerance`.
pub(crate) fn solve(trials: &Trials, tolerance: f64) -> Result<SizingResult> {
    let (problem, spar) = (trials.problem, &trials.problem.spar);
    let bounded = |size: f64| size.clamp(spar.bounds[0], spar.bounds[1]);
    let start = spar.sections.iter().map(|&section| bounded(spar.input(problem.span(section))));
    let mut trial = trials.load(start.collect())?;
    let (mut slopes, mut measured_at) = (measure(trials, &trial)?, trial.sizes.clone());
    let (mut accelerator, mut last_step, mut slowest) =
        (Accelerator::new(Vec::new()), f64::INFINITY, 0);
    for _ in 0..MAX_ITERATIONS {
        let proposal = propose(problem, &trial, &slopes);
        let steps = proposal.sizes.iter().zip(&trial.sizes).map(|(new, old)| (new - old).abs());
        let step;
        (slowest, step) = steps.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        if step <= tolerance || (step < ROUNDING * spar.scale && step > 0.5 * last_step) {
            return Ok(trial.found(proposal.governs, proposal.stiffening));
        }
        last_step = step;
        let next = accelerator.next_sizes(&trial.sizes, proposal);
        trial = trials.load(next.into_iter().map(bounded).collect())?;
        if trial.sizes.iter().zip(&measured_at).any(|(new, old)| (new - old).abs() > STALE * old) {
            (slopes, measured_at) = (measure(trials, &trial)?, trial.sizes.clone());
            accelerator = Accelerator::new(Vec::new());
        }
    }
    let span = problem.span(spar.sections[slowest]);
    Err(Error::not_converged(format!("the size at span {span:.2} does not settle"))
        .at_key("sizing"))
}

fn measure(trials: &Trials, trial: &Trial) -> Result<Vec<Slopes>> {
    const NUDGE: f64 = 1e-4;
    let problem = trials.problem;
    let nudged: Vec<f64> = trial.sizes.iter().map(|size| size * (1.0 + NUDGE)).collect();
    let probed = trials.probe(&nudged, trial)?;
    let slopes = problem.spar.sections.iter().zip(&trial.sizes).map(|(&section, size)| {
        // An index that the size does not lower gets a slight slope, which sends the size to a bound.
        let slope = |here: &Jet, there: &Jet| {
            let gain = if there.value > 0.0 { here.value / there.value - 1.0 } else { 0.0 };
            (gain / (NUDGE * size)).max(1e-4 / problem.spar.scale)
        };
        let [here, there] =
            [&trial.utilisation, &probed].map(|utilisation| problem.usage(utilisation, section));
        Slopes {
            usage: here.iter().zip(&there).map(|(here, there)| slope(here, there)).collect(),
            stiffness: slope(
                &problem.demand(&trial.utilisation, section),
                &problem.demand(&probed, section),
            ),
        }
    });
    Ok(slopes.collect())
}

/// The linear model of one section.
struct SectionModel {
    size: f64,
    /// The least size that the indices and the lower bound allow, and which of them sets it.
    least: (f64, Governs),
    most: f64,
    demand: f64,
    slope: f64,
    deflection: f64,
}

impl SectionModel {
    fn new(problem: &SizingProblem, trial: &Trial, unknown: usize, slopes: &Slopes) -> Self {
        let (section, size) = (problem.spar.sections[unknown], trial.sizes[unknown]);
        let mut least = (problem.spar.bounds[0].max(size / REACH), Governs::LowerBound);
        let usage = problem.usage(&trial.utilisation, section);
        for (index, (usage, slope)) in usage.iter().zip(&slopes.usage).enumerate() {
            let needed = size + (usage.value / AIM - 1.0) / slope;
            if usage.value > 0.0 && needed > least.0 {
                least = (needed, Governs::Index(index));
            }
        }
        Self {
            size,
            least,
            most: problem.spar.bounds[1].min(size * REACH),
            demand: problem.demand(&trial.utilisation, section).value,
            slope: slopes.stiffness,
            deflection: trial.utilisation.sections[section].deflection,
        }
    }

    fn size_at(&self, stiffening: f64) -> (f64, Governs) {
        let stiff = self.size + (stiffening * self.demand - 1.0) / self.slope;
        let wanted = match stiffening * self.demand > 0.0 && stiff > self.least.0 {
            true => (stiff, Governs::Deflection),
            false => self.least,
        };
        if wanted.0 > self.most { (self.most, Governs::UpperBound) } else { wanted }
    }

    /// What the section's new size adds to the tip deflection.
    fn added_deflection(&self, stiffening: f64) -> f64 {
        let stiffness = 1.0 + self.slope * (self.size_at(stiffening).0 - self.size);
        self.deflection * (1.0 / stiffness.max(0.1) - 1.0)
    }
}

fn propose(problem: &SizingProblem, trial: &Trial, slopes: &[Slopes]) -> Proposal {
    let models =
        slopes.iter().enumerate().map(|(i, slopes)| SectionModel::new(problem, trial, i, slopes));
    let models: Vec<SectionModel> = models.collect();
    let slack = AIM * problem.tip_deflection - trial.utilisation.tip.value;
    let too_soft = |stiffening: f64| {
        models.iter().map(|model| model.added_deflection(stiffening)).sum::<f64>() > slack
    };
    let top = models.iter().fold(0.0, |top, model| model.demand.max(top));
    let mut stiffening = 0.0;
    if top > 0.0 && too_soft(0.0) {
        let mut bracket = [1e-6 / top, 1e9 / top];
        for _ in 0..64 {
            let middle = (bracket[0] * bracket[1]).sqrt();
            bracket[usize::from(!too_soft(middle))] = middle;
        }
        stiffening = bracket[1];
    }
    let (sizes, governs) = models.iter().map(|model| model.size_at(stiffening)).unzip();
    Proposal { sizes, governs, stiffening }
}

/// Anderson's method over the steps in which the same things govern, as only then is the map smooth.
struct Accelerator {
    governs: Vec<Governs>,
    anderson: Anderson,
}

impl Accelerator {
    fn new(governs: Vec<Governs>) -> Self {
        let product = |a: &[f64], b: &[f64]| {
            DVectorView::from_slice(a, a.len()).dot(&DVectorView::from_slice(b, b.len()))
        };
        Self { governs, anderson: Anderson::windowed(5).orthonormal_in(product) }
    }

    /// The sizes to try after `sizes`. A long jump from the proposal is not trusted.
    fn next_sizes(&mut self, sizes: &[f64], proposal: Proposal) -> Vec<f64> {
        if proposal.governs != self.governs {
            *self = Self::new(proposal.governs);
        }
        let mut next = sizes.to_vec();
        self.anderson.advance(&mut next, proposal.sizes.clone(), 0.0);
        let distance = |from: &[f64]| {
            (DVector::from_column_slice(from) - DVector::from_column_slice(&proposal.sizes)).norm()
        };
        if distance(&next) < 10.0 * distance(sizes) { next } else { proposal.sizes }
    }
}

/// The sizes with their gradients, by the implicit function theorem on the conditions that govern.
pub(crate) fn differentiate(
    problem: &SizingProblem,
    design: &Design,
    found: &SizingResult,
) -> Result<Vec<Jet>> {
    let mut sizes: Vec<Jet> = found.sizes.iter().copied().map(Jet::from).collect();
    let is_free = |&i: &usize| matches!(found.governs[i], Governs::Index(_) | Governs::Deflection);
    let free: Vec<usize> = (0..sizes.len()).filter(is_free).collect();
    if free.is_empty() {
        return Ok(sizes);
    }
    for (unknown, &i) in free.iter().enumerate() {
        sizes[i] = Jet::variable(found.sizes[i], FIRST_UNKNOWN + unknown);
    }
    let seeded = design.sized(problem.sized_values(sizes.clone()));
    let checker = &problem.checker;
    let utilisation = checker.read(&checker.inputs.solver.solve(&seeded, checker.checks)?)?;

    // Each of these keeps its value as the design moves.
    let stiffening = Jet::variable(1.0, FIRST_UNKNOWN + free.len()).scaled(found.stiffening);
    let held = free.iter().map(|&i| match (found.governs[i], problem.spar.sections[i]) {
        (Governs::Index(index), section) => problem.usage(&utilisation, section).swap_remove(index),
        (_, section) => problem.demand(&utilisation, section).times(&stiffening),
    });
    let tip = found.governs.contains(&Governs::Deflection).then(|| utilisation.tip.clone());
    let held: Vec<Jet> = held.chain(tip).collect();

    let mut jacobian = DMatrix::zeros(held.len(), held.len());
    let mut variables = Vec::new();
    for (row, condition) in held.iter().enumerate() {
        for (variable, slope) in condition.partials() {
            match variable.checked_sub(FIRST_UNKNOWN) {
                Some(unknown) if unknown < held.len() => jacobian[(row, unknown)] = slope,
                Some(_) => {}
                None => variables.push((row, slope, Jet::variable(0.0, variable))),
            }
        }
    }
    let inverse = jacobian.lu().try_inverse().ok_or_else(|| {
        Error::not_converged("the limits do not fix the sizes, so these have no derivatives")
            .at_key("sizing")
    })?;
    for (unknown, &i) in free.iter().enumerate() {
        let slopes = variables.iter().map(|(row, slope, x)| (-inverse[(unknown, *row)] * slope, x));
        sizes[i] = Jet::chain(found.sizes[i], slopes);
    }
    Ok(sizes)
}
