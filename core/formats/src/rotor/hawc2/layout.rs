//! The rotor's hub, cone, tilt and overhang, and its bearings, from the way its bodies are joined.

use std::array::from_fn;

use bladewright_api::Result;
use bladewright_api::math::dot;
use bladewright_turbine::Turbine;

use super::bodies::{body, body_names, centre_line};
use super::htc::Command;
use super::pose::{Pose, chain, joint, unit};

/// What the joints say about the turbine's height and operation.
#[derive(Default)]
pub struct Layout {
    /// The height of the rotor centre, m.
    pub hub_height: Option<f64>,
    /// The pitch at which the blade is mounted, deg.
    pub pitch: f64,
    /// Whether the shaft turns, and the blade has no bearing.
    pub is_pitch_fixed: bool,
    /// The speed at which a `bearing3` drives the shaft, rad/s.
    pub driven_speed: Option<f64>,
}

/// Rounding removes the error of the chained rotations, and so restores the file's own numbers.
fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

fn between(from: [f64; 3], to: [f64; 3]) -> [f64; 3] {
    from_fn(|k| to[k] - from[k])
}

/// Sets the number of blades and the rotor's place. The hub radius reaches the origin of the
/// blade's body.
pub fn read(root: &Command, blade: &str, turbine: &mut Turbine) -> Result<Layout> {
    turbine.blades = blade_count(root, blade)?;
    let bodies = chain(root, blade)?;
    let Some((shaft, downwind)) = shaft_axis(root, &bodies)? else {
        turbine.hub_radius = hub_length(root, blade)?.unwrap_or(f64::NAN);
        turbine
            .assumptions
            .extend(super::level_rotor("the htc file does not join the blade to a shaft"));
        return Ok(Layout::default());
    };
    let (own, on_shaft) = (&bodies[bodies.len() - 1], bodies[shaft + 1].origin);
    let outwards = own.axis(2);
    let cone = -dot(&outwards, &downwind).asin();
    turbine.cone = rounded(cone.to_degrees());
    turbine.tilt = rounded(downwind[2].asin().to_degrees());

    // The rotor centre is where the blade's axis meets the shaft's.
    let end = bodies[shaft].node(root, "last");
    let reach =
        between(if body(root, &bodies[shaft].name).is_ok() { end } else { on_shaft }, own.origin);
    let radial: [f64; 3] = from_fn(|k| outwards[k] + cone.sin() * downwind[k]);
    let radius = dot(&reach, &radial) / cone.cos().powi(2);
    turbine.hub_radius = rounded(radius);
    let centre: [f64; 3] = from_fn(|k| own.origin[k] - radius * outwards[k]);
    let level = unit([downwind[0], downwind[1], 0.0]);
    if let Some((top, level)) = tower_top(root, &bodies[..shaft]).zip(level) {
        let behind = rounded(dot(&between(top, centre), &level));
        turbine.downwind = behind > 0.0;
        turbine.overhang = Some(behind.abs()).filter(|overhang| *overhang > 0.0);
    }

    let (fixed, rotating) = bodies.split_at(shaft + 1);
    let shaft_bearing = fixed.iter().rev().find_map(|body| bearing_along(root, body, downwind));
    let speed = shaft_bearing.map(|bearing| bearing.optional::<1>("omegas")).transpose()?.flatten();
    let turns = shaft_bearing.is_some() && speed != Some([0.0]);
    Ok(Layout {
        hub_height: Some(rounded(-centre[2])),
        pitch: rounded(
            -dot(&own.axis(0), &downwind).atan2(dot(&own.axis(1), &downwind)).to_degrees(),
        ),
        is_pitch_fixed: turns
            && rotating.iter().all(|body| bearing_along(root, body, outwards).is_none()),
        driven_speed: speed.map(|[speed]| speed.abs()).filter(|_| turns),
    })
}

