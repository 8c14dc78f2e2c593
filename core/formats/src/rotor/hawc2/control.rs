//! How the turbine is run: HAWCStab2's operational data, the DTU controller and the bearings.
//!
//! Where they disagree, the controller holds over the operational data.

use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Operation, Turbine};

use super::htc::Command;
use super::layout::Layout;
use crate::rotor::min_pitch::{set_minimum_pitch, wpdata};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::words::numbers;

/// One rad/s in rpm.
const RPM: f64 = 30.0 / PI;

/// The libraries whose constants are known.
#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    Controller,
    Generator,
}

impl Library {
    /// Which one a `type2_dll` block calls. Their files have many names, but their routines one.
    pub fn of(block: &Command) -> Option<Self> {
        match block.word("dll_subroutine_init", 0)?.trim_matches(['"', '\'']) {
            "init_regulation" | "init_regulation_advanced" => Some(Self::Controller),
            "init_generator_servo" | "init_generator_servo_var_eta" => Some(Self::Generator),
            _ => None,
        }
    }

    fn find(self, root: &Command) -> Option<&Command> {
        root.all("type2_dll").into_iter().find(|block| Self::of(block) == Some(self))
    }
}

/// The value of a library's `constant` with this number.
pub fn constant(library: &Command, number: f64) -> Result<Option<f64>> {
    let mut all = library.all("constant").into_iter().filter(|command| !command.has_tag());
    let found = all.rfind(|command| numbers(&command.arguments).first() == Some(&number));
    found.map(|command| command.numbers().map(|[_, value]| value)).transpose()
}

pub fn read(
    root: &Command,
    layout: &Layout,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Result<()> {
    if let Some(data) = root.get("operational_data") {
        read_operational_data(data, &mut turbine.operation)?;
    }
    let efficiency = Library::Generator.find(root).map(efficiency).transpose()?.flatten();
    let operation = &mut turbine.operation;
    operation.rated_power = operation.rated_power.map(|power| power * efficiency.unwrap_or(1.0));
    if let Some(controller) = Library::Controller.find(root) {
        read_controller(controller, turbine, files)?;
    }
    let operation = &mut turbine.operation;
    operation.efficiency = efficiency.or(operation.rated_power.map(|_| 1.0));
    if efficiency.is_none() && operation.rated_power.is_some() {
        let reason = "the htc file has no generator servo, so its rated power is aerodynamic";
        turbine.assumptions.push(Assumption::new("control.efficiency", 1, reason));
    }
    read_bearings(layout, operation, files);
    Ok(())
}

/// HAWCStab2's power is aerodynamic, in kW, and its speeds are the generator's.
fn read_operational_data(data: &Command, operation: &mut Operation) -> Result<()> {
    let single = |name| data.optional(name).map(|found| found.map(|[value]| value));
    if let Some(speeds) = data.optional("windspeed")?.filter(|[from, to]| from != to) {
        [operation.cut_in, operation.cut_out] = speeds.map(Some);
    }
    if let Some(speeds) = data.optional("genspeed")? {
        let ratio = single("gearratio")?.unwrap_or(1.0);
        [operation.min_rotor_speed, operation.max_rotor_speed] =
            speeds.map(|rpm| Some(rpm / ratio));
    }
    // A pitch beyond 90 deg asks HAWCStab2 to find the best one.
    operation.fine_pitch = single("minpitch")?.filter(|pitch| pitch.abs() < 90.0);
    operation.tip_speed_ratio = single("opt_lambda")?;
    operation.rated_power = single("maxpow")?.map(|kilowatts| 1e3 * kilowatts);
    operation.fixed_pitch = (single("prvs_turbine")? == Some(0.0)).then_some(true);
    Ok(())
}

/// The efficiency at rated power. A servo whose efficiency varies lists it last, from constant 11.
fn efficiency(servo: &Command) -> Result<Option<f64>> {
    let varies = servo.word("dll_subroutine_init", 0).is_some_and(|name| name.contains("var_eta"));
    match constant(servo, 4.0)? {
        Some(entries) if varies => constant(servo, 10.0 + entries),
        fixed => Ok(fixed),
    }
}

/// The DTU controller's power is electrical, in kW, and its speeds are the rotor's, in rad/s.
fn read_controller(block: &Command, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
    let operation = &mut turbine.operation;
    let positive = |number| constant(block, number).map(|value| value.filter(|value| *value > 0.0));
    operation.rated_power =
        positive(1.0)?.map(|kilowatts| 1e3 * kilowatts).or(operation.rated_power);
    if let Some(rated) = positive(3.0)? {
        operation.max_rotor_speed = Some(rated * RPM);
        operation.min_rotor_speed = constant(block, 2.0)?.map(|lowest| lowest * RPM);
    }
    // With a torque gain the controller does not read its tip speed ratio.
    match (positive(11.0)?, positive(49.0)?) {
        (None, Some(ratio)) => operation.tip_speed_ratio = Some(ratio),
        (Some(gain), Some(ratio)) if operation.tip_speed_ratio.is_none() => {
            operation.tip_speed_ratio = Some(ratio);
            let reason = format!(
                "the controller's constant 49; its torque gain of {gain:e} N m s² is taken to hold that ratio"
            );
            turbine.assumptions.push(Assumption::new("control.tip_speed_ratio", ratio, &reason));
        }
        _ => {}
    }
    match constant(block, 5.0)? {
        Some(pitch) if pitch.abs() < 90.0 => operation.fine_pitch = Some(pitch),
        // Any other number is the ending of a file with a pitch for each wind speed.
        Some(ending) => match block.open_path(&format!("./control/wpdata.{}", ending.trunc()), files) {
            Ok(text) => set_minimum_pitch(operation, wpdata(&text)?),
            Err(error) => files.note(format!(
                "the controller's table of minimum pitch is not used, so thrust may be too high: {error}"
            )),
        },
        None => {}
    }
    Ok(())
}

fn read_bearings(layout: &Layout, operation: &mut Operation, files: &mut ModelFiles) {
    let is_mounted_at = |pitch: f64| (pitch - layout.pitch).abs() < 1e-6;
    if layout.is_pitch_fixed {
        (operation.fixed_pitch, operation.fine_pitch) = (Some(true), Some(layout.pitch));
        operation.min_pitch_table = None;
    } else if layout.pitch != 0.0 && !operation.fine_pitch.is_some_and(is_mounted_at) {
        let pitch = layout.pitch;
        files
            .note(format!("not used: the blade's orientation starts it at a pitch of {pitch} deg"));
    }
    let Some(speed) = layout.driven_speed.map(|speed| speed * RPM) else { return };
    match operation.min_rotor_speed.zip(operation.max_rotor_speed) {
        Some((lowest, highest)) if lowest < highest => files.note(format!(
            "not used: a `bearing3` drives the shaft at {speed:.3} rpm. The file's range of speeds holds instead"
        )),
        _ => operation.fixed_speed = Some(speed),
    }
}
