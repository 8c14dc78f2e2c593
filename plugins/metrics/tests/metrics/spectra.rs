//! `bpm` against the predicted spectra that NASA RP-1218 plots.

use std::collections::BTreeMap;

use bladewright_api::aero::{AeroStation, Air, Flow, Rotor, RotorLoads};
use bladewright_api::make;
use bladewright_api::math::linear;
use bladewright_api::metric::{MetricInput, WindBin};
use bladewright_metrics::Bpm;
use bladewright_test_support::{Checked, Row, Subject, reference, reference_rows};
use serde_json::json;

use crate::{column, run};

const REPORT: &str = "RP-1218, digitised by AcousticAnalogies.jl";
const MIDDLE_SPEEDS: [f64; 4] = [38.6, 39.6, 55.5, 69.5];
/// The distance of the report's microphone, m.
const MICROPHONE: f64 = 1.22;
/// A distance at which the rotor's axis is square to the airfoil, m.
const FAR: f64 = 1e5;
/// The index of the band at 1 kHz.
const KILOHERTZ_BAND: usize = 20;

/// One blade of one metre, whose airfoil is `scale` times that of a case at the same Reynolds number.
fn scaled_airfoil(case: &Row, scale: f64, speed_factor: f64, angle_factor: f64) -> MetricInput {
    let (speed, chord) = (case.number("U_m_s"), scale * case.number("chord_m"));
    let station = make!(AeroStation { position: [0.0, 0.0, 0.5], chord, thickness: 0.12 });
    let flow = make!(Flow {
        relative_speed: speed * speed_factor,
        angle_of_attack: case.number("alpha_star_deg").to_radians() * angle_factor,
    });
    let (tip, stations) = ([0.0, 0.0, 1.0], vec![station]);
    let speed_of_sound = speed / case.number("Mach");
    make!(MetricInput {
        rotor: make!(Rotor { blades: 1, tip, hub_height: 10.0, stations }),
        air: make!(Air { density: 1.0, viscosity: scale * 1.4529e-5, speed_of_sound }),
        operation: vec![make!(WindBin { loads: make!(RotorLoads { stations: vec![flow] }) })],
        with_tables: true,
    })
}

/// Our level for the curve in `file` at a frequency in kHz, dB.
///
/// The metric gives only whole bands. At fixed Reynolds and Mach numbers its spectra depend on
/// frequency times size, so the airfoil is scaled to bring the frequency to 1 kHz.
fn level(case: &Row, file: &str, kilohertz: f64, speed_factor: f64) -> f64 {
    let mut options = json!({
        "boundary_layer": case.text("boundary_layer"),
        "turbulence_intensity": 0,
        "span": [0, 1],
        "observer": [FAR, 0.0, 10.0],
    });
    // The energy from a length of span grows with the airfoil's size.
    let (mut share, mut angle_factor) = (case.number("span_m") / kilohertz, 1.0);
    let source = match file.trim_end_matches(".csv").rsplit('-').next().unwrap() {
        "pressure" => "pressure_side_level",
        "suction" => "suction_side_level",
        "separation" => "separation_level",
        "VS" => "laminar_level",
        "tip" => {
            // That from the tip grows with the square of the size. AcousticAnalogies.jl takes the
            // effective angle of this short wing as 0.71 of its geometric one.
            (share, angle_factor) = (kilohertz.powi(-2), 0.71);
            "tip_vortex_level"
        }
        "bluntness" => {
            options["trailing_edge_thickness"] = json!(kilohertz * case.number("te_thickness_m"));
            options["trailing_edge_angle"] = json!(case.number("te_angle_deg"));
            "bluntness_level"
        }
        other => panic!("no source is called {other}"),
    };
    let output = run::<Bpm>(options, &scaled_airfoil(case, kilohertz, speed_factor, angle_factor));
    let far_level = column(&output, "sound_pressure_spectrum", source)[KILOHERTZ_BAND];
    far_level + 10.0 * (share * (FAR / MICROPHONE).powi(2)).log10()
}

/// A curve, as kHz and dB.
fn digitised(file: &str) -> Vec<[f64; 2]> {
    let text = std::fs::read_to_string(reference(&format!("noise/bpm_figures/{file}"))).unwrap();
    let pairs = text.lines().filter_map(|line| line.split_once(','));
    pairs.map(|(f, l)| [f, l].map(|x| x.trim().parse().unwrap())).collect()
}

