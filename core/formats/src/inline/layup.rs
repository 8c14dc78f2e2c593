//! Layers and webs.

use bladewright_api::{Error, Result};
use bladewright_turbine::layup::{Extent, Layer, Place, Plane, Side, Web};
use bladewright_turbine::{Blade, Curve, Turbine};

use super::context::{Context, at_entry, index_of, match_names, missing};
use super::keys::{InlineLayer, InlinePlace, InlineSide, InlineTurbine, InlineWeb};

pub(super) fn set(table: &InlineTurbine, context: &Context, turbine: &mut Turbine) -> Result<()> {
    let (source, blade) = (context.source, &mut turbine.blade);
    if let Some(entries) = &table.webs {
        let (names, new) = (entries.iter().map(|e| &e.name), |name| Web { name, ..Web::default() });
        let indices = match_names(source, "web", names, &mut blade.webs, |web| &web.name, new)?;
        for (entry, index) in entries.iter().zip(indices) {
            set_web(entry, context, &mut blade.webs[index]).map_err(at_entry(
                source,
                "web",
                &entry.name,
            ))?;
        }
        // Layers are tied by their indices, so those of removed webs stay, without a thickness.
        for layer in blade.layers.iter_mut().filter(|l| entries.is_empty() && l.web.is_some()) {
            (layer.web, layer.thickness) = (None, Curve::default());
        }
    }
    let Some(entries) = &table.layers else { return Ok(()) };
    let existing = blade.layers.len();
    let (names, new) = (entries.iter().map(|e| &e.name), |name| Layer { name, ..Layer::default() });
    let indices = match_names(source, "layer", names, &mut blade.layers, |layer| &layer.name, new)?;
    if entries.is_empty() {
        blade.webs.clear();
    }
    for (entry, index) in entries.iter().zip(indices) {
        turbine.blade.layers[index] = layer(entry, index, index >= existing, context, turbine)
            .map_err(at_entry(source, "layer", &entry.name))?;
    }
    Ok(())
}

fn set_web(entry: &InlineWeb, context: &Context, web: &mut Web) -> Result<()> {
    let has_arcs = entry.start.is_some() || entry.end.is_some();
    if has_arcs {
        web.offset = Curve::default();
    } else if entry.offset.is_some() {
        web.arcs = Default::default();
    }
    context.set("offset", &entry.offset, &mut web.offset)?;
    context.set("start", &entry.start, &mut web.arcs[0])?;
    context.set("end", &entry.end, &mut web.arcs[1])?;
    web.plane.untwisted = entry.untwisted.unwrap_or(web.plane.untwisted);
    let is_placed =
        if web.offset.is_empty() { !web.arcs.iter().any(Curve::is_empty) } else { !has_arcs };
    if is_placed { Ok(()) } else { Err(Error::input("give either `offset`, or `start` and `end`")) }
}

fn layer(
    entry: &InlineLayer,
    index: usize,
    is_new: bool,
    context: &Context,
    turbine: &Turbine,
) -> Result<Layer> {
    let blade = &turbine.blade;
    let mut layer = blade.layers[index].clone();
    match &entry.material {
        Some(name) => {
            layer.material = index_of("material", name, turbine.materials.iter().map(|m| &m.name))?
        }
        None if is_new => return Err(missing("material")),
        None => {}
    }
    if is_new && entry.thickness.is_none() {
        return Err(missing("thickness"));
    }
    if let Some(name) = &entry.web {
        layer.web = Some(index_of("web", name, blade.webs.iter().map(|web| &web.name))?);
    }
    let is_placed = [&entry.start, &entry.end, &entry.middle].iter().any(|place| place.is_some());
    if is_placed || entry.side.is_some() {
        if layer.web.is_some() {
            return Err(Error::input(
                "a layer of a web covers all of it, and has no place of its own",
            ));
        }
        layer.extent = extent(entry, context, blade)?;
        (layer.width, layer.offset) = Default::default();
    }
    context.set("thickness", &entry.thickness, &mut layer.thickness)?;
    context.set("fibre_angle", &entry.fibre_angle, &mut layer.fibre_angle)?;
    context.set("width", &entry.width, &mut layer.width)?;
    context.set("offset", &entry.offset, &mut layer.offset)?;
    match &mut layer.extent {
        Extent::Around(Place::Offset(_, plane)) => {
            plane.untwisted = entry.untwisted.unwrap_or(plane.untwisted);
            if layer.offset.is_empty() {
                layer.offset = Curve::constant(0.0);
            }
        }
        _ if entry.offset.is_some() || entry.untwisted.is_some() => {
            return Err(Error::input("an offset goes with `side` and `width`, and no other place"));
        }
        Extent::Between(..) if entry.width.is_some() => {
            return Err(Error::input("`width` needs one of `start`, `end`, `middle` and `side`"));
        }
        _ => {}
    }
    Ok(layer)
}

