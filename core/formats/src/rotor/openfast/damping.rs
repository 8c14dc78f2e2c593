//! Converts between BeamDyn's damping and the damping ratios of the first modes.
//!
//! BeamDyn's damping is proportional to stiffness, with a coefficient `μ` for each strain. A mode of
//! the circular frequency `ω` then has the ratio `ζ = μ ω / 2`.

use std::array::from_fn;

use bladewright_api::Result;
use bladewright_api::math::{invert_definite, linear};
use bladewright_turbine::{Blade, ElasticSection};

use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::Deck;
use crate::text::Text;

/// The indices of flapwise bending, edgewise bending and torsion among a section's strains.
pub const STRAINS: [usize; 3] = [4, 3, 5];
const STRIPS: usize = 200;
/// Each step of the iteration divides the error by three or more.
const ITERATIONS: usize = 12;

/// The damping ratios of the first flapwise, edgewise and torsion mode.
pub fn of_beamdyn(
    text: &Text,
    sections: &[ElasticSection],
    length: f64,
) -> Result<[Option<f64>; 3]> {
    let deck = Deck::new(text);
    let frequencies = || first_frequencies(sections, length);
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

/// Estimates of the first flapwise, edgewise and torsion frequency at rest, rad/s. Each is that of
/// a straight cantilever without shear or coupling. There is none where the inertia is zero.
pub fn first_frequencies(sections: &[ElasticSection], length: f64) -> [Option<f64>; 3] {
    let spans: Vec<f64> = sections.iter().map(|section| section.span).collect();
    let strips = |value: &dyn Fn(&ElasticSection) -> f64| -> Vec<f64> {
        let values: Vec<f64> = sections.iter().map(value).collect();
        let at = |span: f64| match spans[..] {
            [first, .., last] if first < last => linear(&spans, &values, span.clamp(first, last)),
            _ => values.first().copied().unwrap_or(0.0),
        };
        (0..STRIPS).map(|strip| at((strip as f64 + 0.5) / STRIPS as f64)).collect()
    };
    STRAINS.map(|k| {
        let stiffness =
            strips(&|own| invert_definite(&own.stiffness).map_or(0.0, |f| 1.0 / f[k][k]));
        let (inertia, order) = if k == 5 { (5, 1) } else { (2, 2) };
        let inertia = strips(&|section| section.mass[inertia][inertia]);
        let frequency = first_frequency(&stiffness, &inertia, order) / length.powi(order);
        (frequency.is_finite() && frequency > 0.0).then_some(frequency)
    })
}

/// Stodola's iteration on a cantilever of unit length: the inertia loads of a shape are integrated
/// to the next shape. `order` is the number of integrations from load to moment.
fn first_frequency(stiffness: &[f64], inertia: &[f64], order: i32) -> f64 {
    let integrate = |values: &mut dyn Iterator<Item = &mut f64>| {
        let mut sum = 0.0;
        for value in values {
            let part = *value / STRIPS as f64;
            (*value, sum) = (sum + 0.5 * part, sum + part);
        }
    };
    let (mut shape, mut growth) = (vec![1.0_f64; STRIPS], 0.0_f64);
    for _ in 0..ITERATIONS {
        shape.iter_mut().zip(inertia).for_each(|(value, inertia)| *value *= inertia);
        (0..order).for_each(|_| integrate(&mut shape.iter_mut().rev()));
        shape.iter_mut().zip(stiffness).for_each(|(value, stiffness)| *value /= stiffness);
        (0..order).for_each(|_| integrate(&mut shape.iter_mut()));
        growth = shape[STRIPS - 1];
        shape.iter_mut().for_each(|value| *value /= growth);
    }
    growth.sqrt().recip()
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
        for (found, exact) in first_frequencies(&[section], 9.0).into_iter().zip(exact) {
            assert!((found.unwrap() / exact - 1.0).abs() < 1e-4, "{found:?} for {exact}");
        }
    }
}
