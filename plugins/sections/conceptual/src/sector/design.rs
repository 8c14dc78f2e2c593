//! The borders and the walls of the sectors, from the options or else from the layup.

use bladewright_api::section::SectionInput;
use bladewright_api::{Error, Real, Result};

use super::surface::{ArcToChord, Surface};
use super::{Sector, Shape};
use crate::layup::{Part, Parts, distances};
use crate::material::ChosenMaterial;
use crate::rounding::{fit, ramp};
use crate::sandwich::{Sandwich, Sheet};
use crate::size::GivenSize;

pub struct Design<T> {
    pub surface: Surface<T>,
    /// The chord fractions of the spar's two ends.
    pub spar_ends: [T; 2],
    pub spar: Sandwich<T>,
    /// Each of the two webs.
    pub web: Sandwich<T>,
    /// The rest of the shell, which a box does not have.
    pub fairing: Option<Fairing<T>>,
}

/// The shell before and behind the spar.
pub struct Fairing<T> {
    /// The chord fractions where the nose ends, and where the tail starts and ends.
    pub borders: [T; 3],
    pub nose: Sandwich<T>,
    pub panel: Sandwich<T>,
    pub tail: Sandwich<T>,
}

impl<T: Real> Design<T> {
    pub fn new(model: &Sector, input: &SectionInput<T>) -> Result<Self> {
        let [position, width, nose_end, tail_start, tail_end, mut walls @ ..] =
            model.sizes.at(input)?;
        if model.relative_walls {
            walls.iter_mut().flat_map(|wall| &mut wall.value).for_each(|t| *t *= input.layup.chord);
        }
        let [spar_wall, panel_wall, edge_wall, mut web_wall] = walls;
        let [in_spar, in_panel, in_edge, mut in_web] =
            model.material_options.resolve(&input.materials)?;
        let (parts, arc_to_chord) = (Parts::new(input)?, ArcToChord::new(&input.layup));
        let spar_ends @ [fore, aft] = spar_ends(position, width, &parts, &arc_to_chord)?;
        let boxed = model.shape == Shape::Box;
        if boxed {
            web_wall.value = web_wall.value.or(spar_wall.value);
            in_web.mix = in_web.mix.or_else(|| in_spar.mix.clone());
        }
        let end = tail_end.value.unwrap_or(T::ONE);
        let nose = nose_end.value.unwrap_or_else(|| fit(0.05.into(), fore * 0.5));
        let tail = tail_start.value.unwrap_or_else(|| end - fit(0.08.into(), (end - aft) * 0.5));
        let borders = [T::ZERO, nose, fore, aft, tail, end].map(T::value);
        if !borders.is_sorted_by(|a, b| a < b) || end.value() > 1.0 + 1e-5 {
            return Err(Error::input(format!(
                "`nose_end`, the spar's two ends, `tail_start` and `tail_end` must ascend within \
                 the chord, but lie at {:.3?}",
                &borders[1..]
            )));
        }
        let polygon = model.shape == Shape::Polygon;
        if polygon && (fore - nose).value() >= (end - aft).value() {
            return Err(Error::input(
                "the polygon tapers to nothing before `nose_end`; move the spar forward",
            ));
        }
        let surface = match polygon {
            true => Surface::polygon(&input.layup, [fore, aft, end]),
            false => Surface::airfoil(&input.layup)?,
        };

        // A part of the layup keeps its area when it is spread between the skins of its sector.
        let shell = |size, material, part: &Part<T>, length: T| {
            wall(size, material, (&parts.skin, 0.5.into()), (part, arc_to_chord.perimeter / length))
        };
        let length = |from: T, to: T| length(&surface, from, to);
        let spar = shell(spar_wall, in_spar, &parts.caps, length(fore, aft))?;
        let (faces, cores) = ((&parts.web_faces, 0.25.into()), (&parts.web_cores, 0.5.into()));
        let web = wall(web_wall, in_web, faces, cores)?;
        let fairing = || {
            let across = |at: T| surface.sides(at.sqrt()).map(|side| side[0]);
            let [nose_face, tail_face] = [nose, end].map(across).map(|[a, b]| a - b);
            let nose_length = if polygon { nose_face } else { length(T::ZERO, nose) };
            let panel_length = length(nose, fore) + length(aft, tail);
            Ok::<_, Error>(Fairing {
                borders: [nose, tail, end],
                nose: shell(edge_wall, in_edge.clone(), &parts.nose, nose_length)?,
                panel: shell(panel_wall, in_panel, &parts.core, panel_length)?,
                tail: shell(edge_wall, in_edge, &parts.tail, length(tail, end) + tail_face)?,
            })
        };
        let fairing = (!boxed).then(fairing).transpose()?;
        Ok(Self { surface, spar_ends, spar, web, fairing })
    }
}