fn extent(entry: &InlineLayer, context: &Context, blade: &Blade) -> Result<Extent> {
    let side = entry.side.map(|side| match side {
        InlineSide::Suction => Side::Suction,
        InlineSide::Pressure => Side::Pressure,
    });
    let read = |key: &str, given: &Option<InlinePlace>| {
        let place = given.as_ref().map(|given| match given {
            InlinePlace::Arc(arc) => context.curve(arc).map(Place::Arc),
            InlinePlace::Named(name) => named_place(name, key, side, blade),
        });
        place.transpose().map_err(|error| error.at(format!("`{key}`")))
    };
    let places =
        (read("start", &entry.start)?, read("middle", &entry.middle)?, read("end", &entry.end)?);
    Ok(match (places, side, entry.width.is_some()) {
        ((Some(start), None, Some(end)), _, false) => Extent::Between(start, end),
        ((Some(start), None, None), _, true) => Extent::From(start),
        ((None, Some(middle), None), _, true) => Extent::Around(middle),
        ((None, None, Some(end)), _, true) => Extent::To(end),
        ((None, None, None), Some(side), true) => {
            Extent::Around(Place::Offset(side, Plane::default()))
        }
        _ => {
            let cause = "give `start` and `end`, or `width` with one of `start`, `end`, `middle` and `side`";
            return Err(Error::input(cause));
        }
    })
}

fn named_place(name: &str, key: &str, side: Option<Side>, blade: &Blade) -> Result<Place> {
    let layer = |name: &str| blade.layers.iter().position(|layer| layer.name == name);
    if let Some(web) = blade.webs.iter().position(|web| web.name == name) {
        let side =
            side.ok_or_else(|| Error::input(format!("web `{name}` has two ends; give `side`")))?;
        return Ok(Place::Web(web, side));
    }
    match (name, layer(name), name.rsplit_once('.').map(|(name, edge)| (layer(name), edge))) {
        ("trailing-edge", ..) => Ok(Place::TrailingEdge),
        ("leading-edge", ..) => Ok(Place::LeadingEdge),
        (_, Some(other), _) if key == "start" => Ok(Place::EndOf(other)),
        (_, Some(other), _) if key == "end" => Ok(Place::StartOf(other)),
        (_, Some(_), _) => {
            Err(Error::input(format!("name an edge: `{name}.start` or `{name}.end`")))
        }
        (.., Some((Some(other), "start"))) => Ok(Place::StartOf(other)),
        (.., Some((Some(other), "end"))) => Ok(Place::EndOf(other)),
        _ => {
            let parts =
                blade.layers.iter().map(|l| &*l.name).chain(blade.webs.iter().map(|w| &*w.name));
            let hint = bladewright_turbine::suggestion(
                name,
                parts.chain(["trailing-edge", "leading-edge"]),
            );
            Err(Error::input(format!("there is no layer, web or edge `{name}`{hint}")))
        }
    }
}
