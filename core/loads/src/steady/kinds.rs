//! The kinds of steady load case.

use std::array::from_fn;
use std::sync::Arc;

use bladewright_api::aero::OperatingPoint;
use bladewright_api::beam::{BeamLoads, Spin};
use bladewright_api::math::linear;
use bladewright_api::{Error, Result, make};
use bladewright_autodiff::Jet;
use bladewright_input::{ascending, require};
use bladewright_steady::rotor::Setpoint;
use bladewright_steady::rotor::control::Control;
use bladewright_steady::site::Climate;
use bladewright_steady::units::{DEGREE, RPM};
use bladewright_turbine::Turbine;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Case, CaseLoading, Conditions, LoadCase};

/// The factor of IEC 61400-1 for normal design situations.
const NORMAL_FACTOR: f64 = 1.35;

/// The turbine runs as its controller sets it for a mean wind, and is then hit by a gust.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Operating {
    /// The name in results.
    name: String,
    /// The mean wind, m/s. The default is the rated wind speed of each design.
    wind_speed: Option<f64>,
    /// The wind that is added before the controller reacts, m/s.
    gust: f64,
    /// The rotor speed, rpm, instead of the controller's.
    rotor_speed: Option<f64>,
    /// The pitch, deg, instead of the controller's.
    pitch: Option<f64>,
    /// The blade's position, deg: 0 points up, and at 90 its weight adds to the driving force.
    azimuth: f64,
    /// The yaw error, deg.
    yaw: f64,
    /// The partial safety factor on the loads.
    load_factor: f64,
}

impl Default for Operating {
    fn default() -> Self {
        let name = "operating".into();
        Self {
            name,
            wind_speed: None,
            gust: 0.0,
            rotor_speed: None,
            pitch: None,
            azimuth: 90.0,
            yaw: 0.0,
            load_factor: NORMAL_FACTOR,
        }
    }
}

/// The rotor stands still in a storm.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Parked {
    /// The name in results.
    name: String,
    /// The wind, m/s. The default is the 50-year gust of the IEC class.
    wind_speed: Option<f64>,
    /// The pitch, deg.
    pitch: f64,
    /// The blade's position, deg: 0 points up.
    azimuth: f64,
    /// The yaw error, deg.
    yaw: f64,
    /// The partial safety factor on the loads.
    load_factor: f64,
}

impl Default for Parked {
    fn default() -> Self {
        Self {
            name: "parked".into(),
            wind_speed: None,
            pitch: 90.0,
            azimuth: 0.0,
            yaw: 15.0,
            load_factor: NORMAL_FACTOR,
        }
    }
}

/// Given loads in the blade frame, as in a test rig.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Prescribed {
    /// The name in results.
    name: String,
    /// Forces, N, and moments, N m, at points.
    points: Vec<Load>,
    /// Forces, N/m, and moments, N m/m, at ascending spans, with straight lines between them and
    /// the nearest value beyond.
    distributed: Vec<Load>,
    /// The acceleration of gravity along x, y and z, m/s².
    gravity: [f64; 3],
    /// The rotor speed about x, rpm.
    rotor_speed: f64,
    /// The partial safety factor on the loads.
    load_factor: f64,
}

impl Default for Prescribed {
    fn default() -> Self {
        Self {
            name: "prescribed".into(),
            points: vec![],
            distributed: vec![],
            gravity: [0.0; 3],
            rotor_speed: 0.0,
            load_factor: 1.0,
        }
    }
}

/// Given section forces, such as another tool's extreme loads. They cause stress but no deflection.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct SectionForces {
    /// The name in results.
    name: String,
    /// Forces, N, and moments, N m, in the section frame at ascending spans, with straight lines
    /// between them and the nearest value beyond.
    sections: Vec<Load>,
    /// The partial safety factor on the loads.
    load_factor: f64,
}

impl Default for SectionForces {
    fn default() -> Self {
        Self { name: "section-forces".into(), sections: vec![], load_factor: 1.0 }
    }
}

