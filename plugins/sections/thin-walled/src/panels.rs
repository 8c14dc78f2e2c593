//! The panels: the strips of wall that can buckle.
//!
//! Each layer that covers only part of the shell names a panel, and so does each web. Skin that has
//! no such layer under it makes the panels `bare_suction_side` and `bare_pressure_side`.
//!
//! A panel carries the mean shear flow `q` of its wall, and no hoop force. With the axial strain
//! `ε` of its neutral surface and the inverse `a` of its membrane stiffness, its axial line load is
//! `(ε - a16 q) / a11`.

use std::array::from_fn;

use bladewright_api::math::{add_scaled, cross_2d, dot, invert_definite, subtract};
use bladewright_api::section::{Lamina, Panel, SectionInput};
use bladewright_api::{Real, make};

use crate::check::on_outline;
use crate::laminate::Ply;
use crate::plane::{Point, inward};
use crate::ring::{SplineWeights, uncovered};
use crate::shell::{Coverage, extent};
use crate::stiffness::Recovery;
use crate::walls::Walls;
use crate::web::WEB_STRIPS;

/// A bay narrower than this arc is only a joint between layers, and does not count as a panel.
const NARROWEST: f64 = 1.37e-3;

pub fn panels<T: Real>(
    input: &SectionInput<T>,
    walls: &Walls<T>,
    recovery: &Recovery<T>,
    coverages: &[Coverage],
) -> Vec<Panel<T>> {
    let mut panels: Vec<Panel<T>> = Vec::new();
    let mut add = |name: &str, panel: Option<Panel<T>>| {
        let Some(mut panel) = panel else { return };
        panel.name = name.into();
        while panels.iter().any(|other| other.name == panel.name) {
            panel.name.push('\'');
        }
        panels.push(panel);
    };
    let mut backed = Vec::new();
    for (layer, coverage) in input.layup.layers.iter().zip(coverages) {
        let local = layer.web.is_none() && matches!(coverage, Coverage::Local | Coverage::Half);
        let placed = on_outline(layer.start.value()) && on_outline(layer.end.value());
        if local && placed && layer.thickness.value() > 0.0 {
            backed.push(extent(layer));
            add(&layer.name, shell_panel(walls, recovery, &[extent(layer)]));
        }
    }
    let bare = uncovered(backed.into_iter());
    for (name, from) in [("bare_suction_side", 0.0), ("bare_pressure_side", 0.5)] {
        // A stretch that holds the trailing edge starts below zero.
        let turns = bare.iter().flat_map(|&gap| [gap, gap.map(|arc| arc + 1.0)]);
        let side = [from, from + 0.5].map(T::from);
        let on_side = turns.map(|gap| gap.map(|arc| smooth_clamp(arc, side)));
        add(name, shell_panel(walls, recovery, &on_side.collect::<Vec<_>>()));
    }
    for (k, web) in walls.webs.iter().enumerate().filter(|(_, web)| web.is_present()) {
        let flows = |j: usize| (0..WEB_STRIPS).map(|i| recovery.web_flow(k, i)[j]).sum::<T>();
        let bay = Bay {
            width: web.frame.length,
            curvature: T::ZERO,
            surface: web.frame.centre,
            normal: inward(web.frame.tangent),
            flow: from_fn(|j| flows(j) / WEB_STRIPS as f64),
            faces: web.faces.clone(),
        };
        add(&input.layup.webs[web.index].name, bay.panel(&web.plies, recovery));
    }
    panels
}

/// The panel for some stretches of the shell. Webs and the trailing edge divide them into bays, and
/// the widest bay represents them all. Bays of nearly equal width are blended, to keep derivatives
/// continuous.
fn shell_panel<T: Real>(
    walls: &Walls<T>,
    recovery: &Recovery<T>,
    stretches: &[[T; 2]],
) -> Option<Panel<T>> {
    let feet = walls.webs.iter().filter(|web| web.is_present()).flat_map(|web| web.feet);
    let mut supports: Vec<T> = feet.flat_map(|foot| [foot, foot + 1.0]).chain([T::ONE]).collect();
    supports.sort_by(|a, b| a.value().total_cmp(&b.value()));
    let mut bays = Vec::new();
    for &stretch @ [mut from, end] in stretches {
        for to in supports.iter().map(|&support| smooth_clamp(support, stretch)).chain([end]) {
            bays.push([from, to]);
            from = to;
        }
    }
    let widest = bays.iter().map(|[from, to]| to.value() - from.value()).fold(0.0, f64::max);
    if widest <= NARROWEST {
        return None;
    }
    let weight = |&[from, to]: &[T; 2]| ((to - from) / widest).powi(16);
    bays.retain(|bay| weight(bay).value() > 1e-16);
    let total: T = bays.iter().map(weight).sum();
    let mut blended = Bay { faces: vec![T::ZERO; walls.shell.plies.len() + 1], ..Bay::default() };
    for bay in &bays {
        blended.add_shell(walls, recovery, *bay, weight(bay) / total);
    }
    blended.panel(&walls.shell.plies, recovery)
}

