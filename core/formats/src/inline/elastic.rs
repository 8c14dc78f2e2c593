//! Tables of stiffness and mass.

use std::array::from_fn;

use bladewright_api::math::Matrix6;
use bladewright_api::{Error, Result};
use bladewright_turbine::{ElasticSection, Turbine};

use super::context::{at_key, missing};
use super::keys::{FileOr, InlineElastic, Numbers};
use crate::text::Text;

pub(super) fn set(
    given: &FileOr<InlineElastic>,
    source: &Text,
    turbine: &mut Turbine,
) -> Result<()> {
    let mut sections = match given {
        FileOr::File(path) => crate::rotor::read_structure(&source.resolve(path), turbine)?,
        FileOr::Given(table) => {
            sections(table).map_err(|error| at_key(source, "elastic")(error.at("`elastic`")))?
        }
    };
    for section in &mut sections {
        section.make_unknowns_rigid(turbine.blade.length.magnitude());
    }
    turbine.blade.elastic = sections;
    if !turbine.blade.layers.is_empty() {
        let note = "the blade has layers, which go before `elastic`; `layers = []` removes them";
        turbine.notes.push(note.into());
    }
    Ok(())
}

fn sections(table: &InlineElastic) -> Result<Vec<ElasticSection>> {
    let spans = table.span.as_deref().unwrap_or(&[0.0, 1.0]);
    let stiffnesses = [
        ("flap_shear_stiffness", &table.flap_shear_stiffness),
        ("edge_shear_stiffness", &table.edge_shear_stiffness),
        ("axial_stiffness", &table.axial_stiffness),
        ("edge_stiffness", &table.edge_stiffness),
        ("flap_stiffness", &table.flap_stiffness),
        ("torsion_stiffness", &table.torsion_stiffness),
    ];
    let inertias = [
        ("mass", &table.mass),
        ("edge_inertia", &table.edge_inertia),
        ("flap_inertia", &table.flap_inertia),
    ];
    let stiffness = ("stiffness_matrices", &table.stiffness_matrices);
    let stiffness = matrices(stiffness, stiffnesses, &[3, 4], spans.len(), |diagonal| diagonal)?;
    let mass = matrices(
        ("mass_matrices", &table.mass_matrices),
        inertias,
        &[0],
        spans.len(),
        |[m, edge, flap]| [m, m, m, edge, flap, edge + flap],
    )?;
    let section =
        |(i, &span): (usize, &f64)| ElasticSection { span, stiffness: stiffness[i], mass: mass[i] };
    Ok(spans.iter().enumerate().map(section).collect())
}

/// A matrix for each span: given whole, or diagonal from columns of which some are required.
fn matrices<const N: usize>(
    (key, whole): (&str, &Option<Vec<Matrix6>>),
    columns: [(&str, &Option<Numbers>); N],
    required: &[usize],
    count: usize,
    diagonal: impl Fn([f64; N]) -> [f64; 6],
) -> Result<Vec<Matrix6>> {
    if let Some(whole) = whole {
        let is_symmetric = |m: &Matrix6| {
            let close =
                |i: usize, j: usize| (m[i][j] - m[j][i]).abs() <= 1e-6 * (m[i][i] * m[j][j]).sqrt();
            (0..6).all(|i| (0..i).all(|j| close(i, j)))
        };
        let cause = match columns.iter().find(|(_, column)| column.is_some()) {
            Some((column, _)) => format!("give `{key}` or `{column}`, not both"),
            None if !whole.iter().all(is_symmetric) => format!("`{key}` must be symmetric"),
            None if whole.len() == 1 => return Ok(vec![whole[0]; count]),
            None if whole.len() == count => return Ok(whole.clone()),
            None => format!("`{key}` has {} matrices for {count} spans", whole.len()),
        };
        return Err(Error::input(cause));
    }
    if let Some((key, _)) =
        required.iter().map(|&i| columns[i]).find(|(_, column)| column.is_none())
    {
        return Err(missing(key));
    }
    let values =
        columns.map(|(key, column)| column.clone().unwrap_or_default().repeated(key, count));
    let values = values.into_iter().collect::<Result<Vec<_>>>()?;
    let matrix = |row: usize| {
        let diagonal = diagonal(from_fn(|k| values[k][row]));
        from_fn(|i| from_fn(|j| if i == j { diagonal[i] } else { 0.0 }))
    };
    Ok((0..count).map(matrix).collect())
}
