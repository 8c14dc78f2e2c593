//! Converts Rayleigh damping, `C = α M + β K`, to the damping ratios of the first modes:
//!
//! ```text
//! ζ = α / (2 ω) + β ω / 2
//! ```
//!
//! Each frequency `ω` is estimated by Stodola's iteration, on a straight cantilever at rest that
//! moves in one direction only.

use bladewright_api::Result;
use bladewright_api::math::{invert_definite, linear};
use bladewright_turbine::Blade;

use super::Model;
use crate::syntax::keywords::Keywords;

const SEGMENTS: usize = 200;
const ITERATIONS: usize = 8;
/// The largest damping ratio that a simulation takes.
const LARGEST_RATIO: f64 = 0.5;

/// A kind of mode, in the order of [`Blade::damping`].
#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Flap,
    Edge,
    Torsion,
}

pub(super) struct Rayleigh {
    /// `β` of each kind of motion, s.
    stiffness: [f64; 3],
    /// `β` at each section, which goes before the other.
    by_section: Option<Vec<f64>>,
    /// `α`, 1/s.
    mass: f64,
}

impl Rayleigh {
    pub(super) fn read(file: &Keywords, by_section: Option<Vec<f64>>) -> Result<Option<Self>> {
        let key = ["RAYLEIGHDMP_ANISO", "RAYLEIGHDMP"].into_iter().find(|k| file.find(k).is_some());
        let Some(key) = key else {
            return Ok(by_section.is_some().then_some(Self {
                stiffness: [0.0; 3],
                by_section,
                mass: 0.0,
            }));
        };
        let values = file.numbers(key)?;
        let (stiffness, mass) = match (key, &values[..]) {
            _ if values.iter().any(|value| *value < 0.0) => {
                return Err(file.error(key, "cannot be negative"));
            }
            ("RAYLEIGHDMP", &[all, ref mass @ ..]) => ([all; 3], mass.first()),
            (_, &[flap, edge, torsion, _, ref mass @ ..]) => ([flap, edge, torsion], mass.first()),
            _ => return Err(file.error(key, "has too few numbers")),
        };
        Ok(Some(Self { stiffness, by_section, mass: mass.copied().unwrap_or(0.0) }))
    }

    /// Sets the damping of the model's blade, whose sections and point masses must be set.
    pub(super) fn apply(&self, model: &mut Model) {
        let blade = &mut model.turbine.blade;
        let ratios =
            [Motion::Flap, Motion::Edge, Motion::Torsion].map(|own| self.ratio(blade, own));
        blade.damping = ratios.map(|ratio| ratio.map(|ratio| ratio.min(LARGEST_RATIO)));
        if ratios.contains(&None) {
            model.files.note(
                "the str file's Rayleigh damping is not used where the blade's length or inertia \
                 is unknown, since it depends on the frequency",
            );
        }
        if let Some(ratio) = ratios.into_iter().flatten().find(|ratio| *ratio > LARGEST_RATIO) {
            model.files.note(format!(
                "the str file's Rayleigh damping gives a first mode {ratio:.2} of critical \
                 damping, which is lowered to {LARGEST_RATIO}"
            ));
        }
    }

    fn ratio(&self, blade: &Blade, motion: Motion) -> Option<f64> {
        let spans: Vec<f64> = blade.elastic.iter().map(|section| section.span).collect();
        let along = |values: &[f64]| -> Vec<f64> {
            let middle = |i: usize| (i as f64 + 0.5) / SEGMENTS as f64;
            let within = |span: f64| span.clamp(spans[0], spans[spans.len() - 1]);
            (0..SEGMENTS).map(|i| linear(&spans, values, within(middle(i)))).collect()
        };
        let (strain, displacement) = match motion {
            Motion::Flap => (4, 0),
            Motion::Edge => (3, 1),
            Motion::Torsion => (5, 5),
        };
        let sections = blade.elastic.iter();
        let stiffness = sections.clone().map(|section| {
            invert_definite(&section.stiffness).map(|compliance| 1.0 / compliance[strain][strain])
        });
        let stiffness = along(&stiffness.collect::<Option<Vec<f64>>>()?);
        let inertia: Vec<f64> = sections.map(|own| own.mass[displacement][displacement]).collect();
        let mut inertia = along(&inertia);
        let step = blade.length.at(1.0) / SEGMENTS as f64;
        for point in blade.point_masses.iter().filter(|_| motion != Motion::Torsion) {
            inertia[((point.span * SEGMENTS as f64) as usize).min(SEGMENTS - 1)] +=
                point.mass / step;
        }

        let order = if motion == Motion::Torsion { 1 } else { 2 };
        let (frequency, energy) = first_mode(&stiffness, &inertia, step, order);
        // A coefficient that varies along the span counts by the mode's strain energy.
        let beta = self.by_section.as_ref().map_or(self.stiffness[motion as usize], |values| {
            dot(&along(values), &energy) / energy.iter().sum::<f64>()
        });
        let ratio = 0.5 * (self.mass / frequency + beta * frequency);
        (ratio.is_finite() && ratio >= 0.0).then_some(ratio)
    }
}

/// The angular frequency of the first mode, and the strain energy of each segment to some scale.
/// The strain is the displacement's derivative of this `order`.
fn first_mode(stiffness: &[f64], inertia: &[f64], step: f64, order: usize) -> (f64, Vec<f64>) {
    let (mut shape, mut mode) = (vec![1.0; stiffness.len()], (f64::NAN, Vec::new()));
    for _ in 0..ITERATIONS {
        let mut moments = products(inertia, &shape);
        (0..order).for_each(|_| integrate(moments.iter_mut().rev(), step));
        shape = moments.iter().zip(stiffness).map(|(moment, own)| moment / own).collect();
        let energy = products(&moments, &shape);
        (0..order).for_each(|_| integrate(shape.iter_mut(), step));
        let modal_mass = dot(&products(inertia, &shape), &shape);
        mode = ((energy.iter().sum::<f64>() / modal_mass).sqrt(), energy);
        shape.iter_mut().for_each(|value| *value /= modal_mass.sqrt());
    }
    mode
}

/// Replaces the values at the segments' middles by their integral from the first segment's start.
fn integrate<'a>(values: impl Iterator<Item = &'a mut f64>, step: f64) {
    let mut sum = 0.0;
    for value in values {
        let part = *value * step;
        (*value, sum) = (sum + 0.5 * part, sum + part);
    }
}

fn products(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a * b).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    products(a, b).iter().sum()
}
