//! The mass, the stress points and the drawing of a grid.

use bladewright_api::math::Matrix6;
use bladewright_api::section::{Patch, StressPoint};
use bladewright_api::{Real, make};

use crate::element::{Deformation, Element, SolidMaterial};
use crate::grid::Grid;

/// The mass matrix of some elements, and their mass by material.
pub fn mass<'a, T: Real>(
    elements: impl Iterator<Item = &'a Element<T>>,
    nodes: &[[T; 2]],
    solids: &[SolidMaterial],
) -> (Matrix6<T>, Vec<T>) {
    let mut by_material = vec![T::ZERO; solids.len()];
    let mut moments = [T::ZERO; 6];
    for element in elements {
        let mut own = [T::ZERO; 6];
        for (area, sample) in element.geometry(nodes).integration_points() {
            let [x, y] = sample.position;
            let terms = [T::ONE, x, y, x * x, y * y, x * y];
            (0..6).for_each(|k| own[k] += area * terms[k]);
        }
        for ply in &element.plies {
            let density = ply.share * solids[ply.material].density;
            by_material[ply.material] += density * own[0];
            (0..6).for_each(|k| moments[k] += density * own[k]);
        }
    }
    let ([m, x, y, xx, yy, xy], o) = (moments, T::ZERO);
    let matrix = [
        [m, o, o, o, o, -y],
        [o, m, o, o, o, x],
        [o, o, m, y, -x, o],
        [o, o, y, yy, -xy, o],
        [o, o, -x, -xy, xx, o],
        [-y, x, o, o, o, xx + yy],
    ];
    (matrix, by_material)
}

/// The stress per section force, at the recovery point of each element that has one.
pub fn stress_points<T: Real>(
    grid: &Grid<T>,
    solids: &[SolidMaterial],
    deformation: impl Fn(&Element<T>) -> Deformation<T>,
) -> Vec<StressPoint<T>> {
    let point = |element: &Element<T>| {
        let geometry = element.geometry(&grid.nodes);
        let sample = geometry.sample(element.probe?);
        Some(make!(StressPoint {
            position: sample.position,
            region: element.region,
            material: element.plies[0].material,
            stress: element.stress(solids, &geometry.strain::<T>(&sample, &deformation(element))),
        }))
    };
    grid.elements.iter().filter_map(point).collect()
}

/// One polygon for each element, through its mid-side nodes too. A bond that is still open is
/// left out.
pub fn drawing(grid: &Grid<f64>) -> Vec<Patch> {
    let patch = |element: &Element<f64>| {
        let count = element.shape.corners();
        let round =
            (0..count).flat_map(|side| [side, count + side]).filter_map(|i| element.nodes.get(i));
        make!(Patch {
            corners: round.map(|&node| grid.nodes[node]).collect(),
            material: element.plies[0].material,
            region: element.region,
        })
    };
    let is_solid = |e: &&Element<f64>| e.plies.iter().map(|ply| ply.share).sum::<f64>() > 0.1;
    grid.elements.iter().filter(is_solid).map(patch).collect()
}
