//! The blade and the tower in AeroDyn's files, versions 13 to 15.

use bladewright_api::Result;
use bladewright_api::math::linear;
use bladewright_turbine::airfoil::AirfoilPosition;
use bladewright_turbine::{Curve, Turbine};

use super::airfoils::{self, QUARTER_CHORD};
use super::fields::{Fields, Part};
use super::open;
use crate::rotor::blade::{curve, interior, set_axis, set_thickness, straight};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::{Deck, Table};
use crate::syntax::words::{ascending, count};
use crate::text::Text;

/// The share of the radius at which the tower's diameter is taken.
const OUTER_BLADE: f64 = 0.75;

/// Whether a main file is that of AeroDyn 13 or 14, which holds the blade too.
pub fn is_old(main: &Text) -> bool {
    Deck::new(main).get("NumFoil").is_some()
}

/// Reads the shape and the airfoils. A length and a hub radius that the turbine has are kept.
pub fn read(
    main: &Text,
    blade: Option<&Text>,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    if is_old(main) {
        return version_13(Deck::new(main), turbine, files, fields);
    }
    let centres = airfoils::read(Deck::new(main), turbine, files, fields)?;
    let text = &blade.cloned().map_or_else(|| open(main, "ADBlFile(1)", files), Ok)?;
    let deck = Deck::new(text);
    let table = deck.table("BlSpn", deck.entry("NumBlNds")?.count()?, 7)?;
    fields.add_columns(Part::AeroDynBlade, &table);
    let nodes = ascending(text, &table.rows, 0, false)?;
    let span = spans(text, &table, &nodes, nodes[nodes.len() - 1], turbine)?;
    set_nodes(text, &table, ["BlChord", "BlTwist", "BlAFID"], &span, turbine)?;

    let blade = &mut turbine.blade;
    if let Ok(thickness) = table.column("t_c")
        && blade.thickness.is_empty()
        && thickness.iter().all(|&ratio| ratio > 0.0 && ratio <= 1.0)
    {
        blade.thickness = curve(&span, thickness);
    }
    // The file's line runs through each airfoil's own aerodynamic centre.
    let line = table.column("BlCrvAC")?.into_iter().zip(table.column("BlSwpAC")?);
    let quarter_chords = line.zip(&blade.airfoils).map(|((x, y), place)| {
        let aft = (QUARTER_CHORD - centres[place.airfoil]) * blade.chord.at(place.span);
        let (sin, cos) = blade.twist.at(place.span).to_radians().sin_cos();
        [x + aft * sin, y + aft * cos]
    });
    let quarter_chords: Vec<[f64; 2]> = quarter_chords.collect();
    set_axis(blade, &span, &quarter_chords, QUARTER_CHORD);
    Ok(())
}

/// Reads the tower's diameter. The turbine's hub height must still be ElastoDyn's.
pub fn read_tower(deck: Deck, turbine: &mut Turbine, fields: &mut Fields) -> Result<()> {
    let is_on = |key| deck.optional(key).is_ok_and(|switch| switch.is_some_and(|own| own != 0.0));
    // A tower that has no effect is often a placeholder.
    let has_effect =
        is_on("TwrPotent") || is_on("TwrShadow") || deck.flag("TwrAero")? == Some(true);
    let (Some(hub), true) = (turbine.hub_height, has_effect && is_on("NumTwrNds")) else {
        return Ok(());
    };
    let table = deck.table("TwrElev", deck.entry("NumTwrNds")?.count()?, 2)?;
    fields.add_columns(Part::AeroDyn, &table);
    let mut nodes: Vec<(f64, f64)> =
        table.column("TwrElev")?.into_iter().zip(table.column("TwrDiam")?).collect();
    nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
    nodes.dedup_by(|a, b| a.0 == b.0);
    let (heights, diameters): (Vec<f64>, Vec<f64>) = nodes.into_iter().unzip();
    let (foot, top) = (heights[0], heights[heights.len() - 1]);
    // The tower of a floating rotor in water is above the hub.
    let reach = OUTER_BLADE * (turbine.hub_radius + turbine.blade.length.at(1.0));
    let height = hub + reach.copysign(0.5 * (foot + top) - hub);
    let diameter = if foot < top {
        linear(&heights, &diameters, height.clamp(foot, top))
    } else {
        diameters[0]
    };
    turbine.tower_diameter = (diameter > 0.0).then_some(diameter);
    Ok(())
}

/// Reads an AeroDyn 13 file. Its nodes are the middles of elements, given by their radius.
fn version_13(
    deck: Deck,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    let text = deck.text;
    airfoils::read_version_13(deck, turbine, files)?;
    let table = deck.table("RNodes", deck.entry("BldNodes")?.count()?, 5)?;
    fields.add_columns(Part::AeroDyn, &table);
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
