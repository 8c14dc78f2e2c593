//! Places the rungs, the straight lines that join the suction side to the pressure side.
//!
//! The ends of rungs follow landmarks of the layup: corners, the edges of layers and the faces of
//! webs. A place on a side is its distance from the trailing edge, as a fraction of the perimeter.

use bladewright_api::math::{cross_2d, linear, subtract, unit};
use bladewright_api::section::Layup;
use bladewright_api::{Error, Real, Result};

use super::outline::Outline;
use super::smooth::at_least;
use super::stack::{Stack, extent, in_web, total};

/// The length of an element on a flat wall, as a fraction of the perimeter.
pub const SPACING: f64 = 1.0 / 48.0;
/// The turn of the outline that adds one element, rad.
const TURN: f64 = 0.17;
/// A vertex that turns the outline further than this is a corner, rad.
const CORNER: f64 = 0.6;
/// The length over which a layer tapers off, as a fraction of the spacing.
const TAPER: f64 = 0.25;
/// A layer's edge within this fraction of the perimeter of a web may move past the web in an
/// optimisation, so it gets rungs on both sides of it.
const PASSING: f64 = 0.04;
/// The rungs between two landmarks keep at least this fraction of their spacing in the baseline.
const LEAST_ROOM: f64 = 0.25;

/// The place of an arc position on a side (0 is suction), and the reverse.
pub fn on_side<T: Real>(side: usize, arc: T) -> T {
    if side == 0 { arc } else { -arc + 1.0 }
}

/// A feature of the layup that the end of a rung follows.
#[derive(Clone, Copy)]
pub enum Landmark {
    TrailingEdge,
    /// Midway between two vertices of the outline.
    Vertices([usize; 2]),
    /// A little to one side of a layer's start (0) or end (1), which was near `arc`.
    Edge {
        layer: usize,
        end: usize,
        arc: f64,
        shift: f64,
    },
    /// A face between the rows of a web, counted from its leading-edge face.
    WebFace {
        web: usize,
        face: usize,
    },
}

pub struct Rung {
    /// The landmark that each end follows. An end without one moves with the landmarks on either
    /// side.
    pub marks: [Option<Landmark>; 2],
    /// Whether the rung always follows its landmarks exactly. Those of the leading edge, the
    /// trailing edge and the webs do.
    pub is_anchor: bool,
    /// Its distance from the rung before. Only the ratios between two anchors matter.
    room: f64,
}

/// A web that is present.
pub struct Web {
    /// The index into the layup's webs.
    pub index: usize,
    pub stack: Stack,
}

/// The parts of one design that the places of the rungs depend on.
pub struct Features<'a, T> {
    layup: &'a Layup<T>,
    outline: &'a Outline<T>,
    webs: &'a [Web],
    /// For each web, the places of each face.
    faces: Vec<Vec<[T; 2]>>,
}

impl<'a, T: Real> Features<'a, T> {
    pub fn new(layup: &'a Layup<T>, outline: &'a Outline<T>, webs: &'a [Web]) -> Self {
        let faces = webs.iter().map(|web| {
            let feet = [layup.webs[web.index].start, layup.webs[web.index].end];
            let along = unit(&subtract(&outline.point(feet[1]), &outline.point(feet[0])));
            // How fast each side of the outline crosses the web, seen over a short chord.
            let crossing = [(0, 0.002), (1, -0.002)].map(|(side, reach): (usize, f64)| {
                let ends = [-reach, reach].map(|step| outline.point(feet[side] + step));
                cross_2d(&along, &subtract(&ends[1], &ends[0])) / (2.0 * reach.abs())
            });
            let rows = web.stack.fill(&in_web(layup, web.index));
            let mut ahead = rows.iter().map(|row| total(row)).sum::<T>() * 0.5;
            let steps = [T::ZERO].into_iter().chain(rows.iter().map(|row| total(row)));
            let face = |step| {
                ahead -= step;
                [0, 1].map(|side| on_side(side, feet[side]) + ahead / crossing[side])
            };
            steps.map(face).collect()
        });
        Self { layup, outline, webs, faces: faces.collect() }
    }

    fn place(&self, mark: Landmark, side: usize) -> T {
        match mark {
            Landmark::TrailingEdge => T::ZERO,
            Landmark::Vertices([a, b]) => {
                on_side(side, (self.outline.arcs[a] + self.outline.arcs[b]) * 0.5)
            }
            Landmark::Edge { layer, end, arc, shift } => {
                let now = [self.layup.layers[layer].start, self.layup.layers[layer].end][end];
                on_side(side, now - (now.value() - arc).round() + shift)
            }
            Landmark::WebFace { web, face } => self.faces[web][face][side],
        }
    }

