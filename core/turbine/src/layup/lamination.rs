//! Builds the layup that a section model is given from the blade's sizes at a span.

use bladewright_api::section::{self, Layup};
use bladewright_api::{Error, Real, Result, make};

use super::arcs::{Contour, Edges};
use super::shapes::Shapes;
use super::{Extent, Layer, Place, Sizes, Web};
use crate::Turbine;

/// A blade's airfoil shapes and placement rules, ready to lay out any section.
pub struct Lamination {
    shapes: Option<Shapes>,
    layers: Vec<Layer>,
    webs: Vec<Web>,
}

impl Lamination {
    /// Prepares the shapes and checks that every layer and web can be placed.
    pub fn new(turbine: &Turbine) -> Result<Self> {
        let (layers, webs) = (turbine.blade.layers.clone(), turbine.blade.webs.clone());
        for layer in &layers {
            check_rules(layer, &layers, webs.len())
                .map_err(|cause| Error::input(format!("layer `{}`: {cause}", layer.name)))?;
        }
        check_ties(&layers)?;
        let is_placed =
            |web: &Web| !web.offset.is_empty() || !web.arcs.iter().any(|a| a.is_empty());
        if let Some(web) = webs.iter().find(|web| !is_placed(web)) {
            let cause = "it needs an offset, or its arc positions on both sides";
            return Err(Error::input(format!("web `{}`: {cause}", web.name)));
        }
        let shapes = if turbine.blade.chord.is_empty() { None } else { Shapes::new(turbine)? };
        Ok(Self { shapes, layers, webs })
    }

    /// Whether the blade has the airfoil shapes that an outline needs.
    pub fn has_outline(&self) -> bool {
        self.shapes.is_some()
    }

    /// The outline, layers and webs at a span.
    ///
    /// Without airfoil shapes the outline is empty, and every layer and web reaches from arc
    /// position 0 to 1.
    pub fn layup<T: Real>(&self, span: f64, sizes: &Sizes<T>) -> Result<Layup<T>> {
        self.check_sizes(span, sizes)?;
        let &Sizes { chord, thickness, pitch_axis, .. } = sizes;
        let whole = [T::ZERO, T::ONE];
        let mut web_arcs = vec![whole; self.webs.len()];
        let mut layer_arcs = vec![whole; self.layers.len()];
        let outline = (self.shapes.as_ref())
            .map_or_else(Vec::new, |shapes| shapes.outline(span, chord, thickness, pitch_axis));
        if !outline.is_empty() {
            let contour = Contour::new(&outline, span, sizes.twist);
            for (i, web) in self.webs.iter().enumerate() {
                let mut plies = self.layers.iter().zip(&sizes.layers);
                let present =
                    plies.any(|(l, size)| l.web == Some(i) && size.thickness.value() > 0.0);
                web_arcs[i] = contour
                    .web(web, sizes.web_offsets[i], present)
                    .map_err(|error| error.at(format!("web `{}` at span {span:.3}", web.name)))?;
            }
            let mut edges = Edges::new(&contour, &self.layers, sizes, &web_arcs);
            for i in (0..self.layers.len()).filter(|&i| self.layers[i].web.is_none()) {
                layer_arcs[i] = edges.of(i)?;
            }
        }
        let layers = self.layers.iter().zip(&sizes.layers).zip(layer_arcs);
        let layers = layers.map(|((layer, size), [start, end])| {
            make!(section::Layer {
                name: layer.name.clone(),
                material: layer.material,
                thickness: size.thickness.max(T::ZERO),
                fibre_angle: size.fibre_angle * 1f64.to_radians(),
                start,
                end,
                web: layer.web,
            })
        });
        let webs = (self.webs.iter().zip(web_arcs))
            .map(|(web, [start, end])| make!(section::Web { name: web.name.clone(), start, end }));
        let (layers, webs) = (layers.collect(), webs.collect());
        Ok(make!(Layup { chord, pitch_axis, thickness, outline, layers, webs }))
    }

    fn check_sizes<T: Real>(&self, span: f64, sizes: &Sizes<T>) -> Result<()> {
        let fail = |cause: String| Err(Error::input(format!("at span {span:.3}: {cause}")));
        if (sizes.layers.len(), sizes.web_offsets.len()) != (self.layers.len(), self.webs.len()) {
            return fail("the sizes are those of another blade".into());
        }
        for (name, size) in [("chord", sizes.chord), ("relative thickness", sizes.thickness)] {
            if self.has_outline() && !(size.value() > 0.0 && size.value().is_finite()) {
                return fail(format!("the {name} is {}, and must be positive", size.value()));
            }
        }
        for (layer, size) in self.layers.iter().zip(&sizes.layers) {
            // A curve that tapers out may end a rounding error below zero.
            let thickness = size.thickness.value();
            if !(-1e-12..f64::INFINITY).contains(&thickness) {
                return fail(format!("layer `{}` is {thickness:.3e} m thick", layer.name));
            }
        }
        Ok(())
    }
}

/// Checks that the webs, layers and curves that a layer's placement refers to exist.
fn check_rules(layer: &Layer, layers: &[Layer], webs: usize) -> std::result::Result<(), String> {
    if layer.web.is_some_and(|web| web >= webs) {
        return Err("its web does not exist".into());
    }
    if !matches!(layer.extent, Extent::Between(..)) && layer.width.is_empty() {
        return Err("it is placed by its width, but has none".into());
    }
    layer.extent.places().try_for_each(|place| match place {
        Place::StartOf(other) | Place::EndOf(other) => match layers.get(*other) {
            None => Err("it is tied to a layer that does not exist".into()),
            Some(other) if other.web.is_some() => {
                Err(format!("it is tied to `{}`, which lies in a web", other.name))
            }
            Some(_) => Ok(()),
        },
        Place::Web(web, _) if *web >= webs => Err("it is tied to a web that does not exist".into()),
        Place::Arc(arc) if arc.is_empty() => Err("an arc position has no values".into()),
        _ => Ok(()),
    })
}

/// Checks that no edge of a layer is tied to itself through other layers. Each edge is tied to at
/// most one other, so a chain with more links than there are edges must be a cycle.
fn check_ties(layers: &[Layer]) -> Result<()> {
    let tied_to = |&(layer, which): &(usize, usize)| {
        let mut places = layers[layer].extent.places();
        match if which == 0 { places.next() } else { places.last() } {
            Some(&Place::StartOf(other)) => Some((other, 0)),
            Some(&Place::EndOf(other)) => Some((other, 1)),
            _ => None,
        }
    };
    for edge in (0..layers.len()).flat_map(|layer| [(layer, 0), (layer, 1)]) {
        if let Some((layer, _)) = std::iter::successors(Some(edge), tied_to).nth(2 * layers.len()) {
            return Err(Error::input(format!(
                "layer `{}`: its edge is tied to itself through other layers; give one of them an \
                 arc position, or an offset and a width",
                layers[layer].name
            )));
        }
    }
    Ok(())
}
