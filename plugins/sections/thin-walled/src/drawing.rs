//! The section as one polygon per layer.

use bladewright_api::make;
use bladewright_api::math::add_scaled;
use bladewright_api::section::Patch;

use crate::laminate::Ply;
use crate::plane::Point;
use crate::ring::{STRIPS, previous, wrap};
use crate::shell::Shell;
use crate::walls::Walls;

pub fn patches(walls: &Walls<f64>) -> Vec<Patch> {
    let patch = |ply: &Ply<f64>, corners: Vec<Point<f64>>| {
        make!(Patch { corners, material: ply.material, region: ply.layer })
    };
    let shell = &walls.shell;
    let mut patches = Vec::new();
    for (k, (ply, [start, end])) in shell.plies.iter().zip(&shell.extents).enumerate() {
        if ply.present && end > start {
            // Out to the nodes where the layer has faded, and at most once round.
            let first = (start * STRIPS as f64).round() as isize - 2;
            let last = ((end * STRIPS as f64).round() as isize + 2).min(first + STRIPS as isize);
            let outer = (first..=last).map(|node| face_node(shell, wrap(node), k));
            let inner = (first..=last).rev().map(|node| face_node(shell, wrap(node), k + 1));
            patches.push(patch(ply, outer.chain(inner).collect()));
        }
    }
    for web in &walls.webs {
        for (ply, faces) in web.plies.iter().zip(web.faces.windows(2)) {
            if ply.present {
                let corners = [(0.0, faces[0]), (1.0, faces[0]), (1.0, faces[1]), (0.0, faces[1])];
                patches.push(patch(ply, corners.map(|(at, depth)| web.point(at, depth)).into()));
            }
        }
    }
    patches
}

fn face_node(shell: &Shell<f64>, node: usize, face: usize) -> Point<f64> {
    let depth = 0.5 * (shell.depth(previous(node), face) + shell.depth(node, face));
    add_scaled(&shell.contour.nodes[node], depth, &shell.contour.mitres[node])
}