/// A force and a moment at a span.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Load {
    /// The span fraction.
    span: f64,
    /// Along x (flapwise), y (edgewise) and z.
    #[serde(default)]
    force: [f64; 3],
    /// About x, y and z.
    #[serde(default)]
    moment: [f64; 3],
}

impl Load {
    fn component(&self, k: usize) -> f64 {
        if k < 3 { self.force[k] } else { self.moment[k - 3] }
    }

    fn check(loads: &[Self], key: &str, sorted: bool) -> Result<()> {
        let spans: Vec<f64> = loads.iter().map(|load| load.span).collect();
        require(
            spans.iter().all(|span| (0.0..=1.0).contains(span)),
            key,
            "a span is a fraction from 0 to 1",
        )?;
        require(!sorted || ascending(&spans), key, "the spans must ascend")
    }

    fn interpolate(loads: &[Self], nodes: &[f64]) -> Vec<[f64; 6]> {
        let spans: Vec<f64> = loads.iter().map(|load| load.span).collect();
        let columns: [Vec<f64>; 6] =
            from_fn(|k| loads.iter().map(|load| load.component(k)).collect());
        let at = |&span: &f64| from_fn(|k| linear(&spans, &columns[k], span));
        nodes.iter().filter(|_| !loads.is_empty()).map(at).collect()
    }
}

const NO_ROTOR: &str =
    "a load case with wind needs a turbine with airfoils; use the kind `prescribed`";

fn in_wind(
    conditions: &Conditions,
    setpoint: &Setpoint,
    azimuth: f64,
    yaw: f64,
) -> Result<OperatingPoint<Jet>> {
    let mut point = conditions.plant.ok_or_else(|| Error::input(NO_ROTOR))?.point(setpoint);
    (point.azimuth, point.yaw) = (Some((azimuth * DEGREE).into()), (yaw * DEGREE).into());
    Ok(point)
}

macro_rules! named {
    () => {
        fn name(&self) -> &str {
            &self.name
        }

        fn load_factor(&self) -> f64 {
            self.load_factor
        }
    };
}

#[typetag::serde(name = "operating")]
impl Case for Operating {
    named!();

    fn resolve(&self, key: &str, has_rotor: bool, _: &Climate) -> Result<Option<LoadCase>> {
        require(has_rotor, key, NO_ROTOR)?;
        require(
            self.wind_speed.is_none_or(|wind| wind >= 0.0),
            &format!("{key}.wind_speed"),
            "must not be negative",
        )
        .map(|()| None)
    }

    fn needs_control(&self) -> bool {
        self.wind_speed.is_none() || self.rotor_speed.is_none() || self.pitch.is_none()
    }

    fn loading(&self, conditions: &Conditions) -> Result<CaseLoading> {
        let mut setpoint = Setpoint {
            wind: self.wind_speed.unwrap_or_default().into(),
            speed: Jet::default(),
            pitch: Jet::default(),
        };
        if let Some((regulation, rated)) =
            conditions.control.as_ref().filter(|_| self.needs_control())
        {
            let wind = self.wind_speed.map_or(rated.clone(), Jet::from);
            setpoint = regulation.setpoints(&[wind])?.pop().unwrap_or(setpoint);
        }
        let setpoint = Setpoint {
            wind: setpoint.wind.shifted(self.gust),
            speed: self.rotor_speed.map_or(setpoint.speed, |speed| (speed * RPM).into()),
            pitch: self.pitch.map_or(setpoint.pitch, |pitch| (pitch * DEGREE).into()),
        };
        in_wind(conditions, &setpoint, self.azimuth, self.yaw).map(CaseLoading::Wind)
    }
}

#[typetag::serde(name = "parked")]
impl Case for Parked {
    named!();

    fn is_parked(&self) -> bool {
        true
    }

    fn resolve(&self, key: &str, has_rotor: bool, climate: &Climate) -> Result<Option<LoadCase>> {
        require(has_rotor, key, NO_ROTOR)?;
        let wind_speed = self.wind_speed.or(Some(1.4 * climate.reference_wind));
        Ok(Some(LoadCase(Arc::new(Self { wind_speed, ..self.clone() }))))
    }

