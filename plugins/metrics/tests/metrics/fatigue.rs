use std::f64::consts::TAU;

use bladewright_api::make;
use bladewright_api::metric::MetricInput;
use bladewright_api::section::Layer;
use bladewright_metrics::AnalyticalFatigue;
use bladewright_test_support::{Checked, Claim, Subject, assert_close};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::turbine::{HUB, RADII, ROTOR_SPEED, TIP, as_tables, turbine};
use crate::{assert_exact_tangents, refusal, response, run, seeded};

const ROOT_MOMENT: f64 = 9.80665 * 250.0 * (TIP - HUB) * (TIP - HUB) / 2.0;
const REVOLUTION_RATE: f64 = 0.9 * ROTOR_SPEED / TAU;

fn value(options: Value, input: &MetricInput, name: &str) -> f64 {
    response(&run::<AnalyticalFatigue>(options, input), name).unwrap()
}

fn closed_form() -> Claim {
    Subject::Metrics.claim("Equivalent loads of a uniform blade", "Closed forms").tolerance(1e-12)
}

/// A chord of 3 m, always in a wind of 11 m/s.
fn rectangular() -> MetricInput {
    let mut input = turbine(&RADII);
    input.rotor.stations.iter_mut().for_each(|station| station.chord = 3.0);
    input.operation.iter_mut().for_each(|bin| bin.probability = 0.0);
    input.operation[1].probability = 1.0;
    input
}

/// The integral of `(r - hub) r^power` over the blade.
fn blade_integral(power: i32) -> f64 {
    let primitive = |n: i32| (TIP.powi(n) - HUB.powi(n)) / f64::from(n);
    primitive(power + 2) - HUB * primitive(power + 1)
}

#[test]
fn c1_of_the_nrel_5_mw_is_the_published_one() {
    let c1 = value(json!({}), &turbine(&RADII), "fatigue_c1");
    let claim = Subject::Metrics
        .claim("`fatigue_c1`, NREL 5 MW at 70 m/s tip speed", "Døssing: 2.545e5 m⁴/s");
    claim.tolerance(0.01).hold_close(c1, 2.545e5);
}

#[test]
fn c2_is_c1_times_thickness_and_modulus_over_stiffness() {
    let expected = ROTOR_SPEED * 3.0 * blade_integral(1) * 1.2 * 120e9 / 4e9;
    assert_close("c2", value(json!({}), &rectangular(), "fatigue_c2"), expected, 1e-12);
}

#[test]
fn turbulence_gives_the_closed_form() {
    let mut input = rectangular();
    input.site.shear = 0.0;
    let range = 0.14 * (0.75 * 11.0 + 5.6) * 0.5 * 1.225 * ROTOR_SPEED * 0.1f64.to_degrees() * 3.0;
    // The integral of y⁴ exp(-y) from 0 to 8, by parts.
    let spectrum = 24.0 - (-8f64).exp() * (4096.0 + 4.0 * 512.0 + 12.0 * 64.0 + 24.0 * 8.0 + 24.0);
    let expected = range * blade_integral(1) * (3.0 * ROTOR_SPEED * 0.7 * spectrum).powf(0.25);
    let options = json!({ "slope": 4, "lift_slope": 0.1 });
    closed_form().hold_close(value(options, &input, "flap_del"), expected);
}

#[test]
fn linear_shear_gives_one_cycle_a_revolution() {
    let mut input = rectangular();
    (input.site.shear, input.site.turbulence_intensity) = (1.0, 0.0);
    let range = 0.5 * 1.225 * ROTOR_SPEED * 0.1f64.to_degrees() * 3.0 * 0.7 * 11.0 * 2.0 / 90.0;
    let expected = range * blade_integral(2) * (ROTOR_SPEED / TAU).powf(0.1);
    closed_form().hold_close(value(json!({ "lift_slope": 0.1 }), &input, "flap_del"), expected);
}

#[test]
fn gravity_is_a_sine_of_twice_the_static_moment() {
    for slope in [4.0, 10.0, 100.0] {
        let expected = 2.0 * ROOT_MOMENT * REVOLUTION_RATE.powf(1.0 / slope);
        let range = value(json!({ "slope": slope }), &turbine(&RADII), "edge_del");
        closed_form().hold_close(range, expected);
    }
}

#[test]
fn gravity_strain_is_limited_by_the_material_of_the_trailing_edge() {
    let mut input = turbine(&RADII);
    let layer = |material, start, end| make!(Layer { material, thickness: 0.01, start, end });
    input.sections[1].layup.layers = vec![layer(1, 0.2, 0.3), layer(0, 0.9, 0.1)];
    let output = run::<AnalyticalFatigue>(json!({}), &input);
    let allowed = 8e8 / 40e9 * (REVOLUTION_RATE * 6.3e8).powf(-1.0 / 14.9);
    let index = &output.responses[4];
    assert_close("index", index.values[0], ROOT_MOMENT * 2.5 / 8e9 / allowed, 1e-12);
    assert_eq!((index.parts[1], &*index.places[1]), (index.values[0], "span 0.00, trailing edge"));
    let notes = output.notes.concat();
    assert!(["`slope` of 10", "6.300e8 cycles", "14.9", "glass"].iter().all(|s| notes.contains(s)));
}

#[test]
fn stiffness_tables_give_all_that_needs_no_material() {
    let (full, tables) = (turbine(&RADII), as_tables(turbine(&RADII)));
    let output = run::<AnalyticalFatigue>(json!({}), &tables);
    assert_eq!(output.responses[..3], run::<AnalyticalFatigue>(json!({}), &full).responses[..3]);
    assert!(
        output.responses[3..].iter().non_empty().all(|r| r.values.is_empty() && r.parts.is_empty())
    );
    let notes = output.notes.concat();
    assert!(notes.contains("`spar_modulus`") && notes.contains("`ultimate_strain`"));
    assert_exact_tangents::<AnalyticalFatigue>(
        json!({ "spar_modulus": 4e10, "ultimate_strain": 0.02 }),
        &tables,
    );
}

#[test]
fn impossible_input_is_refused() {
    let mut input = turbine(&RADII);
    assert!(refusal::<AnalyticalFatigue>(json!({ "slope": 0 }), &input).contains("`slope`"));
    input.sections[5].properties.stiffness[4][4] = 0.0;
    assert!(refusal::<AnalyticalFatigue>(json!({}), &input).starts_with("span 0.50"));
    input.rotor.hub_height = 0.0;
    assert!(refusal::<AnalyticalFatigue>(json!({}), &input).contains("hub height"));
}

#[test]
fn tangents_match_differences() {
    let mut input = turbine(&RADII);
    input.sections.iter_mut().for_each(|section| section.twist = 0.1);
    assert_exact_tangents::<AnalyticalFatigue>(json!({}), &input);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_flap_load_is_proportional_to_chord(factor in 0.5..2.0, slope in 3.0..30.0) {
        let mut input = turbine(&RADII);
        let before = value(json!({ "slope": slope }), &input, "flap_del");
        input.rotor.stations.iter_mut().for_each(|station| station.chord *= factor);
        assert_close("flap", value(json!({ "slope": slope }), &input, "flap_del"), factor * before, 1e-12);
    }
}
