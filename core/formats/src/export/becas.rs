//! One BECAS input folder for each section.

use std::collections::{BTreeSet, HashMap};

use bladewright_api::section::{Element, Mesh};
use bladewright_api::{Error, Material, Result, make};
use bladewright_turbine::Blade;

use super::text_file::{TextFile, cells, safe_name};
use super::{AnalysedTurbine, Export, SolvedSection, geometry};

/// A mesh whose mass differs more than this from its section's is reported.
const MASS_TOLERANCE: f64 = 0.005;
/// FAILMAT's flag for the maximum strain criterion.
const MAX_STRAIN: u8 = 1;

/// The folders `section_001`, ..., and `sections.csv`, which says where they are on the blade.
///
/// The meshes are the turbine's own, or else the drawings of its solved sections.
pub fn becas(source: &AnalysedTurbine) -> Result<Export> {
    let (turbine, blade) = (&source.turbine, &source.turbine.blade);
    let mut export = Export::default();
    let mut meshes: Vec<(f64, Mesh, &[Material])> = Vec::new();
    for own in &blade.meshes {
        meshes.push((own.span, Mesh::clone(&own.mesh), &turbine.materials));
    }
    for section in source.sections.iter().filter(|_| blade.meshes.is_empty()) {
        let place = format!("section at span {:.3}", section.span);
        let mesh = from_drawing(section).map_err(|error| error.at(&place))?;
        let weight = |at: &Element| area(&mesh, at).abs() * section.materials[at.material].density;
        let excess = mesh.elements.iter().map(weight).sum::<f64>() / section.mass - 1.0;
        if excess.abs() > MASS_TOLERANCE {
            export.note(format!(
                "{place}: the mesh's mass differs by {:+.1} %, as a BECAS element is filled with one material",
                100.0 * excess
            ));
        }
        meshes.push((section.span, mesh, &section.materials));
    }
    if meshes.is_empty() {
        return Err(Error::input("BECAS needs meshes or a layup, and neither is in use"));
    }

    let mut index = TextFile::default();
    index.line("folder,span,radius [m],prebend [m],sweep [m],twist [deg]");
    for (number, (span, mesh, materials)) in (1..).zip(&meshes) {
        let (folder, [x, y, z]) = (format!("section_{number:03}"), geometry::axis(blade, *span));
        let (radius, twist) = (geometry::root_radius(turbine) + z, blade.twist.at(*span));
        index.line(format!("{folder},{span},{radius},{x},{y},{twist}"));
        for (name, file) in files(blade, *span, mesh, materials) {
            export.add(format!("{folder}/{name}"), file);
        }
    }
    export.add("sections.csv", index);
    Ok(export)
}

/// Rebuilds the mesh from a section's drawing. Each patch must be a quadratic element whose first
/// side runs along its ply, which gives the plane angle.
fn from_drawing(section: &SolvedSection) -> Result<Mesh> {
    let is_quadratic = |count: usize| count == 6 || count == 8;
    let patches = &section.patches;
    if patches.is_empty() || !patches.iter().all(|patch| is_quadratic(patch.corners.len())) {
        return Err(Error::input(
            "the section model's drawing is not a mesh of quadratic elements",
        ));
    }
    let (mut mesh, mut known) = (Mesh::default(), HashMap::new());
    for patch in patches.iter() {
        let round = &patch.corners;
        let ordered = round.iter().step_by(2).chain(round.iter().skip(1).step_by(2));
        let nodes = ordered.map(|point| {
            *known.entry(point.map(f64::to_bits)).or_insert_with(|| {
                mesh.nodes.push(*point);
                mesh.nodes.len() - 1
            })
        });
        let nodes = nodes.collect();
        let (from, to) = if round.len() == 8 { (round[7], round[3]) } else { (round[0], round[2]) };
        mesh.elements.push(make!(Element {
            nodes,
            material: patch.material,
            plane_angle: (to[1] - from[1]).atan2(to[0] - from[0]),
            layer: Some(patch.region),
        }));
    }
    Ok(mesh)
}

