//! The sections that the tests solve.

use std::f64::consts::TAU;
use std::sync::Arc;

use bladewright_api::math::Matrix6;
use bladewright_api::section::{Layer, Layup, SectionInput, SectionOutput, Web};
use bladewright_api::{CrossSection, Material, make};
use bladewright_test_support::Checked;
use bladewright_thin_walled::ThinWalled;

pub fn solve(input: &SectionInput) -> SectionOutput {
    ThinWalled.solve(input).expect("a valid section").output
}

pub fn section(
    outline: Vec<[f64; 2]>,
    layers: Vec<Layer>,
    materials: Vec<Material>,
) -> SectionInput {
    make!(SectionInput {
        layup: make!(Layup { outline, layers }),
        materials: Arc::new(materials),
        with_points: true,
        with_panels: true,
    })
}

pub fn layer(name: &str, material: usize, thickness: f64, [start, end]: [f64; 2]) -> Layer {
    make!(Layer { name: name.into(), material, thickness, start, end })
}

pub fn add_web(input: &mut SectionInput, name: &str, feet: [f64; 2], plies: &[(usize, f64)]) {
    let web = Some(input.layup.webs.len());
    input.layup.webs.push(make!(Web { name: name.into(), start: feet[0], end: feet[1] }));
    for (k, &(material, thickness)) in plies.iter().enumerate() {
        input.layup.layers.push(make!(Layer {
            name: format!("{name}_{k}"),
            material,
            thickness,
            web
        }));
    }
}

pub fn aluminium() -> Material {
    Material::isotropic("aluminium", 2800.0, 73e9, 0.33)
}

pub fn ply(density: f64, [e1, e2]: [f64; 2], shear: f64, poisson: f64) -> Material {
    make!(Material {
        name: "ply".into(),
        density,
        youngs_moduli: [e1, e2, e2],
        shear_moduli: [shear; 3],
        poisson_ratios: [poisson; 3],
    })
}

pub fn circle(radius: f64) -> Vec<[f64; 2]> {
    let point = |i: i32| (TAU * f64::from(i) / 400.0).sin_cos();
    (0..=400).map(point).map(|(sin, cos)| [radius * sin, radius * cos]).collect()
}

pub fn rectangle(width: f64, height: f64) -> Vec<[f64; 2]> {
    let (x, y) = (width / 2.0, height / 2.0);
    vec![[0.0, y], [x, y], [x, -y], [-x, -y], [-x, y], [0.0, y]]
}

pub fn tube(radius: f64, wall: f64, material: Material) -> SectionInput {
    section(circle(radius), vec![layer("wall", 0, wall, [0.0, 1.0])], vec![material])
}

/// A cambered four-digit NACA shape with a sharp trailing edge, about 35 % of its chord.
pub fn airfoil(chord: f64, thickness: f64) -> Vec<[f64; 2]> {
    let point = |i: i32| {
        let u = 0.5 + 0.5 * (TAU * f64::from(i) / 200.0).cos();
        let shape = 0.2969 * u.sqrt() - u * (0.126 + u * (0.3516 - u * (0.2843 - 0.1036 * u)));
        let side = if i < 100 { 5.0 } else { -5.0 };
        [chord * (side * thickness * shape + 0.1 * u * (1.0 - u)), chord * (u - 0.35)]
    };
    (0..=200).map(point).collect()
}

pub const GLASS: usize = 0;
pub const CARBON: usize = 1;
pub const FOAM: usize = 2;

/// A blade section whose caps, cores and reinforcement abut, with one web on the caps' edges.
pub fn blade() -> SectionInput {
    let layers = vec![
        layer("outer_skin", GLASS, 0.003, [0.0, 1.0]),
        layer("cap_ss", CARBON, 0.05, [0.28, 0.375]),
        layer("cap_ps", CARBON, 0.045, [0.625, 0.72]),
        layer("tail", GLASS, 0.015, [0.94, 0.06]),
        layer("aft_core_ss", FOAM, 0.04, [0.06, 0.28]),
        layer("aft_core_ps", FOAM, 0.04, [0.72, 0.94]),
        layer("nose_core", FOAM, 0.03, [0.375, 0.625]),
        layer("inner_skin", GLASS, 0.002, [0.0, 1.0]),
    ];
    let materials = vec![
        ply(1940.0, [28e9, 16e9], 8e9, 0.45),
        ply(1600.0, [140e9, 9e9], 4e9, 0.31),
        Material::isotropic("foam", 130.0, 0.14e9, 0.32),
    ];
    let mut input = section(airfoil(4.0, 0.27), layers, materials);
    let sandwich = [(GLASS, 0.003), (FOAM, 0.03), (GLASS, 0.003)];
    add_web(&mut input, "fore_web", [0.375, 0.625], &sandwich);
    add_web(&mut input, "main_web", [0.29, 0.71], &sandwich);
    add_web(&mut input, "aft_web", [0.15, 0.85], &[(GLASS, 0.002)]);
    input
}

/// The entries of a matrix, each over the root of the two diagonal entries of `scale`.
pub fn scaled(matrix: &Matrix6, scale: &Matrix6) -> Vec<f64> {
    let entry =
        |k: usize| matrix[k / 6][k % 6] / (scale[k / 6][k / 6] * scale[k % 6][k % 6]).sqrt();
    (0..36).map(entry).collect()
}

/// The largest difference of two matrices, scaled by the diagonal.
pub fn distance(a: &Matrix6, b: &Matrix6) -> f64 {
    scaled(a, b).iter().paired(scaled(b, b)).map(|(x, y)| (x - y).abs()).worst()
}
