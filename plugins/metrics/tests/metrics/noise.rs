use std::f64::consts::PI;

use bladewright_api::Metric;
use bladewright_api::metric::MetricInput;
use bladewright_metrics::{Bpm, Lowson};
use bladewright_test_support::{Checked, Subject};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::turbine::{RADII, radii, turbine};
use crate::{assert_exact_tangents, column, refusal, response, run, seeded};

fn power<M: Metric>(options: Value, input: &MetricInput) -> f64 {
    response(&run::<M>(options, input), "sound_power").unwrap()
}

/// The level of the summed energies; absent levels count for nothing.
pub fn sum(levels: impl IntoIterator<Item = f64>) -> f64 {
    10.0 * levels
        .into_iter()
        .filter(|l| !l.is_nan())
        .map(|l| 10f64.powf(l / 10.0))
        .sum::<f64>()
        .log10()
}

fn with_flow(mut input: MetricInput, speed_factor: f64, degrees: f64) -> MetricInput {
    for flow in input.operation.iter_mut().flat_map(|bin| &mut bin.loads.stations) {
        flow.relative_speed *= speed_factor;
        flow.angle_of_attack = degrees.to_radians();
    }
    input
}

fn every_source() -> Value {
    json!({ "boundary_layer": "untripped", "tip": "square", "trailing_edge_thickness": 0.004, "trailing_edge_angle": 9 })
}

#[test]
fn trailing_edge_noise_rises_with_about_the_fifth_power_of_speed() {
    fn exponent<M: Metric>() -> f64 {
        let [slow, fast] = [0.8, 1.2].map(|factor| {
            let output = run::<M>(
                json!({ "turbulence_intensity": 0 }),
                &with_flow(turbine(&RADII), factor, 3.0),
            );
            sum(column(&output, "sound_pressure_spectrum", "total_level").iter().copied())
        });
        (fast - slow) / (10.0 * 1.5f64.log10())
    }
    for (name, found) in [("lowson", exponent::<Lowson>()), ("bpm", exponent::<Bpm>())] {
        let case = format!("`{name}`: the power of speed that trailing-edge noise follows");
        Subject::Metrics.claim(case, "The fifth").tolerance(0.5).pin(0.2).hold_near(found, 5.0);
    }
}

#[test]
fn lowsons_trailing_edge_is_near_the_model_that_it_simplifies() {
    let (options, input) =
        (json!({ "turbulence_intensity": 0 }), with_flow(turbine(&RADII), 1.0, 0.0));
    let claim = Subject::Metrics.claim("`lowson`, trailing edge at zero angle", "`bpm`").unit("dB");
    claim
        .tolerance(3.0)
        .pin(0.3)
        .hold_near(power::<Lowson>(options.clone(), &input), power::<Bpm>(options, &input));
}

#[test]
fn more_span_is_never_quieter_and_a_finer_grid_converges() {
    fn check<M: Metric>() {
        for input in [turbine(&RADII), turbine(&radii(30))] {
            let levels =
                [0.9, 0.98, 1.0].map(|end| power::<M>(json!({ "span": [0.0, end] }), &input));
            assert!(levels[0] < levels[1] && levels[1] < levels[2], "{levels:?}");
            let levels =
                [0.1, 0.02, 0.0].map(|start| power::<M>(json!({ "span": [start, 1.0] }), &input));
            assert!(levels.is_sorted(), "{levels:?}");
        }
        let levels = [30, 120, 480].map(|count| power::<M>(json!({}), &turbine(&radii(count))));
        let claim =
            Subject::Metrics.claim("`sound_power` on 30 stations", "The same on 480").unit("dB");
        claim.tolerance(0.1).pin(0.02).at(M::NAME).hold_near(levels[0], levels[2]);
        assert!((levels[1] - levels[2]).abs() < 0.01, "{levels:?}");
    }
    check::<Lowson>();
    check::<Bpm>();
}