    /// The places of two anchors on a side, which must be in order.
    fn span(&self, marks: [Landmark; 2], side: usize) -> Result<[T; 2]> {
        let places = marks.map(|mark| self.place(mark, side));
        if places[1].value() > places[0].value() {
            return Ok(places);
        }
        let [behind, ahead] = marks.map(|mark| match mark {
            Landmark::WebFace { web, .. } => {
                format!("web `{}`", self.layup.webs[self.webs[web].index].name)
            }
            Landmark::TrailingEdge => "the trailing edge".into(),
            _ => "the leading edge".into(),
        });
        let side = ["suction", "pressure"][side];
        Err(Error::input(match behind == ahead {
            true => format!(
                "{ahead} must stand across the section, from the suction to the pressure side"
            ),
            false => format!("there is no room between {behind} and {ahead} on the {side} side"),
        }))
    }

    /// The place of every rung on a side.
    ///
    /// Where landmarks crowd or pass each other, the rungs stop following them and stay in order.
    pub fn places(&self, rungs: &[Rung], side: usize) -> Result<Vec<T>> {
        let mut places = vec![T::ZERO];
        let mut anchor = Landmark::TrailingEdge;
        for bay in rungs[1..].split_inclusive(|rung| rung.is_anchor) {
            let next = bay[bay.len() - 1].marks[side].unwrap_or(anchor);
            let [from, to] = self.span([std::mem::replace(&mut anchor, next), next], side)?;
            let room = |rungs: &[Rung]| rungs.iter().map(|rung| rung.room).sum::<f64>();
            let runs: Vec<_> = bay.split_inclusive(|rung| rung.marks[side].is_some()).collect();
            let least = |k: usize| LEAST_ROOM * room(runs[k]) / room(bay);
            // The landmarks are taken as fractions of the bay. A forward pass keeps each ahead of
            // the one before, and a backward pass keeps them all inside the bay.
            let mut ends = vec![T::ZERO];
            for (k, run) in runs[..runs.len() - 1].iter().enumerate() {
                let mark = run[run.len() - 1].marks[side].map_or(to, |mark| self.place(mark, side));
                ends.push(ends[k] + at_least((mark - from) / (to - from) - ends[k], least(k)));
            }
            ends.push(T::ONE);
            for k in (1..runs.len()).rev() {
                ends[k] = ends[k + 1] - at_least(ends[k + 1] - ends[k], 0.6 * least(k));
            }
            for (run, ends) in runs.iter().zip(ends.windows(2)) {
                let along = |count: usize| {
                    ends[0] + (ends[1] - ends[0]) * (room(&run[..count]) / room(run))
                };
                places.extend((1..=run.len()).map(|count| from + (to - from) * along(count)));
            }
        }
        Ok(places)
    }
}

