//! The controller's set points and the drivetrain's efficiency.

use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Operation, PitchTable, Turbine};

use super::{Node, Version};

pub(super) fn read(root: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    turbine.operation = set_points(root, version)?;
    read_efficiency(root, turbine)?;
    if root.find_any(&["control", "assembly.control"]).is_none() {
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

/// Version 2.0 kept the keys of version 1, in its own units; 2.1 has new ones. Files from before
/// version 1 have them under `assembly`, in degrees and rpm.
fn set_points(root: &Node, version: Version) -> Result<Operation> {
    let number = |keys: &[&str]| root.optional(keys);
    // Files write zero for a limit that they do not have.
    let positive = |keys: &[&str]| -> Result<Option<f64>> {
        let all = keys.iter().map(|key| number(&[key])).collect::<Result<Vec<_>>>()?;
        Ok(all.into_iter().flatten().find(|&value| value != 0.0))
    };
    let power = [
        "assembly.rated_power",
        "control.rated_power",
        "control.supervisory.rated_power",
        "actuators.generator.rated_power",
        "assembly.global.rating",
    ];
    let lowest =
        ["control.min_rotor_speed", "control.torque.VS_minspd", "control.supervisory.minOmega"];
    let rated = [
        "control.rated_rotor_speed",
        "control.torque.VS_maxspd",
        "control.supervisory.maxOmega",
        "control.max_rotor_speed",
    ];
    let pitch = [
        "control.fine_pitch",
        "actuators.pitch.fine_pitch",
        "control.pitch.min_pitch",
        "control.min_pitch_limit",
        "actuators.pitch.min_pitch",
    ];
    let tip = [
        "control.max_allowable_blade_tip_speed",
        "control.supervisory.maxTS",
        "assembly.control.maxTS",
    ];
    let rpm = |speed: Option<f64>| speed.map(|speed| version.rpm(speed));
    let fine_pitch = number(&pitch)?.map(|angle| version.degrees(angle));
    Ok(Operation {
        rated_power: positive(&power)?,
        cut_in: number(&[
            "assembly.cut_in_wind_speed",
            "control.supervisory.Vin",
            "assembly.control.Vin",
        ])?,
        cut_out: positive(&[
            "assembly.cut_out_wind_speed",
            "control.supervisory.Vout",
            "assembly.control.Vout",
        ])?,
        min_rotor_speed: rpm(number(&lowest)?).or(number(&["assembly.control.minOmega"])?),
        max_rotor_speed: rpm(positive(&rated)?).or(positive(&["assembly.control.maxOmega"])?),
        max_tip_speed: positive(&tip)?,
        tip_speed_ratio: positive(&[
            "control.optimal_tsr",
            "control.torque.tsr",
            "assembly.control.tsr",
        ])?,
        fine_pitch: fine_pitch.or(number(&["assembly.control.pitch"])?),
        peak_shaving: positive(&["control.peak_thrust_shaving", "control.pitch.ps_percent"])?,
        min_pitch_table: pitch_table(root, version, fine_pitch)?,
        ..Operation::default()
    })
}

/// The table of least pitch, unless it only repeats the fine pitch.
fn pitch_table(
    root: &Node,
    version: Version,
    fine_pitch: Option<f64>,
) -> Result<Option<PitchTable>> {
    let Some(table) = root.find("control.min_pitch_table") else { return Ok(None) };
    if table.list("wind_speed")?.is_empty() {
        return Ok(None);
    }
    let winds = table.get("wind_speed")?.numbers()?;
    let pitches = table.get("min_pitch")?.column(winds.len())?;
    let mut rows: Vec<_> = winds
        .into_iter()
        .zip(pitches)
        .map(|(wind, pitch)| (wind, version.degrees(pitch)))
        .collect();
    rows.dedup_by_key(|row| row.0);
    let is_flat = rows.iter().all(|row| Some(row.1) == fine_pitch);
    let (wind_speeds, pitches) = rows.into_iter().unzip();
    Ok((!is_flat).then_some(PitchTable { wind_speeds, pitches }))
}

/// The efficiency of the gearbox times that of the generator at its highest speed.
fn read_efficiency(root: &Node, turbine: &mut Turbine) -> Result<()> {
    let Some(drivetrain) = root.find_any(&["components.drivetrain", "components.nacelle"]) else {
        return Ok(());
    };
    let gearbox = drivetrain.optional(&["gearbox.efficiency", "drivetrain.gearbox_efficiency"])?;
    let table = drivetrain.find_any(&[
        "generator.rpm_efficiency.values",
        "generator.generator_rpm_efficiency_user.values",
        "drivetrain.generator_rpm_efficiency_user.values",
    ]);
    let tabulated = table.map(|values| values.numbers()).transpose()?.and_then(|mut all| all.pop());
    let stated = drivetrain.optional(&["drivetrain.generator_efficiency"])?;
    let known = |value: Option<f64>| value.filter(|&x| x != 0.0);
    let (gearbox, generator) = (known(gearbox), known(tabulated).or(known(stated)));
    turbine.operation.efficiency = [gearbox, generator].into_iter().flatten().reduce(|a, b| a * b);
    if let (Some(gearbox), None) = (gearbox, generator) {
        let reason = "the file gives only the gearbox's, so the generator has no loss";
        turbine.assumptions.push(Assumption::new("control.efficiency", gearbox, reason));
    }
    Ok(())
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
        (&operation.min_pitch_table, operation.fine_pitch, operation.tip_speed_ratio)
    else {
        return Ok(None);
    };
    let (winds, pitches) = (&table.wind_speeds, &table.pitches);
    let lowest = pitches.iter().copied().fold(f64::MAX, f64::min);
    if lowest < limit + 0.5 || root.optional(&["control.min_pitch_limit"])? != Some(limit) {
        return Ok(None);
    }
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    let first = operation.min_rotor_speed.unwrap_or(0.0) * PI / 30.0 * radius / ratio;
    let last = pitches.iter().rposition(|&pitch| pitch == lowest).unwrap_or_default();
    let tracked = winds.iter().zip(pitches).take(last + 1).filter(|&(&wind, _)| wind >= first);
    let (sum, weight) = tracked.fold((0.0, 0.0), |(sum, all), (wind, pitch)| {
        (sum + wind.powi(3) * pitch, all + wind.powi(3))
    });
    Ok(Some(if weight > 0.0 { sum / weight } else { lowest }))
}
