//! Reads airfoil shapes and polars. The format is recognised from a file's content.

mod aerodyn;
mod coordinates;
mod polars;
pub(crate) mod qblade;

use std::path::Path;

use bladewright_api::polar::Sweep;
use bladewright_api::{Error, Result};

pub(crate) use self::aerodyn::Columns;
pub(crate) use self::coordinates::outline;
pub(crate) use self::polars::{is_polar, says_corrected, sweep};
use crate::text::Text;

/// Reads a Selig, Lednicer, AeroDyn or CSV outline, on a unit chord and from the trailing edge over
/// the suction side and back.
pub fn read_coordinates(path: &Path) -> Result<Vec<[f64; 2]>> {
    let points = outline(&Text::read_table(path, |sheet| outline(sheet).is_ok())?)?;
    if points.is_empty() {
        return Err(Error::input("holds no coordinates, as NumCoords is 0").at(path.display()));
    }
    Ok(points)
}

/// Reads XFOIL, AeroDyn 13 or 15, QBlade or tabulated polars. An unstated Reynolds number is zero.
pub fn read_polars(path: &Path) -> Result<Vec<Sweep>> {
    sweeps(&Text::read_table(path, is_polar)?, Columns::USUAL)
}

/// The polars of a file in any format; `columns` is the layout of AeroDyn 15 tables.
pub(crate) fn sweeps(text: &Text, columns: Columns) -> Result<Vec<Sweep>> {
    let read = aerodyn::version_15(text, columns)
        .or_else(|| aerodyn::version_13(text))
        .or_else(|| qblade::read(text))
        .or_else(|| polars::tabulated(text));
    let sweeps = read.unwrap_or_else(|| {
        let cause = "is not an XFOIL or AeroDyn polar, and has no header such as `alpha,cl,cd,cm`";
        Err(polars::refusal(text).unwrap_or_else(|| text.error(1, cause)))
    })?;
    // Finite input can still overflow when its unit is converted or repeated rows are averaged.
    let is_finite = |own: &Sweep| {
        let columns = [&own.angles, &own.lift, &own.drag, &own.moment];
        columns.into_iter().flatten().chain([&own.reynolds]).all(|x| x.is_finite())
    };
    match sweeps.iter().position(|own| !is_finite(own)) {
        Some(i) => Err(Error::input(format!("polar {} holds a number that is too large", i + 1))
            .at(text.path.display())),
        None => Ok(sweeps),
    }
}
