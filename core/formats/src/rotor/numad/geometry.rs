//! The sheet Geometry: the planform and the airfoils.

use bladewright_api::Result;
use bladewright_api::math::linear;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, naca4};
use bladewright_turbine::{Assumption, Curve, Turbine};
use serde_json::json;

use super::page::Page;
use crate::fields::Field;
use crate::rotor::blade::{curve, straight};
use crate::rotor::model_files::ModelFiles;
use crate::rotor::named_airfoil;

const FIRST_ROW: usize = 6;
const SPAN: usize = 0;
const TWIST: usize = 1;
const CHORD: usize = 2;
const THICKNESS: usize = 3;
const OFFSET: usize = 4;
const AERO_CENTRE: usize = 5;
const AIRFOIL_SPAN: usize = 7;
const AIRFOIL: usize = 8;
const OUTPUT_SPAN: usize = 10;
/// The number of equal steps at which curves that are derived from others are sampled.
const STEPS: u32 = 50;
/// A section of this relative thickness or more is round.
const ROUND: f64 = 0.95;

/// Reads the blade's shape. Returns whether the webs turn with the twist.
pub fn read(
    page: &Page,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Vec<Field>,
) -> Result<bool> {
    let is_offset_natural = page.flag(1, 1, ["T", "F"], "the flag for the natural offset")?;
    let is_clockwise = page.flag(2, 1, ["CW", "CCW"], "the direction of spin")?;
    let has_twisted_webs = page.flag(3, 1, ["T", "F"], "the flag for twisted webs")?;

    let (rows, positions) = ascending(page, SPAN)?;
    let [root, _, ..] = positions[..] else {
        return Err(page.error(FIRST_ROW, SPAN, "two or more spans are needed"));
    };
    let length = positions[positions.len() - 1] - root;
    let span_of = |position: f64| (position - root) / length;
    let column = |column: usize, what: &str| {
        let mut given = Curve::default();
        for (&row, &position) in rows.iter().zip(&positions) {
            if let Some(value) = page.optional(row, column, what)? {
                given.span.push(span_of(position));
                given.values.push(value);
            }
        }
        match given.is_empty() {
            true => Err(page.error(FIRST_ROW, column, format!("{what} is missing"))),
            false => Ok(curve(&given.span, given.values)),
        }
    };
    let blade = &mut turbine.blade;
    blade.length = straight(length);
    blade.twist = column(TWIST, "the twist")?;
    blade.chord = column(CHORD, "the chord")?;
    if !blade.chord.values.iter().all(|chord| *chord > 1e-9) {
        return Err(page.error(FIRST_ROW, CHORD, "every chord must be positive"));
    }
    let spans = sampled_spans(positions.iter().map(|&position| span_of(position)));

    // NuMAD interpolates the thickness in metres, and keeps it above the least relative one.
    let percent = column(THICKNESS, "the thickness")?;
    let least = percent.values.iter().copied().fold(f64::MAX, f64::min);
    let height =
        Curve::sampled(percent.span.clone(), |span| percent.at(span) * blade.chord.at(span));
    blade.thickness = Curve::sampled(spans.clone(), |span| {
        0.01 * (height.at(span) / blade.chord.at(span)).max(least)
    });

    place_airfoils(page, span_of, turbine, files)?;
    let places = &turbine.blade.airfoils;
    let thickest = places.iter().map(|place| thickest_point(&turbine.airfoils[place.airfoil]));
    let thickest = curve(&places.iter().map(|place| place.span).collect::<Vec<_>>(), thickest);
    let offset = column(OFFSET, "the xoffset")?;
    let origin = |span| if is_offset_natural { thickest.at(span) } else { 0.0 };
    turbine.blade.pitch_axis = Curve::sampled(spans, |span| origin(span) + offset.at(span));

    fields.push(page.field("spin", if is_clockwise { "CW" } else { "CCW" }));
    let centres = rows.iter().map(|&row| page.word(row, AERO_CENTRE));
    fields.extend(
        centres.rev().find(|word| !word.is_empty()).map(|word| page.field("aero_center", word)),
    );
    fields.extend(page.other_numbers(|row, column| match column {
        SPAN..=AERO_CENTRE => rows.binary_search(&row).is_ok(),
        _ => row >= FIRST_ROW && [AIRFOIL_SPAN, AIRFOIL, OUTPUT_SPAN].contains(&column),
    }));
    Ok(has_twisted_webs)
}

