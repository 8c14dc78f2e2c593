//! A blade's `.str` file: its sections, tuners, point masses and damping.

use bladewright_api::math::linear;
use bladewright_api::{Error, Result};
use bladewright_turbine::{Blade, ElasticSection, PointMass};

use super::sections::{CLASSIC_COLUMNS, FULL_COLUMNS, classic, full};
use super::{BLADE_STRUCTURE, Model, damping};
use crate::rotor::blade::{arc_fractions, section};
use crate::syntax::keywords::{Keywords, heading_line};
use crate::syntax::words::{Row, ascending, column, decimal};
use crate::text::Text;

// The values of `BEAMTYPE`.
const TIMOSHENKO: u8 = 1;
const FULL_MATRIX: u8 = 2;

/// The most faulty rows that one error lists.
const LISTED: usize = 10;

/// Records why the blade has no structure.
pub(super) fn add_fault(model: &mut Model, error: &Error) {
    let fault = format!("{error}; mend that, or name another table in `turbine.elastic`");
    model.turbine.structure_faults.push(fault);
}

/// Sets the blade's sections, point masses and damping. After an error the blade is unchanged.
pub(super) fn read_beam(model: &mut Model, text: Text) -> Result<()> {
    let file = model.parse(BLADE_STRUCTURE, text);
    let stated = file.choice("BEAMTYPE", FULL_MATRIX)?;
    let width = if stated == Some(FULL_MATRIX) { FULL_COLUMNS } else { CLASSIC_COLUMNS };
    let rows = file.table("LENFRACT", width)?;
    let columns = rows[0].values.len();
    if let Some(row) = rows.iter().find(|row| row.values.len() != columns) {
        let cause = format!("the row has {} numbers, but the first {columns}", row.values.len());
        return Err(file.text.error(row.line, cause));
    }
    let is_full = columns >= FULL_COLUMNS;
    if is_full && stated.is_some_and(|kind| kind != FULL_MATRIX) {
        return Err(file.error("BEAMTYPE", "must be 2 for a table of full matrices"));
    }
    // A tower's table has its diameter and drag where a blade's may have its damping.
    let heading = heading_line(&file.text, "LENFRACT");
    let heading = file.text.lines().find(|(line, _)| Some(*line) == heading);
    let has_diameter = heading.is_some_and(|(_, words)| words.to_uppercase().contains("DIA"));
    let is_tower = has_diameter && !is_full && columns > CLASSIC_COLUMNS;
    let damping_column = match (is_full, is_tower) {
        (true, _) => FULL_COLUMNS,
        (_, true) => CLASSIC_COLUMNS + 2,
        _ => CLASSIC_COLUMNS,
    };
    for extra in damping_column + 1..columns {
        let value = format!("{} at the root", rows[0].values[extra]);
        model.field(BLADE_STRUCTURE, &format!("column {}", extra + 1), &value);
    }

    let table = Table { file: &file, rows: &rows, is_tower, shears: stated == Some(TIMOSHENKO) };
    let spans = SpanByArc::new(&model.turbine.blade);
    let sections = table.sections(&model.turbine.blade, &spans)?;
    let point_masses = point_masses(model, &file, &spans)?;
    let by_row = (columns > damping_column).then(|| column(&rows, damping_column));
    let coefficients = damping::Rayleigh::read(&file, by_row)?;

    let blade = &mut model.turbine.blade;
    (blade.elastic, blade.point_masses) = (sections, point_masses);
    model.turbine.structure_faults.clear();
    if let Some(coefficients) = coefficients {
        coefficients.apply(model);
    }
    table.warn(model, stated.is_some());
    Ok(())
}

struct Table<'a> {
    file: &'a Keywords,
    rows: &'a [Row],
    is_tower: bool,
    shears: bool,
}

