//! Aerodynamic models, on Betz's optimum rotor.

use std::f64::consts::{PI, TAU};

use bladewright_abi::host::Instance;
use bladewright_api::aero::{
    Aero, AeroInput, AeroOutput, AeroStation, Air, Deformation, OperatingPoint, Rotor,
};
use bladewright_api::polar::{Polar, PolarTable};
use bladewright_api::stepper::{BladeMotion, StationMotion, TimeStep};
use bladewright_api::{Interface, Result, capability, make};

use super::analysis::{Cases, parameters_at, solve};
use super::{Verdict, near, passed, require};
use bladewright_models::contract::{count, finite};

const RADIUS: f64 = 50.0;
const STATIONS: usize = 16;
const TIP_SPEED_RATIO: f64 = 7.0;
const DESIGN_ANGLE: f64 = 0.14;

/// Three blades that have an induction of a third everywhere, without swirl, drag or tip loss.
pub(super) fn rotor() -> Rotor {
    let angles: Vec<f64> = (0..=72).map(|i| f64::from(i) * TAU / 72.0 - PI).collect();
    let value = |a: &f64| [PI * (2.0 * a).sin(), 0.106 - 0.1 * (2.0 * a).cos(), -0.1 * a.sin()];
    let slope = |a: &f64| [TAU * (2.0 * a).cos(), 0.2 * (2.0 * a).sin(), -0.1 * a.cos()];
    let table = make!(PolarTable {
        reynolds: 3e6,
        values: angles.iter().map(value).collect(),
        slopes: angles.iter().map(slope).collect(),
    });
    let station = |i: usize| {
        let radius = RADIUS * (0.1 + 0.9 * (i as f64 + 0.5) / STATIONS as f64);
        let inflow = (2.0 / 3.0 * RADIUS / (TIP_SPEED_RATIO * radius)).atan();
        let lift = value(&DESIGN_ANGLE)[0];
        make!(AeroStation {
            position: [0.0, 0.0, radius],
            chord: 4.0 * PI * radius * inflow.sin() * inflow.tan() / (3.0 * lift),
            twist: inflow - DESIGN_ANGLE,
            thickness: 0.21,
            pitch_axis: 0.35,
        })
    };
    make!(Rotor {
        blades: 3,
        hub_radius: 0.1 * RADIUS,
        tip: [0.0, 0.0, RADIUS],
        hub_height: 90.0,
        stations: (0..STATIONS).map(station).collect(),
        polars: vec![make!(Polar { angles, tables: vec![table], thickness: 0.21 })].into(),
    })
}

pub(super) fn air() -> Air {
    make!(Air { density: 1.225, viscosity: 1.81e-5, speed_of_sound: 340.0 })
}

pub(super) fn design_point(wind_speed: f64) -> OperatingPoint {
    make!(OperatingPoint { wind_speed, rotor_speed: TIP_SPEED_RATIO * wind_speed / RADIUS })
}

fn design(interface: &Interface) -> AeroInput {
    make!(AeroInput {
        rotor: rotor(),
        air: air(),
        points: vec![design_point(8.0)],
        with_stations: true,
        parameters: parameters_at(interface, STATIONS),
    })
}

impl Cases for Aero {
    fn sample(interface: &Interface) -> AeroInput {
        let mut input = design(interface);
        let rotor = &mut input.rotor;
        (rotor.cone, rotor.tilt) = (0.04, 0.08);
        for at in rotor.stations.iter_mut().map(|at| &mut at.position).chain([&mut rotor.tip]) {
            (at[0], at[1]) = (-6e-4 * at[2] * at[2], 1e-4 * at[2] * at[2]);
        }
        input.points[0].pitch = 0.02;
        let mut point = make!(OperatingPoint {
            wind_speed: 13.0,
            rotor_speed: 1.4,
            pitch: 0.11,
            yaw: 0.07,
            shear: 0.2,
            azimuth: Some(0.6),
        });
        let along = (1..=STATIONS + 1).map(|i| (i as f64 / 20.0).powi(2));
        if interface.offers(capability::DEFORMATION) {
            let bent =
                |s| make!(Deformation { displacement: [2.0 * s, -0.2 * s, 0.0], twist: s / 90.0 });
            point.deformation = along.clone().map(bent).collect();
        }
        if interface.offers(capability::DISTURBANCE) {
            point.disturbance = along.take(STATIONS).map(|s| [0.7 * s, -0.3 * s]).collect();
        }
        input.points.push(point);
        input
    }

