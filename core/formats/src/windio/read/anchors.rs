//! Reads the placement rules of version 2, in which layers and webs refer to named anchors.
//!
//! Our description has no anchors. The first web or layer that reaches from an anchor's start to
//! its end becomes its owner, and takes over its definition. Anything else that refers to the
//! anchor is tied to that owner.

use bladewright_api::Result;
use bladewright_turbine::layup::{Extent, Layer, Place, Plane, Side, Web};
use bladewright_turbine::{Blade, Curve, Turbine};

use super::Node;
use super::layup::{unplaced_layer, unplaced_web};
use super::placement::{arc, side};

const HANDLES: [&str; 3] = ["start_nd_arc", "end_nd_arc", "midpoint_nd_arc"];
const START: usize = 0;
const END: usize = 1;
const MIDPOINT: usize = 2;

/// The start, end or midpoint of an anchor.
#[derive(Clone, Copy, PartialEq)]
struct Handle {
    anchor: usize,
    which: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Web(usize),
    Layer(usize),
}

struct Anchors<'a> {
    nodes: Vec<Node<'a>>,
    names: Vec<String>,
    owners: Vec<Option<Owner>>,
    /// The anchors whose definition is not modelled, so that their listed arc positions are used.
    unsupported: Vec<usize>,
    /// Whether the sweep, and whether the prebend, is a straight line.
    straight: [bool; 2],
}

pub(super) fn place_all(structure: &Node, turbine: &mut Turbine) -> Result<()> {
    let blade = &mut turbine.blade;
    let nodes = structure.list("anchors")?;
    let mut anchors = Anchors {
        names: nodes.iter().map(Node::name).collect::<Result<_>>()?,
        owners: vec![None; nodes.len()],
        nodes,
        unsupported: Vec::new(),
        straight: [&blade.sweep, &blade.prebend].map(|offset| is_straight(offset, blade)),
    };
    let (webs, layers) = (structure.list("webs")?, structure.list("layers")?);
    let shell: Vec<usize> =
        (0..layers.len()).filter(|&i| layers[i].find("web").is_none()).collect();
    for (i, node) in webs.iter().enumerate() {
        anchors.claim(node, Owner::Web(i));
    }
    // A layer with the same name as an anchor gets the first chance to own it.
    let is_namesake = |i: &usize| anchors.names.contains(&blade.layers[*i].name);
    let (namesakes, others): (Vec<usize>, Vec<usize>) =
        shell.iter().copied().partition(is_namesake);
    for i in namesakes.into_iter().chain(others) {
        anchors.claim(&layers[i], Owner::Layer(i));
    }
    for (i, node) in webs.iter().enumerate() {
        if let Err(error) = anchors.place_web(node, &mut turbine.blade.webs[i]) {
            unplaced_web(turbine, i, error);
        }
        if has_partial_anchor(node) {
            let name = &turbine.blade.webs[i].name;
            turbine.notes.push(format!("web `{name}`: its layers are taken to cover all of it"));
        }
    }
    for i in shell {
        if let Err(error) = anchors.place_layer(&layers[i], i, &mut turbine.blade.layers[i]) {
            unplaced_layer(turbine, i, error);
        }
    }
    anchors.unsupported.sort_unstable();
    anchors.unsupported.dedup();
    turbine.notes.extend(anchors.unsupported.iter().map(|&i| {
        format!(
            "anchor `{}`: its definition is of a kind that is not modelled, so its listed arc \
             positions are used, and it scales with the chord",
            anchors.names[i]
        )
    }));
    Ok(())
}

/// Whether a web has an anchor of its own that lies between its two ends.
fn has_partial_anchor(web: &Node) -> bool {
    let anchors = web.list("anchors").unwrap_or_default();
    let arcs = anchors.iter().flat_map(|anchor| HANDLES.map(|key| anchor.optional_curve(key)));
    arcs.flatten().flat_map(|arc| arc.values).any(|value| 0.0 < value && value < 1.0)
}