/// The largest error within 20 dB of the peak, for each of the 26 spectra at these stated speeds.
fn errors(speeds: &[f64], speed_factor: f64) -> std::vec::IntoIter<f64> {
    let (cases, mut errors) = (reference_rows("noise/bpm_conditions.csv"), BTreeMap::new());
    for case in cases.iter().filter(|case| speeds.contains(&case.number("U_m_s"))) {
        for file in case.text("files").split(';') {
            let points = digitised(file);
            let peak = points.iter().map(|point| point[1]).largest();
            let near_peak = points.iter().filter(|point| point[1] > peak - 20.0);
            let misses = near_peak.map(|at| level(case, file, at[0], speed_factor) - at[1]);
            errors.insert(file, misses.worst());
        }
    }
    assert_eq!(errors.len(), 26);
    errors.into_values().non_empty()
}

#[test]
#[ignore = "needs the reference data"]
fn spectra_at_the_lowest_and_highest_speed_are_met() {
    let case = "`bpm`, 26 spectra at 31.7 and 71.3 m/s, within 20 dB of their peaks";
    let claim = Subject::Metrics.claim(case, REPORT).unit("dB");
    claim.tolerance(1.0).hold(errors(&[31.7, 71.3], 1.0).worst());
}

/// These curves are missed at their stated speeds, so every bound here is a regression pin. The
/// factor of 1.04 on the speed is fitted too.
#[test]
#[ignore = "needs the reference data"]
fn spectra_at_the_middle_speeds_are_those_of_a_faster_flow() {
    let claim = |what: &str| {
        Subject::Metrics.claim(format!("`bpm`, 26 spectra at 38.6 to 69.5 m/s: {what}"), REPORT)
    };
    let [stated, faster] = [1.0, 1.04].map(|factor| errors(&MIDDLE_SPEEDS, factor));
    let met = |errors: &[f64]| errors.iter().filter(|&&error| error <= 1.0).count() as f64;
    claim("worst").unit("dB").pin(5.6).hold(stated.clone().worst());
    claim("median").unit("dB").pin(1.8).hold(stated.clone().median());
    claim("number within 1 dB").pin(2.0..=26.0).hold(met(stated.as_slice()));
    claim("median at 1.04 times the speed").unit("dB").pin(0.7).hold(faster.clone().median());
    claim("number within 1 dB at that speed").pin(20.0..=26.0).hold(met(faster.as_slice()));
}

/// The tests of AcousticAnalogies.jl interpolate its levels between the bands, and bound its largest
/// error, over the curve's range, just above what they find.
#[test]
#[ignore = "needs the reference data"]
fn the_middle_speeds_are_missed_as_nasas_code_misses_them() {
    let three_digits = [
        ("48-c-LBL-VS", 0.083),
        ("66-b-LBL-VS", 0.746),
        ("98-a-TBL-TE-suction", 0.053),
        ("98-b-bluntness", 0.171),
        ("98-c-bluntness", 0.189),
        ("98-d-bluntness", 0.089),
        ("99-b-TBL-TE-suction", 0.077),
        ("99-b-bluntness", 0.400),
        ("99-c-bluntness", 0.256),
        ("99-d-bluntness", 0.225),
    ];
    let two_digits = [("59-c-LBL-VS", 0.11), ("60-c-LBL-VS", 0.12)];
    let cases = reference_rows("noise/bpm_conditions.csv");
    let difference = |&(figure, bound): &(&str, f64)| {
        let file = format!("19890016302-figure{figure}.csv");
        let case = cases.iter().find(|case| case.text("files").contains(&file)).unwrap();
        let interpolated = |kilohertz: f64| {
            let below = (3.0 * kilohertz.log2()).floor();
            let bands = [below, below + 1.0].map(|band| (band / 3.0).exp2());
            linear(&bands, &bands.map(|band| level(case, &file, band, 1.0)), kilohertz)
        };
        let points = digitised(&file);
        let levels = || points.iter().map(|point| point[1]);
        let error = points.iter().map(|point| interpolated(point[0]) - point[1]).worst();
        error - bound * (levels().largest() - levels().smallest())
    };
    for (case, bounds, pin) in [
        ("`bpm`, its errors on ten of those spectra", &three_digits[..], 0.04),
        ("`bpm`, its errors on two more, whose bounds have two digits", &two_digits[..], 0.33),
    ] {
        let theirs = "The bounds that the tests of AcousticAnalogies.jl put on its own errors";
        let claim = Subject::Metrics.claim(case, theirs).unit("dB");
        claim.pin(pin).hold(bounds.iter().map(difference).worst());
    }
}
