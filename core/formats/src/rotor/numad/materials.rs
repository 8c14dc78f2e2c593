//! The sheet Materials.

use bladewright_api::{Error, Material, Result};
use bladewright_turbine::{Assumption, Turbine};

use super::page::Page;
use crate::fields::Field;
use crate::rotor::model_files::ModelFiles;

const FIRST_ROW: usize = 3;
const ID: usize = 0;
const NAME: usize = 1;
const TYPE: usize = 2;
const PLY_THICKNESS: usize = 3;
/// The first of three columns each: x, y and z, and then xy, yz and xz.
const YOUNGS_MODULI: usize = 4;
const SHEAR_MODULI: usize = 7;
const POISSON_RATIOS: usize = 10;
const DENSITY: usize = 13;
const TENSILE_STRENGTH: usize = 15;
const COMPRESSIVE_STRENGTH: usize = 16;
const MEGAPASCAL: f64 = 1e6;
/// The strength that stands for "unknown" in NuMAD's own workbooks, MPa.
const PLACEHOLDER: f64 = 1.0;

/// Reads the materials, and returns the ID of each.
pub fn read(
    page: &Page,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Vec<Field>,
    faults: &mut Vec<Error>,
) -> Vec<f64> {
    let rows = page.rows(FIRST_ROW, ID).map_err(|fault| faults.push(fault)).unwrap_or_default();
    let (mut ids, mut unrated, mut is_completed) = (Vec::new(), Vec::new(), false);
    for &row in &rows {
        match page
            .number(row, ID, "the material's ID")
            .and_then(|id| Ok((id, material(page, row)?)))
        {
            Ok((id, _)) if ids.contains(&id) => {
                faults.push(page.error(row, ID, format!("two materials have the ID {id}")))
            }
            Ok((id, material)) => {
                if material.tensile_strengths[0].and(material.compressive_strengths[0]).is_none() {
                    unrated.push(material.name.clone());
                }
                is_completed |=
                    !is_isotropic(page, row) && page.word(row, YOUNGS_MODULI + 2).is_empty();
                ids.push(id);
                turbine.materials.push(material);
            }
            Err(fault) => faults.push(fault),
        }
    }
    if !unrated.is_empty() {
        let names = unrated.join("`, `");
        files.note(format!(
            "a strength of `{names}` is empty or {PLACEHOLDER} MPa, and is taken as unknown"
        ));
    }
    if is_completed {
        let (value, reason) =
            ("Ez = Ey, Gyz = Gxz = Gxy, pryz = prxz = prxy", "NuMAD's rule for empty cells");
        turbine.assumptions.push(Assumption::new("turbine.materials", value, reason));
    }
    fields.extend(page.other_numbers(|row, column| {
        rows.binary_search(&row).is_ok() && column <= COMPRESSIVE_STRENGTH + 1
    }));
    ids
}

fn is_isotropic(page: &Page, row: usize) -> bool {
    page.word(row, TYPE).eq_ignore_ascii_case("isotropic")
}

fn material(page: &Page, row: usize) -> Result<Material> {
    let is_isotropic = page.flag(row, TYPE, ["ISOTROPIC", "ORTHOTROPIC"], "the type")?;
    let along = page.positive(row, YOUNGS_MODULI, "Ex")?;
    let poisson = page.number(row, POISSON_RATIOS, "prxy")?;
    let density = page.positive(row, DENSITY, "the density")?;
    let mut material =
        Material::isotropic(page.word(row, NAME), density, MEGAPASCAL * along, poisson);
    if !is_isotropic {
        let or = |column, what, default: f64| {
            page.optional(row, column, what).map(|own| own.unwrap_or(default))
        };
        let across = page.positive(row, YOUNGS_MODULI + 1, "Ey")?;
        let through = or(YOUNGS_MODULI + 2, "Ez", across)?;
        material.youngs_moduli = [along, across, through].map(|modulus| MEGAPASCAL * modulus);
        let xy = page.positive(row, SHEAR_MODULI, "Gxy")?;
        let yz = or(SHEAR_MODULI + 1, "Gyz", xy)?;
        material.shear_moduli =
            [xy, or(SHEAR_MODULI + 2, "Gxz", yz)?, yz].map(|modulus| MEGAPASCAL * modulus);
        material.poisson_ratios = [
            poisson,
            or(POISSON_RATIOS + 2, "prxz", poisson)?,
            or(POISSON_RATIOS + 1, "pryz", poisson)?,
        ];
    }
    let strengths = |column, what| -> Result<_> {
        let stated = page
            .optional(row, column, what)?
            .map(f64::abs)
            .filter(|own| ![0.0, PLACEHOLDER].contains(own));
        let along = stated.map(|strength| MEGAPASCAL * strength);
        Ok(if is_isotropic { [along; 3] } else { [along, None, None] })
    };
    material.tensile_strengths = strengths(TENSILE_STRENGTH, "UTS")?;
    material.compressive_strengths = strengths(COMPRESSIVE_STRENGTH, "UCS")?;
    material.ply_thickness = Some(1e-3 * page.positive(row, PLY_THICKNESS, "the layer thickness")?);
    Ok(material)
}
