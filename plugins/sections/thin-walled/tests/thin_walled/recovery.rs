//! Stress points, panels and the drawing.

use std::f64::consts::{PI, TAU};

use bladewright_api::math::{apply, dot, invert_definite};
use bladewright_api::section::{Patch, StressPoint};
use bladewright_test_support::{Checked, Subject, assert_close};

use crate::sections::*;

#[test]
fn a_thin_tube_has_the_textbook_stresses() {
    let (radius, wall) = (1.0, 1e-3);
    let (area, inertia) = (TAU * radius * wall, PI * wall);
    for point in solve(&tube(radius, wall, aluminium())).points.into_iter().non_empty() {
        let [x, y] = point.position;
        let axial = [0.0, 0.0, 1.0 / area, y / inertia, -x / inertia, 0.0];
        // The arc runs clockwise, along (y, -x).
        let shear = [2.0 * y / area, -2.0 * x / area, 0.0, 0.0, 0.0, -0.5 / inertia];
        for j in 0..6 {
            for (row, expected) in [(0, axial[j]), (1, 0.0), (5, shear[j])] {
                assert!((point.stress[row][j] - expected).abs() * area < 0.01, "{row} {j}");
            }
        }
    }
}

#[test]
fn stresses_integrate_back_to_the_forces() {
    let plies = [(0.002, 0.5), (0.001, -0.2)];
    let wall = plies.map(|(thickness, angle)| {
        let mut layer = layer("ply", 0, thickness, [0.0, 1.0]);
        layer.fibre_angle = angle;
        layer
    });
    let outline = circle(1.0).iter().map(|[x, y]| [0.7 * x + 0.2, y - 0.3]).collect();
    let material = ply(1600.0, [140e9, 9e9], 4e9, 0.31);
    let points = solve(&section(outline, wall.into(), vec![material])).points;
    let mut forces = [[0.0; 6]; 6];
    for (region, (thickness, angle)) in plies.into_iter().enumerate() {
        let ring: Vec<_> = points.iter().filter(|point| point.region == region).collect();
        let (n, (sin, cos)) = (ring.len(), f64::sin_cos(angle));
        for (i, point) in ring.iter().enumerate() {
            // The trapezoidal rule on a closed curve, with a fourth-order tangent.
            let at = |k: usize, axis: usize| ring[(i + k) % n].position[axis];
            let step = |a| (8.0 * (at(1, a) - at(n - 1, a)) - at(2, a) + at(n - 2, a)) / 12.0;
            let ([x, y], [dx, dy]) = (point.position, [0, 1].map(step));
            for (j, sum) in forces.iter_mut().enumerate() {
                let stress = [0, 1, 5].map(|row| point.stress[row][j] * thickness);
                let n = dot(&stress, &[cos * cos, sin * sin, -2.0 * sin * cos]) * dx.hypot(dy);
                let q = dot(&stress, &[sin * cos, -sin * cos, cos * cos - sin * sin]);
                let parts = [q * dx, q * dy, n, n * y, -n * x, q * (x * dy - y * dx)];
                (0..6).for_each(|i| sum[i] += parts[i]);
            }
        }
    }
    let identity = std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
    let claim = Subject::Sections
        .claim("`thin-walled`, stresses of a two-ply oval, integrated", "The applied forces");
    claim.tolerance(0.01).hold_relative(distance(&forces, &identity));
}

