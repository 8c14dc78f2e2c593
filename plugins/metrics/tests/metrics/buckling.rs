use std::array::from_fn;
use std::f64::consts::PI;

use bladewright_api::make;
use bladewright_api::math::{Matrix3, apply, dot, invert_definite};
use bladewright_api::metric::{MetricInput, SolvedCase};
use bladewright_api::section::Panel;
use bladewright_metrics::Buckling;
use bladewright_test_support::{Checked, Subject, assert_close};
use proptest::prelude::*;
use serde_json::json;

use crate::turbine::{RADII, turbine};
use crate::{assert_exact_tangents, column, refusal, response, run, seeded};

/// Plane stiffness from E1, E2, G12 in GPa and nu12.
fn ply([e1, e2, g, nu]: [f64; 4]) -> Matrix3 {
    let q = 1e9 / (1.0 - nu * nu * e2 / e1);
    [[e1 * q, nu * e2 * q, 0.0], [nu * e2 * q, e2 * q, 0.0], [0.0, 0.0, g * 1e9]]
}

const METAL: [f64; 4] = [70.0, 70.0, 70.0 / 2.6, 0.3];
const CARBON: [f64; 4] = [115.0, 8.4, 6.0, 0.27];
const TRIAX: [f64; 4] = [28.0, 16.0, 8.4, 0.5];
const BIAX: [f64; 4] = [12.0, 12.0, 11.0, 0.55];

/// A strip 1 m wide, of two faces that are `faces` thick together, round a core. Its line loads are
/// the section's axial force and its shear force along x.
fn panel(material: [f64; 4], faces: f64, core: f64, shear: f64, curvature: f64) -> Panel {
    let times = |factor: f64| ply(material).map(|row| row.map(|q| q * factor));
    let mut line_loads = [[0.0; 6]; 3];
    (line_loads[0][2], line_loads[2][0]) = (1.0, 1.0);
    make!(Panel {
        name: "cap".into(),
        width: 1.0,
        curvature,
        membrane_stiffness: times(faces),
        bending_stiffness: times(((faces + core).powi(3) - core.powi(3)) / 12.0),
        shear_stiffness: [shear; 2],
        line_loads,
    })
}

fn loaded(panels: &[Panel], cases: &[[f64; 2]]) -> MetricInput {
    let mut input = turbine(&RADII);
    input.sections.truncate(3);
    input.sections.iter_mut().for_each(|section| section.properties.panels = panels.into());
    let case = |&[compression, shear]: &[f64; 2]| {
        make!(SolvedCase {
            name: "gust".into(),
            forces: vec![[shear, 0.0, -compression, 0.0, 0.0, 0.0]; 3]
        })
    };
    input.load_cases = cases.iter().map(case).collect();
    input
}

fn index(panel: &Panel, loads: [f64; 2]) -> f64 {
    let input = loaded(std::slice::from_ref(panel), &[loads]);
    response(&run::<Buckling>(json!({}), &input), "buckling_index").unwrap()
}

/// The load factor by Galerkin's method: eight sines across a Donnell-Mindlin strip.
fn galerkin(panel: &Panel, [compression, shear]: [f64; 2]) -> f64 {
    let (d, s) = (&panel.bending_stiffness, panel.shear_stiffness);
    let a = invert_definite(&panel.membrane_stiffness).unwrap();
    let stiffness = |x: f64, y: f64| {
        let coupling = (d[0][1] + d[2][2]) * x * y;
        let bending = [
            [d[0][0] * x * x + d[2][2] * y * y, coupling],
            [coupling, d[2][2] * x * x + d[1][1] * y * y],
        ];
        let mut compliance = invert_definite(&bending).unwrap();
        (0..2).for_each(|i| compliance[i][i] += 1.0 / s[i]);
        let stretching =
            a[1][1] * x.powi(4) + (2.0 * a[0][1] + a[2][2]) * (x * y).powi(2) + a[0][0] * y.powi(4);
        dot(&[x, y], &apply(&invert_definite(&compliance).unwrap(), &[x, y]))
            + panel.curvature.powi(2) * x.powi(4) / stretching
    };
    let factor = |x: f64| {
        let diagonal: [f64; 8] = from_fn(|i| stiffness(x, (i + 1) as f64 * PI));
        let entry = |i: usize, j: usize, factor: f64| {
            let (odd, even) = if i.is_multiple_of(2) { (i + 1, j + 1) } else { (j + 1, i + 1) };
            let (m, n) = (odd as f64, even as f64);
            match (i + j) % 2 {
                0 if i == j => diagonal[i] - factor * compression * x * x,
                0 => 0.0,
                _ => factor * shear * 8.0 * x * m * n / (m * m - n * n),
            }
        };
        let stable = |factor| {
            invert_definite::<f64, 8>(&from_fn(|i| from_fn(|j| entry(i, j, factor)))).is_some()
        };
        let halve = |[low, high]: [f64; 2], _| {
            let middle = (low * high).sqrt();
            if stable(middle) { [middle, high] } else { [low, middle] }
        };
        (0..24).fold([1.0, 1e10], halve)[0]
    };
    (0..150).map(|i| factor(0.3 * 1.04f64.powi(i))).smallest()
}

