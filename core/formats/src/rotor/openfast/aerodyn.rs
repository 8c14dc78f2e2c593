//! AeroDyn's main and blade files, versions 13 to 15.

use bladewright_api::Result;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, relative_thickness};
use bladewright_turbine::{Curve, Turbine};

use super::open;
use crate::airfoil::{Columns, outline, says_corrected, sweeps};
use crate::rotor::blade::{curve, interior, set_axis, set_thickness, straight};
use crate::rotor::model_files::{ModelFiles, stem};
use crate::syntax::deck::{Deck, Entry, Table};
use crate::syntax::words::{ascending, count};
use crate::text::Text;

/// Where AeroDyn takes the aerodynamic centre to be on the chord.
const QUARTER_CHORD: f64 = 0.25;

/// Reads the shape and the airfoils. A length and a hub radius that the turbine has are kept.
pub fn read(
    main: &Text,
    blade: Option<Text>,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Result<()> {
    let deck = Deck::new(main);
    if deck.get("NumFoil").is_some() {
        return version_13(deck, turbine, files);
    }
    let column = |key| deck.entry(key).and_then(Entry::count).map(|number| number - 1);
    let columns = Columns {
        required: [column("InCol_Alfa")?, column("InCol_Cl")?, column("InCol_Cd")?],
        moment: (deck.number("InCol_Cm")? != 0.0).then(|| column("InCol_Cm")).transpose()?,
    };
    let by_reynolds = deck.optional("AFTabMod")? == Some(2.0);
    for entry in deck.list("AFNames", deck.entry("NumAFfiles")?.count()?)? {
        let airfoil = add_airfoil(main, entry, columns, turbine, files)?;
        if !by_reynolds && airfoil.sweeps.len() > 1 {
            airfoil.sweeps.truncate(1);
            files.note(format!(
                "airfoil `{}`: only its first table is used, as AFTabMod is not 2",
                airfoil.name
            ));
        }
    }

    let text = &blade.map_or_else(|| open(main, "ADBlFile(1)", files), Ok)?;
    let deck = Deck::new(text);
    let table = deck.table("BlSpn", deck.entry("NumBlNds")?.count()?, 7)?;
    let nodes = ascending(text, &table.rows, 0, false)?;
    let span = spans(text, &table, &nodes, nodes[nodes.len() - 1], turbine)?;
    set_nodes(text, &table, ["BlChord", "BlTwist", "BlAFID"], &span, turbine)?;
    let centres = table.column("BlCrvAC")?.into_iter().zip(table.column("BlSwpAC")?);
    let centres: Vec<[f64; 2]> = centres.map(Into::into).collect();
    set_axis(&mut turbine.blade, &span, &centres, QUARTER_CHORD);
    Ok(())
}

/// Reads an AeroDyn 13 file. Its nodes are the middles of elements, given by their radius.
fn version_13(deck: Deck, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
    let text = deck.text;
    for entry in deck.list("FoilNm", deck.entry("NumFoil")?.count()?)? {
        add_airfoil(text, entry, Columns::USUAL, turbine, files)?;
    }
    let table = deck.table("RNodes", deck.entry("BldNodes")?.count()?, 5)?;
    let (radii, widths) = (ascending(text, &table.rows, 0, false)?, table.column("DRNodes")?);
    if turbine.hub_radius.is_nan() {
        turbine.hub_radius = radii[0] - 0.5 * widths[0];
    }
    turbine.hub_height = turbine.hub_height.or(deck.optional("HH")?);
    let nodes: Vec<f64> = radii.iter().map(|radius| radius - turbine.hub_radius).collect();
    let end = nodes[nodes.len() - 1] + 0.5 * widths[widths.len() - 1].abs();
    let span = spans(text, &table, &nodes, end, turbine)?;
    turbine.blade.pitch_axis = Curve::constant(QUARTER_CHORD);
    set_nodes(text, &table, ["Chord", "AeroTwst", "NFoil"], &span, turbine)
}

fn add_airfoil<'a>(
    main: &Text,
    entry: Entry,
    columns: Columns,
    turbine: &'a mut Turbine,
    files: &mut ModelFiles,
) -> Result<&'a mut Airfoil> {
    let text = files.open(main, entry.line, entry.value)?;
    let (mut name, index) = (stem(&text), turbine.airfoils.len());
    if turbine.airfoils.iter().any(|other| other.name == name) {
        name = format!("{name}_{}", index + 1);
    }
    // An unreadable shape gives only a note, because the polars can be used without it.
    let shape = Deck::new(&text).get("NumCoords").map_or(Ok(Vec::new()), |_| outline(&text));
    let coordinates = shape.unwrap_or_else(|error| {
        files.note(format!("airfoil `{name}` has no shape: {error}"));
        Vec::new()
    });
    turbine.airfoils.push(Airfoil {
        name,
        thickness: relative_thickness(&coordinates),
        coordinates,
        sweeps: sweeps(&text, columns)?,
        corrected: says_corrected(&text),
        ..Airfoil::default()
    });
    Ok(&mut turbine.airfoils[index])
}

/// Sets the blade's length and returns the span of each node. `nodes` and `end` are from the root,
/// m.
fn spans(
    text: &Text,
    table: &Table,
    nodes: &[f64],
    end: f64,
    turbine: &mut Turbine,
) -> Result<Vec<f64>> {
    let (blade, last) = (&mut turbine.blade, nodes.len() - 1);
    let stated = if blade.length.is_empty() { end } else { blade.length.at(1.0) };
    if nodes[0] < 0.0 {
        return Err(text.error(table.rows[0].line, "the first node lies inside the hub"));
    }
    if (end / stated - 1.0).abs() > 0.03 {
        let cause = format!("the blade is {end} m long here, but {stated} m in the ElastoDyn file");
        return Err(text.error(table.rows[last].line, cause));
    }
    let length = stated.max(nodes[last]);
    blade.length = straight(length);
    let mut span: Vec<f64> = nodes.iter().map(|node| node / length).collect();
    // Files often put the last node just short of the tip, to keep it inside the structural mesh.
    if span[last] > 1.0 - 1e-4 {
        span[last] = 1.0;
    }
    Ok(span)
}

/// Sets the stations from the columns of chord, twist and airfoil number.
fn set_nodes(
    text: &Text,
    table: &Table,
    names: [&str; 3],
    span: &[f64],
    turbine: &mut Turbine,
) -> Result<()> {
    let blade = &mut turbine.blade;
    blade.stations = interior(span);
    blade.chord = curve(span, table.column(names[0])?);
    blade.twist = curve(span, table.column(names[1])?);
    for ((row, number), &span) in table.rows.iter().zip(table.column(names[2])?).zip(span) {
        let (number, listed) = (count(text, row.line, number, names[2])?, turbine.airfoils.len());
        if number > listed {
            let cause = format!("airfoil {number} is used, but only {listed} are listed");
            return Err(text.error(row.line, cause));
        }
        blade.airfoils.push(AirfoilPosition { span, airfoil: number - 1 });
    }
    set_thickness(turbine);
    Ok(())
}
