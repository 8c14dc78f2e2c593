//! Takes the material values for the fatigue estimates from the blade, when the options do not set
//! them.

use bladewright_api::metric::MetricInput;
use bladewright_api::{Material, Real};

use crate::blade::materials_in_use;

/// A layer that ends within this fraction of the perimeter from the trailing edge is part of it.
const TRAILING_EDGE: f64 = 0.02;

/// The stiffest material of the blade, which is taken for that of its spar.
pub fn spar_material<T: Real>(input: &MetricInput<T>) -> Option<&Material> {
    stiffest(materials_in_use(input))
}

/// The stiffest material at the trailing edge, or the spar's for a blade without such layers.
pub fn edge_material<T: Real>(input: &MetricInput<T>) -> Option<&Material> {
    let layers = input.sections.iter().flat_map(|section| &section.layup.layers);
    let at_edge: Vec<usize> = layers
        .filter(|layer| layer.web.is_none() && layer.thickness.value() > 0.0)
        .filter(|layer| {
            let (start, end) = (layer.start.value(), layer.end.value());
            start != end && (end < start || start < TRAILING_EDGE || end > 1.0 - TRAILING_EDGE)
        })
        .map(|layer| layer.material)
        .collect();
    let mut materials = materials_in_use(input);
    materials.retain(|(index, _)| at_edge.contains(index));
    stiffest(materials).or_else(|| spar_material(input))
}

fn stiffest(materials: Vec<(usize, &Material)>) -> Option<&Material> {
    let materials = materials.into_iter().map(|(_, material)| material);
    materials.max_by(|a, b| a.youngs_moduli[0].total_cmp(&b.youngs_moduli[0]))
}

/// The lesser of the tensile and compressive failure strains along the fibre, if both are known.
pub fn ultimate_strain(material: &Material) -> Option<f64> {
    let strain = |limit: Option<f64>, strength: Option<f64>| {
        limit.or(strength.map(|s| s / material.youngs_moduli[0])).filter(|&strain| strain > 0.0)
    };
    let tensile = strain(material.tensile_strain_limits[0], material.tensile_strengths[0])?;
    let compressive =
        strain(material.compressive_strain_limits[0], material.compressive_strengths[0])?;
    Some(f64::min(tensile, compressive))
}