#[test]
fn isotropic_strips_meet_the_classical_loads() {
    let critical = |panel: &Panel, loads| 1.0 / index(panel, loads);
    let flat = panel(METAL, 0.01, 0.0, 1e30, 0.0);
    let euler = PI * PI * flat.bending_stiffness[0][0];
    let case = "Isotropic strip in compression: flat, shallow, cylinder, sandwich, crimping";
    let compressed = Subject::Metrics.claim(case, "Closed forms").tolerance(1e-12);
    let shallow = 4.0 * euler + 70e9 * 0.01 * 0.05f64.powi(2) / (4.0 * PI * PI);
    for (name, shear, curvature, expected) in [
        ("flat", 1e30, 0.0, 4.0 * euler),
        ("shallow", 1e30, 0.05, shallow),
        ("cylinder", 1e30, -1.0, 70e9 * 1e-4 / (3.0 * 0.91f64).sqrt()),
        ("sandwich", 4.0 * euler, 0.0, 4.0 * euler / 1.25f64.powi(2)),
        ("crimping", 1e3, 0.0, 1e3),
    ] {
        let strip = panel(METAL, 0.01, 0.0, shear, curvature);
        compressed.at(name).hold_close(critical(&strip, [1.0, 0.0]), expected);
    }
    let sheared =
        Subject::Metrics.claim("Isotropic flat strip in shear", "Buckling coefficient 5.34");
    sheared.tolerance(1e-3).hold_close(critical(&flat, [0.0, -1.0]) / euler, 5.34);
    assert_eq!(index(&flat, [-1e6, 0.0]), 0.0);
}

#[test]
fn blade_panels_are_near_a_galerkin_solution_and_on_its_safe_side() {
    let walls = [
        (CARBON, 0.05, 0.0, 2e8),
        (TRIAX, 0.004, 0.03, 2e6),
        (BIAX, 0.004, 0.03, 2e6),
        (TRIAX, 0.02, 0.0, 6e7),
    ];
    for (material, faces, core, shear) in walls {
        for curvature in [0.0, 0.2, 1.0] {
            for loads in [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
                let panel = panel(material, faces, core, shear, curvature);
                let ratio = index(&panel, loads) * galerkin(&panel, loads);
                // The closed forms overrate a soft core's effect on a tightly curved panel.
                let (panels, pin) = match (core > 0.0, curvature > 0.5) {
                    (false, _) => ("Solid panels, radius from flat to their width", 0.99..=1.18),
                    (true, false) => {
                        ("Sandwich panels, radius from flat to five widths", 0.98..=1.21)
                    }
                    (true, true) => ("Sandwich panels, radius equal to their width", 1.2..=1.58),
                };
                let case = format!("{panels}: buckling index over the reference's");
                let claim =
                    Subject::Metrics.claim(case, "Galerkin solution of the Donnell-Mindlin strip");
                claim.pin(pin).at(format!("{material:?}, {curvature}, {loads:?}")).hold(ratio);
            }
        }
    }
}

#[test]
fn every_section_and_case_has_one_part_whatever_its_panels() {
    let (thin, mut thick) = (panel(TRIAX, 0.01, 0.0, 1e8, 0.1), panel(TRIAX, 0.02, 0.0, 1e8, 0.1));
    thick.name = "root".into();
    let mut input = loaded(&[thick, thin.clone()], &[[1e4, 0.0], [2e4, 1e3]]);
    input.sections[0].properties.panels.pop();
    input.sections[2].properties.panels = vec![make!(Panel { name: "web".into() })];
    let output = run::<Buckling>(json!({ "safety_factor": 2 }), &input);
    let response = &output.responses[0];
    assert_eq!((response.parts.len(), &*response.places[3]), (6, "span 0.10, gust, cap"));
    assert_close("worst", response.values[0], 2.0 * index(&thin, [2e4, 1e3]), 1e-12);
    let cap = column(&output, "buckling", "cap");
    assert!(cap[0].is_nan() && cap[1] > 0.0 && cap[2].is_nan());

    input.sections[1].properties.panels[1].shear_stiffness[0] = 0.0;
    assert!(refusal::<Buckling>(json!({}), &input).starts_with("span 0.10: panel cap"));
    assert!(run::<Buckling>(json!({}), &turbine(&RADII)).responses[0].values.is_empty());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_index_is_linear_in_load_and_has_exact_tangents(
        material in prop::sample::select(vec![METAL, CARBON, TRIAX, BIAX]),
        (faces, core, shear, curvature) in (0.002..0.05, 0.0..0.05, 5.0..9.0, -1.0..1.0),
        (compression, tangential, factor) in (-1e5..1e6, -1e5..1e5, 0.1..10.0),
    ) {
        let [wall, twin] = [1.0, 1.002].map(|k| panel(material, k * faces, core, 10f64.powf(shear), curvature));
        let scaled = index(&wall, [compression * factor, tangential * factor]);
        assert_close("index", scaled, factor * index(&wall, [compression, tangential]), 1e-9);
        // Equal sections would tie for the maximum, which has no derivative there.
        let mut input = loaded(&[wall, twin], &[[compression, tangential]]);
        input.sections.truncate(1);
        assert_exact_tangents::<Buckling>(json!({}), &input);
    }
}
