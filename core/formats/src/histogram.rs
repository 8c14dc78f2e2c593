//! Reads a site's wind histogram: how often each wind speed occurs.

use std::path::Path;

use bladewright_api::Result;

use crate::syntax::sheet::{Sheet, Unit};
use crate::text::Text;

const SPEED: &[&str] = &["windspeed", "windspeeds", "speed", "wind", "v", "u", "ws"];
const FREQUENCY: &[&str] =
    &["frequency", "frequencies", "hours", "count", "counts", "probability", "share", "f"];

/// Reads the wind speeds, m/s, and their frequencies. If the columns have unknown names or none,
/// the first is the speed and the second the frequency.
pub fn read_histogram(path: &Path) -> Result<[Vec<f64>; 2]> {
    let text = Text::read_table(path, |sheet| Sheet::find(sheet, &[SPEED, FREQUENCY]).is_some())?;
    let sheet = Sheet::find(&text, &[SPEED, FREQUENCY])
        .or_else(|| Sheet::unnamed(&text, [SPEED[0], FREQUENCY[0]]))
        .ok_or_else(|| text.error(1, "two columns are expected: wind speed and frequency"))??;
    let column = |names, unit| sheet.numbers(names, unit).map(Option::unwrap_or_default);
    Ok([column(SPEED, Unit::Speed)?, column(FREQUENCY, Unit::Any)?])
}