fn blade_count(root: &Command, blade: &str) -> Result<usize> {
    if let Some(command) = root.get("nblades") {
        return Ok(command.counts::<1>()?[0]);
    }
    let copies = root.all("copy_main_body").into_iter();
    let copies = copies.filter(|copy| copy.arguments.eq_ignore_ascii_case(blade)).count();
    Ok(if copies > 0 { copies + 1 } else { 0 })
}

/// The length of the body that is called a hub.
fn hub_length(root: &Command, blade: &str) -> Result<Option<f64>> {
    let parent = joint(root, blade).and_then(|joint| joint.word("body1", 0));
    let hub = parent.into_iter().chain(body_names(root)).find(|name| name.contains("hub"));
    let nodes = hub.map(|hub| centre_line(body(root, &hub)?)).transpose()?;
    Ok(nodes.map(|nodes| nodes[nodes.len() - 1].position[2] - nodes[0].position[2]))
}

/// The shaft's place among the bodies that carry the blade, and its downwind direction. `hub_vec`
/// names both. A model without aerodynamics has a body that is called a shaft, along its own `z`.
fn shaft_axis(root: &Command, bodies: &[Pose]) -> Result<Option<(usize, [f64; 3])>> {
    let carriers = bodies.split_last().map_or(&[][..], |(_, carriers)| carriers);
    let Some(command) = root.get("hub_vec") else {
        let shaft = carriers.iter().rposition(|body| body.name.contains("shaft"));
        let downwind = |axis: [f64; 3]| axis.map(|part| part * axis[1].signum());
        return Ok(shaft.map(|shaft| (shaft, downwind(carriers[shaft].axis(2)))));
    };
    let component = root.word("hub_vec", 1).and_then(|word| word.parse::<f64>().ok());
    let component = component.filter(|number| [1.0, 2.0, 3.0].contains(&number.abs()));
    let component = component.ok_or_else(|| {
        command.error("`hub_vec` needs a body and one of its axes: 1, 2 or 3, with a sign")
    })?;
    let name = root.word("hub_vec", 0).unwrap_or_default();
    let downwind =
        |body: &Pose| body.axis(component.abs() as usize - 1).map(|x| x * component.signum());
    let shaft = carriers.iter().position(|body| body.name == name);
    Ok(shaft.map(|shaft| (shaft, downwind(&carriers[shaft]))))
}

/// The top of the body below the shaft that rises most.
fn tower_top(root: &Command, bodies: &[Pose]) -> Option<[f64; 3]> {
    let ends = bodies.iter().map(|body| ["1", "last"].map(|node| body.node(root, node)));
    let rise = |[foot, top]: &[[f64; 3]; 2]| foot[2] - top[2];
    ends.filter(|ends| rise(ends) > 0.0)
        .max_by(|a, b| rise(a).total_cmp(&rise(b)))
        .map(|ends| ends[1])
}

/// The bearing that carries a body, unless it turns about quite another direction, as the bearings
/// of yaw and teeter do.
fn bearing_along<'a>(root: &'a Command, body: &Pose, direction: [f64; 3]) -> Option<&'a Command> {
    let is_across = |bearing: &Command| match bearing.optional::<4>("bearing_vector") {
        Ok(Some([frame, x, y, z])) => {
            let holder = bearing.word(if frame == 1.0 { "body1" } else { "body2" }, 0);
            let holder =
                chain(root, &holder.unwrap_or_default()).ok().and_then(|mut all| all.pop());
            let vector = match holder.filter(|_| frame != 0.0) {
                Some(holder) => holder.axes.map(|row| dot(&row, &[x, y, z])),
                None => [x, y, z],
            };
            unit(vector).is_some_and(|vector| dot(&vector, &direction).abs() < 0.5)
        }
        _ => false,
    };
    let constraints = root.all("constraint").into_iter().flat_map(|block| &block.children);
    let mut bearings = constraints.filter(|constraint| constraint.name.starts_with("bearing"));
    bearings.find(|bearing| {
        bearing.word("body2", 0).as_ref() == Some(&body.name) && !is_across(bearing)
    })
}
