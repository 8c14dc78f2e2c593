//! ROSCO's table of rotor performance.

use super::Export;
use super::text_file::TextFile;

/// The rotor's coefficients over a grid.
#[derive(Clone, Debug, Default)]
pub struct Performance {
    /// The tip speed ratios, ascending.
    pub tip_speed_ratios: Vec<f64>,
    /// The pitch angles, ascending, deg.
    pub pitches: Vec<f64>,
    /// The wind speed, m/s.
    pub wind_speed: f64,
    /// Cp, Ct and Cq: every tip speed ratio at the first pitch, then at the next.
    pub coefficients: [Vec<f64>; 3],
}

/// Writes `Cp_Ct_Cq.txt`.
///
/// ROSCO's controller finds the tables by counting lines. Its toolbox searches every line for the
/// headings, so the title leaves out the turbine's name, which might contain one.
pub fn rosco(table: &Performance) -> Export {
    let (ratios, pitches, mut file) =
        (&table.tip_speed_ratios, &table.pitches, TextFile::default());
    file.line("# Rotor performance tables").line("# Written by Bladewright").line("");
    file.line(format!("# Pitch angle vector, {} entries: the columns (deg)", pitches.len()));
    file.row(pitches.iter().copied());
    file.line(format!("# TSR vector, {} entries: the rows (-)", ratios.len()));
    file.row(ratios.iter().copied());
    file.line("# Wind speed vector (m/s)").row([table.wind_speed]);
    for (name, values) in ["Power", "Thrust", "Torque"].iter().zip(&table.coefficients) {
        file.line("").line(format!("# {name} coefficient")).line("");
        for row in 0..ratios.len() {
            file.row(values.iter().skip(row).step_by(ratios.len()).copied());
        }
        file.line("");
    }
    let mut export = Export::default();
    export.add("Cp_Ct_Cq.txt", file);
    export
}
