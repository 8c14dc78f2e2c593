//! The `.sim` file, which alone gives the fluid and a prescribed rotor speed.

use bladewright_api::Result;

use super::{Model, SIMULATION, turbine};
use crate::syntax::keywords::Keywords;
use crate::text::Text;

/// QBlade runs a rotor in water by giving the air the water's density. Above this it is water, kg/m³.
const LEAST_WATER_DENSITY: f64 = 500.0;
/// The `PRESCRIBETYPE` that holds the rotor speed for the whole simulation.
const ALWAYS_PRESCRIBED: u8 = 1;

pub(super) fn read(model: &mut Model, text: Text) -> Result<()> {
    let file = model.parse(SIMULATION, text);
    let turbines = file.entries.iter().filter(|entry| entry.key == "TURBFILE").count();
    if turbines > 1 {
        model.files.note(format!("the simulation has {turbines} turbines; the first is read"));
    }
    let text = model.open(&file, "TURBFILE")?;
    let has = turbine::read(model, text)?;
    read_fluid(model, &file)?;

    let is_steady = file.number("WNDTYPE")?.unwrap_or(0.0) == 0.0;
    if is_steady && file.number("PROFILETYPE")?.unwrap_or(0.0) == 0.0 {
        model.turbine.environment.shear = file.number("SHEAREXP")?;
    }
    // A turbine without a structure always turns at the prescribed speed.
    let is_held = !has.structure || file.choice("PRESCRIBETYPE", 2)? == Some(ALWAYS_PRESCRIBED);
    let speed = file.number("RPMPRESCRIBED")?.filter(|speed| *speed > 0.0);
    if is_held && speed.is_some() && !has.controller && file.get("SIMFILE").is_none() {
        let operation = &mut model.turbine.operation;
        operation.fixed_speed = speed;
        operation.fixed_pitch = Some(true);
        operation.fine_pitch = file.number("INITIAL_PITCH")?;
    }
    Ok(())
}

pub(super) fn read_fluid(model: &mut Model, file: &Keywords) -> Result<()> {
    let Some(density) = file.number("DENSITYAIR")? else { return Ok(()) };
    let fluid = &mut model.turbine.environment;
    fluid.air_density = Some(density);
    fluid.air_viscosity = file.number("VISCOSITYAIR")?.map(|kinematic| kinematic * density);
    fluid.in_water = (density > LEAST_WATER_DENSITY).then_some(true);
    Ok(())
}