impl Table<'_> {
    fn sections(&self, blade: &Blade, spans: &SpanByArc) -> Result<Vec<ElasticSection>> {
        let text = &self.file.text;
        let tuners = [self.tuner("STIFFTUNER")?, self.tuner("MASSTUNER")?];
        ascending(text, self.rows, 0, true)?;
        let (mut sections, mut faults) = (Vec::new(), Vec::new());
        for Row { line, values } in self.rows {
            let span = spans.at(values[0]);
            let chord = if self.is_tower { values[CLASSIC_COLUMNS] } else { blade.chord.at(span) };
            let matrices = match (values.first_chunk(), values.first_chunk()) {
                (Some(row), _) => full(row, chord),
                (_, Some(row)) => classic(row, chord, self.shears),
                _ => return Err(text.error(*line, "the row is too short")),
            };
            let tuned = [0, 1].map(|k| matrices[k].map(|row| row.map(|value| tuners[k] * value)));
            match section(text, *line, span, tuned) {
                Ok(section) => sections.push(section),
                Err(error) => faults.push(error.message),
            }
        }
        if faults.is_empty() {
            return Ok(sections);
        }
        let more = faults.split_off(faults.len().min(LISTED)).len();
        faults.extend((more > 0).then(|| format!("and {more} more rows")));
        Err(Error::input(faults.join("\n")))
    }

    fn tuner(&self, key: &str) -> Result<f64> {
        match self.file.number(key)?.unwrap_or(1.0) {
            factor if factor > 0.0 => Ok(factor),
            factor => Err(self.file.error(key, format!("is {factor}, but must be positive"))),
        }
    }

    fn warn(&self, model: &mut Model, has_beam_type: bool) {
        let blade = &model.turbine.blade;
        let is_full = self.rows[0].values.len() >= FULL_COLUMNS;
        let any = |test: fn(&[f64]) -> bool| self.rows.iter().any(|row| test(&row.values));
        let needs_chord = !is_full || any(|row| row[1] != 0.0 || row[2] != 0.0);
        let is_off_middle = blade.pitch_axis.values.iter().any(|own| (own - 0.5).abs() > 0.01);
        let has_chord = self.is_tower || !blade.chord.is_empty();
        let warnings = [
            (
                needs_chord && !has_chord,
                "the str table's centres and radii of gyration are fractions of a chord that is \
                 unknown, so the centres are put on the axis; give the chord and `turbine.elastic`",
            ),
            (
                !is_full && has_chord && any(|row| row[10] == 0.0 || row[11] == 0.0),
                "radii of gyration of 0 in the str table are taken as 0.447 chords, as in QBlade",
            ),
            (
                !is_full && self.shears && any(|row| row[6] * row[8] * row[9] == 0.0),
                "where the str table's shear stiffness or factor is 0, the blade does not shear",
            ),
            (
                !is_full && !has_beam_type && is_off_middle,
                "the str table has no `BEAMTYPE`, like those of early versions of QBlade 2, which \
                 measure its centres from the half chord; here they count from the pitch axis",
            ),
        ];
        for (_, warning) in warnings.iter().filter(|warning| warning.0) {
            model.files.note(*warning);
        }
    }
}

/// Reads each `ADDMASS_<position> <mass>`. Early versions write `ADDMASS_<position>_<mass>`.
fn point_masses(model: &mut Model, file: &Keywords, spans: &SpanByArc) -> Result<Vec<PointMass>> {
    let mut masses = Vec::new();
    for entry in &file.entries {
        let Some(suffix) = entry.key.strip_prefix("ADDMASS_") else { continue };
        let mut values: Vec<f64> =
            suffix.split('_').map(decimal).collect::<Option<_>>().unwrap_or_default();
        if values.len() == 1 {
            values.extend(file.numbers_of(entry)?);
        }
        match values[..] {
            [arc, mass, ref inertia @ ..] if (0.0..=1.0).contains(&arc) && mass >= 0.0 => {
                masses.extend((mass > 0.0).then(|| PointMass { span: spans.at(arc), mass }));
                if inertia.iter().any(|value| *value != 0.0) {
                    model.field(BLADE_STRUCTURE, &format!("{}.inertia", entry.key), &entry.value);
                }
            }
            _ => {
                let cause = "needs a position from 0 to 1 and a mass, as in `ADDMASS_0.5 10`";
                return Err(file.text.error(entry.line, format!("`{}` {cause}", entry.key)));
            }
        }
    }
    Ok(masses)
}

/// Converts fractions of the curved length to spans, which they are not on every format's blade.
struct SpanByArc {
    arcs: Vec<f64>,
    spans: Vec<f64>,
}

impl SpanByArc {
    fn new(blade: &Blade) -> Self {
        let curves = [&blade.prebend, &blade.sweep, &blade.length];
        let mut spans: Vec<f64> = curves.iter().flat_map(|curve| curve.span.clone()).collect();
        spans.sort_by(f64::total_cmp);
        spans.dedup();
        let line: Vec<[f64; 3]> = spans.iter().map(|&at| curves.map(|own| own.at(at))).collect();
        let arcs = arc_fractions(&line);
        match blade.length.is_empty() || !arcs.is_sorted_by(|a, b| a < b) || arcs.len() < 2 {
            true => Self { arcs: vec![0.0, 1.0], spans: vec![0.0, 1.0] },
            false => Self { arcs, spans },
        }
    }

    /// A fraction that is not inside the blade is returned as it is, but for a tip that is rounded.
    fn at(&self, arc: f64) -> f64 {
        match arc {
            _ if arc > 0.0 && arc < 1.0 => linear(&self.arcs, &self.spans, arc),
            _ if (arc - 1.0).abs() < 1e-4 => 1.0,
            _ => arc,
        }
    }
}
