//! The best power coefficients of Madsen et al. (2010): three blades from a tenth of the radius,
//! with tip loss and a lift-to-drag ratio of 100.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use bladewright_api::aero::{AeroInput, AeroStation, Rotor};
use bladewright_api::data::constants;
use bladewright_api::{Dual, LANES, make};
use bladewright_test_support::Subject;
use serde_json::json;

use crate::rotors::*;

const STATIONS: usize = 40;
const RADIUS: f64 = 50.0;

/// Optimises each chord. The polar is the same at every angle, so twist plays no part.
fn best_power(model: &AnyModel, ratio: f64) -> f64 {
    let station = |i: usize| {
        let r = 0.1 + 0.9 * (FRAC_PI_2 * i as f64 / STATIONS as f64).sin();
        // Glauert's optimum without losses, as a start.
        let angle = 2.0 / 3.0 * (1.0 / (ratio * r)).atan();
        let chord = 8.0 * PI * r * RADIUS * (1.0 - angle.cos()) / 3.0;
        make!(AeroStation { position: [0.0, 0.0, r * RADIUS], chord })
    };
    let rotor = make!(Rotor {
        blades: 3,
        hub_radius: 0.1 * RADIUS,
        tip: [0.0, 0.0, RADIUS],
        stations: (0..STATIONS).map(station).collect(),
        polars: Arc::new(vec![polar(|_| [1.0, 0.01, 0.0])]),
    });
    let mut input = input(rotor, vec![point(10.0, ratio * 10.0 / RADIUS, 0.0)]);

    // Each chord climbs its own slope, with a step that shrinks whenever it passes the top.
    let mut steps = [0.1_f64; STATIONS];
    for _ in 0..60 {
        let solution = model.solve(&input).unwrap();
        let fixed: AeroInput<Dual> = constants(&input);
        for first in (0..STATIONS).step_by(LANES) {
            let mut seeded = fixed.clone();
            (0..LANES)
                .for_each(|lane| seeded.rotor.stations[first + lane].chord.tangents[lane] = 1.0);
            let slopes = solution.tangents(&seeded).unwrap().points[0].torque.tangents;
            for (i, slope) in (first..).zip(slopes) {
                steps[i] *= if slope * steps[i] < 0.0 { -0.5 } else { 1.1 };
                input.rotor.stations[i].chord *= steps[i].exp();
            }
        }
    }
    assert!(steps.iter().all(|step| step.abs() < 1e-3), "the chords did not settle: {steps:?}");
    let loads = &model.loads(&input)[0];
    assert!(loads.flags.is_empty());
    coefficients(&input, 0, loads)[0]
}

#[test]
fn the_best_rotors_are_those_published() {
    let ratios = [5.0, 6.0, 7.0, 8.0, 9.0];
    let plain = bem(json!({ "high_induction": "madsen", "hub_loss": false }));
    let corrected = bemcor(json!({ "hub_loss": false }));
    let [plain, corrected] =
        [plain, corrected].map(|model| ratios.map(|ratio| best_power(&model, ratio)));
    for (model, powers, peak, best, at_five, pin) in [
        ("`bem` with `madsen`", plain, 3, 0.502, 0.489, 0.0005),
        ("`bemcor`", corrected, 2, 0.500, 0.4945, 0.001),
    ] {
        let case =
            format!("Best Cp, {model}, which peaks at a tip speed ratio of {}", ratios[peak]);
        let claim = Subject::Aerodynamics.claim(case, format!("Madsen et al.: {best:.3} there"));
        claim.tolerance(0.002).pin(pin).hold_near(powers[peak], best);
        assert!((powers[0] - at_five).abs() < 0.002);
        assert!(powers.iter().all(|&power| power <= powers[peak]));
    }
    assert!(corrected[1] > plain[1] && corrected[3] < plain[3], "the curves cross near 7");
}
