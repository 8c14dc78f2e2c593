//! Section properties, laminates, drawings and failure along the span.

use bladewright_api::math::{Matrix6, invert_definite};
use bladewright_autodiff::plain;
use bladewright_report::{Chart, Content, Drawing, Outcome, Shape};
use bladewright_turbine::Turbine;

use crate::blade::beam::SolvedCase;
use crate::blade::sections::{SectionSolution, Sections};
use crate::blade::strength::{Governing, Strength};
use crate::grid::Grid;

/// The mass, elastic and shear centres. An axial force at the elastic centre causes no bending, and
/// a shear force at the shear centre no twist.
pub fn centres(stiffness: &Matrix6, mass: &Matrix6) -> Vec<(&'static str, [f64; 2])> {
    let mut centres = vec![("mass", [mass[1][5] / mass[2][2], mass[2][3] / mass[2][2]])];
    if let Some(f) = invert_definite(stiffness) {
        // An axial force at (x, y) adds the moments y about x and -x about y.
        let determinant = f[3][3] * f[4][4] - f[3][4] * f[3][4];
        let about_x = (f[3][4] * f[4][2] - f[4][4] * f[3][2]) / determinant;
        let about_y = (f[3][4] * f[3][2] - f[3][3] * f[4][2]) / determinant;
        centres.push(("elastic", [-about_y, about_x]));
        centres.push(("shear", [-f[5][1] / f[5][5], f[5][0] / f[5][5]]));
    }
    centres.retain(|(_, at)| at.iter().all(|x| x.is_finite()));
    centres
}

/// A section to scale. An airfoil lies with its leading edge left and its suction side up; a mesh
/// without one keeps its own axes.
pub fn drawing(solution: &SectionSolution) -> Drawing {
    let (output, materials) = (solution.output(), solution.materials());
    let place = |[x, y]: [f64; 2]| if solution.input.layup.chord == 0.0 { [x, y] } else { [y, x] };
    let shapes = output.drawing.iter().map(|patch| Shape {
        corners: patch.corners.iter().copied().map(place).collect(),
        material: materials[patch.material].name.clone(),
        ..Shape::default()
    });
    let markers = centres(&output.stiffness, &output.mass)
        .into_iter()
        .map(|(name, at)| (format!("{name} centre"), place(at)));
    Drawing { shapes: shapes.collect(), markers: markers.collect(), ..Drawing::default() }
}

fn section_radii(grid: &Grid, blade: &Sections) -> Vec<f64> {
    grid.section_nodes.iter().map(|&node| blade.nodes[node].position[2].value).collect()
}

pub fn show_sections(turbine: &Turbine, grid: &Grid, blade: &Sections, outcome: &mut Outcome) {
    let (spans, radii) = (&grid.sections, section_radii(grid, blade));
    let flexibilities: Vec<_> = blade
        .sections
        .iter()
        .map(|section| invert_definite(&plain(&section.properties.stiffness)))
        .collect();
    // The inverse of a flexibility is the stiffness about the elastic or the shear centre.
    let free = |k: usize| flexibilities.iter().map(move |f| f.map_or(f64::NAN, |f| 1.0 / f[k][k]));
    outcome
        .table("sections")
        .numbers("span", "", spans.iter().copied())
        .numbers("radius", "m", radii.iter().copied())
        .numbers(
            "mass",
            "kg/m",
            blade.sections.iter().map(|section| section.properties.mass[2][2].value),
        )
        .numbers(
            "axial_stiffness",
            "N",
            blade.sections.iter().map(|section| section.properties.stiffness[2][2].value),
        )
        .numbers("flap_stiffness", "N m²", free(4))
        .numbers("edge_stiffness", "N m²", free(3))
        .numbers("torsion_stiffness", "N m²", free(5))
        .numbers(
            "bend_twist_coupling",
            "",
            blade.sections.iter().map(|section| section.properties.coupling().value),
        );
    let (topic, along) = ("Sections", |columns: &[&str]| Chart::new("sections", "radius", columns));
    outcome.show(topic, "Mass per length", along(&["mass"]));
    outcome.show(
        topic,
        "Stiffness",
        Chart { log_y: true, ..along(&["flap_stiffness", "edge_stiffness", "torsion_stiffness"]) },
    );
    show_layers(turbine, blade, &radii, outcome);

    let nearest = |span| grid.nearest_section(span);
    let mut drawn: Vec<usize> = [0.2, 0.5, 0.85].into_iter().filter_map(nearest).collect();
    drawn.dedup_by_key(|&mut i| blade.sections[i].properties.stiffness[4][4].value);
    for i in drawn {
        if let Some(solution) = blade.sections[i]
            .solution
            .as_ref()
            .filter(|solution| !solution.output().drawing.is_empty())
        {
            outcome.show(
                topic,
                &format!("Section at span {:.2}, radius {:.1} m", spans[i], radii[i]),
                drawing(solution),
            );
        }
    }
}

