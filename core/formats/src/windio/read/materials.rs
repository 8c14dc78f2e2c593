//! The material database.

use bladewright_api::{Material, Result, make};

use super::Node;

pub(super) fn read(node: &Node) -> Result<Material> {
    let (youngs_moduli, poisson_ratios) = (triple(&node.get("E")?)?, triple(&node.get("nu")?)?);
    let is_isotropic = youngs_moduli == [youngs_moduli[0]; 3];
    let shear_moduli = match node.find("G").map(|moduli| triple(&moduli)).transpose()? {
        None | Some([0.0, 0.0, 0.0]) if is_isotropic => {
            [youngs_moduli[0] / (2.0 + 2.0 * poisson_ratios[0]); 3]
        }
        _ => triple(&node.get("G")?)?,
    };
    // Files write zero for what is unknown.
    let known = |value: f64| (value != 0.0).then_some(value);
    let strengths = |key: &str| -> Result<_> {
        node.find(key).map_or(Ok([None; 3]), |given| Ok(triple(&given)?.map(|x| known(x.abs()))))
    };
    let first = |key: &str| -> Result<_> {
        node.find(key).map_or(Ok(None), |given| Ok(known(triple(&given)?[0])))
    };
    Ok(make!(Material {
        name: node.name()?,
        density: node.get("rho")?.number()?,
        youngs_moduli,
        shear_moduli,
        poisson_ratios,
        tensile_strengths: strengths("Xt")?,
        compressive_strengths: strengths("Xc")?,
        shear_strengths: strengths("S")?,
        fatigue_slope: fatigue_slope(node)?.and_then(known),
        ply_thickness: first("ply_t")?,
        price: node.optional(&["unit_cost"])?,
        waste: node.optional(&["waste"])?,
    }))
}

/// The slope of the S-N curve. Of one for each stress ratio, it is that nearest to full reversal.
fn fatigue_slope(node: &Node) -> Result<Option<f64>> {
    let list = |key| node.find(key).map_or(Ok(Vec::new()), |given| one_or_more(&given));
    let (slopes, ratios) = (list("m")?, list("R")?);
    let distance = |i: &usize| ratios.get(*i).map_or(f64::MAX, |ratio| (ratio + 1.0).abs());
    Ok((0..slopes.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|i| slopes[i]))
}

fn one_or_more(node: &Node) -> Result<Vec<f64>> {
    if node.value.is_array() { node.numbers() } else { Ok(vec![node.number()?]) }
}

/// Three values, or one for all directions.
fn triple(node: &Node) -> Result<[f64; 3]> {
    match one_or_more(node)?[..] {
        [all] => Ok([all; 3]),
        [first, second, third] => Ok([first, second, third]),
        _ => Err(node.error("expected one number or three")),
    }
}
