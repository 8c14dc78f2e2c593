//! Reads the airfoils on the blade, each with the polar configuration that its position selects.

use std::f64::consts::PI;

use bladewright_api::math::linear;
use bladewright_api::polar::Sweep;
use bladewright_api::{Result, make};
use bladewright_turbine::Turbine;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition};

use super::{Node, Version, common_grid};
use crate::windio::{QUARTER_CHORD, move_moment};

/// An airfoil and the weights of its polar configurations. Without weights, the first is used.
#[derive(PartialEq)]
struct Choice {
    airfoil: usize,
    weights: Vec<(usize, f64)>,
}

pub(super) fn read(root: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let places = places(root, version)?;
    if places.is_empty() {
        return Ok(());
    }
    let database = root.get("airfoils")?.items()?;
    let names = database.iter().map(Node::name).collect::<Result<Vec<_>>>()?;
    let (mut choices, mut unchosen) = (Vec::new(), None);
    for (span, name, place) in places {
        let airfoil = name.index_in("airfoil", &names)?;
        let configurations = configurations(&database[airfoil])?;
        let notes = &mut turbine.notes;
        let weights =
            place.map_or(Ok(Vec::new()), |place| weights(&place, &configurations, notes))?;
        if weights.is_empty() && configurations.len() > 1 {
            unchosen.get_or_insert(format!(
                "the blade does not choose among an airfoil's polars, so `default` or else the \
                 first is used: for `{}`, `{}` and not `{}`",
                names[airfoil],
                configurations[0],
                configurations[1..].join("`, `")
            ));
        }
        let choice = Choice { airfoil, weights };
        let index = choices.iter().position(|other| *other == choice).unwrap_or(choices.len());
        if index == choices.len() {
            let mut made = build(&database[airfoil], version, &configurations, &choice.weights)?;
            if choices.iter().any(|other: &Choice| other.airfoil == airfoil) {
                made.name += &format!(" at span {span}");
            }
            turbine.airfoils.push(made);
            choices.push(choice);
        }
        turbine.blade.airfoils.push(AirfoilPosition { span, airfoil: index });
    }
    turbine.notes.extend(unchosen);
    Ok(())
}

/// The span, the airfoil's name and, in version 2, the entry of each place.
fn places<'a>(root: &Node<'a>, version: Version) -> Result<Vec<(f64, Node<'a>, Option<Node<'a>>)>> {
    if version == Version::One {
        let position = root.get("components.blade.outer_shape_bem.airfoil_position")?;
        let (spans, labels) = (position.get("grid")?.spans()?, position.get("labels")?.items()?);
        if spans.len() != labels.len() {
            return Err(position.error(format!(
                "{} labels for {} spans",
                labels.len(),
                spans.len()
            )));
        }
        return Ok(spans
            .into_iter()
            .zip(labels)
            .map(|(span, label)| (span, label, None))
            .collect());
    }
    let entries = root.get("components.blade.outer_shape.airfoils")?.items()?.into_iter();
    entries
        .map(|entry| {
            Ok((entry.get("spanwise_position")?.number()?, entry.get("name")?, Some(entry)))
        })
        .collect()
}

fn configuration(polar: &Node) -> Result<String> {
    polar.find("configuration").map_or(Ok("default".into()), |name| name.word())
}

/// The names of an airfoil's polar configurations, with `default` first.
pub(in crate::windio) fn configurations(airfoil: &Node) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for polar in airfoil.list("polars")? {
        let name = configuration(&polar)?;
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names.sort_by_key(|name| name != "default");
    Ok(names)
}

fn weights(
    place: &Node,
    configurations: &[String],
    notes: &mut Vec<String>,
) -> Result<Vec<(usize, f64)>> {
    let asked = place.list("configuration")?;
    if asked.is_empty() || configurations.is_empty() {
        return Ok(Vec::new());
    }
    let weights = match place.find("weight") {
        None => vec![1.0; asked.len()],
        Some(weights) => weights.column(asked.len())?,
    };
    let sum: f64 = weights.iter().sum();
    if !sum.is_normal() || weights.iter().any(|&weight| weight < 0.0) {
        return Err(place.error(format!("the weights {weights:?} must be positive")));
    }
    if (sum - 1.0).abs() > 0.011 {
        let name = place.name()?;
        notes.push(format!("airfoil `{name}`: the weights {weights:?} are scaled to a sum of 1"));
    }
    let used = asked.iter().zip(weights).filter(|(_, weight)| *weight > 0.0);
    used.map(|(name, weight)| Ok((name.index_in("configuration", configurations)?, weight / sum)))
        .collect()
}

