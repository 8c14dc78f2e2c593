//! Converts between windIO's damping, which is in proportion to stiffness, and damping ratios.
//!
//! A coefficient `mu` gives a mode of angular frequency `ω` the ratio `mu ω / 2`.

use bladewright_turbine::Blade;

use crate::first_modes::{STRAINS, first_frequencies};

/// The damping ratios of the first modes. A coefficient of zero means unknown.
pub(super) fn ratios(mu: &[f64], blade: &Blade) -> [Option<f64>; 3] {
    let frequencies = frequencies(blade);
    std::array::from_fn(|k| {
        Some(0.5 * mu.get(STRAINS[k]).filter(|&&mu| mu != 0.0)? * frequencies[k]?)
    })
}

/// The six coefficients that give a blade its damping ratios. Shear has that of its bending, and
/// extension that of torsion.
pub(super) fn coefficients(blade: &Blade) -> [f64; 6] {
    let frequencies = frequencies(blade);
    let of = |mode: usize| Some(2.0 * blade.damping[mode]? / frequencies[mode]?);
    let [flap, edge, torsion] = [0, 1, 2].map(|mode| of(mode).unwrap_or(0.0));
    [flap, edge, torsion, edge, flap, torsion]
}

fn frequencies(blade: &Blade) -> [Option<f64>; 3] {
    first_frequencies(&blade.elastic, &[], blade.length.at(1.0) - blade.length.at(0.0))
}
