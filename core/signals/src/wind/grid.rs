//! Wind on a vertical grid of points, over time.

use std::fmt;

use bladewright_api::{Error, Result};

/// Evenly spaced values of one coordinate.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub first: f64,
    pub step: f64,
    /// The number of values, which is at least two.
    pub count: usize,
}

impl Axis {
    pub fn centred(step: f64, count: usize) -> Self {
        Self { first: -0.5 * step * (count - 1) as f64, step, count }
    }

    pub fn last(&self) -> f64 {
        self.first + self.step * (self.count - 1) as f64
    }

    /// The index of the interval that holds a value, and the value's fraction of that interval. A
    /// value beyond the axis counts as its nearest end.
    #[inline]
    fn locate(&self, value: f64) -> (usize, f32) {
        let place = ((value - self.first) / self.step).clamp(0.0, (self.count - 1) as f64);
        let index = (place as u32 as usize).min(self.count - 2);
        (index, (place - index as f64) as f32)
    }
}

/// Frozen turbulence that passes the plane `x = 0`.
pub struct Grid {
    pub y: Axis,
    pub z: Axis,
    pub time: Axis,
    /// Whether the field repeats, with the first time step following the last.
    pub periodic: bool,
    /// The speed at which the field travels downwind, m/s.
    pub speed: f64,
    /// The wind, with time running fastest, then `z`, then `y`. In this order a blade station finds
    /// its next values in the processor's cache.
    pub values: Vec<[f32; 3]>,
}

impl Grid {
    /// The wind at a position and time, interpolated linearly in `y`, `z` and the delayed time.
    #[inline]
    pub fn at(&self, [x, y, z]: [f64; 3], time: f64) -> [f64; 3] {
        let (steps, time) = (self.time.count, time - x / self.speed);
        let (now, later) = if self.periodic {
            let period = self.time.step * steps as f64;
            let wrapped =
                if (0.0..period).contains(&time) { time } else { time.rem_euclid(period) };
            Axis { count: steps + 1, ..self.time }.locate(wrapped)
        } else {
            self.time.locate(time)
        };
        let next = if now + 1 == steps { 0 } else { now + 1 };
        let ((column, left), (row, up)) = (self.y.locate(y), self.z.locate(z));
        let mix = |a: [f32; 3], b: [f32; 3], share: f32| -> [f32; 3] {
            std::array::from_fn(|i| a[i] + share * (b[i] - a[i]))
        };
        let point = |column: usize, row: usize| {
            let start = (column * self.z.count + row) * steps;
            mix(self.values[start + now], self.values[start + next], later)
        };
        let along_column = |column| mix(point(column, row), point(column, row + 1), up);
        mix(along_column(column), along_column(column + 1), left).map(f64::from)
    }

    /// The standard deviation of a component over time, as a root mean square over the points.
    pub fn deviation(&self, component: usize) -> f64 {
        let variance = |series: &[[f32; 3]]| {
            let values = series.iter().map(|wind| f64::from(wind[component]));
            let mean = values.clone().sum::<f64>() / series.len() as f64;
            values.map(|value| (value - mean).powi(2)).sum::<f64>()
        };
        let sum: f64 = self.values.chunks(self.time.count).map(variance).sum();
        (sum / self.values.len() as f64).sqrt()
    }

    pub fn scale(&mut self, factors: [f64; 3]) {
        for wind in &mut self.values {
            *wind = std::array::from_fn(|i| wind[i] * factors[i] as f32);
        }
    }

    /// Checks that the grid covers a rotor of this radius, m, for this duration, s.
    pub fn check_covers(&self, radius: f64, duration: f64) -> Result<()> {
        // Files hold their sizes in single precision.
        let slack = 1.0 - 1e-5;
        let reach = self.y.last().min(self.z.last()).min(-self.z.first);
        if reach < slack * radius {
            return Err(Error::input(format!(
                "the wind field reaches {:.1} m to each side of the hub and from {:.1} to {:.1} m \
                 above it, which does not cover a rotor of radius {radius:.1} m",
                self.y.last(),
                self.z.first,
                self.z.last()
            )));
        }
        if !self.periodic && self.time.last() < slack * duration {
            return Err(Error::input(format!(
                "the wind field ends after {:.2} s and does not repeat, but the run takes {duration} s",
                self.time.last()
            )));
        }
        Ok(())
    }
}

impl fmt::Debug for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Grid");
        fields.field("y", &self.y).field("z", &self.z).field("time", &self.time);
        fields.finish_non_exhaustive()
    }
}
