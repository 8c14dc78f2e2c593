//! A blade in NuMAD's workbook, with the sheets Geometry, Components and Materials.
//!
//! Rows and columns have fixed places, which are those of `xlsBlade.m` in NuMAD and of
//! `excel_to_blade.py` in pyNuMAD.

mod components;
mod geometry;
mod key_points;
mod materials;
mod page;

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Turbine};

use self::page::Page;
use super::model_files::ModelFiles;
use crate::fields::{Field, FieldTable};
use crate::text::Text;

pub const GEOMETRY: &str = "Geometry";
const COMPONENTS: &str = "Components";
const MATERIALS: &str = "Materials";
const FIELDS: &str = include_str!("../../../fields/numad.txt");

/// Whether the text is a sheet of a workbook in either of NuMAD's layouts.
pub fn recognises(text: &Text) -> bool {
    Page::find(text, GEOMETRY).is_some_and(|page| {
        let starts =
            |row, column, start: &str| page.word(row, column).to_lowercase().starts_with(start);
        let has_flags = starts(1, 0, "flags") || (starts(5, 0, "span") && starts(5, 8, "airfoil"));
        has_flags || is_station_layout(&page)
    })
}

/// Whether the sheet is in the layout of NuMAD's `xls2nmd`, which lists stacks by station.
fn is_station_layout(geometry: &Page) -> bool {
    geometry.word(0, 6).contains("of stacks")
}

pub fn read(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Option<Result<()>> {
    let geometry = Page::find(text, GEOMETRY).filter(|_| recognises(text))?;
    if is_station_layout(&geometry) {
        let cause = "this is NuMAD's older layout, with stacks by station; only the layout with the sheets Geometry, Components and Materials is read";
        return Some(Err(geometry.error(0, 0, cause)));
    }
    Some(read_blade(text, &geometry, turbine, files))
}

fn read_blade(
    text: &Text,
    geometry: &Page,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Result<()> {
    let mut fields = Vec::new();
    let has_twisted_webs = geometry::read(geometry, turbine, files, &mut fields)?;
    assume_rotor(turbine);

    let mut faults = Vec::new();
    match [COMPONENTS, MATERIALS].map(|name| Page::find(text, name)) {
        [Some(layers), Some(listed)] => {
            let ids = materials::read(&listed, turbine, files, &mut fields, &mut faults);
            if faults.is_empty() {
                faults = components::read(&layers, &ids, has_twisted_webs, turbine, &mut fields);
            }
        }
        _ => {
            files.note("the workbook lacks the sheet Components or Materials, so there is no layup")
        }
    }
    if !faults.is_empty() {
        (turbine.blade.layers, turbine.blade.webs, turbine.materials) = Default::default();
        turbine.structure_faults = faults.into_iter().map(|fault| fault.message).collect();
    }

    let airfoils = turbine.airfoils.iter().map(|airfoil| airfoil.name.as_str());
    let known: Vec<&str> = airfoils.chain([GEOMETRY, COMPONENTS, MATERIALS]).collect();
    let names = text.worksheets().iter().map(|sheet| sheet.name.trim());
    let others: Vec<&str> =
        names.filter(|name| !known.iter().any(|own| own.eq_ignore_ascii_case(name))).collect();
    if !others.is_empty() {
        fields.push(Field {
            part: "Workbook",
            name: "other_sheets".into(),
            value: others.join(", "),
        });
    }
    FieldTable::parse(FIELDS).report(&fields).into_iter().for_each(|note| files.note(note));
    Ok(())
}

/// The workbook describes one blade, and nothing of its rotor.
fn assume_rotor(turbine: &mut Turbine) {
    const HUB_OVER_LENGTH: f64 = 0.025;
    turbine.blades = 3;
    turbine.hub_radius = HUB_OVER_LENGTH * turbine.blade.length.at(1.0);
    let (hub, none) = (format!("{:.3} m", turbine.hub_radius), "A NuMAD workbook gives none");
    turbine.assumptions.extend([
        Assumption::new("turbine.blades", turbine.blades, none),
        Assumption::new("turbine.hub_radius", hub, &format!("{none}; 2.5 % of the blade's length")),
        Assumption::new("turbine.cone", "0 deg", none),
        Assumption::new("turbine.tilt", "0 deg", none),
        Assumption::new("turbine.prebend", "0 m", none),
    ]);
}
