//! Places the bodies of an `htc` file in the ground frame, whose `y` points downwind and `z` down.

use std::array::from_fn;

use bladewright_api::Result;
use bladewright_api::math::{Matrix3, apply, dot, multiply, rotation};

use super::bodies::{body, node_position};
use super::htc::Command;

/// A chain of bodies that is longer than this is taken to be a loop.
const MAX_CHAIN: usize = 64;

/// A body at the start of a run.
pub struct Pose {
    pub name: String,
    /// Its axes, as columns.
    pub axes: Matrix3,
    pub origin: [f64; 3],
}

impl Pose {
    /// The direction of one of its axes, of which 0 is `x`.
    pub fn axis(&self, index: usize) -> [f64; 3] {
        self.axes.map(|row| row[index])
    }

    /// Where one of its nodes is. A body without a centre line is a point.
    pub fn node(&self, root: &Command, node: &str) -> [f64; 3] {
        let own = body(root, &self.name).ok().and_then(|body| node_position(body, node));
        self.point(own.unwrap_or_default())
    }

    fn point(&self, own: [f64; 3]) -> [f64; 3] {
        let turned = apply(&self.axes, &own);
        from_fn(|k| self.origin[k] + turned[k])
    }
}

/// The `relative` block that attaches a body to another.
pub fn joint<'a>(root: &'a Command, name: &str) -> Option<&'a Command> {
    let joints = root.all("relative");
    joints.into_iter().find(|joint| joint.word("body2", 0).as_deref() == Some(name))
}

/// The bodies from the ground up to this one. It is empty if the file does not place them all.
pub fn chain(root: &Command, name: &str) -> Result<Vec<Pose>> {
    let (mut joints, mut lowest) = (Vec::new(), name.to_string());
    while let Some(joint) = joint(root, &lowest) {
        if joints.len() > MAX_CHAIN {
            return Err(joint.error(format!("the body `{lowest}` is attached to itself")));
        }
        let parent = joint.word("body1", 0).unwrap_or_default();
        joints.push((joint, std::mem::replace(&mut lowest, parent)));
    }
    let is_lowest = |base: &&Command| base.word("body", 0).as_ref() == Some(&lowest);
    let Some(base) = root.all("base").into_iter().find(is_lowest) else { return Ok(Vec::new()) };
    let origin = base.optional("inipos")?.unwrap_or_default();
    let mut poses = vec![Pose { name: lowest, axes: turned(rotation(0, 0.0), base)?, origin }];
    for (joint, name) in joints.into_iter().rev() {
        let parent = &poses[poses.len() - 1];
        let node = parent.node(root, &joint.word("body1", 1).unwrap_or_default());
        let gap = apply(&parent.axes, &joint.optional("relpos")?.unwrap_or_default());
        let origin = from_fn(|k| node[k] + gap[k]);
        let mut pose = Pose { name, axes: turned(parent.axes, joint)?, origin };
        // A body that hangs from its first node has its origin there, as the pitch axis needs.
        let [first, held] =
            ["1".into(), joint.word("body2", 1).unwrap_or("1".into())].map(|n| pose.node(root, &n));
        pose.origin = from_fn(|k| origin[k] + first[k] - held[k]);
        poses.push(pose);
    }
    Ok(poses)
}

/// Applies the rotations of a block in their order, each about the axes that the last one left.
fn turned(mut axes: Matrix3, block: &Command) -> Result<Matrix3> {
    // A template's tags stand for the yaw, azimuth or pitch of one run.
    for command in block.children.iter().filter(|command| !command.has_tag()) {
        let no_direction = || command.error("the numbers that give the rotation are all zero");
        let turns = match command.name.rsplit('_').next() {
            Some("eulerang") => {
                let degrees: [f64; 3] = command.numbers()?;
                (0..3).map(|axis| rotation(axis, degrees[axis].to_radians())).collect()
            }
            Some("eulerpar") => {
                vec![from_parameters(unit(command.numbers()?).ok_or_else(no_direction)?)]
            }
            Some("axisangle") => match command.numbers::<4>()? {
                [.., 0.0] => Vec::new(),
                [x, y, z, degrees] => {
                    let (sin, cos) = (0.5 * degrees.to_radians()).sin_cos();
                    let [x, y, z] =
                        unit([x, y, z]).ok_or_else(no_direction)?.map(|part| sin * part);
                    vec![from_parameters([cos, x, y, z])]
                }
            },
            _ => Vec::new(),
        };
        axes = turns.iter().fold(axes, |axes, turn| multiply(&axes, turn));
    }
    Ok(axes)
}

/// The vector scaled to a length of 1, if it has a length.
pub fn unit<const N: usize>(vector: [f64; N]) -> Option<[f64; N]> {
    let length = dot(&vector, &vector).sqrt();
    (length > 1e-9 && length.is_finite()).then(|| vector.map(|part| part / length))
}

/// The rotation of the Euler parameters `cos(φ/2)` and `n sin(φ/2)`, by `φ` about the axis `n`.
fn from_parameters([w, x, y, z]: [f64; 4]) -> Matrix3 {
    let halves = [
        [w * w + x * x - 0.5, x * y - w * z, x * z + w * y],
        [x * y + w * z, w * w + y * y - 0.5, y * z - w * x],
        [x * z - w * y, y * z + w * x, w * w + z * z - 0.5],
    ];
    halves.map(|row| row.map(|half| 2.0 * half))
}
