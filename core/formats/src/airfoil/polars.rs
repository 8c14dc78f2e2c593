//! Reads polars from tables with a header, such as CSV files and XFOIL's output.

use bladewright_api::polar::Sweep;
use bladewright_api::{Result, make};

use crate::syntax::sheet::{Sheet, Unit};
use crate::syntax::words::decimal;
use crate::text::Text;

const ANGLE: &[&str] = &["alpha", "alfa", "aoa", "angle", "angleofattack", "α"];
const LIFT: &[&str] = &["cl", "lift", "liftcoefficient"];
const DRAG: &[&str] = &["cd", "drag", "dragcoefficient"];
const MOMENT: &[&str] = &["cm", "moment", "momentcoefficient", "cm025", "cmc4"];
const REYNOLDS: &[&str] = &["re", "reynolds", "reynoldsnumber"];

/// A sweep from rows of angle in radians, lift, drag and moment, in any order. Rows at one angle
/// are averaged.
pub fn sweep(reynolds: f64, mut rows: Vec<[f64; 4]>) -> Sweep {
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let repeats = || rows.chunk_by(|a, b| a[0] == b[0]);
    let [lift, drag, moment] = [1, 2, 3].map(|k| {
        let mean =
            |same: &[[f64; 4]]| same.iter().map(|row| row[k]).sum::<f64>() / same.len() as f64;
        repeats().map(mean).collect()
    });
    make!(Sweep {
        reynolds,
        angles: repeats().map(|same| same[0][0]).collect(),
        lift,
        drag,
        moment
    })
}

/// Whether a file's title says that its polars are corrected for rotation.
pub fn says_corrected(text: &Text) -> bool {
    text.lines().take(10).any(|(_, line)| {
        let line = line.to_lowercase().replace('-', " ");
        let claims = [" corrected for rotation", "3d corrected"];
        claims.iter().any(|claim| line.contains(claim)) && !line.contains("not ")
    })
}

pub fn tabulated(text: &Text) -> Option<Result<Vec<Sweep>>> {
    Some(Sheet::find(text, &[ANGLE, LIFT, DRAG])?.and_then(|sheet| sweeps(&sheet)))
}

fn sweeps(sheet: &Sheet) -> Result<Vec<Sweep>> {
    let column = |names, unit| Ok(sheet.numbers(names, unit)?.unwrap_or_default());
    let [angle, lift, drag, moment, reynolds]: [Result<Vec<f64>>; 5] = [
        column(ANGLE, Unit::Angle),
        column(LIFT, Unit::None),
        column(DRAG, Unit::None),
        column(MOMENT, Unit::None),
        column(REYNOLDS, Unit::None),
    ];
    let (angle, lift, drag, moment, reynolds) = (angle?, lift?, drag?, moment?, reynolds?);
    let stated = sheet.preamble().find_map(|(_, line)| stated_reynolds(line)).unwrap_or(0.0);
    let row = |i: usize| {
        let values = [angle[i].to_radians(), lift[i], drag[i], *moment.get(i).unwrap_or(&0.0)];
        (*reynolds.get(i).unwrap_or(&stated), values)
    };
    let mut rows: Vec<_> = (0..angle.len()).map(row).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let tables = rows.chunk_by(|a, b| a.0 == b.0);
    Ok(tables.map(|same| sweep(same[0].0, same.iter().map(|row| row.1).collect())).collect())
}

/// The number in XFOIL's `Re = 1.000 e 6`, or in a row such as `Reynolds number,1000000`.
fn stated_reynolds(line: &str) -> Option<f64> {
    let line = line.to_lowercase().replace("reynolds number", "re").replace("reynolds", "re");
    let words = line
        .split([' ', '\t', '=', ':', ';', '"', '#'])
        .flat_map(|word| word.strip_prefix("re,").map_or([word, ""], |value| ["re", value]));
    let words: Vec<&str> = words.map(|w| w.trim_matches(',')).filter(|w| !w.is_empty()).collect();
    let value = match words[words.iter().position(|word| *word == "re")? + 1..] {
        [mantissa, "e", exponent, ..] => decimal(&format!("{mantissa}e{exponent}")),
        [millions, "million" | "millions", ..] => decimal(millions).map(|x| 1e6 * x),
        [value, ..] => decimal(value),
        [] => None,
    };
    // A smaller value is a misreading, caused by a thousands separator or an unknown multiplier.
    value.filter(|value| *value >= 1e3)
}