    fn loading(&self, conditions: &Conditions) -> Result<CaseLoading> {
        let wind = self.wind_speed.unwrap_or_default().into();
        let setpoint =
            Setpoint { wind, speed: Jet::default(), pitch: (self.pitch * DEGREE).into() };
        let mut point = in_wind(conditions, &setpoint, self.azimuth, self.yaw)?;
        // IEC 61400-1 gives extreme winds their own profile.
        point.shear = if point.shear.value == 0.0 { 0.0 } else { 0.11 }.into();
        Ok(CaseLoading::Wind(point))
    }
}

#[typetag::serde(name = "prescribed")]
impl Case for Prescribed {
    named!();

    fn resolve(&self, key: &str, _: bool, _: &Climate) -> Result<Option<LoadCase>> {
        Load::check(&self.points, &format!("{key}.points"), false)?;
        Load::check(&self.distributed, &format!("{key}.distributed"), true).map(|()| None)
    }

    fn spans(&self) -> Vec<f64> {
        self.points.iter().chain(&self.distributed).map(|load| load.span).collect()
    }

    fn loading(&self, conditions: &Conditions) -> Result<CaseLoading> {
        let nodes = &conditions.grid.nodes;
        let mut concentrated = vec![[0.0; 6]; nodes.len()];
        for load in &self.points {
            let node = nodes.partition_point(|&span| span <= load.span + 1e-9).saturating_sub(1);
            (0..6).for_each(|k| concentrated[node][k] += load.component(k));
        }
        Ok(CaseLoading::Beam(make!(BeamLoads {
            concentrated,
            distributed: Load::interpolate(&self.distributed, nodes),
            gravity: self.gravity,
            spin: make!(Spin { velocity: [self.rotor_speed * RPM, 0.0, 0.0] }),
        })))
    }
}

#[typetag::serde(name = "section-forces")]
impl Case for SectionForces {
    named!();

    fn resolve(&self, key: &str, _: bool, _: &Climate) -> Result<Option<LoadCase>> {
        require(!self.sections.is_empty(), key, "needs `sections`")?;
        Load::check(&self.sections, &format!("{key}.sections"), true).map(|()| None)
    }

    fn loading(&self, conditions: &Conditions) -> Result<CaseLoading> {
        Ok(CaseLoading::Forces(Load::interpolate(&self.sections, &conditions.grid.nodes)))
    }
}

/// Rated wind, the peak of the extreme operating gust there, and the parked storm.
pub fn default_cases(
    control: &Control,
    turbine: &Turbine,
    climate: &Climate,
    notes: &mut Vec<String>,
) -> Vec<LoadCase> {
    let rated = Operating { name: "rated".into(), azimuth: 270.0, ..Operating::default() };
    let rated = LoadCase(Arc::new(rated));
    if turbine.environment.in_water == Some(true) {
        notes.push("in water the only default load case is `rated`, with no gust or storm".into());
        return vec![rated];
    }
    let parked = LoadCase(Arc::new(Parked { pitch: control.parked_pitch(), ..Parked::default() }));
    if control.rated_power.is_none() && control.rotor_speeds.is_none() {
        notes.push("without a rated power the only default load case is `parked`".into());
        return vec![parked];
    }
    // IEC 61400-1, 6.3.3.3: the gust has the size 3.3 σ / (1 + 0.1 D / Λ), with the deviation σ of
    // normal turbulence, the diameter D and the turbulence scale Λ, and it peaks at 0.74 of that
    // size. It is taken at a typical rated wind of 11 m/s, and rounded to 0.01 m/s.
    let deviation = climate.site.turbulence_intensity * (0.75 * 11.0 + 5.6);
    let turbulence_scale = 0.7 * turbine.hub_height.unwrap_or(60.0).min(60.0);
    let diameter = 2.0 * (turbine.hub_radius + turbine.blade.length.at(1.0));
    let gust = (74.0 * 3.3 * deviation / (1.0 + 0.1 * diameter / turbulence_scale)).round() / 100.0;
    vec![
        rated,
        LoadCase(Arc::new(Operating { name: "gust".into(), gust, ..Operating::default() })),
        parked,
    ]
}
