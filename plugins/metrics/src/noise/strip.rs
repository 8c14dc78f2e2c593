//! What a noise model is given and returns for one strip of the blade.

use bladewright_api::Real;
use bladewright_api::aero::Air;

use super::bands::Spectrum;
use super::directivity::Directivity;

/// An airfoil and the flow round it.
pub struct Strip<'a, T> {
    pub air: &'a Air<T>,
    /// The chord, m.
    pub chord: T,
    /// Thickness over chord.
    pub thickness: T,
    /// The speed of the relative wind, m/s.
    pub speed: T,
    /// The angle of attack, rad.
    pub angle_of_attack: T,
    /// The standard deviation of the wind, m/s.
    pub wind_std_dev: T,
    /// The length scale of the turbulence, m.
    pub turbulence_length: f64,
}

impl<T: Real> Strip<'_, T> {
    pub fn mach(&self) -> T {
        self.speed / self.air.speed_of_sound
    }

    pub fn reynolds(&self) -> T {
        self.speed * self.chord * self.air.density / self.air.viscosity
    }
}

/// The sound of one mechanism, at a distance of 1 m in the direction where its directivity is 1.
pub struct Emission<T> {
    /// The mechanism's name in the tables.
    pub source: &'static str,
    pub pattern: Directivity,
    pub spectrum: Spectrum<T>,
}

/// The mechanisms of a noise model.
pub trait NoiseModel {
    /// What one metre of span emits.
    fn per_span<T: Real>(&self, strip: &Strip<T>) -> Vec<Emission<T>>;

    /// What the tip emits on top of that.
    fn at_tip<T: Real>(&self, _strip: &Strip<T>) -> Vec<Emission<T>> {
        Vec::new()
    }
}
