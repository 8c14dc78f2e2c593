//! Worded, suffixed and missing headings, and lined-up columns.

use bladewright_formats::airfoil::read_polars;
use bladewright_test_support::seeded;
use proptest::prelude::*;

use crate::{assert_refused, turbine, with_file};

const ROWS: &str = "1,1,14\n5.5,0.675,7\n10,0.35,0\n";
const POLAR: &str = "-10,-0.6,0.02,0.01\n0,0.4,0.008,-0.1\n10,1.35,0.016,-0.08\n";

#[test]
fn a_planform_reads_alike_under_any_headings() {
    let plain = turbine(format!("radius,chord,twist\n{ROWS}")).unwrap().blade;
    for head in [
        "Radial position,Chord length (m),Twist angle\n",
        "radial position r (m),chord (c) [m],Twist β [°]\n",
        "r_m,chord_m,twist_deg\n",
        "Blade radius in metres,Local chord,Local pitch angle\n",
        "Group 7: chord and radius\n\nRadius (r),c/m,Aerodynamic twist\n",
        "Blade 2\n",
        "Afstand,Korde,Vrid\n",
        "",
    ] {
        let blade = turbine(format!("{head}{ROWS}")).map(|own| own.blade);
        assert_eq!(blade.map_err(|error| error.message), Ok(plain.clone()), "{head}");
    }
    for head in ["r_over_R,c_over_R", "Radial position (r/R),Relative chord c/R", "mu,c / R"] {
        let blade = turbine(format!("Tip radius: 8 m\n{head},twist\n0.25,0.125,9\n1,0.0625,0\n"))
            .unwrap()
            .blade;
        assert_eq!((blade.length.at(1.0), blade.chord.values), (6.0, vec![1.0, 0.5]), "{head}");
    }
}

#[test]
fn two_or_three_rows_on_a_line_give_that_line() {
    for rows in [ROWS, "1,1,14\n10,0.35,0\n"] {
        let blade = turbine(format!("r,chord,twist\n{rows}")).unwrap().blade;
        for span in [0.1, 0.37, 0.9] {
            assert!((blade.chord.at(span) - (1.0 - 0.65 * span)).abs() < 1e-12);
            assert!((blade.twist.at(span) - 14.0 * (1.0 - span)).abs() < 1e-12);
        }
    }
}

#[test]
fn columns_without_headings_are_told_by_their_numbers() {
    let read = turbine("3 14 5 100\n40 5 4.5 30\n90 -3 0.6 24\n").unwrap();
    assert_eq!(
        (read.blade.chord.at(0.0), read.blade.twist.at(1.0), read.blade.thickness.at(0.0)),
        (5.0, -3.0, 1.0)
    );
    assert!(read.notes[0].contains("radius, twist, chord, thickness"), "{:?}", read.notes);
}

#[test]
fn the_plainest_name_wins_and_a_pointed_tip_is_mended() {
    let read = turbine("r,beta,chord,twist\n1,40,1,14\n10,9,0,0\n").unwrap();
    assert_eq!((read.blade.twist.at(0.0), read.blade.chord.at(1.0)), (14.0, 0.01));
    assert!(read.notes[0].contains("last chord is 0") && read.notes[1].contains("`beta`"));
}

#[test]
fn a_twist_of_the_other_sign_is_warned_of() {
    let read = turbine("r,c,beta\n1,1,-14\n10,0.3,2\n").unwrap();
    assert!(read.notes[0].contains("sign reversed"), "{:?}", read.notes);
}

#[test]
fn a_polar_from_minus_pi_to_pi_is_in_radians() {
    let read =
        with_file("Wing\n50000\n-3.141 0 0.04\n0.1 1 0.01\n3.141 0 0.04\n", read_polars).unwrap();
    assert!((read[0].angles[1] - 0.1).abs() < 1e-12);
}

#[test]
fn a_table_in_doubt_is_refused_with_what_it_lacks() {
    for (table, expected) in [
        (
            "radius,width,twist\n1,1,14\n10,0.3,0\n",
            "no column `chord`; its headings are `radius`, `width`, `twist`",
        ),
        (
            "Title\nplace,chord,twist\n1,1,14\n10,0.3,0\n",
            ":2: this is no planform, as the table has no column `radius`",
        ),
        ("r,chord,skew\n1,1,14\n10,0.3,0\n", "columns `skew` are not used"),
        ("r,chord,theta,beta\n1,1,14,3\n10,0.3,0,1\n", "`theta` and `beta` mean the same"),
        // Either could be the chord; the positions may be fractions; a column is not explained.
        ("3,13,3.5\n30,6,3.7\n62,0.1,1.4\n", "no headings"),
        ("0.2,0.1,14\n0.5,0.07,7\n1,0.03,0\n", "no headings"),
        ("1,14,0.5,1\n5,7,0.5,1.1\n10,0,0.5,0.3\n", "no headings"),
        ("Dear reader,\nthis is a letter.\n", "no turbine in a known format"),
    ] {
        assert_refused(turbine(table), expected);
    }
}

#[test]
fn a_polar_reads_alike_under_any_headings() {
    let plain = with_file(format!("alpha,cl,cd,cm\n{POLAR}"), read_polars).unwrap();
    let xfoil =
        "-10 -0.6 0.02 0.015 0.01 1 0\n0 0.4 0.008 0.002 -0.1 1 0\n10 1.35 0.016 0.01 -0.08 1 0\n";
    let heads = [
        "Angle of attack α (deg),Lift coefficient (Cl),Drag coefficient Cd,Moment coefficient (Cm)\n",
        "alpha_deg,c_l,c_d,c_m\n",
        "AoA [°],C_L [-],C_D [-],C_M [-]\n",
        "NACA 4412\n",
        "",
    ];
    for table in heads.map(|head| format!("{head}{POLAR}")).into_iter().chain([xfoil.into()]) {
        assert_eq!(
            with_file(&table, read_polars).map_err(|error| error.message),
            Ok(plain.clone()),
            "{table}"
        );
    }
    for (table, expected) in [
        (
            "alpha,cl,cn\n0,0.4,0.4\n5,0.9,0.9\n10,1.3,1.3\n",
            "no column `cd`; its headings are `alpha`, `cl`, `cn`",
        ),
        ("0,0.008,0.4\n5,0.01,0.9\n10,0.016,1.35\n", "no headings"),
        ("-0.1,-0.2,0.01\n0,0.4,0.008\n0.2,1.35,0.016\n", "no headings"),
    ] {
        assert_refused(with_file(table, read_polars), expected);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_gaps_between_columns_give_the_same_blade(
        gaps in prop::collection::vec(prop::sample::select(&["\t", "\t\t", "\t\t\t", "  ", "     ", " \t"][..]), 12),
        is_single_spaced: bool,
    ) {
        let plain = "Airfoil name,Radial position (m),Chord length,Twist angle (deg)\nNACA 4412,1,1,14\nNACA 4412,5,0.7,7\nNACA 4412,10,0.3,0\n";
        let plain = if is_single_spaced { plain.replace("NACA ", "NACA") } else { plain.into() };
        let gaps = gaps.into_iter().map(|gap| if is_single_spaced { " " } else { gap }).chain([""]);
        let lined_up: String = plain.split(',').zip(gaps).flat_map(|(cell, gap)| [cell, gap]).collect();
        let read = turbine(&lined_up).map(|own| own.blade).map_err(|error| error.message);
        prop_assert_eq!(read, Ok(turbine(plain).unwrap().blade), "{}", lined_up);
    }
}
