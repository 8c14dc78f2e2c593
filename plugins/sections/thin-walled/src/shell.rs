//! The layers of the shell, stacked inwards on every strip.

use std::array::from_fn;

use bladewright_api::math::add_scaled;
use bladewright_api::section::{Layer, Layup, SectionInput};
use bladewright_api::{Real, Result};

use crate::contour::Contour;
use crate::laminate::{LaminateStiffness, Ply, WallLaw, depth_integrals};
use crate::plane::{AreaMoments, Point};
use crate::ring::{STRIPS, SplineWeights, cover, limit_depth, previous, uncovered};

/// Layers with a gap of less than this arc between them count as joined, because files round the
/// positions of their edges.
pub const JOINT: f64 = 2e-4;
/// The stiffness given to a wall without material, N/m. It is that of 1e-10 mm of glass laminate.
pub const EMPTY_WALL: f64 = 1e-3;

pub struct Shell<T> {
    pub contour: Contour<T>,
    /// The plies, from the outside in.
    pub plies: Vec<Ply<T>>,
    /// Where each ply starts and ends; an end past 1 wraps round the trailing edge.
    pub extents: Vec<[T; 2]>,
    /// The area of each ply, m².
    pub areas: Vec<T>,
    pub mass: AreaMoments<T>,
    /// The law of each strip.
    pub laws: Vec<WallLaw<T>>,
    /// The nodes of the line that the shear flow follows.
    pub mid_line: Vec<Point<T>>,
    /// The stretches without any material.
    pub gaps: Vec<[T; 2]>,
    /// Per strip, the depth of each ply's inner face.
    depths: Vec<T>,
    /// The strips whose laminate reaches the opposite wall.
    overlaps: Vec<usize>,
}

impl<T: Real> Shell<T> {
    pub fn new(input: &SectionInput<T>) -> Result<Self> {
        let contour = Contour::new(&input.layup.outline)?;
        let layers = &input.layup.layers;
        let in_shell = layers.iter().enumerate().filter(|(_, layer)| layer.web.is_none());
        let plies: Vec<_> =
            in_shell.filter_map(|(i, l)| Ply::new(i, l, &input.materials)).collect();
        let extents: Vec<_> = plies.iter().map(|ply| extent(&layers[ply.layer])).collect();
        let present = plies.iter().zip(&extents).filter(|(ply, _)| ply.present);
        let mut gaps = uncovered(present.map(|(_, &extent)| extent));
        gaps.retain(|[start, end]| end.value() - start.value() > JOINT);
        let mut shell = Self {
            areas: vec![T::ZERO; plies.len()],
            mass: AreaMoments::default(),
            laws: Vec::with_capacity(STRIPS),
            mid_line: Vec::new(),
            depths: thicknesses(&plies, &extents),
            overlaps: Vec::new(),
            contour,
            plies,
            extents,
            gaps,
        };
        (0..STRIPS).for_each(|strip| shell.stack(strip));
        let mid_node = |i: usize| {
            let depth = (shell.laws[previous(i)].depth + shell.laws[i].depth) * 0.5;
            add_scaled(&shell.contour.nodes[i], depth, &shell.contour.mitres[i])
        };
        shell.mid_line = (0..STRIPS).map(mid_node).collect();
        Ok(shell)
    }

    /// Lays the plies on one strip, turning their thicknesses into depths. A ply stops where it
    /// meets the opposite wall, or where the strip has narrowed to nothing in a tight curve.
    fn stack(&mut self, strip: usize) {
        let facet = &self.contour.facets[strip];
        let count = self.plies.len();
        let mut stack = LaminateStiffness::default();
        let (mut laid, mut depth, mut above) = (T::ZERO, T::ZERO, [T::ZERO; 3]);
        for (k, entry) in self.depths[strip * count..][..count].iter_mut().enumerate() {
            if *entry != T::ZERO {
                laid += *entry;
                depth = limit_depth(limit_depth(laid, facet.inverse_max_depth), facet.curvature);
                let below = depth_integrals(depth, facet.curvature);
                let moments = from_fn(|order| below[order] - above[order]);
                stack.add(&self.plies[k], &moments);
                self.areas[k] += moments[0] * facet.frame.length;
                above = below;
            }
            *entry = depth;
        }
        if laid.value() * facet.inverse_max_depth.value() > 1.0 {
            self.overlaps.push(strip);
        }
        self.mass.add(&facet.frame, stack.mass);
        self.laws.push(stack.law(facet.curvature, EMPTY_WALL));
    }

