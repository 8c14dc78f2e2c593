//! Writes layers, webs and their anchors. An anchor has its definition and the resulting arc
//! positions.

use bladewright_api::Result;
use bladewright_api::section::Layup;
use bladewright_turbine::layup::{Extent, Lamination, Layer, Place, Plane, Side};
use bladewright_turbine::{Blade, Curve, Turbine};
use serde_json::{Map, Value, json};

use super::{common_grid, curve, entries, read, set, table, take_entry, unique_names};
use crate::windio::side_of;

const START: &str = "start_nd_arc";
const END: &str = "end_nd_arc";
const MIDPOINT: &str = "midpoint_nd_arc";
/// Arc positions are listed at least at this many equal steps along the span.
const ARC_STEPS: u32 = 20;

/// Whether windIO can define a plane: it has only flat ones.
pub(in crate::windio) fn is_windio_plane(plane: &Plane) -> bool {
    plane.untwisted && plane.rotation.values.windows(2).all(|pair| pair[0] == pair[1])
}

pub(in crate::windio) fn side_name(side: Side) -> &'static str {
    if side == Side::Suction { "suction" } else { "pressure" }
}

pub(super) fn write(turbine: &Turbine, materials: &[String], document: &mut Value) -> Result<()> {
    let blade = &turbine.blade;
    if blade.layers.is_empty() && blade.webs.is_empty() {
        if let Some(Value::Object(structure)) =
            table(document, "components.blade").get_mut("structure")
        {
            structure.retain(|key, _| key == "elastic_properties");
            structure.extend(["anchors", "layers"].map(|key| (key.into(), json!([]))));
        }
        return Ok(());
    }
    let lamination = Lamination::new(turbine)?;
    let anchors = Anchors::new(blade, &lamination)?;
    let structure = table(document, "components.blade.structure");
    let [mut old_anchors, mut old_webs, mut old_layers] =
        ["anchors", "webs", "layers"].map(|key| entries(structure.get(key)));

    let webs = blade
        .webs
        .iter()
        .enumerate()
        .map(|(i, web)| anchors.web_entry(i, take_entry(&mut old_webs, &web.name)));
    let webs: Value = webs.collect();
    let layers = blade.layers.iter().enumerate().map(|(i, layer)| {
        let mut entry = take_entry(&mut old_layers, &layer.name);
        let is_angled = layer.web.is_none() && layer.fibre_angle.magnitude() > 0.0;
        let is_mirrored = is_angled && side_of(turbine, &lamination, i) == Some(Side::Pressure);
        let angle = layer.fibre_angle.map(|angle| if is_mirrored { -angle } else { angle });
        entry.retain(|key, _| !["n_plies", "start_nd_grid", "end_nd_grid"].contains(&key.as_str()));
        set(&mut entry, "material", materials.get(layer.material).cloned());
        set(&mut entry, "web", layer.web.map(|web| blade.webs[web].name.clone()));
        for which in [START, END] {
            entry.insert(which.into(), anchors.edge(i, which));
        }
        entry.insert("thickness".into(), curve(&layer.thickness));
        entry.insert("fiber_orientation".into(), curve(&angle));
        entry
    });
    let layers: Value = layers.collect();
    // The file's other anchors are kept, because flanges and adhesive may refer to them.
    for name in &anchors.names {
        take_entry(&mut old_anchors, name);
    }
    let all = anchors.definitions().into_iter().chain(old_anchors.into_iter().map(Value::from));
    structure.insert("anchors".into(), all.collect());
    structure.insert("webs".into(), webs);
    structure.insert("layers".into(), layers);
    Ok(())
}

struct Anchors<'a> {
    blade: &'a Blade,
    /// The names of the trailing edge, the leading edge, each web and each layer.
    names: Vec<String>,
    spans: Vec<f64>,
    layups: Vec<Layup>,
}

fn reference(name: &str, handle: &str) -> Value {
    json!({ "anchor": { "name": name, "handle": handle } })
}

fn whole(name: &str) -> Value {
    json!({ "name": name, START: curve(&Curve::constant(0.0)), END: curve(&Curve::constant(1.0)) })
}

impl<'a> Anchors<'a> {
    fn new(blade: &'a Blade, lamination: &Lamination) -> Result<Self> {
        let even = (0..=ARC_STEPS).map(|i| f64::from(i) / f64::from(ARC_STEPS)).collect();
        let spans = common_grid([&blade.chord.span, &blade.thickness.span, &even]);
        let layup = |&span: &f64| {
            // Arc positions are listed along the whole span, even where a part is absent and would
            // not fit. Zero thicknesses keep that from being an error.
            let mut sizes = blade.sizes(span);
            sizes.layers.iter_mut().for_each(|layer| layer.thickness = 0.0);
            lamination.layup(span, &sizes)
        };
        let layups = spans.iter().map(layup).collect::<Result<_>>()?;
        let parts =
            blade.webs.iter().map(|web| &*web.name).chain(blade.layers.iter().map(|l| &*l.name));
        Ok(Self {
            blade,
            names: unique_names(["TE", "LE"].into_iter().chain(parts)),
            spans,
            layups,
        })
    }

    fn of_web(&self, web: usize) -> &str {
        &self.names[2 + web]
    }

    fn of_layer(&self, layer: usize) -> &str {
        &self.names[2 + self.blade.webs.len() + layer]
    }

    fn attachment(&self, web: usize) -> String {
        format!("{}_shell_attachment", self.of_web(web))
    }

    fn listed(&self, arc: impl Fn(&Layup) -> f64) -> Value {
        json!({ "grid": self.spans, "values": self.layups.iter().map(arc).collect::<Value>() })
    }

