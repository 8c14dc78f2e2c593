//! What several metrics need: positions, dimensions and materials along the blade, and responses.

use bladewright_api::aero::{AeroStation, Rotor};
use bladewright_api::math::{norm, subtract};
use bladewright_api::metric::{MetricInput, Site, SolvedSection, WindBin};
use bladewright_api::{Error, Material, Real, Response, Result, make};

/// The fraction of the span at a position.
pub fn span_fraction<T: Real>(rotor: &Rotor<T>, position: &[T; 3]) -> T {
    (position[2] - rotor.hub_radius) / (rotor.tip[2] - rotor.hub_radius)
}

/// The distance between two positions.
pub fn distance<T: Real>(a: &[T; 3], b: &[T; 3]) -> T {
    norm(&subtract(b, a))
}

/// Interpolates linearly at `x` between points `[x, y]` in ascending order. Beyond the ends, the
/// nearest value holds. Unlike `math::linear`, it carries the tangents of every `x`.
pub fn interpolate<T: Real>(points: impl IntoIterator<Item = [T; 2]>, x: T) -> T {
    let mut previous: Option<[T; 2]> = None;
    for [x1, y1] in points {
        if x.value() < x1.value() {
            return previous.map_or(y1, |[x0, y0]| y0 + (y1 - y0) * (x - x0) / (x1 - x0));
        }
        previous = Some([x1, y1]);
    }
    previous.map_or(T::ZERO, |[_, y]| y)
}

/// The outer dimensions of a section.
pub struct Shape<T> {
    /// The chord, m.
    pub chord: T,
    /// Thickness over chord.
    pub thickness: T,
    /// How far the reference axis lies behind the leading edge, over the chord.
    pub pitch_axis: T,
}

impl<T: Real> Shape<T> {
    /// Reads the section's layup, or the rotor's stations for a blade given as stiffness tables.
    pub fn of(section: &SolvedSection<T>, rotor: &Rotor<T>) -> Self {
        let layup = &section.layup;
        if layup.chord.value() > 0.0 {
            return Self {
                chord: layup.chord,
                thickness: layup.thickness,
                pitch_axis: layup.pitch_axis,
            };
        }
        let at = |value: fn(&AeroStation<T>) -> T| {
            let points = rotor.stations.iter().map(|s| [s.position[2], value(s)]);
            interpolate(points, section.position[2])
        };
        Self {
            chord: at(|s| s.chord),
            thickness: at(|s| s.thickness),
            pitch_axis: at(|s| s.pitch_axis),
        }
    }
}

/// The point of the power curve at the rated wind speed. It also checks that every point has the
/// flow at each station.
pub fn rated<T>(input: &MetricInput<T>) -> Result<&WindBin<T>> {
    let count = input.rotor.stations.len();
    let complete = count > 0 && input.operation.iter().all(|bin| bin.loads.stations.len() == count);
    let bin = input.operation.get(input.rated).filter(|_| complete);
    bin.ok_or_else(|| Error::input("the power curve is missing, or the flow along the blade"))
}

/// The materials that the blade has any mass of, each with its index in `material_masses`.
pub fn materials_in_use<T: Real>(input: &MetricInput<T>) -> Vec<(usize, &Material)> {
    let own = input.sections.first().map_or(&[][..], |section| &section.properties.materials);
    let used = |index: usize| input.sections.iter().any(|s| material_mass(s, index).value() > 0.0);
    input.materials.iter().chain(own).enumerate().filter(|&(index, _)| used(index)).collect()
}

/// The mass per length of one material, kg/m.
pub fn material_mass<T: Real>(section: &SolvedSection<T>, index: usize) -> T {
    section.properties.material_masses.get(index).copied().unwrap_or(T::ZERO)
}

/// A response that is the largest of its parts. Without parts, it has no value.
pub fn largest<T: Real>(name: &str, parts: Vec<T>, places: Vec<String>) -> Response<T> {
    let values = parts.iter().copied().reduce(Real::max).into_iter().collect();
    make!(Response { name: name.into(), values, parts, places })
}

/// A response of one number, if it could be computed.
pub fn optional<T: Real>(name: &str, value: Option<T>) -> Response<T> {
    make!(Response { name: name.into(), values: value.into_iter().collect() })
}

/// The wind's standard deviation by the normal turbulence model of IEC 61400-1, m/s:
/// `Iref (0.75 V + 5.6 m/s)`.
pub fn wind_std_dev<T: Real>(site: &Site, wind_speed: T) -> T {
    (wind_speed * 0.75 + 5.6) * site.turbulence_intensity
}
