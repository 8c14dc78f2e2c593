//! Refuses a layup that no section can be computed from.

use bladewright_api::math::invert_definite;
use bladewright_api::section::{Layer, SectionInput};
use bladewright_api::{Error, Result};

/// A finite-difference step may take a layer of no thickness this far below zero, m.
const THICKNESS_SLACK: f64 = 1e-5;
/// A finite-difference step, or rounding in a file, may take an edge this far past the trailing
/// edge.
const ARC_SLACK: f64 = 1e-3;

pub fn layup(input: &SectionInput) -> Result<()> {
    let layup = &input.layup;
    if layup.outline.len() < 3 {
        return Err(Error::input(
            "the thin-walled section needs airfoil shapes and this section has no outline; \
             give coordinates, or choose the section model \"ellipse\"",
        ));
    }
    if !layup.outline.iter().flatten().all(|x| x.is_finite()) {
        return Err(Error::input("the outline has a coordinate that is not a number"));
    }
    for layer in &layup.layers {
        check_layer(input, layer).map_err(|e| e.at(format_args!("layer \"{}\"", layer.name)))?;
    }
    let bears = |l: &Layer| l.web.is_none() && l.thickness > 0.0 && l.start != l.end;
    if !layup.layers.iter().any(bears) {
        return Err(Error::input("no layer of the shell has any thickness here"));
    }
    Ok(())
}

fn check_layer(input: &SectionInput, layer: &Layer) -> Result<()> {
    let refuse = |cause: String| Err(Error::input(cause));
    let Some(material) = input.materials.get(layer.material) else {
        return refuse(format!("there is no material number {}", layer.material));
    };
    if !(layer.thickness.is_finite() && layer.thickness >= -THICKNESS_SLACK) {
        return refuse(format!("its thickness is {} m; it must be zero or more", layer.thickness));
    }
    if let Some(web) = layer.web.filter(|&web| web >= input.layup.webs.len()) {
        return refuse(format!("there is no web number {web}"));
    }
    if layer.thickness == 0.0 {
        return Ok(());
    }
    if !layer.fibre_angle.is_finite() {
        return refuse("its fibre angle is not a number".into());
    }
    if layer.web.is_none() && !(on_outline(layer.start) && on_outline(layer.end)) {
        let (start, end) = (layer.start, layer.end);
        return refuse(format!("it runs from arc position {start} to {end}, outside 0 to 1"));
    }
    let s = material.compliance();
    let in_plane = [0, 1, 5].map(|i| [0, 1, 5].map(|j| s[i][j]));
    if invert_definite(&in_plane).is_none() || !(0.0..f64::INFINITY).contains(&material.density) {
        return refuse(format!(
            "material \"{}\" is impossible: it needs positive E1, E2 and G12, nu12² below E1/E2, \
             and a density of zero or more",
            material.name
        ));
    }
    Ok(())
}

pub fn on_outline(arc: f64) -> bool {
    (-ARC_SLACK..=1.0 + ARC_SLACK).contains(&arc)
}
