//! Layers, webs and their materials: what both versions share.
//!
//! A fault goes to the turbine's `structure_faults`, and reading goes on. The faulty part stays,
//! with an impossible value for what could not be read, so that a study can mend it by its name.

use std::collections::HashSet;

use bladewright_api::{Error, Material, Result, make};
use bladewright_turbine::layup::{Extent, Lamination, Layer, Place, Side, Web};
use bladewright_turbine::{Curve, Remedy, Turbine};

use super::{Node, Version, anchors, materials, placement};
use crate::windio::side_of;

pub(super) fn read(root: &Node, version: Version, turbine: &mut Turbine) {
    if let Err(error) = read_parts(root, version, turbine) {
        (turbine.blade.layers, turbine.blade.webs) = Default::default();
        turbine.structure_faults = vec![Remedy::Key("layers").fault(error)];
    }
}

fn read_parts(root: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let keys = ["components.blade.structure", "components.blade.internal_structure_2d_fem"];
    let structure = root.find_any(&keys);
    let list = |key| structure.as_ref().map_or(Ok(Vec::new()), |structure| structure.list(key));
    let (layers, webs) = (list("layers")?, list("webs")?);
    let database =
        if layers.is_empty() { root.list("materials")? } else { root.get("materials")?.items()? };
    let mut material_faults = Vec::new();
    for node in &database {
        let Ok(name) = node.name() else { continue };
        turbine.materials.push(materials::read(node).unwrap_or_else(|error| {
            let fault = Remedy::Entry("materials", &name).fault(error);
            material_faults.push((turbine.materials.len(), fault));
            make!(Material { name })
        }));
    }
    let Some(structure) = structure else { return Ok(()) };

    let web_names = unique_names(&webs, "web", &mut turbine.notes)?;
    for (node, name) in layers.iter().zip(unique_names(&layers, "layer", &mut turbine.notes)?) {
        let layer = layer(node, name, version, (&webs, &web_names), turbine);
        turbine.blade.layers.push(layer);
    }
    turbine.blade.webs = web_names.into_iter().map(|name| Web { name, ..Web::default() }).collect();
    match version {
        Version::One => placement::place_all(&layers, &webs, turbine),
        Version::Two => anchors::place_all(&structure, turbine)?,
    }
    material_faults.retain(|(i, _)| turbine.blade.layers.iter().any(|layer| layer.material == *i));
    turbine.structure_faults.extend(material_faults.into_iter().map(|(_, fault)| fault));
    Ok(())
}

/// The names of a list's entries. A repeated one gets its entry's number.
fn unique_names(entries: &[Node], kind: &str, notes: &mut Vec<String>) -> Result<Vec<String>> {
    let mut names = entries.iter().map(Node::name).collect::<Result<Vec<_>>>()?;
    let mut seen = HashSet::new();
    for (number, name) in
        (1..).zip(&mut names).filter(|(_, name)| seen.replace(name.to_string()).is_some())
    {
        notes.push(format!("a further {kind} `{name}` is named `{name}#{number}`"));
        *name += &format!("#{number}");
    }
    Ok(names)
}

fn unreadable() -> Curve {
    Curve::constant(f64::NAN)
}

fn nowhere() -> Extent {
    Extent::Between(Place::Arc(unreadable()), Place::Arc(unreadable()))
}

pub(super) fn unplaced_layer(turbine: &mut Turbine, index: usize, error: Error) {
    let layer = &mut turbine.blade.layers[index];
    layer.extent = nowhere();
    turbine.structure_faults.push(Remedy::Entry("layers", &layer.name).fault(error));
}

/// A web that no layer belongs to is absent, so its place does not matter.
pub(super) fn unplaced_web(turbine: &mut Turbine, index: usize, error: Error) {
    let web = &mut turbine.blade.webs[index];
    web.arcs = [0.25, 0.75].map(Curve::constant);
    if turbine.blade.layers.iter().any(|layer| layer.web == Some(index)) {
        web.arcs = [unreadable(), unreadable()];
        turbine.structure_faults.push(Remedy::Entry("webs", &web.name).fault(error));
    }
}

fn layer(
    node: &Node,
    name: String,
    version: Version,
    (webs, web_names): (&[Node], &[String]),
    turbine: &mut Turbine,
) -> Layer {
    let names: Vec<String> = turbine.materials.iter().map(|m| m.name.clone()).collect();
    let material = node.get("material").and_then(|name| name.index_in("material", &names));
    let web = node.find("web").map(|web| web.index_in("web", web_names)).transpose();
    let ply = material.as_ref().ok().and_then(|&i| turbine.materials[i].ply_thickness);
    let thickness = thickness(node, ply, web.clone().ok().flatten().map(|i| &webs[i]));
    let angle = node.optional_curve("fiber_orientation");
    let errors = [
        material.as_ref().err(),
        web.as_ref().err(),
        thickness.as_ref().err(),
        angle.as_ref().err(),
    ];
    let faults = errors.into_iter().flatten().map(|e| Remedy::Entry("layers", &name).fault(e));
    turbine.structure_faults.extend(faults);
    Layer {
        name,
        material: material.unwrap_or(usize::MAX),
        thickness: thickness.unwrap_or_else(|_| unreadable()),
        fibre_angle: angle.unwrap_or_else(|_| unreadable()).map(|angle| version.degrees(angle)),
        extent: if web.is_ok() { Extent::default() } else { nowhere() },
        web: web.unwrap_or_default(),
        ..Layer::default()
    }
}

/// A layer's thickness, over the spans that it and its web reach.
fn thickness(node: &Node, ply: Option<f64>, web: Option<&Node>) -> Result<Curve> {
    let mut thickness = match (node.find("n_plies"), ply) {
        (Some(plies), Some(ply)) if node.find("thickness").is_none() => {
            plies.curve()?.map(|count| count * ply)
        }
        _ => node.get("thickness")?.curve()?,
    };
    for part in [node].into_iter().chain(web) {
        let [first, last] = [part.optional(&["start_nd_grid"])?, part.optional(&["end_nd_grid"])?];
        thickness = clip(thickness, first.unwrap_or(0.0), last.unwrap_or(1.0));
    }
    Ok(thickness)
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