fn show_layers(turbine: &Turbine, blade: &Sections, radii: &[f64], outcome: &mut Outcome) {
    let layers = &turbine.blade.layers;
    if layers.is_empty() || blade.sections[0].solution.is_none() {
        return;
    }
    let sizes =
        |i: usize| blade.sections.iter().map(move |section| &section.variables.sizes.layers[i]);
    for (i, layer) in layers.iter().enumerate() {
        outcome
            .table("layers")
            .labels("layer", radii.iter().map(|_| &layer.name))
            .numbers("radius", "m", radii.iter().copied())
            .numbers("thickness", "m", sizes(i).map(|size| size.thickness.value))
            .numbers("fibre_angle", "deg", sizes(i).map(|size| size.fibre_angle.value));
    }
    let all = || (0..layers.len()).flat_map(sizes);
    let chart = |column: &str| Chart::new("layers", "radius", &[column]).split_by("layer");
    if all().any(|size| size.thickness.value != 0.0) {
        outcome.show("Sections", "Layer thickness", chart("thickness"));
    }
    if all().any(|size| size.fibre_angle.value != 0.0) {
        outcome.show("Sections", "Fibre angle", chart("fibre_angle"));
    }
}

pub fn show_strength(
    grid: &Grid,
    blade: &Sections,
    cases: &[SolvedCase],
    strength: &Strength,
    outcome: &mut Outcome,
) {
    let radii = section_radii(grid, blade);
    let mut rows: Vec<(usize, &str, &Governing)> = Vec::new();
    for (i, (section, checked)) in blade.sections.iter().zip(&strength.sections).enumerate() {
        let regions =
            section.solution.iter().flat_map(SectionSolution::regions).zip(&checked.regions);
        let checked = regions.filter_map(|(name, worst)| Some((i, name, worst.as_ref()?)));
        rows.extend(checked.max_by(|a, b| a.2.index.total_cmp(&b.2.index)));
    }
    let Some(&worst) = rows.iter().max_by(|a, b| a.2.index.total_cmp(&b.2.index)) else {
        return;
    };
    let case = |row: &(usize, &str, &Governing)| cases[row.2.case].name.as_str();
    for (table, rows) in [("failure", &rows[..]), ("governing_failure", &[worst])] {
        outcome
            .table(table)
            .numbers("span", "", rows.iter().map(|row| grid.sections[row.0]))
            .numbers("radius", "m", rows.iter().map(|row| radii[row.0]))
            .numbers("failure_index", "", rows.iter().map(|row| row.2.index))
            .labels("layer", rows.iter().map(|row| row.1))
            .labels("load_case", rows.iter().map(case))
            .labels("mode", rows.iter().map(|row| &row.2.mode));
    }
    let chart = Chart {
        limit: Some(1.0),
        dots: true,
        ..Chart::new("failure", "radius", &["failure_index"])
    };
    outcome.show("Strength", "Failure index of the worst layer and load case", chart);
    outcome.show(
        "Strength",
        "What governs the blade",
        Content::Listing("governing_failure".into()),
    );
    if worst.2.index > 1.0 + 1e-5 {
        let (index, span, mode) = (worst.2.index, grid.sections[worst.0], &worst.2.mode);
        outcome.warn(format!(
                "the blade fails its strength check: index {index:.2} at span {span:.2} in `{}`, load case `{}`, {mode}",
                worst.1,
                case(&worst)
            ));
    }
}

#[cfg(test)]
mod tests {
    use bladewright_api::math::move_section_matrix;

    use super::*;

    #[test]
    fn the_centres_follow_a_section_that_is_moved() {
        let diagonal = |terms: [f64; 6]| {
            std::array::from_fn(|i| std::array::from_fn(|j| if i == j { terms[i] } else { 0.0 }))
        };
        let moved = |terms| move_section_matrix(&diagonal(terms), [0.3, -0.7], 0.4);
        let found =
            centres(&moved([1.0, 2.0, 9.0, 4.0, 5.0, 3.0]), &moved([2.0, 2.0, 2.0, 1.0, 3.0, 4.0]));
        assert_eq!(found.len(), 3);
        for (name, [x, y]) in found {
            assert!((x - 0.3).abs() < 1e-12 && (y + 0.7).abs() < 1e-12, "{name}: {x}, {y}");
        }
    }
}
