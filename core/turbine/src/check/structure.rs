//! The layup, the stiffness tables and the meshes.

use bladewright_api::Result;
use bladewright_api::math::invert_definite;
use bladewright_api::section::Mesh;

use super::{Findings, Remedy, check_curve, check_spans, check_unique, check_values, require};
use crate::layup::{Lamination, Layer, Place};
use crate::{Blade, Curve, PointMass, Turbine};

/// The most layers, and the most webs.
const MAX_LAYERS: usize = 1000;
/// The layup is tried at this many equal steps along the span.
const TRIAL_STEPS: u32 = 100;

pub(super) fn check(turbine: &Turbine, findings: &mut Findings) {
    let blade = &turbine.blade;
    if findings.test(Remedy::Key("layers"), |_| check_names(blade)) {
        check_parts(turbine, findings);
    }
    // Only sound curves can be laid out.
    if findings.faults.is_empty() {
        findings.test(Remedy::Key("layers"), |warnings| check_layup(turbine, warnings));
    }
    findings.test(Remedy::Key("elastic"), |warnings| check_tables(blade, warnings));
    findings.test(Remedy::Key("point_masses"), |_| check_point_masses(blade));
    findings.test(Remedy::File, |_| {
        for ratio in blade.damping.into_iter().flatten() {
            require!((0.0..1.0).contains(&ratio), "a damping ratio of {ratio} is not from 0 to 1");
        }
        Ok(())
    });
    let spans: Vec<f64> = blade.meshes.iter().map(|section| section.span).collect();
    findings.test(Remedy::Key("meshes"), |_| check_spans("meshes", &spans, true));
    for section in &blade.meshes {
        findings.test(Remedy::Key("meshes"), |_| {
            check_mesh(&section.mesh, turbine)
                .map_err(|error| error.at(format!("mesh at span {}", section.span)))
        });
    }
}

fn check_names(blade: &Blade) -> Result<()> {
    require!(
        blade.layers.len().max(blade.webs.len()) <= MAX_LAYERS,
        "the blade has more than the limit of {MAX_LAYERS} layers or webs"
    );
    check_unique("layers", blade.layers.iter().map(|layer| &layer.name))?;
    check_unique("webs", blade.webs.iter().map(|web| &web.name))
}

/// Whether every layer and web has sound curves, so that sections can be laid out.
pub(super) fn has_sound_parts(turbine: &Turbine) -> bool {
    let mut findings = Findings::default();
    check_parts(turbine, &mut findings);
    findings.faults.is_empty() && check_names(&turbine.blade).is_ok()
}

fn check_parts(turbine: &Turbine, findings: &mut Findings) {
    let blade = &turbine.blade;
    for layer in &blade.layers {
        findings.test(Remedy::Entry("layers", &layer.name), |warnings| {
            require!(
                layer.thickness.is_empty() || layer.material < turbine.materials.len(),
                "layer `{}`: its material does not exist",
                layer.name
            );
            check_layer(layer, blade, warnings)
        });
    }
    for (i, web) in blade.webs.iter().enumerate() {
        let name = &web.name;
        findings.test(Remedy::Entry("webs", name), |warnings| {
            if blade.layers.iter().all(|layer| layer.web != Some(i)) {
                warnings.push(format!("web `{name}` has no layers, and so is absent"));
            }
            check_curve(&format!("offset of web `{name}`"), &web.offset)?;
            check_curve(&format!("rotation of web `{name}`"), &web.plane.rotation)?;
            web.arcs.iter().try_for_each(|arc| check_arc(&format!("arc of web `{name}`"), arc))
        });
    }
}

fn check_point_masses(blade: &Blade) -> Result<()> {
    for &PointMass { span, mass } in &blade.point_masses {
        check_spans("point mass", &[span], false)?;
        require!((0.0..1e7).contains(&mass), "a point mass of {mass} kg is impossible");
    }
    Ok(())
}

fn check_arc(what: &str, arc: &Curve) -> Result<()> {
    check_curve(what, arc)?;
    check_values(what, arc, "is not a fraction of the outline", |x| x.abs() <= 1.0)
}

