use std::f64::consts::PI;

use bladewright_api::make;
use bladewright_api::polar::Sweep;
use bladewright_test_support::{Checked, Subject};
use proptest::prelude::*;

use super::*;
use crate::Curve;
use crate::airfoil::AirfoilPosition;

/// A sweep from rows of degrees, lift and drag.
fn sweep(reynolds: f64, rows: &[[f64; 3]]) -> Sweep {
    let [degrees, lift, drag] =
        [0, 1, 2].map(|k| rows.iter().map(|row| row[k]).collect::<Vec<_>>());
    let angles = degrees.iter().map(|angle| angle.to_radians()).collect();
    make!(Sweep { reynolds, angles, lift, drag, moment: vec![-0.05; rows.len()] })
}

/// A lift curve that peaks at `stall`, in `count` steps from `low` to `high` degrees.
fn stalling(reynolds: f64, stall: f64, [low, high]: [f64; 2], count: u32) -> Sweep {
    let row = |i: u32| {
        let angle = low + (high - low) * f64::from(i) / f64::from(count);
        let x = angle / stall;
        [angle, 0.3 + 0.2 * stall * x / (1.0 + x * x), 0.006 + 0.02 * x * x]
    };
    sweep(reynolds, &(0..=count).map(row).collect::<Vec<_>>())
}

/// A blade with airfoils given as span, thickness and sweeps.
fn turbine(places: Vec<(f64, Option<f64>, Vec<Sweep>)>) -> Turbine {
    let mut turbine = Turbine { hub_radius: 2.0, ..Turbine::default() };
    turbine.blade.length = Curve { span: vec![0.0, 1.0], values: vec![0.0, 48.0] };
    turbine.blade.chord = Curve::constant(3.0);
    turbine.operation.tip_speed_ratio = Some(7.0);
    for (airfoil, (span, thickness, sweeps)) in places.into_iter().enumerate() {
        let name = format!("a{airfoil}");
        turbine.airfoils.push(Airfoil { name, thickness, sweeps, ..Airfoil::default() });
        turbine.blade.airfoils.push(AirfoilPosition { span, airfoil });
    }
    turbine
}

fn family() -> Turbine {
    let tip = vec![stalling(1e6, 10.0, [-9.0, 18.0], 27), stalling(9e6, 13.0, [-9.0, 18.0], 18)];
    let middle =
        vec![stalling(2e6, 12.0, [-12.0, 20.0], 23), stalling(5e6, 14.0, [-8.0, 20.0], 28)];
    turbine(vec![
        (0.0, Some(1.0), vec![sweep(1e6, &[[0.0, 0.0, 0.5]])]),
        (0.1, Some(1.0), vec![sweep(1e6, &[[0.0, 0.0, 0.35]])]),
        (0.2, Some(0.4), vec![stalling(3e6, 16.0, [-15.0, 25.0], 31)]),
        (0.5, Some(0.25), middle),
        (0.8, Some(0.18), tip),
    ])
}

fn alone(sweep: Sweep, options: &PolarOptions) -> Polar {
    let set = PolarSet::new(&turbine(vec![(0.5, None, vec![sweep])]), options).unwrap();
    set.station(0.5, 0.2, false)
}

