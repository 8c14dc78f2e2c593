//! Sorts the layers of a real layup into the few parts that a conceptual section has.

use bladewright_api::math::{norm, subtract};
use bladewright_api::section::{Layer, SectionInput};
use bladewright_api::{Error, Real, Result};

use crate::material::{Mixture, Ply};

/// A material lighter than this is a sandwich core, kg/m³.
const CORE_DENSITY: f64 = 500.0;
/// A layer that covers more of the outline than this is skin. This limit and the next are not round
/// numbers, because a finite-difference step would take a layer of that round width across them.
const SKIN_WIDTH: f64 = 0.4137;
/// A narrower layer whose middle is within this arc of an edge reinforces it; any other is a cap.
const EDGE_REACH: f64 = 0.1037;
/// A negligible amount of every layer, so that a part still has a material where its layers have no
/// thickness.
const TRACE: f64 = 1e-15;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Skin,
    Core,
    Cap,
    Nose,
    Tail,
    WebFace,
    WebCore,
}

/// The layers that make one part.
#[derive(Default)]
pub struct Part<T> {
    /// Their thickness if spread over the whole outline, or in webs their total thickness, m.
    /// `None` if the section has no layers at all.
    pub thickness: Option<T>,
    pub mix: Mixture<T>,
}

pub struct Parts<T> {
    pub skin: Part<T>,
    pub core: Part<T>,
    pub caps: Part<T>,
    pub nose: Part<T>,
    pub tail: Part<T>,
    /// The nose and the tail together.
    pub edges: Part<T>,
    pub web_faces: Part<T>,
    pub web_cores: Part<T>,
    /// Each cap's weight in a mean over the caps, and the arc positions of its ends.
    caps_at: Vec<(T, [T; 2])>,
}

impl<T: Real> Parts<T> {
    pub fn new(input: &SectionInput<T>) -> Result<Self> {
        let (mut sorted, mut caps_at) = (Vec::new(), Vec::new());
        for (index, layer) in input.layup.layers.iter().enumerate() {
            let place = |error: Error| error.at(format_args!("layer \"{}\"", layer.name));
            let ply = ply(input, layer).map_err(place)?;
            // The input blade decides, so that no layer changes its part during an optimisation.
            let original = input.baseline.as_ref().and_then(|layup| layup.layers.get(index));
            let ends = original.map_or_else(|| extent(layer).map(T::value), extent);
            let role = role(layer.web.is_some(), ply.properties.density.value(), ends);
            let [start, end] = extent(layer);
            let amount = layer.thickness * if layer.web.is_some() { T::ONE } else { end - start };
            if role == Role::Cap {
                caps_at.push(((layer.thickness + 1e-4) * (end - start), [start, end]));
            }
            sorted.push((role, amount, ply));
        }
        let part = |roles: &[Role]| {
            let layers = || sorted.iter().filter(|layer| roles.contains(&layer.0));
            let plies = layers().map(|(_, amount, ply)| (*amount + TRACE, ply.clone()));
            Part {
                thickness: (!sorted.is_empty()).then(|| layers().map(|layer| layer.1).sum()),
                mix: Mixture::new(plies.collect()),
            }
        };
        Ok(Self {
            skin: part(&[Role::Skin]),
            core: part(&[Role::Core]),
            caps: part(&[Role::Cap]),
            nose: part(&[Role::Nose]),
            tail: part(&[Role::Tail]),
            edges: part(&[Role::Nose, Role::Tail]),
            web_faces: part(&[Role::WebFace]),
            web_cores: part(&[Role::WebCore]),
            caps_at,
        })
    }

    /// The mean over the caps, weighted by area, of a function of their two ends. It is `otherwise`
    /// for a layup without caps, and `None` for a section without layers.
    pub fn cap_mean(&self, otherwise: f64, value: impl Fn([T; 2]) -> T) -> Option<T> {
        let total: T = self.caps_at.iter().map(|cap| cap.0).sum();
        let sum: T = self.caps_at.iter().map(|&(weight, ends)| weight * value(ends)).sum();
        self.caps.thickness.map(|_| (sum + otherwise * TRACE) / (total + TRACE))
    }
}

fn ply<T: Real>(input: &SectionInput<T>, layer: &Layer<T>) -> Result<Ply<T>> {
    let Some(material) = input.materials.get(layer.material) else {
        return Err(Error::input(format!("there is no material number {}", layer.material)));
    };
    let thickness = layer.thickness.value();
    if !(-1e-5..f64::INFINITY).contains(&thickness) {
        return Err(Error::input(format!(
            "its thickness is {thickness} m; it must be zero or more"
        )));
    }
    Ply::new(layer.material, material, layer.fibre_angle, thickness > 0.0)
}

/// Where a layer starts and ends, with the end past 1 if it wraps round the trailing edge.
fn extent<T: Real>(layer: &Layer<T>) -> [T; 2] {
    let wraps = layer.end.value() < layer.start.value() - 1e-9;
    [layer.start, if wraps { layer.end + 1.0 } else { layer.end }]
}

fn role(in_web: bool, density: f64, [start, end]: [f64; 2]) -> Role {
    let from_nose = ((0.5 * (start + end)).rem_euclid(1.0) - 0.5).abs();
    match (in_web, density < CORE_DENSITY) {
        (true, true) => Role::WebCore,
        (true, false) => Role::WebFace,
        (false, true) => Role::Core,
        _ if end - start > SKIN_WIDTH => Role::Skin,
        _ if from_nose < EDGE_REACH => Role::Nose,
        _ if from_nose > 0.5 - EDGE_REACH => Role::Tail,
        _ => Role::Cap,
    }
}

/// The distance along a line of points to each of them, m.
pub fn distances<T: Real>(line: &[[T; 2]]) -> Vec<T> {
    let mut total = T::ZERO;
    let steps = line.windows(2).map(|pair| {
        total += norm(&subtract(&pair[1], &pair[0]));
        total
    });
    [T::ZERO].into_iter().chain(steps).collect()
}
