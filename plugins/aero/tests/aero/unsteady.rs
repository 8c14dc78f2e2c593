//! The time stepper against the steady model and against closed forms.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use bladewright_aero::Bem;
use bladewright_api::aero::{Flow, FlowState, Rotor};
use bladewright_api::data::numbers;
use bladewright_api::stepper::{AeroStepper, BladeMotion, StationMotion, TimeStep};
use bladewright_api::{AeroModel, Model, make};
use bladewright_test_support::{Checked, Subject, assert_close};
use serde_json::{Value, from_value, json};

use crate::rotors::{bem, input, models, point, polar, straight_rotor};

fn stepper(rotor: &Rotor, options: Value) -> Box<dyn AeroStepper> {
    Bem::new(from_value(options).unwrap()).unwrap().stepper(&input(rotor.clone(), vec![])).unwrap()
}

/// A rigid, straight rotor in uniform wind.
fn instant(rotor: &Rotor, duration: f64, [wind, rotor_speed, pitch]: [f64; 3]) -> TimeStep {
    let stations = rotor.stations.iter().map(|station| {
        make!(StationMotion {
            position: station.position,
            wind: [wind, 0.0],
            motion: [0.0, rotor_speed * station.position[2]],
            angle: station.twist + pitch,
        })
    });
    let blade = |i| {
        make!(BladeMotion {
            azimuth: TAU * f64::from(i) / 3.0,
            stations: stations.clone().collect()
        })
    };
    make!(TimeStep {
        duration,
        rotor_speed,
        mean_wind: [wind, 0.0, 0.0],
        blades: (0..3).map(blade).collect()
    })
}

/// The largest difference in any number of the flows, which is relative for large numbers.
fn difference(found: &[Flow], expected: &[Flow]) -> f64 {
    let all = |flows: &[Flow]| flows.iter().flat_map(numbers::<f64, _>).collect::<Vec<_>>();
    all(found).into_iter().paired(all(expected)).map(|(a, b)| (a - b) / (1.0 + b.abs())).worst()
}

#[test]
fn steady_wind_starts_and_settles_on_the_steady_loads() {
    let mut rotor = straight_rotor(20);
    rotor.stations[19].position[2] = 60.0;
    let case = "Steady wind, running, parked and reversed: the flow at every station";
    let claim = Subject::UnsteadyAerodynamics.claim(case, "Steady `bem`").tolerance(1e-10);
    for mut options in [
        json!({}),
        json!({ "high_induction": "madsen", "tip_loss": false, "simd": false }),
        json!({ "dynamic_inflow": false, "dynamic_stall": false, "skewed_wake": false }),
    ] {
        options["sectors"] = 1.into();
        let mut moved = stepper(&rotor, options.clone());
        for state in [
            [8.0, 1.0, 0.0],
            [18.0, 1.2, 0.25],
            [5.0, 1.2, 0.0],
            [40.0, 0.0, 1.4],
            [-8.0, 1.0, 0.1],
        ] {
            let steady = input(rotor.clone(), vec![point(state[0], state[1], state[2])]);
            let steady = bem(options.clone()).loads(&steady).remove(0);
            let first =
                stepper(&rotor, options.clone()).step(&instant(&rotor, 0.0, state)).unwrap();
            let step = instant(&rotor, 2.0, state);
            let last = (0..500).map(|_| moved.step(&step).unwrap()).last().unwrap();
            for blade in first.blades.iter().non_empty().chain(last.blades.iter().non_empty()) {
                claim.at(format!("{state:?}")).hold(difference(&blade.stations, &steady.stations));
                assert_eq!(blade.flags, steady.flags);
            }
        }
    }
}

#[test]
fn a_disturbance_acts_as_more_wind_and_more_rotation() {
    let rotor = straight_rotor(10);
    let mut disturbed = point(8.0, 1.0, 0.0);
    disturbed.disturbance = rotor.stations.iter().map(|x| [1.0, 0.1 * x.position[2]]).collect();
    let mut input = input(rotor, vec![disturbed, point(9.0, 1.1, 0.0)]);
    for model in models() {
        let loads = model.loads(&input);
        assert!(difference(&loads[0].stations, &loads[1].stations) <= 1e-10);
    }
    input.points[0].disturbance.pop();
    let message = bem(json!({})).solve(&input).err().unwrap().message;
    assert!(message.contains("9 disturbances for 10 stations"), "{message}");
}

