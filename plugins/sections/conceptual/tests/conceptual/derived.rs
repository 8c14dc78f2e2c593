//! Sizes and materials that come from a layup.

use std::sync::Arc;

use bladewright_api::section::{Layer, SectionInput};
use bladewright_api::{CrossSection, Material, make};
use bladewright_conceptual_sections::{Ellipse, Sector};
use bladewright_test_support::{Checked, assert_close};
use serde_json::json;

use crate::support::*;

const CARBON: usize = 1;

fn laid(model: &impl CrossSection) -> SectionInput {
    let layers = [
        (0, 0.003, 0.0, 1.0, None),
        (CARBON, 0.04, 0.28, 0.38, None),
        (CARBON, 0.03, 0.62, 0.73, None),
        (0, 0.01, 0.95, 0.05, None),
        (2, 0.02, 0.05, 0.28, None),
        (2, 0.02, 0.73, 0.95, None),
        (0, 0.002, 0.0, 1.0, None),
        (0, 0.006, 0.0, 0.0, Some(0)),
        (2, 0.03, 0.0, 0.0, Some(0)),
    ];
    let mut input = bare(model, 4.0, 0.25);
    input.layup.outline = naca_34(&input.layup);
    input.layup.layers = layers
        .map(|(material, thickness, start, end, web)| {
            make!(Layer { material, thickness, start, end, web })
        })
        .into();
    input.layup.layers[CARBON].fibre_angle = 0.2;
    let mut carbon = Material::isotropic("carbon", 1600.0, 9e9, 0.3);
    carbon.youngs_moduli[0] = 140e9;
    let glass = Material::isotropic("glass", 1900.0, 25e9, 0.3);
    input.materials = Arc::new(vec![glass, carbon, Material::isotropic("foam", 130.0, 1e8, 0.3)]);
    input
}

fn check(model: &impl CrossSection) {
    let mut input = laid(model);
    let outline = input.layup.outline.windows(2);
    let perimeter: f64 = outline.map(|p| (p[1][0] - p[0][0]).hypot(p[1][1] - p[0][1])).sum();
    let carbon = 1600.0 * perimeter * (0.04 * 0.1 + 0.03 * 0.11);
    let masses = model.solve(&input).unwrap().output.material_masses;
    // A box gives 2 % of its caps' width to the webs.
    assert_close("the caps' mass", masses[CARBON], carbon, 0.03);
    check_tangents(model, &input);

    input.layup.outline.clear();
    let masses = model.solve(&input).unwrap().output.material_masses;
    assert_close("the caps' mass without an outline", masses[CARBON], carbon, 0.04);
    check_tangents(model, &input);

    input.layup.layers[1..3].iter_mut().for_each(|cap| cap.thickness = 0.0);
    let points = model.solve(&input).unwrap().output.points;
    assert!(points.iter().non_empty().all(|point| point.material != CARBON));
}

#[test]
fn derived_sections_keep_the_caps_and_their_tangents() {
    check(&model::<Ellipse>(json!({})).unwrap());
    check(&model::<Ellipse>(json!({ "cap_width": 0.5, "shell_core_material": "foam" })).unwrap());
    check(&model::<Sector>(json!({ "spar_width": 0.3, "panel_wall": 0.03 })).unwrap());
    for shape in ["airfoil", "polygon", "box"] {
        check(&model::<Sector>(json!({ "shape": shape })).unwrap());
    }
}

#[test]
fn a_named_material_replaces_the_layups() {
    let model: Ellipse = model(json!({ "cap_material": "glass" })).unwrap();
    let output = model.solve(&laid(&model)).unwrap().output;
    assert_eq!((output.material_masses[CARBON], output.materials.len()), (0.0, 0));
}