#[test]
fn points_catch_each_layers_largest_strain_in_any_bending_direction() {
    let mut input = blade();
    input.with_drawing = true;
    let output = solve(&input);
    assert!(output.points.len() < 150);
    let compliance = invert_definite(&output.stiffness).unwrap();
    let outline = &input.layup.outline;
    let mut arcs = vec![0.0];
    let dense: Vec<[f64; 2]> = (0..2000)
        .map(|k| {
            let (a, b, t) = (outline[k / 10], outline[k / 10 + 1], (k % 10) as f64 / 10.0);
            arcs.push(arcs[k] + 0.1 * (b[0] - a[0]).hypot(b[1] - a[1]));
            [0, 1].map(|i| a[i] + t * (b[i] - a[i]))
        })
        .collect();
    let case = "`thin-walled`, each layer's largest bending strain in 72 directions: \
        its shortfall over the section's largest";
    let claim = Subject::Sections.claim(case, "A dense search").pin(0.009);
    for step in 0..72 {
        let (sin, cos) = (PI * f64::from(step) / 72.0).sin_cos();
        let forces = [0.0, 0.0, 0.0, sin, cos, 0.0];
        let strains = apply(&compliance, &forces);
        let plane = |[x, y]: [f64; 2]| (strains[2] + y * strains[3] - x * strains[4]).abs();
        let recovered = |point: &StressPoint| {
            let stress = apply(&point.stress, &forces);
            dot(&input.materials[point.material].compliance()[0], &stress).abs()
        };
        let overall = dense.iter().map(|&p| plane(p)).worst();
        for (region, layer) in input.layup.layers.iter().enumerate().take(7) {
            let width = 1.0 - (layer.start - layer.end).rem_euclid(1.0);
            let covers = |k: &usize| (arcs[*k] / arcs[2000] - layer.start).rem_euclid(1.0) <= width;
            let largest = (0..2000).filter(covers).map(|k| plane(dense[k])).worst();
            let points = output.points.iter().filter(|point| point.region == region);
            let caught = points.map(recovered).worst();
            let shortfall = if caught > largest { 0.0 } else { largest - caught };
            claim.at(&layer.name).hold_relative(shortfall / overall);
        }
    }
}

#[test]
fn a_sandwich_panel_has_the_textbook_stiffness() {
    let (face, core) = (1e-3, 0.03);
    let layers = vec![
        layer("outer", 0, face, [0.0, 1.0]),
        layer("core", 1, core, [0.1, 0.4]),
        layer("inner", 0, face, [0.0, 1.0]),
    ];
    let foam = bladewright_api::Material::isotropic("foam", 100.0, 2.6e6, 0.3);
    let mut input = section(circle(5.0), layers, vec![aluminium(), foam]);
    add_web(&mut input, "web", [0.15, 0.85], &[(0, 2e-3)]);
    let output = solve(&input);
    let names: Vec<_> = output.panels.iter().map(|panel| panel.name.as_str()).collect();
    assert_eq!(names, ["core", "bare_suction_side", "bare_pressure_side", "web"]);
    let (panel, web) = (&output.panels[0], &output.panels[3]);
    let (plate, lever) = (73e9 / (1.0 - 0.33 * 0.33), core + face);
    assert_close("width", panel.width, 0.25 * TAU * 5.0, 1e-3);
    assert_close("curvature", panel.curvature, 0.2, 1e-3);
    assert_close("A", panel.membrane_stiffness[0][0], 2.0 * plate * face, 1e-3);
    assert_close("D", panel.bending_stiffness[1][1], plate * face * lever * lever / 2.0, 1e-3);
    assert_close("S", panel.shear_stiffness[0], 1e6 * lever * lever / core, 1e-3);
    assert_close("solid S", web.shear_stiffness[1], aluminium().shear_moduli[0] * 2e-3 / 1.2, 1e-9);
    let compliance = invert_definite(&output.stiffness).unwrap();
    let (from, to) = (0.15 * TAU, 0.4 * TAU);
    let [x, y] = [from.cos() - to.cos(), to.sin() - from.sin()].map(|v| 4.984 * v / (to - from));
    let strain = compliance[2][4] + y * compliance[3][4] - x * compliance[4][4];
    assert_close("line load", panel.line_loads[0][4], 2.0 * 73e9 * face * strain, 5e-3);
}

#[test]
fn panel_names_are_unique() {
    let mut input = blade();
    input.layup.webs[0].name = "cap_ss".into();
    let mut names: Vec<_> = solve(&input).panels.into_iter().map(|panel| panel.name).collect();
    names.sort();
    names.dedup();
    assert_eq!(names.len(), 9);
}

#[test]
fn the_drawing_has_the_mass_of_each_material() {
    let mut input = blade();
    input.with_drawing = true;
    let output = solve(&input);
    let area = |patch: &Patch| {
        let sides = patch.corners.iter().zip(patch.corners.iter().cycle().skip(1));
        0.5 * sides.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs()
    };
    for (index, material) in input.materials.iter().enumerate() {
        let drawn: f64 = output.drawing.iter().filter(|p| p.material == index).map(area).sum();
        assert_close("mass", drawn * material.density, output.material_masses[index], 0.02);
    }
}
