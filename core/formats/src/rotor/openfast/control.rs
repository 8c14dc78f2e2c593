//! How the turbine is run, from ServoDyn and from ElastoDyn's pitch and speed.

use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Operation, Turbine};

use super::elastodyn::first_blade;
use super::fields::{Fields, Part};
use super::model::Model;
use super::{open, rosco};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::deck::Deck;

/// One revolution per minute, rad/s.
pub const RPM: f64 = PI / 30.0;
/// Blades that are pitched further than this are parked, deg.
const PARKED_PITCH: f64 = 45.0;
/// The tip speeds, in m/s, of a rotor that is at work. Files have placeholders such as 9999.9 rpm.
const TIP_SPEEDS: std::ops::Range<f64> = 1.0..200.0;

// The values of `PCMode` and `VSContrl`.
const NONE: f64 = 0.0;
const SIMPLE: f64 = 1.0;
const LIBRARY: f64 = 5.0;

/// What ElastoDyn says of the rotor's motion.
struct Drivetrain {
    /// The pitch at the start, deg.
    pitch: Option<f64>,
    /// The rotor's speed at the start, rpm.
    speed: Option<f64>,
    /// Whether the rotor keeps that speed whatever its torque.
    is_held: bool,
    gear_ratio: f64,
    efficiency: f64,
    radius: f64,
}

impl Drivetrain {
    fn read(deck: Deck) -> Result<Self> {
        Ok(Self {
            pitch: first_blade(deck, "BlPitch").ok().map(|entry| entry.number()).transpose()?,
            speed: deck.optional("RotSpeed")?,
            is_held: deck.flag("GenDOF")? == Some(false),
            gear_ratio: deck
                .optional("GBRatio")?
                .or(deck.optional("GBoxRatio")?)
                .unwrap_or(1.0)
                .abs(),
            efficiency: deck.optional("GBoxEff")?.unwrap_or(100.0) / 100.0,
            radius: deck.number("TipRad")?,
        })
    }

    /// A rotor speed, unless it is zero or a placeholder.
    fn working(&self, speed: Option<f64>) -> Option<f64> {
        speed.filter(|speed| TIP_SPEEDS.contains(&(speed * RPM * self.radius)))
    }

    /// The same from the generator's speed.
    fn geared(&self, speed: Option<f64>) -> Option<f64> {
        self.working(speed.filter(|&own| own != 9999.9).map(|own| own / self.gear_ratio))
    }

    fn is_parked(&self) -> bool {
        self.pitch.is_some_and(|pitch| pitch.abs() > PARKED_PITCH)
    }

    fn fix_pitch(&self, operation: &mut Operation) {
        if self.pitch.is_some() && !self.is_parked() {
            (operation.fixed_pitch, operation.fine_pitch) = (Some(true), self.pitch);
        }
    }
}

pub fn read(
    model: &Model,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    let (Some(elastodyn), Some(_)) = (&model.elastodyn, &model.aerodyn) else { return Ok(()) };
    let drivetrain = Drivetrain::read(Deck::new(elastodyn))?;
    // FAST 7 has ServoDyn's entries in its main file.
    let combined = Deck::new(elastodyn).get("VSContrl").map(|_| elastodyn);
    if let Some(text) = model.servodyn.as_ref().or(combined) {
        if let Err(error) = read_servodyn(Deck::new(text), &drivetrain, turbine, files, fields) {
            files.note(format!("the controller's settings were not read in full: {error}"));
        }
    } else {
        without_controller(model.fst.is_some(), &drivetrain, turbine);
    }
    let operation = &turbine.operation;
    let unused = [
        ("BlPitch", drivetrain.pitch, operation.fine_pitch),
        ("RotSpeed", drivetrain.speed, operation.fixed_speed.or(operation.max_rotor_speed)),
    ];
    let unused = unused.into_iter().filter_map(|(key, start, known)| {
        start.filter(|&own| own != 0.0 && known.is_none()).map(|own| format!("`{key}` = {own}"))
    });
    let unused = unused.collect::<Vec<_>>().join(", ");
    if !unused.is_empty() {
        files.note(format!(
            "not used, from ElastoDyn: {unused}. That is only how one run starts; set \
             `control.fine_pitch` and `control.max_rotor_speed` to the turbine's own"
        ));
    }
    Ok(())
}

fn without_controller(is_whole_model: bool, drivetrain: &Drivetrain, turbine: &mut Turbine) {
    let operation = &mut turbine.operation;
    if drivetrain.efficiency < 1.0 {
        operation.efficiency = Some(drivetrain.efficiency);
        let reason = "the gearbox's alone, as no ServoDyn file gives the generator's";
        turbine.assumptions.push(Assumption::new(
            "control.efficiency",
            drivetrain.efficiency,
            reason,
        ));
    }
    if let Some(speed) = drivetrain.working(drivetrain.speed)
        && is_whole_model
        && drivetrain.is_held
        && !drivetrain.is_parked()
    {
        operation.fixed_speed = Some(speed);
        drivetrain.fix_pitch(operation);
        let reason = "the model has no controller, and holds ElastoDyn's `RotSpeed` and `BlPitch`";
        turbine.assumptions.push(Assumption::new(
            "control.rotor_speeds",
            format!("{speed} rpm"),
            reason,
        ));
    }
}

