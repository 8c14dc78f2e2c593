//! The places in each section where a material's fatigue is counted.
//!
//! Fibre stress is mostly that of bending, so the worst point of a material lies on the rim of its
//! points' responses to the two bending moments. Only points on that rim are counted.

use std::f64::consts::TAU;

use bladewright_api::section::StressPoint;
use bladewright_api::{Material, Result};
use bladewright_autodiff::{Jet, lift};
use bladewright_design::Responses;
use bladewright_signals::rainflow::{MeanStress, SnCurve};
use bladewright_steady::blade::sections::Sections;
use bladewright_steady::grid::Grid;

use super::options::Simulation;

/// The number of directions of bending in which the outermost point is taken.
const DIRECTIONS: u32 = 24;

/// A material that has the strengths for an S-N curve.
pub(super) struct FatigueMaterial {
    pub name: String,
    pub curve: SnCurve,
}

pub(super) struct HotSpot {
    pub node: usize,
    /// The index into [`HotSpots::materials`].
    pub material: usize,
    /// Its section and material, numbered by section and then by material.
    pub part: usize,
}

#[derive(Default)]
pub(super) struct HotSpots {
    pub materials: Vec<FatigueMaterial>,
    pub spots: Vec<HotSpot>,
    /// The number of sections times that of materials.
    pub parts: usize,
}

impl HotSpots {
    /// The hot spots of solved sections, and the fibre stress per section force at each.
    pub fn find(
        simulation: &Simulation,
        grid: &Grid,
        blade: &Sections,
        responses: &mut Responses,
    ) -> Result<(Self, Vec<[Jet; 6]>)> {
        let solutions = || blade.sections.iter().filter_map(|at| Some((at, at.solution.as_ref()?)));
        let Some((_, first)) = solutions().next() else { return Ok(Default::default()) };
        let (mut found, mut indices, mut stresses) = (Self::default(), Vec::new(), Vec::new());
        for (index, material) in first.materials().iter().enumerate() {
            let is_own = index >= first.input.materials.len();
            let is_laid = first.input.layup.layers.iter().any(|layer| layer.material == index);
            let is_stressed = solutions()
                .any(|(_, solved)| solved.output().points.iter().any(|at| at.material == index));
            match sn_curve(simulation, material) {
                Some(curve) if is_own || is_laid || is_stressed => {
                    found.materials.push(FatigueMaterial { name: material.name.clone(), curve });
                    indices.push(index);
                }
                None if is_stressed => responses.warn(format!(
                    "the fatigue of `{}` is not evaluated: it lacks a strength along its fibres",
                    material.name
                )),
                _ => {}
            }
        }
        for ((section, solution), &node) in solutions().zip(&grid.section_nodes) {
            let (points, mut chosen) = (&solution.output().points, Vec::new());
            for (material, &index) in indices.iter().enumerate() {
                let rim = rim(points, index, simulation.damage.mean_stress == MeanStress::None);
                found.spots.extend(rim.iter().map(|_| HotSpot {
                    node,
                    material,
                    part: found.parts,
                }));
                found.parts += 1;
                chosen.extend(rim);
            }
            let rows: Vec<[f64; 6]> = chosen.iter().map(|&i| points[i].stress[0]).collect();
            stresses.extend(lift(&section.variables, &rows, |variables| {
                let moved = solution.tangents(variables)?;
                Ok(chosen.iter().map(|&i| moved.1.points[i].stress[0]).collect::<Vec<_>>())
            })?);
        }
        Ok((found, stresses))
    }
}

/// The material's S-N curve along its fibres, with the safety factor in its strengths.
fn sn_curve(simulation: &Simulation, material: &Material) -> Option<SnCurve> {
    let strength = |stress: Option<f64>, strain: Option<f64>| {
        let strength = stress.or(strain.map(|strain| strain * material.youngs_moduli[0]));
        Some(strength.filter(|&strength| strength > 0.0)? / simulation.damage.safety_factor?)
    };
    Some(SnCurve {
        slope: material.fatigue_slope.filter(|&slope| slope >= 1.0).unwrap_or(simulation.slope),
        tensile_strength: strength(
            material.tensile_strengths[0],
            material.tensile_strain_limits[0],
        )?,
        compressive_strength: strength(
            material.compressive_strengths[0],
            material.compressive_strain_limits[0],
        )?,
        mean_stress: simulation.damage.mean_stress,
    })
}

/// The points of a material that bending stresses most, in each direction or in either sense of it.
fn rim(points: &[StressPoint], material: usize, either_sense: bool) -> Vec<usize> {
    let own = points.iter().enumerate().filter(|(_, point)| point.material == material);
    let own: Vec<_> = own.map(|(i, point)| (i, [3, 4].map(|k| point.stress[0][k]))).collect();
    let extent = |k: usize| own.iter().fold(f64::MIN_POSITIVE, |most, at| at.1[k].abs().max(most));
    let extents = [extent(0), extent(1)];
    let outermost = |direction: u32| {
        let (sin, cos) = (TAU * f64::from(direction) / f64::from(DIRECTIONS)).sin_cos();
        let reach = |&(_, [edge, flap]): &(usize, [f64; 2])| {
            let stress = cos * edge / extents[0] + sin * flap / extents[1];
            if either_sense { stress.abs() } else { stress }
        };
        own.iter().max_by(|a, b| reach(a).total_cmp(&reach(b))).map(|at| at.0)
    };
    let mut rim: Vec<usize> = (0..DIRECTIONS).filter_map(outermost).collect();
    rim.sort_unstable();
    rim.dedup();
    rim
}
