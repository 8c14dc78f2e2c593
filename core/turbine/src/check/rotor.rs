//! The hub, the operation and the environment.

use bladewright_api::Result;

use super::{Findings, MAX_POINTS, Remedy, require};
use crate::{Operation, PitchTable, Turbine};

/// The values that a quantity may have, and how an error says so.
type Range = (f64, f64, &'static str);

const LEAST: f64 = f64::MIN_POSITIVE;
const FRACTION: Range = (LEAST, 1.0, "a fraction up to 1, not per cent");
const SPEED: Range = (LEAST, 1e5, "positive, in rpm");
const WIND: Range = (LEAST, 100.0, "positive and below 100 m/s");
const SIZE: Range = (0.0, 100.0, "from 0 to 100 m");
const ANGLE: Range = (-60.0, 60.0, "within 60 deg");

pub(super) fn check(turbine: &Turbine, findings: &mut Findings) {
    for (name, key, value, (low, high, expected)) in quantities(turbine) {
        let Some(value) = value else { continue };
        findings.test(Remedy::Key(key), |_| {
            require!((low..=high).contains(&value), "the {name} is {value}; it must be {expected}");
            Ok(())
        });
    }
    for (name, size) in [("overhang", turbine.overhang), ("tower diameter", turbine.tower_diameter)]
    {
        if let Some(size) = size.filter(|size| !(SIZE.0..=SIZE.1).contains(size)) {
            findings.warnings.push(format!("the {name} is {size} m; is that in mm?"));
        }
    }
    let operation = &turbine.operation;
    if let Some(table) = &operation.min_pitch_table {
        findings.test(Remedy::Key("operation.min_pitch_table"), |_| check_pitch_table(table));
    }
    if let (Some(low), Some(high)) = (operation.cut_in, operation.cut_out) {
        findings.test(Remedy::Key("operation.cut_out"), |_| {
            require!(low < high, "the cut-in wind speed {low} is not below the cut-out {high} m/s");
            Ok(())
        });
    }
    if let (Some(low), Some(high)) = (operation.min_rotor_speed, operation.max_rotor_speed) {
        findings.test(Remedy::Key("operation.min_rotor_speed"), |_| {
            require!(low <= high, "the lowest rotor speed {low} is above the highest, {high} rpm");
            Ok(())
        });
    }
    if turbine.blade.airfoils.is_empty() {
        return;
    }
    findings.test(Remedy::Key("blades"), |_| {
        let blades = turbine.blades;
        require!((1..=100).contains(&blades), "the rotor has {blades} blades; it needs 1 to 100");
        Ok(())
    });
    // What follows needs a sound radius.
    if !findings.faults.is_empty() {
        return;
    }
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    if let Some(height) = turbine.hub_height {
        findings.test(Remedy::Key("hub_height"), |_| {
            require!(
                height > radius * turbine.cone.to_radians().cos(),
                "the hub height of {height} m is less than the rotor's radius of {radius:.2} m"
            );
            Ok(())
        });
    }
    for (name, angle) in [("cone", turbine.cone), ("tilt", turbine.tilt)] {
        if angle != 0.0 && angle.abs() < 0.2 {
            findings.warnings.push(format!("the {name} angle is {angle} deg; is it in radians?"));
        }
    }
    findings.warnings.extend(turbine.operating_warnings(operation));
}

/// The name, key, value and range of each single number.
#[rustfmt::skip]
fn quantities(turbine: &Turbine) -> Vec<(&'static str, &'static str, Option<f64>, Range)> {
    let (control, air) = (&turbine.operation, &turbine.environment);
    vec![
        ("hub radius", "hub_radius", Some(turbine.hub_radius), SIZE),
        ("hub height", "hub_height", turbine.hub_height, (LEAST, 1000.0, "positive and below 1000 m")),
        ("cone angle", "cone", Some(turbine.cone), ANGLE),
        ("tilt angle", "tilt", Some(turbine.tilt), ANGLE),
        ("rated power", "operation.rated_power", control.rated_power, (LEAST, 1e9, "positive and below 1e9 W")),
        ("efficiency", "operation.efficiency", control.efficiency, FRACTION),
        ("cut-in wind speed", "operation.cut_in", control.cut_in, (0.0, 100.0, "from 0 to 100 m/s")),
        ("cut-out wind speed", "operation.cut_out", control.cut_out, WIND),
        ("lowest rotor speed", "operation.min_rotor_speed", control.min_rotor_speed, (0.0, 1e5, "0 rpm or more")),
        ("highest rotor speed", "operation.max_rotor_speed", control.max_rotor_speed, SPEED),
        ("fixed rotor speed", "operation.fixed_speed", control.fixed_speed, SPEED),
        ("highest tip speed", "operation.max_tip_speed", control.max_tip_speed, (LEAST, 1e3, "positive and below 1000 m/s")),
        ("tip speed ratio", "operation.tip_speed_ratio", control.tip_speed_ratio, (LEAST, 50.0, "positive and below 50")),
        ("fine pitch", "operation.fine_pitch", control.fine_pitch, (-90.0, 90.0, "within 90 deg")),
        ("peak shaving", "operation.peak_shaving", control.peak_shaving, FRACTION),
        ("shear exponent", "environment.shear", air.shear, (-1.0, 1.0, "from -1 to 1")),
        ("air density", "environment.air_density", air.air_density, (LEAST, 2000.0, "positive, in kg/m³")),
        ("air viscosity", "environment.air_viscosity", air.air_viscosity, (LEAST, 0.1, "positive, in Pa s (air has 1.8e-5)")),
        ("lifetime", "environment.lifetime", air.lifetime, (LEAST, 1000.0, "positive, in years")),
        ("mean wind speed", "environment.mean_wind", air.mean_wind, WIND),
        ("Weibull shape", "environment.weibull_shape", air.weibull_shape, (LEAST, 100.0, "positive and below 100")),
        ("turbulence intensity", "environment.turbulence_intensity", air.turbulence_intensity, (0.0, 1.0, FRACTION.2)),
        ("speed of sound", "environment.speed_of_sound", air.speed_of_sound, (LEAST, 1e5, "positive, in m/s")),
    ]
}

fn check_pitch_table(table: &PitchTable) -> Result<()> {
    let (winds, pitches) = (&table.wind_speeds, &table.pitches);
    require!(
        winds.len() == pitches.len() && (1..=MAX_POINTS).contains(&winds.len()),
        "the table of least pitch has {} wind speeds and {} pitches",
        winds.len(),
        pitches.len()
    );
    require!(
        winds.iter().all(|wind| wind.is_finite()) && winds.is_sorted_by(|a, b| a < b),
        "the wind speeds in the table of least pitch must ascend"
    );
    require!(
        pitches.iter().all(|pitch| pitch.abs() <= 90.0),
        "the pitches in the table of least pitch must be within 90 deg"
    );
    Ok(())
}

impl Turbine {
    /// Warnings of limits that are likely in another unit, for this rotor.
    pub fn operating_warnings(&self, operation: &Operation) -> Vec<String> {
        let (radius, mut warnings) = (self.hub_radius + self.blade.length.at(1.0), Vec::new());
        if let Some(speed) = operation.max_rotor_speed {
            let tip_speed = speed * std::f64::consts::PI / 30.0 * radius;
            if tip_speed < 15.0 {
                warnings.push(format!(
                "the highest rotor speed of {speed} rpm moves the tip at {tip_speed:.1} m/s; is it \
                 in rad/s?"
            ));
            }
        }
        if let Some(power) = operation.rated_power
            && power < 5.0 * std::f64::consts::PI * radius * radius
        {
            warnings.push(format!(
                "a rated power of {power} W is tiny for this rotor; is it in kW or MW?"
            ));
        }
        warnings
    }
}
