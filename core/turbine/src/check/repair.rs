//! Repairs the flaws that published blades have, each with a note.

use bladewright_api::Material;
use bladewright_api::math::invert_definite;

use super::materials::{isotropic_shear_modulus, used};
use super::structure::has_sound_parts;
use crate::layup::{Extent, Lamination, Place};
use crate::{Blade, Curve, Turbine};

/// The Poisson ratio that stands in for 0.5, at which a solid cannot be compressed.
const NEARLY_HALF: f64 = 0.499;
/// Outside these multiples of `E / (2 (1 + nu))`, an isotropic shear modulus is a slip of the
/// exponent. The range is lopsided because laminates that are given one `E` are soft in shear.
const PLAUSIBLE_SHEAR: std::ops::Range<f64> = 0.02..9.0;
/// A part that first misfits beyond this span is repaired. Further in, it is a fault of the design.
const NEAR_TIP: f64 = 0.75;
/// A repaired offset goes at most this part of the way from the reference axis to an edge.
const OFFSET_REACH: f64 = 0.75;
/// The largest repaired width, over the chord.
const WIDTH_REACH: f64 = 0.8;
/// The layup is tried at this many equal steps along the span.
const STEPS: u32 = 200;

impl Turbine {
    /// Repairs impossible Poisson ratios, isotropic shear moduli that contradict the other constants,
    /// and webs and layers that leave the chord near the tip. Each repair adds a note.
    pub fn repair(&mut self) {
        for i in used(self) {
            let material = &mut self.materials[i];
            let repairs = [repair_poisson_ratios(material), repair_shear_modulus(material)];
            let notes = repairs.into_iter().flatten();
            self.notes.extend(notes.map(|note| format!("material `{}`: {note}", material.name)));
        }
        if self.blade.layers.is_empty() || !has_sound_parts(self) || self.check_rotor().is_err() {
            return;
        }
        if let Ok(lamination) = Lamination::new(self) {
            let notes = repair_tip(&mut self.blade, &lamination);
            self.notes.extend(notes);
        }
    }
}

fn repair_poisson_ratios(material: &mut Material) -> Option<String> {
    let given = material.poisson_ratios;
    let is_stable = |ratios: [f64; 3], margin: f64| {
        let mut trial = material.clone();
        trial.poisson_ratios = ratios.map(|ratio| ratio * margin);
        invert_definite(&trial.compliance()).is_some()
    };
    // The margin keeps rounding from deciding whether a singular material passes.
    if is_stable(given, 1.0 + 1e-6) {
        return None;
    }
    let capped = given.map(|ratio| if ratio == 0.5 { NEARLY_HALF } else { ratio });
    if is_stable(capped, 1.0 + 1e-6) {
        material.poisson_ratios = capped;
        return Some(format!(
            "a Poisson ratio of 0.5 is that of no solid, so {NEARLY_HALF} is used"
        ));
    }
    if isotropic_shear_modulus(material).is_some() {
        return None;
    }
    // Files repeat a laminate's ratio in its plane for the other two, which plane stress never uses.
    let lowered = |tenths: u8| given.map(|ratio| ratio * f64::from(tenths) / 10.0);
    let mut trials = (0..10).rev().map(lowered).map(|[_, nu13, nu23]| [given[0], nu13, nu23]);
    let ratios @ [_, nu13, nu23] = trials.find(|&ratios| is_stable(ratios, 1.1))?;
    material.poisson_ratios = ratios;
    Some(format!(
        "no solid has the Poisson ratios {given:?}, so those through the thickness are lowered to \
         {nu13:.3} and {nu23:.3}"
    ))
}

fn repair_shear_modulus(material: &mut Material) -> Option<String> {
    let (given, implied) = (material.shear_moduli[0], isotropic_shear_modulus(material)?);
    if !(given > 0.0 && given.is_finite()) || PLAUSIBLE_SHEAR.contains(&(given / implied)) {
        return None;
    }
    material.shear_moduli = [implied; 3];
    Some(format!(
        "it is isotropic, and its shear modulus of {given:.3e} Pa contradicts its other constants, \
         so E / (2 (1 + nu)) = {implied:.3e} Pa is used"
    ))
}

