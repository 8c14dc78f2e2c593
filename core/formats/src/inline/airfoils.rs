//! Airfoils: their shapes, polars and places.

use bladewright_api::polar::Sweep;
use bladewright_api::{Error, Result, make};
use bladewright_turbine::Turbine;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, naca4, relative_thickness};
use serde_json::{Value, json};

use super::context::{Context, at_entry, match_names};
use super::keys::{FileOr, InlineAirfoil, InlinePolar, Numbers};
use crate::airfoil::{Columns, read_coordinates, says_corrected};
use crate::text::Text;

pub(super) fn set(
    entries: &[InlineAirfoil],
    context: &Context,
    turbine: &mut Turbine,
) -> Result<()> {
    let (source, names) = (context.source, entries.iter().map(|entry| &entry.name));
    let new = |name| Airfoil { name, ..Airfoil::default() };
    let indices = match_names(source, "airfoil", names, &mut turbine.airfoils, |a| &a.name, new)?;
    let count = turbine.airfoils.len();
    let places = &mut turbine.blade.airfoils;
    places.retain(|place| place.airfoil < count);
    for (entry, index) in entries.iter().zip(indices) {
        let airfoil = &mut turbine.airfoils[index];
        set_shape(entry, source, airfoil)
            .and_then(|()| set_polars(entry, source, airfoil))
            .and_then(|()| set_places(entry, index, count == 1, context, places))
            .map_err(at_entry(source, "airfoil", &entry.name))?;
    }
    places.sort_by(|a, b| a.span.total_cmp(&b.span));
    Ok(())
}

fn set_places(
    entry: &InlineAirfoil,
    airfoil: usize,
    is_alone: bool,
    context: &Context,
    places: &mut Vec<AirfoilPosition>,
) -> Result<()> {
    let [span, radius] =
        [&entry.span, &entry.radius].map(|key| key.as_ref().map(Numbers::as_slice));
    let spans = match context.spans(span, radius)? {
        Some(spans) => spans,
        None if places.iter().any(|place| place.airfoil == airfoil) => return Ok(()),
        None if is_alone => vec![0.0, 1.0],
        None => {
            return Err(Error::input("it has no place on the blade; give its `span` or `radius`"));
        }
    };
    places.retain(|place| place.airfoil != airfoil);
    places.extend(spans.into_iter().map(|span| AirfoilPosition { span, airfoil }));
    Ok(())
}

fn set_shape(entry: &InlineAirfoil, source: &Text, airfoil: &mut Airfoil) -> Result<()> {
    let shape = match (&entry.naca, &entry.coordinates) {
        (Some(_), Some(_)) => return Err(Error::input("give `naca` or `coordinates`, not both")),
        (Some(digits), None) => Some(naca4(digits)?),
        (None, Some(FileOr::File(path))) => Some(read_coordinates(&source.resolve(path))?),
        (None, Some(FileOr::Given(points))) => Some(points.clone()),
        (None, None) => None,
    };
    let nominal = entry.naca.as_ref().and_then(|digits| {
        let digits = digits.trim();
        Some(digits.get(digits.len() - 2..)?.parse::<f64>().ok()? / 100.0)
    });
    let measured = || relative_thickness(shape.as_ref()?);
    airfoil.thickness = entry.thickness.or(nominal).or_else(measured).or(airfoil.thickness);
    if let Some(shape) = shape {
        airfoil.coordinates = shape;
    }
    Ok(())
}

fn set_polars(entry: &InlineAirfoil, source: &Text, airfoil: &mut Airfoil) -> Result<()> {
    let by_model = |model: Value| Some((Vec::new(), Some(model), false));
    let given = match (&entry.polars, &entry.model) {
        (Some(_), Some(_)) => return Err(Error::input("give `polars` or `model`, not both")),
        (Some(FileOr::File(path)), None) => {
            let text = Text::read_table(&source.resolve(path), crate::airfoil::is_polar)?;
            Some((crate::airfoil::sweeps(&text, Columns::USUAL)?, None, says_corrected(&text)))
        }
        (Some(FileOr::Given(tables)), None) => Some((sweeps(tables)?, None, false)),
        (None, Some(Value::String(name))) => by_model(json!({ "name": name })),
        (None, Some(model)) if model["name"].is_string() => by_model(model.clone()),
        (None, Some(_)) => return Err(Error::input("`model` is a name, or a table with `name`")),
        (None, None) => None,
    };
    if let Some(given) = given {
        (airfoil.sweeps, airfoil.model, airfoil.corrected) = given;
    }
    airfoil.corrected = entry.corrected.unwrap_or(airfoil.corrected);
    Ok(())
}

fn sweeps(tables: &[InlinePolar]) -> Result<Vec<Sweep>> {
    let sweep = |table: &InlinePolar| {
        let angles = table.angles.as_deref().unwrap_or(&[-180.0, 180.0]);
        Ok(make!(Sweep {
            reynolds: table.reynolds.unwrap_or(0.0),
            angles: angles.iter().map(|angle| angle.to_radians()).collect(),
            lift: table.lift.repeated("lift", angles.len())?,
            drag: table.drag.repeated("drag", angles.len())?,
            moment: table.moment.clone().unwrap_or_default().repeated("moment", angles.len())?,
        }))
    };
    let mut sweeps = tables.iter().map(sweep).collect::<Result<Vec<Sweep>>>()?;
    sweeps.sort_by(|a, b| a.reynolds.total_cmp(&b.reynolds));
    let are_told_apart = tables.iter().all(|table| table.reynolds.is_some())
        && sweeps.is_sorted_by(|a, b| a.reynolds < b.reynolds);
    if tables.len() > 1 && !are_told_apart {
        return Err(Error::input("each of several polars needs a `reynolds` of its own"));
    }
    Ok(sweeps)
}
