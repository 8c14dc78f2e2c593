//! The hub, the drivetrain, the controller's set points and the environment.

use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_turbine::{Environment, Operation, Turbine};

use super::{Node, Version};

pub(super) fn read(root: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let mut assumed = |keys: &[&str], what: &str, otherwise: f64| -> Result<f64> {
        Ok(root.optional(keys)?.unwrap_or_else(|| {
            turbine.notes.push(format!("the file gives no {what}, so {otherwise} is taken"));
            otherwise
        }))
    };
    let blades = assumed(&["assembly.number_of_blades"], "number of blades", 3.0)?;
    let hub_diameter = assumed(&["components.hub.diameter"], "hub diameter", 0.0)?;
    let cone = assumed(&["components.hub.cone_angle"], "cone angle", 0.0)?;
    let tilts = [
        "components.drivetrain.outer_shape.uptilt",
        "components.nacelle.drivetrain.uptilt",
        "components.nacelle.drivetrain.uptilt_angle",
    ];
    let tilt = assumed(&tilts, "shaft tilt", 0.0)?;
    if blades.fract() != 0.0 || blades < 0.0 {
        return Err(root.get("assembly.number_of_blades")?.error("must be a whole number"));
    }
    // Cone and tilt are counted away from the tower.
    let upwind = if is_downwind(root) { -1.0 } else { 1.0 };
    turbine.blades = blades as usize;
    turbine.hub_radius = 0.5 * hub_diameter;
    turbine.cone = upwind * version.degrees(cone);
    turbine.tilt = upwind * version.degrees(tilt);
    turbine.hub_height = root.optional(&["assembly.hub_height"])?.filter(|&height| height != 0.0);
    turbine.environment = environment(root)?;
    turbine.operation = operation(root, version)?;
    if root.find("control").is_none() {
        turbine.notes.push("the file has no `control`; if it should, it is cut short".into());
    }
    if let Some(pitch) = scheduled_pitch(root, turbine)? {
        let limit = turbine.operation.fine_pitch.replace(pitch).unwrap_or_default();
        turbine.notes.push(format!(
            "the fine pitch of {limit:.2} deg is only a limit; {pitch:.2} deg is taken from \
             `min_pitch_table`, where the design tip speed ratio is tracked"
        ));
    }
    Ok(())
}

pub(in crate::windio) fn is_downwind(root: &Node) -> bool {
    let orientation = root.find("assembly.rotor_orientation").and_then(|word| word.word().ok());
    orientation.is_some_and(|word| word.eq_ignore_ascii_case("downwind"))
}

fn environment(root: &Node) -> Result<Environment> {
    let class = |key: &str| root.find(key).map(|word| Ok(word.word()?.to_uppercase())).transpose();
    let roman = |class: String| match class.parse::<usize>() {
        Ok(number @ 1..=4) => ["I", "II", "III", "IV"][number - 1].into(),
        _ => class,
    };
    Ok(Environment {
        wind_class: class("assembly.turbine_class")?.map(roman),
        turbulence_class: class("assembly.turbulence_class")?,
        shear: root.optional(&["environment.shear_exp"])?,
        air_density: root.optional(&["environment.air_density"])?,
        air_viscosity: root.optional(&["environment.air_dyn_viscosity"])?,
        lifetime: root.optional(&["assembly.lifetime"])?,
        ..Environment::default()
    })
}

/// Version 2.0 kept the keys of version 1, in its own units; 2.1 has new ones.
fn operation(root: &Node, version: Version) -> Result<Operation> {
    let number = |keys: &[&str]| root.optional(keys);
    // Files write zero for a limit that they do not have.
    let positive = |keys: &[&str]| number(keys).map(|value| value.filter(|&x| x != 0.0));
    let lowest = ["control.min_rotor_speed", "control.torque.VS_minspd"];
    let rated =
        ["control.rated_rotor_speed", "control.torque.VS_maxspd", "control.max_rotor_speed"];
    let pitch = ["control.fine_pitch", "control.pitch.min_pitch", "control.min_pitch_limit"];
    let tip = ["control.max_allowable_blade_tip_speed", "control.supervisory.maxTS"];
    Ok(Operation {
        rated_power: positive(&["assembly.rated_power", "control.rated_power"])?,
        efficiency: efficiency(root)?,
        cut_in: number(&["assembly.cut_in_wind_speed", "control.supervisory.Vin"])?,
        cut_out: number(&["assembly.cut_out_wind_speed", "control.supervisory.Vout"])?,
        min_rotor_speed: number(&lowest)?.map(|speed| version.rpm(speed)),
        max_rotor_speed: positive(&rated)?.map(|speed| version.rpm(speed)),
        max_tip_speed: positive(&tip)?,
        tip_speed_ratio: positive(&["control.optimal_tsr", "control.torque.tsr"])?,
        fine_pitch: number(&pitch)?.map(|angle| version.degrees(angle)),
        peak_shaving: positive(&["control.peak_thrust_shaving", "control.pitch.ps_percent"])?,
        ..Operation::default()
    })
}

/// The efficiency of the gearbox times that of the generator at its highest speed.
fn efficiency(root: &Node) -> Result<Option<f64>> {
    let Some(drivetrain) = root.find_any(&["components.drivetrain", "components.nacelle"]) else {
        return Ok(None);
    };
    let gearbox = drivetrain.optional(&["gearbox.efficiency", "drivetrain.gearbox_efficiency"])?;
    let table = drivetrain.find_any(&[
        "generator.rpm_efficiency.values",
        "generator.generator_rpm_efficiency_user.values",
        "drivetrain.generator_rpm_efficiency_user.values",
    ]);
    let generator = table.map(|values| values.numbers()).transpose()?.and_then(|mut all| all.pop());
    Ok([gearbox, generator].into_iter().flatten().filter(|&x| x != 0.0).reduce(|a, b| a * b))
}

/// The pitch that the controller holds below rated, for a file whose fine pitch is only a lower
/// limit that `min_pitch_table` stays well above. It is `None` for any other file.
///
/// The pitch is the mean of that table, weighted by the cube of the wind speed. The mean starts at
/// the wind where the rotor leaves its lowest speed, and ends where the table rises again for peak
/// shaving.
fn scheduled_pitch(root: &Node, turbine: &Turbine) -> Result<Option<f64>> {
    let operation = &turbine.operation;
    let (Some(table), Some(limit), Some(ratio)) =
        (root.find("control.min_pitch_table"), operation.fine_pitch, operation.tip_speed_ratio)
    else {
        return Ok(None);
    };
    let winds = table.get("wind_speed")?.numbers()?;
    let pitches = table.get("min_pitch")?.column(winds.len())?;
    let lowest = pitches.iter().copied().fold(f64::MAX, f64::min);
    if lowest < limit + 0.5 || root.optional(&["control.min_pitch_limit"])? != Some(limit) {
        return Ok(None);
    }
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    let first = operation.min_rotor_speed.unwrap_or(0.0) * PI / 30.0 * radius / ratio;
    let last = pitches.iter().rposition(|&pitch| pitch == lowest).unwrap_or_default();
    let tracked = winds.iter().zip(&pitches).take(last + 1).filter(|&(&wind, _)| wind >= first);
    let (sum, weight) = tracked.fold((0.0, 0.0), |(sum, all), (wind, pitch)| {
        (sum + wind.powi(3) * pitch, all + wind.powi(3))
    });
    Ok(Some(if weight > 0.0 { sum / weight } else { lowest }))
}
