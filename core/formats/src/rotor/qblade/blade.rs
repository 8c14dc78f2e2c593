//! The blade's shape: a `.bld` file, or the table that QBlade has exported since version 0.9.
//!
//! A row gives the radius, the chord, the twist, the offsets of the pitch axis in and out of the
//! rotor plane, the place of that axis on the chord, and the polar. The offsets have the signs of
//! our sweep and prebend.

use bladewright_api::Result;

use super::polars::{self, PolarName};
use super::{BLADE, Model};
use crate::rotor::blade::{arc_fractions, curve};
use crate::syntax::keywords::has_keyword;
use crate::syntax::words::{ascending, column};
use crate::text::Text;

pub(super) const VERTICAL_AXIS: &str =
    "says that the rotor's axis is vertical, and only horizontal axes can be analysed";

/// What a chord of zero at the root or tip becomes, as a fraction of the next row's.
const POINTED_END: f64 = 0.01;

pub(super) fn is_blade(text: &Text) -> bool {
    has_keyword(text, &["ROTORTYPE"])
        || heading(text, "polar_file", "chord").is_some()
        || exported_heading(text).is_some()
}

/// The first line that has both of these, in lower case.
fn heading(text: &Text, one: &str, other: &str) -> Option<String> {
    let mut lines = text.lines().take(100).map(|(_, content)| content.to_lowercase());
    lines.find(|content| content.contains(one) && content.contains(other))
}

fn exported_heading(text: &Text) -> Option<String> {
    heading(text, "radial position", "thread axis")
}

pub(super) fn read(model: &mut Model, text: Text) -> Result<()> {
    let exported = exported_heading(&text);
    let file = model.parse(BLADE, text);
    match file.get("ROTORTYPE").map(|entry| entry.value.to_uppercase()).as_deref() {
        None | Some("HAWT") => {}
        Some("VAWT") => return Err(file.error("ROTORTYPE", VERTICAL_AXIS)),
        Some(other) => return Err(file.error("ROTORTYPE", format!("is {other}, not HAWT"))),
    }
    // Up to version 0.96 there is no offset out of the plane.
    let width = match &exported {
        Some(heading) if heading.matches("offset").count() < 2 => 5,
        _ => 6,
    };
    let rows = file.table(if exported.is_some() { "Radial" } else { "POS" }, width)?;
    let radii = ascending(&file.text, &rows, 0, false)?;
    let line = rows.iter().map(|row| {
        [if width == 6 { row.values[4] } else { 0.0 }, row.values[3], row.values[0] - radii[0]]
    });
    let line: Vec<[f64; 3]> = line.collect();
    let span = arc_fractions(&line);
    if !span.iter().all(|own| own.is_finite()) {
        return Err(file.text.error(rows[0].line, "the table holds a number that is too large"));
    }
    let mut chords = column(&rows, 1);
    for (end, next) in [(0, 1), (rows.len() - 1, rows.len() - 2)] {
        if chords[end] == 0.0 {
            chords[end] = POINTED_END * chords[next];
            let (radius, chord) = (radii[end], chords[end]);
            model.files.note(format!("the chord of 0 at {radius} m is raised to {chord:.2e} m"));
        }
    }

    let turbine = &mut *model.turbine;
    if let Some(name) = file.get("OBJECTNAME") {
        turbine.name.clone_from(&name.value);
    }
    turbine.blades = file.count("NUMBLADES")?.unwrap_or(0);
    turbine.hub_radius = radii[0];
    let blade = &mut turbine.blade;
    [blade.prebend, blade.sweep, blade.length] =
        [0, 1, 2].map(|k| curve(&span, line.iter().map(|point| point[k])));
    blade.chord = curve(&span, chords);
    blade.twist = curve(&span, column(&rows, 2));
    blade.pitch_axis = curve(&span, column(&rows, width - 1));

    let lines: Vec<&str> = file.text.content.lines().collect();
    let mut names = Vec::new();
    for row in &rows {
        let rest = after_words(lines[row.line - 1], width);
        if rest.trim().is_empty() {
            return Err(file.text.error(row.line, "the row names no polar after its numbers"));
        }
        names.push(match exported {
            Some(_) => exported_name(rest),
            None => PolarName::File(rest.trim().trim_matches('"')),
        });
    }
    polars::read(model, &file.text, &span, &names)
}

/// What follows the first words of a line, and the one character that ends the last of them.
fn after_words(mut line: &str, count: usize) -> &str {
    let parts = |c: char| c.is_whitespace() || c == ';';
    for _ in 0..count {
        line = line.trim_start_matches(parts).split_once(parts).map_or("", |(_, rest)| rest);
    }
    line
}

/// Parts the airfoil's name from the polar's. Both may hold spaces, and each is aligned to the right
/// of a column that a long name overruns.
fn exported_name(rest: &str) -> PolarName<'_> {
    const COLUMN: usize = 25;
    let names = rest.trim();
    let by_column = rest.split_at_checked(COLUMN).filter(|(airfoil, polar)| {
        airfoil.starts_with(' ') && !airfoil.trim().is_empty() && polar.starts_with(' ')
    });
    // The polars that QBlade computes are named after their type, as in `T1_Re1.000_M0.00_N9.0`.
    let gap = ["\t", ";", "  ", " T1_"].iter().find_map(|mark| names.find(mark));
    let (airfoil, polar) = gap.map(|at| names.split_at(at)).or(by_column).unwrap_or((names, ""));
    PolarName::Exported { airfoil: airfoil.trim(), polar: polar.trim_start_matches(';').trim() }
}
