//! Estimates a blade's first modes, to convert between damping coefficients and damping ratios.
//!
//! Each is that of a straight cantilever at rest, without shear or coupling. Stodola's iteration
//! finds it: the beam is loaded with the inertia of a shape, and its deflection is the next shape.

use bladewright_api::math::{invert_definite, linear};
use bladewright_turbine::{ElasticSection, PointMass};

/// The indices of flapwise bending, edgewise bending and torsion among a section's strains.
pub const STRAINS: [usize; 3] = [4, 3, 5];
const STRIPS: usize = 200;
/// Each step of the iteration divides the error by three or more.
const ITERATIONS: usize = 12;

pub struct FirstMode {
    /// The angular frequency, rad/s.
    pub frequency: f64,
    /// The strain energy of each strip, to some scale.
    energies: Vec<f64>,
}

impl FirstMode {
    /// The mean of one value per section, weighted by the mode's strain energy.
    pub fn mean(&self, sections: &[ElasticSection], values: &[f64]) -> f64 {
        let strips = at_strips(sections, values).into_iter().zip(&self.energies);
        strips.map(|(value, energy)| value * energy).sum::<f64>()
            / self.energies.iter().sum::<f64>()
    }
}

/// The first flapwise, edgewise and torsion frequency, rad/s.
pub fn first_frequencies(
    sections: &[ElasticSection],
    masses: &[PointMass],
    length: f64,
) -> [Option<f64>; 3] {
    first_modes(sections, masses, length).map(|mode| Some(mode?.frequency))
}

/// The first flapwise, edgewise and torsion mode. There is none where the inertia is zero.
pub fn first_modes(
    sections: &[ElasticSection],
    masses: &[PointMass],
    length: f64,
) -> [Option<FirstMode>; 3] {
    let step = length / STRIPS as f64;
    STRAINS.map(|k| {
        let (motion, order) = if k == 5 { (5, 1) } else { (0, 2) };
        let stiffness =
            sections.iter().map(|own| Some(invert_definite(&own.stiffness)?[k][k].recip()));
        let stiffness = at_strips(sections, &stiffness.collect::<Option<Vec<_>>>()?);
        let inertia: Vec<f64> = sections.iter().map(|own| own.mass[motion][motion]).collect();
        let mut inertia = at_strips(sections, &inertia);
        for point in masses.iter().filter(|_| motion == 0) {
            inertia[((point.span * STRIPS as f64) as usize).min(STRIPS - 1)] += point.mass / step;
        }
        Some(iterate(&stiffness, &inertia, step, order)).filter(|mode| mode.frequency.is_normal())
    })
}

/// One value per section, at the middle of each strip.
fn at_strips(sections: &[ElasticSection], values: &[f64]) -> Vec<f64> {
    let spans: Vec<f64> = sections.iter().map(|section| section.span).collect();
    let at = |span: f64| match spans[..] {
        [first, .., last] if first < last => linear(&spans, values, span),
        _ => values.first().copied().unwrap_or(0.0),
    };
    (0..STRIPS).map(|strip| at((strip as f64 + 0.5) / STRIPS as f64)).collect()
}

/// `order` is the number of integrations from load to moment, and from strain to displacement.
fn iterate(stiffness: &[f64], inertia: &[f64], step: f64, order: usize) -> FirstMode {
    let (mut shape, mut growth, mut energies) = (vec![1.0; STRIPS], 1.0_f64, Vec::new());
    for _ in 0..ITERATIONS {
        shape.iter_mut().zip(inertia).for_each(|(value, inertia)| *value *= inertia / growth);
        (0..order).for_each(|_| integrate(shape.iter_mut().rev(), step));
        energies = shape.iter().zip(stiffness).map(|(moment, own)| moment * moment / own).collect();
        shape.iter_mut().zip(stiffness).for_each(|(value, stiffness)| *value /= stiffness);
        (0..order).for_each(|_| integrate(shape.iter_mut(), step));
        growth = shape[STRIPS - 1];
    }
    FirstMode { frequency: growth.sqrt().recip(), energies }
}

/// Replaces the value at the middle of each strip by the integral up to there.
fn integrate<'a>(values: impl Iterator<Item = &'a mut f64>, step: f64) {
    let mut sum = 0.0;
    for value in values {
        let part = *value * step;
        (*value, sum) = (sum + 0.5 * part, sum + part);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rotor::blade::diagonal;

    #[test]
    fn a_uniform_cantilever_has_the_classical_frequencies() {
        let stiffness = diagonal([1e9, 1e9, 1e9, 1.6e7, 4e6, 1e6]);
        let section = ElasticSection { span: 0.0, stiffness, mass: diagonal([20.0; 6]) };
        let bending = |stiffness: f64| 3.516_015 * (stiffness / 20.0).sqrt() / 81.0;
        let torsion = std::f64::consts::FRAC_PI_2 * 5e4_f64.sqrt() / 9.0;
        let exact = [bending(4e6), bending(1.6e7), torsion];
        for (found, exact) in first_frequencies(&[section], &[], 9.0).into_iter().zip(exact) {
            assert!((found.unwrap() / exact - 1.0).abs() < 1e-4, "{found:?} for {exact}");
        }
    }
}
