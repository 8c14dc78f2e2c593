//! Layers and webs: what both versions share, and the placement rules of version 1.

use bladewright_api::{Material, Result};
use bladewright_turbine::layup::{Extent, Lamination, Layer, Place, Plane, Side, Web};
use bladewright_turbine::{Blade, Curve, Turbine};

use super::{Node, Version, anchors, materials};
use crate::windio::side_of;

pub(super) fn read(root: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let keys = ["components.blade.structure", "components.blade.internal_structure_2d_fem"];
    let structure = root.find_any(&keys);
    let list = |key| structure.as_ref().map_or(Ok(Vec::new()), |structure| structure.list(key));
    let (layers, webs) = (list("layers")?, list("webs")?);
    let database =
        if layers.is_empty() { root.list("materials")? } else { root.get("materials")?.items()? };
    turbine.materials = database.iter().map(materials::read).collect::<Result<_>>()?;
    let Some(structure) = structure else { return Ok(()) };

    let web_names = webs.iter().map(Node::name).collect::<Result<Vec<_>>>()?;
    for node in &layers {
        turbine.blade.layers.push(layer(node, version, &turbine.materials, &web_names)?);
    }
    turbine.blade.webs = web_names.into_iter().map(|name| Web { name, ..Web::default() }).collect();
    match version {
        Version::One => place_all(&layers, &webs, turbine)?,
        Version::Two => anchors::place_all(&structure, turbine)?,
    }
    let left_out = [
        ("the trailing-edge adhesive is", structure.find("trailing_edge_adhesive").is_some()),
        ("the webs' flanges are", webs.iter().any(|web| web.find("flanges").is_some())),
        (
            "the joint's mass is",
            structure.optional(&["joint.mass"])?.is_some_and(|mass| mass > 0.0),
        ),
    ];
    let left_out = left_out.into_iter().filter(|(_, is_given)| *is_given);
    turbine.notes.extend(left_out.map(|(part, _)| format!("{part} not modelled")));
    Ok(())
}

fn layer(node: &Node, version: Version, materials: &[Material], webs: &[String]) -> Result<Layer> {
    let names: Vec<String> = materials.iter().map(|material| material.name.clone()).collect();
    let material = node.get("material")?.index_in("material", &names)?;
    let thickness = match (node.find("n_plies"), materials[material].ply_thickness) {
        (Some(plies), Some(ply)) if node.find("thickness").is_none() => {
            plies.curve()?.map(|count| count * ply)
        }
        _ => node.get("thickness")?.curve()?,
    };
    let [first, last] = [node.optional(&["start_nd_grid"])?, node.optional(&["end_nd_grid"])?];
    Ok(Layer {
        name: node.name()?,
        material,
        thickness: clip(thickness, first.unwrap_or(0.0), last.unwrap_or(1.0)),
        fibre_angle: node.optional_curve("fiber_orientation")?.map(|angle| version.degrees(angle)),
        web: node.find("web").map(|web| web.index_in("web", webs)).transpose()?,
        ..Layer::default()
    })
}

/// The part of a curve between two spans.
fn clip(curve: Curve, first: f64, last: f64) -> Curve {
    let inside = |span: &f64| first < *span && *span < last;
    if curve.span.iter().all(|span| (first..=last).contains(span)) || last <= first {
        return curve;
    }
    let spans = [first].into_iter().chain(curve.span.iter().copied().filter(inside)).chain([last]);
    Curve::sampled(spans.filter(|&span| curve.covers(span)).collect(), |span| curve.at(span))
}

/// Turns windIO's fibre angles, towards the leading edge, into ours, towards growing arc position.
pub(super) fn orient_fibres(turbine: &mut Turbine) {
    let is_angled = |layer: &Layer| {
        layer.web.is_none() && layer.fibre_angle.magnitude() * layer.thickness.magnitude() > 0.0
    };
    let layers = &turbine.blade.layers;
    let angled: Vec<usize> = (0..layers.len()).filter(|&i| is_angled(&layers[i])).collect();
    if angled.is_empty() {
        return;
    }
    // A layup that cannot be placed is reported by the turbine's check.
    let Ok(lamination) = Lamination::new(turbine) else { return };
    for i in angled {
        let side = side_of(turbine, &lamination, i);
        let layer = &mut turbine.blade.layers[i];
        match side {
            Some(Side::Suction) => {}
            Some(Side::Pressure) => layer.fibre_angle = layer.fibre_angle.map(|angle| -angle),
            None => turbine.notes.push(format!(
                "layer `{}` covers both sides as one ply: its fibres turn towards the leading edge \
                 on the suction side, and away from it on the pressure side",
                layer.name
            )),
        }
    }
}

