//! Panels for buckling: their stiffness by laminate theory, and their loads from the solved stress.
//!
//! A panel's axes are along the span, across the strip, and the shear between them.
//!
//! A line load is the integral of the stress in those axes over the panel's elements, divided by
//! their width. Each element's stress is taken at its centre.

use bladewright_api::math::multiply;
use bladewright_api::section::{Lamina, Layup, Panel};
use bladewright_api::{Error, Real, Result, make};

use crate::element::{Deformation, Element, Ply, SolidMaterial};
use crate::grid::Grid;
use crate::mesher::{Bay, Topology, bays};

/// The panels of a meshed layup.
pub fn panels<T: Real>(
    topology: &Topology,
    layup: &Layup<T>,
    grid: &Grid<T>,
    solids: &[SolidMaterial],
    deformation: impl Fn(&Element<T>) -> Deformation<T>,
) -> Result<Vec<Panel<T>>> {
    let panel = |bay: Bay<T>| {
        let mut line_loads = [[T::ZERO; 6]; 3];
        for element in
            grid.walls[bay.walls.clone()].iter().flat_map(|wall| &grid.elements[wall.clone()])
        {
            let geometry = element.geometry(&grid.nodes);
            let strain = geometry
                .strain::<T>(&geometry.sample(element.shape.centre()), &deformation(element));
            let [xx, yy, zz, yz, xz, xy] = multiply(&element.stiffness(solids), &strain);
            let ([x, y], weight) = (element.direction, geometry.area() / bay.meshed_width);
            for k in 0..6 {
                line_loads[0][k] += zz[k] * weight;
                line_loads[1][k] += (xx[k] * x * x + yy[k] * y * y + xy[k] * x * y * 2.0) * weight;
                line_loads[2][k] += (xz[k] * x + yz[k] * y) * weight;
            }
        }
        let empty = || Error::input(format!("panel `{}` has lost all its layers", bay.name));
        let (mut panel, _) = Panel::laminated(&laminate(&bay, layup, solids)).ok_or_else(empty)?;
        (panel.name, panel.width, panel.curvature) = (bay.name, bay.width, bay.curvature);
        panel.line_loads = line_loads;
        Ok(panel)
    };
    bays(topology, layup, &grid.web_heights)?.into_iter().map(panel).collect()
}

/// The layers in the panel's axes, free of stress through their thickness.
fn laminate<T: Real>(bay: &Bay<T>, layup: &Layup<T>, solids: &[SolidMaterial]) -> Vec<Lamina<T>> {
    let mut depth = T::ZERO;
    let laminae = bay.laminate.iter().map(|amount| {
        let layer = &layup.layers[amount.layer];
        let ply = Ply { material: layer.material, fibre_angle: layer.fibre_angle, share: T::ONE };
        // With the wall along x, the panel's components are zz, xx and xz, and yy is free.
        let q = ply.stiffness(solids, [T::ONE, T::ZERO]);
        let stiffness = [2, 0, 4].map(|i| [2, 0, 4].map(|j| q[i][j] - q[i][1] * q[1][j] / q[1][1]));
        let faces = [depth, depth + amount.thickness];
        depth = faces[1];
        make!(Lamina { faces, stiffness, transverse_moduli: [q[3][3], q[5][5]] })
    });
    laminae.collect()
}
