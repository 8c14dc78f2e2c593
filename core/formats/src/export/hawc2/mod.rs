//! A HAWC2 model of the rotor on a rigid tower.

mod aero;
mod htc;
mod st;

use bladewright_api::{Error, Result};

use self::st::Layout;
use super::geometry::{self, Polyline};
use super::{AnalysedTurbine, Export};

const HALF_CHORD: f64 = 0.5;

/// The `ae` and `pc` files, and an `st` and an `htc` file for the 6x6 and for the classic beam.
pub fn hawc2(source: &AnalysedTurbine) -> Result<Export> {
    let (turbine, blade) = (&source.turbine, &source.turbine.blade);
    let (has_aero, mut export) = (source.polars.is_some(), Export::default());
    let spans = if has_aero { geometry::aero_spans(blade) } else { geometry::axis_spans(blade) };
    let centre = Polyline::new(spans, |span| geometry::on_chord(blade, span, HALF_CHORD));
    if let Some(polars) = &source.polars {
        aero::write(source, polars, &centre, &mut export);
    }
    if blade.elastic.is_empty() {
        if !has_aero {
            return Err(Error::input("HAWC2 needs airfoils or a structure, and neither is in use"));
        }
        export.add("rotor.htc", htc::model(turbine, &centre, None, has_aero));
        export.note("the blade has no structure, so no st file is written");
    } else {
        for (name, layout) in [("rotor.htc", Layout::Full), ("rotor_classic.htc", Layout::Classic)]
        {
            export.add(layout.file(), st::table(turbine, &centre, layout)?);
            export.add(name, htc::model(turbine, &centre, Some(layout), has_aero));
        }
        export.note("the classic st table has no material coupling; rotor.htc uses the 6x6 one");
    }
    export.note(
        "the htc file has a rigid tower, and no free shaft: drivetrain, controller and outputs are \
         yours to add",
    );
    if turbine.overhang.is_none() {
        export.note(format!(
            "the overhang is unknown, and written as {:.2} m",
            htc::overhang(turbine)
        ));
    }
    if turbine.operation.min_pitch_table.is_some() {
        export.note("the table of minimum pitch belongs to a controller, and is not written");
    }
    Ok(export)
}
