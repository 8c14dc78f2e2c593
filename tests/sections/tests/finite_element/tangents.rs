//! Tangents against central differences.

use std::sync::Arc;

use bladewright_api::data::{constants, values};
use bladewright_api::section::{Layer, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Dual, Real};
use bladewright_test_support::{Checked, tangent_error};

use crate::shapes::{airfoil, blade_section, carbon, square};
use crate::{claim, meshes, refined, scaled, solve};

/// Checks the stiffness, the mass, the stresses and the panels, each against its own magnitude.
pub fn check(case: &str, seeded: &SectionInput<Dual>, step: f64) {
    let (model, at) = (refined(1), solve(&values(seeded)));
    let check = |what: &str, pick: &dyn Fn(&SectionOutput) -> Vec<f64>| {
        let error = tangent_error(|input| model.solve(input), seeded, step, pick);
        let claim =
            claim("Derivatives of stiffness, mass, stress and panels", "Central differences");
        claim.tolerance(1e-5).pin(2e-6).at(format!("{case}, {what}")).hold_relative(error);
    };
    check("stiffness", &|output| scaled(&output.stiffness, &at.stiffness));
    check("mass", &|output| {
        let by_material = output.material_masses.iter().map(|mass| mass / at.mass[0][0]);
        by_material.chain(scaled(&output.mass, &at.mass)).collect()
    });
    check("stress", &|output| {
        output.points.iter().flat_map(|point| point.stress.concat()).collect()
    });
    if !at.panels.is_empty() {
        check("panels", &|output| {
            let terms = output.panels.iter().paired(&at.panels).flat_map(|(panel, at)| {
                let membrane = panel.membrane_stiffness[0].map(|a| a / at.membrane_stiffness[0][0]);
                let bending = panel.bending_stiffness[1].map(|d| d / at.bending_stiffness[1][1]);
                let rest = [
                    panel.width,
                    panel.curvature,
                    panel.shear_stiffness[1] / at.shear_stiffness[1],
                ];
                [membrane.to_vec(), bending.to_vec(), rest.to_vec(), panel.line_loads.concat()]
                    .concat()
            });
            terms.collect()
        });
    }
}

#[test]
fn fibre_angles_of_a_mesh() {
    for nodes in [3, 4, 6, 8] {
        let mut blocks = square(nodes, 1.0, 6, |u, v| (0, 40.0 * u - 25.0 * v, 70.0 * v));
        let parts = blocks.mesh.elements.iter_mut().zip((0..3).cycle());
        parts.for_each(|(element, layer)| element.layer = Some(layer));
        let mut input = blocks.input(&[carbon()]);
        input.layup.layers = vec![Layer::default(); 3];
        let mut seeded: SectionInput<Dual> = constants(&input);
        for (layer, lane) in [(0, 1), (1, 6), (0, 3), (1, 3)] {
            seeded.layup.layers[layer].fibre_angle.tangents[lane] = 1.0;
        }
        check(&format!("{nodes} nodes"), &seeded, 1e-5);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn fibre_angles_of_dtu_10_mw() {
    let mut seeded: SectionInput<Dual> = constants(&meshes::read("sections/dtu10mw-becas/022"));
    seeded.with_points = true;
    for (lane, name) in ["material_1_upper", "material_1_lower"].into_iter().enumerate() {
        let layer = seeded.layup.layers.iter_mut().find(|layer| layer.name == name).unwrap();
        layer.fibre_angle = Dual::seeded(0.2 * lane as f64, lane);
    }
    check("DTU 10 MW", &seeded, 1e-5);
}

/// A seed for each kind of variable, scaled so that one step suits them all.
fn seeded(input: &SectionInput) -> SectionInput<Dual> {
    let mut seeded: SectionInput<Dual> = constants(input);
    let layup = &mut seeded.layup;
    for point in &mut layup.outline {
        point.iter_mut().for_each(|x| x.tangents[0] = x.value());
        point[0].tangents[1] = point[0].value();
    }
    (layup.layers[1].thickness.tangents[2], layup.layers[9].thickness.tangents[2]) = (0.04, 0.02);
    (layup.layers[3].thickness.tangents[3], layup.layers[6].thickness.tangents[3]) = (0.01, 0.01);
    (layup.layers[1].fibre_angle.tangents[4], layup.layers[8].fibre_angle.tangents[4]) = (1.0, 1.0);
    (layup.layers[1].start.tangents[5], layup.layers[3].end.tangents[5]) = (0.02, 0.02);
    (layup.layers[2].end.tangents[6], layup.layers[5].start.tangents[6]) = (0.05, 0.05);
    (layup.webs[0].start.tangents[7], layup.webs[0].end.tangents[7]) = (0.05, -0.03);
    seeded
}

#[test]
fn everything_in_a_layup() {
    let mut input = blade_section(airfoil(2.0, 0.21, 0.03, 0.003));
    input.layup.layers[2].fibre_angle = 0.2;
    input.baseline = Some(Arc::new(input.layup.clone()));
    check("layup", &seeded(&input), 2e-5);
}

#[test]
fn a_layup_whose_web_has_left_its_cap() {
    let mut input = blade_section(airfoil(2.0, 0.21, 0.03, 0.0));
    input.baseline = Some(Arc::new(input.layup.clone()));
    (input.layup.webs[0].start, input.layup.webs[0].end) = (0.385, 0.615);
    check("moved layup", &seeded(&input), 2e-5);
}
