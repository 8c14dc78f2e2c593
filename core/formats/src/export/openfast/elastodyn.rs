//! Writes ElastoDyn's main and blade files, and the tower file that ElastoDyn requires.

use bladewright_api::Result;
use bladewright_turbine::Turbine;

use super::mode_shapes::{Polynomial, lowest_modes};
use crate::export::matrices::PrincipalProperties;
use crate::export::text_file::TextFile;
use crate::export::{Export, geometry};

pub fn write(turbine: &Turbine, export: &mut Export) -> Result<()> {
    export.add("ElastoDyn.dat", main(turbine));
    export.add("ElastoDyn_tower.dat", tower(turbine));
    if !turbine.blade.elastic.is_empty() {
        export.add("ElastoDyn_blade.dat", blade(turbine)?);
    }
    Ok(())
}

fn polynomial(file: &mut TextFile, key: &str, coefficients: Polynomial) {
    for (power, coefficient) in (2..).zip(coefficients) {
        file.entry(&format!("{key}({power})"), format!("{coefficient:.12e}"));
    }
}

fn blade(turbine: &Turbine) -> Result<TextFile> {
    let (blade, mut file) = (&turbine.blade, TextFile::deck("ElastoDyn blade", turbine));
    file.heading("Blade parameters").entry("NBlInpSt", blade.elastic.len());
    file.entries("BldFlDmp(1),BldFlDmp(2),BldEdDmp(1)=0");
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
    let [first_flap, second_flap] = lowest_modes(fractions, masses, flap)?;
    file.heading("Mode shapes");
    polynomial(&mut file, "BldFl1Sh", first_flap);
    polynomial(&mut file, "BldFl2Sh", second_flap);
    polynomial(&mut file, "BldEdgSh", lowest_modes(fractions, masses, edge)?[0]);
    Ok(file)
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

fn main(turbine: &Turbine) -> TextFile {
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
    file.entry("RotSpeed", operation.max_rotor_speed.unwrap_or_default());
    file.entries(
        "NacYaw,TTDspFA,TTDspSS,PtfmSurge,PtfmSway,PtfmHeave,PtfmRoll,PtfmPitch,PtfmYaw=0",
    );

    file.heading("Turbine configuration").entry("NumBl", turbine.blades.max(1));
    file.entry("TipRad", root + geometry::axis(&turbine.blade, 1.0)[2]).entry("HubRad", root);
    // ElastoDyn's cone is positive downwind, and its tilt is positive with the downwind end raised.
    file.entries(&format!("PreCone(1),PreCone(2),PreCone(3)={}", 0.0 - turbine.cone));
    file.entries("HubCM,UndSling,Delta3,AzimB1Up,OverHang,ShftGagL=0");
    file.entry("ShftTilt", 0.0 - turbine.tilt);
    file.entries("NacCMxn,NacCMyn,NacCMzn,NcIMUxn,NcIMUyn,NcIMUzn,Twr2Shft=0");
    file.entry("TowerHt", geometry::hub_height(turbine));
    file.entries("TowerBsHt,PtfmCMxt,PtfmCMyt,PtfmCMzt,PtfmRefxt,PtfmRefyt,PtfmRefzt=0");
    file.block(
        "Mass and inertia",
        "TipMass(1),TipMass(2),TipMass(3),PBrIner(1),PBrIner(2),PBrIner(3)=0
        BlPIner(1),BlPIner(2),BlPIner(3),HubMass,HubIner,HubIner_Teeter,GenIner=0
        NacMass,NacYIner,YawBrMass,PtfmMass,PtfmRIner,PtfmPIner,PtfmYIner=0
        PtfmXYIner,PtfmYZIner,PtfmXZIner=0",
    );
    file.block("Blade", r#"BldNodes=50 BldFile(1),BldFile(2),BldFile(3)="ElastoDyn_blade.dat""#);
    file.block("Teeter", "TeetMod,TeetDmpP,TeetDmp,TeetCDmp,TeetSStP,TeetHStP,TeetSSSp,TeetHSSp=0");
    file.block(
        "Yaw friction",
        "YawFrctMod,M_CSmax,M_FCSmax,M_MCSmax,M_CD,M_FCD,M_MCD,sig_v,sig_v2,OmgCut=0",
    );
    file.block("Drivetrain", "GBoxEff=100 GBRatio=1 DTTorSpr,DTTorDmp=0");
    file.block("Furling", r#"Furling=False FurlFile="unused""#);
    file.block("Tower", r#"TwrNodes=10 TwrFile="ElastoDyn_tower.dat""#);
    file.block(
        "Output",
        r#"SumPrint=False OutFile=1 TabDelim=True OutFmt="ES10.3E2" TStart=0 DecFact=1
        NTwGages=0 TwrGagNd=1 NBlGages=0 BldGagNd=1"#,
    );
    file.no_channels("BldNd_BladesOut=0 BldNd_BlOutNd=ALL");
    file
}
