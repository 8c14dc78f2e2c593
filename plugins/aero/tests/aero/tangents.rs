//! Derivatives against central differences.

use bladewright_api::aero::{AeroInput, AeroOutput, Deformation, OperatingPoint};
use bladewright_api::data::{Data, constants, numbers, values};
use bladewright_api::{Dual, LANES, Real, make};
use bladewright_test_support::{Checked, Claim, Subject, assert_close, tangent_error};

use crate::rotors::{AnyModel, curved_rotor, input, models, point, straight_rotor};

/// Every output, scaled to about one.
fn outputs(output: &AeroOutput) -> Vec<f64> {
    let mut all = Vec::new();
    for loads in &output.points {
        all.extend([loads.thrust / 1e5, loads.torque / 1e6, loads.root_flap_moment / 1e6]);
        for flow in &loads.stations {
            let scales = [1.0, 1.0, 1.0, 1.0, 50.0, 1e7, 1.0, 1.0, 3e3, 1e3, 1e3];
            all.extend(numbers(flow).iter().paired(scales).map(|(x, scale): (&f64, _)| x / scale));
        }
    }
    all
}

/// Seeds each number of the input in turn.
fn worst_error(model: &AnyModel, input: &AeroInput) -> f64 {
    let count = numbers::<f64, _>(input).len();
    let errors = (0..count).step_by(LANES).map(|first| {
        let mut index = 0;
        let seeded = input.map_numbers(&mut |&x: &f64| {
            index += 1;
            let size = if x != 0.0 && x.abs() < 1e-4 { x } else { 1.0 };
            Dual::from_fn(x, |lane| if first + lane + 1 == index { size } else { 0.0 })
        });
        tangent_error(|input| model.solve(input), &seeded, 1e-6, outputs)
    });
    errors.worst()
}

fn claim() -> Claim {
    let case = "Derivatives with respect to every input, both models";
    Subject::Aerodynamics.claim(case, "Central differences").tolerance(1e-6).pin(2e-7)
}

fn deformed(mut point: OperatingPoint, stations: usize) -> OperatingPoint {
    let bend = |i: usize| ((i + 1) as f64 / stations as f64).powi(2);
    let moved = |b: f64| {
        make!(Deformation { displacement: [5.0 * b, -0.5 * b, -0.3 * b], twist: 0.02 * b })
    };
    point.deformation = (0..=stations).map(|i| moved(bend(i))).collect();
    (point.yaw, point.shear) = (0.2, 0.15);
    point
}

#[test]
fn every_input_number_is_differentiated() {
    let mut at_azimuth = point(18.0, 1.2, 0.25);
    (at_azimuth.azimuth, at_azimuth.shear) = (Some(1.0), 0.2);
    at_azimuth.disturbance = (0..7).map(|i| [0.3 * f64::from(i), 1.0 - f64::from(i)]).collect();
    let points = vec![deformed(point(8.0, 1.0, 0.0), 7), at_azimuth, point(5.0, 1.2, -0.02)];
    let input = input(curved_rotor(7), points);
    for (index, model) in models().iter().enumerate() {
        claim().at(format!("model {index}")).hold_relative(worst_error(model, &input));
    }
}

#[test]
fn yaw_tilt_and_shear_are_differentiated_at_zero() {
    let input = input(straight_rotor(6), vec![point(8.0, 1.0, 0.0)]);
    for (index, model) in models().iter().enumerate() {
        let error = worst_error(model, &input);
        assert!(error < 1e-6, "model {index}: {error:e}");
    }
}

#[test]
fn reversed_and_parked_flow_is_differentiated() {
    let points = vec![
        point(-8.0, 1.0, 0.1),
        point(8.0, -1.0, 0.1),
        point(-8.0, -0.5, 0.1),
        point(30.0, 0.0, 1.4),
    ];
    let mut seeded: AeroInput<Dual> = constants(&input(curved_rotor(6), points));
    for point in &mut seeded.points {
        (point.wind_speed.tangents[0], point.pitch.tangents[1]) = (1.0, 1.0);
        point.rotor_speed.tangents[2] = point.rotor_speed.value;
    }
    seeded.rotor.stations[3].chord.tangents[3] = 1.0;
    for (index, model) in models().iter().enumerate() {
        let error = tangent_error(|input| model.solve(input), &seeded, 1e-6, outputs);
        assert!(error < 1e-6, "model {index}: {error:e}");
    }
}

#[test]
fn stations_on_the_hub_and_tip_move_with_them() {
    let mut rotor = straight_rotor(8);
    (rotor.stations[0].position[2], rotor.stations[7].position[2]) = (2.0, 60.0);
    let mut seeded: AeroInput<Dual> = constants(&input(rotor, vec![point(8.0, 1.0, 0.0)]));
    let rotor = &mut seeded.rotor;
    (rotor.hub_radius.tangents[0], rotor.stations[0].position[2].tangents[0]) = (1.0, 1.0);
    (rotor.tip[2].tangents[1], rotor.stations[7].position[2].tangents[1]) = (1.0, 1.0);
    (rotor.stations[0].chord.tangents[2], rotor.stations[7].twist.tangents[3]) = (1.0, 1.0);
    for (index, model) in models().iter().enumerate() {
        assert!(model.loads(&values(&seeded))[0].flags.is_empty());
        let error = tangent_error(|input| model.solve(input), &seeded, 1e-6, outputs);
        assert!(error < 1e-6, "model {index}: {error:e}");
    }
}

#[test]
fn tangents_carry_the_values_and_leave_unseeded_points_constant() {
    let input = input(curved_rotor(9), vec![point(8.0, 1.0, 0.0), point(9.0, 1.1, 0.0)]);
    let mut seeded: AeroInput<Dual> = constants(&input);
    seeded.points[1].pitch.tangents[0] = 1.0;
    for model in models() {
        let solution = model.solve(&input).unwrap();
        let dual = solution.tangents(&seeded).unwrap();
        assert!(numbers(&dual.points[0]).iter().all(|x: &Dual| x.is_constant()));
        for (found, expected) in
            outputs(&values(&dual)).into_iter().paired(outputs(&solution.output))
        {
            assert_close("a value", found + 10.0, expected + 10.0, 1e-13);
        }
    }
}
