//! The materials that the blade uses.

use std::collections::BTreeSet;

use bladewright_api::math::invert_definite;
use bladewright_api::{Material, Result};

use super::{Findings, Remedy, require};
use crate::Turbine;

/// An isotropic material's shear modulus is suspect beyond this factor from `E / (2 (1 + nu))`.
const SUSPECT_SHEAR: f64 = 1.5;

pub(super) fn check(turbine: &Turbine, findings: &mut Findings) {
    for material in used(turbine).into_iter().map(|i| &turbine.materials[i]) {
        findings.test(Remedy::Entry("materials", &material.name), |warnings| {
            let place = format!("material `{}`", material.name);
            let checked = check_elasticity(material).and(check_limits(material));
            checked.map_err(|error| error.at(&place))?;
            warnings
                .extend(unit_warnings(material).into_iter().map(|text| format!("{place}: {text}")));
            Ok(())
        });
    }
}

/// The indices of the materials that exist and are in a layer or a mesh.
pub(super) fn used(turbine: &Turbine) -> BTreeSet<usize> {
    let blade = &turbine.blade;
    // A layer without a thickness only names a part of a mesh.
    let layers = blade.layers.iter().filter(|layer| !layer.thickness.is_empty());
    let elements = blade.meshes.iter().flat_map(|section| &section.mesh.elements);
    let all = layers.map(|layer| layer.material).chain(elements.map(|element| element.material));
    all.filter(|&i| i < turbine.materials.len()).collect()
}

/// `E / (2 (1 + nu))`, for a material that is the same in every direction.
pub(super) fn isotropic_shear_modulus(material: &Material) -> Option<f64> {
    let constants = [material.youngs_moduli, material.shear_moduli, material.poisson_ratios];
    let implied = material.youngs_moduli[0] / (2.0 + 2.0 * material.poisson_ratios[0]);
    let is_isotropic = constants.iter().all(|all| *all == [all[0]; 3]);
    (is_isotropic && implied > 0.0 && implied.is_finite()).then_some(implied)
}

fn check_elasticity(material: &Material) -> Result<()> {
    let density = material.density;
    require!((0.0..1e5).contains(&density), "a density of {density} kg/m³ is impossible");
    for &modulus in material.youngs_moduli.iter().chain(&material.shear_moduli) {
        require!(modulus > 0.0 && modulus < 1e14, "a modulus of {modulus} Pa is impossible");
    }
    require!(
        invert_definite(&material.compliance()).is_some(),
        "the Poisson ratios {:?} are impossible with these moduli (the compliance is not positive \
         definite); they are nu12, nu13 and nu23, with nu12 the larger of nu12 and nu21",
        material.poisson_ratios
    );
    Ok(())
}

fn strengths(material: &Material) -> impl Iterator<Item = f64> {
    let all =
        [material.tensile_strengths, material.compressive_strengths, material.shear_strengths];
    all.into_iter().flatten().flatten()
}

fn strain_limits(material: &Material) -> impl Iterator<Item = f64> {
    let m = material;
    let all = [m.tensile_strain_limits, m.compressive_strain_limits, m.shear_strain_limits];
    all.into_iter().flatten().flatten()
}

fn check_limits(material: &Material) -> Result<()> {
    for limit in strengths(material).chain(strain_limits(material)) {
        require!(
            limit > 0.0 && limit.is_finite(),
            "strengths and strain limits are positive, also in compression, but one is {limit}"
        );
    }
    for (name, value) in [("S-N slope", material.fatigue_slope), ("ply", material.ply_thickness)] {
        require!(value.is_none_or(|x| x > 0.0 && x.is_finite()), "its {name} must be positive");
    }
    for (name, value) in [("price", material.price), ("waste", material.waste)] {
        require!(value.is_none_or(|x| x >= 0.0 && x.is_finite()), "its {name} cannot be negative");
    }
    Ok(())
}

fn unit_warnings(material: &Material) -> Vec<String> {
    let (modulus, density) = (material.youngs_moduli[0], material.density);
    let softest = material.youngs_moduli.iter().chain(&material.shear_moduli).copied();
    let softest = softest.fold(f64::MAX, f64::min);
    let mut warnings = Vec::new();
    if softest < 1e3 || modulus < 1e6 {
        warnings.push(format!("a modulus of {softest} Pa is very low; is it in GPa or MPa?"));
    } else if let Some(strength) = strengths(material).find(|&strength| strength < 1e4) {
        warnings.push(format!("a strength of {strength} Pa is very low; is it in MPa?"));
    }
    let shear = material.shear_moduli[0];
    if let Some(implied) = isotropic_shear_modulus(material)
        && f64::max(shear / implied, implied / shear) > SUSPECT_SHEAR
    {
        warnings.push(format!(
            "it is isotropic, but its shear modulus of {shear:.3e} Pa is not E / (2 (1 + nu)) = \
             {implied:.3e} Pa; it is used as given"
        ));
    }
    if density < 10.0 {
        warnings.push(format!("a density of {density} kg/m³ is very low; is it in g/cm³?"));
    }
    if let Some(limit) = strain_limits(material).find(|&limit| limit > 0.2) {
        warnings.push(format!("a strain limit of {limit} is very high; is it in per cent?"));
    }
    warnings
}
