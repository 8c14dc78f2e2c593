//! Writes ElastoDyn's main and blade files, and the tower file that ElastoDyn requires.

use bladewright_api::Result;
use bladewright_turbine::Turbine;

use super::mode_shapes::{Polynomial, lowest_modes};
use super::properties::{self, is_at_tip};
use super::{NUMBER_FORMAT, overhang, tower_height};
use crate::export::matrices::PrincipalProperties;
use crate::export::text_file::TextFile;
use crate::export::{Export, geometry};

/// The main file that goes with BeamDyn. It is a second one because ElastoDyn then refuses the
/// blade's output channels.
pub const WITH_BEAMDYN: &str = "BeamDyn/ElastoDyn.dat";
const ROTOR_CHANNELS: &str = "Azimuth RotSpeed BldPitch1 RotThrust RotTorq RotPwr";
const BLADE_CHANNELS: &str = "RootFzb1 RootMxb1 RootMyb1 RootMzb1 OoPDefl1 IPDefl1";

pub fn write(turbine: &Turbine, export: &mut Export) -> Result<()> {
    export.add("ElastoDyn.dat", main(turbine, "", &format!("{ROTOR_CHANNELS} {BLADE_CHANNELS}")));
    export.add("ElastoDyn_tower.dat", tower(turbine));
    if !turbine.blade.elastic.is_empty() {
        export.add("ElastoDyn_blade.dat", blade(turbine)?);
        export.add(WITH_BEAMDYN, main(turbine, "../", ROTOR_CHANNELS));
    }
    Ok(())
}

fn polynomial(file: &mut TextFile, key: &str, coefficients: Polynomial) {
    for (power, coefficient) in (2..).zip(coefficients) {
        file.entry(&format!("{key}({power})"), format!("{coefficient:.12e}"));
    }
}

fn blade(turbine: &Turbine) -> Result<TextFile> {
    let blade = &properties::with_spread_masses(&turbine.blade, |point| !is_at_tip(point));
    let mut file = TextFile::deck("ElastoDyn blade", turbine);
    file.heading("Blade parameters").entry("NBlInpSt", blade.elastic.len());
    let [flap, edge, _] = properties::damping(blade).map(|ratio| 100.0 * ratio);
    file.entries(&format!("BldFlDmp(1),BldFlDmp(2)={flap:.6} BldEdDmp(1)={edge:.6}"));
    file.block("Adjustment factors", "FlStTunr(1),FlStTunr(2),AdjBlMs,AdjFlSt,AdjEdSt=1");
    file.heading("Distributed properties").headings("BlFract StrcTwst BMassDen FlpStff EdgStff");
    file.headings("(-) (deg) (kg/m) (Nm^2) (Nm^2)");
    let mut columns = <[Vec<f64>; 5]>::default();
    for (span, section) in geometry::beam_spans(blade).into_iter().zip(&blade.elastic) {
        let principal = PrincipalProperties::of(&section.stiffness)?;
        let row = [
            geometry::axis(blade, span)[2] / geometry::axis(blade, 1.0)[2],
            // Twist turns about -z.
            blade.twist.at(span) - principal.angle.to_degrees(),
            // ElastoDyn's blade is straight, so its mass per length is raised to keep the total.
            section.mass[2][2] / geometry::tangent(blade, span)[2],
            principal.stiffness[4],
            principal.stiffness[3],
        ];
        file.row(row);
        columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
    }
    let [fractions, _, masses, flap, edge] = &columns;
    let tip = tip_mass(turbine) / geometry::axis(blade, 1.0)[2];
    let [first_flap, second_flap] = lowest_modes(fractions, masses, tip, flap)?;
    file.heading("Mode shapes");
    polynomial(&mut file, "BldFl1Sh", first_flap);
    polynomial(&mut file, "BldFl2Sh", second_flap);
    polynomial(&mut file, "BldEdgSh", lowest_modes(fractions, masses, tip, edge)?[0]);
    Ok(file)
}

fn tip_mass(turbine: &Turbine) -> f64 {
    let at_tip = turbine.blade.point_masses.iter().filter(|point| is_at_tip(point));
    at_tip.fold(0.0, |sum, point| sum + point.mass)
}

/// A placeholder tower. Its degrees of freedom are switched off, so its numbers have no effect.
fn tower(turbine: &Turbine) -> TextFile {
    let mut file = TextFile::deck("ElastoDyn placeholder tower", turbine);
    file.block("Tower parameters", "NTwInpSt=2 TwrFADmp(1),TwrFADmp(2),TwrSSDmp(1),TwrSSDmp(2)=1");
    file.block(
        "Adjustment factors",
        "FAStTunr(1),FAStTunr(2),SSStTunr(1),SSStTunr(2),AdjTwMa,AdjFASt,AdjSSSt=1",
    );
    file.heading("Distributed properties").headings("HtFract TMassDen TwFAStif TwSSStif");
    file.headings("(-) (kg/m) (Nm^2) (Nm^2)")
        .row([0.0, 1.0, 1e15, 1e15])
        .row([1.0, 1.0, 1e15, 1e15]);
    for (heading, key) in [("Fore-aft mode shapes", "TwFA"), ("Side-to-side mode shapes", "TwSS")] {
        file.heading(heading);
        polynomial(&mut file, &format!("{key}M1Sh"), [1.0, 0.0, 0.0, 0.0, 0.0]);
        polynomial(&mut file, &format!("{key}M2Sh"), [0.0, 1.0, 0.0, 0.0, 0.0]);
    }
    file
}

