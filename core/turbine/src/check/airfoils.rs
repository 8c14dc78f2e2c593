//! The airfoils on the blade and their polars.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use bladewright_api::Result;
use bladewright_api::polar::Sweep;

use super::{Findings, MAX_POINTS, Remedy, check_spans, require};
use crate::Turbine;
use crate::airfoil::Airfoil;
use crate::layup::measured_thickness;

pub(super) fn check(turbine: &Turbine, findings: &mut Findings) {
    if !findings.test(Remedy::Key("airfoils"), |_| check_places(turbine)) {
        return;
    }
    let used: BTreeSet<usize> = turbine.blade.airfoils.iter().map(|place| place.airfoil).collect();
    for airfoil in used.into_iter().map(|i| &turbine.airfoils[i]) {
        findings.test(Remedy::Entry("airfoils", &airfoil.name), |warnings| {
            check_shape(airfoil, warnings)?;
            airfoil.sweeps.iter().try_for_each(|sweep| {
                let (name, reynolds) = (&airfoil.name, sweep.reynolds);
                check_sweep(
                    sweep,
                    &format!("airfoil `{name}` at Reynolds number {reynolds}"),
                    warnings,
                )
            })
        });
    }
}

fn check_places(turbine: &Turbine) -> Result<()> {
    let blade = &turbine.blade;
    let spans: Vec<f64> = blade.airfoils.iter().map(|place| place.span).collect();
    check_spans("airfoil places", &spans, true)?;
    for place in &blade.airfoils {
        let span = place.span;
        require!(place.airfoil < turbine.airfoils.len(), "no airfoil exists for span {span}");
    }
    require!(spans.is_empty() || !blade.chord.is_empty(), "the blade has airfoils but no chord");
    Ok(())
}

fn check_shape(airfoil: &Airfoil, warnings: &mut Vec<String>) -> Result<()> {
    let name = &airfoil.name;
    let measured = measured_thickness(airfoil)?;
    let Some(stated) = airfoil.thickness else { return Ok(()) };
    require!(
        stated > 0.0 && stated <= 2.0,
        "airfoil `{name}`: the thickness {stated} must be a fraction of the chord, not per cent"
    );
    if let Some(measured) = measured
        && !airfoil.coordinates.is_empty()
        && (measured / stated - 1.0).abs() > 0.1
    {
        warnings.push(format!(
            "airfoil `{name}`: its thickness is given as {stated}, but its coordinates show \
             {measured:.3}"
        ));
    }
    Ok(())
}

fn check_sweep(sweep: &Sweep, place: &str, warnings: &mut Vec<String>) -> Result<()> {
    let rows = sweep.angles.len();
    require!((1..=MAX_POINTS).contains(&rows), "{place}: a polar needs 1 to {MAX_POINTS} rows");
    require!(
        sweep.lift.len() == rows
            && sweep.drag.len() == rows
            && [0, rows].contains(&sweep.moment.len()),
        "{place}: lift, drag and moment need one value for each of the {rows} angles"
    );
    let columns = [&sweep.angles, &sweep.lift, &sweep.drag, &sweep.moment];
    require!(
        columns.into_iter().flatten().all(|x| x.is_finite()),
        "{place}: the polar holds a number that is not finite"
    );
    let largest = columns[1..].iter().copied().flatten().fold(0.0, |top: f64, x| top.max(x.abs()));
    require!(
        largest < 50.0,
        "{place}: a coefficient reaches {largest:e}; it must be a plain number, not per cent or counts"
    );
    require!(
        (0.0..f64::INFINITY).contains(&sweep.reynolds),
        "{place}: a Reynolds number cannot be negative"
    );
    for pair in sweep.angles.windows(2) {
        let [before, angle] = [pair[0], pair[1]].map(f64::to_degrees);
        require!(
            pair[1] >= pair[0],
            "{place}: angles must ascend, but {angle} follows {before} deg"
        );
    }
    let reach = sweep.angles[rows - 1].abs().max(sweep.angles[0].abs());
    require!(
        reach <= 2.0 * PI + 1e-6,
        "{place}: angles of attack reach {:.0} deg; are degrees given for radians?",
        reach.to_degrees()
    );
    // No airfoil's lift climbs at five times the 2 pi per radian of a thin one.
    let (low, high) =
        sweep.lift.iter().fold((f64::MAX, f64::MIN), |(a, b), &x| (a.min(x), b.max(x)));
    if reach.to_degrees() < 3.2 && high - low > f64::min(1.5, 10.0 * PI * 2.0 * reach) {
        warnings.push(format!(
            "{place}: angles of attack reach only {:.2} deg; are they in radians?",
            reach.to_degrees()
        ));
    }
    if sweep.drag.iter().any(|&drag| drag < 0.0) {
        warnings.push(format!("{place}: the polar has negative drag"));
    }
    Ok(())
}
