//! One small blade, 10 m long on a 1 m hub, in each format.

/// Two polars for AeroDyn 15.
pub const POLAR_15: &str = "! A polar
0 NumCoords
2 NumTabs
1.0 Re ! millions
3 NumAlf
! alpha cl cd cm
-10 -0.8 0.02 -0.1
0 0.3 0.01 -0.1
12 1.4 0.03 -0.1
3.0D0 Re
2 NumAlf
-10 -0.9 0.02 -0.1
12 1.5 0.02 -0.1
";

/// The first of them for AeroDyn 13.
pub const POLAR_13: &str = "A polar
2 lines of title
1 Number of airfoil tables in this file
1.0 Reynolds numbers in millions
8.0 Stall angle (deg)
-10 -0.8 0.02 -0.1
0 0.3 0.01 -0.1
0 0.3 0.01 -0.1
12 1.4 0.03 -0.1
EOT
";

const AERODYN: &str = r#"--- AERODYN v15 ---
"default" AirDens
2 AFTabMod
1 InCol_Alfa
2 InCol_Cl
3 InCol_Cd
4 InCol_Cm
1 NumAFfiles
"..\Old place\Profil é.dat" AFNames
"aero blade.dat" ADBlFile(1)
"#;

const AERODYN_BLADE: &str = "--- AERODYN BLADE ---
3 NumBlNds
BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID
(m) (m) (m) (deg) (deg) (m) (-)
0 0 0 0 10 1.0 1
5 -0.1 0 0 10 0.8 1
10 -0.4 0 0 10 0.4 1

! a stray row
11 0 0 0 0 0.1 1
";

const ELASTODYN: &str = r#"--- ELASTODYN ---
3 NumBl
11 TipRad
1 HubRad
-3 PreCone(1)
-2 OverHang
-30 ShftTilt
1 Twr2Shft
20 TowerHt
"beam.dat" BldFile1
"#;

const ELASTODYN_BLADE: &str = "--- ELASTODYN BLADE ---
2 NBlInpSt
1.1 AdjBlMs
1 AdjFlSt
1 AdjEdSt
BlFract StrcTwst BMassDen FlpStff EdgStff
(-) (deg) (kg/m) (Nm^2) (Nm^2)
0 40 20 1e6 5e6
1 10 10 1e5 5e5
";

const MAIN: &str = r#"--- OpenFAST ---
1 CompElast
2 CompAero
1.2 AirDens
1.5e-5 KinVisc
"elasto.dat" EDFile
"aero.dat" AeroFile
"#;

const AERODYN_13: &str = r#"An old rotor
22 HH
1.2 Rho
1 NumFoil
"old.dat" FoilNm
2 BldNodes
RNodes AeroTwst DRNodes Chord NFoil PrnElm
3.5 10 5 0.9 1 NOPRINT
8.5 2 5 0.6 1 NOPRINT
"#;

const BEAMDYN: &str = r#"--- BEAMDYN ---
2 kp_total
1 2 - Member number
kp_xr kp_yr kp_zr initial_twist
(m) (m) (m) (deg)
0 0 0 40
0 0 10 40
"matrices.dat" BldFile
"#;

const BEAMDYN_BLADE: &str = "--- BEAMDYN BLADE ---
1 station_total
--- DISTRIBUTED PROPERTIES ---
0.0
1e8 0 0 0 0 0
0 1e8 0 0 0 0
0 0 1e9 0 0 0
0 0 0 5e6 0 0
0 0 0 0 1e6 0
0 0 0 0 0 1e6

20 0 0 0 0 0
0 20 0 0 0 0
0 0 20 0 0 0
0 0 0 1 0 0
0 0 0 0 1 0
0 0 0 0 0 2
";

const HTC: &str = "begin new_htc_structure;
begin main_body; name first
name hub1;
begin c2_def;
nsec 2;
sec 1 0 0 0 0;
sec 2 0 0 1 0;
end c2_def;
end main_body;
continue_in_file ./htc/blade.inc;
begin orientation;
begin base;
mbdy shaft;
mbdy_eulerang 94 0 0;
end base;
begin relative;
mbdy1 shaft last;
mbdy2 hub1 1;
mbdy2_eulerang -90 0 0;
mbdy2_eulerang 3 0 0;
end relative;
begin relative;
body1 hub1 last;
body2 wing 1;
end relative;
end orientation;
end new_htc_structure;
begin aero;
nblades 2;
hub_vec shaft -3;
link 1 mbdy_c2_def wing;
ae_filename ./data/AE.dat;
pc_filename .\\data\\pc.dat;
end aero;
exit;
";

const HTC_BLADE: &str = "begin main_body;
name wing;
begin timoschenko_input;
filename ./data/st.dat;
set 1 2;
end timoschenko_input;
begin c2_def;
nsec 2;
sec 1 0 0 0 -10;
sec 2 -0.1 -0.5 10 0;
end c2_def;
end main_body;
exit;
";

const AE: &str = "1\n1 3\n0 1.0 40 1;\n5 0.8 30 1;\n10 0.5 20 1;\n";

const PC: &str = "1 set
2
1 2 20 thin
-10 -0.8 0.02 0
12 1.4 0.03 0
2 2 40 thick
-10 -0.6 0.04 0
12 1.0 0.06 0
";

const ST: &str = "1 set
#1 blade
$1 2 unused
0 1 0 0 1 1 0 0 1 1 1 1 1 1 1 1 0 0 0
10 1 0 0 1 1 0 0 1 1 1 1 1 1 1 1 0 0 0
$2 2
0 20 0 0 0.1 0.3 0 0 1e10 1e9 1e-4 5e-4 1e-3 0.5 0.5 0.1 -30 0 0
10 10 0.05 0 0.1 0.2 0 0 1e10 1e9 1e-5 5e-5 1e-4 0.5 0.5 0.1 0 0.02 0
";

/// A planform that names the polar `old`.
pub const PLANFORM: &str = "My blade
blades,3
r,chord,twist,thickness,airfoil
1,1.0,10,0.4,old
6,0.8,4.5,0.12,NACA 4412
11,0.4,-1,0.12,NACA 4412
";

/// The first polar as XFOIL writes it.
pub const POLAR_XFOIL: &str = " XFOIL Version 6.99
 1 1 Reynolds number fixed
 Mach = 0.000 Re = 1.000 e 6

 alpha CL CD CDp CM
 ------ ---- ---- ---- ----
 0 0.3 0.01 0.005 -0.1
 12 1.4 0.03 0.02 -0.1
 -10 -0.8 0.02 0.01 -0.1
";

/// The models of OpenFAST, of AeroDyn 13 with the planform, and of HAWC2, each file under its path.
pub const ROTOR_FILES: &[(&str, &str)] = &[
    ("fast/main.fst", MAIN),
    ("fast/aero.dat", AERODYN),
    ("fast/aero blade.dat", AERODYN_BLADE),
    ("fast/elasto.dat", ELASTODYN),
    ("fast/beam.dat", ELASTODYN_BLADE),
    ("fast/beamdyn.dat", BEAMDYN),
    ("fast/matrices.dat", BEAMDYN_BLADE),
    ("fast/polars/profil é.dat", POLAR_15),
    ("old/aero.ipt", AERODYN_13),
    ("old/old.dat", POLAR_13),
    ("old/planform.csv", PLANFORM),
    ("hawc/htc/main.htc", HTC),
    ("hawc/htc/blade.inc", HTC_BLADE),
    ("hawc/data/ae.dat", AE),
    ("hawc/data/pc.dat", PC),
    ("hawc/data/st.dat", ST),
];
