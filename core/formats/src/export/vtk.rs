//! The surface and the sections with their results, as VTK unstructured grids in XML.

use bladewright_api::math::{cross, linear};
use bladewright_api::section::Patch;
use bladewright_api::{Error, Result};

use super::surface::{Outlines, Surface, section_to_blade_frame};
use super::text_file::{TextFile, safe_name};
use super::{AnalysedTurbine, Export, FailurePoint, SolvedSection, geometry};

const POLYGON: u8 = 7;
const QUADRILATERAL: u8 = 9;
/// Stands for a failure index that was not evaluated: VTK's text reader takes no NaN.
const NOT_EVALUATED: f64 = -1.0;

/// `blade.vtu` and `sections.vtu`, as far as the turbine has a surface and drawn sections.
pub fn vtk(source: &AnalysedTurbine) -> Result<Export> {
    let mut export = Export::default();
    match Outlines::new(&source.turbine)? {
        Some(_) => export.add("blade.vtu", blade(source)?),
        None => export.note("there is no blade.vtu, as the airfoils have no coordinates"),
    }
    match source.sections.iter().any(|section| !section.patches.is_empty()) {
        true => export.add("sections.vtu", sections(source)),
        false => export.note("there is no sections.vtu, as no layup or mesh is in use"),
    }
    if export.files.is_empty() {
        return Err(Error::input("there is nothing to draw without airfoil coordinates or meshes"));
    }
    Ok(export)
}

/// Named arrays with the same count of numbers for every point, or for every cell.
type Arrays = [(String, Vec<f64>)];

