//! QBlade's tables of beam properties, against closed forms.

use std::f64::consts::FRAC_PI_2;

use bladewright_api::math::invert_definite;
use bladewright_formats::read_turbine;
use bladewright_test_support::{assert_close, seeded};
use bladewright_turbine::{ElasticSection, PointMass};
use proptest::prelude::*;

use super::qblade::{assert_noted, edited, opened};
use super::*;

const TURBINE: &str = "MODEL/SMALL.TRB";
/// The sample's structural pitch, shear factors, radii of gyration and three centres.
const PLACES: &str = "0.0 0.6 0.4 0.1 0.3 0.0 0.0 0.0 0.0 0.0 0.0";
const FULL: (&str, &str) = ("BEAM.STR BLDFILE_1", "../../OTHER/FULL.STR BLDFILE_1");

fn root(edits: &[(&str, &str)]) -> ElasticSection {
    opened(TURBINE, edits).blade.elastic.remove(0)
}

#[track_caller]
fn assert_diagonal(matrix: &[[f64; 6]; 6], expected: [f64; 6]) {
    (0..6).for_each(|i| assert_close("an entry", matrix[i][i], expected[i], 1e-12));
}

#[test]
fn x_lies_along_the_chord_and_tuners_scale_the_table() {
    let section = root(&[("1.0   STIFFTUNER", "2 STIFFTUNER"), ("1.0   MASSTUNER", "3 MASSTUNER")]);
    assert_diagonal(&section.stiffness, [4e7, 6e7, 8e8, 16e6, 4e6, 2e6]);
    assert_diagonal(&section.mass, [60.0, 60.0, 60.0, 5.4, 0.6, 6.0]);
    let euler = root(&[("1     BEAMTYPE", "0 BEAMTYPE")]);
    assert_diagonal(&euler.stiffness, [4e9, 4e9, 4e8, 8e6, 2e6, 1e6]);
}

#[test]
fn full_matrices_are_in_our_axes_but_their_offset_is_not() {
    let section = root(&[FULL]);
    assert_diagonal(&section.stiffness, [2e7, 3e7, 4e8, 8e6, 2e6, 1e6]);
    assert_eq!((section.stiffness[5][4], section.mass[5][5]), (1e5, 2.0));
    let moved = root(&[FULL, ("0.0 0.0 0.0 2e7", "0.1 0.02 0.0 2e7")]).stiffness;
    assert_close("to the leading edge", moved[2][3] / moved[2][2], -0.1, 1e-12);
    assert_close("to the suction side", -moved[2][4] / moved[2][2], 0.02, 1e-12);
    // The structural pitch turns both kinds of table alike.
    let turned = root(&[FULL, ("0.0 0.0 0.0 2e7", "0.0 0.0 10 2e7")]).stiffness;
    let classic = root(&[("5e7 0.0 0.6", "5e7 10 0.6")]).stiffness;
    assert_close("coupled bending", turned[3][4], classic[3][4], 1e-12);
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn centres_and_principal_axes_are_where_the_row_puts_them(
        pitch in -40.0..40.0_f64,
        centres in prop::array::uniform6(-0.2..0.2_f64),
    ) {
        let row = format!("{pitch} 0.6 0.4 0.1 0.3 {}", centres.map(|x| x.to_string()).join(" "));
        let ElasticSection { stiffness: k, mass: m, .. } = root(&[(PLACES, &row)]);
        let c = invert_definite(&k).unwrap();
        // QBlade's X is our -y, and its Y our x.
        let found = [
            -m[2][3] / m[2][2], -m[2][4] / m[2][2],
            -k[2][3] / k[2][2], -k[2][4] / k[2][2],
            -c[0][5] / c[5][5], -c[1][5] / c[5][5],
        ];
        found.iter().zip(centres).for_each(|(found, given)| assert_near(*found, given, 1e-9));
        // A moment about the turned X bends the section about that axis alone.
        let (sin, cos) = pitch.to_radians().sin_cos();
        assert_near(2e6 * (c[3][3] * sin - c[3][4] * cos), sin, 1e-9);
        assert_near(2e6 * (c[4][3] * sin - c[4][4] * cos), -cos, 1e-9);
    }
}

#[test]
fn rayleigh_damping_gives_the_ratios_of_a_uniform_cantilever() {
    let bending = |stiffness: f64| 3.516_015 * (stiffness / 20.0).sqrt() / 100.0;
    let frequencies = [bending(2e6), bending(8e6), FRAC_PI_2 * (1e6_f64 / 2.0).sqrt() / 10.0];
    let by_column = format!("{PLACES} 0.003");
    let cases = [
        (&[][..], [0.002; 3], 0.0),
        (
            &[("0.002 RAYLEIGHDMP\n", "4e-3 2e-3 1e-3 0 0.1 RAYLEIGHDMP_ANISO\n")],
            [4e-3, 2e-3, 1e-3],
            0.1,
        ),
        (&[(PLACES, &by_column)], [0.003; 3], 0.0),
    ];
    for (edits, beta, alpha) in cases {
        let damping = opened(TURBINE, edits).blade.damping;
        for (kind, frequency) in frequencies.into_iter().enumerate() {
            let expected = 0.5 * (alpha / frequency + beta[kind] * frequency);
            assert_close("a damping ratio", damping[kind].unwrap(), expected, 1e-4);
        }
    }
}

#[test]
fn point_masses_are_read_in_both_spellings() {
    let turbine = opened(TURBINE, &[("ADDMASS_0.5 0.0", "ADDMASS_0.25_4\nADDMASS_1 7 0 0 2")]);
    let expected = [PointMass { span: 0.25, mass: 4.0 }, PointMass { span: 1.0, mass: 7.0 }];
    assert_eq!(turbine.blade.point_masses, expected);
    assert_noted(&turbine, "A point mass has no rotary inertia");
}

#[test]
fn a_faulty_structure_leaves_the_aerodynamics_and_lists_every_row() {
    let turbine = opened(TURBINE, &[("4e8 1e6 5e7", "4e8 -1e6 5e7")]);
    assert!(turbine.blade.elastic.is_empty() && !turbine.blade.chord.is_empty());
    let fault = &turbine.structure_faults[0];
    assert!(["BEAM.STR:8", "BEAM.STR:9", "turbine.elastic"].iter().all(|own| fault.contains(own)));
    let lost = opened(TURBINE, &[("STRUCTURE/MAIN.STR", "LOST.STR")]);
    assert!(lost.structure_faults[0].contains("there is no file `LOST.STR`"));
}

#[test]
fn a_structure_alone_needs_only_its_length() {
    let path = edited(&[]);
    let path = path.path().join("OTHER/FULL.STR");
    assert_eq!(read(&path).unwrap().blade.elastic.len(), 2);
    assert!(read_turbine(&path).unwrap_err().message.contains("the blade's `length`"));
}
