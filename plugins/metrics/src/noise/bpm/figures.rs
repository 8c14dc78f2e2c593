//! The mechanisms against the predicted spectra that RP-1218 plots.

use std::collections::BTreeMap;

use bladewright_api::aero::Air;
use bladewright_api::make;
use bladewright_api::math::linear;
use bladewright_test_support::{Row, reference, reference_rows};

use super::boundary_layer::{BoundaryLayer, Transition};
use super::tip::TipShape;
use super::{bluntness, laminar, tip, turbulent};
use crate::noise::bands::{decibels, energy};
use crate::noise::strip::Strip;

const MICROPHONE_DISTANCE: f64 = 1.22;
/// The tip's effective angle over its geometric one, for the short wing of figure 91. The value is
/// that of AcousticAnalogies.jl, whose digitised curves these are.
const TIP_LIFT_FACTOR: f64 = 0.71;

/// Our level for the curve in `file`, at a frequency in Hz.
fn level(case: &Row, file: &str, frequency: f64, speed_factor: f64) -> f64 {
    let speed = case.number("U_m_s");
    let lift_factor = if file.ends_with("tip.csv") { TIP_LIFT_FACTOR } else { 1.0 };
    let air = make!(Air {
        density: 1.0,
        viscosity: 1.4529e-5,
        speed_of_sound: speed / case.number("Mach")
    });
    let strip = Strip {
        air: &air,
        chord: case.number("chord_m"),
        thickness: 0.12,
        speed: speed * speed_factor,
        angle_of_attack: case.number("alpha_star_deg").to_radians() * lift_factor,
        wind_std_dev: 0.0,
        turbulence_length: 1.0,
    };
    let tripped = case.text("boundary_layer") == "tripped";
    let layer = BoundaryLayer::new(
        &strip,
        if tripped { Transition::Tripped } else { Transition::Untripped },
    );
    let (log_frequency, span) = (frequency.log10(), decibels(case.number("span_m")));
    let hump = |source: &str| {
        let humps = turbulent::humps(&strip, &layer).into_iter().filter(|h| h.source == source);
        span + decibels(humps.map(|hump| energy(hump.level(log_frequency))).sum::<f64>())
    };
    let at_one_metre = match file.trim_end_matches(".csv").rsplit('-').next().unwrap() {
        "pressure" => hump("pressure_side"),
        "suction" => hump("suction_side"),
        "separation" => hump("separation"),
        "VS" => span + laminar::level(&strip, &layer)(log_frequency),
        "tip" => tip::level(&strip, TipShape::Rounded).unwrap()(log_frequency),
        "bluntness" => {
            let (thickness, angle) = (case.number("te_thickness_m"), case.number("te_angle_deg"));
            span + bluntness::level(&strip, &layer, thickness, angle)(log_frequency)
        }
        other => panic!("no mechanism is called {other}"),
    };
    at_one_metre - decibels(MICROPHONE_DISTANCE.powi(2))
}

/// A curve, as kHz and dB.
fn digitised(file: &str) -> Vec<[f64; 2]> {
    let text = std::fs::read_to_string(reference(&format!("noise/bpm_figures/{file}"))).unwrap();
    let pairs = text.lines().filter_map(|line| line.split_once(','));
    pairs.map(|(f, l)| [f, l].map(|x| x.trim().parse().unwrap())).collect()
}

/// The largest error within 20 dB of the peak, for each spectrum at one of these stated speeds.
fn errors(speeds: &[f64], speed_factor: f64) -> Vec<f64> {
    let mut errors = BTreeMap::new();
    let cases = reference_rows("noise/bpm_conditions.csv");
    for case in cases.iter().filter(|case| speeds.contains(&case.number("U_m_s"))) {
        for file in case.text("files").split(';') {
            let points = digitised(file);
            let peak = points.iter().map(|point| point[1]).fold(0.0, f64::max);
            let error = |&[kilohertz, db]: &[f64; 2]| {
                (level(case, file, kilohertz * 1e3, speed_factor) - db).abs()
            };
            let near_peak = points.iter().filter(|point| point[1] > peak - 20.0);
            errors.insert(file, near_peak.map(error).max_by(f64::total_cmp).unwrap());
        }
    }
    let mut errors: Vec<f64> = errors.into_values().collect();
    errors.sort_by(f64::total_cmp);
    println!("{speeds:?} m/s times {speed_factor}: {errors:.2?} dB");
    errors
}

fn within_one_decibel(errors: &[f64]) -> usize {
    errors.iter().filter(|&&error| error <= 1.0).count()
}

#[test]
#[ignore = "needs the reference data"]
fn every_spectrum_at_the_lowest_and_highest_speed_is_met_within_one_decibel() {
    let errors = errors(&[31.7, 71.3], 1.0);
    assert_eq!((within_one_decibel(&errors), errors.len()), (26, 26));
}

/// These curves miss at their stated speeds. Those of every mechanism and chord lie higher and at
/// higher frequencies, by what 4 % more speed gives: that factor is fitted, not published.
#[test]
#[ignore = "needs the reference data"]
fn the_other_spectra_are_those_of_a_speed_four_per_cent_above_the_stated_one() {
    let [stated, faster] = [1.0, 1.04].map(|factor| errors(&[38.6, 39.6, 55.5, 69.5], factor));
    assert!(stated.len() == 26 && stated.iter().all(|&error| error < 6.0));
    assert!(within_one_decibel(&faster) >= 20);
}

/// NASA's AcousticAnalogies.jl misses those curves too. Its tests interpolate its levels between the
/// bands, and bound the largest error over the curve's range just above what they find.
#[test]
#[ignore = "needs the reference data"]
fn at_the_stated_speeds_they_are_missed_as_nasas_own_code_misses_them() {
    let bounds = [
        ("48-c-LBL-VS", 0.083),
        ("59-c-LBL-VS", 0.11),
        ("60-c-LBL-VS", 0.12),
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
    let cases = reference_rows("noise/bpm_conditions.csv");
    let bands: Vec<f64> = (-8..15).map(|band| 1e3 * (f64::from(band) / 3.0).exp2()).collect();
    for (figure, bound) in bounds {
        let file = format!("19890016302-figure{figure}.csv");
        let case = cases.iter().find(|case| case.text("files").contains(&file)).unwrap();
        let ours: Vec<f64> = bands.iter().map(|&band| level(case, &file, band, 1.0)).collect();
        let points = digitised(&file);
        let top =
            |value: &dyn Fn(&[f64; 2]) -> f64| points.iter().map(value).fold(f64::MIN, f64::max);
        let range = top(&|point| point[1]) + top(&|point| -point[1]);
        let error = top(&|point| (linear(&bands, &ours, 1e3 * point[0]) - point[1]).abs());
        println!("figure {figure}: {error:.2} dB, theirs under {:.2} dB", bound * range);
        assert!((error - bound * range).abs() < 0.4, "{figure}");
    }
}
