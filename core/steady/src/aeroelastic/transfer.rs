//! Carries loads from the aerodynamic stations to the beam, and deflections back.
//!
//! The rotor is described in the coned frame at zero pitch. The beam turns with the pitch.

use std::array::from_fn;

use bladewright_api::aero::{Deformation, Flow, OperatingPoint, Rotor};
use bladewright_api::beam::{BeamLoads, Deflection, Spin};
use bladewright_api::math::{apply, cross, dot, join, multiply, norm, rotation, subtract};
use bladewright_api::{Real, make};

use crate::grid::{Grid, GridPlace};

/// The standard acceleration of gravity, m/s².
pub const GRAVITY: f64 = 9.806_65;

/// `math::unit`, rounded as a division. The stored results of releases rest on that rounding.
fn unit<T: Real>(vector: [T; 3]) -> [T; 3] {
    let length = norm(&vector);
    vector.map(|x| x / length)
}

/// The direction of a line at one of its points, from the nearest others that lie apart from it.
pub fn tangent<T: Real>(line: &[[T; 3]], at: usize) -> [T; 3] {
    let apart = |i: &usize| line[*i][2].value() != line[at][2].value();
    let (before, after) = ((0..at).rev().find(apart), (at..line.len()).find(apart));
    unit(subtract(&line[after.unwrap_or(at)], &line[before.unwrap_or(at)]))
}

/// The normal to an axis and to the blade's motion, pointing downwind.
fn normal<T: Real>(tangent: &[T; 3]) -> [T; 3] {
    unit([tangent[2], T::ZERO, -tangent[0]])
}

/// The aerodynamic, centrifugal and, at a given azimuth, gravity loads on the beam.
///
/// The normal force `f_n` and the tangential force `f_t` act at the quarter chord, which lies
/// `d = (pitch_axis - 1/4) c` ahead of the beam axis. With the section at the angle `θ` of twist,
/// pitch and elastic twist, the moment about that axis is `m + d (f_n cos θ + f_t sin θ)`, nose up.
pub fn beam_loads<T: Real>(
    grid: &Grid,
    rotor: &Rotor<T>,
    point: &OperatingPoint<T>,
    flows: &[Flow<T>],
) -> BeamLoads<T> {
    let rigid = rotor.stations.iter().map(|station| station.position).chain([rotor.tip]);
    let deformation = |i: usize| point.deformation.get(i).cloned().unwrap_or_default();
    let line: Vec<[T; 3]> = rigid
        .enumerate()
        .map(|(i, at)| from_fn(|k| at[k] + deformation(i).displacement[k]))
        .collect();
    let to_blade = rotation(2, point.pitch);

    let load = |(i, flow): (usize, &Flow<T>)| {
        let (station, along) = (&rotor.stations[i], tangent(&line, i));
        let mut force = normal(&along).map(|n| n * flow.normal_force);
        force[1] -= flow.tangential_force;
        let (sin, cos) = (station.twist + point.pitch + deformation(i).twist).sin_cos();
        let ahead = (station.pitch_axis - 0.25) * station.chord;
        let moment =
            flow.pitching_moment + ahead * (cos * flow.normal_force + sin * flow.tangential_force);
        let (force, moment) =
            (apply(&to_blade, &force), apply(&to_blade, &along.map(|t| t * moment)));
        join(&force, &moment)
    };
    let loads: Vec<[T; 6]> = flows.iter().enumerate().map(load).collect();
    let shared = |shares: &Vec<(usize, f64)>| {
        from_fn(|k| shares.iter().map(|&(i, weight)| loads[i][k] * weight).sum())
    };

    let from_shaft = multiply(&to_blade, &rotation(1, rotor.cone));
    let gravity = point.azimuth.map_or([T::ZERO; 3], |azimuth| {
        let tilted = apply(&rotation(1, -rotor.tilt), &[T::ZERO, T::ZERO, T::from(-GRAVITY)]);
        apply(&from_shaft, &apply(&rotation(0, -azimuth), &tilted))
    });
    make!(BeamLoads {
        distributed: grid.load_shares.iter().map(shared).collect(),
        gravity,
        spin: make!(Spin { velocity: apply(&from_shaft, &[point.rotor_speed, T::ZERO, T::ZERO]) }),
    })
}

/// How far a section has turned towards feather, from its rotation vector and undeformed axis.
pub fn elastic_twist<T: Real>(turn: [T; 3], axis: [T; 3], large: bool) -> T {
    if large { chord_angle(turn, axis, T::ZERO) } else { -dot(&turn, &axis) }
}

