//! Mesh files against the results of BECAS and VABS.

use std::sync::Arc;

use bladewright_api::make;
use bladewright_api::math::Matrix6;
use bladewright_api::section::{Layer, Layup, SectionInput};
use bladewright_test_support::reference;

use crate::{claim, in_vabs_order, scaled_error, solve};

pub fn read(name: &str) -> SectionInput {
    let file = bladewright_formats::mesh::read(&reference(name)).unwrap();
    let layers = file.parts.into_iter().map(|part| make!(Layer { name: part.name })).collect();
    let (mesh, materials) = (Some(Arc::new(file.mesh)), Arc::new(file.materials));
    make!(SectionInput { layup: make!(Layup { layers }), mesh, materials })
}

/// The first 36 numbers under a heading of a result file.
fn matrix(file: &str, heading: &str) -> Matrix6 {
    let text = std::fs::read_to_string(reference(file)).unwrap();
    let lines = text.split_once(heading).unwrap().1.lines().skip(1);
    let mut numbers = lines.flat_map(str::split_whitespace).filter_map(|word| word.parse().ok());
    [(); 6].map(|()| [(); 6].map(|()| numbers.next().unwrap()))
}

#[test]
#[ignore = "needs the reference data"]
fn dtu_10_mw_meshes_match_becas() {
    let claim = |what: &str| {
        claim(format!("27 DTU 10 MW meshes: {what}, scaled"), "BECAS 2.3").tolerance(1e-6).pin(1e-9)
    };
    for folder in (1..=27).map(|number| format!("sections/dtu10mw-becas/{number:03}")) {
        let (output, result) = (solve(&read(&folder)), format!("{folder}/BECAS_2D.out"));
        for (what, ours, heading) in
            [("stiffness", output.stiffness, "K="), ("mass", output.mass, "M=")]
        {
            claim(what).at(&folder).hold_relative(scaled_error(&ours, &matrix(&result, heading)));
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn mh104_matches_vabs() {
    let (output, result) =
        (solve(&read("sections/mh104-vabs/mh104.sg")), "sections/mh104-vabs/mh104.sg.K");
    let [stiffness, mass] =
        ["Timoshenko Stiffness", "6X6 Mass Matrix"].map(|name| matrix(result, name));
    for (what, ours, theirs) in
        [("stiffness", output.stiffness, stiffness), ("mass", output.mass, mass)]
    {
        let claim = claim(format!("MH104 mesh with off-axis plies: {what}, scaled"), "VABS");
        claim
            .tolerance(1e-6)
            .pin(1e-10)
            .hold_relative(scaled_error(&in_vabs_order(&ours), &theirs));
    }
}
