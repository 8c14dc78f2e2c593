//! The `ae` file of chord and thickness, and the `pc` file of polars by thickness.

use bladewright_api::Result;
use bladewright_turbine::Turbine;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition};

use crate::airfoil::{says_corrected, sweep};
use crate::rotor::blade::{curve, interior, straight};
use crate::syntax::words::{Row, ascending, column, count, is_comment, numbers, rows};
use crate::text::Text;

/// The number of lines above the first that starts with a number.
fn title_lines(text: &Text) -> usize {
    text.lines().take_while(|(_, line)| is_comment(line) || numbers(line).is_empty()).count()
}

/// How many numbers each of the first four data lines starts with, provided that the first two
/// start with a count. This pattern tells `ae` and `pc` files apart.
fn opening_widths(text: &Text) -> Option<[usize; 4]> {
    let lines = text.lines().skip(title_lines(text)).filter(|(_, content)| !is_comment(content));
    let lines: Vec<Vec<f64>> = lines.take(4).map(|(_, content)| numbers(content)).collect();
    let lines: &[Vec<f64>; 4] = lines.first_chunk()?;
    let is_count = |line: &Vec<f64>| line.first().is_some_and(|x| *x >= 1.0 && x.fract() == 0.0);
    lines[..2].iter().all(is_count).then(|| lines.each_ref().map(Vec::len))
}

pub fn is_ae(text: &Text) -> bool {
    matches!(opening_widths(text), Some([1, 2, first, second]) if first >= 4 && second >= 4)
}

pub fn is_pc(text: &Text) -> bool {
    matches!(opening_widths(text), Some([_, 1, heading, row]) if heading >= 3 && row >= 4)
}

/// Reads a file in order, in which each count is followed by that many rows.
struct Reader<'a> {
    text: &'a Text,
    line: usize,
}

impl Reader<'_> {
    fn rows(&mut self, count: usize, width: usize, what: &str) -> Result<Vec<Row>> {
        let found = rows(self.text, self.line, count, width, what)?;
        self.line = found.last().map_or(self.line, |row| row.line);
        Ok(found)
    }

    /// A line of `width` numbers, of which the one at `index` is a count.
    fn heading(&mut self, width: usize, index: usize, what: &str) -> Result<(Vec<f64>, usize)> {
        let row = self.rows(1, width, &format!("heading with {what}"))?.remove(0);
        let announced = count(self.text, row.line, row.values[index], what)?;
        Ok((row.values, announced))
    }
}

/// Sets chord, thickness and stations from one set. Returns each row's span and its `pc` set.
pub fn read_ae(text: &Text, set: usize, turbine: &mut Turbine) -> Result<Vec<(f64, usize)>> {
    let mut reader = Reader { text, line: title_lines(text) };
    for _ in 0..reader.heading(1, 0, "the number of sets")?.1 {
        let (heading, length) = reader.heading(2, 1, "the number of rows")?;
        let table = reader.rows(length, 4, "set")?;
        if heading[0] != set as f64 {
            continue;
        }
        let (arcs, blade) = (ascending(text, &table, 0, false)?, &mut turbine.blade);
        let end = arcs[length - 1];
        if blade.length.is_empty() {
            blade.length = straight(end);
        }
        if arcs[0] < 0.0 || (end / blade.length.at(1.0) - 1.0).abs() > 0.05 {
            let cause = format!(
                "the rows run from {} to {end} m, but the blade from 0 to {} m",
                arcs[0],
                blade.length.at(1.0)
            );
            return Err(text.error(reader.line, cause));
        }
        let span: Vec<f64> = arcs.iter().map(|arc| arc / end).collect();
        blade.stations = interior(&span);
        blade.chord = curve(&span, column(&table, 1));
        blade.thickness = curve(&span, table.iter().map(|row| row.values[2] / 100.0));
        let polar_set = |row: &Row| count(text, row.line, row.values[3], "the polar set");
        return span.iter().zip(&table).map(|(&span, row)| Ok((span, polar_set(row)?))).collect();
    }
    Err(text.error(1, format!("there is no set {set}")))
}

/// Adds the airfoils of the sets that the rows of an `ae` file use.
///
/// HAWC2 chooses among a set's airfoils by thickness alone, so each airfoil is placed at the span
/// where the blade's thickness is nearest to its own.
pub fn read_pc(text: &Text, used: &[(f64, usize)], turbine: &mut Turbine) -> Result<()> {
    let (sets, blade) = (polar_sets(text)?, &mut turbine.blade);
    for run in used.chunk_by(|a, b| a.1 == b.1) {
        let (set, from, to) = (run[0].1, run[0].0, run[run.len() - 1].0);
        let missing = || text.error(1, format!("there is no set {set}, which the ae file uses"));
        for airfoil in sets.get(set - 1).ok_or_else(missing)? {
            let thickness_error =
                |span: &f64| (blade.thickness.at(*span) - airfoil.thickness.unwrap_or(0.0)).abs();
            let spans = (0..=1000).map(|i| from + (to - from) * f64::from(i) / 1000.0);
            let spans = run.iter().map(|row| row.0).chain(spans);
            let span = spans
                .min_by(|a, b| thickness_error(a).total_cmp(&thickness_error(b)))
                .unwrap_or(from);
            let known = turbine.airfoils.iter().position(|other| other.name == airfoil.name);
            blade
                .airfoils
                .push(AirfoilPosition { span, airfoil: known.unwrap_or(turbine.airfoils.len()) });
            turbine.airfoils.extend(known.is_none().then(|| airfoil.clone()));
        }
    }
    blade.airfoils.sort_by(|a, b| a.span.total_cmp(&b.span));
    Ok(())
}

fn polar_sets(text: &Text) -> Result<Vec<Vec<Airfoil>>> {
    let (mut reader, corrected) = (Reader { text, line: title_lines(text) }, says_corrected(text));
    let mut sets = vec![Vec::new(); reader.heading(1, 0, "the number of sets")?.1];
    for (number, set) in (1..).zip(&mut sets) {
        for _ in 0..reader.heading(1, 0, "the number of airfoils")?.1 {
            let (heading, length) = reader.heading(3, 1, "the number of rows")?;
            let table = reader.rows(length, 4, "polar")?;
            let values =
                table.iter().map(|Row { values: v, .. }| [v[0].to_radians(), v[1], v[2], v[3]]);
            set.push(Airfoil {
                name: format!("set{number}_t{}", heading[2]),
                thickness: Some(heading[2] / 100.0),
                sweeps: vec![sweep(0.0, values.collect())],
                corrected,
                ..Airfoil::default()
            });
        }
    }
    Ok(sets)
}
