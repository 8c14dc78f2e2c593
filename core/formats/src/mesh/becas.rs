//! A BECAS input folder: `N2D.in`, `E2D.in`, `EMAT.in`, `MATPROPS.in` and optionally `FAILMAT.in`.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_1_SQRT_2;
use std::path::{Path, PathBuf};

use bladewright_api::section::{Element, Mesh};
use bladewright_api::{Error, Material, Result, make};

use super::builder::Builder;
use super::rows::{Row, Rows};
use super::{MeshFile, Part};
use crate::text::Text;

const FILES: [&str; 4] = ["N2D.in", "E2D.in", "EMAT.in", "MATPROPS.in"];

/// The BECAS folder, if the path is one or is one of its input files.
pub fn folder_of(path: &Path) -> Option<&Path> {
    if path.is_dir() {
        return FILES.iter().any(|name| find(path, name).exists()).then_some(path);
    }
    let own = path.file_name()?;
    path.parent().filter(|_| FILES.iter().any(|name| own.eq_ignore_ascii_case(name)))
}

/// A file of the folder, in whatever case its name was saved.
fn find(folder: &Path, name: &str) -> PathBuf {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let matching = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
    matching.map(|entry| entry.path()).min().unwrap_or_else(|| folder.join(name))
}

pub fn read(folder: &Path) -> Result<MeshFile> {
    let [nodes, elements, assignments, properties] = FILES.map(|f| Text::read(&find(folder, f)));
    let mut builder = Builder::default();
    Rows::below_titles(&nodes?).try_for_each(|row| builder.read_node(&row))?;
    Rows::below_titles(&elements?).try_for_each(|row| builder.read_element(&row))?;

    let mut materials =
        Rows::below_titles(&properties?).zip(1..).map(read_material).collect::<Result<Vec<_>>>()?;
    let limits = find(folder, "FAILMAT.in");
    if limits.metadata().is_ok_and(|file| file.len() > 0) {
        read_limits(&Text::read(&limits)?, &mut materials)?;
    }

    let assignments = assignments?;
    for row in Rows::below_titles(&assignments) {
        let (material, count) = (row.whole(1, "the material number")?, materials.len());
        if !(1..=count).contains(&material) {
            return Err(
                row.error(format!("material {material} is not among the {count} of MATPROPS.in"))
            );
        }
        let element = builder.assign(&row)?;
        element.material = material - 1;
        [element.fibre_angle, element.plane_angle] =
            row.numbers(2, ["the fibre angle", "the plane angle"])?.map(f64::to_radians);
    }
    if let Some(id) = builder.first_unassigned() {
        return Err(Error::input(format!("element {id} has no row")).at(assignments.path.display()));
    }
    let mut mesh = builder.mesh;
    let parts = parts_by_wall(&mut mesh, &materials);
    Ok(MeshFile { mesh, materials, parts, notes: Vec::new() })
}

fn read_material((row, number): (Row, usize)) -> Result<Material> {
    Ok(make!(Material {
        name: format!("material_{number}"),
        youngs_moduli: row.numbers(0, ["E1", "E2", "E3"])?,
        shear_moduli: row.numbers(3, ["G12", "G13", "G23"])?,
        poisson_ratios: row.numbers(6, ["nu12", "nu13", "nu23"])?,
        density: row.number(9, "the density")?,
    }))
}

/// A row holds a criterion's flag, then tensile, shear and compressive strengths, then the same
/// for strain. Zero stands for unknown, and compressive limits come with either sign.
fn read_limits(text: &Text, materials: &mut [Material]) -> Result<()> {
    let mut rows = Rows::below_titles(text);
    for material in materials {
        let row = rows.take_row(&format!("the limits of {}", material.name))?;
        let groups = [
            (&mut material.tensile_strengths, "a tensile strength"),
            (&mut material.shear_strengths, "a shear strength"),
            (&mut material.compressive_strengths, "a compressive strength"),
            (&mut material.tensile_strain_limits, "a tensile strain limit"),
            (&mut material.shear_strain_limits, "a shear strain limit"),
            (&mut material.compressive_strain_limits, "a compressive strain limit"),
        ];
        for (i, (limits, what)) in groups.into_iter().enumerate() {
            *limits = row.numbers(1 + 3 * i, [what; 3])?.map(|x| (x != 0.0).then_some(x.abs()));
        }
    }
    Ok(())
}

/// Groups the elements into parts by material and wall, and sets each element's part.
///
/// BECAS files name no parts, but bend-twist coupling needs different fibre angles in the upper and
/// the lower wall. If the plane angles run round the section, their direction tells the two walls
/// apart, even in a thin trailing edge. Plies steeper than 45 degrees form a third, upright wall.
fn parts_by_wall(mesh: &mut Mesh, materials: &[Material]) -> Vec<Part> {
    let heading = |element: &Element| match element.plane_angle.cos() {
        cos if cos.abs() < FRAC_1_SQRT_2 => 0,
        cos => cos.signum() as i8,
    };
    let mean_height = |towards: i8| {
        let wall = mesh.elements.iter().filter(|element| heading(element) == towards);
        let (sum, count) = wall.fold((0.0, 0), |(y, n), e| (y + mesh.nodes[e.nodes[0]][1], n + 1));
        (count > 0).then(|| sum / f64::from(count))
    };
    let upper = mean_height(1).zip(mean_height(-1)).map(|(a, b)| if a > b { 1 } else { -1 });
    let key = |element: &Element| {
        let wall = match (upper, heading(element)) {
            (None, _) => "",
            (_, 0) => "_upright",
            (Some(upper), own) if own == upper => "_upper",
            _ => "_lower",
        };
        (element.material, wall)
    };
    let keys: BTreeSet<_> = mesh.elements.iter().map(key).collect();
    for element in &mut mesh.elements {
        element.layer = Some(keys.range(..key(element)).count());
    }
    let part = |(material, wall): (usize, &str)| Part {
        name: format!("{}{wall}", materials[material].name),
        material,
    };
    keys.into_iter().map(part).collect()
}
