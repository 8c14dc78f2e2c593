//! Shear webs, which stand between the inner faces of the shell.

use std::array::from_fn;

use bladewright_api::math::{add_scaled, cross_2d, dot, subtract};
use bladewright_api::section::SectionInput;
use bladewright_api::{Error, Real, Result};

use crate::check::on_outline;
use crate::laminate::{LaminateStiffness, Ply, WallLaw, depth_integrals};
use crate::plane::{Point, WallSegment, direction_and_length, inward};
use crate::ring::{SplineWeights, limit_depth};
use crate::shell::{EMPTY_WALL, Shell};

/// The number of strips in a web. It is odd, so that one lies in the middle.
pub const WEB_STRIPS: usize = 7;

pub struct Web<T> {
    /// The index in the layup.
    pub index: usize,
    /// The plies, from the face towards the leading edge.
    pub plies: Vec<Ply<T>>,
    /// The depth of every face of the plies, from zero to the web's thickness.
    pub faces: Vec<T>,
    /// The arc positions of its feet, on the suction and the pressure side.
    pub feet: [T; 2],
    /// Where its shear flow joins the mid-line of the shell.
    pub joints: [Point<T>; 2],
    /// Its leading-edge face, between the inner faces of the shell.
    pub frame: WallSegment<T>,
    pub law: WallLaw<T>,
    /// The moments of its density over the depth.
    pub mass: [T; 3],
}

impl<T: Real> Web<T> {
    /// `None` for a web that has no thickness here.
    pub fn new(index: usize, input: &SectionInput<T>, shell: &Shell<T>) -> Result<Option<Self>> {
        let layers = input.layup.layers.iter().enumerate().filter(|(_, l)| l.web == Some(index));
        let plies: Vec<_> = layers.filter_map(|(i, l)| Ply::new(i, l, &input.materials)).collect();
        let present = plies.iter().any(|ply| ply.present);
        if !present && plies.iter().all(|ply| ply.thickness.value() < 0.0) {
            return Ok(None);
        }
        let web = &input.layup.webs[index];
        let feet = [web.start, web.end];
        let [start, end] = feet.map(T::value);
        if !(on_outline(start) && on_outline(end) && (1e-6..1.0 - 1e-6).contains(&(end - start))) {
            let error = Error::input(format!(
                "web \"{}\" runs from arc position {start} to {end}; it must cross the section \
                 from the suction to the pressure side, inside the chord",
                web.name
            ));
            return if present { Err(error) } else { Ok(None) };
        }

        let (mut stack, mut faces) = (LaminateStiffness::default(), vec![T::ZERO]);
        let (mut thickness, mut above) = (T::ZERO, [T::ZERO; 3]);
        for ply in &plies {
            thickness += ply.thickness;
            let below = depth_integrals(thickness, T::ZERO);
            stack.add(ply, &from_fn(|order| below[order] - above[order]));
            faces.push(thickness);
            above = below;
        }
        let mut frame = clear_span(shell, feet);
        frame.centre = add_scaled(&frame.centre, thickness * -0.5, &inward(frame.tangent));
        let joints = feet.map(|foot| SplineWeights::of_nodes(foot).mix_all(|i| shell.mid_line[i]));
        let law = stack.law(T::ZERO, EMPTY_WALL);
        Ok(Some(Self { index, plies, faces, feet, joints, frame, law, mass: stack.mass }))
    }

    pub fn is_present(&self) -> bool {
        self.plies.iter().any(|ply| ply.present)
    }

    /// The point at a depth, a fraction of the way from the suction to the pressure side.
    pub fn point(&self, fraction: f64, depth: T) -> Point<T> {
        let WallSegment { centre, tangent, length } = self.frame;
        add_scaled(
            &add_scaled(&centre, length * (fraction - 0.5), &tangent),
            depth,
            &inward(tangent),
        )
    }
}

/// The part of the line between two feet that the shell leaves free.
fn clear_span<T: Real>(shell: &Shell<T>, feet: [T; 2]) -> WallSegment<T> {
    let [from, to] = feet.map(|foot| shell.contour.point(foot));
    let (tangent, height) = direction_and_length(subtract(&to, &from));
    let inside_wall = feet.map(|foot| {
        let place = SplineWeights::of_strips(foot);
        let wall = place.mix_all(|strip| shell.contour.facets[strip].frame.tangent);
        // This is the squared sine of the angle between the web and the wall. It is kept above
        // 0.01, so that the length inside the wall stays finite for a web that grazes it.
        let square = cross_2d(&tangent, &wall).powi(2) / dot(&wall, &wall);
        shell.wall_thickness(&place) / (square * 0.99 + 0.01).sqrt()
    });
    let total = inside_wall[0] + inside_wall[1];
    let taken = limit_depth(total, height.recip());
    let offset = (inside_wall[0] - inside_wall[1]) * taken / (total + 1e-12);
    let centre = add_scaled(&from, (height + offset) * 0.5, &tangent);
    WallSegment { centre, tangent, length: height - taken }
}
