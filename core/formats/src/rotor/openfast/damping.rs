//! Converts between BeamDyn's damping and the damping ratios of the first modes.
//!
//! BeamDyn's damping is proportional to stiffness, with a coefficient `μ` for each strain. A mode of
//! the circular frequency `ω` then has the ratio `ζ = μ ω / 2`.

use std::array::from_fn;

use bladewright_api::Result;
use bladewright_turbine::{Blade, ElasticSection};

use crate::first_modes::{STRAINS, first_frequencies};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::Deck;
use crate::text::Text;

/// The damping ratios of the first flapwise, edgewise and torsion mode.
pub fn of_beamdyn(
    text: &Text,
    sections: &[ElasticSection],
    length: f64,
) -> Result<[Option<f64>; 3]> {
    let deck = Deck::new(text);
    let frequencies = || first_frequencies(sections, &[], length);
    match deck.optional("damp_type")?.or(deck.optional("damp_flag")?) {
        Some(0.0) => Ok([Some(0.0); 3]),
        Some(1.0) => {
            let (table, frequencies) = (deck.table("mu1", 1, 6)?, frequencies());
            let coefficients = &table.rows[0].values;
            Ok(from_fn(|k| frequencies[k].map(|own| 0.5 * coefficients[STRAINS[k]] * own)))
        }
        // Modal damping is listed by ascending frequency. The two lowest modes are taken to be the
        // first bending ones.
        Some(2.0) => {
            let listed = deck.entries(|_| false).into_iter().find(|entry| entry.key == "zeta");
            let ratios = listed.map_or_else(|| deck.entry("zeta"), Ok)?.numbers()?;
            let ([flap, edge, _], [first, second]) =
                (frequencies(), [0, 1].map(|i| ratios.get(i).copied()));
            Ok(if flap <= edge { [first, second, None] } else { [second, first, None] })
        }
        _ => Ok([None; 3]),
    }
}

/// Drops the ratios that no vibrating blade has. Models use them to reach a steady state quickly.
pub fn drop_impossible(blade: &mut Blade, files: &mut ModelFiles) {
    for (ratio, mode) in blade.damping.iter_mut().zip(["flapwise", "edgewise", "torsion"]) {
        if let Some(ratio) = ratio.take_if(|ratio| !(0.0..1.0).contains(ratio)) {
            files.note(format!(
                "the {mode} damping ratio of {ratio:.3} is not from 0 to 1, and is not used; set \
                 `simulation.damping`"
            ));
        }
    }
}
