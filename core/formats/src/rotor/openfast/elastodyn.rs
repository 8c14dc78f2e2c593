//! ElastoDyn's main and blade files.

use bladewright_api::Result;
use bladewright_api::math::move_section_matrix;
use bladewright_turbine::{Blade, PointMass, Turbine};

use super::fields::{Fields, Part};
use super::{Sections, all_or_faults};
use crate::rotor::blade::{between, curve, diagonal, places_to_turn, section, straight, tangent};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::{Deck, Entry, Table};
use crate::syntax::words::ascending;
use crate::text::Text;

// ElastoDyn's blade only bends. These two constants make it nearly rigid in extension, shear and
// torsion, and keep its matrices well conditioned.
/// Axial and shear stiffness over mass per length, m²/s²: some fifty times that of glass laminate.
const SPECIFIC_STIFFNESS: f64 = 1e9;
/// Torsional stiffness over the sum of the bending stiffnesses.
const TORSION_RATIO: f64 = 100.0;

/// An entry of the first blade. Simplified ElastoDyn has one for all blades, without a number.
pub fn first_blade<'a>(deck: Deck<'a>, key: &str) -> Result<Entry<'a>> {
    deck.get(key).map_or_else(|| deck.entry(&format!("{key}(1)")), Ok)
}

/// Reads the rotor's size and place. Its hub height is ElastoDyn's, which may be below the sea.
pub fn read_rotor(main: &Text, has_beamdyn: bool, turbine: &mut Turbine) -> Result<()> {
    let deck = Deck::new(main);
    turbine.blades = deck.entry("NumBl")?.count()?;
    turbine.hub_radius = deck.number("HubRad")?;
    let length = deck.number("TipRad")? - turbine.hub_radius;
    // With BeamDyn, the two radii may be equal, and its key points give the length.
    if length > 0.0 {
        turbine.blade.length = straight(length);
    } else if !has_beamdyn {
        return Err(main.error(deck.entry("TipRad")?.line, "TipRad must exceed HubRad"));
    }
    // ElastoDyn's cone is positive downwind, and its tilt is positive with the downwind end raised.
    let (tilt, overhang) = (deck.number("ShftTilt")?, deck.number("OverHang")?);
    (turbine.cone, turbine.tilt) = (0.0 - first_blade(deck, "PreCone")?.number()?, 0.0 - tilt);
    let shaft = deck.number("TowerHt")? + deck.number("Twr2Shft")?;
    turbine.hub_height = Some(shaft + overhang * tilt.to_radians().sin());
    turbine.downwind = overhang > 0.0;
    turbine.overhang = (overhang != 0.0).then_some(overhang.abs());
    Ok(())
}

pub fn read_tip_mass(main: &Text, blade: &mut Blade) -> Result<()> {
    let deck = Deck::new(main);
    let mass = deck.optional("TipMass(1)")?.unwrap_or(0.0);
    if mass < 0.0 {
        return Err(main.error(deck.entry("TipMass(1)")?.line, "the tip mass must be 0 or more"));
    }
    blade.point_masses.extend((mass > 0.0).then_some(PointMass { span: 1.0, mass }));
    Ok(())
}

fn table(text: &Text) -> Result<Table<'_>> {
    let deck = Deck::new(text);
    deck.table("BlFract", deck.entry("NBlInpSt")?.count()?, 5)
}

/// Sets the blade's pitch axis, which AeroDyn 14 leaves to ElastoDyn.
pub fn read_pitch_axis(text: &Text, blade: &mut Blade) -> Result<()> {
    let table = table(text)?;
    if let (Ok(span), Ok(places)) =
        (ascending(text, &table.rows, 0, false), table.column("PitchAxis"))
        && span.iter().chain(&places).all(|fraction| (0.0..=1.0).contains(fraction))
    {
        blade.pitch_axis = curve(&span, places);
    }
    Ok(())
}

/// Reads the sections. Sets the blade's damping, and its twist if it has no aerodynamic one.
pub fn read_blade(
    text: &Text,
    blade: &mut Blade,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<Sections> {
    let (deck, table) = (Deck::new(text), table(text)?);
    fields.add(Part::ElastoDynBlade, text);
    fields.add_columns(Part::ElastoDynBlade, &table);
    if blade.twist.is_empty() {
        blade.twist = curve(&ascending(text, &table.rows, 0, false)?, table.column("StrcTwst")?);
    }
    let ratio = |key| deck.optional(key).map(|per_cent| per_cent.map(|value| value / 100.0));
    blade.damping = [ratio("BldFlDmp(1)")?, ratio("BldEdDmp(1)")?, None];
    if let (Some(first), Some(second)) =
        (deck.optional("FlStTunr(1)")?, deck.optional("FlStTunr(2)")?)
        && first != second
    {
        files.note(format!(
            "not used, from ElastoDyn's blade: `FlStTunr(2)` = {second}. The first mode's tuner, \
             {first}, scales the flapwise stiffness of all modes"
        ));
    }
    files.note(
        "an ElastoDyn blade only bends: it is made nearly rigid in torsion, shear and extension, \
         so its tip twist and torsion frequencies mean nothing",
    );
    sections(text, blade)
}

pub fn sections(text: &Text, blade: &Blade) -> Result<Sections> {
    let (deck, table) = (Deck::new(text), table(text)?);
    let adjusted = |name, factor: f64| -> Result<Vec<f64>> {
        Ok(table.column(name)?.iter().map(|value| factor * value).collect())
    };
    let (spans, twists) = (ascending(text, &table.rows, 0, true)?, table.column("StrcTwst")?);
    let tuner = deck.optional("FlStTunr(1)")?.unwrap_or(1.0);
    let masses = adjusted("BMassDen", deck.number("AdjBlMs")?)?;
    let flap = adjusted("FlpStff", tuner * deck.number("AdjFlSt")?)?;
    let edge = adjusted("EdgStff", deck.number("AdjEdSt")?)?;
    // The principal axes follow the structural twist, and twist turns about -z.
    let turn = |row, share| {
        let [span, twist] = [&spans, &twists].map(|own| between(|row| own[row], row, share));
        blade.twist.at(span) - twist
    };
    let each = places_to_turn(&spans, turn).into_iter().map(|(row, share)| {
        let [span, mass, flap, edge] =
            [&spans, &masses, &flap, &edge].map(|own| between(|row| own[row], row, share));
        // ElastoDyn's mass is per length of a straight blade. Spreading it over the prebent axis
        // keeps the total.
        let (mass, axial) = (mass * tangent(blade, span)[2], SPECIFIC_STIFFNESS * mass);
        let stiffness = [axial, axial, axial, edge, flap, TORSION_RATIO * (flap + edge)];
        let [about_x, about_y] = [edge, flap].map(|bending| bending / SPECIFIC_STIFFNESS);
        let inertia = [mass, mass, mass, about_x, about_y, about_x + about_y];
        let angle = turn(row, share).to_radians();
        let turned =
            [stiffness, inertia].map(|own| move_section_matrix(&diagonal(own), [0.0; 2], angle));
        (share, section(text, table.rows[row].line, span, turned))
    });
    Ok(all_or_faults(each))
}
