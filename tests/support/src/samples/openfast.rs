//! An OpenFAST model with a controller and a wind, around the blade of [`super::ROTOR_FILES`].

const MAIN: &str = r#"--- OpenFAST ---
No MHK turbine, but a rotor under ROSCO
1 CompElast
1 CompInflow
2 CompAero
1 CompServo
0 CompHydro
0 MHK
1.2 AirDens
1025 WtrDens
1.5e-5 KinVisc
"rotor.dat" EDFile
"wind.dat" InflowFile
"aero.dat" AeroFile
"servo.dat" ServoFile
"#;

const ELASTODYN: &str = r#"--- ELASTODYN ---
Upwind
True GenDOF
2 BlPitch(1)
40 RotSpeed
3 NumBl
11 TipRad
1 HubRad
-3 PreCone(1)
-3 PreCone(2)
-2 OverHang
0 ShftTilt
1 Twr2Shft
20 TowerHt
0 TipMass(1)
"../fast/beam.dat" BldFile1
95 GBoxEff
20 GBRatio
"#;

const AERODYN: &str = r#"--- AERODYN v15 ---
With a tower
1 Wake_Mod
1 TwrPotent
True TipLoss
False HubLoss
False AIDrag
False TIDrag
2 DBEMT_Mod
0 UA_Mod
2 AFTabMod
1 InCol_Alfa
2 InCol_Cl
3 InCol_Cd
4 InCol_Cm
1 NumAFfiles
"../fast/polars/profil é.dat" AFNames
True UseBlCm
"../fast/aero blade.dat" ADBlFile(1)
2 NumTwrNds
TwrElev TwrDiam TwrCd
(m) (m) (-)
0 2 1
20 1 1
"#;

const SERVODYN: &str = r#"--- SERVODYN ---
A library
5 PCMode
5 VSContrl
1 GenModel
90 GenEff
1200 VS_RtGnSp
500 VS_RtTq
2 SIG_SlPc
1000 SIG_SySp
"DISCON.IN" DLL_InFile
"#;

const ROSCO: &str = "! Controller parameters

1 ! PC_ControlMode - Pitch control
1 ! PS_Mode - Pitch saturation
125.0 ! PC_RefSpd - rad/s
0.01 ! PC_FinePit - rad
50.0 ! VS_MinOMSpd - rad/s
60000.0 ! VS_RtPwr - W
7.5 ! VS_TSRopt
11.0 ! WE_BladeRadius
20.0 ! WE_GearboxRatio
4.0 12.0 22.0 ! WE_FOPoles_v
4.0 9.0 12.0 ! PS_WindSpeeds
0.0 0.0 0.1 ! PS_BldPitchMin
";

const INFLOW: &str = r#"--- INFLOWWIND ---
Steady
1 WindType
8 HWindSpeed
0.14 PLexp
"ramp.wnd" Filename_Uni
"#;

/// The model's own files. They belong beside the folder `fast` of [`super::ROTOR_FILES`].
pub const CONTROLLED_ROTOR_FILES: &[(&str, &str)] = &[
    ("controlled/main.fst", MAIN),
    ("controlled/rotor.dat", ELASTODYN),
    ("controlled/aero.dat", AERODYN),
    ("controlled/servo.dat", SERVODYN),
    ("controlled/DISCON.IN", ROSCO),
    ("controlled/wind.dat", INFLOW),
    ("controlled/ramp.wnd", "! A ramp\n0 5 0 0 0 0.3 0 0\n10 9 0 0 0 0.3 0 0\n"),
];
