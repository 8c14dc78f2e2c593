//! OpenFAST's binary output, in its four layouts.

use bladewright_api::{Error, Result};

use super::{Channel, Series, bare_unit};
use crate::binary::{Cursor, damaged_header};

/// The layout that stores every time. The others store only the first time and the step.
const WITH_TIME: i16 = 1;
/// The layout that stores doubles; the others store scaled 16-bit integers.
const UNCOMPRESSED: i16 = 3;
/// The layout that states the length of a name; the others use ten characters.
const WITH_NAME_LENGTH: i16 = 4;

pub fn parse(bytes: &[u8]) -> Result<Series> {
    let mut file = Cursor(bytes);
    let layout = i16::from_le_bytes(file.field()?);
    if !(1..=4).contains(&layout) {
        let cause = format!("is no OpenFAST binary output: it starts with {layout}, not 1 to 4");
        return Err(Error::input(cause));
    }
    let width = if layout == WITH_NAME_LENGTH { i16::from_le_bytes(file.field()?) } else { 10 };
    if width < 1 {
        return Err(damaged_header("the length of a name", width));
    }
    let width = width as usize;
    let channels = file.count("the number of channels", 1)?;
    let steps = file.count("the number of time steps", 2)?;
    let time_scaling = if layout == WITH_TIME {
        [file.double("the time's scale", |x| x > 0.0)?, file.double("its offset", |_| true)?]
    } else {
        [file.double("the first time", |_| true)?, file.double("the time step", |x| x > 0.0)?]
    };
    let packed = layout != UNCOMPRESSED;
    let factors = [if packed { channels } else { 0 }, 4];
    let scales = file.take("the channels' scales", &factors)?.as_chunks().0;
    let offsets = file.take("the channels' offsets", &factors)?.as_chunks().0;
    let description = file.count("the length of the description", 0)?;
    file.take("the description", &[description])?;
    let names = file.take("the channels' names", &[channels + 1, width])?;
    let units = file.take("the channels' units", &[channels + 1, width])?;
    let instants = file.take("the times", &[if layout == WITH_TIME { steps } else { 0 }, 4])?;
    let what = format!("{steps} time steps of {channels} channels");
    let data = file.take(&what, &[steps, channels, if packed { 2 } else { 8 }])?;

    let instant = |step: usize| match instants.as_chunks().0.get(step) {
        Some(&raw) => (f64::from(i32::from_le_bytes(raw)) - time_scaling[1]) / time_scaling[0],
        None => time_scaling[0] + step as f64 * time_scaling[1],
    };
    let time: Vec<f64> = (0..steps).map(instant).collect();
    let rises = |pair: &[f64]| pair[1] > pair[0] && (pair[1] - pair[0]).is_finite();
    if let Some(step) = time.windows(2).position(|pair| !rises(pair)) {
        return Err(Error::input(format!("the time does not rise after step {}", step + 1)));
    }
    let channel = |index: usize| {
        // The first name and unit are the time's.
        let label = |all: &[u8]| -> String {
            let latin: String =
                all[(index + 1) * width..][..width].iter().map(|&b| char::from(b)).collect();
            latin.replace(char::is_control, " ").trim().into()
        };
        let value = |step: usize| {
            let at = step * channels + index;
            if !packed {
                return f64::from_le_bytes(data.as_chunks().0[at]);
            }
            let [scale, offset] = [scales, offsets].map(|all| f32::from_le_bytes(all[index]));
            let raw = f64::from(i16::from_le_bytes(data.as_chunks().0[at]));
            (raw - f64::from(offset)) / f64::from(scale)
        };
        let (name, values) = (label(names), (0..steps).map(value).collect::<Vec<_>>());
        match values.iter().position(|value| !value.is_finite()) {
            Some(step) => Err(Error::input(format!("`{name}` is no number at {} s", time[step]))),
            None => Ok(Channel { name, unit: bare_unit(&label(units)), values }),
        }
    };
    let channels = (0..channels).map(channel).collect::<Result<_>>()?;
    Ok(Series { time, channels, skipped: Vec::new() })
}
