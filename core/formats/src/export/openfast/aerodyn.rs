//! AeroDyn's main and blade files, and a blended airfoil for each node.

use bladewright_api::Result;
use bladewright_api::polar::Polar;
use bladewright_turbine::polars::PolarSet;
use bladewright_turbine::{Blade, Turbine};

use super::{flag, overhang, tower_height};
use crate::export::surface::Outlines;
use crate::export::text_file::{TextFile, cells};
use crate::export::{AnalysedTurbine, Export, geometry};

const QUARTER_CHORD: f64 = 0.25;
/// The Reynolds number, in millions, of a table that has none. It must be positive, because AeroDyn
/// takes its logarithm even if there is only one table.
const NOMINAL_REYNOLDS: f64 = 1.0;

pub fn write(source: &AnalysedTurbine, polars: &PolarSet, export: &mut Export) -> Result<()> {
    let (turbine, blade) = (&source.turbine, &source.turbine.blade);
    let (spans, outlines) = (geometry::aero_spans(blade), Outlines::new(turbine)?);
    let (title, mut names, mut by_reynolds) = (source.polar_title(), Vec::new(), false);
    for (number, &span) in (1..).zip(&spans) {
        let mut shape = "0".to_string();
        if let Some(outlines) = &outlines {
            let name = format!("shape_{number:03}.txt");
            export.add(format!("Airfoils/{name}"), coordinates(blade, span, &outlines.at(span)?));
            shape = format!("@\"{name}\"");
        }
        let polar = polars.station(span, blade.thickness.at(span), false);
        by_reynolds |= polar.tables.len() > 1;
        let name = format!("Airfoils/polar_{number:03}.dat");
        export.add(&name, airfoil(title, &shape, &polar));
        names.push(format!("\"{name}\""));
    }
    export.add("AeroDyn_blade.dat", nodes(turbine, &spans));
    export.add("AeroDyn.dat", main(turbine, &names, by_reynolds));
    Ok(())
}

fn coordinates(blade: &Blade, span: f64, outline: &[[f64; 2]]) -> TextFile {
    let (chord, pitch_axis) = (blade.chord.at(span), blade.pitch_axis.at(span));
    let mut file = TextFile::default();
    file.entry("NumCoords", outline.len() + 1);
    file.line("! The aerodynamic centre: x/c, y/c").row([QUARTER_CHORD, 0.0]).line("! The outline");
    for [x, y] in outline {
        file.row([y / chord + pitch_axis, x / chord]);
    }
    file
}