    fn web_entry(&self, web: usize, mut entry: Map<String, Value>) -> Value {
        for which in [START, END] {
            entry.insert(which.into(), reference(self.of_web(web), which));
        }
        entry.retain(|key, _| !["start_nd_grid", "end_nd_grid"].contains(&key.as_str()));
        let (mut others, name) = (entries(entry.get("anchors")), self.attachment(web));
        take_entry(&mut others, &name);
        entry.insert(
            "anchors".into(),
            [whole(&name)].into_iter().chain(others.into_iter().map(Value::from)).collect(),
        );
        entry.into()
    }

    /// The reference that a layer's start or end is written as.
    fn edge(&self, index: usize, which: &str) -> Value {
        let layer = &self.blade.layers[index];
        if let Some(web) = layer.web {
            return reference(&self.attachment(web), which);
        }
        let tie = given_place(layer, which).and_then(|place| self.tie(place, which));
        tie.unwrap_or_else(|| reference(self.of_layer(index), which))
    }

    /// The anchor reference for a place, or `None` if the layer needs an anchor of its own for it.
    fn tie(&self, place: &Place, which: &str) -> Option<Value> {
        Some(match *place {
            Place::TrailingEdge => reference("TE", if which == END { END } else { START }),
            Place::LeadingEdge => reference("LE", START),
            Place::StartOf(other) => self.edge(other, START),
            Place::EndOf(other) => self.edge(other, END),
            Place::Web(web, side) => {
                reference(self.of_web(web), if side == Side::Suction { START } else { END })
            }
            Place::Arc(_) | Place::Offset(..) => return None,
        })
    }

    fn definitions(&self) -> Vec<Value> {
        let leading_edge = json!({ "name": "LE", START: self.listed(leading_edge) });
        let webs = (0..self.blade.webs.len()).map(|i| self.web_anchor(i));
        let layers = (0..self.blade.layers.len()).filter_map(|i| self.layer_anchor(i));
        [whole("TE"), leading_edge].into_iter().chain(webs).chain(layers).collect()
    }

    fn web_anchor(&self, index: usize) -> Value {
        let (web, name) = (&self.blade.webs[index], self.of_web(index));
        if web.offset.is_empty() {
            return json!({ "name": name, START: curve(&web.arcs[0]), END: curve(&web.arcs[1]) });
        }
        let (start, end) =
            (self.listed(|l| l.webs[index].start), self.listed(|l| l.webs[index].end));
        let mut anchor = json!({ "name": name, START: start, END: end });
        if is_windio_plane(&web.plane) {
            anchor["plane_intersection"] =
                self.intersection("both", &[START, END], &web.plane, &web.offset);
        }
        anchor
    }

    /// A layer's anchor. It has none if both of its edges refer to other anchors.
    fn layer_anchor(&self, index: usize) -> Option<Value> {
        let layer = &self.blade.layers[index];
        let is_own = |which| self.edge(index, which) == reference(self.of_layer(index), which);
        if !is_own(START) && !is_own(END) {
            return None;
        }
        let listed = |which: &str| {
            self.listed(|layup| {
                let (start, end) = (layup.layers[index].start, layup.layers[index].end);
                let middle = 0.5 * (start + end + if end < start { 1.0 } else { 0.0 });
                match which {
                    START => start,
                    END => end,
                    _ => middle.fract(),
                }
            })
        };
        let mut anchor = json!({ "name": self.of_layer(index) });
        for which in [START, END, MIDPOINT] {
            anchor[which] = match given_place(layer, which) {
                None if which == MIDPOINT => continue,
                None => listed(which),
                Some(Place::Arc(arc)) => curve(arc),
                Some(Place::Offset(side, plane)) if is_windio_plane(plane) => {
                    anchor["plane_intersection"] =
                        self.intersection(side_name(*side), &[which], plane, &layer.offset);
                    listed(which)
                }
                Some(place) => self.tie(place, which).unwrap_or_else(|| listed(which)),
            };
        }
        let defines: Vec<&str> =
            [START, END].into_iter().filter(|which| given_place(layer, which).is_none()).collect();
        if !defines.is_empty() {
            anchor["width"] = curve(&layer.width);
            anchor["width"]["defines"] = defines.into();
        }
        Some(anchor)
    }

    fn intersection(&self, side: &str, defines: &[&str], plane: &Plane, offset: &Curve) -> Value {
        let (blade, rotation) = (self.blade, plane.rotation.at(0.0));
        let mut rule = json!({ "side": side, "defines": defines });
        let mut kind = json!({ "anchor_curve": "reference_axis", "rotation": rotation });
        // `plane_type1` runs straight from root to tip, and `plane_type2` follows a curved axis.
        if read::is_straight(&blade.sweep, blade)
            && (rotation == 0.0 || read::is_straight(&blade.prebend, blade))
        {
            kind["anchors_nd_grid"] = json!([0.0, 1.0]);
            rule["plane_type1"] = kind;
        } else {
            rule["plane_type2"] = kind;
        }
        rule["offset"] = curve(offset);
        rule
    }
}

/// The place that a layer's start, end or midpoint is given by, rather than by its width.
fn given_place<'a>(layer: &'a Layer, which: &str) -> Option<&'a Place> {
    match (&layer.extent, which) {
        (Extent::Between(place, _) | Extent::From(place), START)
        | (Extent::Between(_, place) | Extent::To(place), END)
        | (Extent::Around(place), MIDPOINT) => Some(place),
        _ => None,
    }
}

/// The arc position of the foremost point.
fn leading_edge(layup: &Layup) -> f64 {
    let (mut length, mut nose) = (0.0, (f64::MAX, 0.0));
    for pair in layup.outline.windows(2) {
        length += (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
        if pair[1][1] < nose.0 {
            nose = (pair[1][1], length);
        }
    }
    if length > 0.0 { nose.1 / length } else { 0.5 }
}
