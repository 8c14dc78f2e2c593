//! The airfoils that AeroDyn lists, and the choice among their tables.

use bladewright_api::Result;
use bladewright_turbine::Turbine;
use bladewright_turbine::airfoil::{Airfoil, relative_thickness};

use super::fields::{Fields, Part};
use crate::airfoil::{Columns, outline, says_corrected, sweeps};
use crate::rotor::model_files::{ModelFiles, stem};
use crate::syntax::deck::{Deck, Entry};
use crate::syntax::words::rows;
use crate::text::Text;

/// The aerodynamic centre of our polars, and of an airfoil whose file states none.
pub const QUARTER_CHORD: f64 = 0.25;

/// Reads the airfoils of AeroDyn 15. Returns each one's aerodynamic centre, over the chord.
pub fn read(
    deck: Deck,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<Vec<f64>> {
    let column = |key| deck.entry(key).and_then(Entry::count).map(|number| number - 1);
    let has_moment = deck.number("InCol_Cm")? != 0.0 && deck.flag("UseBlCm")? != Some(false);
    let columns = Columns {
        required: [column("InCol_Alfa")?, column("InCol_Cl")?, column("InCol_Cd")?],
        moment: has_moment.then(|| column("InCol_Cm")).transpose()?,
    };
    let mode = deck.optional("AFTabMod")?.unwrap_or(1.0);
    let (mut centres, mut reduced) = (Vec::new(), Vec::new());
    for entry in deck.list("AFNames", deck.entry("NumAFfiles")?.count()?)? {
        let text = files.open(deck.text, entry.line, entry.value)?;
        fields.add(Part::Airfoil, &text);
        let mut airfoil = airfoil(&text, columns, turbine, files)?;
        if mode != 2.0 && airfoil.sweeps.len() > 1 {
            let chosen = if mode == 3.0 { neutral_table(&text, airfoil.sweeps.len())? } else { 0 };
            airfoil.sweeps = vec![airfoil.sweeps.swap_remove(chosen)];
            reduced.push(format!("`{}`", airfoil.name));
        }
        let centre = aerodynamic_centre(&text).unwrap_or(QUARTER_CHORD);
        move_moment_to_quarter_chord(&mut airfoil, centre);
        centres.push(centre);
        turbine.airfoils.push(airfoil);
    }
    if let Some(first) = reduced.first() {
        let others = reduced.len() - 1;
        let more = if others > 0 { format!(" and {others} more") } else { String::new() };
        let which =
            if mode == 3.0 { "the table with `UserProp` nearest 0" } else { "its first table" };
        files.note(format!("airfoil {first}{more}: only {which} is used, as AFTabMod is not 2"));
    }
    Ok(centres)
}

/// Reads the airfoils of AeroDyn 13 and 14.
pub fn read_version_13(deck: Deck, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
    let has_moment = deck.get("UseCm").is_none_or(|own| !own.value.eq_ignore_ascii_case("NO_CM"));
    for entry in deck.list("FoilNm", deck.entry("NumFoil")?.count()?)? {
        let text = files.open(deck.text, entry.line, entry.value)?;
        let mut airfoil = airfoil(&text, Columns::USUAL, turbine, files)?;
        if !has_moment {
            airfoil.sweeps.iter_mut().for_each(|sweep| sweep.moment.fill(0.0));
        }
        turbine.airfoils.push(airfoil);
    }
    Ok(())
}

fn airfoil(
    text: &Text,
    columns: Columns,
    turbine: &Turbine,
    files: &mut ModelFiles,
) -> Result<Airfoil> {
    let mut name = stem(text);
    if turbine.airfoils.iter().any(|other| other.name == name) {
        name = format!("{name}_{}", turbine.airfoils.len() + 1);
    }
    // An unreadable shape gives only a note, because the polars can be used without it.
    let shape = Deck::new(text).get("NumCoords").map_or(Ok(Vec::new()), |_| outline(text));
    let coordinates = shape.unwrap_or_else(|error| {
        files.note(format!("airfoil `{name}` has no shape: {error}"));
        Vec::new()
    });
    Ok(Airfoil {
        name,
        thickness: relative_thickness(&coordinates),
        coordinates,
        sweeps: sweeps(text, columns)?,
        corrected: says_corrected(text),
        ..Airfoil::default()
    })
}

/// The index of the table whose control setting, such as a flap angle, is nearest zero.
fn neutral_table(text: &Text, tables: usize) -> Result<usize> {
    let entries = Deck::new(text).entries(|_| false).into_iter();
    let is_setting =
        |key: &str| ["UserProp", "Ctrl"].iter().any(|own| own.eq_ignore_ascii_case(key));
    let settings = entries.filter(|entry| is_setting(entry.key)).take(tables).map(Entry::number);
    let settings = settings.collect::<Result<Vec<f64>>>()?.into_iter().enumerate();
    Ok(settings.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map_or(0, |nearest| nearest.0))
}

/// The first point of the airfoil's coordinates, if it lies on the chord.
fn aerodynamic_centre(text: &Text) -> Option<f64> {
    let included = Deck::new(text).get("NumCoords")?.value.strip_prefix('@');
    let included = included.map(|name| Text::read(&text.resolve(name.trim_matches(['"', '\'']))));
    let included = included.transpose().ok()?;
    let text = included.as_ref().unwrap_or(text);
    let count = Deck::new(text).get("NumCoords").filter(|entry| entry.count().is_ok())?;
    let centre = rows(text, count.line, 1, 2, "outline").ok()?[0].values[0];
    (centre > 0.0 && centre < 1.0).then_some(centre)
}

/// A normal force that acts behind the quarter chord turns the nose down.
fn move_moment_to_quarter_chord(airfoil: &mut Airfoil, centre: f64) {
    for sweep in &mut airfoil.sweeps {
        for i in 0..sweep.angles.len() {
            let (sin, cos) = sweep.angles[i].sin_cos();
            let normal = sweep.lift[i] * cos + sweep.drag[i] * sin;
            sweep.moment[i] -= (centre - QUARTER_CHORD) * normal;
        }
    }
}
