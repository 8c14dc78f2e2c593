//! Published 6x6 stiffness and mass matrices, their damping, and point masses.

use std::array::from_fn;

use bladewright_api::Result;
use bladewright_api::math::{Matrix6, invert_definite, linear, move_section_matrix};
use bladewright_turbine::{ElasticSection, PointMass, Remedy, Turbine};

use super::{Node, Version};
use crate::windio::damping;

/// Matrices at ascending spans.
type Table = (Vec<f64>, Vec<Matrix6>);

pub(super) fn read(node: &Node, version: Version, turbine: &mut Turbine) {
    match read_matrices(node, version, turbine) {
        Ok(()) => {}
        Err(error) if turbine.blade.layers.is_empty() => {
            turbine.structure_faults.push(Remedy::Key("elastic").fault(error));
        }
        Err(error) => {
            turbine.notes.push(format!("the published elastic properties are left out: {error}"));
        }
    }
    match point_masses(node) {
        Ok(masses) => turbine.blade.point_masses = masses,
        Err(error) => turbine.structure_faults.push(Remedy::Key("point_masses").fault(error)),
    }
    match node.find("structure.elastic_properties.structural_damping.mu").map(|mu| mu.column(6)) {
        None => {}
        Some(Ok(mu)) => {
            let ratios = damping::ratios(&mu, &turbine.blade);
            match ratios.iter().flatten().find(|ratio| !(0.0..1.0).contains(*ratio)) {
                Some(ratio) => turbine
                    .notes
                    .push(format!("the damping is left out: `mu` gives a ratio of {ratio:.2}")),
                None => turbine.blade.damping = ratios,
            }
        }
        Some(Err(error)) => turbine.notes.push(format!("the damping is left out: {error}")),
    }
}

/// The joint, and then the masses of the table.
fn point_masses(blade: &Node) -> Result<Vec<PointMass>> {
    let mut masses = Vec::new();
    if let Some(joint) = blade.find_any(&["structure.joint", "internal_structure_2d_fem.joint"])
        && let Some(mass) = joint.optional(&["mass"])?
    {
        masses.push(PointMass { span: joint.optional(&["position"])?.unwrap_or(0.0), mass });
    }
    if let Some(table) = blade.find("structure.elastic_properties.point_mass") {
        let spans = table.get("grid")?.spans()?;
        let column = table.get("mass")?.column(spans.len())?;
        masses.extend(spans.into_iter().zip(column).map(|(span, mass)| PointMass { span, mass }));
    }
    masses.retain(|point| point.mass != 0.0);
    Ok(masses)
}

fn read_matrices(node: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let keys = ["elastic_properties_mb.six_x_six", "structure.elastic_properties"];
    let Some(node) = node.find_any(&keys) else { return Ok(()) };
    if node.find_any(&["stiff_matrix", "stiffness_matrix", "inertia_matrix"]).is_none() {
        return Ok(());
    }
    let inertia = node.get("inertia_matrix")?;
    let ((spans, stiffnesses), masses) = match version {
        Version::One => (triangles(&node.get("stiff_matrix")?)?, triangles(&inertia)?),
        Version::Two => {
            (stiffness_columns(&node.get("stiffness_matrix")?)?, mass_columns(&inertia)?)
        }
    };
    let own_twist = node.optional_curve("twist")?.map(|angle| version.degrees(angle));
    let (mut sections, mut is_stiffened) = (Vec::<ElasticSection>::new(), false);
    for (i, (&span, stiffness)) in spans.iter().zip(stiffnesses).enumerate() {
        let mass = if masses.0 == spans { masses.1[i] } else { interpolate(&masses, span) };
        let mut section = ElasticSection { span, stiffness, mass };
        is_stiffened |= section.make_unknowns_rigid(turbine.blade.length.magnitude());
        let turn = (turbine.blade.twist.at(span) - own_twist.at(span)).to_radians();
        if !own_twist.is_empty() && turn != 0.0 {
            for matrix in [&mut section.stiffness, &mut section.mass] {
                *matrix = move_section_matrix(matrix, [0.0; 2], turn);
            }
        }
        if invert_definite(&section.stiffness).is_none() {
            if span < 1.0 || sections.len() < 2 {
                let cause = format!("the stiffness matrix at span {span} is not positive definite");
                return Err(node.error(cause));
            }
            let note = "the published stiffness vanishes at the tip, so the row before it is used";
            turbine.notes.push(note.into());
            section.stiffness = sections[sections.len() - 1].stiffness;
        }
        sections.push(section);
    }
    if is_stiffened {
        let note = "the published shear, axial or torsional stiffness is zero, and taken as rigid";
        turbine.notes.push(note.into());
    }
    turbine.blade.elastic = sections;
    Ok(())
}