/// `folder` leads from this file to those of the blade and the tower.
fn main(turbine: &Turbine, folder: &str, channels: &str) -> TextFile {
    let (root, operation) = (geometry::root_radius(turbine), &turbine.operation);
    let mut file = TextFile::deck("ElastoDyn", turbine);
    file.block("Simulation control", "Echo=False Method=3 DT=default");
    file.block(
        "Degrees of freedom",
        "FlapDOF1,FlapDOF2,EdgeDOF=True PitchDOF,TeetDOF,DrTrDOF,GenDOF,YawDOF=False
        TwFADOF1,TwFADOF2,TwSSDOF1,TwSSDOF2=False
        PtfmSgDOF,PtfmSwDOF,PtfmHvDOF,PtfmRDOF,PtfmPDOF,PtfmYDOF=False",
    );
    file.block("Initial conditions", "OoPDefl,IPDefl=0");
    let pitch = operation.fine_pitch.unwrap_or_default();
    file.entries(&format!("BlPitch(1),BlPitch(2),BlPitch(3)={pitch} TeetDefl,Azimuth=0"));
    file.entry("RotSpeed", operation.fixed_speed.or(operation.max_rotor_speed).unwrap_or_default());
    file.entries(
        "NacYaw,TTDspFA,TTDspSS,PtfmSurge,PtfmSway,PtfmHeave,PtfmRoll,PtfmPitch,PtfmYaw=0",
    );

    file.heading("Turbine configuration").entry("NumBl", turbine.blades.max(1));
    file.entry("TipRad", root + geometry::axis(&turbine.blade, 1.0)[2]).entry("HubRad", root);
    // ElastoDyn's cone is positive downwind, and its tilt is positive with the downwind end raised.
    file.entries(&format!("PreCone(1),PreCone(2),PreCone(3)={}", 0.0 - turbine.cone));
    file.entries("HubCM,UndSling,Delta3,AzimB1Up=0").entry("OverHang", overhang(turbine));
    file.entry("ShftGagL", 0);
    file.entry("ShftTilt", 0.0 - turbine.tilt);
    file.entries("NacCMxn,NacCMyn,NacCMzn,NcIMUxn,NcIMUyn,NcIMUzn,Twr2Shft=0");
    file.entry("TowerHt", tower_height(turbine));
    file.entries("TowerBsHt,PtfmCMxt,PtfmCMyt,PtfmCMzt,PtfmRefxt,PtfmRefyt,PtfmRefzt=0");
    let tip_masses = format!("TipMass(1),TipMass(2),TipMass(3)={}", tip_mass(turbine));
    file.block("Mass and inertia", &tip_masses).entries(
        "PBrIner(1),PBrIner(2),PBrIner(3)=0
        BlPIner(1),BlPIner(2),BlPIner(3),HubMass,HubIner,HubIner_Teeter,GenIner=0
        NacMass,NacYIner,YawBrMass,PtfmMass,PtfmRIner,PtfmPIner,PtfmYIner=0
        PtfmXYIner,PtfmYZIner,PtfmXZIner=0",
    );
    file.block("Blade", "BldNodes=50");
    file.entries(&format!(r#"BldFile(1),BldFile(2),BldFile(3)="{folder}ElastoDyn_blade.dat""#));
    file.block("Teeter", "TeetMod,TeetDmpP,TeetDmp,TeetCDmp,TeetSStP,TeetHStP,TeetSSSp,TeetHSSp=0");
    file.block(
        "Yaw friction",
        "YawFrctMod,M_CSmax,M_FCSmax,M_MCSmax,M_CD,M_FCD,M_MCD,sig_v,sig_v2,OmgCut=0",
    );
    file.block("Drivetrain", "GBoxEff=100 GBRatio=1 DTTorSpr,DTTorDmp=0");
    file.block("Furling", r#"Furling=False FurlFile="unused""#);
    file.block("Tower", &format!(r#"TwrNodes=10 TwrFile="{folder}ElastoDyn_tower.dat""#));
    file.block("Output", "SumPrint=False OutFile=1 TabDelim=True").entry("OutFmt", NUMBER_FORMAT);
    file.entries("TStart=0 DecFact=1 NTwGages=0 TwrGagNd=1 NBlGages=0 BldGagNd=1")
        .channels(channels, "BldNd_BladesOut=0 BldNd_BlOutNd=ALL");
    file
}
