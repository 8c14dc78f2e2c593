//! Finds where a rotor's power peaks.

use bladewright_api::Result;
use bladewright_autodiff::Jet;
use bladewright_autodiff::roots::{Root, Search};

use crate::rotor::plant::{Plant, Setpoint};

/// The tip speed ratios between which the peak is sought.
const RATIOS: [f64; 2] = [0.5, 25.0];
/// The spacing of a scan over them.
const SCAN_STEP: f64 = 0.1;

/// The tip speed ratio of most power at a pitch and a wind speed.
pub(super) fn best_ratio(plant: &Plant, pitch: &Jet, wind: f64) -> Result<Jet> {
    let wind = Jet::from(wind);
    let setpoint = |plant: &Plant, ratio: &Jet, factor: f64| Setpoint {
        wind: wind.clone(),
        speed: ratio.times(&wind).over(&plant.radius()).scaled(factor),
        pitch: pitch.clone(),
    };
    let climb = |search: Search| {
        let roots = plant.find_roots("the best tip speed ratio", &[search], &|plant, _, ratios| {
            let pair = |ratio| [0.99, 1.01].map(|factor| setpoint(plant, ratio, factor));
            power_drops(plant, &ratios.iter().flat_map(pair).collect::<Vec<_>>())
        });
        roots.map(|mut roots| roots.swap_remove(0))
    };
    if let Root::Found(ratio) = climb(Search { guess: 7.0, step: 1.0, range: RATIOS })? {
        return Ok(ratio);
    }

    // Where sharp stall puts steps into the power, a climb can end far from the highest peak.
    let count = ((RATIOS[1] - RATIOS[0]) / SCAN_STEP).round() as usize;
    let ratios: Vec<f64> = (0..=count).map(|i| RATIOS[0] + SCAN_STEP * i as f64).collect();
    let scanned: Vec<_> = ratios.iter().map(|&ratio| setpoint(plant, &ratio.into(), 1.0)).collect();
    let powers = plant.powers(&scanned)?;
    let best = (0..=count).max_by(|&a, &b| powers[a].value.total_cmp(&powers[b].value));
    let best = best.unwrap_or_default();
    if best == 0 || best == count {
        plant.warn(format!(
            "the rotor's power has no peak between tip speed ratios {} and {}, so it runs at {:.1}; set \
             `control.tip_speed_ratio`, or check `control.fine_pitch` and the sign of the twist",
            RATIOS[0], RATIOS[1], ratios[best]
        ));
        return Ok(ratios[best].into());
    }
    let (guess, range) = (ratios[best], [ratios[best - 1], ratios[best + 1]]);
    let peak = climb(Search { guess, step: 0.5 * SCAN_STEP, range })?;
    Ok(peak.clamped(&guess.into(), &guess.into()))
}

/// How much the power coefficient falls from the first to the second of each pair of setpoints.
///
/// The peak of power is defined as the place where this is zero. Unlike the true stationary point,
/// that has exact derivatives without second derivatives of the model.
pub(super) fn power_drops(plant: &Plant, pairs: &[Setpoint]) -> Result<Vec<Jet>> {
    let powers = plant.powers(pairs)?;
    let drop = |(p, s): (&[Jet], &[Setpoint])| {
        p[0].minus(&p[1]).scaled(1.0 / plant.wind_power(s[0].wind.value))
    };
    Ok(powers.chunks(2).zip(pairs.chunks(2)).map(drop).collect())
}
