//! The set points in the ROSCO controller's `DISCON.IN`. Its angles are in rad, and its speeds are
//! the generator's, in rad/s.

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Operation, PitchTable, Turbine};

use super::control::RPM;
use super::fields::{Fields, Part};
use crate::rotor::model_files::{ModelFiles, name};
use crate::syntax::deck::{Deck, Entry};
use crate::text::Text;

/// The relative difference of two radii, or of two efficiencies, that is worth a warning.
const MISMATCH: f64 = 0.02;

struct Settings<'a> {
    text: &'a Text,
    entries: Vec<Entry<'a>>,
}

impl<'a> Settings<'a> {
    fn new(text: &'a Text) -> Self {
        Self { text, entries: Deck::new(text).entries_with_marked_keys() }
    }

    fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().copied().find(|entry| entry.key.eq_ignore_ascii_case(key))
    }

    fn entry(&self, key: &str) -> Result<Entry<'a>> {
        let cause = || format!("the file ends without the line of `{key}`");
        self.get(key).ok_or_else(|| self.text.error(self.text.lines().count(), cause()))
    }

    fn optional(&self, key: &str) -> Result<Option<f64>> {
        self.get(key).map(Entry::number).transpose()
    }

    fn positive(&self, key: &str) -> Result<f64> {
        let entry = self.entry(key)?;
        let fault = || self.text.error(entry.line, format!("`{key}` must be positive"));
        Some(entry.number()?).filter(|&value| value > 0.0).ok_or_else(fault)
    }
}

pub fn recognises(text: &Text) -> bool {
    Settings::new(text).get("PC_RefSpd").is_some()
}

/// Sets the operation. `generator_efficiency` is ServoDyn's, if the model has that.
pub fn read(
    text: &Text,
    generator_efficiency: Option<f64>,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
    fields: &mut Fields,
) -> Result<()> {
    let settings = Settings::new(text);
    fields.add_entries(Part::Rosco, &settings.entries);
    let to_rotor = 1.0 / (RPM * settings.positive("WE_GearboxRatio")?);
    let highest = to_rotor * settings.positive("PC_RefSpd")?;
    let lowest =
        settings.optional("VS_MinOMSpd")?.map(|speed| (to_rotor * speed).max(0.0).min(highest));
    let (radius, own_radius) =
        (turbine.hub_radius + turbine.blade.length.at(1.0), settings.positive("WE_BladeRadius")?);
    // The controller sets the speed from its own radius, whatever the rotor's is.
    let scale = radius / own_radius;
    let ratio = settings.optional("VS_TSRopt")?.filter(|&ratio| ratio > 0.0);
    let stop = settings.optional("PC_MinPit")?.unwrap_or(f64::MIN);
    let is_fixed = settings.optional("PC_ControlMode")? == Some(0.0)
        || settings.optional("VS_FBP")?.is_some_and(|mode| mode != 0.0);
    turbine.operation = Operation {
        rated_power: Some(settings.positive("VS_RtPwr")?),
        min_rotor_speed: lowest,
        max_rotor_speed: Some(highest),
        tip_speed_ratio: ratio.map(|ratio| ratio * scale),
        fine_pitch: Some(settings.entry("PC_FinePit")?.number()?.max(stop).to_degrees()),
        fixed_pitch: is_fixed.then_some(true),
        ..turbine.operation.clone()
    };
    if !is_fixed && settings.optional("PS_Mode")?.is_some_and(|mode| mode > 0.0) {
        turbine.operation.min_pitch_table = Some(pitch_table(&settings)?);
    }
    read_wind_range(&settings, turbine)?;

    if (scale - 1.0).abs() > MISMATCH {
        files.note(format!(
            "{} is tuned for a radius of {own_radius} m, but the rotor's is {radius:.2} m",
            name(text)
        ));
    }
    if let Some(own) = settings.optional("VS_GenEff")?
        && let Some(generator_efficiency) = generator_efficiency
        && (own / (100.0 * generator_efficiency) - 1.0).abs() > MISMATCH
    {
        files.note(format!(
            "not used, from ROSCO: `VS_GenEff` = {own}. ServoDyn's `GenEff` of {:.2} % holds",
            100.0 * generator_efficiency
        ));
    }
    Ok(())
}

fn pitch_table(settings: &Settings) -> Result<PitchTable> {
    let (winds, pitches) = (settings.entry("PS_WindSpeeds")?, settings.entry("PS_BldPitchMin")?);
    let (wind_speeds, angles) = (winds.numbers()?, pitches.numbers()?);
    if wind_speeds.len() != angles.len() {
        let cause =
            format!("{} pitches are given for {} wind speeds", angles.len(), wind_speeds.len());
        return Err(settings.text.error(pitches.line, cause));
    }
    if !wind_speeds.is_sorted() {
        return Err(settings.text.error(winds.line, "the wind speeds must ascend"));
    }
    // Some versions of the tuning repeat the rated wind speed.
    let mut rows: Vec<(f64, f64)> = wind_speeds.into_iter().zip(angles).collect();
    rows.dedup_by(|a, b| a.0 == b.0);
    let (wind_speeds, pitches) =
        rows.into_iter().map(|(wind, own)| (wind, own.to_degrees())).unzip();
    Ok(PitchTable { wind_speeds, pitches })
}

/// ROSCO has no cut-in or cut-out, but its tuning tabulates the wind speeds between the two.
fn read_wind_range(settings: &Settings, turbine: &mut Turbine) -> Result<()> {
    let speeds = settings.get("WE_FOPoles_v").map(Entry::numbers).transpose()?.unwrap_or_default();
    if let [first, .., last] = speeds[..]
        && 0.0 < first
        && first < last
    {
        (turbine.operation.cut_in, turbine.operation.cut_out) = (Some(first), Some(last));
        let reason = "an end of the wind speeds that ROSCO is tuned for";
        for (key, speed) in [("control.cut_in", first), ("control.cut_out", last)] {
            turbine.assumptions.push(Assumption::new(key, format!("{speed} m/s"), reason));
        }
    }
    Ok(())
}
