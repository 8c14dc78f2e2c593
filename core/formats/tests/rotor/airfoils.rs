//! Outlines and polars.

use bladewright_formats::airfoil::{read_coordinates, read_polars};

use crate::folder;
use bladewright_test_support::samples::{POLAR_13, POLAR_15, POLAR_XFOIL};

#[test]
fn every_layout_gives_the_same_outline() {
    let expected = [[1.0, 0.0], [0.5, 0.25], [0.0, 0.0], [0.5, -0.125], [1.0, 0.0]];
    for content in [
        "4412 modified\n1 0\n.5 .25\n0 0\n.5 -.125\n1 0\n",
        "pressure side first\n1 0\n.5 -.125\n0 0\n.5 .25\n1 0\n",
        "Lednicer\n3. 3.\n\n0 0\n.5 .25\n1 0\n\n0 0\n.5 -.125\n1 0\n",
        "from the nose\n0 0\n.5 .25\n1 0\n.5 -.125\n0 0\n",
        "6 NumCoords\n! centre\n0.25 0\n1 0\n.5 .25\n0 0\n.5 -.125\n1 0\n",
        "x,y\n200,0\n100,50\n0,0\n100,-25\n200,0\n",
        "X;Y\n1;0\n0,5;0,25\n0;0\n0,5;-0,125\n1;0\n",
    ] {
        let files = folder(&[("shape", content)]);
        assert_eq!(read_coordinates(&files.path().join("shape")).unwrap(), expected, "{content}");
    }
}

#[test]
fn an_outline_that_is_cut_short_is_refused() {
    for content in
        ["a\n1 0\n.7 .1\n.3 .1\n0 0\n.3 -.1\n", "a\n3. 3.\n0 0\n.5 .25\n1 0\n0 0\n.5 -.1\n"]
    {
        assert!(read_coordinates(&folder(&[("shape", content)]).path().join("shape")).is_err());
    }
}

#[test]
fn every_format_gives_the_same_polar() {
    let polars =
        |content| read_polars(&folder(&[("polar", content)]).path().join("polar")).unwrap();
    let expected = polars(POLAR_15).remove(0);
    assert_eq!((expected.reynolds, expected.angles[2]), (1e6, 12_f64.to_radians()));
    assert_eq!(expected.drag, [0.02, 0.01, 0.03]);
    for content in [
        POLAR_13,
        POLAR_XFOIL,
        "Reynolds number,1000000\n\nAlpha,Cl,Cd,Cm\n-10,-0.8,0.02,-0.1\n0,0.3,0.01,-0.1\n12,1.4,0.03,-0.1\n",
        "Re;C_d;C_l;AoA [deg];Cm\n2e6;1;0;0;0\n1e6;0,02;-0,8;-10;-0,1\n1e6;0,01;0,3;0;-0,1\n1e6;0,03;1,4;12;-0,1\n",
    ] {
        assert_eq!(polars(content)[0], expected, "{content}");
    }
}
