//! The solutions, put back into the equations as their sources write them.

use std::f64::consts::{FRAC_2_PI, PI, TAU};
use std::sync::Arc;

use bladewright_api::aero::{AeroInput, Deformation, Flow};
use bladewright_api::data::numbers;
use bladewright_api::make;
use bladewright_test_support::{Checked, Subject, assert_close};
use serde_json::json;

use crate::rotors::*;

fn cubic(c: f64) -> f64 {
    0.08921 * c.powi(3) + 0.05450 * c * c + 0.25116 * c
}

/// The local thrust and torque coefficients and Prandtl's factor, at a station of a straight rotor.
fn loading(input: &AeroInput, point: usize, station: usize, flow: &Flow) -> [f64; 3] {
    let (r, hub, tip) = (input.rotor.stations[station].position[2], 2.0, 60.0);
    let scale = 3.0 / (0.5 * 1.225 * input.points[point].wind_speed.powi(2) * TAU * r);
    let prandtl = |f: f64| FRAC_2_PI * (-1.5 * f / flow.inflow_angle.sin().abs()).exp().acos();
    let loss = prandtl((tip - r) / r) * prandtl((r - hub) / hub);
    [flow.normal_force * scale, flow.tangential_force * scale, loss]
}

#[test]
fn each_high_induction_model_follows_its_published_curve() {
    let points = [3.5, 5.0, 8.0, 12.0].map(|wind| point(wind, 1.1, 0.0));
    let input = input(straight_rotor(20), points.into());
    for name in ["buhl", "spera", "glauert", "madsen"] {
        let mut heaviest = 0.0_f64;
        for (p, loads) in bem(json!({ "high_induction": name })).loads(&input).iter().enumerate() {
            for (i, flow) in loads.stations.iter().enumerate() {
                let ([ct, _, f], a) = (loading(&input, p, i, flow), flow.axial_induction);
                let (error, tolerance) = match name {
                    "madsen" => (a - cubic(ct / f), 1e-13),
                    "spera" if a > 0.2 => (ct - 4.0 * f * (0.04 + 0.6 * a), 1e-13),
                    "buhl" if a > 0.4 => (
                        ct - (8.0 + (36.0 * f - 40.0) * a + (50.0 - 36.0 * f) * a * a) / 9.0,
                        1e-13,
                    ),
                    // The published constants are 1/7, 9/14 and 8/9, rounded.
                    "glauert" if a > 0.4 => {
                        (a - 0.143 - (0.0203 - 0.6427 * (0.889 - ct / f)).sqrt(), 3e-4)
                    }
                    _ => (ct - 4.0 * f * a * (1.0 - a), 1e-13),
                };
                assert!(error.abs() < tolerance, "{name}, point {p}, station {i}: {error:e}");
                heaviest = heaviest.max(a);
            }
        }
        assert!(heaviest > 0.55, "{name} reached only {heaviest}");
    }
}

#[test]
fn the_brake_state_follows_momentum_theory() {
    let input = input(straight_rotor(20), vec![point(0.3, 1.2, -0.05)]);
    let loads = &bem(json!({ "drag_in_induction": false })).loads(&input)[0];
    let flow = &loads.stations[12];
    let ([ct, _, f], a) = (loading(&input, 0, 12, flow), flow.axial_induction);
    assert!(a > 1.0 && flow.inflow_angle < 0.0);
    let of_lift = 1.0 / (1.0 + flow.drag / flow.lift * flow.inflow_angle.tan());
    assert_close("thrust", ct * of_lift, 4.0 * f * a * (a - 1.0), 1e-11);
}

/// A station reports the coefficients of `Polar::at`, and the forces of the solver's own look-up.
#[test]
fn forces_agree_with_the_definition_of_the_polar() {
    for (is_cubic, simd) in [(true, true), (false, true), (true, false), (false, false)] {
        let mut rotor = straight_rotor(20);
        rotor.polars = Arc::new(vec![rich_polar(is_cubic); 2]);
        let speeds = [(1.0, 0.1), (8.0, 1.0), (-20.0, 0.4), (30.0, -4.0), (-40.0, -5.0)];
        let points = speeds
            .iter()
            .flat_map(|&(wind, speed)| [0.0, 1.0, -9.0].map(|pitch| point(wind, speed, pitch)));
        let input = input(rotor, points.collect());
        for loads in bem(json!({ "simd": simd })).loads(&input) {
            for (flow, station) in loads.stations.iter().paired(&input.rotor.stations) {
                let scale = 0.5 * 1.225 * flow.relative_speed.powi(2) * station.chord;
                let (sin, cos) = flow.inflow_angle.sin_cos();
                assert!(
                    (flow.normal_force / scale - flow.lift * cos - flow.drag * sin).abs() < 1e-13
                );
                assert!(
                    (flow.tangential_force / scale - flow.lift * sin + flow.drag * cos).abs()
                        < 1e-13
                );
            }
        }
    }
}

/// The trapezoid rule over some points.
fn integral(points: impl Iterator<Item = (f64, f64)>) -> f64 {
    let points: Vec<_> = points.collect();
    points.windows(2).map(|p| (p[1].0 - p[0].0) * (p[0].1 + p[1].1) / 2.0).sum()
}