fn build(
    node: &Node,
    version: Version,
    configurations: &[String],
    weights: &[(usize, f64)],
) -> Result<Airfoil> {
    let mut coordinates = Vec::new();
    if let Some(points) = node.find("coordinates") {
        let x = points.get("x")?.numbers()?;
        let y = points.get("y")?.column(x.len())?;
        coordinates = x.into_iter().zip(y).map(|(x, y)| [x, y]).collect();
    }
    // The shoelace sum is positive for points that pass over the suction side first.
    let area: f64 = coordinates.windows(2).map(|p| (p[0][0] - p[1][0]) * (p[0][1] + p[1][1])).sum();
    if area < 0.0 {
        coordinates.reverse();
    }
    let of = |index: usize| sweeps(node, version, &configurations[index]);
    let mut sweeps = match weights {
        _ if configurations.is_empty() => Vec::new(),
        [] => of(0)?,
        [(only, _)] => of(*only)?,
        _ => mix(&weights.iter().map(|&(i, w)| Ok((of(i)?, w))).collect::<Result<Vec<_>>>()?),
    };
    let centre = node.optional(&["aerodynamic_center"])?.unwrap_or(QUARTER_CHORD);
    if !(0.0..=1.0).contains(&centre) {
        return Err(node.get("aerodynamic_center")?.error("must be a fraction of the chord"));
    }
    sweeps.iter_mut().for_each(|sweep| move_moment(sweep, QUARTER_CHORD - centre));
    let thickness = node.optional(&["rthick", "relative_thickness"])?;
    Ok(Airfoil { name: node.name()?, thickness, coordinates, sweeps, ..Airfoil::default() })
}

/// The polars of one configuration, by ascending Reynolds number.
pub(in crate::windio) fn sweeps(
    airfoil: &Node,
    version: Version,
    wanted: &str,
) -> Result<Vec<Sweep>> {
    let mut sweeps = Vec::new();
    for polar in airfoil.list("polars")? {
        if configuration(&polar)? == wanted {
            let sets = if version == Version::One {
                vec![polar]
            } else {
                polar.get("re_sets")?.items()?
            };
            for set in sets {
                sweeps.push(sweep(&set, version)?);
            }
        }
    }
    if sweeps.is_empty() {
        return Err(airfoil.error(format!("configuration `{wanted}` has no polar")));
    }
    sweeps.sort_by(|a, b| a.reynolds.total_cmp(&b.reynolds));
    sweeps.dedup_by_key(|sweep| sweep.reynolds);
    Ok(sweeps)
}

fn sweep(set: &Node, version: Version) -> Result<Sweep> {
    let keys = if version == Version::One { ["c_l", "c_d", "c_m"] } else { ["cl", "cd", "cm"] };
    let (lift, drag) = (table(&set.get(keys[0])?, version)?, table(&set.get(keys[1])?, version)?);
    let moment = match set.find(keys[2]) {
        Some(moment) => table(&moment, version)?,
        None => (vec![lift.0[0]], vec![0.0]),
    };
    let angles = common_grid([&lift.0, &drag.0, &moment.0]);
    let [lift, drag, moment] = [lift, drag, moment]
        .map(|(grid, values)| angles.iter().map(|&angle| linear(&grid, &values, angle)).collect());
    Ok(make!(Sweep { reynolds: set.get("re")?.number()?, angles, lift, drag, moment }))
}

/// Strictly ascending angles in radians, and a coefficient at each.
fn table(node: &Node, version: Version) -> Result<(Vec<f64>, Vec<f64>)> {
    let grid = node.get("grid")?;
    let angles = grid.numbers()?;
    let values = node.get("values")?.column(angles.len())?;
    if let Some(pair) = angles.windows(2).find(|pair| pair[1] < pair[0]) {
        return Err(grid.error(format!("must ascend, but {} follows {}", pair[1], pair[0])));
    }
    let last = angles.len() - 1;
    let radians = |(i, angle): (usize, f64)| match version {
        // Files often round π to 3.14.
        Version::One if (i == 0 || i == last) && (angle.abs() - PI).abs() < 2e-3 => {
            PI.copysign(angle)
        }
        Version::One => angle,
        Version::Two => angle.to_radians(),
    };
    let mut rows: Vec<(f64, f64)> =
        angles.into_iter().enumerate().map(radians).zip(values).collect();
    rows.dedup_by(|next, kept| next.0 <= kept.0);
    Ok(rows.into_iter().unzip())
}

/// The weighted sum of configurations, at every Reynolds number that one of them has. Each is
/// interpolated in the logarithm of the Reynolds number.
fn mix(parts: &[(Vec<Sweep>, f64)]) -> Vec<Sweep> {
    let all = || parts.iter().flat_map(|(sweeps, _)| sweeps);
    let angles = common_grid(all().map(|sweep| &sweep.angles));
    let logarithm = |reynolds: f64| reynolds.max(1.0).ln();
    let column = |reynolds: f64, pick: fn(&Sweep) -> &Vec<f64>| -> Vec<f64> {
        let part = |sweeps: &[Sweep], angle: f64| {
            let at = |s: &Sweep| (logarithm(s.reynolds), linear(&s.angles, pick(s), angle));
            let (grid, values): (Vec<f64>, Vec<f64>) = sweeps.iter().map(at).unzip();
            linear(&grid, &values, logarithm(reynolds))
        };
        let sum = |&angle: &f64| parts.iter().map(|(s, weight)| weight * part(s, angle)).sum();
        angles.iter().map(sum).collect()
    };
    let sweep = |reynolds: f64| {
        make!(Sweep {
            reynolds,
            angles: angles.clone(),
            lift: column(reynolds, |sweep| &sweep.lift),
            drag: column(reynolds, |sweep| &sweep.drag),
            moment: column(reynolds, |sweep| &sweep.moment),
        })
    };
    common_grid([&all().map(|sweep| sweep.reynolds).collect()]).into_iter().map(sweep).collect()
}