#[test]
fn the_power_is_the_pressure_over_a_sphere_and_the_sum_of_the_tables() {
    let mut input = turbine(&RADII);
    let output = run::<Bpm>(json!({}), &input);
    let power = response(&output, "sound_power").unwrap();
    assert!(
        (sum(column(&output, "sound_power_spectrum", "total_level").iter().copied()) - power).abs()
            < 1e-4
    );

    // The patterns are integrated at rest, so the motion of the source is made negligible.
    (input.rotor.tilt, input.air.speed_of_sound) = (0.0, 1e4);
    let radius = 1e5;
    let outputs = (0..100).map(|ring| {
        let cos = (f64::from(ring) + 0.5) / 50.0 - 1.0;
        run::<Lowson>(
            json!({ "observer": [radius * cos, radius * (1.0 - cos * cos).sqrt(), 90.0] }),
            &input,
        )
    });
    let mean = sum(outputs.map(|output| response(&output, "sound_pressure").unwrap())) - 20.0;
    let difference = mean + 10.0 * (4.0 * PI * radius * radius).log10()
        - self::power::<Lowson>(json!({}), &input);
    assert!(difference.abs() < 0.05, "{difference}");
}

#[test]
fn no_switch_of_bpm_leaves_a_step_in_level_or_slope() {
    // A step in the slope makes second differences fall only in proportion to the step of the
    // sweep, and a step in the level not at all. Those of a smooth curve fall with its square.
    let roughness = |options: &Value, steps: i32| {
        let level = |i| {
            let mut input =
                with_flow(turbine(&[60.0]), 1.0, -2.0 + 32.0 * f64::from(i) / f64::from(steps));
            input.with_tables = false;
            power::<Bpm>(options.clone(), &input)
        };
        let levels: Vec<f64> = (0..=steps).map(level).collect();
        levels.windows(3).map(|l| (l[0] - 2.0 * l[1] + l[2]).abs()).worst()
    };
    for options in [json!({}), every_source()] {
        let ratio = roughness(&options, 2000) / roughness(&options, 8000);
        assert!(ratio > 12.0, "{options}: {ratio}");
    }
}

#[test]
fn a_chosen_wind_speed_lies_between_the_points_of_the_power_curve() {
    let input = turbine(&RADII);
    let at = |wind_speed: f64| power::<Lowson>(json!({ "wind_speed": wind_speed }), &input);
    assert_eq!(at(11.0), power::<Lowson>(json!({}), &input));
    assert!([7.0, 9.0, 11.0, 15.0].map(at).is_sorted_by(|a, b| a < b));
    assert!(refusal::<Lowson>(json!({ "wind_speed": 30 }), &input).contains("from 7.00 to 15.00"));
}

#[test]
fn defaults_and_gaps_are_explained() {
    let mut input = turbine(&RADII);
    assert!(run::<Bpm>(json!({}), &input).notes[0].contains("`observer`: on the ground, 153.0 m"));
    assert!(refusal::<Bpm>(json!({ "span": [0.9, 0.2] }), &input).contains("`span`"));
    assert!(refusal::<Bpm>(json!({}), &with_flow(input.clone(), 9.0, 0.0)).contains("Mach"));
    let parked = run::<Bpm>(json!({}), &with_flow(input.clone(), 0.0, 0.0));
    assert_eq!(response(&parked, "sound_power"), None);
    input.rotor.hub_height = 0.0;
    let output = run::<Bpm>(json!({}), &input);
    assert!(
        response(&output, "sound_power").is_some() && response(&output, "sound_pressure").is_none()
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_flow_gives_finite_levels_with_exact_tangents(
        (speed_factor, size) in (0.2..1.5, 0.02..1.5),
        degrees in prop_oneof![3 => -3.0..16.0, 1 => -180.0..180.0, 1 => Just(0.0)],
    ) {
        let mut input = with_flow(turbine(&radii(6)), speed_factor, degrees);
        input.rotor.stations.iter_mut().for_each(|station| station.chord *= size);
        assert_exact_tangents::<Lowson>(json!({ "wind_speed": 9, "span": [0.3, 0.9] }), &input);
        assert_exact_tangents::<Bpm>(json!({}), &input);
        assert_exact_tangents::<Bpm>(every_source(), &input);
    }
}