pub(in crate::windio) fn side(node: &Node) -> Result<Side> {
    match node.word()?.to_lowercase().as_str() {
        "suction" => Ok(Side::Suction),
        "pressure" => Ok(Side::Pressure),
        other => Err(node.error(format!("the side is `suction` or `pressure`, not `{other}`"))),
    }
}

/// Reads arc positions. Values that rounding has taken just past the trailing edge are moved onto
/// it. Negative values count backwards from the trailing edge.
pub(super) fn arc(node: &Node) -> Result<Curve> {
    let arc = node.curve()?;
    match arc.values.iter().find(|value| !(-1.0..=1.0 + 1e-6).contains(*value)) {
        Some(value) => Err(node.error(format!("{value} is not an arc position, from 0 to 1"))),
        None => Ok(arc.map(|value| if value.abs() < 1e-9 { 0.0 } else { value.min(1.0) })),
    }
}

fn place_all(layers: &[Node], webs: &[Node], turbine: &mut Turbine) -> Result<()> {
    let blade = &mut turbine.blade;
    for (i, node) in webs.iter().enumerate() {
        if let Some(offset) = node.find("offset_y_pa") {
            (blade.webs[i].offset, blade.webs[i].plane) = (offset.curve()?, plane(node, blade)?);
        } else {
            blade.webs[i].arcs = [arc(&node.get("start_nd_arc")?)?, arc(&node.get("end_nd_arc")?)?];
        }
    }
    let names: Vec<String> = blade.layers.iter().map(|layer| layer.name.clone()).collect();
    for (i, node) in layers.iter().enumerate().filter(|(_, node)| node.find("web").is_none()) {
        let extent = extent(node, blade, &names)?;
        let layer = &mut blade.layers[i];
        if let Extent::Around(Place::Offset(..)) = extent {
            layer.offset = node.get("offset_y_pa")?.curve()?;
        }
        if !matches!(extent, Extent::Between(..)) {
            layer.width = node.get("width")?.curve()?;
        } else if node.find("width").is_some() {
            let cause = "nothing says where its width lies, so its two edges are used";
            turbine.notes.push(format!("layer `{}`: {cause}", layer.name));
        }
        layer.extent = extent;
    }
    Ok(())
}

fn extent(node: &Node, blade: &Blade, names: &[String]) -> Result<Extent> {
    let place = |key: &str| -> Result<Place> {
        let edge = node.get(key)?;
        let Some(fixed) = edge.find("fixed") else { return Ok(Place::Arc(arc(&edge)?)) };
        Ok(match fixed.word()?.as_str() {
            "TE" => Place::TrailingEdge,
            "LE" => Place::LeadingEdge,
            _ if key == "start_nd_arc" => Place::EndOf(fixed.index_in("layer", names)?),
            _ => Place::StartOf(fixed.index_in("layer", names)?),
        })
    };
    let has = |keys: &str| node.find(keys).is_some();
    let (start, end) = ("start_nd_arc", "end_nd_arc");
    // The width is measured from the better defined edge: a tied one, or else a listed one.
    let precedence = |key: &str| u8::from(has(key)) + u8::from(has(&format!("{key}.fixed")));
    Ok(match has("width") {
        true if has("offset_y_pa") && (has("side") || !has(start)) => {
            Extent::Around(Place::Offset(side(&node.get("side")?)?, plane(node, blade)?))
        }
        true if has("midpoint_nd_arc") => Extent::Around(place("midpoint_nd_arc")?),
        true if precedence(start) > precedence(end) => Extent::From(place(start)?),
        true if precedence(end) > precedence(start) => Extent::To(place(end)?),
        false if !has(start) && !has(end) => Extent::default(),
        _ => Extent::Between(place(start)?, place(end)?),
    })
}

/// Reads the orientation of a plane. Version 1 gives its rotation from the normal to the local
/// chord, so a rotation of minus the twist means a plane that stays flat along the blade.
fn plane(node: &Node, blade: &Blade) -> Result<Plane> {
    let flat = Plane { untwisted: true, rotation: Curve::default() };
    if node.find("rotation.fixed").is_some() {
        return Ok(flat);
    }
    let rotation = node.optional_curve("rotation")?.map(f64::to_degrees);
    let mut points = rotation.span.iter().zip(&rotation.values);
    let undoes_twist = points.all(|(&span, angle)| (angle + blade.twist.at(span)).abs() < 0.01);
    Ok(if undoes_twist && rotation.span.len() > 2 {
        flat
    } else {
        Plane { untwisted: false, rotation }
    })
}
