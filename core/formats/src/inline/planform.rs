//! The planform from a table.

use std::path::Path;

use bladewright_api::{Error, Result};
use bladewright_turbine::{Assumption, Blade, Curve, Turbine};

use super::context::at_key;
use super::keys::InlineTurbine;
use crate::text::Text;

/// Replaces whatever the file has.
pub(super) fn set(
    path: &Path,
    table: &InlineTurbine,
    source: &Text,
    turbine: &mut Turbine,
) -> Result<()> {
    let text = Text::read_table(path, crate::rotor::is_blade_sheet)?;
    let no_table = || text.error(1, "is not a planform: it needs columns `radius` and `chord`");
    let unknown = || crate::rotor::planform::refusal(&text).unwrap_or_else(no_table);
    let mut file = crate::rotor::read(&text).ok_or_else(unknown)??;
    if file.hub_radius.is_finite() && !file.blade.length.is_empty() {
        keep_radii(table, &mut file).map_err(at_key(source, "planform"))?;
    }
    if file.hub_radius.is_finite() {
        turbine.hub_radius = file.hub_radius;
    }
    if file.blades > 0 {
        turbine.blades = file.blades;
    }
    turbine.hub_height = file.hub_height.or(turbine.hub_height);
    for (angle, stated) in [(&mut turbine.cone, file.cone), (&mut turbine.tilt, file.tilt)] {
        if stated != 0.0 {
            *angle = stated;
        }
    }
    let blade = &mut turbine.blade;
    for (curve, column) in curves(blade).into_iter().zip(curves(&mut file.blade)) {
        if !column.is_empty() {
            *curve = std::mem::take(column);
        }
    }
    if !file.blade.length.is_empty() {
        blade.length = file.blade.length;
    }
    blade.stations = file.blade.stations;
    if !file.airfoils.is_empty() {
        (blade.airfoils, turbine.airfoils) = (file.blade.airfoils, file.airfoils);
    }
    turbine.notes.extend(file.notes);
    let is_hub = |own: &Assumption| own.key == "turbine.hub_radius" && table.hub_radius.is_none();
    turbine.assumptions.extend(file.assumptions.into_iter().filter(is_hub));
    Ok(())
}

fn curves(blade: &mut Blade) -> [&mut Curve; 6] {
    let Blade { chord, twist, thickness, pitch_axis, prebend, sweep, .. } = blade;
    [chord, twist, thickness, pitch_axis, prebend, sweep]
}

/// Restates the file's spans for the root and tip that the table gives. A table of element centres
/// starts beyond the root and stops short of the tip.
fn keep_radii(table: &InlineTurbine, file: &mut Turbine) -> Result<()> {
    if table.hub_radius.is_none() && table.length.is_none() {
        return Ok(());
    }
    let (old_root, old_length) = (file.hub_radius, file.blade.length.at(1.0));
    let root = table.hub_radius.unwrap_or(old_root);
    let length = table.length.unwrap_or(old_root + old_length - root);
    let restate = |span: f64| (old_root + span * old_length - root) / length;
    let rows: Vec<f64> = file.blade.chord.span.iter().map(|&span| restate(span)).collect();
    if !rows.iter().all(|span| (-1e-9..=1.0 + 1e-9).contains(span)) {
        let tip = root + length;
        return Err(Error::input(format!(
            "the planform has rows beyond the radii {root} to {tip} m"
        )));
    }
    let blade = &mut file.blade;
    blade.airfoils.iter_mut().for_each(|place| place.span = restate(place.span).clamp(0.0, 1.0));
    for span in curves(blade).into_iter().flat_map(|curve| &mut curve.span) {
        *span = restate(*span).clamp(0.0, 1.0);
    }
    blade.stations.iter_mut().for_each(|span| *span = restate(*span));
    blade.length = Curve::sampled(vec![0.0, 1.0], |span| span * length);
    file.hub_radius = root;
    Ok(())
}