    /// The depth of a face between plies under one strip. `face` is the number of plies outside it.
    pub fn depth(&self, strip: usize, face: usize) -> T {
        if face == 0 { T::ZERO } else { self.depths[strip * self.plies.len() + face - 1] }
    }

    /// The thickness of the whole wall at a place.
    pub fn wall_thickness(&self, place: &SplineWeights<T>) -> T {
        place.mix(|strip| self.depth(strip, self.plies.len()))
    }

    /// Warnings, in words that do not change along the span so that a host can group them.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some([start, end]) = self.gaps.first().map(|gap| gap.map(T::value)) {
            notes.push(format!(
                "a cell is open and carries almost no torsion: no layer covers the outline from \
                 arc position {:.3} to {end:.3}",
                start.rem_euclid(1.0)
            ));
        }
        // The two sides always meet in the last strip of a sharp trailing edge, which needs no
        // warning.
        let from_trailing_edge = |&strip: &usize| strip.min(STRIPS - 1 - strip);
        if let Some(reach) = self.overlaps.iter().map(from_trailing_edge).find(|&i| i > 0) {
            let place = if reach < STRIPS / 4 { "near the trailing edge" } else { "near the nose" };
            notes.push(format!(
                "the laminates of the two sides overlap {place}; the inner layers are cut where \
                 they meet, and their mass is counted once"
            ));
        }
        notes
    }
}

/// Where a layer starts and ends, with the end past 1 if it wraps round the trailing edge.
pub fn extent<T: Real>(layer: &Layer<T>) -> [T; 2] {
    // An end that is behind the start by mere rounding is a layer of no width, not a whole turn.
    let wraps = layer.end.value() < layer.start.value() - 1e-9;
    [layer.start, if wraps { layer.end + 1.0 } else { layer.end }]
}

/// The thickness of each ply on each strip, by strips.
fn thicknesses<T: Real>(plies: &[Ply<T>], extents: &[[T; 2]]) -> Vec<T> {
    let mut all = vec![T::ZERO; STRIPS * plies.len()];
    for (k, (ply, &[start, end])) in plies.iter().zip(extents).enumerate() {
        cover(start, end, |strip, part| all[strip * plies.len() + k] += ply.thickness * part);
    }
    all
}

/// How much of the outline a layer covers. It sets the number of the layer's stress points, and
/// whether the layer names a buckling panel.
#[derive(Clone, Copy, PartialEq)]
pub enum Coverage {
    /// A cap, a core or a reinforcement.
    Local,
    /// About one side, or the whole nose.
    Half,
    /// A skin that stops short of closing.
    Skin,
    /// A skin all round.
    Closed,
}

/// The coverage of every layer. It is taken from the input blade, so that the number of stress
/// points and panels stays the same during an optimisation.
pub fn coverages<T: Real>(layup: &Layup<T>, baseline: Option<&Layup>) -> Vec<Coverage> {
    let coverage = |(i, layer): (usize, &Layer<T>)| {
        let original = baseline.and_then(|layup| layup.layers.get(i));
        let [start, end] = original.map_or_else(|| extent(layer).map(T::value), extent);
        // The limits are not round numbers. A layer is likely to have a round width, and a
        // finite-difference step would then change its class.
        match end - start {
            ..0.4137 if start > 0.4587 || end < 0.5413 => Coverage::Local,
            ..0.7137 => Coverage::Half,
            ..0.9987 => Coverage::Skin,
            _ => Coverage::Closed,
        }
    };
    layup.layers.iter().enumerate().map(coverage).collect()
}
