//! Builds models from options, and checks what holds for all of them.

use std::f64::consts::TAU;

use bladewright_api::data::{constants, numbers, values};
use bladewright_api::math::Matrix6;
use bladewright_api::section::{Layup, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Dual, LANES, Result, make};
use bladewright_test_support::{Checked, tangent_error};
use serde_json::{Value, json};

pub fn model<M: CrossSection>(options: Value) -> Result<M> {
    M::new(serde_json::from_value(options).expect("known options"))
}

pub fn material(density: f64, youngs_modulus: f64, shear_modulus: f64) -> Value {
    json!({ "density": density, "youngs_modulus": youngs_modulus, "shear_modulus": shear_modulus })
}

pub fn with(mut options: Value, changes: Value) -> Value {
    options.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    options
}

/// A section without outline or layers, with the model's starting parameters.
pub fn bare(model: &impl CrossSection, chord: f64, thickness: f64) -> SectionInput {
    make!(SectionInput {
        layup: make!(Layup { chord, thickness, pitch_axis: 0.4 }),
        parameters: model.interface().parameters.iter().map(|p| p.values[0]).collect(),
        with_points: true,
        with_panels: true,
        with_drawing: true,
    })
}

/// A four-digit NACA airfoil with 3 % camber at 40 % of the chord.
pub fn naca_34(layup: &Layup) -> Vec<[f64; 2]> {
    let point = |i: i32| {
        let u = 0.5 + 0.5 * (TAU * f64::from(i) / 200.0).cos();
        let shape = 0.2969 * u.sqrt() - u * (0.126 + u * (0.3516 - u * (0.2843 - 0.1036 * u)));
        let half = if i < 100 { 5.0 } else { -5.0 } * layup.thickness * shape;
        let camber = 0.03 * (1.0 - ((u - 0.4) / if u < 0.4 { 0.4 } else { 0.6 }).powi(2));
        [layup.chord * (camber + half), layup.chord * (u - layup.pitch_axis)]
    };
    (0..=200).map(point).collect()
}

pub fn refusal<M: CrossSection>(options: Value) -> String {
    let solved = model::<M>(options).and_then(|m| m.solve(&bare(&m, 3.0, 0.2)).map(|_| ()));
    solved.expect_err("a refusal").message
}

fn scaled(matrix: &Matrix6, scale: &Matrix6) -> Vec<f64> {
    let entry =
        |k: usize| matrix[k / 6][k % 6] / (scale[k / 6][k / 6] * scale[k % 6][k % 6]).sqrt();
    (0..36).map(entry).collect()
}

/// Moves the chord, the thickness, each parameter and each layer in a direction of its own.
pub fn check_tangents(model: &impl CrossSection, input: &SectionInput) {
    let mut seeded: SectionInput<Dual> = constants(input);
    let layup = &mut seeded.layup;
    let grow = |x: &mut Dual, lane: usize| x.tangents[lane % LANES] = x.value;
    grow(&mut layup.chord, 0);
    grow(&mut layup.thickness, 1);
    for [x, y] in &mut layup.outline {
        grow(x, 0);
        grow(y, 0);
        grow(x, 1);
    }
    for (k, layer) in layup.layers.iter_mut().enumerate() {
        grow(&mut layer.thickness, 2 + k % 4);
        grow(&mut layer.fibre_angle, 6);
        layer.start.tangents[7] = 0.1 * layer.start.value;
    }
    seeded.parameters.iter_mut().enumerate().for_each(|(k, size)| grow(size, 2 + k % 6));
    let base = model.solve(&values(&seeded)).unwrap().output;
    let check = |what: &str, pick: &dyn Fn(&SectionOutput) -> Vec<f64>| {
        let error = tangent_error(|input| model.solve(input), &seeded, 1e-6, pick);
        assert!(error < 1e-5, "{what}: {error}");
    };
    check("stiffness", &|out| scaled(&out.stiffness, &base.stiffness));
    check("mass", &|out| scaled(&out.mass, &base.mass));
    check("material masses", &|out| out.material_masses.clone());
    check("stress", &|out| out.points.iter().flat_map(|point| numbers(&point.stress)).collect());
    let sizes = numbers(&base.panels);
    check("panels", &|out| {
        let relative = |(x, size): (f64, &f64)| if size.abs() > 1e-3 { x / size } else { x };
        numbers(&out.panels).into_iter().paired(&sizes).map(relative).collect()
    });
}

/// The mass of the drawing, for a section with materials of its own only.
pub fn drawn_mass(output: &SectionOutput) -> f64 {
    let mass = output.drawing.iter().map(|patch| {
        let sides = patch.corners.iter().zip(patch.corners.iter().cycle().skip(1));
        let area = 0.5 * sides.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs();
        area * output.materials[patch.material].density
    });
    mass.sum()
}
