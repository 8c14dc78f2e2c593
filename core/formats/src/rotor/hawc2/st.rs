//! The `st` file of beam properties, classic or with the full 6x6 stiffness.
//!
//! Positions are from the half-chord point, with `x` to the leading edge and `y` to the suction side.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use bladewright_api::math::{Matrix6, move_section_matrix};
use bladewright_api::{Error, Result};
use bladewright_turbine::{Blade, ElasticSection};

use crate::rotor::blade::{diagonal, section};
use crate::syntax::words::{ascending, count, numbers, rows};
use crate::text::Text;

const CLASSIC_COLUMNS: usize = 19;
const FULL_COLUMNS: usize = 30;
/// The most faulty rows that an error names.
const LISTED: usize = 5;

/// The numbers after a line's mark: `#` starts a set, and `$` a subset.
fn marked(line: &str, mark: char) -> Vec<f64> {
    line.trim().strip_prefix(mark).map(numbers).unwrap_or_default()
}

pub fn is_st(text: &Text) -> bool {
    let mut lines = text.lines().take(200).map(|(_, content)| content);
    lines.any(|line| !marked(line, '#').is_empty())
        && lines.any(|line| marked(line, '$').len() >= 2)
}

/// The sections of a set and subset in a blade's section frame, and the length that they cover. An
/// error lists the faulty rows.
pub fn sections(
    text: &Text,
    [set, subset]: [usize; 2],
    blade: &Blade,
) -> Result<(Vec<ElasticSection>, f64)> {
    let mut current = 0.0;
    let heading = text.lines().find_map(|(line, content)| {
        current = marked(content, '#').first().copied().unwrap_or(current);
        let &[number, length] = marked(content, '$').first_chunk()?;
        (current == set as f64 && number == subset as f64).then_some((line, length))
    });
    let (line, length) = heading
        .ok_or_else(|| text.error(1, format!("there is no set {set} with a subset {subset}")))?;
    let table = rows(
        text,
        line,
        count(text, line, length, "the number of rows")?,
        CLASSIC_COLUMNS,
        "subset",
    )?;
    let arcs = ascending(text, &table, 0, true)?;
    let (start, length) = (arcs[0], arcs[arcs.len() - 1] - arcs[0]);
    let is_full = table[0].values.len() > CLASSIC_COLUMNS + 2;
    if is_full && table.iter().all(|row| row.values.len() < FULL_COLUMNS) {
        let found = table[0].values.len();
        let cause = format!(
            "the rows have {found} numbers; a classic table needs {CLASSIC_COLUMNS}, and one with a full matrix {FULL_COLUMNS}"
        );
        return Err(text.error(table[0].line, cause));
    }
    let each = table.iter().map(|row| {
        let values = &row.values;
        let matrices = match (values.first_chunk(), values.first_chunk()) {
            (Some(values), _) if is_full => full(values),
            (_, Some(values)) if !is_full => classic(values),
            _ => {
                return Err(text.error(
                    row.line,
                    format!("a row with a full matrix needs {FULL_COLUMNS} numbers"),
                ));
            }
        };
        let span = (values[0] - start) / length;
        let pitch_axis = if blade.pitch_axis.is_empty() { 0.5 } else { blade.pitch_axis.at(span) };
        let half_chord = [0.0, (0.5 - pitch_axis) * blade.chord.at(span)];
        section(
            text,
            row.line,
            span,
            matrices.map(|own| move_section_matrix(&own, half_chord, -FRAC_PI_2)),
        )
    });
    let each: Vec<Result<ElasticSection>> = each.collect();
    let faults: Vec<&Error> = each.iter().filter_map(|row| row.as_ref().err()).collect();
    if faults.len() > 1 {
        let mut listed: Vec<String> = faults.iter().take(LISTED).map(ToString::to_string).collect();
        listed.extend(
            (faults.len() > LISTED).then(|| format!("and {} more rows", faults.len() - LISTED)),
        );
        return Err(Error::input(listed.join("; ")));
    }
    Ok((each.into_iter().collect::<Result<_>>()?, length))
}

/// The stiffness and mass matrix of a classic row. Extension and bending act about the elastic
/// centre, and shear and torsion about the shear centre, all in the principal axes.
fn classic(row: &[f64; CLASSIC_COLUMNS]) -> [Matrix6; 2] {
    let &[.., x_shear, y_shear, e, g, i_x, i_y, torsion, k_x, k_y, area, pitch, x, y] = row;
    let bending = diagonal([0.0, 0.0, e * area, e * i_x, e * i_y, 0.0]);
    let shear = diagonal([k_x * g * area, k_y * g * area, 0.0, 0.0, 0.0, g * torsion]);
    let bending = move_section_matrix(&bending, [x, y], pitch.to_radians());
    let shear = move_section_matrix(&shear, [x_shear, y_shear], pitch.to_radians());
    [from_fn(|i| from_fn(|j| bending[i][j] + shear[i][j])), mass(row, [x, y], pitch.to_radians())]
}

/// The stiffness and mass matrix of a row with a full matrix. The row lists the upper triangle of
/// the stiffness, about the elastic centre and in the principal axes.
fn full(row: &[f64; FULL_COLUMNS]) -> [Matrix6; 2] {
    let (pitch, centre) = (row[6].to_radians(), [row[7], row[8]]);
    let upper = |i: usize, j: usize| row[9 + i * (11 - i) / 2 + j];
    let stiffness = from_fn(|i| from_fn(|j| upper(i.min(j), i.max(j))));
    [move_section_matrix(&stiffness, centre, pitch), mass(row, centre, pitch)]
}

/// The mass matrix of a row. Its radii of gyration are about the principal axes through the elastic
/// centre, and the parallel-axis theorem moves them to the centre of mass.
fn mass(row: &[f64], elastic_centre: [f64; 2], pitch: f64) -> Matrix6 {
    let (mass, centre, radii) = (row[1], [row[2], row[3]], [row[4], row[5]]);
    let (sin, cos) = pitch.sin_cos();
    let [x, y] = [0, 1].map(|k| centre[k] - elastic_centre[k]);
    let arms = [y * cos - x * sin, x * cos + y * sin];
    let [about_x, about_y] = [0, 1].map(|k| mass * (radii[k].powi(2) - arms[k].powi(2)).max(0.0));
    move_section_matrix(
        &diagonal([mass, mass, mass, about_x, about_y, about_x + about_y]),
        centre,
        pitch,
    )
}