fn grid(points: &[[f64; 3]], cells: &[Vec<usize>], kind: u8, data: [&Arrays; 2]) -> TextFile {
    let (mut file, counts) = (TextFile::default(), [points.len(), cells.len()]);
    file.line(r#"<?xml version="1.0"?>"#)
        .line(r#"<VTKFile type="UnstructuredGrid" version="0.1">"#);
    file.line("<UnstructuredGrid>");
    file.line(format!(r#"<Piece NumberOfPoints="{}" NumberOfCells="{}">"#, counts[0], counts[1]));
    file.line("<Points>");
    numbers(&mut file, "position", 3, points.as_flattened());
    file.line("</Points>").line("<Cells>");
    let ends = cells.iter().scan(0, |end, cell| {
        *end += cell.len();
        Some(end.to_string())
    });
    let corners = cells.iter().flatten().map(usize::to_string);
    array(&mut file, r#"type="Int64" Name="connectivity""#, corners.collect());
    array(&mut file, r#"type="Int64" Name="offsets""#, ends.collect());
    array(&mut file, r#"type="UInt8" Name="types""#, vec![kind.to_string(); cells.len()]);
    file.line("</Cells>");
    for ((tag, arrays), count) in ["PointData", "CellData"].into_iter().zip(data).zip(counts) {
        file.line(format!("<{tag}>"));
        let mut taken: Vec<String> = Vec::new();
        for (name, values) in arrays {
            let mut name = safe_name(name);
            while taken.contains(&name) {
                name.push('_');
            }
            numbers(&mut file, &name, values.len() / count, values);
            taken.push(name);
        }
        file.line(format!("</{tag}>"));
    }
    file.line("</Piece>").line("</UnstructuredGrid>").line("</VTKFile>");
    file
}

fn numbers(file: &mut TextFile, name: &str, width: usize, values: &[f64]) {
    let attributes = format!(r#"type="Float64" Name="{name}" NumberOfComponents="{width}""#);
    array(file, &attributes, values.iter().map(|x| format!("{x:.8e}")).collect());
}

fn array(file: &mut TextFile, attributes: &str, words: Vec<String>) {
    file.line(format!(r#"<DataArray {attributes} format="ascii">"#));
    for some in words.chunks(6) {
        file.line(some.join(" "));
    }
    file.line("</DataArray>");
}

fn blade(source: &AnalysedTurbine) -> Result<TextFile> {
    let (blade, surface) = (&source.turbine.blade, Surface::new(&source.turbine)?);
    let by_ring = |name: &str, value: &dyn Fn(f64) -> f64| {
        let values = surface.spans.iter().flat_map(|&span| vec![value(span); surface.ring]);
        (name.to_string(), values.collect::<Vec<f64>>())
    };
    let mut arrays = vec![by_ring("span", &|span| span)];
    let planform =
        [("chord", &blade.chord), ("twist", &blade.twist), ("thickness", &blade.thickness)];
    arrays.extend(planform.map(|(name, curve)| by_ring(name, &|span| curve.at(span))));
    for (name, curve) in &source.results {
        arrays.push(by_ring(name, &|span| linear(&curve.span, &curve.values, span)));
    }

    for (name, motion) in &source.motions {
        let parts: [Vec<f64>; 6] =
            std::array::from_fn(|k| motion.iter().map(|node| node[k]).collect());
        let mut values = Vec::new();
        for (&span, ring) in surface.spans.iter().zip(surface.points.chunks(surface.ring)) {
            let [x, y, z, turn @ ..] =
                parts.each_ref().map(|part| linear(&source.nodes, part, span));
            let centre = geometry::axis(blade, span);
            for point in ring {
                let swing = cross(&turn, &[0, 1, 2].map(|k| point[k] - centre[k]));
                values.extend([x + swing[0], y + swing[1], z + swing[2]]);
            }
        }
        arrays.push((name.clone(), values));
    }
    let cells: Vec<Vec<usize>> = surface.skin().map(Vec::from).collect();
    Ok(grid(&surface.points, &cells, QUADRILATERAL, [&arrays, &[]]))
}

fn sections(source: &AnalysedTurbine) -> TextFile {
    let (mut points, mut cells) = (Vec::new(), Vec::new());
    let mut arrays = ["span", "material", "layer", "density", "failure_index"]
        .map(|name| (name.to_string(), Vec::new()));
    for section in &source.sections {
        let place = section_to_blade_frame(&source.turbine.blade, section.span);
        for (patch, failure_index) in section.patches.iter().zip(failure_indices(section)) {
            cells.push((points.len()..points.len() + patch.corners.len()).collect());
            points.extend(patch.corners.iter().copied().map(&place));
            let values = [
                section.span,
                patch.material as f64,
                patch.region as f64,
                section.materials[patch.material].density,
                failure_index,
            ];
            arrays.iter_mut().zip(values).for_each(|(array, value)| array.1.push(value));
        }
    }
    grid(&points, &cells, POLYGON, [&[], &arrays])
}

/// The failure index of each patch, which is that of the nearest stress point in its layer. Each
/// stress point also raises the index of its nearest patch, so that no peak is lost.
fn failure_indices(section: &SolvedSection) -> Vec<f64> {
    let (patches, points) = (&section.patches, &section.failure);
    let middle = |patch: &Patch| {
        let count = patch.corners.len() as f64;
        [0, 1].map(|k| patch.corners.iter().map(|at| at[k]).sum::<f64>() / count)
    };
    let middles: Vec<[f64; 2]> = patches.iter().map(middle).collect();
    let nearest = |pairs: &mut dyn Iterator<Item = (usize, &FailurePoint)>| {
        let own = pairs.filter(|(i, point)| patches[*i].region == point.region);
        let measured = own.map(|(i, point)| {
            let [x, y] = [0, 1].map(|k| point.position[k] - middles[i][k]);
            (x * x + y * y, i, point.index)
        });
        measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, i, index)| (i, index))
    };
    let by_patch = (0..patches.len()).map(|i| nearest(&mut points.iter().map(|point| (i, point))));
    let by_point = points.iter().map(|point| nearest(&mut (0..patches.len()).map(|i| (i, point))));
    let mut indices = vec![NOT_EVALUATED; patches.len()];
    for (i, index) in by_patch.chain(by_point).flatten() {
        indices[i] = indices[i].max(index);
    }
    indices
}