    fn closed_form(model: &Instance) -> Result<Verdict> {
        let input = design(&model.interface);
        let loads = solve::<Self>(model, &input)?.points.remove(0);
        let OperatingPoint { wind_speed, rotor_speed, .. } = input.points[0];
        let force = 0.5 * input.air.density * PI * (RADIUS * wind_speed).powi(2);
        let (ct, cp) = (loads.thrust / force, loads.torque * rotor_speed / (force * wind_speed));
        // Swirl, drag and tip loss are the model's own business, and all of them cost power.
        near("the thrust coefficient of Betz's rotor", ct, 8.0 / 9.0, 0.25)?;
        let fault = format!("the power coefficient of Betz's rotor is {cp:.4}, not 0.35 to 16/27");
        require((0.35..=16.0 / 27.0).contains(&cp), fault)?;
        let width = 0.9 * RADIUS / STATIONS as f64;
        let stations = input.rotor.stations.iter().zip(&loads.stations);
        let strips = stations.map(|(at, flow)| (at.position[2], flow));
        let (mut thrust, mut torque, mut moment) = (0.0, 0.0, 0.0);
        for (radius, flow) in strips {
            thrust += 3.0 * flow.normal_force * width;
            torque += 3.0 * flow.tangential_force * width * radius;
            moment += flow.normal_force * width * (radius - input.rotor.hub_radius);
        }
        near("the thrust, against its stations' loads,", loads.thrust, thrust, 0.1)?;
        near("the torque, against its stations' loads,", loads.torque, torque, 0.1)?;
        near("the root moment, against its stations' loads,", loads.root_flap_moment, moment, 0.1)?;
        passed(format!("Betz's rotor has Cp {cp:.3} and Ct {ct:.3}, and its loads add up"))
    }

    fn invariance(model: &Instance) -> Result<Verdict> {
        let mut input = Self::sample(&model.interface);
        let both = solve::<Self>(model, &input)?.points.remove(1);
        input.points.remove(0);
        input.with_stations = false;
        let alone = solve::<Self>(model, &input)?.points.remove(0);
        near("the torque of a point solved alone", alone.torque, both.torque, 1e-9)?;
        input.air.density *= 2.0;
        input.air.viscosity *= 2.0;
        let dense = solve::<Self>(model, &input)?.points.remove(0);
        near("the thrust in air of twice the density", dense.thrust, 2.0 * both.thrust, 1e-6)?;
        passed("points are independent, and loads grow with the density")
    }

    fn check_more(model: &Instance, _: &AeroOutput) -> Result<()> {
        if !model.interface.offers(capability::TIME_STEPS) {
            return Ok(());
        }
        let mut input = design(&model.interface);
        let OperatingPoint { wind_speed, rotor_speed, .. } = input.points.remove(0);
        let mut stepper = model.stepper(&input)?;
        let motion = |at: &AeroStation| {
            let (wind, motion) = ([wind_speed, 0.0], [0.0, rotor_speed * at.position[2]]);
            make!(StationMotion { position: at.position, wind, motion, angle: at.twist })
        };
        for duration in [0.0, 0.02] {
            let blade = |i: u8| {
                let azimuth = f64::from(i) * TAU / 3.0 + rotor_speed * duration;
                let stations = input.rotor.stations.iter().map(motion).collect();
                make!(BladeMotion { azimuth, stations })
            };
            let (mean_wind, blades) = ([wind_speed, 0.0, 0.0], (0..3).map(blade).collect());
            let loads =
                stepper.step(&make!(TimeStep { duration, rotor_speed, mean_wind, blades }))?;
            count("blades in a time step", loads.blades.len(), 3)?;
            for blade in &loads.blades {
                count("stations in a time step", blade.stations.len(), STATIONS)?;
                finite(&blade.stations)?;
            }
        }
        Ok(())
    }
}
