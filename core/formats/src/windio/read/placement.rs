//! The placement rules of version 1, and the sides and arc positions that both versions have.

use bladewright_api::Result;
use bladewright_turbine::layup::{Extent, Layer, Place, Plane, Side, Web};
use bladewright_turbine::{Blade, Curve, Turbine};

use super::Node;
use super::layup::{unplaced_layer, unplaced_web};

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

pub(super) fn place_all(layers: &[Node], webs: &[Node], turbine: &mut Turbine) {
    for (i, node) in webs.iter().enumerate() {
        match placed_web(node, &turbine.blade.webs[i], &turbine.blade) {
            Ok(web) => turbine.blade.webs[i] = web,
            Err(error) => unplaced_web(turbine, i, error),
        }
    }
    let names: Vec<String> = turbine.blade.layers.iter().map(|layer| layer.name.clone()).collect();
    for (i, node) in layers.iter().enumerate().filter(|(_, node)| node.find("web").is_none()) {
        match placed_layer(node, i, &names, &turbine.blade, &mut turbine.notes) {
            Ok(layer) => turbine.blade.layers[i] = layer,
            Err(error) => unplaced_layer(turbine, i, error),
        }
    }
}

fn placed_web(node: &Node, web: &Web, blade: &Blade) -> Result<Web> {
    let mut web = web.clone();
    if let Some(offset) = node.find("offset_y_pa") {
        (web.offset, web.plane) = (offset.curve()?, plane(node, blade)?);
    } else {
        web.arcs = [arc(&node.get("start_nd_arc")?)?, arc(&node.get("end_nd_arc")?)?];
    }
    Ok(web)
}

fn placed_layer(
    node: &Node,
    index: usize,
    names: &[String],
    blade: &Blade,
    notes: &mut Vec<String>,
) -> Result<Layer> {
    let mut layer = blade.layers[index].clone();
    layer.extent = extent(node, blade, names, notes)?;
    if let Extent::Around(Place::Offset(..)) = layer.extent {
        layer.offset = node.get("offset_y_pa")?.curve()?;
    }
    if !matches!(layer.extent, Extent::Between(..)) {
        layer.width = node.get("width")?.curve()?;
    } else if node.find("width").is_some() {
        let cause = "nothing says where its width lies, so its two edges are used";
        notes.push(format!("layer `{}`: {cause}", layer.name));
    }
    Ok(layer)
}

fn extent(node: &Node, blade: &Blade, names: &[String], notes: &mut Vec<String>) -> Result<Extent> {
    let mut place = |key: &str| -> Result<Place> {
        let edge = node.get(key)?;
        let Some(fixed) = edge.find("fixed") else { return Ok(Place::Arc(arc(&edge)?)) };
        let name = fixed.word()?;
        Ok(match name.as_str() {
            "TE" => Place::TrailingEdge,
            "LE" => Place::LeadingEdge,
            _ if !names.contains(&name) && edge.find("values").is_some() => {
                notes.push(format!(
                    "layer `{}` is tied to `{name}`, which does not exist, so its listed arc \
                     positions are used",
                    node.name()?
                ));
                Place::Arc(arc(&edge)?)
            }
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
