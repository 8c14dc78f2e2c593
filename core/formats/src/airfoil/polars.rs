//! Reads polars from tables, such as CSV files and XFOIL's output.

use std::f64::consts::PI;

use bladewright_api::polar::Sweep;
use bladewright_api::{Error, Result, make};

use crate::syntax::sheet::{Sheet, Unit, missing_columns};
use crate::syntax::words::decimal;
use crate::text::Text;

const ANGLE: &[&str] =
    &["alpha", "alfa", "aoa", "angle", "angleofattack", "α", "attackangle", "incidence"];
const LIFT: &[&str] =
    &["cl", "lift", "liftcoefficient", "liftcoeff", "liftcoef", "coefficientoflift", "clift"];
const DRAG: &[&str] =
    &["cd", "drag", "dragcoefficient", "dragcoeff", "dragcoef", "coefficientofdrag", "cdrag"];
const MOMENT: &[&str] = &[
    "cm",
    "moment",
    "momentcoefficient",
    "momentcoeff",
    "momentcoef",
    "cm025",
    "cmc4",
    "cmc/4",
    "pitchingmoment",
    "pitchingmomentcoefficient",
];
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

pub fn is_polar(text: &Text) -> bool {
    find(text).is_some()
}

pub fn tabulated(text: &Text) -> Option<Result<Vec<Sweep>>> {
    Some(find(text)?.and_then(|mut sheet| {
        sheet.rejoin(MOMENT[0]);
        sweeps(&sheet)
    }))
}

/// Why a text is no polar, if it is a table at all.
pub fn refusal(text: &Text) -> Option<Error> {
    let (line, cause) = missing_columns(text, &[ANGLE, LIFT, DRAG])?;
    Some(text.error(line, format!("this is no polar, as {cause}")))
}

fn find(text: &Text) -> Option<Result<Sheet<'_>>> {
    Sheet::find(text, &[ANGLE, LIFT, DRAG]).or_else(|| unnamed(text).map(Ok))
}

/// A table without headings, if its numbers can only be the angle, lift and drag. The
/// moment follows them, or follows the pressure drag as in XFOIL's output.
fn unnamed(text: &Text) -> Option<Sheet<'_>> {
    let sheet = Sheet::numbered(text, 3, &[ANGLE, LIFT, DRAG])?;
    let [angle, lift, drag] = [0, 1, 2].map(|column| sheet.numbers_at(column));
    let (angle, lift, drag) = (angle?, lift?, drag?);
    let within =
        |values: &[f64], low: f64, high: f64| values.iter().all(|x| (low..=high).contains(x));
    // Small angles may be in either unit, unless they run from -pi to pi.
    let is_pi = |end: Option<&f64>| end.is_some_and(|end| (end.abs() - PI).abs() < 2e-3);
    let in_radians = is_pi(angle.first()) && is_pi(angle.last());
    let degree = if in_radians { 1_f64.to_radians() } else { 1.0 };
    let angle: Vec<f64> = angle.iter().map(|own| own / degree).collect();
    let is_angle = within(&angle, -180.5, 360.5)
        && !within(&angle, -3.2, 6.3)
        && (angle.is_sorted() || angle.iter().rev().is_sorted());
    // In attached flow, lift is far above drag. A cylinder has none.
    let attached = |i: &usize| (2.0..=12.0).contains(&angle[*i]);
    let lifts = (0..angle.len()).filter(attached).any(|i| lift[i] > 3.0 * drag[i]);
    let is_lift =
        within(&lift, -4.0, 4.0) && (lifts || within(&lift, 0.0, 0.0) || !within(&lift, 0.0, 4.0));
    if !(angle.len() >= 3 && is_angle && is_lift && within(&drag, 0.0, 3.0)) {
        return None;
    }
    let mut names = vec![if in_radians { "alpha [rad]" } else { ANGLE[0] }, LIFT[0], DRAG[0]];
    let is_part_of_drag = |part: Vec<f64>| {
        !within(&part, -1.0, 0.0)
            && part.iter().zip(&drag).all(|(part, all)| (-0.005..=all + 0.005).contains(part))
    };
    if sheet.numbers_at(3).is_some_and(is_part_of_drag) {
        names.push("pressure drag");
    }
    if names.len() < sheet.width() {
        sheet.numbers_at(names.len()).filter(|moment| within(moment, -1.0, 1.0))?;
        names.push(MOMENT[0]);
    }
    Some(sheet.named(&names))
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
