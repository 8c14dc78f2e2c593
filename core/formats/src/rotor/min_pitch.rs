//! The tables of minimum pitch that the controllers of HAWC2 and QBlade models share.

use bladewright_api::Result;
use bladewright_turbine::{Operation, PitchTable};

use crate::syntax::words::{ascending, column, count, numbers, rows};
use crate::text::Text;

/// Reads a `wpdata` file: the number of rows, and then rows of wind speed and pitch in degrees.
pub fn wpdata(text: &Text) -> Result<PitchTable> {
    let title = text.lines().take_while(|(_, content)| numbers(content).is_empty()).count();
    let heading = rows(text, title, 1, 1, "heading with the number of rows")?.remove(0);
    let length = count(text, heading.line, heading.values[0], "the number of rows")?;
    let table = rows(text, heading.line, length, 2, "table of minimum pitch")?;
    let wind_speeds =
        if length > 1 { ascending(text, &table, 0, false)? } else { column(&table, 0) };
    Ok(PitchTable { wind_speeds, pitches: column(&table, 1) })
}

/// Sets the fine pitch to the least of a table, and keeps the table if its pitch varies.
pub fn set_minimum_pitch(operation: &mut Operation, table: PitchTable) {
    operation.fine_pitch = table.pitches.iter().copied().reduce(f64::min);
    let varies = table.pitches.windows(2).any(|pair| pair[0] != pair[1]);
    operation.min_pitch_table = varies.then_some(table);
}
