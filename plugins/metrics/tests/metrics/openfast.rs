//! `bpm` against OpenFAST's aeroacoustics run of the IEA 3.4 MW rotor.

use std::f64::consts::PI;

use bladewright_api::aero::{AeroStation, Air, Flow, OperatingPoint, Rotor, RotorLoads};
use bladewright_api::make;
use bladewright_api::math::linear;
use bladewright_api::metric::{MetricInput, WindBin};
use bladewright_metrics::Bpm;
use bladewright_test_support::{Checked, Subject, reference};
use serde_json::json;

use crate::noise::sum;
use crate::{column, run};

const WIND: f64 = 8.0;
const ROTOR_SPEED: f64 = 10.04 * PI / 30.0;
const PITCH: f64 = 1.17 * PI / 180.0;
const HUB: f64 = 2.0;
const TIP: f64 = 65.0;
/// How far the rotor centre lies upwind of the tower, from which OpenFAST places its observers.
const OVERHANG: f64 = 6.97;
/// The counted span, in parts with the run's mean thickness of the trailing edge, m.
const PARTS: [([f64; 2], f64); 4] =
    [([0.3, 0.4], 0.020), ([0.4, 0.54], 0.0165), ([0.54, 0.66], 0.0125), ([0.66, 1.0], 0.010)];

/// The lines of a file of the run that hold `count` numbers and nothing else.
fn rows(file: &str, count: usize) -> Vec<Vec<f64>> {
    let text =
        std::fs::read_to_string(reference(&format!("noise/IEA_LB_RWT-AeroAcoustics/{file}")))
            .unwrap();
    let numbers = |line: &str| {
        line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>()
    };
    text.lines().filter_map(numbers).filter(|row| row.len() == count).collect()
}

/// The run writes no flow, so this is Glauert's iteration with Prandtl's tip loss and without drag.
fn flow(station: &AeroStation) -> Flow {
    let polar = rows(
        &format!("Airfoils/RotorSE_FAST_IEA_landBased_RWT_AeroDyn_Polar_{:02}.dat", station.polar),
        4,
    );
    let (angles, lifts): (Vec<f64>, Vec<f64>) =
        polar.iter().map(|row| (row[0].to_radians(), row[1])).unzip();
    let radius = station.position[2];
    if radius > TIP - 1e-3 {
        // Momentum theory has no solution at the tip, where AeroDyn stops the wind altogether.
        let angle_of_attack = -station.twist - PITCH;
        return make!(Flow { relative_speed: ROTOR_SPEED * radius, angle_of_attack });
    }
    let (mut axial, mut tangential, mut flow) = (0.0, 0.0, Flow::default());
    for _ in 0..500 {
        let (through, across) = (WIND * (1.0 - axial), ROTOR_SPEED * radius * (1.0 + tangential));
        let inflow = f64::atan2(through, across);
        (flow.relative_speed, flow.angle_of_attack) =
            (through.hypot(across), inflow - station.twist - PITCH);
        let loss = 2.0 / PI * (-1.5 * (TIP - radius) / (radius * inflow.sin())).exp().acos();
        let loading = linear(&angles, &lifts, flow.angle_of_attack) * 3.0 * station.chord
            / (8.0 * PI * radius * loss);
        let (k, k_prime) = (loading * inflow.cos() / inflow.sin().powi(2), loading / inflow.cos());
        axial += 0.2 * (f64::min(k / (1.0 + k), 0.5) - axial);
        tangential += 0.2 * (k_prime / (1.0 - k_prime) - tangential);
    }
    flow
}

fn turbine() -> MetricInput {
    let nodes = rows("RotorSE_FAST_IEA_landBased_RWT_AeroDyn_blade.dat", 10);
    let station = |polar: usize| {
        let shape = rows(&format!("Airfoils/AF{polar:02}_Coords.txt"), 2);
        let height = |sign: f64| shape.iter().map(|point| sign * point[1]).largest();
        let node = &nodes[polar];
        make!(AeroStation {
            position: [node[1], 0.0, HUB + node[0]],
            twist: node[4].to_radians(),
            chord: node[5],
            thickness: height(1.0) + height(-1.0),
            polar,
        })
    };
    // The root is not counted. The last node, with a 10 mm edge on a chord of 0.2 m, makes about half
    // of the bluntness noise.
    let stations: Vec<_> = (7..nodes.len()).map(station).collect();
    let point = make!(OperatingPoint { wind_speed: WIND, rotor_speed: ROTOR_SPEED, pitch: PITCH });
    let loads = make!(RotorLoads { stations: stations.iter().map(flow).collect() });
    make!(MetricInput {
        rotor: make!(Rotor {
            blades: 3,
            hub_radius: HUB,
            tip: [2.5, 0.0, TIP],
            cone: 2.5f64.to_radians(),
            tilt: 5f64.to_radians(),
            hub_height: 113.7,
            stations,
        }),
        air: make!(Air { density: 1.225, viscosity: 1.225 * 1.81206e-5, speed_of_sound: 335.0 }),
        operation: vec![make!(WindBin { point, loads })],
        with_tables: true,
    })
}

#[test]
#[ignore = "needs the reference data"]
fn the_rotor_is_within_three_decibels_of_openfast() {
    // Time, then seven sources in each of 34 bands for two observers. The last two revolutions count.
    let mut history = rows("IEA_LB_RWT-AeroAcoustics_3.out", 1 + 2 * 34 * 7);
    history.retain(|row| row[0] > 8.05);
    let input = turbine();
    let observers = [("downwind", [175.0, 0.0]), ("aside", [0.0, 175.0])];
    for (observer, (place, [x, y])) in observers.into_iter().enumerate() {
        let claim = |what: &str| {
            let case = format!("`bpm`, IEA 3.4 MW rotor, unweighted, 175 m {place}: {what}");
            Subject::Metrics.claim(case, "OpenFAST").unit("dB")
        };
        let outputs = PARTS.map(|(span, thickness)| {
            let options = json!({
                "span": span, "observer": [x + OVERHANG, y, 2.0], "tip": "none",
                "turbulence_intensity": 0.1, "turbulence_length": 40,
                "trailing_edge_thickness": thickness, "trailing_edge_angle": 10,
            });
            run::<Bpm>(options, &input)
        });
        let sources = [
            (1, "pressure_side"),
            (2, "suction_side"),
            (3, "separation"),
            (4, "bluntness"),
            (6, "inflow"),
        ];
        let levels = sources.map(|(kind, name)| {
            let bands = history.iter().flat_map(|row| {
                (0..34).map(move |band| row[1 + (observer * 34 + band) * 7 + kind])
            });
            // OpenFAST writes a level of zero for silence.
            let theirs =
                sum(bands.filter(|&level| level != 0.0)) - 10.0 * (history.len() as f64).log10();
            let ours = sum(outputs
                .iter()
                .flat_map(|o| column(o, "sound_pressure_spectrum", &format!("{name}_level")))
                .copied());
            let pinned = match name {
                "inflow" => claim("inflow noise").pin(1.8),
                // OpenFAST multiplies this spectrum by its own running sum, which RP-1218 does not.
                "bluntness" => claim("bluntness noise").pin(1.4),
                _ => claim("each other source").pin(0.45),
            };
            pinned.at(name).hold_near(ours, theirs);
            [ours, theirs]
        });
        let [ours, theirs] = [0, 1].map(|i| sum(levels.map(|pair| pair[i])));
        claim("all sources").tolerance(3.0).pin(1.0).hold_near(ours, theirs);
    }
}
