//! Converts between HAWC2's stiffness-proportional damping and the damping ratios of modes.
//!
//! A factor `β` on the stiffness gives a mode of angular frequency `ω` the ratio `ζ = β ω / 2`.
//! HAWC2 lists the factors for motion along `x` (edgewise), along `y` (flapwise) and about `z`.

use bladewright_api::Result;
use bladewright_turbine::Blade;

use super::htc::Command;
use crate::first_modes::first_frequencies;
use crate::rotor::model_files::ModelFiles;

pub(super) fn read(body: &Command, blade: &mut Blade, files: &mut ModelFiles) -> Result<()> {
    let given = body.optional::<6>("damping_posdef")?.or(body.optional("damping_aniso_v2")?);
    let Some([mass @ .., edge, flap, torsion]) = given else {
        return Ok(());
    };
    if blade.elastic.is_empty() {
        return Ok(());
    }
    let frequencies = frequencies(blade);
    for (k, factor) in [flap, edge, torsion].into_iter().enumerate() {
        blade.damping[k] = frequencies[k]
            .map(|own| 0.5 * factor * own)
            .filter(|ratio| *ratio > 0.0 && *ratio < 1.0);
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
    let frequencies = frequencies(blade);
    [1, 0, 2]
        .map(|k| blade.damping[k].zip(frequencies[k]).map_or(0.0, |(ratio, own)| 2.0 * ratio / own))
}

fn frequencies(blade: &Blade) -> [Option<f64>; 3] {
    first_frequencies(
        &blade.elastic,
        &blade.point_masses,
        blade.length.at(1.0) - blade.length.at(0.0),
    )
}
