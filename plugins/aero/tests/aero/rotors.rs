//! Made-up rotors and the models to solve them with.

use std::f64::consts::PI;
use std::sync::Arc;

use bladewright_aero::{Bem, BemCor};
use bladewright_api::aero::{Aero, AeroInput, AeroStation, Air, OperatingPoint, Rotor, RotorLoads};
use bladewright_api::math::pchip_slopes;
use bladewright_api::polar::{Polar, PolarTable};
use bladewright_api::{AeroModel, Model, Result, Solution, make};
use serde_json::{Value, from_value, json};

pub enum AnyModel {
    Bem(Bem),
    BemCor(BemCor),
}

impl AnyModel {
    pub fn solve(&self, input: &AeroInput) -> Result<Solution<'_, Aero>> {
        match self {
            Self::Bem(model) => model.solve(input),
            Self::BemCor(model) => model.solve(input),
        }
    }

    pub fn loads(&self, input: &AeroInput) -> Vec<RotorLoads> {
        let points = self.solve(input).unwrap().output.points;
        assert_eq!(points.len(), input.points.len());
        let stations = if input.with_stations { input.rotor.stations.len() } else { 0 };
        assert!(points.iter().all(|loads| loads.stations.len() == stations));
        points
    }
}

pub fn bem(options: Value) -> AnyModel {
    AnyModel::Bem(Bem::new(from_value(options).unwrap()).unwrap())
}

pub fn bemcor(options: Value) -> AnyModel {
    AnyModel::BemCor(BemCor::new(from_value(options).unwrap()).unwrap())
}

/// Both models, with each option away from its default at least once.
pub fn models() -> Vec<AnyModel> {
    vec![
        bem(json!({})),
        bem(json!({ "high_induction": "spera", "tip_loss": false, "sectors": 3 })),
        bem(json!({ "high_induction": "glauert", "hub_loss": false, "simd": false })),
        bem(json!({ "high_induction": "madsen", "drag_in_induction": false })),
        bemcor(json!({})),
        bemcor(json!({ "wake_rotation_factor": 0.7, "mass_flow_factor": true, "simd": false })),
        bemcor(json!({ "wake_expansion": false, "tip_loss": false, "hub_loss": false })),
    ]
}

/// A table of lift, drag and moment at some angles.
pub fn table(
    angles: &[f64],
    reynolds: f64,
    cubic: bool,
    at: impl Fn(f64) -> [f64; 3],
) -> PolarTable {
    let values: Vec<_> = angles.iter().map(|&angle| at(angle)).collect();
    let slopes = [0, 1, 2]
        .map(|k| pchip_slopes(angles, &values.iter().map(|row| row[k]).collect::<Vec<_>>()));
    let slopes =
        (0..angles.len()).filter(|_| cubic).map(|i| [0, 1, 2].map(|k| slopes[k][i])).collect();
    make!(PolarTable { reynolds, values, slopes })
}

/// Every second degree.
pub fn angles() -> Vec<f64> {
    (-90..=90).map(|i| f64::from(i) * PI / 90.0).collect()
}

/// A polar of one linear table.
pub fn polar(at: impl Fn(f64) -> [f64; 3]) -> Polar {
    make!(Polar { angles: angles(), tables: vec![table(&angles(), 1e6, false, at)] })
}

/// A cambered airfoil that turns into a flat plate around the angle `stall`.
pub fn airfoil(angle: f64, stall: f64) -> [f64; 3] {
    let attached = 1.0 / (1.0 + (angle / stall).powi(6));
    let lift = attached * 6.5 * (angle + 0.06) + (1.0 - attached) * (2.0 * angle).sin();
    let drag = 0.007 + (1.0 - attached) * 1.6 * angle.sin().powi(2);
    [lift, drag, -0.1 * attached - 0.3 * (1.0 - attached) * angle.sin()]
}

/// That airfoil at three Reynolds numbers, with thickness derivatives.
pub fn rich_polar(cubic: bool) -> Polar {
    let cases = [(1e6, 0.26), (6e6, 0.30), (2e7, 0.33)];
    let change = |angle, stall| {
        let [lift, drag, moment] = airfoil(angle, stall);
        [-0.5 * lift, drag, 0.2 * moment]
    };
    make!(Polar {
        angles: angles(),
        thickness: 0.24,
        tables: cases.map(|(re, stall)| table(&angles(), re, cubic, |a| airfoil(a, stall))).into(),
        thickness_derivatives: cases
            .map(|(re, stall)| table(&angles(), re, cubic, |a| change(a, stall)))
            .into(),
    })
}

/// A straight rotor of 60 m with a cylinder at the root, at its best near a tip speed ratio of 8.
pub fn straight_rotor(count: usize) -> Rotor {
    let station = |i: usize| {
        let span = (i as f64 + 0.5) / count as f64;
        let radius = 2.0 + 58.0 * span;
        make!(AeroStation {
            position: [0.0, 0.0, radius],
            chord: 4.8 - 3.6 * span,
            twist: (5.0 / radius).min(0.35) - 0.09,
            thickness: 0.35 - 0.17 * span,
            polar: usize::from(span > 0.1),
        })
    };
    make!(Rotor {
        blades: 3,
        hub_radius: 2.0,
        tip: [0.0, 0.0, 60.0],
        hub_height: 90.0,
        stations: (0..count).map(station).collect(),
        polars: Arc::new(vec![polar(|_| [0.0, 0.5, 0.0]), rich_polar(true)]),
    })
}

/// The same with cone, tilt, prebend and sweep.
pub fn curved_rotor(count: usize) -> Rotor {
    let mut rotor = straight_rotor(count);
    (rotor.cone, rotor.tilt) = (0.06, 0.09);
    for point in
        rotor.stations.iter_mut().map(|station| &mut station.position).chain([&mut rotor.tip])
    {
        let bend = ((point[2] - 2.0) / 58.0).powi(2);
        (point[0], point[1]) = (-3.0 * bend, 2.0 * bend);
    }
    rotor
}

pub fn point(wind_speed: f64, rotor_speed: f64, pitch: f64) -> OperatingPoint {
    make!(OperatingPoint { wind_speed, rotor_speed, pitch })
}

pub fn input(rotor: Rotor, points: Vec<OperatingPoint>) -> AeroInput {
    let air = make!(Air { density: 1.225, viscosity: 1.81e-5, speed_of_sound: 340.0 });
    make!(AeroInput { rotor, air, points, with_stations: true })
}

/// The power and thrust coefficients, on the area that the coned tip radius sweeps.
pub fn coefficients(input: &AeroInput, index: usize, loads: &RotorLoads) -> [f64; 2] {
    let (point, radius) = (&input.points[index], input.rotor.tip[2] * input.rotor.cone.cos());
    let force = 0.5 * input.air.density * point.wind_speed.powi(2) * PI * radius * radius;
    [loads.torque * point.rotor_speed / (force * point.wind_speed), loads.thrust / force]
}
