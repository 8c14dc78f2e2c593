//! Polars for airfoils that name a model instead of giving tables.

use bladewright_api::aero::Air;
use bladewright_api::polar::PolarRequest;
use bladewright_api::{Error, Result, make};
use bladewright_execution::Monitor;
use bladewright_input::{AtKey, ascending, parse};
use bladewright_models::{Model, ModelChoice, Registry};
use bladewright_turbine::Turbine;

/// Gives polars to the airfoils that name a model for them, and returns each airfoil's model.
pub fn make_polars(
    turbine: &mut Turbine,
    tip_speed_ratio: Option<f64>,
    air: &Air,
    registry: &Registry,
    monitor: &Monitor,
    notes: &mut Vec<String>,
) -> Result<Vec<Model>> {
    let mut models = Vec::new();
    for index in 0..turbine.airfoils.len() {
        let airfoil = &turbine.airfoils[index];
        let Some(table) = airfoil.model.clone().filter(|_| airfoil.sweeps.is_empty()) else {
            continue;
        };
        let key = format!("turbine.airfoils[{index}].model");
        let mut choice: ModelChoice = parse(table).map_err(|error| error.at_key(&key))?;
        let reynolds = match choice.options.shift_remove("reynolds") {
            Some(one) if one.is_number() => parse(vec![one].into()),
            Some(list) => parse(list),
            None => Ok(vec![typical_reynolds(turbine, index, tip_speed_ratio, air)]),
        };
        let reynolds: Vec<f64> =
            reynolds.map_err(|error| error.at_key(format!("{key}.reynolds")))?;
        let model = choice.create(registry, "polar", &key)?;
        let request = make!(PolarRequest {
            name: airfoil.name.clone(),
            thickness: airfoil.thickness.unwrap_or_default(),
            coordinates: airfoil.coordinates.clone(),
            reynolds,
        });
        monitor.check_stop()?;
        let made = model.instance().polars_until_stopped(&request, &|| monitor.check_stop());
        let made = made.map_err(|error| model.blame(error).at_key(&key))?;
        let usable = made.sweeps.iter().all(|sweep| {
            let columns = [&sweep.angles, &sweep.lift, &sweep.drag, &sweep.moment];
            let whole = |column: &&Vec<f64>| {
                column.len() == sweep.angles.len() && column.iter().all(|x| x.is_finite())
            };
            !sweep.angles.is_empty() && ascending(&sweep.angles) && columns.iter().all(whole)
        });
        if !usable || made.sweeps.is_empty() {
            return Err(
                model.blame(Error::plugin("its polars are empty, ragged, unsorted or not finite"))
            );
        }
        notes.extend(made.notes.iter().map(|note| format!("airfoil `{}`: {note}", request.name)));
        turbine.airfoils[index].sweeps = made.sweeps;
        models.push(model);
    }
    Ok(models)
}

/// The Reynolds number, to two digits, at an airfoil's outermost place in an 8 m/s wind:
/// `Re = ρ W c / μ`, with the relative speed `W = V √(1 + λ_r²)` at the local speed ratio `λ_r`.
fn typical_reynolds(
    turbine: &Turbine,
    airfoil: usize,
    tip_speed_ratio: Option<f64>,
    air: &Air,
) -> f64 {
    let blade = &turbine.blade;
    let span = blade
        .airfoils
        .iter()
        .rfind(|place| place.airfoil == airfoil)
        .map_or(0.7, |place| place.span.min(0.8));
    let radius = |span| turbine.hub_radius + blade.length.at(span);
    let local_ratio = tip_speed_ratio.unwrap_or(7.0) * radius(span) / radius(1.0);
    let reynolds =
        air.density * 8.0 * local_ratio.hypot(1.0) * blade.chord.at(span) / air.viscosity;
    let unit = 10_f64.powf(reynolds.log10().floor() - 1.0);
    (reynolds / unit).round() * unit
}
