//! A VABS input file, in the format with a table of layers or in the older one without.
//!
//! VABS's x2 and x3 are x and y, its θ1 is the plane angle and its θ3 the fibre angle.

use std::collections::BTreeMap;

use bladewright_api::{Material, Result, make};

use super::builder::Builder;
use super::rows::{Row, Rows};
use super::{MeshFile, Part};
use crate::text::Text;

/// Whether the text starts with VABS's three rows of flags.
pub fn recognises(text: &Text) -> bool {
    let counts =
        Rows::below_titles(text).take(3).map(|row| row.wholes(0, "a flag").map_or(0, |f| f.len()));
    counts.eq([2, 3, 4])
}

pub fn read(text: &Text) -> Result<MeshFile> {
    let mut rows = Rows::below_titles(text);
    let mut notes = Vec::new();
    let format = rows.take_row("the format flag")?;
    let layer_count = match format.whole(0, "the format flag of a VABS file")? {
        1 => Some(format.whole(1, "the number of layers")?),
        _ => None,
    };
    let thermal = rows.take_row("the analysis flags")?.whole(2, "the thermal flag")? != 0;
    let flags = rows.take_row("the geometry flags")?;
    if flags.whole(1, "the oblique flag")? != 0 {
        return Err(flags.error("an oblique section cannot be used; cut it square to the beam"));
    }
    if flags.whole(0, "the curve flag")? != 0 {
        rows.take_row("the initial curvatures")?;
        notes.push("the initial twist and curvature of the VABS file are left out".into());
    }
    let sizes = rows.take_row("the sizes of the mesh")?;
    let element_count = sizes.whole(1, "the number of elements")?;

    let mut builder = Builder::default();
    for _ in 0..sizes.whole(0, "the number of nodes")? {
        builder.read_node(&rows.take_row("the last node")?)?;
    }
    for _ in 0..element_count {
        builder.read_element(&rows.take_row("the last element")?)?;
    }
    let mut take =
        |count, what| (0..count).map(|_| rows.take_row(what)).collect::<Result<Vec<_>>>();
    let assignments = take(element_count, "the last element's material")?;
    let layer_rows = take(layer_count.unwrap_or(0), "the last layer")?;

    let mut materials = Vec::new();
    let mut material_indices = BTreeMap::new();
    for index in 0..sizes.whole(2, "the number of materials")? {
        let header = rows.take_row("the last material")?;
        let id = header.whole(0, "the material number")?;
        if material_indices.insert(id, index).is_some() {
            return Err(header.error(format!("material {id} is listed twice")));
        }
        materials.push(read_material(&header, &format!("material_{id}"), &mut rows)?);
        if thermal {
            rows.take_row("the material's thermal expansion")?;
        }
    }
    // The material and θ3 are the second and third number, both in a layer's row and in an
    // element's row of the older format.
    let ply = |row: &Row| {
        let id = row.whole(1, "the material number")?;
        let index = material_indices.get(&id);
        let index = index.ok_or_else(|| row.error(format!("material {id} is not listed")))?;
        Ok((*index, row.number(2, "the fibre angle")?.to_radians()))
    };

    let mut parts = Vec::new();
    let mut layers = BTreeMap::new();
    for row in &layer_rows {
        let (id, (material, angle)) = (row.whole(0, "the layer number")?, ply(row)?);
        if layers.insert(id, (parts.len(), angle)).is_some() {
            return Err(row.error(format!("layer {id} is listed twice")));
        }
        parts.push(Part { name: format!("layer_{id}"), material });
    }
    if layer_count.is_none() {
        let whole = |(material, m): (usize, &Material)| Part { name: m.name.clone(), material };
        parts = materials.iter().enumerate().map(whole).collect();
    }
    for row in &assignments {
        let ((part, fibre_angle), plane_angle) = if layer_count.is_some() {
            let id = row.whole(1, "the layer number")?;
            let layer =
                layers.get(&id).ok_or_else(|| row.error(format!("layer {id} is not listed")))?;
            (*layer, row.number(2, "the plane angle")?)
        } else {
            (ply(row)?, row.number(3, "the plane angle")?)
        };
        let element = builder.assign(row)?;
        (element.layer, element.material) = (Some(part), parts[part].material);
        (element.fibre_angle, element.plane_angle) = (fibre_angle, plane_angle.to_radians());
    }
    Ok(MeshFile { mesh: builder.mesh, materials, parts, notes })
}

fn read_material(header: &Row, name: &str, rows: &mut Rows) -> Result<Material> {
    let mut material = match header.whole(1, "the kind of material")? {
        0 => {
            let [modulus, ratio] = rows.take_row("E and nu")?.numbers(0, ["E", "nu"])?;
            Material::isotropic(name, 0.0, modulus, ratio)
        }
        1 => make!(Material {
            name: name.into(),
            youngs_moduli: rows.take_row("E1")?.numbers(0, ["E1", "E2", "E3"])?,
            shear_moduli: rows.take_row("G12")?.numbers(0, ["G12", "G13", "G23"])?,
            poisson_ratios: rows.take_row("nu12")?.numbers(0, ["nu12", "nu13", "nu23"])?,
        }),
        _ => return Err(header.error(format!("{name} must be isotropic (0) or orthotropic (1)"))),
    };
    material.density = rows.take_row("the density")?.number(0, "the density")?;
    Ok(material)
}
