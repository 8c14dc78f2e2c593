//! CSV planforms as people save them.

use bladewright_api::Result;
use bladewright_turbine::Turbine;

use crate::{assert_near, folder, read};
use bladewright_test_support::samples::{PLANFORM, POLAR_13};

fn planform(content: &str) -> Result<Turbine> {
    read(&folder(&[("blade.csv", content), ("old.dat", POLAR_13)]).path().join("blade.csv"))
}

#[test]
fn a_planform_finds_its_airfoils() {
    let turbine = planform(PLANFORM).unwrap();
    assert_eq!((turbine.blades, turbine.hub_radius, turbine.blade.length.at(1.0)), (3, 1.0, 10.0));
    assert_eq!(turbine.airfoils[0].sweeps[0].lift, [-0.8, 0.3, 1.4]);
    assert_eq!(
        (turbine.airfoils[1].thickness, turbine.airfoils[1].coordinates.len()),
        (Some(0.12), 161)
    );
}

#[test]
fn every_spelling_gives_the_same_blade() {
    for content in [
        PLANFORM,
        "\u{feff}Radius, chord and twist;;;\r\n;;;\r\nRadius [m];CHORD (mm);Twist (°);t/c [%]\r\n1;1000;10;40\r\n6;800;4,5;12\r\n\r\n11;400;−1;12\r\n",
        "# r (m)  chord (m)  twist (deg)  thickness\n1 1 10 40\n6 8D-1 4.5 12\n11 .4 -1 12\n",
        "r\tchord\ttwist\tthickness\nm\tcm\trad\tm\n1\t100\t0.174532925\t0.4\n6\t80\t0.078539816\t0.096\n11\t40\t-0.017453293\t0.048\n",
        "hub radius,1\n\"span_m\",\"chord_m\",\"twist_deg\",\"rthick\"\n0,1,10,0.4\n5,0.8,4.5,0.12\n10,0.4,-1,0.12\n",
        "Tip radius: 11\nr/R,c/R,twist,t/c\n0.0909090909,0.1,10,0.4\n0.5454545454,0.0727272727,4.5,0.12\n1,0.04,-1,0.12\n",
    ] {
        let turbine = planform(content).unwrap();
        let blade = &turbine.blade;
        assert_near(turbine.hub_radius, 1.0, 1e-7);
        for (curve, middle) in [
            (&blade.length, 5.0),
            (&blade.chord, 0.8),
            (&blade.twist, 4.5),
            (&blade.thickness, 0.12),
        ] {
            assert_near(curve.at(0.5), middle, 1e-7);
        }
    }
}

#[test]
fn an_ambiguous_planform_is_refused_with_its_line() {
    for (content, expected) in [
        ("r,chord,twist\n1,1,5,10\n2,1,3\n", ":2: the row has more cells"),
        ("r;chord;twist\n1;1,5;10\n2;1.200;3\n", ":3: `chord` mixes"),
        ("r,chord,twist\n2,1,10\n1,1,3\n", ":3: the rows must run from root to tip"),
        ("r,chord,twist\n1,1,10\n2,,3\n", ":3: `chord` has no value"),
        ("r,chord,twist\n#DIV/0!,1,10\n2,1,3\n3,1,3\n", ":2: `r` must be a number"),
        ("r,chord (yd),twist\n1,1,10\n2,1,3\n", ":1: the unit of `chord (yd)`"),
        ("r/R,chord,twist\n0.1,1,10\n1,1,3\n", "tip radius"),
    ] {
        let message = planform(content).unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}
