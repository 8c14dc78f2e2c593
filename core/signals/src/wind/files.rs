//! Turbulence from TurbSim's `.bts` files and from Mann boxes as HAWC2 reads them.

use std::path::{Path, PathBuf};

use bladewright_api::{Error, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::grid::{Axis, Grid};
use super::require;
use crate::binary::{self, Cursor};

/// The first field of a `.bts` file says whether its wind ends or repeats.
const FINITE: i16 = 7;
const PERIODIC: i16 = 8;

/// Reads a TurbSim full-field file, without its tower points. Its values include the mean wind.
pub fn turbsim(path: &Path, hub_height: f64) -> Result<Grid> {
    let bytes = binary::read(path)?;
    let mut file = Cursor(&bytes);
    let kind = i16::from_le_bytes(file.field()?);
    if kind != FINITE && kind != PERIODIC {
        let cause = format!("is no TurbSim `.bts` file: it starts with {kind}, not 7 or 8");
        return Err(Error::input(cause));
    }
    let rows = file.count("the number of grid rows", 2)?;
    let columns = file.count("the number of grid columns", 2)?;
    let tower = file.count("the number of tower points", 0)?;
    let steps = file.count("the number of time steps", 2)?;
    let positive = |x| x > 0.0;
    let dz = file.single("the vertical spacing", positive)?;
    let dy = file.single("the lateral spacing", positive)?;
    let step = file.single("the time step", positive)?;
    let speed = file.single("the mean wind speed", positive)?;
    file.single("the hub height", |_| true)?;
    let bottom = file.single("the height of the lowest row", |_| true)?;
    let mut packing = [(0.0, 0.0); 3];
    for (scale, offset) in &mut packing {
        *scale = file.single("a component's scale", |x| x.abs() > 1e-3)?;
        *offset = file.single("a component's offset", |x| x.abs() < 1e30)?;
    }
    let description = file.count("the length of the description", 0)?;
    file.take("the description", &[description])?;
    let points = rows.saturating_mul(columns).saturating_add(tower);
    let what = format!("{steps} time steps of {columns} by {rows} points");
    let data = file.take(&what, &[steps, points, 6])?.as_chunks::<2>().0;

    let mut values = Vec::with_capacity(columns * rows * steps);
    for point in (0..columns).flat_map(|column| (0..rows).map(move |row| row * columns + column)) {
        values.extend((0..steps).map(|step| {
            std::array::from_fn(|i| {
                let raw = i16::from_le_bytes(data[3 * (step * points + point) + i]);
                ((f64::from(raw) - packing[i].1) / packing[i].0) as f32
            })
        }));
    }
    let y = Axis::centred(dy, columns);
    // As in OpenFAST, a field that does not repeat starts half its width past the rotor, so that it
    // also covers a yawed rotor.
    let first = if kind == PERIODIC { 0.0 } else { y.first / speed };
    Ok(Grid {
        y,
        z: Axis { first: bottom - hub_height, step: dz, count: rows },
        time: Axis { first, step, count: steps },
        periodic: kind == PERIODIC,
        speed,
        values,
    })
}

/// A box of turbulence in three files of single-precision numbers, which have no header.
///
/// `z` runs fastest and upwards, then `y` from left to right seen from upwind, then the planes
/// along `x`. The box repeats.
#[derive(Clone, Debug, PartialEq)]
pub struct MannBox {
    /// The files of the components along `x`, `y` and `z`.
    pub files: [PathBuf; 3],
    /// The number of points along `x`, `y` and `z`.
    pub points: [usize; 3],
    /// The distance between them, m.
    pub spacing: [f64; 3],
    /// The standard deviation along the wind, m/s, to which the whole box is scaled. With `None`
    /// the box is used as it is.
    pub deviation: Option<f64>,
    /// The end of the box that reaches the rotor first.
    pub front: BoxFront,
}

/// The end of a Mann box that reaches the rotor first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum BoxFront {
    /// The planes are stored in the downwind direction, as Mann generators write them.
    #[default]
    LastPlane,
    /// The planes are stored in the order of time, as TurbSim writes and OpenFAST reads them.
    FirstPlane,
}

impl MannBox {
    pub(super) fn read(&self, speed: f64) -> Result<Grid> {
        require("the mean wind speed", speed, "positive to carry turbulence", speed > 0.0)?;
        for (points, spacing) in self.points.into_iter().zip(self.spacing) {
            require("a Mann box's number of points", points as f64, "at least 2", points >= 2)?;
            require("a Mann box's spacing", spacing, "positive", spacing > 0.0)?;
        }
        let [planes, columns, rows] = self.points;
        let mut values = Vec::new();
        for (component, path) in self.files.iter().enumerate() {
            let fail = |cause: String| Error::input(cause).at(path.display());
            let bytes = binary::read(path).map_err(|error| error.at(path.display()))?;
            let expected = self.points.iter().fold(4_u128, |all, &n| all.saturating_mul(n as u128));
            if expected != bytes.len() as u128 {
                return Err(fail(format!(
                    "has {} bytes, but a box of {planes} by {columns} by {rows} points has {expected}",
                    bytes.len()
                )));
            }
            values.resize(bytes.len() / 4, [0.0; 3]);
            for (index, &raw) in bytes.as_chunks().0.iter().enumerate() {
                let value = f32::from_le_bytes(raw);
                if value.is_nan() || value.abs() > 1e4 {
                    return Err(fail(format!(
                        "value {} is {value:e}, which is no wind speed",
                        index + 1
                    )));
                }
                let (plane, column) = (index / (rows * columns), index / rows % columns);
                let point = (columns - 1 - column) * rows + index % rows;
                let arrival = match self.front {
                    BoxFront::LastPlane => planes - 1 - plane,
                    BoxFront::FirstPlane => plane,
                };
                values[point * planes + arrival][component] = value;
            }
        }
        let mut grid = Grid {
            y: Axis::centred(self.spacing[1], columns),
            z: Axis::centred(self.spacing[2], rows),
            time: Axis { first: 0.0, step: self.spacing[0] / speed, count: planes },
            periodic: true,
            speed,
            values,
        };
        if let Some(target) = self.deviation {
            require("the wind's standard deviation", target, "zero or more", target >= 0.0)?;
            let found = grid.deviation(0);
            require(
                "the box's own standard deviation",
                found,
                "above 1e-6 m/s to scale it",
                found > 1e-6,
            )?;
            grid.scale([target / found; 3]);
        }
        Ok(grid)
    }
}