/// The angle of an untwisted chord, turned and then pitched, from the plane that holds the turned
/// axis and the blade's motion. That is the angle which the flow sees.
///
/// A vector `v` is turned by Rodrigues' formula, where `ψ` is the length of the rotation vector `t`:
/// `v + (sin ψ / ψ) t × v + ((1 - cos ψ) / ψ²) t × (t × v)`.
fn chord_angle<T: Real>(turn: [T; 3], axis: [T; 3], pitch: T) -> T {
    let angle = norm(&turn);
    let (first, second) = match angle.value() < 1e-8 {
        true => (T::ONE, T::from(0.5)),
        false => (angle.sin() / angle, ((angle * 0.5).sin() / angle).powi(2) * 2.0),
    };
    let turned = |v: [T; 3]| {
        let once = cross(&turn, &v);
        let twice = cross(&turn, &once);
        apply(&rotation(2, -pitch), &from_fn(|k| v[k] + once[k] * first + twice[k] * second))
    };
    let (chord, axis) = (turned(cross(&axis, &normal(&axis))), turned(axis));
    dot(&chord, &normal(&axis)).atan2(dot(&chord, &cross(&axis, &normal(&axis))))
}

/// The deformation at each station and at the tip.
///
/// For `large` rotations it includes what pitching does to a curved blade: the prebend turns into
/// sweep, and a sloping section turns by less than the pitch.
pub fn deformation<T: Real>(
    grid: &Grid,
    line: &[[T; 3]],
    pitch: T,
    beam: &Deflection<T>,
    large: bool,
) -> Vec<Deformation<T>> {
    let to_rotor = rotation(2, -pitch);
    let at_node = |(node, motion): (usize, &[T; 6])| {
        let (turn, axis) = (from_fn(|k| motion[k + 3]), tangent(line, node));
        let carried = if large { line[node] } else { [T::ZERO; 3] };
        let [x, y, z] = apply(&to_rotor, &from_fn(|k| carried[k] + motion[k]));
        let twist = if large {
            chord_angle(turn, axis, pitch) - pitch
        } else {
            elastic_twist(turn, axis, false)
        };
        [x - carried[0], y - carried[1], z - carried[2], twist]
    };
    let nodes: Vec<[T; 4]> = beam.displacements.iter().enumerate().map(at_node).collect();
    let at_span = |&span: &f64| {
        let [x, y, z, twist] =
            from_fn(|k| GridPlace::locate(&grid.nodes, span).blend(|node| nodes[node][k]));
        make!(Deformation { displacement: [x, y, z], twist })
    };
    grid.stations.iter().chain(&[1.0]).map(at_span).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use bladewright_api::aero::AeroStation;

    use super::*;

    fn loads(point: &OperatingPoint) -> BeamLoads {
        let station = make!(AeroStation { position: [0.0, 0.0, 5.0], chord: 2.0, pitch_axis: 0.5 });
        let rotor = make!(Rotor { tip: [0.0, 0.0, 10.0], stations: vec![station] });
        let grid = Grid { load_shares: vec![vec![(0, 1.0)]], ..Grid::default() };
        beam_loads(
            &grid,
            &rotor,
            point,
            &[make!(Flow { normal_force: 100.0, tangential_force: 10.0 })],
        )
    }

    fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
    }

    #[test]
    fn lift_ahead_of_the_axis_turns_the_nose_up_and_gravity_drives_a_falling_blade() {
        let falling = loads(&make!(OperatingPoint { azimuth: Some(FRAC_PI_2) }));
        assert_near(falling.distributed[0], [100.0, -10.0, 0.0, 0.0, 0.0, 50.0]);
        assert_near(falling.gravity, [0.0, -GRAVITY, 0.0]);
    }

    #[test]
    fn a_feathered_blade_takes_thrust_towards_its_trailing_edge() {
        let feathered = loads(&make!(OperatingPoint { pitch: FRAC_PI_2, rotor_speed: 1.0 }));
        assert_near(feathered.distributed[0], [10.0, 100.0, 0.0, 0.0, 0.0, 5.0]);
        assert_near(feathered.spin.velocity, [0.0, 1.0, 0.0]);
    }

    #[test]
    fn a_sloping_section_turns_by_less_than_the_pitch() {
        let (slope, pitch) = (0.3_f64, 0.01);
        let angle = chord_angle([0.0; 3], [slope.sin(), 0.0, slope.cos()], pitch);
        assert!((angle / pitch - slope.cos()).abs() < 1e-4);
    }

    #[test]
    fn bending_alone_is_no_twist() {
        let axis = [0.0, 0.0, 1.0];
        assert_near([elastic_twist([0.0, 0.5, 0.0], axis, true)], [0.0]);
        assert_near([elastic_twist([0.0, 0.0, -0.3], axis, true)], [0.3]);
    }
}
