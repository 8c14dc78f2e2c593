//! The BAR rotor on a tower that rocks fore and aft, in steep shear, against AeroDyn.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::sync::Arc;

use bladewright_api::aero::{AeroStation, Rotor};
use bladewright_api::make;
use bladewright_api::math::dot;
use bladewright_api::stepper::{BladeMotion, StationMotion, TimeStep};
use bladewright_signals::series::Series;
use bladewright_test_support::{Checked, Subject, reference};
use serde_json::{Value, json};

use crate::unsteady_airfoil::{polar, rows, stepper};
use crate::{mean, range};

type Vector = [f64; 3];

/// From the driver's input. The axes are downwind, left and up, from the foot of the tower.
const HUB: Vector = [-6.96165, 0.0, 140.82513];
const HUB_RADIUS: f64 = 3.0;
const ROTOR_SPEED: f64 = TAU * 6.0 / 60.0;
const TILT: f64 = 6_f64.to_radians();
const CONE: f64 = 4_f64.to_radians();
const ROCKING: f64 = 0.02;
const ROCKING_RATE: f64 = TAU * 0.3;

fn about_x([x, y, z]: Vector, angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    [x, y * cos - z * sin, y * sin + z * cos]
}

fn about_y([x, y, z]: Vector, angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    [x * cos + z * sin, y, z * cos - x * sin]
}

/// Thrust and torque at each time.
fn simulate(times: &[f64], options: Value) -> [Vec<f64>; 2] {
    // Span, prebend, sweep, the prebend's angle, twist and chord.
    let nodes = rows("BAR_Baseline/OpenFAST_BAR_00_AeroDyn_blade.dat", 6);
    let station = |(polar, node): (usize, &Vec<f64>)| {
        let position = [node[1], node[2], HUB_RADIUS + node[0]];
        make!(AeroStation {
            position,
            chord: node[5],
            twist: node[4].to_radians(),
            pitch_axis: 0.25,
            polar
        })
    };
    let stations: Vec<AeroStation> = nodes.iter().enumerate().map(station).collect();
    let airfoil = |i| polar(&format!("BAR_Baseline/Airfoils/BAR0_AeroDyn_Polar_{i:02}.dat"));
    let rotor = make!(Rotor {
        blades: 3,
        hub_radius: HUB_RADIUS,
        tip: stations[29].position,
        cone: CONE,
        stations: stations.clone(),
        polars: Arc::new((0..30).map(airfoil).collect()),
    });
    let mut stepper = stepper(rotor, options);
    let slope = |i: usize| nodes[i][3].to_radians() - CONE;
    let coned = |i: usize| about_y(stations[i].position, -CONE);
    let length = |i: usize, j: usize| (coned(j)[0] - coned(i)[0]).hypot(coned(j)[2] - coned(i)[2]);

    let mut totals = [Vec::new(), Vec::new()];
    for &time in times {
        let (sin, cos) = (ROCKING_RATE * time).sin_cos();
        let (lean, lean_rate) = (ROCKING * sin, ROCKING * ROCKING_RATE * cos);
        let mut mean_wind = [0.0; 3];
        let mut blade = |azimuth: f64| {
            let turned = |vector| about_y(about_x(vector, azimuth), TILT + lean);
            let motion = |i: usize| {
                let [x, _, z]: Vector = from_fn(|k| about_y(HUB, lean)[k] + turned(coned(i))[k]);
                let wind = [8.0 * (z / 140.0).powf(0.6), 0.0, 0.0];
                let rocking = [-lean_rate * z, 0.0, lean_rate * x];
                let relative = about_y(from_fn(|k| wind[k] + rocking[k]), -TILT - lean);
                mean_wind = from_fn(|k| mean_wind[k] + relative[k] / 90.0);
                let axes = [turned(about_y([1.0, 0.0, 0.0], slope(i))), turned([0.0, 1.0, 0.0])];
                let [axial, tangential] = axes.map(|axis| dot(&axis, &rocking));
                make!(StationMotion {
                    position: stations[i].position,
                    wind: axes.map(|axis| dot(&axis, &wind)),
                    motion: [axial, tangential + ROTOR_SPEED * coned(i)[2]],
                    angle: stations[i].twist,
                })
            };
            make!(BladeMotion { azimuth, stations: (0..30).map(motion).collect() })
        };
        let blades = (0..3).map(|b| blade(ROTOR_SPEED * time + TAU * f64::from(b) / 3.0)).collect();
        let duration = times[1] - times[0];
        let step = make!(TimeStep { duration, rotor_speed: ROTOR_SPEED, mean_wind, blades });
        let (mut thrust, mut torque) = (0.0, 0.0);
        for blade in stepper.step(&step).unwrap().blades {
            assert_eq!(blade.flags, []);
            for (i, flow) in blade.stations.iter().enumerate() {
                let width = 0.5 * (length(i.max(1) - 1, i) + length(i, (i + 1).min(29)));
                thrust += width * flow.normal_force * slope(i).cos();
                torque += width * flow.tangential_force * coned(i)[2];
            }
        }
        totals[0].push(thrust);
        totals[1].push(torque);
    }
    totals
}

#[test]
#[ignore = "needs the reference data"]
fn thrust_and_torque_are_those_of_aerodyn() {
    let steady_stall = json!({ "wake_time_constant": 20.0, "dynamic_stall": false });
    // The regression pins are those of the mean thrust, the mean torque and both ranges.
    for (what, case, options, pins) in [
        (
            "",
            "ad_BAR_SineMotion_UA4_DBEMT3",
            json!({ "wake_time_constant": 20.0 }),
            [0.023, 0.004, 0.006],
        ),
        (", default τ1", "ad_BAR_SineMotion_UA4_DBEMT3", json!({}), [0.022, 0.005, 0.006]),
        (", no dynamic stall", "ad_BAR_SineMotion", steady_stall, [0.008, 0.004, 0.01]),
    ] {
        let series = Series::read(&reference(&format!("unsteady/{case}/ad_driver.outb"))).unwrap();
        let channels = [("thrust", "RtAeroFxh", pins[0]), ("torque", "RtAeroMxh", pins[1])];
        for ((load, name, pin), ours) in
            channels.into_iter().paired(simulate(&series.time, options))
        {
            let theirs = &series.channel(name).unwrap().values;
            let claim = |measure: &str| {
                let own = format!("BAR rotor on a rocking tower{what}: {measure} {load}");
                Subject::UnsteadyAerodynamics.claim(own, format!("AeroDyn `{case}`"))
            };
            claim("mean").tolerance(0.05).pin(pin).hold_relative(mean(&ours) / mean(theirs) - 1.0);
            claim("range of")
                .tolerance(0.15)
                .pin(pins[2])
                .hold_relative(range(&ours) / range(theirs) - 1.0);
        }
    }
}
