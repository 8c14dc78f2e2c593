//! Agreement with CCBlade, as shipped in WISDEM 4.2.9.

use std::f64::consts::PI;
use std::sync::Arc;

use bladewright_api::aero::{AeroInput, AeroStation, Rotor};
use bladewright_api::make;
use bladewright_api::polar::{Polar, PolarTable};
use bladewright_test_support::{Checked, Row, Subject, assert_close, reference, reference_rows};
use serde_json::json;

use crate::rotors::{bem, bemcor, coefficients, curved_rotor, input, point, polar};

const CCBLADE: &str = "CCBlade in WISDEM 4.2.9";
const TURBINES: [&str; 3] = ["iea15", "iea22", "nrel5mw-windio"];

/// A number from the last line of a turbine's `METHOD.md`.
fn setting(turbine: &str, name: &str) -> f64 {
    let text = std::fs::read_to_string(reference(&format!("wisdem/{turbine}/METHOD.md"))).unwrap();
    let mut pairs =
        text.trim().lines().last().unwrap().split(", ").filter_map(|pair| pair.split_once(" = "));
    pairs.find(|(key, _)| *key == name).unwrap().1.parse().unwrap()
}

/// A turbine in the `axisym` or `real` geometry, at the conditions of some rows.
fn case(turbine: &str, geometry: &str, rows: &[Row]) -> AeroInput {
    let real = f64::from(geometry == "real");
    let stations = reference_rows(&format!("wisdem/{turbine}/input_stations.csv"));
    let blank = make!(Polar { tables: vec![PolarTable::default()] });
    let mut polars = vec![blank; stations.len()];
    for row in reference_rows(&format!("wisdem/{turbine}/input_polars.csv")) {
        let polar = &mut polars[row.number("station") as usize];
        polar.angles.push(row.number("alpha_deg").to_radians());
        polar.tables[0].values.push([row.number("cl"), row.number("cd"), 0.0]);
    }
    let station = |(polar, row): (usize, &Row)| {
        make!(AeroStation {
            position: [real * row.number("prebend_m"), 0.0, row.number("r_m")],
            chord: row.number("chord_m"),
            twist: row.number("twist_deg").to_radians(),
            polar,
        })
    };
    let rotor = make!(Rotor {
        blades: 3,
        hub_radius: setting(turbine, "Rhub"),
        tip: [real * setting(turbine, "precurveTip"), 0.0, setting(turbine, "Rtip")],
        cone: real * setting(turbine, "precone").to_radians(),
        tilt: real * setting(turbine, "tilt").to_radians(),
        hub_height: setting(turbine, "H"),
        stations: stations.iter().enumerate().map(station).collect(),
        polars: Arc::new(polars),
    });
    let shear = real * setting(turbine, "shear");
    let condition = |row: &Row| {
        let speed = row.number("speed_rpm") * PI / 30.0;
        let mut point = point(row.number("wind_m_s"), speed, row.number("pitch_deg").to_radians());
        point.shear = shear;
        point
    };
    input(rotor, rows.iter().map(condition).collect())
}

fn linear_rows(turbine: &str, file: &str, geometry: &str) -> Vec<Row> {
    let mut rows = reference_rows(&format!("wisdem/{turbine}/{file}"));
    rows.retain(|row| row.text("geometry") == geometry && row.text("polars") == "linear");
    assert!(!rows.is_empty());
    rows
}

