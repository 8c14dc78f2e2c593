//! A made-up QBlade model with a uniform 10 m blade, and the other layouts of its files.

/// The path and content of each file.
pub const QBLADE_FILES: &[(&str, &str)] = &[
    (
        "RUN.SIM",
        "-----QBlade Simulation Definition File-----
TURB_1
    MODEL/SMALL.TRB   TURBFILE - the turbine
    2.0   INITIAL_PITCH - deg
    1     PRESCRIBETYPE - held throughout
    40.0  RPMPRESCRIBED - rpm
          EVENTFILE - blank if unused
END_TURB_1
0       WNDTYPE - steady
0       PROFILETYPE - power law
0.15    SHEAREXP - its exponent
1.2     DENSITYAIR - kg/m^3
0.000015 VISCOSITYAIR - kinematic
",
    ),
    (
        "MODEL/SMALL.TRB",
        "-----QBlade Turbine Definition File-----
Archive Format: 310019
Small rotor - 3    OBJECTNAME - the name
AERO/SMALL.BLD     BLADEFILE - the blade
0      TURBTYPE - horizontal axis
2      NUMBLADES - the structure goes before this
0      ROTORCONFIG - upwind
1.0    OVERHANG - m
1.0    SHAFTTILT - deg
1.5    ROTORCONE - deg
30.0   TOWERHEIGHT - m
0.5    TOWERTOPRAD - m
1.0    TOWERBOTRAD - m
0      DYNSTALLTYPE - none
1      WAKETYPE - momentum
Only used if waketype = 0
0.5    NEARWAKELENGTH - revolutions
false  BEMTIPLOSS - off
STRUCTURE/MAIN.STR STRUCTURALFILE - blank if unused
2      CONTROLLERTYPE - DTU
CONTROL/DTU.HTC    PARAMETERFILE - blank if unused
TURB_INFO
2024 NOTES - free text
END_TURB_INFO
",
    ),
    (
        "MODEL/AERO/SMALL.BLD",
        "-----QBlade Blade Definition File-----
Small  OBJECTNAME - the name
HAWT   ROTORTYPE - the type
3      NUMBLADES - blades
-----Blade Data-----
POS_[m] CHORD_[m] TWIST_[deg] OFFSET_X_[m] OFFSET_Y_[m] P_AXIS [-] POLAR_FILE
1.0  1.0 12.0 0.0 0.0 0.4 THICK.PLR
6.0  1.0 4.0  0.0 0.0 0.3 THIN WING.PLR
11.0 1.0 0.0  0.0 0.0 0.3 THIN WING.PLR
",
    ),
    (
        "MODEL/AERO/THICK.PLR",
        "-----QBlade Multi RE Polar File-----
thick  POLARNAME - the polar
thick  FOILNAME - a mere name
30.0   THICKNESS - per cent
true   ISDECOMPOSED - three more columns
REYNOLDS 1.0E+05 1.0E+06 - the list
AOA CL CD CM CL_ATT CL_SEP F_ST CL CD CM CL_ATT CL_SEP F_ST
-10.0 -0.6 0.05 -0.1 -0.7 -0.3 0.9 -0.7 0.03 -0.08 -0.7 -0.3 1.0
0.0 0.3 0.03 -0.1 0.3 0.1 1.0 0.4 0.02 -0.08 0.4 0.2 1.0
12.0 1.1 0.06 -0.1 1.5 0.7 0.6 1.3 0.04 -0.08 1.6 0.8 0.7
",
    ),
    (
        "MODEL/AERO/THIN WING.PLR",
        "-----QBlade Multi RE Polar File-----
thin     POLARNAME - the polar
THIN.AFL FOILNAME - the outline
12.0     THICKNESS - per cent
0        ISDECOMPOSED - no more columns
REYNOLDS 1.0E+06 - the list
AOA CL CD CM
-10.0 -0.7 0.02 -0.1
0.0 0.4 0.008 -0.1
12.0 1.4 0.02 -0.1
",
    ),
    (
        "MODEL/AERO/THIN.AFL",
        "thin
1.0 0.0
0.6 0.05
0.3 0.07
0.0 0.0
0.3 -0.05
0.6 -0.03
1.0 0.0
",
    ),
    (
        "MODEL/STRUCTURE/MAIN.STR",
        "-----QBLADE STRUCTURAL MODEL INPUT FILE-----
3.0   PRECONE - deg
5.0   SHFTTILT - deg
2.0   OVERHANG - m
0.5   TWR2SHFT - m
0.98  GBOXEFF - the gearbox
GENEFF
RPM EFF
10.0 0.8
50.0 0.95
3     NUMBLD - blades
BEAM.STR BLDFILE_1 - blade 1
BEAM.STR BLDFILE_2 - blade 2
20.0  TWRHEIGHT - m
TOWER.STR TWRFILE - the tower
SUB.STR SUBFILE
true  FOR_OUT - forces
BLD_1_0.5 - a sensor
",
    ),
    (
        "MODEL/STRUCTURE/BEAM.STR",
        "0.002 RAYLEIGHDMP
1.0   STIFFTUNER
1.0   MASSTUNER
1     BEAMTYPE 0-EULER; 1-TIMOSHENKO; 2-TIMOSHENKO_FPM
20    DISC
ADDMASS_0.5 0.0 - none
LENFRACT_[-] MASSD_[kg/m] EIx EIy EA GJ GA STRPIT KSX KSY RGX RGY XCM YCM XCE YCE XCS YCS
0.0 20.0 2e6 8e6 4e8 1e6 5e7 0.0 0.6 0.4 0.1 0.3 0.0 0.0 0.0 0.0 0.0 0.0
1.0 20.0 2e6 8e6 4e8 1e6 5e7 0.0 0.6 0.4 0.1 0.3 0.0 0.0 0.0 0.0 0.0 0.0

RGBCOLOR
R G B
220 220 220
",
    ),
    (
        "MODEL/STRUCTURE/TOWER.STR",
        "LENFRACT_[-] MASSD_[kg/m] EIx EIy EA GJ GA STRPIT KSX KSY RGX RGY XCM YCM XCE YCE XCS YCS DIA_[m]
0.0 300.0 1e9 1e9 8e9 8e8 3e9 0 0.5 0.5 0.35 0.35 0 0 0 0 0 0 2.0
1.0 150.0 1e8 1e8 4e9 8e7 1e9 0 0.5 0.5 0.35 0.35 0 0 0 0 0 0 1.0
",
    ),
    (
        "MODEL/STRUCTURE/SUB.STR",
        "10.0 WATERDEPTH //m
false ISFLOATING
TP_INTERFACE_POS //from the seabed
X[m] Y[m] Z[m]
0 0 14.0
",
    ),
    (
        "MODEL/CONTROL/DTU.HTC",
        "constant 1 100.0 ; kW
constant 2 2.0
constant 3 6.0
constant 5 100.0
constant 11 0.0
constant 16 1.1
constant 49 7.5
",
    ),
    (
        "MODEL/CONTROL/wpdata.100",
        "3 rows
4.0 1.0
8.0 -0.5
12.0 3.0
",
    ),
    (
        "OTHER/FULL.STR",
        "0.002 0.001 0.0005 0.0 0.1 RAYLEIGHDMP_ANISO
2 BEAMTYPE
ADDMASS_1.0 5.0
LENFRACT_[-] XCB_[-] YCB_[-] PITCH_[deg] K11_[N]
0.0 0.0 0.0 0.0 2e7 0 0 0 0 0 3e7 0 0 0 0 4e8 0 0 0 8e6 0 0 2e6 1e5 1e6 20 0 0 0 0 0 20 0 0 0 0 20 0 0 0 1.5 0 0 0.5 0 2
1.0 0.0 0.0 0.0 2e7 0 0 0 0 0 3e7 0 0 0 0 4e8 0 0 0 8e6 0 0 2e6 1e5 1e6 20 0 0 0 0 0 20 0 0 0 0 20 0 0 0 1.5 0 0 0.5 0 2
",
    ),
    (
        "OTHER/TUB.TRB",
        "EXPORT.TXT BLADEFILE
3 NUMBLADES
0.0 SHAFTTILT
0.0 ROTORCONE
3 CONTROLLERTYPE
TUB.XML PARAMETERFILE
",
    ),
    (
        "OTHER/TUB.XML",
        r#"<?xml version="1.0"?>
<ControlParams>
  <!-- <Rated_Power>1</Rated_Power> -->
  <Rated_Power>100000</Rated_Power>
  <Omega_Rated>6</Omega_Rated>
  <PC_Hard_Min_Pitch>0</PC_Hard_Min_Pitch>
  <PC_MinPitchLUT NrElements="2"><Element>-0.1</Element><Element>0.05</Element></PC_MinPitchLUT>
  <PC_MinPitchBP NrElements="2"><Element>5</Element><Element>12</Element></PC_MinPitchBP>
  <PC_IndividualPitchControl Control_Flag="1"/>
  <TC_Omega_Min>2</TC_Omega_Min>
</ControlParams>
"#,
    ),
    (
        "OTHER/EXPORT.TXT",
        "Blade Export File Created with QBlade v0.963
Radial Position [m]  Chord Length [m]  Twist [deg]  Pitch Axis Offset [m]  Thread Axis in [% chord]  Airfoil Name  360 Polar Name
--------------------
1.0e+00  1.0e+00  1.2e+01  0.0e+00  3.0e-01   NACA 4412 T1_Re1.000 360 M
1.1e+01  4.0e-01  0.0e+00  2.0e-01  2.5e-01   NACA 4412 T1_Re1.000 360 M
",
    ),
    (
        "OTHER/NACA 4412.plr",
        "wing POLARNAME
REYNOLDS 1.0E+06
AOA CL CD CM
-10.0 -0.7 0.02 -0.1
0.0 0.4 0.008 -0.1
12.0 1.4 0.02 -0.1
",
    ),
];