fn read(polar: &Polar, degrees: f64, reynolds: f64) -> [f64; 3] {
    polar.at(degrees.to_radians(), reynolds, polar.thickness)
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[test]
fn cylinders_of_one_two_and_three_rows_are_read_and_never_stall() {
    for angles in [&[0.0][..], &[-180.0, 180.0], &[0.0, 10.0], &[-180.0, 0.0, 180.0]] {
        let rows: Vec<_> = angles.iter().map(|&angle| [angle, 0.0, 0.5]).collect();
        let polar = alone(sweep(1e6, &rows), &PolarOptions::default());
        for degrees in [-180.0, -33.0, 90.0, 180.0] {
            assert_eq!(read(&polar, degrees, 1e6)[..2], [0.0, 0.5]);
        }
        assert_eq!(stall_angle(&polar, 1e6), None);
    }
}

#[test]
fn repeated_and_unsorted_angles_are_read() {
    let rows = [[10.0, 1.0, 0.02], [0.0, 0.2, 0.01], [-10.0, -0.8, 0.02], [0.0, 0.4, 0.01]];
    let blade = turbine(vec![(0.0, None, vec![sweep(1e6, &rows)])]);
    let set = PolarSet::new(&blade, &PolarOptions::default()).unwrap();
    assert_near(read(&set.station(0.3, 0.2, false), 0.0, 1e6)[0], 0.3, 1e-14);
    assert!(set.notes()[0].contains("`a0`") && set.notes()[0].contains("0.00 deg"));
}

#[test]
fn a_table_from_0_to_360_degrees_is_wrapped() {
    let rows = [[0.0, 0.2, 0.01], [10.0, 1.2, 0.02], [180.0, 0.0, 0.1], [350.0, -0.8, 0.02]];
    let polar = alone(sweep(1e6, &rows), &PolarOptions::default());
    assert_near(read(&polar, -10.0, 1e6)[0], -0.8, 1e-12);
}

#[test]
fn viterna_follows_its_closed_form() {
    let rows = [[-15.0, -0.9, 0.04], [0.0, 0.2, 0.01], [15.0, 1.3, 0.05]];
    let polar =
        alone(sweep(1e6, &rows), &PolarOptions { max_drag: Some(1.5), ..Default::default() });
    // A2 = 0.256596 and B2 = -0.052261, by hand.
    let [lift, drag, _] = read(&polar, 45.0, 1e6);
    let claim = Subject::Polars.claim("Viterna's extension", "Its closed form").tolerance(1e-5);
    claim.hold_near(lift, 0.931441);
    claim.hold_near(drag, 0.713046);
    // A pure drag force at mid-chord.
    let [lift, drag, moment] = read(&polar, -90.0, 1e6);
    assert_near(lift.abs() + (drag - 1.5).abs() + (moment - 0.375).abs(), 0.0, 1e-12);
}

#[test]
fn an_abrupt_stall_neither_overshoots_nor_gives_negative_drag() {
    let abrupt = |at: f64| {
        let rows = [[-10.0, -0.8, 0.01], [0.0, 0.3, 0.005], [at, 1.5, 0.006], [at + 0.5, 0.9, 0.2]];
        vec![sweep(1e6, &[&rows[..], &[[25.0, 0.95, 0.4]]].concat())]
    };
    let places = [(0.2, 0.3, 14.0), (0.5, 0.24, 11.0), (0.7, 0.21, 12.2), (0.9, 0.15, 12.0)];
    let blade = turbine(places.map(|(span, t, at)| (span, Some(t), abrupt(at))).to_vec());
    let set = PolarSet::new(&blade, &PolarOptions::default()).unwrap();
    for percent in 15..=30 {
        let polar = set.station(0.5, f64::from(percent) / 100.0, false);
        for step in 1000..2000 {
            let [lift, drag, _] = read(&polar, f64::from(step) / 100.0, 1e6);
            assert!((0.9 - 1e-12..=1.5 + 1e-12).contains(&lift), "{percent} {step} {lift}");
            assert!(drag >= 0.005, "{percent} {step} {drag}");
        }
    }
}

#[test]
fn the_stall_angle_is_the_first_lift_peak() {
    let options = PolarOptions::default();
    let peaked = alone(stalling(1e6, 12.0, [-10.0, 20.0], 30), &options);
    assert_near(stall_angle(&peaked, 1e6).unwrap().to_degrees(), 12.0, 1e-6);
    let rising = [
        [-180.0, 0.0, 0.1],
        [0.0, 0.0, 0.1],
        [20.0, 0.6, 0.3],
        [45.0, 1.0, 1.0],
        [180.0, 0.0, 0.1],
    ];
    assert_eq!(stall_angle(&alone(sweep(1e6, &rising), &options), 1e6), None);
}

#[test]
fn a_station_on_an_airfoil_gets_its_table() {
    let blade = family();
    let set = PolarSet::new(&blade, &PolarOptions::default()).unwrap();
    for (place, airfoil) in blade.blade.airfoils.iter().paired(&blade.airfoils) {
        for (given, with_derivative) in airfoil.sweeps.iter().flat_map(|s| [(s, false), (s, true)])
        {
            let polar = set.station(place.span, airfoil.thickness.unwrap(), with_derivative);
            for (i, &angle) in given.angles.iter().enumerate() {
                let [lift, drag, _] = polar.at(angle, given.reynolds, polar.thickness);
                assert_near(lift, given.lift[i], 1e-13);
                assert_near(drag, given.drag[i], 1e-13);
            }
        }
    }
}

#[test]
fn span_decides_where_thickness_cannot() {
    let mut blade = family();
    let drag = |blade: &Turbine, span, thickness| {
        let set = PolarSet::new(blade, &PolarOptions::default()).unwrap();
        read(&set.station(span, thickness, false), 0.0, 3e6)[1]
    };
    assert_near(drag(&blade, 0.025, 1.0), 0.4625, 1e-14);
    blade.airfoils[3].thickness = None;
    assert_near(drag(&blade, 0.1, 0.18), 0.35, 1e-14);
}

#[test]
fn different_reynolds_grids_are_merged_and_held_beyond_their_ends() {
    let options = PolarOptions { interpolation: Interpolation::Linear, ..Default::default() };
    let set = PolarSet::new(&family(), &options).unwrap();
    let between = set.station(0.6, 0.2, false);
    let reynolds: Vec<f64> = between.tables.iter().map(|table| table.reynolds).collect();
    assert_eq!(reynolds, [1e6, 2e6, 5e6, 9e6]);
    let [middle, tip] = [(0.5, 0.25), (0.8, 0.18)].map(|(span, t)| set.station(span, t, false));
    assert_eq!(read(&middle, 6.0, 1e6), read(&middle, 6.0, 2e6));
    let [low, mean, high] = [1e6, 3e6, 9e6].map(|reynolds| read(&tip, 6.0, reynolds)[0]);
    assert_near(mean, 0.5 * (low + high), 1e-14);
}

#[test]
fn corrections_follow_their_formulas() {
    let rows = [[-10.0, -1.0, 0.02], [0.0, 0.0, 0.01], [10.0, 1.0, 0.02], [20.0, 1.0, 0.2]];
    // At r = 26 m of 50, c/r = 0.115385 and the exponent is 1.942601; the lift slope is 5.729578.
    for (correction, share) in [(Correction::Snel, 0.039941), (Correction::DuSelig, 0.072229)] {
        let polar = alone(sweep(1e6, &rows), &PolarOptions { correction, ..Default::default() });
        let claim =
            Subject::Polars.claim("The corrections of Du-Selig and Snel", "Their closed forms");
        claim.tolerance(1e-5).hold_near(read(&polar, 20.0, 1e6)[0], 1.0 + share);
        assert_near(read(&polar, 10.0, 1e6)[0], 1.0, 1e-12);
    }
}

#[test]
fn exported_polars_are_not_corrected_twice() {
    let mut blade = family();
    blade.blade.airfoils.insert(3, AirfoilPosition { span: 0.3, airfoil: 2 });
    let options = PolarOptions { correction: Correction::DuSelig, ..Default::default() };
    let first = PolarSet::new(&blade, &options).unwrap();
    let again = PolarSet::new(&first.exported(&blade), &options).unwrap();
    let plain = PolarSet::new(&blade, &PolarOptions::default()).unwrap();
    assert_eq!(first.station(0.25, 0.37, true), again.station(0.25, 0.37, true));
    let lift = |set: &PolarSet| read(&set.station(0.25, 0.37, false), 20.0, 3e6)[0];
    assert!(lift(&first) > lift(&plain) + 0.1);
    assert!(again.notes().iter().any(|note| note.contains("not corrected again")));
}

#[test]
fn unusable_polars_name_their_airfoil() {
    let good = stalling(1e6, 12.0, [-10.0, 20.0], 30);
    for (sweeps, cause) in [
        (vec![], "no polar"),
        (vec![good.clone(), good], "two polars"),
        (vec![stalling(1e6, 12.0, [-500.0, 900.0], 9)], "beyond 180"),
        (vec![stalling(1e6, 0.2, [-0.2, 0.3], 9)], "too early"),
        (vec![sweep(1e6, &[[0.0, f64::NAN, 0.1]])], "not finite"),
    ] {
        let set = PolarSet::new(&turbine(vec![(0.0, None, sweeps)]), &PolarOptions::default());
        let message = set.unwrap_err().message;
        assert!(message.contains("`a0`") && message.contains(cause), "{message}");
    }
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(256))]

    #[test]
    fn extended_polars_ascend_meet_and_stay_physical(
        ends in prop_oneof![Just((-15.0, 15.0)), (-30.0..2.0, 6.0..30.0)],
        stall in 8.0..16.0,
        extension in prop_oneof![Just(Extension::Viterna), Just(Extension::Montgomerie)],
    ) {
        let given = stalling(1e6, stall, [ends.0, ends.1], 20);
        let polar = alone(given, &PolarOptions { extension, ..Default::default() });
        let table = &polar.tables[0];
        prop_assert!(polar.angles.is_sorted_by(|a, b| a < b));
        prop_assert_eq!([polar.angles[0], polar.angles[polar.angles.len() - 1]], [-PI, PI]);
        prop_assert_eq!(table.values.first(), table.values.last());
        prop_assert_eq!(table.slopes.first(), table.slopes.last());
        prop_assert!(table.values.iter().all(|[l, d, m]| l.abs() < 2.6 && *d > 0.0 && m.abs() < 1.0));
        let [lift, drag, _] = read(&polar, 90.0, 1e6);
        prop_assert!(lift.abs() < 0.25 && (drag - 1.41).abs() < 0.05, "{lift} {drag}");
    }

    #[test]
    fn thickness_derivatives_match_differences_on_and_between_airfoils(
        thickness in prop_oneof![0.1..1.1, Just(0.18), Just(0.25), Just(0.4), Just(1.0)],
        span in 0.0..1.0,
        degrees in -30.0..40.0,
        reynolds in 5e5..1e7,
        interpolation in prop_oneof![Just(Interpolation::Pchip), Just(Interpolation::Linear)],
    ) {
        let set = PolarSet::new(&family(), &PolarOptions { interpolation, ..Default::default() }).unwrap();
        let (polar, step) = (set.station(span, thickness, true), 1e-8);
        let moved = polar.at(f64::to_radians(degrees), reynolds, thickness + 1.0);
        let [ahead, behind] = [step, -step].map(|h| read(&set.station(span, thickness + h, false), degrees, reynolds));
        let case = "Derivative in thickness, on and between airfoils";
        let claim = Subject::Polars.claim(case, "Central differences").tolerance(1e-5);
        for k in 0..3 {
            let exact = moved[k] - read(&polar, degrees, reynolds)[k];
            claim.hold_near(exact, (ahead[k] - behind[k]) / (2.0 * step));
        }
    }
}
