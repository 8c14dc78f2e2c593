//! Finds the blade, hub, cone, tilt and operation among the bodies of an `htc` file.

use bladewright_api::Result;
use bladewright_api::math::{Matrix3, dot, multiply, rotation};
use bladewright_turbine::Turbine;

use super::htc::Command;
use crate::rotor::model_files::ModelFiles;

/// A chain of bodies that is longer than this is taken to be a loop.
const MAX_CHAIN: usize = 64;

/// A point of a body's centre line, in its own axes.
pub struct Node {
    pub position: [f64; 3],
    /// The twist about `+z`, deg.
    pub twist: f64,
}

fn body_names(root: &Command) -> impl Iterator<Item = String> {
    root.all("main_body").into_iter().filter_map(|body| body.word("name", 0))
}

/// The body that carries the first blade's aerodynamics, or else the first one called a blade.
pub fn blade_name(root: &Command) -> Option<String> {
    let linked = root.get("aero").and_then(|aero| aero.word("link", 2));
    linked.or_else(|| body_names(root).find(|name| name.contains("blade")))
}

/// The block that defines a body. For a copied body, it is the block of the original.
pub fn body<'a>(root: &'a Command, name: &str) -> Result<&'a Command> {
    let named = |name: &str| {
        let found = root
            .all("main_body")
            .into_iter()
            .find(|body| body.word("name", 0).as_deref() == Some(name));
        found.ok_or_else(|| root.error(format!("there is no main_body `{name}`")))
    };
    let own = named(name)?;
    own.word("copy_main_body", 0).map_or(Ok(own), |original| named(&original))
}

/// A body's centre line of at least two nodes, which must ascend along its `z`.
pub fn centre_line(body: &Command) -> Result<Vec<Node>> {
    let block = body.require("c2_def")?;
    let ([count], sections) = (block.require("nsec")?.counts()?, block.all("sec"));
    if count < 2 || sections.len() != count {
        return Err(block.error(format!(
            "`nsec` is {count} and {} `sec` lines follow; they must agree and be 2 or more",
            sections.len()
        )));
    }
    let mut nodes: Vec<Node> = Vec::new();
    for section in sections {
        let [_, x, y, z, twist] = section.numbers()?;
        if nodes.last().is_some_and(|before| z <= before.position[2]) {
            return Err(section.error("the centre line must ascend along z"));
        }
        nodes.push(Node { position: [x, y, z], twist });
    }
    Ok(nodes)
}

/// The `relative` block that attaches a body to another.
fn joint<'a>(root: &'a Command, name: &str) -> Option<&'a Command> {
    let joints = root.get("orientation")?.all("relative");
    joints.into_iter().find(|joint| joint.word("body2", 0).as_deref() == Some(name))
}

/// A body's axes in the ground frame, whose `y` points downwind and `z` down. It is `None` unless
/// the file gives the orientation by Euler angles.
fn orientation(root: &Command, name: &str, depth: usize) -> Option<Matrix3> {
    let (mut axes, block, key) = match joint(root, name) {
        Some(_) if depth > MAX_CHAIN => return None,
        Some(joint) => {
            (orientation(root, &joint.word("body1", 0)?, depth + 1)?, joint, "body2_eulerang")
        }
        None => {
            let mut bases = root.get("orientation")?.all("base").into_iter();
            let base = bases.find(|base| base.word("body", 0).as_deref() == Some(name))?;
            (rotation(0, 0.0), base, "body_eulerang")
        }
    };
    if block.children.iter().any(|c| c.name.ends_with("eulerpar") || c.name.ends_with("axisangle"))
    {
        return None;
    }
    for command in block.all(key) {
        for (axis, degrees) in command.numbers::<3>().ok()?.into_iter().enumerate() {
            axes = multiply(&axes, &rotation(axis, degrees.to_radians()));
        }
    }
    Some(axes)
}

/// The cone and the tilt, deg, from the directions of the shaft and the blade.
fn cone_and_tilt(root: &Command, blade: &str) -> Option<[f64; 2]> {
    let aero = root.get("aero")?;
    let component = aero.word("hub_vec", 1)?.trim_start_matches('-').parse::<usize>().ok();
    let component = component.filter(|number| (1..=3).contains(number))? - 1;
    let shaft = orientation(root, &aero.word("hub_vec", 0)?, 0)?.map(|row| row[component]);
    let upwind = shaft.map(|x| -x * shaft[1].signum());
    let outwards = orientation(root, blade, 0)?.map(|row| row[2]);
    // Rounding removes the error of the chained rotations, and so restores the file's own angles.
    Some(
        [dot(&outwards, &upwind), -upwind[2]]
            .map(|sin| (sin.asin().to_degrees() * 1e9).round() / 1e9),
    )
}

/// Reads everything but the blade itself.
pub fn read_rotor(
    root: &Command,
    blade: &str,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Result<()> {
    turbine.blades = match root.get("nblades") {
        Some(command) => command.counts::<1>()?[0],
        None => {
            let copies = root.all("copy_main_body").into_iter();
            let copies = copies.filter(|copy| copy.arguments.eq_ignore_ascii_case(blade)).count();
            if copies > 0 { copies + 1 } else { 0 }
        }
    };
    let parent = joint(root, blade).and_then(|joint| joint.word("body1", 0));
    let hub = parent.into_iter().chain(body_names(root)).find(|name| name.contains("hub"));
    if let Some(hub) = hub {
        let nodes = centre_line(body(root, &hub)?)?;
        turbine.hub_radius = nodes[nodes.len() - 1].position[2] - nodes[0].position[2];
    }
    match cone_and_tilt(root, blade) {
        Some(angles) => [turbine.cone, turbine.tilt] = angles,
        None => files.note(
            "the htc file does not orient the rotor by Euler angles, so cone and tilt are zero",
        ),
    }
    if let Some(wind) = root.get("wind") {
        turbine.environment.air_density = wind.optional("density")?.map(|[density]| density);
        turbine.hub_height = wind.optional("center_pos0")?.map(|[_, _, z]| -z).filter(|h| *h > 0.0);
        turbine.environment.shear = match wind.optional("shear_format")? {
            Some([1.0, _]) => Some(0.0),
            Some([3.0, exponent]) => Some(exponent),
            _ => None,
        };
    }
    root.get("operational_data").map_or(Ok(()), |data| read_operation(data, turbine))
}

/// Reads HAWCStab2's operational data. Its power is aerodynamic, in kW, and its speeds are the
/// generator's.
fn read_operation(data: &Command, turbine: &mut Turbine) -> Result<()> {
    let single = |name| Ok(data.optional(name)?.map(|[value]| value));
    let [ratio, pitch, tip_speed_ratio, power]: [Result<Option<f64>>; 4] =
        ["gearratio", "minpitch", "opt_lambda", "maxpow"].map(single);
    let operation = &mut turbine.operation;
    if let Some(speeds) = data.optional("windspeed")? {
        [operation.cut_in, operation.cut_out] = speeds.map(Some);
    }
    if let Some((speeds, ratio)) = data.optional("genspeed")?.zip(ratio?) {
        [operation.min_rotor_speed, operation.max_rotor_speed] =
            speeds.map(|rpm| Some(rpm / ratio));
    }
    // A pitch beyond 90 deg asks HAWCStab2 to find the best one.
    operation.fine_pitch = pitch?.filter(|pitch| pitch.abs() < 90.0);
    operation.tip_speed_ratio = tip_speed_ratio?;
    operation.rated_power = power?.map(|kilowatts| 1e3 * kilowatts);
    operation.efficiency = operation.rated_power.map(|_| 1.0);
    Ok(())
}