fn check_layer(layer: &Layer, blade: &Blade, warnings: &mut Vec<String>) -> Result<()> {
    let of = |what: &str| format!("{what} of layer `{}`", layer.name);
    check_curve(&of("thickness"), &layer.thickness)?;
    check_curve(&of("fibre angle"), &layer.fibre_angle)?;
    check_curve(&of("width"), &layer.width)?;
    check_curve(&of("offset"), &layer.offset)?;
    for place in layer.extent.places().filter(|_| layer.web.is_none()) {
        match place {
            Place::Arc(arc) => check_arc(&of("arc"), arc)?,
            Place::Offset(_, plane) => check_curve(&of("rotation"), &plane.rotation)?,
            _ => {}
        }
    }
    check_values(&of("thickness"), &layer.thickness, "is negative", |x| x >= -1e-12)?;
    check_values(&of("width"), &layer.width, "is negative", |x| x >= -1e-12)?;
    if !blade.chord.is_empty() {
        let fault = "m is more than half the largest chord; give it in m, not mm";
        let half = 0.5 * blade.chord.magnitude();
        check_values(&of("thickness"), &layer.thickness, fault, |x| x <= half)?;
    }
    let fault = "deg is more than half a turn";
    check_values(&of("fibre angle"), &layer.fibre_angle, fault, |x| x.abs() <= 180.0)?;
    // Small angles are common after an optimisation, but not a whole number of degrees in radians.
    let angle = layer.fibre_angle.magnitude();
    if angle < 1.6 && crate::is_round_in_degrees(angle) {
        warnings.push(format!("the {} is {angle} deg; is it in radians?", of("fibre angle")));
    }
    Ok(())
}

fn check_layup(turbine: &Turbine, warnings: &mut Vec<String>) -> Result<()> {
    let (blade, lamination) = (&turbine.blade, Lamination::new(turbine)?);
    let is_laid = blade.layers.iter().any(|layer| !layer.thickness.is_empty());
    if !lamination.has_outline() {
        if is_laid && blade.meshes.is_empty() {
            warnings.push("the layers cannot be placed: an airfoil has no coordinates".into());
        }
        return Ok(());
    }
    require!(!blade.thickness.is_empty(), "the blade has airfoil shapes but no relative thickness");
    // An analysis refuses a misfit at its own sections. One between them must not make a design
    // unreadable, as an optimum is only held to fit where it was analysed.
    let spans =
        (0..=TRIAL_STEPS).filter(|_| is_laid).map(|i| f64::from(i) / f64::from(TRIAL_STEPS));
    let mut misfits = spans.filter_map(|span| lamination.layup(span, &blade.sizes(span)).err());
    warnings
        .extend(misfits.next().map(|first| format!("{first}; no section can be analysed there")));
    Ok(())
}

fn check_tables(blade: &Blade, warnings: &mut Vec<String>) -> Result<()> {
    let spans: Vec<f64> = blade.elastic.iter().map(|section| section.span).collect();
    check_spans("stiffness table", &spans, true)?;
    for section in &blade.elastic {
        let place = format!("stiffness table at span {:.3}", section.span);
        let mut numbers = section.stiffness.iter().chain(&section.mass).flatten();
        require!(numbers.all(|x| x.is_finite()), "{place}: a number is not finite");
        require!(
            invert_definite(&section.stiffness).is_some(),
            "{place}: the stiffness matrix is not positive definite"
        );
        require!((0..6).all(|i| section.mass[i][i] >= 0.0), "{place}: a mass is negative");
    }
    // Steel, glass and wood have a specific stiffness of 1e7 m²/s² or more.
    if let Some(root) = blade.elastic.first()
        && root.stiffness[2][2] < 1e3 * root.mass[0][0]
    {
        warnings.push("the stiffness table is very soft for its mass; is it in N and m?".into());
    }
    Ok(())
}

fn check_mesh(mesh: &Mesh, turbine: &Turbine) -> Result<()> {
    let layers = turbine.blade.layers.len();
    require!(!mesh.elements.is_empty(), "it has no elements");
    require!(mesh.nodes.iter().flatten().all(|x| x.is_finite()), "a node is not finite");
    for (number, element) in (1..).zip(&mesh.elements) {
        let material = element.material + 1;
        require!(material <= turbine.materials.len(), "material {material} does not exist");
        require!(
            [3, 4, 6, 8].contains(&element.nodes.len()),
            "element {number} needs 3, 4, 6 or 8 nodes"
        );
        require!(
            element.nodes.iter().all(|&node| node < mesh.nodes.len())
                && element.layer.is_none_or(|layer| layer < layers),
            "element {number} names a node or layer that does not exist"
        );
        require!(
            element.fibre_angle.is_finite() && element.plane_angle.is_finite(),
            "element {number} has an angle that is not finite"
        );
    }
    Ok(())
}