fn interpolate((spans, matrices): &Table, span: f64) -> Matrix6 {
    let entry = |i: usize, j: usize| matrices.iter().map(|m| m[i][j]).collect::<Vec<_>>();
    from_fn(|i| from_fn(|j| linear(spans, &entry(i, j), span)))
}

/// Version 1 lists the upper triangle of each matrix by rows.
fn triangles(node: &Node) -> Result<Table> {
    let (spans, rows) = (node.get("grid")?.spans()?, node.get("values")?.items()?);
    if rows.len() != spans.len() || rows.is_empty() {
        return Err(node.error(format!("has {} rows for {} spans", rows.len(), spans.len())));
    }
    let matrix = |row: &Node| {
        let terms = row.numbers()?;
        if terms.len() != 21 {
            return Err(row.error(format!("has {} numbers, where 21 are needed", terms.len())));
        }
        let term = |i: usize, j: usize| terms[i * (11 - i) / 2 + j];
        Ok(from_fn(|i| from_fn(|j| term(i.min(j), i.max(j)))))
    };
    Ok((spans, rows.iter().map(matrix).collect::<Result<_>>()?))
}

fn optional_column(node: &Node, key: &str, length: usize) -> Result<Vec<f64>> {
    node.find(key).map_or(Ok(vec![0.0; length]), |column| column.column(length))
}

fn stiffness_columns(node: &Node) -> Result<Table> {
    let spans = node.get("grid")?.spans()?;
    node.get("K44").and(node.get("K55"))?;
    let mut matrices = vec![[[0.0; 6]; 6]; spans.len()];
    for (i, j) in (0..6).flat_map(|i| (i..6).map(move |j| (i, j))) {
        let column = optional_column(node, &format!("K{}{}", i + 1, j + 1), spans.len())?;
        for (matrix, term) in matrices.iter_mut().zip(column) {
            (matrix[i][j], matrix[j][i]) = (term, term);
        }
    }
    Ok((spans, matrices))
}

fn mass_columns(node: &Node) -> Result<Table> {
    let spans = node.get("grid")?.spans()?;
    let mass = node.get("mass")?.column(spans.len())?;
    let keys = ["cm_x", "cm_y", "i_edge", "i_flap", "i_plr", "i_cp"];
    let columns = keys.iter().map(|key| optional_column(node, key, spans.len()));
    let columns = columns.collect::<Result<Vec<_>>>()?;
    let matrix = |(i, &m): (usize, &f64)| {
        let [x, y, edge, flap, polar, product] = from_fn(|k| columns[k][i]);
        [
            [m, 0.0, 0.0, 0.0, 0.0, -m * y],
            [0.0, m, 0.0, 0.0, 0.0, m * x],
            [0.0, 0.0, m, m * y, -m * x, 0.0],
            [0.0, 0.0, m * y, edge, -product, 0.0],
            [0.0, 0.0, -m * x, -product, flap, 0.0],
            [-m * y, m * x, 0.0, 0.0, 0.0, if polar == 0.0 { edge + flap } else { polar }],
        ]
    };
    Ok((spans, mass.iter().enumerate().map(matrix).collect()))
}
