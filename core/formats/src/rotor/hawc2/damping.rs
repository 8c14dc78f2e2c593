//! Converts between HAWC2's stiffness-proportional damping and the damping ratios of modes.
//!
//! A factor `β` on the stiffness gives a mode of angular frequency `ω` the ratio `ζ = β ω / 2`.
//! HAWC2 lists the factors for motion along `x` (edgewise), along `y` (flapwise) and about `z`.

use bladewright_api::Result;
use bladewright_api::math::{Matrix6, invert_definite, linear};
use bladewright_turbine::Blade;

use super::htc::Command;
use crate::rotor::model_files::ModelFiles;

const SEGMENTS: usize = 100;
/// Each iteration shrinks the second mode by the squared ratio of the frequencies, a fifth or less.
const ITERATIONS: usize = 12;

pub(super) fn read(body: &Command, blade: &mut Blade, files: &mut ModelFiles) -> Result<()> {
    let given = body.optional::<6>("damping_posdef")?.or(body.optional("damping_aniso_v2")?);
    let Some([mass @ .., edge, flap, torsion]) = given else {
        return Ok(());
    };
    let Some(frequencies) = first_frequencies(blade) else { return Ok(()) };
    for (k, factor) in [flap, edge, torsion].into_iter().enumerate() {
        blade.damping[k] =
            Some(0.5 * factor * frequencies[k]).filter(|ratio| *ratio > 0.0 && *ratio < 1.0);
        if factor != 0.0 && blade.damping[k].is_none() {
            files.note(format!(
                "not used: the blade's damping factor {factor}, with which no mode swings"
            ));
        }
    }
    if mass != [0.0; 3] {
        files.note(format!(
            "not used: the blade's mass-proportional damping {mass:?}. Its modes have less damping than in HAWC2"
        ));
    }
    Ok(())
}

/// HAWC2's three factors on the stiffness. They are zero where the blade's damping is unknown.
pub fn stiffness_factors(blade: &Blade) -> [f64; 3] {
    let Some(frequencies) = first_frequencies(blade) else { return [0.0; 3] };
    let factor = |k: usize| 2.0 * blade.damping[k].unwrap_or_default() / frequencies[k];
    [1, 0, 2].map(|k| Some(factor(k)).filter(|factor| factor.is_finite()).unwrap_or_default())
}

/// The first flapwise, edgewise and torsion frequency of the blade as a straight cantilever without
/// coupling, rad/s. Stodola's method finds each: it loads the beam with the inertia of a shape, and
/// takes the deflection as the next shape.
fn first_frequencies(blade: &Blade) -> Option<[f64; 3]> {
    let mut sections: Vec<_> = blade.elastic.iter().collect();
    sections.dedup_by_key(|section| section.span);
    let spans: Vec<f64> = sections.iter().map(|section| section.span).collect();
    let compliances: Option<Vec<Matrix6>> =
        sections.iter().map(|s| invert_definite(&s.stiffness)).collect();
    let compliances = compliances.filter(|all| all.len() > 1)?;
    let step = (blade.length.at(1.0) - blade.length.at(0.0)) / SEGMENTS as f64;
    let at_middles = |values: Vec<f64>| -> Vec<f64> {
        (0..SEGMENTS).map(|i| linear(&spans, &values, (i as f64 + 0.5) / SEGMENTS as f64)).collect()
    };
    // Each kind has its term of the stiffness and of the mass matrix, and its order of integration.
    Some([(4, 0, 2), (3, 0, 2), (5, 5, 1)].map(|(strain, motion, order)| {
        let stiffness = at_middles(compliances.iter().map(|c| 1.0 / c[strain][strain]).collect());
        let mut inertia = at_middles(sections.iter().map(|s| s.mass[motion][motion]).collect());
        for point in blade.point_masses.iter().filter(|_| motion == 0) {
            inertia[((point.span * SEGMENTS as f64) as usize).min(SEGMENTS - 1)] +=
                point.mass / step;
        }
        let (mut shape, mut tip) = (vec![1.0; SEGMENTS], 1.0_f64);
        for _ in 0..ITERATIONS {
            shape.iter_mut().zip(&inertia).for_each(|(value, inertia)| *value *= inertia / tip);
            (0..order).for_each(|_| integrate(shape.iter_mut().rev(), step));
            shape.iter_mut().zip(&stiffness).for_each(|(value, stiffness)| *value /= stiffness);
            (0..order).for_each(|_| integrate(shape.iter_mut(), step));
            tip = shape[SEGMENTS - 1];
        }
        tip.sqrt().recip()
    }))
}

/// Replaces the value at the middle of each segment by the integral up to there.
fn integrate<'a>(values: impl Iterator<Item = &'a mut f64>, step: f64) {
    let mut sum = 0.0;
    for value in values {
        let part = *value * step;
        *value = sum + 0.5 * part;
        sum += part;
    }
}