impl Features<'_, f64> {
    /// Lays out the rungs, from the trailing to the leading edge.
    pub fn rungs(&self, refinement: usize) -> Result<Vec<Rung>> {
        let faces = self.webs.iter().enumerate().flat_map(|(web, own)| {
            (0..=own.stack.len()).rev().map(move |face| Landmark::WebFace { web, face })
        });
        let nose = Landmark::Vertices(self.outline.leading_edge());
        let anchors: Vec<_> =
            [Landmark::TrailingEdge].into_iter().chain(faces).chain([nose]).collect();
        let turns = self.outline.turns();
        let (marks, counts) = (self.marks(&turns, refinement), self.element_counts(&turns));

        let mut rungs =
            vec![Rung { marks: [Some(Landmark::TrailingEdge); 2], is_anchor: true, room: 0.0 }];
        for pair in anchors.windows(2) {
            let pair = [pair[0], pair[1]];
            let spans = [self.span(pair, 0)?, self.span(pair, 1)?];
            if matches!(pair, [Landmark::WebFace { face: 1.., .. }, _]) {
                rungs.push(Rung { marks: [Some(pair[1]); 2], is_anchor: true, room: 1.0 });
                continue;
            }
            let count = |fraction: f64| {
                let at = |side: usize| {
                    let [from, to] = spans[side];
                    linear(
                        &self.outline.arcs,
                        &counts,
                        on_side(side, from + (to - from) * fraction),
                    )
                };
                (at(0) - at(1)) / 2.0 * refinement as f64
            };
            for pair in self.stations(pair, spans, &marks).windows(2) {
                let rooms = divide([pair[0].0, pair[1].0], count);
                rungs.extend(rooms.into_iter().map(|room| Rung {
                    marks: [None; 2],
                    is_anchor: false,
                    room,
                }));
                let last = rungs.len() - 1;
                (rungs[last].marks, rungs[last].is_anchor) = (pair[1].1, pair[1].0 == 1.0);
            }
        }
        Ok(rungs)
    }

    /// The corners, then both ends of each layer's taper from the thickest layer down.
    fn marks(&self, turns: &[f64], refinement: usize) -> Vec<Landmark> {
        let corners = (0..turns.len()).filter(|&vertex| turns[vertex] > CORNER);
        let mut marks: Vec<_> = corners.map(|vertex| Landmark::Vertices([vertex; 2])).collect();
        let mut layers: Vec<_> = self.layup.layers.iter().enumerate().collect();
        layers.sort_by(|a, b| b.1.thickness.total_cmp(&a.1.thickness));
        let half = TAPER * SPACING / refinement as f64 / 2.0;
        for (layer, own) in layers {
            let [start, end] = extent(own);
            if own.web.is_none() && own.thickness > 0.0 && end > start && end - start < 1.0 - 1e-6 {
                for (end, arc) in [own.start, own.end].into_iter().enumerate() {
                    marks.extend([-half, half].map(|shift| Landmark::Edge {
                        layer,
                        end,
                        arc,
                        shift,
                    }));
                }
            }
        }
        marks
    }

    /// How many elements lie between the start of the outline and each vertex. They are shorter
    /// where it bends, and near the trailing edge, where the walls meet.
    fn element_counts(&self, turns: &[f64]) -> Vec<f64> {
        let graded = |place: f64| 1.5 * (1.0 + 3.0 * place / SPACING).ln();
        let mut turned = 0.0;
        let count = |(&arc, &turn): (&f64, &f64)| {
            let turn = if turn > CORNER { 0.0 } else { turn };
            turned += turn;
            arc / SPACING + (turned - turn / 2.0) / TURN + graded(arc.min(0.1))
                - graded((1.0 - arc).min(0.1))
        };
        self.outline.arcs.iter().zip(turns).map(count).collect()
    }

    /// The rungs with marks from one anchor to the next, each at its fraction of the way. Marks
    /// that face each other share a rung, and one that crowds an earlier mark is dropped.
    fn stations(
        &self,
        anchors: [Landmark; 2],
        spans: [[f64; 2]; 2],
        marks: &[Landmark],
    ) -> Vec<(f64, [Option<Landmark>; 2])> {
        let mut stations = vec![(0.0, [Some(anchors[0]); 2]), (1.0, [Some(anchors[1]); 2])];
        let mut put = |mark: Landmark, side: usize, place: f64| {
            let [from, to] = spans[side];
            let clearance = (place - from).min(to - place);
            if clearance < 2e-4 {
                return;
            }
            let near = match mark {
                Landmark::Edge { shift, .. } => 0.7 * shift.abs(),
                _ => (0.3 * clearance).min(0.1 * SPACING),
            };
            let fraction = (place - from) / (to - from);
            let distance = |station: f64| (station - fraction).abs() * (to - from);
            let nearest =
                stations.iter_mut().min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)));
            match nearest.filter(|station| distance(station.0) < near) {
                Some((_, ends)) => ends[side] = ends[side].or(Some(mark)),
                None => stations.push((fraction, [0, 1].map(|end| (end == side).then_some(mark)))),
            }
        };
        let ends = || {
            marks.iter().flat_map(|&mark| [0, 1].map(|side| (mark, side, self.place(mark, side))))
        };
        ends().for_each(|(mark, side, place)| put(mark, side, place));
        // An edge just beyond a web also gets rungs on this side of the web, in case it moves past.
        for (mark, side, place) in ends() {
            let Landmark::Edge { shift, .. } = mark else { continue };
            let forward = if side == 0 { shift } else { -shift };
            for (end, inward) in [(0, 1.0), (1, -1.0)] {
                let beyond = (spans[side][end] - (place - forward)) * inward;
                let is_web = matches!(anchors[end], Landmark::WebFace { .. });
                if is_web && (shift.abs()..PASSING).contains(&beyond) {
                    put(mark, side, spans[side][end] + inward * 3.0 * shift.abs() + forward);
                }
            }
        }
        stations.sort_by(|a, b| a.0.total_cmp(&b.0));
        stations
    }
}

/// Divides an interval into lengths that each hold about one element or less. `count` gives the
/// number of elements up to a position.
///
/// The lengths are rounded to five binary digits, so that nearly equal layups get exactly the same
/// topology.
fn divide([from, to]: [f64; 2], count: impl Fn(f64) -> f64) -> Vec<f64> {
    let samples: Vec<_> = (0..=32).map(|i| from + (to - from) * f64::from(i) / 32.0).collect();
    let counts: Vec<_> = samples.iter().map(|&at| count(at) - count(from)).collect();
    let steps = (counts[32] - 0.23).ceil().max(1.0);
    let end = |step: usize| linear(&counts, &samples, counts[32] * step as f64 / steps);
    let rounded = |room: f64| {
        let digit = (room.log2().round() - 5.0).exp2();
        (room / digit).round() * digit
    };
    (0..steps as usize).map(|step| rounded(end(step + 1) - end(step))).collect()
}