/// The spar lies where the layup's caps do on average, kept clear of both edges. A layup without
/// caps gets Døssing's spar, from 0.18 to 0.53.
fn spar_ends<T: Real>(
    position: GivenSize<T>,
    width: GivenSize<T>,
    parts: &Parts<T>,
    arc_to_chord: &ArcToChord<T>,
) -> Result<[T; 2]> {
    let ends = |arcs: [T; 2]| arcs.map(|arc| arc_to_chord.chord_fraction(arc));
    let fore = parts.cap_mean(0.18, |arcs| ends(arcs).into_iter().fold(T::ONE, T::min));
    let aft = parts.cap_mean(0.53, |arcs| ends(arcs).into_iter().fold(T::ZERO, T::max));
    let derived = fore.zip(aft).map(|(fore, aft)| {
        let fore = ramp(fore - 0.02, 0.01) + 0.02;
        let aft = aft - ramp(aft - 0.9, 0.01);
        [(fore + aft) * 0.5, ramp(aft - fore - 0.01, 0.005) + 0.01]
    });
    let position = position.or_derived(derived.map(|spar| spar[0]))?;
    let width = width.or_derived(derived.map(|spar| spar[1]))?;
    let ends = [-0.5, 0.5].map(|side| position + width * side);
    let [fore, aft] = ends.map(T::value);
    if !(0.0 < fore && fore < aft && aft < 1.0) {
        return Err(Error::input(format!(
            "`spar_position` and `spar_width` put the spar from {fore:.3} to {aft:.3} of the \
             chord; it must have some width, and lie inside it"
        )));
    }
    Ok(ends)
}

/// The length of both sides between two chord fractions, m.
fn length<T: Real>(surface: &Surface<T>, from: T, to: T) -> T {
    let (from, to) = (from.sqrt(), to.sqrt());
    let sides = [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| surface.sides(from + (to - from) * t));
    (0..2).map(|side| distances(&sides.map(|points| points[side]))[4]).sum()
}

/// A sector's wall, from the layup's parts for its faces and fill, each times a factor.
///
/// A given material makes it solid. A given size is reached by scaling faces and fill alike.
fn wall<T: Real>(
    size: GivenSize<T>,
    material: ChosenMaterial<T>,
    face: (&Part<T>, T),
    fill: (&Part<T>, T),
) -> Result<Sandwich<T>> {
    let sheet = |(part, factor): (&Part<T>, T)| {
        Some(Sheet { thickness: part.thickness? * factor, mix: part.mix.clone() })
    };
    let derived = sheet(face).zip(sheet(fill)).map(|(face, fill)| Sandwich { face, fill });
    let laid = derived.as_ref().map(Sandwich::thickness);
    let thickness = size.or_derived(laid)?;
    match (derived, laid) {
        (Some(derived), _) if material.mix.is_none() && size.value.is_none() => Ok(derived),
        (Some(derived), Some(laid)) if material.mix.is_none() && laid.value() > 0.0 => {
            Ok(derived.scaled(thickness / laid))
        }
        _ => {
            let mix = material.or_derived(&face.0.mix, thickness)?;
            Ok(Sandwich::solid(Sheet { thickness, mix }))
        }
    }
}
