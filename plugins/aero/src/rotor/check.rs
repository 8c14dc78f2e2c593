//! Refuses an input that cannot be solved. Messages count stations and points from one.

use bladewright_api::aero::{AeroInput, AeroStation, Rotor};
use bladewright_api::polar::{Polar, PolarTable};
use bladewright_api::{Error, Result};

use super::all;
use super::blade::COINCIDENT;

macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(Error::input(format!($($message)*)));
        }
    };
}

pub fn check(input: &AeroInput) -> Result<()> {
    let (rotor, air) = (&input.rotor, &input.air);
    for (name, value) in [("density", air.density), ("viscosity", air.viscosity)] {
        require!(
            value > 0.0 && value.is_finite(),
            "the air's {name} is {value}; it must be positive"
        );
    }
    check_rotor(rotor)?;
    let needed = rotor.stations.len() + 1;
    for (number, point) in (1..).zip(&input.points) {
        require!(
            all(point, |x: &f64| x.is_finite()),
            "operating point {number} holds a number that is not finite"
        );
        let given = point.deformation.len();
        require!(
            given == 0 || given == needed,
            "operating point {number} has {given} deformations; the stations and the tip need {needed}"
        );
        let (given, stations) = (point.disturbance.len(), rotor.stations.len());
        require!(
            given == 0 || given == stations,
            "operating point {number} has {given} disturbances for {stations} stations"
        );
    }
    Ok(())
}

fn check_rotor(rotor: &Rotor) -> Result<()> {
    let (hub, tip) = (rotor.hub_radius, rotor.tip[2]);
    let margin = COINCIDENT * tip;
    require!(rotor.blades > 0, "the rotor has no blades");
    require!(!rotor.stations.is_empty(), "the blade has no aerodynamic stations");
    for (name, value) in
        [("cone", rotor.cone), ("tilt", rotor.tilt), ("hub height", rotor.hub_height)]
    {
        require!(value.is_finite(), "the rotor's {name} is {value}");
    }
    require!(all(&rotor.tip, |x: &f64| x.is_finite()), "the blade's tip is at {:?}", rotor.tip);
    require!(
        hub >= 0.0 && tip - hub > 2.0 * margin,
        "the blade runs from radius {hub} m to {tip} m; it must run outwards from zero or more"
    );
    let mut previous = f64::NEG_INFINITY;
    for (number, station) in (1..).zip(&rotor.stations) {
        let radius = station.position[2];
        check_station(station, &rotor.polars)
            .map_err(|error| error.at(format!("station {number}")))?;
        require!(
            radius >= hub - margin && radius <= tip + margin,
            "station {number}: its radius of {radius} m lies outside the blade, {hub} m to {tip} m"
        );
        require!(
            radius > previous + 2.0 * margin,
            "station {number}: its radius of {radius} m does not exceed the {previous} m before it"
        );
        previous = radius;
    }
    Ok(())
}

fn check_station(station: &AeroStation, polars: &[Polar]) -> Result<()> {
    require!(all(station, |x: &f64| x.is_finite()), "it holds a number that is not finite");
    require!(station.chord >= 0.0, "its chord of {} m is negative", station.chord);
    require!(
        station.polar < polars.len(),
        "it refers to polar index {} of {} polars",
        station.polar,
        polars.len()
    );
    // Only the polar's shape is checked, because reading every value would cost more than a solve.
    // A value that is not finite shows up later, as a flag on its station.
    let polar = &polars[station.polar];
    let rows = polar.angles.len();
    let fits =
        |table: &PolarTable| table.values.len() == rows && [0, rows].contains(&table.slopes.len());
    require!(
        rows >= 2 && !polar.tables.is_empty(),
        "its polar needs at least two angles and one table"
    );
    require!(
        polar.tables.iter().chain(&polar.thickness_derivatives).all(fits),
        "a table of its polar does not have one row for each of the {rows} angles"
    );
    Ok(())
}
