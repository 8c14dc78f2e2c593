//! Reads and writes the data that windIO has no keys for.
//!
//! It is all kept under `components.hub.bladewright`, because the hub is the only table in which
//! windIO's schema allows unknown keys.

use std::sync::Arc;

use bladewright_api::{Material, Result};
use bladewright_turbine::layup::{Extent, Place, Plane};
use bladewright_turbine::{Curve, MeshedSection, PointMass, Turbine};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::Node;
use super::read::side;
use super::write::{curve, is_windio_plane, side_name};

pub(super) const KEYS: &str = "components.hub.bladewright";

/// The numbers for which windIO has a narrower range than we have, or a place only in some files.
#[derive(Serialize, Deserialize)]
struct Rotor {
    blades: usize,
    hub_radius: f64,
    cone: f64,
    tilt: f64,
    overhang: Option<f64>,
    tower_diameter: Option<f64>,
    /// The span and the mass of each.
    point_masses: Vec<[f64; 2]>,
    damping: [Option<f64>; 3],
}

impl Rotor {
    fn of(turbine: &Turbine) -> Self {
        let &Turbine { blades, hub_radius, cone, tilt, overhang, tower_diameter, .. } = turbine;
        let point_masses = turbine.blade.point_masses.iter().map(|p| [p.span, p.mass]).collect();
        let damping = turbine.blade.damping;
        Self { blades, hub_radius, cone, tilt, overhang, tower_diameter, point_masses, damping }
    }

    fn set(self, turbine: &mut Turbine) {
        (turbine.blades, turbine.hub_radius) = (self.blades, self.hub_radius);
        (turbine.cone, turbine.tilt) = (self.cone, self.tilt);
        (turbine.overhang, turbine.tower_diameter) = (self.overhang, self.tower_diameter);
        let masses = self.point_masses.into_iter().map(|[span, mass]| PointMass { span, mass });
        (turbine.blade.point_masses, turbine.blade.damping) = (masses.collect(), self.damping);
    }
}

/// The content of the key: everything in `turbine` that differs from `plain`, which is the turbine
/// that its file gives without the key.
pub(super) fn write(turbine: &Turbine, plain: &Turbine) -> Map<String, Value> {
    let blade = &turbine.blade;
    let places = || blade.airfoils.iter().zip(&plain.blade.airfoils);
    let airfoils = places().filter_map(|(own, written)| {
        let (airfoil, name) =
            (&turbine.airfoils[own.airfoil], &plain.airfoils[written.airfoil].name);
        let entry = json!({ "name": name, "corrected": airfoil.corrected, "model": airfoil.model });
        (airfoil.corrected || airfoil.model.is_some()).then_some(entry)
    });
    let mut airfoils: Vec<Value> = airfoils.collect();
    airfoils.dedup();
    let materials = turbine.materials.iter().zip(&plain.materials).filter_map(|(own, written)| {
        let limits =
            [own.tensile_strain_limits, own.compressive_strain_limits, own.shear_strain_limits];
        let entry = json!({ "name": written.name, "strain_limits": limits });
        (limits != [[None; 3]; 3]).then_some(entry)
    });
    let webs =
        blade.webs.iter().filter(|web| !web.offset.is_empty() && !is_windio_plane(&web.plane));
    let layers = blade.layers.iter().filter_map(|layer| match &layer.extent {
        Extent::From(Place::Offset(side, plane))
        | Extent::To(Place::Offset(side, plane))
        | Extent::Around(Place::Offset(side, plane))
            if layer.web.is_none() && !is_windio_plane(plane) =>
        {
            let mut entry = plane_entry(&layer.name, &layer.offset, plane);
            entry["side"] = side_name(*side).into();
            Some(entry)
        }
        _ => None,
    });
    let meshes =
        blade.meshes.iter().map(|section| json!({ "span": section.span, "mesh": section.mesh }));
    let placeholders = [("chord", &blade.chord), ("rthick", &blade.thickness)];
    let placeholders =
        placeholders.iter().filter(|(_, curve)| curve.is_empty()).map(|(key, _)| *key);
    let entries = [
        ("placeholders", placeholders.collect()),
        ("stations", json!(blade.stations)),
        ("rotor", changes(&json!(Rotor::of(turbine)), &json!(Rotor::of(plain)))),
        ("aerodynamics", json!(turbine.aerodynamics)),
        ("operation", changes(&json!(turbine.operation), &json!(plain.operation))),
        ("environment", changes(&json!(turbine.environment), &json!(plain.environment))),
        ("airfoils", airfoils.into()),
        ("materials", materials.collect()),
        ("webs", webs.map(|web| plane_entry(&web.name, &web.offset, &web.plane)).collect()),
        ("layers", layers.collect()),
        ("meshes", meshes.collect()),
    ];
    let entries =
        entries.into_iter().filter(|(_, value)| *value != json!([]) && *value != json!({}));
    entries.map(|(key, value)| (key.into(), value)).collect()
}

