//! The units of studies and results, in the SI units that the models use.

/// Radians per degree.
pub const DEGREE: f64 = std::f64::consts::PI / 180.0;
/// Rad/s per rpm.
pub const RPM: f64 = std::f64::consts::PI / 30.0;
pub const HOURS_PER_YEAR: f64 = 8760.0;
