//! Rainflow counts, equivalent loads, damage and spectra.

use std::f64::consts::TAU;

use bladewright_signals::rainflow::{Cycle, EquivalentLoad, MeanStress, SnCurve, count, histogram};
use bladewright_signals::series::Series;
use bladewright_signals::spectrum::welch;
use bladewright_test_support::{Checked, Subject, assert_close, reference};
use proptest::prelude::*;

use crate::python;

#[test]
fn the_example_of_astm_e1049_is_counted() {
    let cycles = count(&[-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0, -2.0]);
    let counts: Vec<f64> = histogram(&cycles, 9).iter().map(|bin| bin.count).collect();
    let published = vec![0.0, 0.0, 0.5, 1.5, 0.0, 0.5, 0.0, 1.0, 0.5];
    Subject::Fatigue
        .claim("The worked example of ASTM E1049", "Its counts")
        .hold_equal(counts, published);
}

#[test]
fn a_pure_sine_has_the_closed_form_equivalent_load() {
    // Amplitude 3 at 0.25 Hz for 100 s, from crest to crest.
    let values: Vec<f64> =
        (0..=2000).map(|i| 7.0 + 3.0 * (TAU * f64::from(i) / 80.0).cos()).collect();
    let cycles = count(&values);
    assert_eq!(cycles.iter().map(|cycle| cycle.count).sum::<f64>(), 25.0);
    let claim =
        Subject::Fatigue.claim("A pure sine, slopes 4 and 10", "The closed form").tolerance(1e-12);
    for slope in [4.0, 10.0] {
        let load = EquivalentLoad::new(&cycles, slope, 100.0);
        claim.hold_close(load.range, 6.0 * 0.25_f64.powf(1.0 / slope));
        assert_eq!((load.amplitude(), load.cycles), (0.5 * load.range, 100.0));
    }
}

#[test]
fn a_constant_has_no_cycles() {
    for values in [&[][..], &[1.0], &[2.0; 9]] {
        assert_eq!(count(values), []);
        assert_eq!(EquivalentLoad::new(&count(values), 4.0, 10.0).range, 0.0);
    }
}

#[test]
fn the_mean_shortens_life_as_each_diagram_says() {
    let damage = |mean_stress, mean| {
        let curve = SnCurve {
            slope: 10.0,
            tensile_strength: 600.0,
            compressive_strength: 400.0,
            mean_stress,
        };
        curve.damage(&[Cycle { range: 200.0, mean, count: 3.0 }])
    };
    for (correction, mean, bearable) in [
        (MeanStress::None, 300.0, 400.0_f64),
        (MeanStress::Goodman, 300.0, 200.0),
        (MeanStress::Goodman, -100.0, 300.0),
        (MeanStress::ShiftedGoodman, 100.0, 500.0),
        (MeanStress::ShiftedGoodman, -100.0, 300.0),
    ] {
        assert_close("damage", damage(correction, mean), 3.0 / (bearable / 100.0).powi(10), 1e-12);
    }
    assert!((3.0..f64::INFINITY).contains(&damage(MeanStress::Goodman, 700.0)));
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(256))]

    #[test]
    fn cycles_travel_as_far_as_the_series(levels in prop::collection::vec(-5..5, 2..60)) {
        let values: Vec<f64> = levels.into_iter().map(f64::from).collect();
        let travel: f64 = values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let counted: f64 = count(&values).iter().map(|cycle| 2.0 * cycle.count * cycle.range).sum();
        prop_assert_eq!(counted, travel);
    }
}

#[test]
fn a_sine_puts_its_variance_at_its_frequency() {
    let values: Vec<f64> =
        (0..4000).map(|i| 5.0 + 2.0 * (TAU * 1.5 * 0.05 * f64::from(i)).sin()).collect();
    let spectrum = welch(&values, 0.05, 400);
    assert_close(
        "variance",
        spectrum.values.iter().sum::<f64>() * spectrum.frequencies[0],
        2.0,
        1e-9,
    );
    let peak = (0..200).max_by(|&a, &b| spectrum.values[a].total_cmp(&spectrum.values[b])).unwrap();
    assert_close("peak", spectrum.frequencies[peak], 1.5, 1e-12);
}

#[test]
#[ignore = "needs the reference data, and Python with rainflow"]
fn counts_equal_those_of_the_python_package() {
    let script = "import rainflow
for values in series:
    print(*[x for c in rainflow.extract_cycles(values) if c[0] > 0 for x in c[:3]])";
    let (mut channels, mut cycles) = (0, 0);
    let claim = Subject::Fatigue.claim(
        "Range, mean and count of 11,964 cycles in 93 channels of three OpenFAST runs",
        "The Python package `rainflow`, less its cycles of zero range",
    );
    for case in ["5MW_Land_DLL_WTurb", "WP_VSP_WTurb", "WP_VSP_ECD"] {
        let series = Series::read(&reference(&format!("unsteady/{case}/{case}.outb"))).unwrap();
        let values: Vec<&[f64]> = series.channels.iter().map(|c| &c.values[..]).collect();
        let expected = python(script, &values);
        assert_eq!(expected.len(), values.len());
        for (channel, expected) in series.channels.iter().paired(expected) {
            let ours: Vec<f64> =
                count(&channel.values).iter().flat_map(|c| [c.range, c.mean, c.count]).collect();
            claim.at(format!("{case}: {}", channel.name)).hold_equal(&ours, &expected);
            (channels, cycles) = (channels + 1, cycles + ours.len() / 3);
        }
    }
    assert_eq!((channels, cycles), (93, 11_964));
}

#[test]
#[ignore = "needs Python with scipy"]
fn spectra_equal_those_of_scipy() {
    let values: Vec<f64> = (0..1000).map(|i| f64::from(i * i % 97)).collect();
    for segment in [128, 125] {
        let script = format!(
            "import numpy, scipy.signal as s\nprint(*s.welch(numpy.array(series[0]), 10, nperseg={segment})[1][1:])"
        );
        let (ours, expected) =
            (welch(&values, 0.1, segment).values, &python(&script, &[&values])[0]);
        let claim = Subject::Fatigue.claim("Spectra", "`scipy.signal.welch`");
        claim.tolerance(1e-9).hold_all_close(&ours, expected);
    }
}
