//! Iterates the annuli and the wake corrections until they agree.
//!
//! Each pass solves the annuli with the current corrections, and computes new corrections from the
//! result. The feedback is weak, so a pass gains about one digit. The tangents solve the same
//! fixed-point problem, linearised at the solution.

use bladewright_api::{Dual, Error, LANES, Real, Result};

use super::Wake;
use crate::annulus::{
    Annuli, Correction, Partials, ROOT_TOLERANCE, SectorSolution, UNCORRECTED, UNDISTURBED,
    WakeSources,
};

/// The iteration has converged when no correction changes by more than this.
const TOLERANCE: f64 = 1e-12;
/// The same for their tangents, relative to the largest in each lane.
const TANGENT_TOLERANCE: f64 = 1e-10;
const MOST_PASSES: usize = 300;

/// The working space of the iteration.
#[derive(Default)]
pub struct Coupling<T> {
    sources: Vec<WakeSources<T>>,
    /// The corrections that the annuli were solved with.
    current: Vec<Correction<T>>,
    /// The corrections that follow from that solution.
    updated: Vec<Correction<T>>,
    /// `updated - current` in the last pass.
    residuals: Vec<Correction<T>>,
}

impl<T: Real> Coupling<T> {
    fn reset(&mut self, count: usize) {
        for (list, start) in [
            (&mut self.sources, UNDISTURBED),
            (&mut self.current, UNCORRECTED),
            (&mut self.updated, UNCORRECTED),
            (&mut self.residuals, [0.0; 3]),
        ] {
            list.clear();
            list.resize(count, start.map(T::from));
        }
    }

    /// Moves the current corrections towards the updated ones, and keeps the residuals.
    fn advance(&mut self, relaxation: &mut AitkenRelaxation, product: impl Fn(T, T) -> f64) {
        let (current, updated) = (self.current.as_flattened_mut(), self.updated.as_flattened());
        let residuals = self.residuals.as_flattened_mut();
        let (mut square, mut overlap) = (0.0, 0.0);
        for k in 0..residuals.len() {
            let residual = updated[k] - current[k];
            square += product(residual, residual);
            overlap += product(residual, residuals[k]);
            residuals[k] = residual;
        }
        let factor = relaxation.next(square, overlap);
        current
            .iter_mut()
            .zip(residuals)
            .for_each(|(current, &mut residual)| *current += residual * factor);
    }
}

/// Aitken's dynamic relaxation, which speeds up a slow iteration and damps one that oscillates.
/// With the residual `r`, and the residual `r0` and factor `ω0` of the pass before, the step is
/// `ω r`, where `ω = ω0 r0·(r0 - r) / |r - r0|²`.
struct AitkenRelaxation {
    factor: f64,
    last_square: f64,
}

impl AitkenRelaxation {
    fn new() -> Self {
        Self { factor: 1.0, last_square: 0.0 }
    }

    /// The factor `ω`, given `square = r·r` and `overlap = r·r0`.
    fn next(&mut self, square: f64, overlap: f64) -> f64 {
        let last = std::mem::replace(&mut self.last_square, square);
        let change = square - 2.0 * overlap + last;
        if last > 0.0 && change > 0.0 {
            let factor = self.factor * (last - overlap) / change;
            // A negative factor means that the residual grows in one direction. A stalled annulus
            // is then moving to another root, and plain steps let it get there.
            self.factor = if factor > 0.0 { factor.clamp(0.05, 3.0) } else { 1.0 };
        }
        self.factor
    }
}

impl Coupling<f64> {
    /// Solves annuli that have just been started, and returns their corrections.
    pub fn solve(&mut self, wake: &Wake<f64>, annuli: &mut Annuli) -> &[Correction<f64>] {
        self.reset(wake.annuli());
        let mut relaxation = AitkenRelaxation::new();
        // Early passes solve the annuli only roughly, because their corrections are still rough.
        let mut root_tolerance = 0.03;
        for _ in 0..MOST_PASSES {
            for (i, &correction) in self.current.iter().enumerate() {
                annuli.corrections.set_row(i, correction);
            }
            annuli.solve(root_tolerance);
            for (i, sources) in self.sources.iter_mut().enumerate() {
                *sources = annuli.wake_sources(i).unwrap_or(UNDISTURBED);
            }
            wake.correct(&self.sources, &mut self.updated);
            let pairs = self.updated.as_flattened().iter().zip(self.current.as_flattened());
            let residual = pairs.fold(0.0, |residual, (updated, current)| {
                Real::max(residual, (updated - current).abs())
            });
            if residual < TOLERANCE && root_tolerance <= ROOT_TOLERANCE {
                return &self.current;
            }
            root_tolerance =
                Real::max(Real::min(100.0 * residual, 0.5 * root_tolerance), ROOT_TOLERANCE);
            self.advance(&mut relaxation, |a, b| a * b);
        }
        annuli.fail();
        &self.current
    }
}

impl Coupling<Dual> {
    /// Adds the feedback of the wake to tangents that were found with the corrections held fixed.
    pub fn add_tangents(
        &mut self,
        wake: &Wake<Dual>,
        partials: &Partials,
        direct: &[WakeSources<Dual>],
        solution: &mut SectorSolution<Dual>,
    ) -> Result<()> {
        self.reset(wake.annuli());
        let solved = || (0..direct.len()).filter(|&i| solution.states[i].has_induction());
        let mut relaxation = AitkenRelaxation::new();
        let mut weights = None;
        for _ in 0..MOST_PASSES {
            for i in solved() {
                self.sources[i] = direct[i];
                partials.correct_sources(i, &self.current[i], &mut self.sources[i]);
            }
            wake.correct(&self.sources, &mut self.updated);
            let weights = *weights.get_or_insert_with(|| lane_weights(self.updated.as_flattened()));
            let product = |a: Dual, b: Dual| {
                (0..LANES)
                    .map(|k| (a.tangents[k] * weights[k]) * (b.tangents[k] * weights[k]))
                    .sum()
            };
            self.advance(&mut relaxation, product);
            if relaxation.last_square < TANGENT_TOLERANCE.powi(2) {
                for i in solved() {
                    partials.correct_wind(i, &self.current[i], &mut solution.winds[i]);
                }
                return Ok(());
            }
        }
        Err(Error::not_converged(
            "the derivatives of the wake corrections did not settle; a station may be on the edge of stall",
        ))
    }
}

/// One over the largest tangent of each lane. It makes lanes of different units comparable.
fn lane_weights(numbers: &[Dual]) -> [f64; LANES] {
    let mut largest = [f64::MIN_POSITIVE; LANES];
    for number in numbers {
        (0..LANES).for_each(|k| largest[k] = Real::max(largest[k], number.tangents[k].abs()));
    }
    largest.map(f64::recip)
}
