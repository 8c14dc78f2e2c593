//! The hub, the operation and the environment.

use bladewright_api::Result;

use super::require;
use crate::{Operation, Turbine};

pub(super) fn check(turbine: &Turbine, warnings: &mut Vec<String>) -> Result<()> {
    let (operation, air) = (&turbine.operation, &turbine.environment);
    let least = f64::MIN_POSITIVE;
    let ranges = [
        ("hub radius", Some(turbine.hub_radius), 0.0, 100.0, "from 0 to 100 m"),
        ("hub height", turbine.hub_height, least, 1000.0, "positive and below 1000 m"),
        ("cone angle", Some(turbine.cone), -60.0, 60.0, "within 60 deg"),
        ("tilt angle", Some(turbine.tilt), -60.0, 60.0, "within 60 deg"),
        ("rated power", operation.rated_power, least, 1e9, "positive and below 1e9 W"),
        ("efficiency", operation.efficiency, least, 1.0, "a fraction up to 1, not per cent"),
        ("cut-in wind speed", operation.cut_in, 0.0, 100.0, "from 0 to 100 m/s"),
        ("cut-out wind speed", operation.cut_out, least, 100.0, "positive and below 100 m/s"),
        ("lowest rotor speed", operation.min_rotor_speed, 0.0, 1e5, "0 rpm or more"),
        ("highest rotor speed", operation.max_rotor_speed, least, 1e5, "positive, in rpm"),
        ("highest tip speed", operation.max_tip_speed, least, 1e3, "positive and below 1000 m/s"),
        ("tip speed ratio", operation.tip_speed_ratio, least, 50.0, "positive and below 50"),
        ("fine pitch", operation.fine_pitch, -90.0, 90.0, "within 90 deg"),
        ("peak shaving", operation.peak_shaving, least, 1.0, "a fraction up to 1, not per cent"),
        ("shear exponent", air.shear, -1.0, 1.0, "from -1 to 1"),
        ("air density", air.air_density, least, 2000.0, "positive, in kg/m³"),
        ("air viscosity", air.air_viscosity, least, 0.1, "positive, in Pa s (air has 1.8e-5)"),
        ("lifetime", air.lifetime, least, 1000.0, "positive, in years"),
    ];
    for (name, value, low, high, expected) in ranges {
        if let Some(value) = value {
            require!((low..=high).contains(&value), "the {name} is {value}; it must be {expected}");
        }
    }
    if let (Some(low), Some(high)) = (operation.cut_in, operation.cut_out) {
        require!(low < high, "the cut-in wind speed {low} is not below the cut-out {high} m/s");
    }
    if let (Some(low), Some(high)) = (operation.min_rotor_speed, operation.max_rotor_speed) {
        require!(low <= high, "the lowest rotor speed {low} is above the highest, {high} rpm");
    }
    if turbine.blade.airfoils.is_empty() {
        return Ok(());
    }

    let blades = turbine.blades;
    require!((1..=100).contains(&blades), "the rotor has {blades} blades; it needs 1 to 100");
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    if let Some(height) = turbine.hub_height {
        require!(
            height > radius * turbine.cone.to_radians().cos(),
            "the hub height of {height} m is less than the rotor's radius of {radius:.2} m"
        );
    }
    for (name, angle) in [("cone", turbine.cone), ("tilt", turbine.tilt)] {
        if angle != 0.0 && angle.abs() < 0.2 {
            warnings.push(format!("the {name} angle is {angle} deg; is it in radians?"));
        }
    }
    warnings.extend(turbine.operating_slips(operation));
    Ok(())
}

impl Turbine {
    /// Warnings of limits that are likely in another unit, for this rotor.
    pub fn operating_slips(&self, operation: &Operation) -> Vec<String> {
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