fn airfoil(title: &str, shape: &str, polar: &Polar) -> TextFile {
    let mut file = TextFile::default();
    file.line(format!("! {title}")).entries("InterpOrd,NonDimArea=1").entry("NumCoords", shape);
    file.entries(r#"BL_file="unused""#).entry("NumTabs", polar.tables.len());
    for table in &polar.tables {
        let millions = if table.reynolds > 0.0 { table.reynolds / 1e6 } else { NOMINAL_REYNOLDS };
        file.entry("Re", millions).entries("UserProp=0 InclUAdata=False");
        file.entry("NumAlf", polar.angles.len()).line("! Alpha (deg), Cl, Cd, Cm");
        for (angle, values) in polar.angles.iter().zip(&table.values) {
            file.row([angle.to_degrees()].into_iter().chain(*values));
        }
    }
    file
}

fn nodes(turbine: &Turbine, spans: &[f64]) -> TextFile {
    let (blade, mut file) = (&turbine.blade, TextFile::deck("AeroDyn blade", turbine));
    file.heading("Blade properties").entry("NumBlNds", spans.len());
    file.headings(
        "BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID t_c BlCb BlCenBn BlCenBt BlCpn BlCpt
        BlCan BlCat BlCam",
    );
    file.headings("(m) (m) (m) (deg) (deg) (m) (-) (-) (-) (m) (m) (-) (-) (-) (-) (-)");
    for (number, &span) in (1..).zip(spans) {
        let [x, y, z] = geometry::on_chord(blade, span, QUARTER_CHORD);
        let [downwind, _, outwards] = geometry::tangent(blade, span);
        let slope = downwind.atan2(outwards).to_degrees();
        let shape = cells([z, x, y, slope, blade.twist.at(span), blade.chord.at(span)]);
        // The last columns are the buoyancy and added mass of a rotor in water.
        let rest = cells([blade.thickness.at(span)].into_iter().chain([0.0; 8]));
        file.line(format!("{shape} {number:>20}{rest}"));
    }
    file
}

fn main(turbine: &Turbine, airfoils: &[String], by_reynolds: bool) -> TextFile {
    let ([density, viscosity], mut file) =
        (super::air(turbine), TextFile::deck("AeroDyn", turbine));
    let switches = &turbine.aerodynamics;
    // Without an overhang the blades would pass through the tower.
    let tower = turbine.tower_diameter.filter(|_| overhang(turbine) != 0.0);
    file.block("General options", "Echo=False DTAero=default Wake_Mod=1");
    file.entry("TwrPotent", u8::from(tower.is_some()));
    file.entry("TwrShadow", u8::from(tower.is_some() && turbine.downwind));
    file.entries(r#"TwrAero,CavitCheck,NacelleDrag,CompAA=False AA_InputFile="unused""#);
    file.heading("Environment").entry("AirDens", density).entry("KinVisc", viscosity);
    file.entries("SpdSound,Patm,Pvap=default").block("Blade-element momentum theory", "BEM_Mod=1");
    file.heading("Skew").entry("Skew_Mod", u8::from(switches.skewed_wake != Some(false)));
    file.entries("SkewMomCorr=False SkewRedistr_Mod=1 SkewRedistrFactor=default");
    let [tip, hub, drag] = [switches.tip_loss, switches.hub_loss, switches.drag_in_induction]
        .map(|switch| flag(switch != Some(false)));
    file.block(
        "Algorithm",
        &format!("TipLoss={tip} HubLoss={hub} TanInd=True AIDrag,TIDrag={drag}"),
    );
    file.entries("IndToler=default MaxIter=500");
    file.block(
        "Shear",
        "SectAvg=False SectAvgWeighting=1 SectAvgNPoints=5 SectAvgPsiBwd=-60 SectAvgPsiFwd=60",
    );
    // These two are Øye's model and the one of Hansen, Gaunaa and Madsen, as ours are.
    let wake = if switches.dynamic_inflow == Some(true) { 2 } else { 0 };
    let stall = if switches.dynamic_stall == Some(true) { 4 } else { 0 };
    file.block("Dynamic wake", &format!("DBEMT_Mod={wake} tau1_const=4"));
    file.block("Free vortex wake", r#"OLAFInputFileName="unused""#);
    file.block(
        "Unsteady aerodynamics",
        &format!(
            "AoA34=False UA_Mod={stall} FLookup=True IntegrationMethod=3 UAStartRad=0 UAEndRad=1"
        ),
    );
    file.heading("Airfoils").entry("AFTabMod", if by_reynolds { 2 } else { 1 });
    file.entries("InCol_Alfa=1 InCol_Cl=2 InCol_Cd=3 InCol_Cm=4 InCol_Cpmin=0");
    file.entry("NumAFfiles", airfoils.len()).entry("AFNames", &airfoils[0]);
    file.line(airfoils[1..].join("\n"));
    file.block("Blades", r#"UseBlCm=True ADBlFile(1),ADBlFile(2),ADBlFile(3)="AeroDyn_blade.dat""#);
    file.block("Hub", "VolHub,HubCenBx=0");
    file.block("Nacelle", "VolNac=0 NacCenB,NacArea,NacCd,NacDragAC=0,0,0");
    file.block("Tail fin", r#"TFinAero=False TFinFile="unused""#);
    file.heading("Tower").entry("NumTwrNds", if tower.is_some() { 2 } else { 0 });
    file.headings("TwrElev TwrDiam TwrCd TwrTI TwrCb TwrCp TwrCa");
    file.headings("(m) (m) (-) (-) (-) (-) (-)");
    if let Some(diameter) = tower {
        for height in [0.0, tower_height(turbine)] {
            file.row([height, diameter, 1.0, 0.1, 0.0, 0.0, 0.0]);
        }
    }
    file.block("Outputs", "SumPrint=False NBlOuts=0 BlOutNd=1 NTwOuts=0 TwOutNd=1");
    file.channels(
        "RtVAvgxh RtTSR RtAeroPwr RtAeroFxh RtAeroMxh RtAeroCp RtAeroCt",
        "BldNd_BladesOut=0 BldNd_BlOutNd=ALL",
    );
    file
}