/// The steps of Madsen et al. (2010), appendix A, applied to the solved loads.
#[test]
fn bemcor_follows_the_published_steps() {
    const COUNT: usize = 40;
    for (wind, factor, mass_flow) in
        [(7.5, 1.0, false), (7.5, 0.7, true), (12.0, 0.7, false), (12.0, 1.0, true)]
    {
        let mut input = input(straight_rotor(COUNT), vec![point(wind, 1.1, 0.0)]);
        input.rotor.stations[35].position[2] = 0.9 * 60.0;
        let options = json!({ "wake_rotation_factor": factor, "mass_flow_factor": mass_flow });
        let flows = &bemcor(options).loads(&input)[0].stations;

        // Hub and tip carry nothing.
        let (mut r, mut a, mut cq) =
            (vec![1.0; COUNT + 2], vec![0.0; COUNT + 2], vec![0.0; COUNT + 2]);
        r[0] = 2.0 / 60.0;
        for (i, flow) in flows.iter().enumerate() {
            let [ct, torque, f] = loading(&input, 0, i, flow);
            (r[i + 1], a[i + 1], cq[i + 1]) =
                (input.rotor.stations[i].position[2] / 60.0, cubic(ct / f), torque);
        }
        let mut rotation = vec![0.0; COUNT + 2];
        for _ in 0..30 {
            let swirl =
                |j: usize| (r[j], (cq[j] / (2.0 * (1.0 - a[j] + rotation[j]))).powi(2) / r[j]);
            rotation =
                (0..COUNT + 2).map(|i| factor * integral((i..COUNT + 2).map(swirl))).collect();
        }
        let thrust = |j: usize| (0..200).fold(0.0, |c, _| c + a[j] - rotation[j] - cubic(c));
        let thrusts: Vec<_> = (0..=COUNT).map(|j| if j == 0 { 0.0 } else { thrust(j) }).collect();
        let radial = |i: usize| {
            let mean = integral((0..=i).map(|j| (r[j], 2.0 * r[j] * thrusts[j]))) / (r[i] * r[i]);
            let ratio = (0.0016 + (r[i] + 1.0).powi(2)) / (0.0016 + (r[i] - 1.0).powi(2));
            mean / (2.24 * 4.0 * PI) * ratio.ln()
        };
        let v = radial(36);
        assert!((0.055..0.195).contains(&v) && (v - 0.15).abs() > 0.005, "{v} is in a blend");
        let uniform = if v < 0.15 {
            1.0361 * v * v - 0.0961 * v + 0.00003
        } else {
            -2.3894 * v * v + 0.9642 * v - 0.0817
        };
        let velocity = |i: usize| {
            let (r, vr) = (r[i], radial(i));
            let slowing = (20.73 - 15.83 * r) * vr.powi(3) - (0.90 + 0.52 * r) * vr * vr
                + (1.58 * r * r - 1.63 * r + 0.51) * vr;
            1.0 - a[i] + rotation[i] + uniform - if r > 0.3 { slowing } else { 0.0 }
        };
        let flow_of = |velocity: &dyn Fn(usize) -> f64| {
            integral(
                (0..COUNT + 2)
                    .map(|i| (r[i], if i == 0 || i > COUNT { 0.0 } else { velocity(i) * r[i] })),
            )
        };
        let scale = if mass_flow { flow_of(&|i| 1.0 - a[i]) / flow_of(&velocity) } else { 1.0 };

        for i in 1..=COUNT {
            // The switch at 0.3 is blended, which the mass flow carries to every station.
            let claim = |place: &str| {
                let reference = "The paper's steps, applied to the solved loads";
                Subject::Aerodynamics.claim(format!("`bemcor` axial velocity, {place}"), reference)
            };
            let claim = match ((r[i] - 0.3).abs() < 0.05, mass_flow) {
                (true, _) => claim("inside the blend at r / R = 0.3").pin(2e-3),
                (false, true) => claim("outside the blend, with mass flow").pin(1e-5),
                (false, false) => claim("outside the blend").tolerance(1e-11),
            };
            let (flow, local_ratio) = (&flows[i - 1], 1.1 * 60.0 * r[i] / wind);
            let solved = 1.0 - flow.axial_induction;
            claim.hold_close(solved, scale * velocity(i));
            assert_close(
                "swirl",
                flow.tangential_induction,
                cq[i] / (4.0 * solved * local_ratio),
                1e-10,
            );
        }
    }
}

#[test]
fn bemcor_without_its_corrections_is_bem_with_the_cubic() {
    let input = input(curved_rotor(15), vec![point(8.0, 1.0, 0.0), point(20.0, 1.2, 0.35)]);
    let plain = bem(json!({ "high_induction": "madsen" })).loads(&input);
    let bare =
        bemcor(json!({ "wake_rotation_factor": 0.0, "wake_expansion": false })).loads(&input);
    for (found, expected) in numbers(&bare).into_iter().paired(numbers(&plain)) {
        assert_close("a result", found, expected, 1e-10);
    }
}

#[test]
fn a_deformed_blade_is_the_blade_built_in_that_shape() {
    let built = input(curved_rotor(15), vec![point(8.0, 1.0, 0.03)]);
    let mut bent = built.clone();
    bent.points[0].pitch = 0.0;
    for position in
        bent.rotor.stations.iter_mut().map(|s| &mut s.position).chain([&mut bent.rotor.tip])
    {
        let displacement = [position[0], position[1], -0.01 * position[2]];
        *position = [0.0, 0.0, 1.01 * position[2]];
        bent.points[0].deformation.push(make!(Deformation { displacement, twist: 0.03 }));
    }
    for model in models() {
        let (found, expected) = (&model.loads(&bent)[0], &model.loads(&built)[0]);
        assert_close("torque", found.torque, expected.torque, 1e-11);
        assert_close("moment", found.root_flap_moment, expected.root_flap_moment, 1e-11);
    }
}