fn read_servodyn(
    deck: Deck,
    drivetrain: &Drivetrain,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    let generator_efficiency = deck.number("GenEff")? / 100.0;
    let efficiency = generator_efficiency * drivetrain.efficiency;
    if efficiency > 0.0 && efficiency <= 1.0 {
        turbine.operation.efficiency = Some(efficiency);
    } else {
        files.note(format!("no efficiency was read: `GenEff` and `GBoxEff` give {efficiency}"));
    }
    let (pitch_mode, torque_mode) = (deck.number("PCMode")?, deck.number("VSContrl")?);
    let has_library = pitch_mode == LIBRARY || torque_mode == LIBRARY;
    let mut is_rosco = false;
    if has_library {
        match open(deck.text, "DLL_InFile", files).ok().filter(rosco::recognises) {
            Some(text) => {
                is_rosco = true;
                rosco::read(&text, Some(generator_efficiency), turbine, files, fields)?;
            }
            None => read_library_interface(deck, drivetrain, &mut turbine.operation)?,
        }
    }
    if torque_mode != SIMPLE {
        fields.dismiss(Part::ServoDyn, &["VS_Rgn2K", "VS_SlPc"]);
    }
    if is_rosco || !has_library {
        fields.dismiss(Part::ServoDyn, &["Gain_OM", "DLL_NumTrq"]);
    }

    let operation = &mut turbine.operation;
    if pitch_mode == NONE {
        drivetrain.fix_pitch(operation);
        operation.min_pitch_table = None;
    }
    let rated_speed = drivetrain.geared(deck.optional("VS_RtGnSp")?);
    if let Some(speed) = rated_speed.filter(|_| torque_mode == SIMPLE) {
        let power = deck.number("VS_RtTq")? * speed * drivetrain.gear_ratio * RPM;
        operation.max_rotor_speed = Some(speed);
        operation.rated_power = Some(power * generator_efficiency).filter(|&power| power > 0.0);
    } else if torque_mode == NONE || (drivetrain.is_held && !has_library) {
        fix_speed(deck, torque_mode == NONE, drivetrain, turbine)?;
    }

    let operation = &turbine.operation;
    let unknown = [
        ("PCMode", pitch_mode, pitch_mode != NONE && operation.fine_pitch.is_none()),
        ("VSContrl", torque_mode, operation.fixed_speed.or(operation.max_rotor_speed).is_none()),
    ];
    let unknown =
        unknown.iter().filter(|mode| mode.2).map(|(key, mode, _)| format!("`{key}` = {mode}"));
    let unknown = unknown.collect::<Vec<_>>().join(", ");
    if !unknown.is_empty() {
        files.note(format!(
            "not used, from ServoDyn: {unknown}. The files do not hold that controller's set \
             points; give them in the study's `[control]` table"
        ));
    }
    Ok(())
}

/// Sets the speed of a rotor without speed control: its induction generator's, or else ElastoDyn's.
fn fix_speed(
    deck: Deck,
    has_induction_generator: bool,
    drivetrain: &Drivetrain,
    turbine: &mut Turbine,
) -> Result<()> {
    let pair = |a, b| -> Result<_> { Ok(deck.optional(a)?.zip(deck.optional(b)?)) };
    let (generator, reason) = match deck.optional("GenModel")? {
        _ if drivetrain.is_held || !has_induction_generator => (None, ""),
        Some(1.0) => (
            pair("SIG_SySp", "SIG_SlPc")?.map(|(speed, slip)| speed * (1.0 + slip / 100.0)),
            "the induction generator's speed at its rated slip",
        ),
        Some(2.0) => (
            pair("TEC_Freq", "TEC_NPol")?
                .filter(|&(frequency, _)| frequency < 1000.0)
                .map(|(frequency, poles)| 120.0 * frequency / poles),
            "the induction generator's synchronous speed, without slip",
        ),
        _ => (None, ""),
    };
    let speed = drivetrain.geared(generator);
    turbine.assumptions.extend(
        speed.map(|speed| {
            Assumption::new("control.rotor_speeds", format!("{speed:.2} rpm"), reason)
        }),
    );
    let operation = &mut turbine.operation;
    operation.fixed_speed = speed.or(drivetrain.working(drivetrain.speed));
    Ok(())
}

/// Reads the set points that ServoDyn hands to a controller's library. Unused ones are zero.
fn read_library_interface(
    deck: Deck,
    drivetrain: &Drivetrain,
    operation: &mut Operation,
) -> Result<()> {
    operation.max_rotor_speed = drivetrain.geared(deck.optional("GenSpd_Dem")?);
    if let Some(highest) = operation.max_rotor_speed {
        let lowest = drivetrain.geared(deck.optional("GenSpd_MinOM")?);
        operation.min_rotor_speed = lowest.filter(|&lowest| lowest <= highest);
        operation.rated_power = deck.optional("GenPwr_Dem")?.filter(|&power| power > 0.0);
        operation.fine_pitch = deck.optional("Ptch_SetPnt")?;
    }
    Ok(())
}
