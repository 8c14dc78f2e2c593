//! The `ae` file of chord and thickness, and the `pc` file with a blended polar for each of its rows.

use bladewright_turbine::Turbine;
use bladewright_turbine::polars::PolarSet;

use crate::export::geometry::{self, Polyline};
use crate::export::text_file::{TextFile, cells};
use crate::export::{AnalysedTurbine, Export};

/// HAWC2 finds a polar by thickness alone, so equal thicknesses are made to differ by this much.
const THICKNESS_GAP: f64 = 1e-6;
/// The wind speed at which a station's Reynolds number is taken, m/s.
const WIND: f64 = 8.0;
/// The tip speed ratio for that Reynolds number, if the turbine has none.
const TIP_SPEED_RATIO: f64 = 7.0;

pub fn write(source: &AnalysedTurbine, polars: &PolarSet, centre: &Polyline, export: &mut Export) {
    let (turbine, blade, spans) = (&source.turbine, &source.turbine.blade, &centre.spans);
    let mut thickness: Vec<f64> = spans.iter().map(|&span| blade.thickness.at(span)).collect();
    if blade.thickness.is_empty() {
        thickness = spans.iter().map(|span| 1.0 - 0.9 * span).collect();
        export.note("the blade's thickness is unknown; that in the ae file only picks the polars");
    }
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by(|&a, &b| thickness[b].total_cmp(&thickness[a]));
    for pair in order.windows(2) {
        thickness[pair[1]] = thickness[pair[1]].min(thickness[pair[0]] - THICKNESS_GAP);
    }

    let mut ae = TextFile::default();
    ae.line("1 set: curved length [m], chord [m], thickness [%], pc set");
    ae.line(format!("1 {}", spans.len()));
    for (&span, thickness) in spans.iter().zip(&thickness) {
        let arc = centre.fraction(span) * centre.length();
        ae.line(cells([arc, blade.chord.at(span), 100.0 * thickness]) + " 1");
    }
    export.add("blade_ae.dat", ae);

    let (mut pc, mut by_reynolds) = (TextFile::default(), false);
    pc.line(format!("1 {}", source.polar_title())).line(spans.len().to_string());
    for (number, &row) in (1..).zip(order.iter().rev()) {
        let (span, own) = (spans[row], blade.thickness.at(spans[row]));
        let (polar, reynolds) = (polars.station(span, own, false), reynolds(turbine, span));
        by_reynolds |= polar.tables.iter().any(|table| table.values != polar.tables[0].values);
        let per_cent = cells([100.0 * thickness[row]]);
        pc.line(format!("{number} {}{per_cent} at span {span:.4}", polar.angles.len()));
        for &angle in &polar.angles {
            pc.row([angle.to_degrees()].into_iter().chain(polar.at(angle, reynolds, own)));
        }
    }
    export.add("blade_pc.dat", pc);
    if by_reynolds {
        export.note(format!(
            "a pc file has no Reynolds numbers: each polar is its station's in a wind of {WIND} m/s"
        ));
    }
}

/// The Reynolds number `ρ W c / μ` at a span. The relative speed `W` leaves out induction.
fn reynolds(turbine: &Turbine, span: f64) -> f64 {
    let radius = |span| geometry::root_radius(turbine) + geometry::axis(&turbine.blade, span)[2];
    let ratio = turbine.operation.tip_speed_ratio.unwrap_or(TIP_SPEED_RATIO);
    let speed = WIND * (ratio * radius(span) / radius(1.0)).hypot(1.0);
    let [density, viscosity] = crate::export::air(turbine);
    density * speed * turbine.blade.chord.at(span) / viscosity
}
