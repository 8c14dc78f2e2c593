//! The arc positions of layers and webs in one section.

use bladewright_api::{Error, Real, Result};

use super::shapes::LEADING_EDGE;
use super::{Extent, Layer, Place, Plane, Side, Sizes, Web};

/// A layer whose end lies before its start by less than this is empty, and the difference is
/// rounding. With a larger difference, the layer wraps round the trailing edge.
const ARC_TOLERANCE: f64 = 1e-3;

/// A section's outline, with the distance along it to each point.
pub(super) struct Contour<'a, T> {
    points: &'a [[T; 2]],
    /// The length up to each point, m.
    distances: Vec<T>,
    perimeter: T,
    span: f64,
    twist: T,
}

impl<'a, T: Real> Contour<'a, T> {
    pub(super) fn new(points: &'a [[T; 2]], span: f64, twist: T) -> Self {
        let mut distances = Vec::with_capacity(points.len());
        let mut perimeter = T::ZERO;
        distances.push(perimeter);
        for pair in points.windows(2) {
            perimeter += (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
            distances.push(perimeter);
        }
        Self { points, distances, perimeter, span, twist }
    }

    fn leading_edge(&self) -> T {
        self.distances[LEADING_EDGE] / self.perimeter
    }

    /// Half the height of a blunt trailing edge, as a fraction of the perimeter, if `place` is the
    /// trailing edge, and otherwise zero. It is added to a width that starts there, because the IEA
    /// 22 MW file measures such a width from the corner.
    fn blunt_half_face(&self, place: &Place) -> T {
        let is_blunt = self.points[0][1].value() == self.points[1][1].value();
        let is_on_face = is_blunt && matches!(place, Place::TrailingEdge);
        if is_on_face { self.distances[1] / self.perimeter } else { T::ZERO }
    }

    /// The arc position where a plane cuts one side of the outline.
    ///
    /// A plane that misses the outline is an error if its layer or web is `present` at this span.
    /// Otherwise the result is the nearer of the leading and the trailing edge.
    fn cut(&self, side: Side, plane: &Plane, offset: T, present: bool) -> Result<T> {
        let twist = if plane.untwisted { self.twist } else { T::ZERO };
        let (sin, cos) = ((twist - plane.rotation.at(self.span)) * 1f64.to_radians()).sin_cos();
        // How far a point lies aft of the plane. The search needs only values, without derivatives.
        let distance_aft = |i: usize| self.points[i][1] * cos - self.points[i][0] * sin - offset;
        let distance_aft_value = |i: usize| {
            let [x, y] = self.points[i].map(T::value);
            y * cos.value() - x * sin.value() - offset.value()
        };
        let last = self.points.len() - 1;
        let (ahead, edge) = match side {
            Side::Suction => ((0..=last).find(|&i| distance_aft_value(i) < 0.0), 0),
            Side::Pressure => ((0..=last).rfind(|&i| distance_aft_value(i) < 0.0), last),
        };
        match ahead {
            Some(i) if i != edge => {
                let aft = if side == Side::Suction { i - 1 } else { i + 1 };
                let t = distance_aft(i) / (distance_aft(i) - distance_aft(aft));
                let (near, far) = (self.distances[i], self.distances[aft]);
                Ok((near + (far - near) * t) / self.perimeter)
            }
            _ if present => {
                let [nose, tail] =
                    [LEADING_EDGE, 0].map(|i| distance_aft_value(i) + offset.value());
                Err(Error::input(format!(
                    "its offset of {:.3} m is outside the chord, which reaches from {nose:.3} to \
                     {tail:.3} m",
                    offset.value()
                )))
            }
            Some(_) => Ok(T::from(if edge == 0 { 0.0 } else { 1.0 })),
            None => Ok(self.leading_edge()),
        }
    }

    /// The arc positions where a web meets the suction and the pressure side.
    pub(super) fn web(&self, web: &Web, offset: T, present: bool) -> Result<[T; 2]> {
        let arcs = if web.offset.is_empty() {
            web.arcs.each_ref().map(|arc| T::from(arc.at(self.span)))
        } else {
            let cut = |side| self.cut(side, &web.plane, offset, present);
            [cut(Side::Suction)?, cut(Side::Pressure)?]
        };
        let [start, end] = arcs.map(T::value);
        if present && !(0.0 < start && start < end && end < 1.0) {
            return Err(Error::input(format!(
                "its arc positions {start:.4} and {end:.4} must ascend, between 0 and 1"
            )));
        }
        Ok(arcs)
    }
}

/// Resolves the start and end of the shell's layers. Each edge is computed once, so an edge that is
/// tied to another has exactly the same arc position.
pub(super) struct Edges<'a, T> {
    contour: &'a Contour<'a, T>,
    layers: &'a [Layer],
    sizes: &'a Sizes<T>,
    webs: &'a [[T; 2]],
    /// The start and end of each layer, once they are resolved. Past the trailing edge they
    /// continue below 0 or above 1.
    resolved: Vec<[Option<T>; 2]>,
}

impl<'a, T: Real> Edges<'a, T> {
    /// The ties of the layers must have been checked for cycles.
    pub(super) fn new(
        contour: &'a Contour<'a, T>,
        layers: &'a [Layer],
        sizes: &'a Sizes<T>,
        webs: &'a [[T; 2]],
    ) -> Self {
        Self { contour, layers, sizes, webs, resolved: vec![[None; 2]; layers.len()] }
    }

