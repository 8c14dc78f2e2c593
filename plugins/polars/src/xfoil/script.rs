//! Writes XFOIL's input and reads its polar file. XFOIL is given only numbers, never a user's text.

use bladewright_api::{Error, Result};

use super::{Row, XfoilOptions};

pub const OUTLINE_FILE: &str = "outline.dat";
pub const POLAR_FILE: &str = "polar.txt";
/// Older builds of XFOIL hold few more points than this.
const MAX_POINTS: usize = 500;

/// The content of the outline's file.
pub fn outline(coordinates: &[[f64; 2]]) -> Result<String> {
    if coordinates.len() < 10 || !coordinates.as_flattened().iter().all(|x| x.abs() < 2.0) {
        return Err(Error::input(
            "`xfoil` needs the airfoil's shape: ten or more points on a unit chord",
        ));
    }
    let (stride, last) = (coordinates.len().div_ceil(MAX_POINTS), coordinates.len() - 1);
    let kept = (0..last).step_by(stride).chain([last]).map(|i| coordinates[i]);
    let mut lines: Vec<String> = kept.map(|[x, y]| format!("{x:.8} {y:.8}\n")).collect();
    // XFOIL takes a repeated point for a corner.
    lines.dedup();
    Ok(format!("airfoil\n{}", lines.concat()))
}

/// The keyboard input for sequences of angles in degrees, each from a fresh boundary layer. An
/// empty line leaves a menu.
pub fn commands(options: &XfoilOptions, reynolds: f64, sequences: &[Vec<f64>]) -> String {
    let XfoilOptions { critical_amplification, mach, panels, max_iterations, .. } = options;
    let [suction, pressure] = options.forced_transition;
    let sequence = |angles: &Vec<f64>| angles.iter().map(|a| format!("ALFA {a:.3}\n")).collect();
    let points = sequences.iter().map(sequence).collect::<Vec<String>>().join("INIT\n");
    format!(
        "LOAD {OUTLINE_FILE}\nPANE\nPPAR\nN {panels}\n\n\n\
         OPER\nVISC {reynolds:.0}\nMACH {mach:.4}\nITER {max_iterations}\n\
         VPAR\nN {critical_amplification:.4}\nXTR {suction:.4} {pressure:.4}\n\n\
         PACC\n{POLAR_FILE}\n\n{points}\nQUIT\n"
    )
}

/// The rows of a polar file, which holds converged angles only. A row with an overflow, a NaN or no
/// drag is a false solution, and is left out.
pub fn rows(polar: &str) -> Vec<Row> {
    let table = polar.lines().skip_while(|line| !line.trim_start().starts_with("---"));
    let row = |line: &str| {
        let numbers: Vec<f64> =
            line.split_whitespace().map_while(|word| word.parse().ok()).collect();
        let &[angle, lift, drag, _pressure_drag, moment] = numbers.first_chunk()?;
        Some([angle, lift, drag, moment])
            .filter(|row| drag > 0.0 && row.iter().all(|x| x.is_finite()))
    };
    table.filter_map(row).collect()
}