#[test]
fn the_induction_follows_a_pitch_step_as_in_the_solution_of_oyes_equations() {
    let (rotor, states) = (straight_rotor(10), [[8.0, 1.0, 0.0], [8.0, 1.0, 0.05]]);
    let steady =
        bem(json!({})).loads(&input(rotor.clone(), states.map(|x| point(x[0], x[1], x[2])).into()));
    let [before, after] = [0, 1].map(|i| steady[i].stations[7].axial_induction);
    let radii = || rotor.stations.iter().map(|station| station.position[2]);
    let moments = radii().paired(&steady[1].stations).map(|(r, flow)| r * flow.axial_induction);
    let mean = moments.sum::<f64>() / radii().sum::<f64>();
    let claim = Subject::UnsteadyAerodynamics
        .claim(
            "Induction after a pitch step, over the size of the step",
            "The solution of Øye's equations",
        )
        .tolerance(0.003);
    for (given, slow) in [(Some(5.0), 5.0), (None, 1.1 / (1.0 - 1.3 * mean) * 60.0 / 8.0)] {
        let fast = slow * (0.39 - 0.26 * (rotor.stations[7].position[2] / 60.0).powi(2));
        let mut stepper = stepper(&rotor, json!({ "wake_time_constant": given }));
        for state in states {
            stepper.step(&instant(&rotor, 0.0, state)).unwrap();
        }
        for time in (1..=400).map(|i| 0.05 * f64::from(i)) {
            let loads = stepper.step(&instant(&rotor, 0.05, states[1])).unwrap();
            let left = (loads.blades[0].stations[7].axial_induction - after) / (before - after);
            let share = 0.4 * slow / (slow - fast);
            let expected = share * (-time / slow).exp() + (1.0 - share) * (-time / fast).exp();
            claim.at(format!("{time} s")).hold_relative(left - expected);
        }
    }
}

#[test]
fn the_blade_on_the_downwind_side_meets_more_induction() {
    let rotor = straight_rotor(10);
    let mut step = instant(&rotor, 0.0, [8.0, 1.0, 0.0]);
    // The wind blows to the right, where the first blade points.
    (step.mean_wind[1], step.blades[0].azimuth, step.blades[1].azimuth) = (-3.0, 0.5 * PI, PI);
    let induction = |skewed_wake: bool, blade: usize| {
        let loads = stepper(&rotor, json!({ "skewed_wake": skewed_wake })).step(&step).unwrap();
        loads.blades[blade].stations[7].axial_induction
    };
    let (plain, span) = (induction(false, 0), rotor.stations[7].position[2] / 60.0);
    let skew = (1.0 + 0.6 * plain) * (3.0_f64 / 8.0).atan();
    let gain = 15.0 * PI / 32.0 * span * (0.5 * skew).tan();
    assert_close("the gain", induction(true, 0) / plain - 1.0, gain, 0.05);
    assert_close("at the bottom", induction(true, 1), plain, 1e-12);
}

