//! The shape of one blade, rigid or deformed, in the conventions of CCBlade.

use bladewright_api::aero::{AeroInput, Deformation};
use bladewright_api::math::{add, norm, subtract, unit};
use bladewright_api::{Error, Real, Result};

use crate::annulus::Element;
use crate::settings::Settings;
use crate::wake_corrections::Wake;

/// Radii closer than this fraction of the tip radius are the same.
pub const COINCIDENT: f64 = 1e-9;

pub struct Blade<T> {
    pub elements: Vec<Element<T>>,
    pub geometry: Vec<StationGeometry<T>>,
    /// The wake corrections for these radii, if the model has any.
    pub wake: Option<Wake<T>>,
}

/// The position of a station, and the weights of its loads in the rotor's totals.
pub struct StationGeometry<T> {
    /// Downwind along the shaft, against the motion, and outwards in the plane of rotation, m.
    pub position: [T; 3],
    /// The sine and cosine of the local cone angle, positive upwind.
    pub cone: [T; 2],
    /// Twist and elastic twist, rad.
    pub twist: T,
    /// The thrust per unit of `RelativeWind::normal`, by the trapezoid rule.
    pub thrust_weight: T,
    /// The torque per unit of `RelativeWind::tangential`.
    pub torque_weight: T,
    /// The flapwise root moment per unit of `RelativeWind::normal`.
    pub moment_weight: T,
}

/// The straight piece between two neighbours on the axis.
#[derive(Clone, Copy, Default)]
struct Segment<T> {
    /// Zero from the hub or tip to a station that lies on it.
    length: T,
    /// The sine and cosine of its cone angle; both zero without a length.
    cone: [T; 2],
}

impl<T: Real> Blade<T> {
    pub fn new(
        settings: &Settings,
        input: &AeroInput<T>,
        deformation: &[Deformation<T>],
    ) -> Result<Self> {
        let (rotor, count) = (&input.rotor, input.rotor.stations.len());
        let mut axis = Vec::with_capacity(count + 2);
        axis.push([T::ZERO, T::ZERO, rotor.hub_radius]);
        axis.extend(rotor.stations.iter().map(|station| station.position));
        axis.push(rotor.tip);
        // Whether a station lies on the hub or the tip is decided on the undeformed blade, so that
        // a deformation cannot switch its load on or off.
        let margin = COINCIDENT * rotor.tip[2].value();
        let apart = |k: usize| axis[k + 1][2].value() - axis[k][2].value() > margin;
        let (on_hub, on_tip) = (!apart(0), !apart(count));
        for (point, moved) in axis[1..].iter_mut().zip(deformation) {
            *point = add(point, &moved.displacement);
        }

        let (sin, cos) = rotor.cone.sin_cos();
        let coned = |&[x, y, z]: &[T; 3]| [x * cos - z * sin, y, z * cos + x * sin];
        let shaft: Vec<[T; 3]> = axis.iter().map(coned).collect();
        let mut segments = vec![Segment::default(); count + 1];
        for k in usize::from(on_hub)..=count - usize::from(on_tip) {
            if axis[k + 1][2].value() <= axis[k][2].value() {
                let station = k.min(count - 1) + 1;
                return Err(Error::input(format!(
                    "the deformed blade folds back at station {station}; stiffen it or lower the load"
                )));
            }
            let along = subtract(&shaft[k + 1], &shaft[k]);
            segments[k] = Segment { length: norm(&along), cone: unit(&[-along[0], along[2]]) };
        }

        let (hub, tip) = (rotor.hub_radius, axis[count + 1][2]);
        let (blades, momentum) = (rotor.blades as f64, &settings.momentum);
        let over_viscosity = input.air.density / input.air.viscosity;
        let (mut elements, mut geometry) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for (i, station) in rotor.stations.iter().enumerate() {
            let (radius, position) = (axis[i + 1][2], shaft[i + 1]);
            let on_axis = radius.value() <= margin;
            let fully_lost = (momentum.hub_loss && on_hub && i == 0)
                || (momentum.tip_loss && on_tip && i == count - 1);
            let force_scale = input.air.density * station.chord * 0.5;
            let mut element = Element {
                chord: station.chord,
                thickness: station.thickness,
                polar: station.polar,
                reynolds_per_speed: station.chord * over_viscosity,
                force_scale,
                loaded: !(fully_lost || on_axis),
                ..Element::default()
            };
            element.set_radii(blades, [hub, radius, tip], margin);
            elements.push(element);

            let (inner, outer) = (&segments[i], &segments[i + 1]);
            let [sin, cos] = unit(&add(&inner.cone, &outer.cone));
            // As in CCBlade, the cone angle of the inflow comes from the stations alone, while that
            // of the sums of loads also takes in the hub and the tip.
            let cone = match i {
                0 if count > 1 => outer.cone,
                _ if count > 1 && i == count - 1 => inner.cone,
                _ => [sin, cos],
            };
            let weight = (inner.length + outer.length) * force_scale * 0.5;
            let lever = (position[2] - shaft[0][2]) * cos - (position[0] - shaft[0][0]) * sin;
            geometry.push(StationGeometry {
                position,
                cone,
                twist: deformation
                    .get(i)
                    .map_or(station.twist, |moved| station.twist + moved.twist),
                thrust_weight: weight * cos,
                torque_weight: weight * position[2],
                moment_weight: weight * lever,
            });
        }
        let radii = axis.iter().map(|point| point[2] / tip);
        let wake = settings.wake.map(|terms| Wake::new(terms, &radii.collect::<Vec<_>>()));
        Ok(Self { elements, geometry, wake })
    }
}