/// Whether an offset of the reference axis grows in proportion to its length, within a millimetre.
pub(in crate::windio) fn is_straight(offset: &Curve, blade: &Blade) -> bool {
    let from_root = |curve: &Curve, span: f64| curve.at(span) - curve.at(0.0);
    let slope = from_root(offset, 1.0) / from_root(&blade.length, 1.0);
    let departure = |&span: &f64| from_root(offset, span) - slope * from_root(&blade.length, span);
    offset.span.iter().map(departure).all(|departure| departure.abs() < 1e-3)
}

impl<'a> Anchors<'a> {
    /// Whether one of an anchor's rules sets one of its handles.
    fn defines(&self, handle: Handle, rule: &str) -> bool {
        let defines = self.nodes[handle.anchor].find(&format!("{rule}.defines"));
        defines.is_some_and(|list| {
            let all = list.value.as_array().map_or(std::slice::from_ref(list.value), Vec::as_slice);
            all.iter().any(|name| name == HANDLES[handle.which])
        })
    }

    fn is_defined(&self, handle: Handle) -> bool {
        ["width", "plane_intersection", "offset_arc", "offset_nd_arc"]
            .iter()
            .any(|rule| self.defines(handle, rule))
    }

    fn entry(&self, handle: Handle) -> Result<Node<'a>> {
        self.nodes[handle.anchor].get(HANDLES[handle.which])
    }

    /// The handle that an entry refers to, if it is a reference.
    fn target(&self, entry: &Node) -> Result<Option<Handle>> {
        let Some(reference) = entry.find("anchor") else { return Ok(None) };
        Ok(Some(Handle {
            anchor: reference.get("name")?.index_in("anchor", &self.names)?,
            which: reference.get("handle")?.index_in("handle", &HANDLES.map(String::from))?,
        }))
    }

    /// The handle at the end of a chain of references.
    fn follow(&self, mut handle: Handle) -> Result<Handle> {
        for _ in 0..=HANDLES.len() * self.nodes.len() {
            let entry = self.nodes[handle.anchor].find(HANDLES[handle.which]);
            let entry = entry.filter(|_| !self.is_defined(handle));
            match entry.map(|entry| self.target(&entry)).transpose()?.flatten() {
                Some(next) => handle = next,
                None => return Ok(handle),
            }
        }
        Err(self.nodes[handle.anchor].error("the anchor refers to itself through others"))
    }

    /// The handle that an edge of a layer or web refers to, or `None` if it lists its own arc
    /// positions.
    fn edge(&self, part: &Node, which: usize) -> Result<Option<Handle>> {
        self.target(&part.get(HANDLES[which])?)?.map(|handle| self.follow(handle)).transpose()
    }

    /// The anchor that a layer or web spans from start to end.
    fn spanned(&self, part: &Node) -> Result<Option<usize>> {
        let edges = [self.edge(part, START)?, self.edge(part, END)?];
        for Handle { anchor, .. } in edges.into_iter().flatten() {
            let [start, end] = [START, END].map(|which| self.follow(Handle { anchor, which }));
            if edges == [Some(start?), Some(end?)] && self.names[anchor] != "TE" {
                return Ok(Some(anchor));
            }
        }
        Ok(None)
    }

    /// A faulty part claims nothing. Its fault is found when it is placed.
    fn claim(&mut self, part: &Node, owner: Owner) {
        if let Ok(Some(anchor)) = self.spanned(part) {
            self.owners[anchor].get_or_insert(owner);
        }
    }

    fn listed(&mut self, handle: Handle) -> Result<Curve> {
        if self.is_defined(handle) {
            self.unsupported.push(handle.anchor);
        }
        arc(&self.entry(handle)?)
    }

    /// The offset and orientation of an anchor's plane, if that plane follows the reference axis.
    fn plane(&self, anchor: usize) -> Result<Option<(Curve, Plane)>> {
        let Some(rule) = self.nodes[anchor].find("plane_intersection") else { return Ok(None) };
        let Some(kind) = rule.find_any(&["plane_type2", "plane_type1"]) else { return Ok(None) };
        let rotation = kind.optional(&["rotation"])?.unwrap_or(0.0);
        // `plane_type1` runs straight between two points of the axis, and `plane_type2` follows the
        // axis.
        let is_straight = self.straight[0] && (rotation == 0.0 || self.straight[1]);
        let keeps_to_axis = rule.find("plane_type2").is_some() || is_straight;
        if !keeps_to_axis || kind.get("anchor_curve")?.word()? != "reference_axis" {
            return Ok(None);
        }
        let offset = rule.find("offset").map_or(Ok(Curve::constant(0.0)), |node| node.curve())?;
        let rotation = if rotation == 0.0 { Curve::default() } else { Curve::constant(rotation) };
        Ok(Some((offset, Plane { untwisted: true, rotation })))
    }

    fn place_web(&mut self, node: &Node, web: &mut Web) -> Result<()> {
        if let Some(anchor) = self.spanned(node)?
            && let Some(plane) = self.plane(anchor)?
        {
            (web.offset, web.plane) = plane;
            return Ok(());
        }
        for which in [START, END] {
            web.arcs[which] = match self.edge(node, which)? {
                Some(handle) => self.listed(handle)?,
                None => arc(&node.get(HANDLES[which])?)?,
            };
        }
        Ok(())
    }

    fn place_layer(&mut self, node: &Node, index: usize, layer: &mut Layer) -> Result<()> {
        let owned = self.owners.iter().position(|&owner| owner == Some(Owner::Layer(index)));
        if let Some(anchor) = owned
            && self.place_by_width(anchor, index, layer)?
        {
            return Ok(());
        }
        let [start, end] = [START, END].map(|which| match self.edge(node, which)? {
            Some(handle) => self.place(handle, index, which),
            None => Ok(Place::Arc(arc(&node.get(HANDLES[which])?)?)),
        });
        layer.extent = Extent::Between(start?, end?);
        Ok(())
    }

    /// Places a layer by the width of its anchor, and tells whether that was possible.
    fn place_by_width(&mut self, anchor: usize, index: usize, layer: &mut Layer) -> Result<bool> {
        let sets = [START, END].map(|which| self.defines(Handle { anchor, which }, "width"));
        let (which, extent): (usize, fn(Place) -> Extent) = match sets {
            [true, true] => (MIDPOINT, Extent::Around),
            [false, true] => (START, Extent::From),
            [true, false] => (END, Extent::To),
            [false, false] => return Ok(false),
        };
        let (handle, node) = (Handle { anchor, which }, self.nodes[anchor].clone());
        let place = if self.defines(handle, "plane_intersection") {
            let Some((offset, plane)) = self.plane(anchor)? else { return Ok(false) };
            layer.offset = offset;
            Place::Offset(side(&node.get("plane_intersection.side")?)?, plane)
        } else {
            let handle = self.follow(handle)?;
            if handle.which == MIDPOINT
                && self.nodes[handle.anchor].find(HANDLES[MIDPOINT]).is_none()
            {
                return Ok(false);
            }
            self.place(handle, index, which)?
        };
        (layer.width, layer.extent) = (node.get("width")?.curve()?, extent(place));
        Ok(true)
    }

    /// The place of a handle, as the start, end or midpoint (`role`) of a layer.
    fn place(&mut self, handle: Handle, layer: usize, role: usize) -> Result<Place> {
        Ok(match (self.owners[handle.anchor], handle.which) {
            _ if self.names[handle.anchor] == "LE" => Place::LeadingEdge,
            (Some(Owner::Web(web)), START) => Place::Web(web, Side::Suction),
            (Some(Owner::Web(web)), END) => Place::Web(web, Side::Pressure),
            (Some(Owner::Layer(owner)), START) if owner != layer => Place::StartOf(owner),
            (Some(Owner::Layer(owner)), END) if owner != layer => Place::EndOf(owner),
            _ => {
                let (arc, edge) = (self.listed(handle)?, if role == END { 1.0 } else { 0.0 });
                let is_edge = arc.values.iter().all(|&value| value == edge);
                if is_edge { Place::TrailingEdge } else { Place::Arc(arc) }
            }
        })
    }
}
