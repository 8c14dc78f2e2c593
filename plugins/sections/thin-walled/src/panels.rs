//! The strips of wall that can buckle.
//!
//! Each layer that covers part of the shell names a panel, as does each web. Skin that no such
//! layer backs makes the panels `bare_suction_side` and `bare_pressure_side`.

use std::array::from_fn;

use bladewright_api::math::{dot, invert_definite};
use bladewright_api::section::{Lamina, Panel, SectionInput};
use bladewright_api::{Real, make};

use crate::check::on_outline;
use crate::laminate::Ply;
use crate::plane::{Point, advance, between, cross, inward};
use crate::ring::{Blend, uncovered};
use crate::shell::{Spread, extent};
use crate::stiffness::Recovery;
use crate::walls::Walls;
use crate::web::WEB_STRIPS;

/// A bay of less arc than this is a joint between layers, and no panel.
const NARROWEST: f64 = 1.37e-3;

pub fn panels<T: Real>(
    input: &SectionInput<T>,
    walls: &Walls<T>,
    recovery: &Recovery<T>,
    spreads: &[Spread],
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
    for (layer, spread) in input.layup.layers.iter().zip(spreads) {
        let local = layer.web.is_none() && matches!(spread, Spread::Local | Spread::Half);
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
        let on_side = turns.map(|gap| gap.map(|arc| confine(arc, side)));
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

/// The panel of some stretches of the shell. Webs and the trailing edge divide them into bays, and
/// the widest stands for them all; bays of nearly equal width are blended, to keep it smooth.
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
        for to in supports.iter().map(|&support| confine(support, stretch)).chain([end]) {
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

/// Clamps an arc position to a stretch, with the corners rounded: webs often stand on a cap's edge.
fn confine<T: Real>(arc: T, [start, end]: [T; 2]) -> T {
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
        let place = Blend::of_strips(middle);
        self.width += (to - from) * shell.contour.perimeter * share;
        // The circle through the ends and the middle.
        let sides = [between(a, b), between(b, c), between(a, c)];
        let product = sides.iter().fold(T::ONE, |product, side| product * dot(side, side));
        self.curvature += cross(sides[1], sides[0]) * 2.0 / product.sqrt() * share;
        let simpson = from_fn(|k| (a[k] + b[k] * 4.0 + c[k]) / 6.0);
        self.surface = advance(self.surface, simpson, share);
        let tangent = place.mix_all(|strip| shell.contour.facets[strip].frame.tangent);
        self.normal = advance(self.normal, inward(tangent), share);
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
        let axial = recovery.axial_strain(advance(self.surface, self.normal, neutral));
        let along = from_fn(|j| (axial[j] - compliance[0][2] * self.flow[j]) / compliance[0][0]);
        (panel.width, panel.curvature) = (self.width, self.curvature);
        panel.line_loads = [along, [T::ZERO; 6], self.flow];
        Some(panel)
    }
}
