//! Steady wind, the standard's conditions, and wind from files.

use std::f64::consts::FRAC_PI_6;

use bladewright_signals::wind::{MannBox, MeanWind, OperatingGust, WindField, iec};
use bladewright_test_support::samples::bts;
use bladewright_test_support::{Subject, assert_close, reference};
use tempfile::TempDir;

use crate::{mean, write};

const MEAN: MeanWind = MeanWind { speed: 10.0, hub_height: 90.0, shear: 0.0, direction: 0.0 };

#[test]
fn steady_wind_is_sheared_and_turned() {
    let wind = WindField::steady(MeanWind { shear: 0.5, direction: FRAC_PI_6, ..MEAN }).unwrap();
    let [u, v, w] = wind.at([3.0, 4.0, 39.6], 5.0);
    assert_close("speed", u.hypot(v), 12.0, 1e-12);
    assert_close("lateral", v, 6.0, 1e-12);
    assert_eq!(w, 0.0);
}

#[test]
fn the_conditions_of_class_ia_are_those_worked_by_hand() {
    assert_close("normal", iec::normal_turbulence(0.16, 15.0), 2.696, 1e-12);
    assert_close("extreme", iec::extreme_turbulence(0.16, 50.0, 15.0), 3.84512, 1e-12);
    assert_close("50 years", iec::ExtremeWind::fifty_year(50.0).steady_speed, 70.0, 1e-12);
    assert_close("1 year", iec::ExtremeWind::one_year(50.0).deviation, 4.4, 1e-12);
    let mean = MeanWind { speed: 25.0, ..MEAN };
    let gust = OperatingGust::new(0.16, 50.0, &mean, 42.0, 20.0);
    let wind = WindField::steady(mean).unwrap().with_gust(gust);
    let speed = |time| wind.at([0.0; 3], time)[0];
    assert_close("peak", speed(25.25), 25.0 + 0.74 * 11.688, 1e-12);
    assert!(speed(22.5) < 25.0 && speed(19.9) == 25.0 && speed(30.6) == 25.0);
}

#[test]
fn a_turbsim_file_is_placed_in_space_and_time() {
    let folder = TempDir::new().unwrap();
    let read =
        |kind| WindField::from_turbsim(&write(&folder, "a.bts", bts(kind, 4)), 90.0, 0.0).unwrap();
    assert_eq!(read(8).at([0.0, 5.0, -5.0], 2.25), [10.5, 1.5, 0.25]);
    assert_eq!(read(7).at([0.0, -10.0, 10.0], 0.0), [12.0, 0.0, 1.0]);
    assert_eq!(read(7).mean_speed(), 10.0);
    assert!(read(7).check_covers(10.0, 0.6).unwrap_err().message.contains("ends after 0.50 s"));
}

#[test]
fn a_damaged_turbsim_file_is_refused() {
    let folder = TempDir::new().unwrap();
    let read = |bytes: &[u8]| WindField::from_turbsim(&write(&folder, "a.bts", bytes), 90.0, 0.0);
    let whole = bts(8, 4);
    for length in 0..whole.len() {
        assert!(read(&whole[..length]).unwrap_err().message.contains("a.bts: is cut short"));
    }
    assert!(read(&bts(8, i32::MAX)).unwrap_err().message.contains("2147483647 time steps"));
    assert!(read(&bts(8, -1)).unwrap_err().message.contains("-1 for the number of time steps"));
    for (place, byte) in (0..70).flat_map(|place| [0, 0x7f, 0xff].map(|byte| (place, byte))) {
        let mut bytes = whole.clone();
        bytes[place] = byte;
        assert!(
            read(&bytes)
                .ok()
                .is_none_or(|wind| wind.at([1.0; 3], 1.0).iter().all(|x| x.is_finite()))
        );
    }
}

#[test]
fn a_mann_box_is_placed_scaled_and_checked() {
    let folder = TempDir::new().unwrap();
    // The components are the indices along x, y and z.
    let file = |name, index: fn(u8) -> u8| {
        write(
            &folder,
            name,
            (0..12).flat_map(|i| f32::from(index(i)).to_le_bytes()).collect::<Vec<_>>(),
        )
    };
    let files = [file("u", |i| i / 6), file("v", |i| i / 2 % 3), file("w", |i| i % 2)];
    let mut boxed = MannBox { files, points: [2, 3, 2], spacing: [5.0, 2.0, 4.0], deviation: None };
    let at = |boxed: &MannBox| {
        WindField::from_mann_box(MEAN, boxed).map(|wind| wind.at([0.0, -2.0, 1.0], 0.5))
    };
    assert_eq!(at(&boxed).unwrap(), [11.0, 2.0, 0.75]);
    boxed.deviation = Some(1.0);
    assert_eq!(at(&boxed).unwrap(), [12.0, 4.0, 1.5]);
    boxed.points = [usize::MAX; 3];
    assert!(at(&boxed).unwrap_err().message.contains("has 48 bytes, but"));
}

#[test]
#[ignore = "needs the reference data"]
fn files_of_turbsim_and_of_a_mann_generator_are_read() {
    let path = |name: &str| reference(&format!("unsteady/turbulence/{name}"));
    for name in ["TurbSim_FAST.bts", "TurbSim_NoTwr.bts", "TurbSim_WithTwr.bts"] {
        let wind = WindField::from_turbsim(&path(name), 90.0, 0.0).unwrap();
        let at = |z| {
            mean(
                &(0..100)
                    .map(|i| wind.at([0.0, 0.0, z], 0.05 * f64::from(i))[0])
                    .collect::<Vec<_>>(),
            )
        };
        let claim =
            Subject::Wind.claim("Mean at hub height of three TurbSim files", "Their headers");
        claim.tolerance(0.002).at(name).hold_close(at(0.0), 8.0);
        assert!(at(20.0) > at(-20.0));
    }
    let wind = WindField::from_turbsim(&path("wind.bts"), 110.0, 0.0).unwrap();
    assert!(wind.check_covers(62.5, 5.0).is_ok() && wind.check_covers(62.5, 7.0).is_err());

    let files = [(); 3].map(|()| path("MannBox_2x4x8.bin"));
    let boxed = MannBox { files, points: [2, 4, 8], spacing: [1.0; 3], deviation: None };
    let first = WindField::from_mann_box(MEAN, &boxed).unwrap().at([0.0, 1.5, -3.5], 0.0);
    assert_close("the first value", first[1], -4.48696, 1e-6);
}