#[test]
fn a_pitching_flat_plate_has_the_lift_of_thin_airfoil_theory() {
    let mut rotor = straight_rotor(1);
    rotor.polars = Arc::new(vec![polar(|angle| [TAU * angle, 0.0, 0.0]); 2]);
    (rotor.stations[0].chord, rotor.stations[0].twist, rotor.stations[0].pitch_axis) =
        (2.0, 0.0, 0.25);
    // One half chord passes in a second, so the frequency is the reduced one.
    let (k, amplitude) = (0.2, 0.02);
    let mut stepper = stepper(&rotor, json!({}));
    let mut harmonic = [0.0; 2];
    for i in 0..2000 {
        let (sin, cos) = (TAU * f64::from(i) / 200.0).sin_cos();
        let mut step = instant(&rotor, TAU / (200.0 * k), [1.0, 0.0, 0.5 * PI - amplitude * cos]);
        step.blades[0].stations[0].angle_rate = amplitude * k * sin;
        let lift = stepper.step(&step).unwrap().blades[0].stations[0].lift / (TAU * amplitude);
        if i >= 1800 {
            harmonic = [harmonic[0] + lift * cos / 100.0, harmonic[1] - lift * sin / 100.0];
        }
    }
    // The lift is C (1 + i k) + i k / 2, where C = Σ A b / (b + i k) stands for Theodorsen's function.
    let terms =
        [(0.3, 0.14), (0.7, 0.53)].map(|(a, b)| [b, -k].map(|x| x * a * b / (b * b + k * k)));
    let [real, imaginary] = [0, 1].map(|i| terms[0][i] + terms[1][i]);
    let claim = Subject::UnsteadyAerodynamics
        .claim(
            "Lift of a pitching flat plate, in and out of phase",
            "Thin-airfoil theory with the same two exponentials",
        )
        .tolerance(1e-3);
    claim.hold_close(harmonic[0], real - k * imaginary);
    // The part that is out of phase is nearly zero, so its error is over the steady lift.
    claim.hold_relative(harmonic[1] - (imaginary + k * real + 0.5 * k));
}

#[test]
fn a_cylinder_keeps_its_steady_drag() {
    let rotor = straight_rotor(10);
    let mut stepper = stepper(&rotor, json!({}));
    for pitch in [1.2, 1.0, 1.3] {
        let mut step = instant(&rotor, 0.02, [10.0, 0.5, pitch]);
        step.blades[0].stations[0].angle_rate = 1.0;
        let flow = &stepper.step(&step).unwrap().blades[0].stations[0];
        assert_eq!([flow.lift, flow.drag, flow.pitching_moment], [0.0, 0.5, 0.0]);
    }
}

#[test]
fn loads_stay_bounded_through_calms_standstill_and_reversals() {
    let rotor = straight_rotor(10);
    let mut stepper = stepper(&rotor, json!({}));
    let mut seed = 7_u64;
    let mut pick = |choices: &[f64]| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        choices[(seed >> 33) as usize % choices.len()]
    };
    for _ in 0..3000 {
        let wind = pick(&[0.0, 1e-9, 3.0, 10.0, 70.0, -10.0]);
        let state = [wind, pick(&[0.0, 1e-9, 0.02, 1.2, -1.0]), pick(&[0.0, 0.3, 1.57, 3.1, -2.0])];
        let mut step = instant(&rotor, pick(&[0.0, 0.02, 0.5, 100.0]), state);
        step.mean_wind[1] = pick(&[0.0, 30.0]);
        for station in &mut step.blades[1].stations {
            (station.wind[1], station.angle_rate) = (pick(&[0.0, -2.0, 30.0]), pick(&[0.0, 5.0]));
        }
        for blade in stepper.step(&step).unwrap().blades.into_iter().non_empty() {
            assert!(
                blade.flags.iter().all(|flag| flag.state == FlowState::NoInduction),
                "{state:?}"
            );
            for flow in blade.stations.iter().non_empty() {
                assert!(numbers(flow).iter().all(|x: &f64| x.is_finite()), "{flow:?}");
                assert!(flow.lift.abs() < 10.0 && flow.relative_speed < 300.0, "{flow:?}");
            }
        }
    }
}

#[test]
fn a_faulty_step_or_option_is_refused() {
    let rotor = straight_rotor(4);
    let message = |spoil: fn(&mut TimeStep)| {
        let mut step = instant(&rotor, 0.1, [8.0, 1.0, 0.0]);
        spoil(&mut step);
        stepper(&rotor, json!({})).step(&step).unwrap_err().message
    };
    assert!(message(|step| step.blades[2].stations.clear()).contains("3 blades of 4 stations"));
    assert!(message(|step| step.duration = -1.0).contains("negative duration"));
    assert!(
        message(|step| step.blades[1].stations[2].angle = f64::NAN).contains("blade 2, station 3")
    );
    let options = from_value(json!({ "wake_time_constant": 0.0 })).unwrap();
    assert!(Bem::new(options).unwrap_err().message.contains("`wake_time_constant` is 0"));
}
