//! Converts between windIO's damping, which is in proportion to stiffness, and damping ratios.
//!
//! A coefficient `mu` gives a mode of angular frequency `ω` the ratio `mu ω / 2`.

use bladewright_api::math::{invert_definite, linear};
use bladewright_turbine::Blade;

/// The strain, counted from 0, that governs the flapwise, edgewise and torsion mode.
const STRAINS: [usize; 3] = [4, 3, 5];
const STEPS: usize = 200;
const ITERATIONS: usize = 8;

/// The damping ratios of the first modes. A coefficient of zero means unknown.
pub(super) fn ratios(mu: &[f64], blade: &Blade) -> [Option<f64>; 3] {
    STRAINS.map(|strain| {
        let mu = mu.get(strain).filter(|&&mu| mu != 0.0)?;
        Some(0.5 * mu * first_frequency(blade, strain)?)
    })
}

/// The six coefficients that give a blade its damping ratios. Shear has that of its bending, and
/// extension that of torsion.
pub(super) fn coefficients(blade: &Blade) -> [f64; 6] {
    let of =
        |mode: usize| Some(2.0 * blade.damping[mode]? / first_frequency(blade, STRAINS[mode])?);
    let [flap, edge, torsion] = [0, 1, 2].map(|mode| of(mode).unwrap_or(0.0));
    [flap, edge, torsion, edge, flap, torsion]
}

/// The first angular frequency of the blade's table as a straight, uncoupled cantilever, by
/// Stodola's iteration: the shape is loaded by its own inertia, and integrated to the next shape.
fn first_frequency(blade: &Blade, strain: usize) -> Option<f64> {
    let (mut spans, mut stiffnesses, mut inertias) = (Vec::new(), Vec::new(), Vec::new());
    let (order, motion) = if strain == 5 { (1, 5) } else { (2, 0) };
    for section in &blade.elastic {
        spans.push(section.span);
        stiffnesses.push(invert_definite(&section.stiffness)?[strain][strain].recip());
        inertias.push(section.mass[motion][motion]);
    }
    spans.first()?;
    let at = |values: &[f64], i: usize| linear(&spans, values, (i as f64 + 0.5) / STEPS as f64);
    let step = (blade.length.at(1.0) - blade.length.at(0.0)) / STEPS as f64;
    let integrate = |values: &mut [f64]| {
        for _ in 0..order {
            let mut sum = 0.0;
            for value in values.iter_mut() {
                (*value, sum) = (sum + 0.5 * step * *value, sum + step * *value);
            }
        }
    };
    let (mut shape, mut tip) = (vec![1.0; STEPS], 1.0);
    for _ in 0..ITERATIONS {
        shape.iter_mut().enumerate().for_each(|(i, x)| *x *= at(&inertias, i) / tip);
        shape.reverse();
        integrate(&mut shape);
        shape.reverse();
        shape.iter_mut().enumerate().for_each(|(i, x)| *x /= at(&stiffnesses, i));
        integrate(&mut shape);
        tip = shape[STEPS - 1];
    }
    Some(tip.recip().sqrt()).filter(|frequency| frequency.is_normal())
}