    /// A layer's start and end, in 0 to 1.
    pub(super) fn of(&mut self, layer: usize) -> Result<[T; 2]> {
        let (start, end) = (self.edge(layer, 0)?, self.edge(layer, 1)?);
        let mut extent = end.value() - start.value();
        if let Extent::Between(from, to) = &self.layers[layer].extent
            && extent < 0.0
            && self.anchor_position(from, start)? > self.anchor_position(to, end)? + ARC_TOLERANCE
        {
            extent += 1.0;
        }
        let wrapped = |arc: T| match arc.value() {
            x if x < 0.0 => arc + 1.0,
            x if x > 1.0 => arc - 1.0,
            _ => arc,
        };
        Ok(match extent {
            ..=0.0 => [wrapped(start); 2],
            1.0.. => [T::ZERO, T::ONE],
            _ => [wrapped(start), wrapped(end)],
        })
    }

    /// The arc position at which the layer that `place` is tied to is anchored, which does not move
    /// with that layer's width. For a place that is not tied to a layer, it is `arc` itself.
    ///
    /// This decides what a filler between two layers does when its end lies before its start. If
    /// the anchors are in that order too, it wraps round the trailing edge. If they are not, the
    /// two layers overlap and the filler is empty.
    fn anchor_position(&mut self, place: &Place, arc: T) -> Result<f64> {
        let (&Place::StartOf(owner) | &Place::EndOf(owner)) = place else {
            return Ok(arc.value());
        };
        let (start, end) = (self.edge(owner, 0)?.value(), self.edge(owner, 1)?.value());
        Ok(match self.layers[owner].extent {
            Extent::From(_) => start,
            Extent::To(_) => end,
            _ if end < start => arc.value(),
            _ if start == 0.0 && end < 1.0 => start,
            _ if end == 1.0 && start > 0.0 => end,
            _ => 0.5 * (start + end),
        })
    }

    /// A layer's start (0) or end (1).
    fn edge(&mut self, layer: usize, which: usize) -> Result<T> {
        if let Some(arc) = self.resolved[layer][which] {
            return Ok(arc);
        }
        let [start, end] = match &self.layers[layer].extent {
            Extent::Between(start, end) => {
                let arc = self.place(layer, [start, end][which], which)?;
                self.resolved[layer][which] = Some(arc);
                return Ok(arc);
            }
            Extent::From(place) => {
                let start = self.place(layer, place, 0)?;
                [start, start + self.width(layer)? + self.contour.blunt_half_face(place)]
            }
            Extent::To(place) => {
                let end = self.place(layer, place, 1)?;
                [end - self.width(layer)? - self.contour.blunt_half_face(place), end]
            }
            Extent::Around(place) => {
                let (middle, half) = (self.place(layer, place, 0)?, self.width(layer)? * 0.5);
                [middle - half, middle + half]
            }
        };
        self.resolved[layer] = [Some(start), Some(end)];
        Ok([start, end][which])
    }

    /// The arc position of a place that defines a layer's start (0) or end (1).
    fn place(&mut self, layer: usize, place: &Place, which: usize) -> Result<T> {
        match place {
            Place::TrailingEdge => Ok([T::ZERO, T::ONE][which]),
            Place::LeadingEdge => Ok(self.contour.leading_edge()),
            Place::Arc(arc) => Ok(T::from(arc.at(self.contour.span))),
            Place::StartOf(other) => self.edge(*other, 0),
            Place::EndOf(other) => self.edge(*other, 1),
            Place::Web(web, side) => Ok(self.webs[*web][usize::from(*side == Side::Pressure)]),
            Place::Offset(side, plane) => self
                .contour
                .cut(*side, plane, self.sizes.layers[layer].offset, self.is_present(layer))
                .map_err(|error| self.with_layer_name(layer, error)),
        }
    }

    /// A layer's width as a fraction of the perimeter. It is an error if the layer does not fit.
    fn width(&self, layer: usize) -> Result<T> {
        let (width, perimeter) = (self.sizes.layers[layer].width, self.contour.perimeter);
        let nose = self.contour.distances[LEADING_EDGE].value();
        let (room, of) = match self.layers[layer].extent {
            Extent::Around(Place::Offset(Side::Suction, _)) => (nose, "the suction side"),
            Extent::Around(Place::Offset(..)) => (perimeter.value() - nose, "the pressure side"),
            _ => (perimeter.value(), "the outline"),
        };
        if self.is_present(layer) && !(-1e-12..=room).contains(&width.value()) {
            let cause = format!(
                "its width of {:.3} m does not fit the section, where {of} is {room:.3} m long",
                width.value()
            );
            return Err(self.with_layer_name(layer, Error::input(cause)));
        }
        Ok((width / perimeter).max(T::ZERO).min(T::ONE))
    }

    fn is_present(&self, layer: usize) -> bool {
        self.sizes.layers[layer].thickness.value() > 0.0
    }

    fn with_layer_name(&self, layer: usize, error: Error) -> Error {
        error.at(format!("layer `{}` at span {:.3}", self.layers[layer].name, self.contour.span))
    }
}
