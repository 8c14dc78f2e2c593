//! How closely the iterative solvers approach equilibrium.

/// The relative error, in the energy norm, to which section forces are iterated.
pub const TOLERANCE: f64 = 1e-13;
/// The same for their tangents. It can be looser, because only values are used in finite
/// differences.
pub const TANGENT_TOLERANCE: f64 = 1e-9;