fn plane_entry(name: &str, offset: &Curve, plane: &Plane) -> Value {
    let mut entry = json!({ "name": name, "offset": curve(offset), "untwisted": plane.untwisted });
    if !plane.rotation.is_empty() {
        entry["rotation"] = curve(&plane.rotation);
    }
    entry
}

/// The keys of `wanted` whose values differ in `written`. A key that must be removed is null.
fn changes(wanted: &Value, written: &Value) -> Value {
    let keys = [wanted, written].into_iter().filter_map(Value::as_object).flat_map(Map::keys);
    keys.filter(|&key| wanted[key] != written[key])
        .map(|key| (key.clone(), wanted[key].clone()))
        .collect()
}

/// Adds the content of the key to a turbine that was read without it.
pub(super) fn read(root: &Node, turbine: &mut Turbine) -> Result<()> {
    let Some(node) = root.find(KEYS) else { return Ok(()) };
    if let Some(changes) = node.find("rotor") {
        changed::<Rotor>(json!(Rotor::of(turbine)), &changes)?.set(turbine);
    }
    if let Some(switches) = node.find("aerodynamics") {
        turbine.aerodynamics = parse(&switches)?;
    }
    if let Some(changes) = node.find("operation") {
        if changes.find("efficiency").is_some() {
            turbine.assumptions.retain(|assumption| assumption.key != "control.efficiency");
        }
        turbine.operation = changed(json!(turbine.operation), &changes)?;
    }
    if let Some(changes) = node.find("environment") {
        turbine.environment = changed(json!(turbine.environment), &changes)?;
    }
    for entry in node.list("airfoils")? {
        let airfoil = named(&entry, "airfoil", &mut turbine.airfoils, |airfoil| &airfoil.name)?;
        airfoil.corrected = parse(&entry.get("corrected")?)?;
        airfoil.model = entry.find("model").map(|model| model.value.clone());
    }
    for entry in node.list("materials")? {
        let m: &mut Material = named(&entry, "material", &mut turbine.materials, |m| &m.name)?;
        [m.tensile_strain_limits, m.compressive_strain_limits, m.shear_strain_limits] =
            parse(&entry.get("strain_limits")?)?;
    }
    read_blade(&node, turbine)
}

fn read_blade(node: &Node, turbine: &mut Turbine) -> Result<()> {
    let blade = &mut turbine.blade;
    for key in node.list("placeholders")? {
        match key.index_in("curve", &["chord".into(), "rthick".into()])? {
            0 => blade.chord = Curve::default(),
            _ => blade.thickness = Curve::default(),
        }
    }
    if let Some(stations) = node.find("stations") {
        blade.stations = stations.spans()?;
    }
    for entry in node.list("webs")? {
        let web = named(&entry, "web", &mut blade.webs, |web| &web.name)?;
        (web.offset, web.plane, web.arcs) =
            (entry.get("offset")?.curve()?, plane(&entry)?, Default::default());
    }
    for entry in node.list("layers")? {
        let layer = named(&entry, "layer", &mut blade.layers, |layer| &layer.name)?;
        let (Extent::From(place) | Extent::To(place) | Extent::Around(place)) = &mut layer.extent
        else {
            return Err(entry.error("the layer has no width to go with this offset"));
        };
        let side = side(&entry.get("side")?)?;
        (*place, layer.offset) =
            (Place::Offset(side, plane(&entry)?), entry.get("offset")?.curve()?);
    }
    for entry in node.list("meshes")? {
        let mesh = Arc::new(parse(&entry.get("mesh")?)?);
        blade.meshes.push(MeshedSection { span: entry.get("span")?.number()?, mesh });
    }
    // A layer that only names a part of a mesh is written with a thickness of zero.
    for layer in blade.layers.iter_mut().filter(|layer| layer.thickness.magnitude() == 0.0) {
        if !blade.meshes.is_empty() {
            layer.thickness = Curve::default();
        }
    }
    Ok(())
}

fn plane(entry: &Node) -> Result<Plane> {
    Ok(Plane {
        untwisted: parse(&entry.get("untwisted")?)?,
        rotation: entry.optional_curve("rotation")?,
    })
}

fn parse<T: DeserializeOwned>(node: &Node) -> Result<T> {
    T::deserialize(node.value).map_err(|error| node.error(error))
}

fn changed<T: DeserializeOwned>(mut table: Value, changes: &Node) -> Result<T> {
    for (key, value) in parse::<Map<String, Value>>(changes)? {
        table[key] = value;
    }
    serde_json::from_value(table).map_err(|error| changes.error(error))
}

fn named<'a, T>(
    entry: &Node,
    kind: &str,
    parts: &'a mut [T],
    name_of: impl Fn(&T) -> &String,
) -> Result<&'a mut T> {
    let names: Vec<String> = parts.iter().map(|part| name_of(part).clone()).collect();
    Ok(&mut parts[entry.get("name")?.index_in(kind, &names)?])
}