fn corner_count(element: &Element) -> usize {
    if element.nodes.len().is_multiple_of(3) { 3 } else { 4 }
}

/// The area within the corners, positive if they run anticlockwise.
fn area(mesh: &Mesh, element: &Element) -> f64 {
    let count = corner_count(element);
    let corner = |i: usize| mesh.nodes[element.nodes[i % count]];
    (0..count)
        .map(|i| 0.5 * (corner(i)[0] * corner(i + 1)[1] - corner(i)[1] * corner(i + 1)[0]))
        .sum()
}

/// Eight node numbers from 1, anticlockwise, with zeros for those that the element lacks.
fn connectivity(mesh: &Mesh, element: &Element) -> Vec<usize> {
    let mut numbers: Vec<usize> = element.nodes.iter().map(|node| node + 1).collect();
    if area(mesh, element) < 0.0 {
        let (corners, middles) = numbers.split_at_mut(corner_count(element));
        corners[1..].reverse();
        middles.reverse();
    }
    // BECAS has no triangle of three nodes, but a quadrilateral collapses to one.
    if let [_, _, last] = numbers[..] {
        numbers.push(last);
    }
    numbers.resize(8, 0);
    numbers
}

fn files(blade: &Blade, span: f64, mesh: &Mesh, all: &[Material]) -> [(&'static str, TextFile); 6] {
    let [mut nodes, mut elements, mut angles, mut properties, mut limits, mut names] =
        <[TextFile; 6]>::default();
    for (number, node) in (1..).zip(&mesh.nodes) {
        // The thinnest elements need every digit.
        nodes.line(format!("{number:>7} {:>24.16e} {:>24.16e}", node[0], node[1]));
    }
    let used: BTreeSet<usize> = mesh.elements.iter().map(|element| element.material).collect();
    for (number, element) in (1..).zip(&mesh.elements) {
        let own: String = connectivity(mesh, element).iter().map(|n| format!(" {n:>7}")).collect();
        elements.line(format!("{number:>7}{own}"));
        let layer = element.layer.and_then(|layer| blade.layers.get(layer));
        let fibre =
            element.fibre_angle.to_degrees() + layer.map_or(0.0, |l| l.fibre_angle.at(span));
        let material = used.range(..=element.material).count();
        let turns = cells([fibre, element.plane_angle.to_degrees()]);
        angles.line(format!("{number:>7} {material:>4}{turns}"));
    }
    for (number, material) in (1..).zip(used.iter().map(|&index| &all[index])) {
        let constants = [material.youngs_moduli, material.shear_moduli, material.poisson_ratios];
        properties.row(constants.into_iter().flatten().chain([material.density]));
        limits.line(format!("{MAX_STRAIN}{}", cells(failure_limits(material))));
        names.line(format!("{number} {}", safe_name(&material.name)));
    }
    [
        ("N2D.in", nodes),
        ("E2D.in", elements),
        ("EMAT.in", angles),
        ("MATPROPS.in", properties),
        ("FAILMAT.in", limits),
        ("materials.txt", names),
    ]
}

/// Tensile, shear and compressive strengths, then the same for strain. Zero stands for unknown.
fn failure_limits(m: &Material) -> impl Iterator<Item = f64> {
    let strengths = [m.tensile_strengths, m.shear_strengths, m.compressive_strengths];
    let mut strains = [m.tensile_strain_limits, m.shear_strain_limits, m.compressive_strain_limits];
    let moduli = [m.youngs_moduli, m.shear_moduli, m.youngs_moduli];
    for (kind, axis) in (0..3).flat_map(|kind| (0..3).map(move |axis| (kind, axis))) {
        let linear = strengths[kind][axis].map(|strength| strength / moduli[kind][axis]);
        strains[kind][axis] = strains[kind][axis].or(linear);
    }
    strengths.into_iter().chain(strains).flatten().map(Option::unwrap_or_default)
}
