//! Recovered stresses, against equilibrium and closed forms.

use bladewright_api::Material;
use bladewright_api::math::{Matrix6, invert_definite};
use bladewright_api::section::SectionInput;
use bladewright_test_support::Checked;

use crate::shapes::{carbon, mitred_box, square};
use crate::{claim, meshes, solve};

/// How far the stress points, each standing for its element, are from adding up to the six unit
/// forces. A stray force is measured by its strain energy against that of the applied one.
fn imbalance(mut input: SectionInput) -> f64 {
    (input.with_points, input.with_drawing) = (true, true);
    let (output, mut sum) = (solve(&input), Matrix6::<f64>::default());
    let elements = &input.mesh.as_ref().unwrap().elements;
    for ((element, point), patch) in
        elements.iter().paired(&output.points).paired(output.drawing.iter())
    {
        let sides = patch.corners.iter().zip(patch.corners.iter().cycle().skip(1));
        let area = sides.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0;
        let ((sin, cos), (ty, tx)) = (element.fibre_angle.sin_cos(), element.plane_angle.sin_cos());
        let [x, y] = point.position;
        for k in 0..6 {
            let [s11, s22, _, s23, s13, s12] = point.stress.map(|row| row[k] * area);
            // The traction on the cut face, whose normal is cos e1 - sin e2.
            let [t1, t2, t3] =
                [cos * s11 - sin * s12, cos * s12 - sin * s22, cos * s13 - sin * s23];
            let (along, fz) = (sin * t1 + cos * t2, cos * t1 - sin * t2);
            let (fx, fy) = (along * tx - t3 * ty, along * ty + t3 * tx);
            let forces = [fx, fy, fz, y * fz, -x * fz, x * fy - y * fx];
            (0..6).for_each(|i| sum[i][k] += forces[i]);
        }
    }
    let f = invert_definite(&output.stiffness).unwrap();
    let error =
        |i: usize, k: usize| (sum[i][k] - f64::from(i == k)).abs() * (f[i][i] / f[k][k]).sqrt();
    (0..36).map(|n| error(n / 6, n % 6)).worst()
}

#[test]
fn stresses_in_a_coupled_box_add_up_to_the_forces() {
    let angle = |side: usize, depth: f64| [20.0, -35.0, 5.0, 60.0][side] - 30.0 * depth.round();
    let error = imbalance(mitred_box([0.3, 0.2], 0.02, 4, angle).input(&[carbon()]));
    let claim = claim("Stress points summed over a coupled box", "The applied forces");
    claim.tolerance(0.01).pin(3.5e-3).hold_relative(error);
}

#[test]
#[ignore = "needs the reference data"]
fn stresses_in_a_blade_add_up_to_the_forces() {
    let error = imbalance(meshes::read("sections/mh104-vabs/mh104.sg"));
    let claim = claim("Stress points summed over MH104", "The applied forces");
    claim.tolerance(0.002).pin(1.6e-4).hold_relative(error);
}

/// Without Poisson's effect shear is parabolic. Saint-Venant's torsion gives `T / (0.208 a³)`.
#[test]
fn a_square_has_the_stresses_of_the_textbook() {
    let input =
        square(8, 1.0, 41, |_, _| (0, 0.0, 0.0)).input(&[Material::isotropic("a", 1.0, 1.0, 0.0)]);
    let points = solve(&input).points;
    for point in &points {
        let [x, y] = point.position;
        assert!(
            (point.stress[0][3] - 12.0 * y).abs() < 1e-8
                && (point.stress[0][4] + 12.0 * x).abs() < 1e-8
        );
        assert!((point.stress[5][0] - 1.5 * (1.0 - 4.0 * x * x)).abs() < 1e-3);
    }
    let peak = points.iter().map(|point| point.stress[5][5]).largest();
    // The outermost points lie half an element in, where the stress has fallen at 2 / J.
    let claim = claim("Peak torsion stress in a square", "Saint-Venant").tolerance(0.003).pin(5e-4);
    claim.hold_close(peak + 2.0 / 0.1406 / 82.0, 1.0 / 0.2082);
}