#[test]
#[ignore = "needs the reference data"]
fn power_and_thrust_coefficients() {
    let case_name = "Cp and Ct of NREL 5, IEA 15 and IEA 22 on WISDEM's stations and linear polars, \
        flat and with cone, tilt, shear and prebend";
    let claim = Subject::Turbines.claim(case_name, CCBLADE).tolerance(1e-6).pin(2e-9);
    for (turbine, geometry) in TURBINES.iter().flat_map(|t| [(t, "axisym"), (t, "real")]) {
        let rows = linear_rows(turbine, "cp_ct.csv", geometry);
        let input = case(turbine, geometry, &rows);

        for simd in [true, false] {
            let solved = bem(json!({ "simd": simd })).loads(&input);
            for (i, (loads, row)) in solved.iter().paired(&rows).enumerate() {
                let [cp, ct] = coefficients(&input, i, loads);
                let errors = [cp - row.number("Cp"), ct - row.number("Ct")];
                claim.at(format!("{turbine} {geometry} row {i}")).hold(errors.into_iter().worst());
                assert!(loads.flags.is_empty(), "{turbine} {geometry} row {i}");
                if geometry == "axisym" {
                    // CCBlade takes the moment about the rotor centre.
                    let moment =
                        loads.root_flap_moment + loads.thrust / 3.0 * input.rotor.hub_radius;
                    assert_close("moment", moment, row.number("blade_moment_Nm"), 1e-5);
                }
            }
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn flow_at_each_station() {
    for turbine in TURBINES {
        let rows = linear_rows(turbine, "spanwise.csv", "axisym");
        let loads = bem(json!({})).loads(&case(turbine, "axisym", &rows));
        for (i, row) in rows.iter().enumerate() {
            let flow = &loads[i].stations[i % 30];
            for (column, value) in [
                ("a", flow.axial_induction),
                ("a_prime", flow.tangential_induction),
                ("alpha_deg", flow.angle_of_attack.to_degrees()),
                ("cd", flow.drag),
                ("Np_N_per_m", flow.normal_force),
                ("Tp_N_per_m", flow.tangential_force),
                ("W_m_s", flow.relative_speed),
            ] {
                assert_close(column, value, row.number(column), 1e-5);
            }
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn bemcor_stays_near_bem_on_real_rotors_from_idling_to_runaway() {
    for turbine in TURBINES {
        let mut input = case(turbine, "real", &[]);
        input.with_stations = false;
        for tsr in [0.05, 0.3, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 11.0, 14.0, 18.0, 25.0]
        {
            for pitch in [-5.0, -2.0, 0.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 90.0_f64] {
                input.points.push(point(8.0, tsr * 8.0 / input.rotor.tip[2], pitch.to_radians()));
            }
        }
        let plain = bem(json!({ "high_induction": "madsen" })).loads(&input);
        for options in [json!({}), json!({ "mass_flow_factor": true })] {
            for (i, loads) in bemcor(options).loads(&input).iter().non_empty().enumerate() {
                let (ours, theirs) =
                    (coefficients(&input, i, loads), coefficients(&input, i, &plain[i]));
                let place = format!("{turbine} {:?}: {ours:?} {theirs:?}", input.points[i]);
                assert!(loads.flags.is_empty(), "{place} {:?}", loads.flags);
                // A rotor that is driven this hard is a fan, for which neither model is meant.
                let is_fan = theirs[0] < -1.0;
                let is_near = |k: usize| (ours[k] - theirs[k]).abs() < 0.03 + 0.1 * theirs[k].abs();
                assert!(is_fan || (0..2).all(is_near), "{place}");
            }
        }
    }
}

/// The thrusts and torques are CCBlade's for this rotor, with its polar read linearly. Lift does
/// not fall at stall here: where that gives an annulus three roots, the codes may take different ones.
#[test]
fn yaw_sweep_and_the_switches() {
    let mut rotor = curved_rotor(12);
    let level = polar(|a| [(6.5 * (a + 0.06)).clamp(-1.0, 1.4), 0.01 + 0.5 * a.sin().powi(2), 0.0]);
    rotor.polars = Arc::new(vec![level; 2]);
    let mut input = input(rotor, vec![point(9.0, 1.1, 0.03)]);
    for (options, yaw, thrust, torque) in [
        (json!({ "sectors": 8 }), 20.0, 299006.9756, 1527874.035),
        (json!({ "sectors": 8 }), -20.0, 303099.9031, 1514499.165),
        (json!({ "tip_loss": false, "sectors": 8 }), 10.0, 325666.7584, 1800004.176),
        (json!({ "hub_loss": false, "sectors": 8 }), 10.0, 320931.9550, 1738091.157),
        (json!({ "drag_in_induction": false, "sectors": 8 }), 10.0, 321556.8860, 1740496.226),
    ] {
        (input.points[0].yaw, input.points[0].shear) = (f64::to_radians(yaw), 0.2);
        let loads = &bem(options).loads(&input)[0];
        let case = "Thrust and torque with yaw and sweep, and with each loss or drag switched off";
        let claim = Subject::Aerodynamics.claim(case, CCBLADE).tolerance(1e-9);
        claim.hold_all_close(&[loads.thrust, loads.torque], &[thrust, torque]);
    }
}
