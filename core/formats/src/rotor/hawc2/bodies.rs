//! The bodies of an `htc` file: their centre lines, nodes and concentrated masses.

use bladewright_api::Result;
use bladewright_api::math::linear;
use bladewright_turbine::{Blade, PointMass};

use super::htc::Command;
use crate::rotor::blade::arc_fractions;
use crate::rotor::model_files::ModelFiles;
use crate::syntax::words::{decimal, numbers};

/// A concentrated mass within this fraction of the chord from the reference axis counts as on it.
const NEAR_AXIS: f64 = 0.05;

/// A point of a body's centre line, in its own axes.
pub struct Node {
    pub position: [f64; 3],
    /// The twist about `+z`, deg.
    pub twist: f64,
}

pub fn body_names(root: &Command) -> impl Iterator<Item = String> {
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

/// The position of a node in its body's axes. `node` is its number from 1, `last`, or 0 for the
/// body's origin.
pub fn node_position(body: &Command, node: &str) -> Option<[f64; 3]> {
    let point = |section: &&Command| section.numbers().ok().map(|[_, x, y, z]| [x, y, z]);
    let points: Vec<[f64; 3]> =
        body.get("c2_def")?.all("sec").iter().map(point).collect::<Option<_>>()?;
    if node.eq_ignore_ascii_case("last") {
        return points.last().copied();
    }
    let number = decimal(node).filter(|number| *number >= 0.0 && number.fract() == 0.0)?;
    if number == 0.0 {
        return Some([0.0; 3]);
    }
    if body.word("node_distribution", 0).as_deref() != Some("uniform") {
        return points.get(number as usize - 1).copied();
    }
    let count = decimal(&body.word("node_distribution", 1)?)?;
    let (arcs, fraction) = (arc_fractions(&points), (number - 1.0) / (count - 1.0));
    let along =
        |k: usize| linear(&arcs, &points.iter().map(|p| p[k]).collect::<Vec<_>>(), fraction);
    (fraction <= 1.0 && points.len() > 1 && arcs.is_sorted_by(|a, b| a < b))
        .then(|| [0, 1, 2].map(along))
}

/// A `concentrated_mass` of the blade, put on the reference axis at its own `z`. The blade's root is
/// at `start` on its body's `z`.
pub fn point_mass(
    command: &Command,
    body: &Command,
    start: f64,
    blade: &Blade,
    files: &mut ModelFiles,
) -> Result<PointMass> {
    let (node, rest) = command.arguments.split_once(char::is_whitespace).unwrap_or_default();
    let values = numbers(rest);
    let Some((&[x, y, z, mass], inertias)) =
        values.split_first_chunk::<4>().filter(|v| v.0[3] >= 0.0)
    else {
        return Err(command.error("write a node, three offsets and a mass of 0 kg or more"));
    };
    let from = node_position(body, node).ok_or_else(|| {
        command.error(format!("the blade has no node {node}; write one of its own"))
    })?;
    let [mut inner, mut outer] = [0.0, 1.0_f64];
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = 0.5 * (inner + outer);
        *(if blade.length.at(middle) < from[2] + z - start { &mut inner } else { &mut outer }) =
            middle;
    }
    let span = (inner * 1e12).round() / 1e12;
    let [along_x, along_y, along_z] = [
        from[1] + y - blade.prebend.at(span),
        -from[0] - x - blade.sweep.at(span),
        from[2] + z - start - blade.length.at(span),
    ];
    let distance = along_x.hypot(along_y).hypot(along_z);
    if distance > (NEAR_AXIS * blade.chord.at(span)).max(1e-3) {
        files.note(format!(
            "the concentrated mass of {mass} kg at node {node} is moved {distance:.3} m, onto the blade's axis"
        ));
    }
    if inertias.iter().any(|inertia| *inertia != 0.0) {
        files.note(format!(
            "not used: the rotary inertias {inertias:?} kg m² of the concentrated mass at node {node}"
        ));
    }
    Ok(PointMass { span, mass })
}