fn repair_tip(blade: &mut Blade, lamination: &Lamination) -> Vec<String> {
    let even = (0..=STEPS).map(|i| f64::from(i) / f64::from(STEPS));
    let spans = merged(even.collect(), &blade.chord);
    let misfits = spans.iter().copied();
    let misfits: Vec<f64> =
        misfits.filter(|&span| lamination.layup(span, &blade.sizes(span)).is_err()).collect();
    // The first span at which some layers misfit while the others are absent, if it is near the tip.
    let first_misfit = |blade: &Blade, is_tried: &dyn Fn(usize) -> bool, with_width: bool| {
        let first = misfits.iter().copied().find(|&span| {
            let mut sizes = blade.sizes(span);
            for (i, layer) in sizes.layers.iter_mut().enumerate() {
                layer.thickness = if is_tried(i) { layer.thickness } else { 0.0 };
                layer.width = if with_width { layer.width } else { 0.0 };
            }
            lamination.layup(span, &sizes).is_err()
        });
        first.filter(|&span| span >= NEAR_TIP)
    };
    let (chord, axis) = (blade.chord.clone(), blade.pitch_axis.clone());
    let offsets = |span: f64| {
        [-axis.at(span), 1.0 - axis.at(span)].map(|edge| OFFSET_REACH * edge * chord.at(span))
    };
    let moved = |span: f64| {
        format!(
            "leaves the chord at span {span:.3}, so near the tip its offset is held to \
             {OFFSET_REACH} of the way to the edge"
        )
    };
    let mut notes = Vec::new();
    for web in 0..blade.webs.len() {
        let is_ply = |i: usize| blade.layers[i].web == Some(web);
        let Some(span) = first_misfit(blade, &is_ply, true) else { continue };
        let what = if blade.webs[web].offset.is_empty() {
            let end = spans.iter().copied().rfind(|&other| other < span).unwrap_or(span);
            for ply in blade.layers.iter_mut().filter(|layer| layer.web == Some(web)) {
                ply.thickness = ended(&ply.thickness, end);
            }
            format!("has no height at span {span:.3}, so it ends at {end:.3}")
        } else {
            blade.webs[web].offset = limited(&blade.webs[web].offset, &spans, span, offsets);
            moved(span)
        };
        notes.push(format!("web `{}` {what}", blade.webs[web].name));
    }
    for i in 0..blade.layers.len() {
        let extent = blade.layers[i].extent.clone();
        if extent.places().any(|place| matches!(place, Place::Offset(..)))
            && let Some(span) = first_misfit(blade, &|other| other == i, false)
        {
            blade.layers[i].offset = limited(&blade.layers[i].offset, &spans, span, offsets);
            notes.push(format!("layer `{}` {}", blade.layers[i].name, moved(span)));
        }
        if !matches!(extent, Extent::Between(..))
            && let Some(span) = first_misfit(blade, &|other| other == i, true)
        {
            let layer = &mut blade.layers[i];
            layer.width = limited(&layer.width, &spans, span, |s| [0.0, WIDTH_REACH * chord.at(s)]);
            notes.push(format!(
                "layer `{}` is wider than the section at span {span:.3}, so near the tip its width \
                 is held to {WIDTH_REACH} of the chord",
                layer.name
            ));
        }
    }
    notes
}

/// Some spans and those of a curve, in ascending order.
fn merged(mut spans: Vec<f64>, curve: &Curve) -> Vec<f64> {
    spans.extend(&curve.span);
    spans.sort_by(f64::total_cmp);
    spans.dedup_by(|next, kept| *next - *kept < 1e-9);
    spans
}

/// A curve that is held within bounds, from the last span before the misfit at which it is.
fn limited(curve: &Curve, spans: &[f64], misfit: f64, bounds: impl Fn(f64) -> [f64; 2]) -> Curve {
    let held = |span: f64| curve.at(span).max(bounds(span)[0]).min(bounds(span)[1]);
    let before = spans.iter().copied().rfind(|&span| span < misfit && held(span) == curve.at(span));
    let start = before.unwrap_or(0.0).max(NEAR_TIP);
    let spans = merged(spans.to_vec(), curve);
    Curve::sampled(spans, |span| if span < start { curve.at(span) } else { held(span) })
}

/// A thickness that ends at a span. It is zero if it starts beyond.
fn ended(thickness: &Curve, end: f64) -> Curve {
    let mut spans = merged(vec![end], thickness);
    spans.retain(|&span| span <= end && thickness.covers(span));
    match spans.len() {
        0 | 1 => Curve::constant(0.0),
        _ => Curve::sampled(spans, |span| thickness.at(span)),
    }
}
