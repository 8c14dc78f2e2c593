//! A model's tangents against central differences, along directions that move every input.

use std::collections::HashMap;

use bladewright_abi::host::Instance;
use bladewright_api::data::{Data, numbers};
use bladewright_api::{Dual, LANES, Result, capability};
use serde_json::Value;

use super::analysis::{Cases, solve};
use super::{Verdict, passed, require, skipped};
use bladewright_models::protocol::json;

/// The change of the inputs, relative to their size.
const STEP: f64 = 1e-6;
/// The error that is allowed, relative to an output's largest derivative.
const TOLERANCE: f64 = 1e-4;

pub(super) fn check<A: Cases>(model: &Instance) -> Result<Verdict> {
    if !model.interface.offers(capability::TANGENTS) {
        return skipped("it declares none, so the host takes differences");
    }
    let input = A::sample(&model.interface);
    let seeded = input.map_numbers(&mut |&x| Dual::from_fn(x, |lane| direction(x, lane)));
    let (output, kept) = model.solve::<A>(&input)?;
    let found = kept.tangents(&seeded)?;
    let (values, tangents): (Vec<f64>, Vec<Dual>) = (numbers(&output), numbers(&found));
    require(values.len() == tangents.len(), "its derivatives have another shape than its values")?;
    let same = numbers::<Dual, _>(&kept.tangents(&seeded)?);
    let finite = tangents.iter().all(|x| x.tangents.iter().all(|tangent| tangent.is_finite()));
    require(finite, "it returned a derivative that is not finite")?;
    require(same == tangents, "a second call gave other derivatives")?;

    let differences = |step: f64| {
        let mut slopes = vec![[0.0; LANES]; values.len()];
        for (lane, signed) in (0..LANES).flat_map(|lane| [(lane, step), (lane, -step)]) {
            let moved = seeded.map_numbers(&mut |x| x.value + signed * x.tangents[lane]);
            let moved: Vec<f64> = numbers(&solve::<A>(model, &moved)?);
            require(moved.len() == values.len(), "its output changes shape under a tiny step")?;
            for ((slope, moved), value) in slopes.iter_mut().zip(moved).zip(&values) {
                slope[lane] += (moved - value) / (2.0 * signed);
            }
        }
        Result::Ok(slopes)
    };
    let (fine, coarse) = (differences(STEP)?, differences(3.0 * STEP)?);

    let mut places = Vec::new();
    find_places(&json(&found.map_numbers(&mut |_| MARK))?, "", &mut places);
    // A term that cancels to zero carries the rounding of the largest in its field.
    let field = |i: usize| places[i].replace(|c: char| c.is_ascii_digit(), "");
    let mut sizes = HashMap::<String, f64>::new();
    for (i, value) in values.iter().enumerate() {
        let size = sizes.entry(field(i)).or_default();
        *size = size.max(value.abs());
    }
    for (i, (fine, coarse)) in fine.iter().zip(&coarse).enumerate() {
        let largest = |of: &dyn Fn(usize) -> f64| (0..LANES).map(of).fold(0.0, f64::max);
        let noise = largest(&|lane| (fine[lane] - coarse[lane]).abs());
        let rounding = 1e-7 * values[i].abs() + 1e-9 * sizes[&field(i)];
        let allowed = TOLERANCE * largest(&|lane| fine[lane].abs()) + 10.0 * noise + rounding;
        for (tangent, difference) in tangents[i].tangents.iter().zip(fine) {
            if (tangent - difference).abs() > allowed {
                return Ok(Verdict::Failed(format!(
                    "the derivative of `{}` is {tangent:.6e}, but differences give {difference:.6e}",
                    places[i]
                )));
            }
        }
    }
    passed(format!("{} outputs agree with differences along {LANES} directions", values.len()))
}

/// How fast an input moves along a lane: by a fraction of itself that its magnitude alone decides.
///
/// Equal numbers thus stay equal, so matrices stay symmetric and outlines closed. A one stays put,
/// since it is the end of an arc.
fn direction(value: f64, lane: usize) -> f64 {
    // Vigna's SplitMix64 finaliser.
    let mut bits = value.abs().to_bits().wrapping_add(lane as u64 * 0x0123_4567_89ab_cdef);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    let fraction = (bits >> 11) as f64 / (1_u64 << 52) as f64 - 1.0;
    if value == 1.0 { 0.0 } else { value * fraction }
}

/// Tells the differentiable numbers of an output from its other numbers.
const MARK: f64 = -f64::MAX;

/// The path of each marked number, in order.
fn find_places(value: &Value, path: &str, places: &mut Vec<String>) {
    match value {
        Value::Array(items) => (items.iter().enumerate())
            .for_each(|(i, item)| find_places(item, &format!("{path}[{i}]"), places)),
        Value::Object(keys) => {
            keys.iter().for_each(|(key, item)| find_places(item, &format!("{path}.{key}"), places));
        }
        _ if *value == MARK => places.push(path.trim_start_matches('.').into()),
        _ => {}
    }
}
