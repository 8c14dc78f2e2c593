//! ElastoDyn's main and blade files.

use bladewright_api::Result;
use bladewright_api::math::move_section_matrix;
use bladewright_turbine::{Blade, ElasticSection, Turbine};

use crate::rotor::blade::{curve, diagonal, section, straight, tangent};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::{Deck, Table};
use crate::syntax::words::ascending;
use crate::text::Text;

// ElastoDyn's blade only bends. These two constants make it nearly rigid in extension, shear and
// torsion, and keep its matrices well conditioned.
/// Axial and shear stiffness over mass per length, m²/s²: some fifty times that of glass laminate.
const SPECIFIC_STIFFNESS: f64 = 1e9;
/// Torsional stiffness over the sum of the bending stiffnesses.
const TORSION_RATIO: f64 = 100.0;

pub fn read_rotor(main: &Text, turbine: &mut Turbine) -> Result<()> {
    let deck = Deck::new(main);
    turbine.blades = deck.entry("NumBl")?.count()?;
    turbine.hub_radius = deck.number("HubRad")?;
    let length = deck.number("TipRad")? - turbine.hub_radius;
    if length <= 0.0 {
        return Err(main.error(deck.entry("TipRad")?.line, "TipRad must exceed HubRad"));
    }
    turbine.blade.length = straight(length);
    // ElastoDyn's cone is positive downwind, and its tilt is positive with the downwind end raised.
    let tilt = deck.number("ShftTilt")?;
    (turbine.cone, turbine.tilt) = (0.0 - deck.number("PreCone(1)")?, 0.0 - tilt);
    let shaft = deck.number("TowerHt")? + deck.number("Twr2Shft")?;
    let height = shaft + deck.number("OverHang")? * tilt.to_radians().sin();
    turbine.hub_height = (height > 0.0).then_some(height);
    Ok(())
}

fn table(text: &Text) -> Result<Table<'_>> {
    let deck = Deck::new(text);
    deck.table("BlFract", deck.entry("NBlInpSt")?.count()?, 5)
}

/// Sets the blade's structure, and its twist if it has no aerodynamic one.
pub fn read_blade(text: &Text, blade: &mut Blade, files: &mut ModelFiles) -> Result<()> {
    if blade.twist.is_empty() {
        let table = table(text)?;
        blade.twist = curve(&ascending(text, &table.rows, 0, false)?, table.column("StrcTwst")?);
    }
    blade.elastic = sections(text, blade)?;
    files.note(
        "an ElastoDyn blade only bends: it is made nearly rigid in torsion, shear and extension, \
         so its tip twist and torsion frequencies mean nothing",
    );
    Ok(())
}

pub fn sections(text: &Text, blade: &Blade) -> Result<Vec<ElasticSection>> {
    let table = table(text)?;
    let adjusted = |name, key| -> Result<Vec<f64>> {
        let factor = Deck::new(text).number(key)?;
        Ok(table.column(name)?.iter().map(|value| factor * value).collect())
    };
    let (span, twist) = (ascending(text, &table.rows, 0, true)?, table.column("StrcTwst")?);
    let masses = adjusted("BMassDen", "AdjBlMs")?;
    let (flap, edge) = (adjusted("FlpStff", "AdjFlSt")?, adjusted("EdgStff", "AdjEdSt")?);
    let each = (0..span.len()).map(|i| {
        // ElastoDyn's mass is per length of a straight blade. Spreading it over the prebent axis
        // keeps the total.
        let (mass, axial) =
            (masses[i] * tangent(blade, span[i])[2], SPECIFIC_STIFFNESS * masses[i]);
        let stiffness =
            [axial, axial, axial, edge[i], flap[i], TORSION_RATIO * (flap[i] + edge[i])];
        let [about_x, about_y] = [edge[i], flap[i]].map(|bending| bending / SPECIFIC_STIFFNESS);
        let inertia = [mass, mass, mass, about_x, about_y, about_x + about_y];
        // The principal axes follow the structural twist, and twist turns about -z.
        let turn = (blade.twist.at(span[i]) - twist[i]).to_radians();
        let turned =
            [stiffness, inertia].map(|own| move_section_matrix(&diagonal(own), [0.0; 2], turn));
        section(text, table.rows[i].line, span[i], turned)
    });
    each.collect()
}