/// The rows and positions of a list of spans, which ends at its first empty cell.
fn ascending(page: &Page, column: usize) -> Result<(Vec<usize>, Vec<f64>)> {
    let filled = page.rows(FIRST_ROW, column)?.into_iter().zip(FIRST_ROW..);
    let rows: Vec<usize> =
        filled.take_while(|(row, expected)| row == expected).map(|own| own.0).collect();
    let positions =
        rows.iter().map(|&row| page.number(row, column, "the span")).collect::<Result<Vec<_>>>()?;
    match positions.windows(2).position(|pair| pair[1] < pair[0] + 1e-6) {
        Some(i) => Err(page.error(rows[i + 1], column, "the spans must ascend")),
        None => Ok((rows, positions)),
    }
}

/// The given spans, and equal steps where none of them is near.
fn sampled_spans(given: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut spans: Vec<f64> = given.collect();
    let steps = (1..STEPS).map(|i| f64::from(i) / f64::from(STEPS));
    let added: Vec<f64> =
        steps.filter(|step| spans.iter().all(|span| (span - step).abs() > 0.002)).collect();
    spans.extend(added);
    spans.sort_by(f64::total_cmp);
    spans
}

fn place_airfoils(
    page: &Page,
    span_of: impl Fn(f64) -> f64,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Result<()> {
    let (rows, positions) = ascending(page, AIRFOIL_SPAN)?;
    if rows.is_empty() {
        return Err(page.error(FIRST_ROW, AIRFOIL_SPAN, "the list of airfoils is missing"));
    }
    let (mut shapeless, mut modelled) = (Vec::new(), Vec::new());
    for (row, span) in rows.into_iter().zip(positions.into_iter().map(span_of)) {
        let name = page.word(row, AIRFOIL);
        if name.is_empty() || !(0.0..=1.0).contains(&span) {
            return Err(page.error(
                row,
                AIRFOIL_SPAN,
                "an airfoil needs a name, and a span on the blade",
            ));
        }
        let known = turbine.airfoils.iter().position(|airfoil| airfoil.name == name);
        turbine
            .blade
            .airfoils
            .push(AirfoilPosition { span, airfoil: known.unwrap_or(turbine.airfoils.len()) });
        if known.is_some() {
            continue;
        }
        let mut airfoil = named_airfoil::find(page.text, name, None, files)?;
        let thickness = turbine.blade.thickness.at(span);
        if airfoil.coordinates.is_empty() && thickness >= ROUND {
            airfoil.thickness = Some(1.0);
        } else if airfoil.coordinates.is_empty() {
            let percent = (100.0 * thickness).round().max(1.0);
            airfoil.coordinates = naca4(&format!("00{percent:02}"))?;
            airfoil.thickness = Some(0.01 * percent);
            shapeless.push(name);
        }
        if airfoil.sweeps.is_empty() {
            airfoil.model = Some(json!({ "name": "merz" }));
            modelled.push(name);
        }
        turbine.airfoils.push(airfoil);
    }
    let stand_ins = [
        (
            shapeless,
            "coordinates",
            "symmetric NACA 4-digit shapes of the same thickness",
            "stiffness and mass",
        ),
        (modelled, "polars", "generic polars of the model `merz`", "power and loads"),
    ];
    for (names, key, value, affected) in stand_ins.into_iter().filter(|own| !own.0.is_empty()) {
        let reason =
            format!("No file beside the workbook has the {key} of `{}`", names.join("`, `"));
        files.note(format!(
            "{reason}. Unless the study gives them, they get {value}, so {affected} are estimates"
        ));
        turbine.assumptions.push(Assumption::new("turbine.airfoils", value, &reason));
    }
    Ok(())
}

/// Where an airfoil is thickest, as a fraction of the chord from its leading edge.
fn thickest_point(airfoil: &Airfoil) -> f64 {
    const POINTS: u32 = 200;
    let points = &airfoil.coordinates;
    let Some(nose) = (0..points.len()).min_by(|&i, &j| points[i][0].total_cmp(&points[j][0]))
    else {
        return 0.5;
    };
    let side = |points: &mut dyn Iterator<Item = &[f64; 2]>| {
        let (mut along, mut heights) = (Vec::new(), Vec::new());
        for &[x, y] in points {
            if along.last().is_none_or(|last| x > *last) {
                along.push(x);
                heights.push(y);
            }
        }
        move |x: f64| linear(&along, &heights, x)
    };
    let (upper, lower) =
        (side(&mut points[..=nose].iter().rev()), side(&mut points[nose..].iter()));
    let height = |x: f64| (upper(x) - lower(x)).abs();
    let places = (0..=POINTS).map(|i| f64::from(i) / f64::from(POINTS));
    places.max_by(|&a, &b| height(a).total_cmp(&height(b))).unwrap_or(0.5)
}