/// Clamps an arc position to a stretch. The corners of the clamp are rounded, because a web often
/// stands exactly on the edge of a cap.
fn smooth_clamp<T: Real>(arc: T, [start, end]: [T; 2]) -> T {
    const ROUNDING: f64 = 1e-3;
    let ramp = |x: T| match x.value() / ROUNDING {
        ..=-1.0 => T::ZERO,
        1.0.. => x,
        _ => (x + ROUNDING).powi(2) / (4.0 * ROUNDING),
    };
    start + ramp(arc - start) - ramp(arc - end)
}

/// A strip of wall between two supports.
#[derive(Default)]
struct Bay<T> {
    width: T,
    curvature: T,
    /// The mean position of its outer face.
    surface: Point<T>,
    normal: Point<T>,
    /// The mean shear flow per section force.
    flow: [T; 6],
    /// The depth of every face of its plies.
    faces: Vec<T>,
}

impl<T: Real> Bay<T> {
    /// Adds a share of the shell between two arc positions, with the laminate of its middle.
    fn add_shell(
        &mut self,
        walls: &Walls<T>,
        recovery: &Recovery<T>,
        [from, to]: [T; 2],
        share: T,
    ) {
        let shell = &walls.shell;
        let middle = (from + to) * 0.5;
        let [a, b, c] = [from, middle, to].map(|arc| shell.contour.point(arc));
        let place = SplineWeights::of_strips(middle);
        self.width += (to - from) * shell.contour.perimeter * share;
        // The curvature is that of the circle through the bay's ends and its middle.
        let sides = [subtract(&b, &a), subtract(&c, &b), subtract(&c, &a)];
        let product = sides.iter().fold(T::ONE, |product, side| product * dot(side, side));
        self.curvature += cross_2d(&sides[1], &sides[0]) * 2.0 / product.sqrt() * share;
        let simpson = from_fn(|k| (a[k] + b[k] * 4.0 + c[k]) / 6.0);
        self.surface = add_scaled(&self.surface, share, &simpson);
        let tangent = place.mix_all(|strip| shell.contour.facets[strip].frame.tangent);
        self.normal = add_scaled(&self.normal, share, &inward(tangent));
        let flow = place.mix_all(|strip| recovery.flows[strip]);
        (0..6).for_each(|j| self.flow[j] += flow[j] * share);
        for (face, depth) in self.faces.iter_mut().enumerate() {
            *depth += place.mix(|strip| shell.depth(strip, face)) * share;
        }
    }

    /// `None` where there is no wall.
    fn panel(&self, plies: &[Ply<T>], recovery: &Recovery<T>) -> Option<Panel<T>> {
        if self.width.value() <= 0.0 {
            return None;
        }
        let laid = plies.iter().zip(self.faces.windows(2)).filter(|(_, f)| f[0] != f[1]);
        let lamina = |(ply, faces): (&Ply<T>, &[T])| {
            make!(Lamina {
                faces: [faces[0], faces[1]],
                stiffness: ply.stiffness,
                transverse_moduli: ply.transverse_compliance.map(T::recip),
            })
        };
        let (mut panel, neutral) = Panel::laminated(&laid.map(lamina).collect::<Vec<_>>())?;
        let compliance = invert_definite(&panel.membrane_stiffness)?;
        let axial = recovery.axial_strain(add_scaled(&self.surface, neutral, &self.normal));
        let along = from_fn(|j| (axial[j] - compliance[0][2] * self.flow[j]) / compliance[0][0]);
        (panel.width, panel.curvature) = (self.width, self.curvature);
        panel.line_loads = [along, [T::ZERO; 6], self.flow];
        Some(panel)
    }
}
