//! The limits of operation, from the parameter file of ROSCO or of the DTU or TUB controller.

use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_turbine::{Operation, PitchTable};

use super::Model;
use crate::rotor::min_pitch::{set_minimum_pitch, wpdata};
use crate::rotor::openfast::read_rosco;
use crate::syntax::keywords::Keywords;
use crate::syntax::words::{decimal, numbers};
use crate::text::Text;

// The parts of the table of fields.
const DTU: &str = "DTU controller";
const TUB: &str = "TUB controller";

/// One rad/s in rpm.
const RPM: f64 = 30.0 / PI;

/// Returns whether the turbine has a controller. A fault in its files is only warned of, since a
/// study can give the same limits.
pub(super) fn read(model: &mut Model, turbine: &Keywords) -> Result<bool> {
    let read = match turbine.choice("CONTROLLERTYPE", 3)? {
        None | Some(0) => return Ok(false),
        Some(1) => read_bladed,
        Some(2) => read_dtu,
        _ => read_tub,
    };
    if let Err(error) = model.open(turbine, "PARAMETERFILE").and_then(|text| read(model, &text)) {
        model.turbine.operation = Operation::default();
        model.files.note(format!(
            "the controller's rated power, rotor speeds and minimum pitch are not used: {error}"
        ));
    }
    Ok(true)
}

fn read_bladed(model: &mut Model, text: &Text) -> Result<()> {
    let cause = "of the controllers with Bladed's interface, only ROSCO's parameters are read";
    read_rosco(text, model.turbine, model.files).unwrap_or_else(|| Err(text.error(1, cause)))
}

/// Reads lines of `constant <number> <value>`. The power is in kW, the speeds are the rotor's in
/// rad/s, and the pitch is in degrees.
fn read_dtu(model: &mut Model, text: &Text) -> Result<()> {
    let mut constants = Vec::new();
    for (line, content) in text.lines() {
        let command = content.split(';').next().unwrap_or_default().trim().to_lowercase();
        let Some(arguments) = command.strip_prefix("constant") else { continue };
        let [number, value, ..] = numbers(arguments)[..] else {
            return Err(text.error(line, "a constant needs its number and its value"));
        };
        model.field(DTU, &format!("constant_{number}"), &value.to_string());
        constants.push((number, value, line));
    }
    let find = |number: f64| constants.iter().rfind(|own| own.0 == number);
    let positive = |number| find(number).map(|own| own.1).filter(|value| *value > 0.0);
    let power = positive(1.0).ok_or_else(|| text.error(1, "`constant 1` gives no rated power"))?;
    let operation = &mut model.turbine.operation;
    operation.rated_power = Some(1e3 * power);
    operation.min_rotor_speed = find(2.0).map(|own| own.1 * RPM);
    operation.max_rotor_speed = positive(3.0).map(|speed| speed * RPM);
    operation.tip_speed_ratio = positive(49.0);
    if let (Some(gain), Some(ratio)) = (positive(11.0), positive(49.0)) {
        let reason = format!(
            "the controller's constant 49; its torque gain of {gain:e} N m s² is taken to hold \
             that ratio"
        );
        model.assume("control.tip_speed_ratio", ratio, &reason);
    }
    if positive(49.0).is_some() {
        model.accept(|field| field.name == "constant_11");
    }
    match find(5.0) {
        Some(&(_, pitch, _)) if pitch.abs() < 90.0 => {
            model.turbine.operation.fine_pitch = Some(pitch);
        }
        // Any other number is the ending of a file with a pitch for each wind speed.
        Some(&(_, ending, line)) => {
            let file = model.files.open(text, line, &format!("wpdata.{}", ending.trunc()));
            match file.and_then(|file| wpdata(&file)) {
                Ok(table) => set_minimum_pitch(&mut model.turbine.operation, table),
                Err(error) => model.files.note(format!(
                    "the controller's table of minimum pitch is not used, so thrust may be too \
                     high: {error}"
                )),
            }
        }
        None => {}
    }
    Ok(())
}

/// Reads an XML file in SI units, whose speeds are the rotor's and whose angles are in radians.
fn read_tub(model: &mut Model, text: &Text) -> Result<()> {
    let parameters = parameters(text);
    for parameter in &parameters {
        model.field(TUB, parameter.name, &parameter.values.join(" "));
    }
    let list = |name: &str| -> Result<Vec<f64>> {
        let found = parameters.iter().find(|own| own.name.eq_ignore_ascii_case(name));
        let Some(found) = found else { return Ok(Vec::new()) };
        let values = found.values.iter().map(|word| decimal(word)).collect::<Option<_>>();
        values.ok_or_else(|| {
            text.error(text.line_of(found.offset), format!("`{name}` needs numbers"))
        })
    };
    let single = |name| list(name).map(|values| values.first().copied());
    let power = single("Rated_Power")?.ok_or_else(|| text.error(1, "there is no `Rated_Power`"))?;
    let operation = &mut model.turbine.operation;
    operation.rated_power = Some(power);
    operation.max_rotor_speed = single("Omega_Rated")?.map(|speed| speed * RPM);
    operation.min_rotor_speed = single("TC_Omega_Min")?.map(|speed| speed * RPM);
    let stop = single("PC_Hard_Min_Pitch")?;
    operation.fine_pitch = stop.map(f64::to_degrees);

    let (wind_speeds, pitches) = (list("PC_MinPitchBP")?, list("PC_MinPitchLUT")?);
    if wind_speeds.len() != pitches.len() || !wind_speeds.is_sorted_by(|a, b| a < b) {
        let cause = "`PC_MinPitchBP` must ascend, with one entry for each of `PC_MinPitchLUT`";
        return Err(text.error(1, cause));
    }
    if !pitches.is_empty() {
        let pitches = pitches.iter().map(|pitch| pitch.max(stop.unwrap_or(*pitch)).to_degrees());
        set_minimum_pitch(operation, PitchTable { wind_speeds, pitches: pitches.collect() });
    }
    Ok(())
}

/// An XML element that holds a value, a list of `Element`s, or a `Control_Flag`.
struct Parameter<'a> {
    name: &'a str,
    values: Vec<&'a str>,
    offset: usize,
}

fn parameters(text: &Text) -> Vec<Parameter<'_>> {
    let mut found: Vec<Parameter> = Vec::new();
    let mut comment_end = 0;
    for (offset, _) in text.content.match_indices('<') {
        let rest = &text.content[offset + 1..];
        if offset >= comment_end && rest.starts_with("!--") {
            comment_end = offset + rest.find("-->").unwrap_or(rest.len());
        }
        let (tag, value) = rest.split('<').next().and_then(|own| own.split_once('>')).unzip();
        let (tag, value) = (tag.unwrap_or_default(), value.unwrap_or_default().trim());
        if offset <= comment_end && comment_end > 0 || !tag.starts_with(char::is_alphabetic) {
            continue;
        }
        let (name, attributes) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
        let flag = attributes.split_once("Control_Flag=").and_then(|own| own.1.split('"').nth(1));
        let value = flag.or((!value.is_empty()).then_some(value));
        match found.last_mut() {
            Some(list) if name.eq_ignore_ascii_case("Element") => list.values.extend(value),
            _ => found.push(Parameter { name, values: value.into_iter().collect(), offset }),
        }
    }
    found.retain(|parameter| !parameter.values.is_empty());
    found
}
