//! Fatigue estimates in closed form, which need no time series.
//!
//! `loads` has the equivalent loads. The other responses are Døssing's two measures of flapwise
//! fatigue (2011, section 5.4), and BladeOpt's limit on the strain from gravity (2017, equations
//! 3.9 to 3.11):
//!
//! ```text
//! c1(r0) = Ω ∫ c r (r - r0) dr, from r0 to the tip      `fatigue_c1` is c1(0)
//! c2(r0) = c1(r0) t E / EI                              `fatigue_c2` is the largest
//! gravity_fatigue_index = safety_factor ε / (εu N^(-1/m))
//! ```
//!
//! `Ω` is the rated rotor speed, `c` the chord, `t` the section's thickness, `E` the spar's modulus
//! and `EI` the flapwise stiffness. `ε` is the strain amplitude from gravity at the leading or
//! trailing edge, `εu` the ultimate strain, `N` the number of revolutions in the blade's life, and
//! `m` the S-N exponent.

mod loads;
mod materials;

use std::array::from_fn;

use bladewright_api::capability::{OPERATION, SECTIONS, TANGENTS};
use bladewright_api::math::{apply, invert_definite};
use bladewright_api::metric::{Column, MetricInput, MetricOutput, SolvedSection, Table};
use bladewright_api::{
    Error, Interface, Model, Real, Response, ResponseInfo, ResponseShape, Result, make,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::blade::{Shape, largest, optional, rated, span_fraction};
use crate::options::{positive, within};
use loads::CyclicLoads;
use materials::{edge_material, spar_material, ultimate_strain};

/// Døssing's S-N exponent for glass fibre.
const DEFAULT_SLOPE: f64 = 10.0;
/// BladeOpt's S-N exponent for fully reversed strain.
const DEFAULT_STRAIN_SLOPE: f64 = 14.9;

/// The `analytical-fatigue` metric.
pub struct AnalyticalFatigue(Options);

/// The options of `analytical-fatigue`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// The S-N exponent of the equivalent loads. By default 10, with a note.
    slope: Option<f64>,
    /// The slope of the dynamic lift curve, per degree.
    lift_slope: f64,
    /// The spar's Young's modulus, for c2, Pa. By default that of the blade's stiffest material.
    spar_modulus: Option<f64>,
    /// The failure strain at the edges. By default that of the trailing edge's stiffest material.
    ultimate_strain: Option<f64>,
    /// The S-N exponent of the gravity strain. By default that material's, or else 14.9.
    strain_slope: Option<f64>,
    /// Multiplies `gravity_fatigue_index`.
    safety_factor: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            slope: None,
            // 6.0 per radian, with which Døssing's estimate met his simulations.
            lift_slope: 0.1047,
            spar_modulus: None,
            ultimate_strain: None,
            strain_slope: None,
            safety_factor: 1.0,
        }
    }
}

impl Model for AnalyticalFatigue {
    const NAME: &'static str = "analytical-fatigue";
    const SUMMARY: &'static str =
        "Equivalent loads from turbulence, shear and gravity, in closed form";
    type Options = Options;

    fn new(options: Options) -> Result<Self> {
        within("slope", options.slope, [1.0, 100.0])?;
        within("strain_slope", options.strain_slope, [1.0, 100.0])?;
        within("lift_slope", options.lift_slope, [0.0, 0.5]).map_err(|e| e.at("per degree"))?;
        positive("spar_modulus", options.spar_modulus)?;
        within("ultimate_strain", options.ultimate_strain, [1e-5, 0.2])?;
        positive("safety_factor", options.safety_factor)?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        let mut interface = Interface::providing(&[TANGENTS]).requiring(&[OPERATION, SECTIONS]);
        let range = |direction: &str| {
            let slope = self.slope();
            format!(
                "Equivalent range of the {direction} root moment: 1 Hz for life, S-N slope {slope}"
            )
        };
        interface.responses = vec![
            ResponseInfo::new("flap_del", "N m", &range("flapwise")).shaped(ResponseShape::Number),
            ResponseInfo::new("edge_del", "N m", &range("edgewise")).shaped(ResponseShape::Number),
            ResponseInfo::new(
                "fatigue_c1",
                "m⁴/s",
                "Døssing's measure of the flapwise fatigue load",
            ).shaped(ResponseShape::Number),
            ResponseInfo::new(
                "fatigue_c2",
                "m/s",
                "Døssing's measure of the spar's largest fatigue stress",
            ).shaped(ResponseShape::Maximum),
            ResponseInfo::new(
                "gravity_fatigue_index",
                "",
                "Strain amplitude from gravity over that allowed for a life's revolutions; 1 is failure",
            ).shaped(ResponseShape::Maximum),
        ];
        interface
    }
}

crate::closed_form_metric!(AnalyticalFatigue);

/// What the cyclic loads do to one section.
struct SectionFatigue<T> {
    span: f64,
    /// The parameter c2 over the spar's modulus.
    spar_strain: T,
    /// The strain amplitude from gravity at the leading and the trailing edge.
    edge_strains: [T; 2],
}

impl AnalyticalFatigue {
    fn slope(&self) -> f64 {
        self.0.slope.unwrap_or(DEFAULT_SLOPE)
    }

    fn flap_range<T: Real>(&self, loads: &CyclicLoads<T>, radius: T) -> T {
        loads.flap_range(radius, self.slope(), self.0.lift_slope.to_degrees())
    }

    fn evaluate<T: Real>(&self, input: &MetricInput<T>) -> Result<MetricOutput<T>> {
        let (rotor, rotor_speed) = (&input.rotor, rated(input)?.point.rotor_speed.abs());
        if input.site.shear != 0.0 && rotor.hub_height.value() <= rotor.tip[2].value() {
            return Err(Error::input("wind shear needs a hub height above the rotor's radius"));
        }
        let loads = CyclicLoads::new(input);
        let sections =
            input.sections.iter().map(|s| section_fatigue(input, s, &loads, rotor_speed));
        let sections = sections.collect::<Result<Vec<_>>>()?;

        let mut notes = Vec::new();
        if self.0.slope.is_none() {
            notes.push(format!(
                "flap_del and edge_del are ranges for {:.3e} cycles (1 Hz), with the default S-N `slope` of {DEFAULT_SLOPE}",
                input.site.lifetime
            ));
        }
        if sections.is_empty() {
            notes.push(
                "edge_del, fatigue_c2 and gravity_fatigue_index need the blade's sections".into(),
            );
        }
        let modulus = self.spar_modulus(input, &mut notes);
        let allowed = self.allowed_strain(input, loads.revolution_rate(), &mut notes);
        let c2 = modulus.map(|e| sections.iter().map(|s| s.spar_strain * e).collect::<Vec<_>>());
        let indices = allowed.map(|allowed| {
            sections.iter().map(|s| s.edge_strains.map(|e| e / allowed)).collect::<Vec<_>>()
        });
        let places = |wanted: bool, suffixes: &[&str]| -> Vec<String> {
            let at =
                |span: f64| suffixes.iter().map(move |suffix| format!("span {span:.2}{suffix}"));
            sections.iter().filter(|_| wanted).flat_map(|section| at(section.span)).collect()
        };

        let edge_del =
            (!sections.is_empty()).then(|| loads.edge_range(rotor.hub_radius, self.slope()));
        let responses = vec![
            Response::scalar("flap_del", self.flap_range(&loads, rotor.hub_radius)),
            optional("edge_del", edge_del),
            Response::scalar("fatigue_c1", loads.chord_moment(T::ZERO) * rotor_speed),
            largest("fatigue_c2", c2.clone().unwrap_or_default(), places(c2.is_some(), &[""])),
            largest(
                "gravity_fatigue_index",
                indices.as_deref().unwrap_or_default().concat(),
                places(indices.is_some(), &[", leading edge", ", trailing edge"]),
            ),
        ];
        let mut output = make!(MetricOutput { responses, notes });
        if input.with_tables && !sections.is_empty() {
            output.tables = self.tables(input, &loads, c2, indices);
        }
        Ok(output)
    }

    fn spar_modulus<T: Real>(
        &self,
        input: &MetricInput<T>,
        notes: &mut Vec<String>,
    ) -> Option<f64> {
        let modulus = self.0.spar_modulus.or_else(|| Some(spar_material(input)?.youngs_moduli[0]));
        if modulus.is_none() {
            notes.push(
                "fatigue_c2 was not evaluated: the blade has no materials, so set `spar_modulus`"
                    .into(),
            );
        }
        modulus
    }

    /// The strain amplitude that fails in as many cycles as the rotor turns in its life, over the
    /// safety factor (BladeOpt, equation 3.9).
    fn allowed_strain<T: Real>(
        &self,
        input: &MetricInput<T>,
        revolution_rate: T,
        notes: &mut Vec<String>,
    ) -> Option<T> {
        let material = edge_material(input);
        let Some(ultimate) = self.0.ultimate_strain.or_else(|| ultimate_strain(material?)) else {
            let cause = material.map_or("the blade has no materials".into(), |material| {
                format!("material {} lacks a tensile or compressive strength", material.name)
            });
            notes.push(format!(
                "gravity_fatigue_index was not evaluated: {cause}, so set `ultimate_strain`"
            ));
            return None;
        };
        let slope = self.0.strain_slope.or_else(|| material?.fatigue_slope.filter(|&m| m >= 1.0));
        let slope = slope.unwrap_or(DEFAULT_STRAIN_SLOPE);
        let revolutions = (revolution_rate * input.site.lifetime).max(T::ONE);
        if self.0.ultimate_strain.is_none() || self.0.strain_slope.is_none() {
            notes.push(format!(
                "gravity_fatigue_index counts {:.2e} revolutions, with an `ultimate_strain` of {ultimate:.4} and a `strain_slope` of {slope}{}",
                revolutions.value(),
                material.map(|m| format!(", for edges of {}", m.name)).unwrap_or_default(),
            ));
        }
        Some(revolutions.powf(-1.0 / slope) * (ultimate / self.0.safety_factor))
    }

    fn tables<T: Real>(
        &self,
        input: &MetricInput<T>,
        loads: &CyclicLoads<T>,
        c2: Option<Vec<T>>,
        indices: Option<Vec<[T; 2]>>,
    ) -> Vec<Table> {
        let positions = || input.sections.iter().map(|section| &section.position);
        let table = |name: &str, title: &str, mut columns: Vec<Column>| {
            let spans = positions().map(|position| span_fraction(&input.rotor, position).value());
            columns.insert(0, Column::new("span", "", spans));
            make!(Table { name: name.into(), title: title.into(), columns })
        };
        let flap = positions().map(|position| self.flap_range(loads, position[2]).value());
        let edge = positions().map(|position| loads.edge_range(position[2], self.slope()).value());
        let ranges =
            vec![Column::new("flap_del", "N m", flap), Column::new("edge_del", "N m", edge)];
        let mut tables = vec![table("fatigue_loads", "Equivalent moment ranges at 1 Hz", ranges)];
        if let Some(c2) = c2 {
            let column = Column::new("c2", "m/s", c2.iter().map(|c2| c2.value()));
            tables.push(table("fatigue_c2", "Fatigue stress measure of the spar", vec![column]));
        }
        if let Some(indices) = indices {
            let column =
                |(i, name)| Column::new(name, "", indices.iter().map(|e: &[T; 2]| T::value(e[i])));
            let edges = [(0_usize, "leading_edge_index"), (1, "trailing_edge_index")].map(column);
            tables.push(table("gravity_fatigue", "Fatigue from gravity", edges.into()));
        }
        tables
    }
}

fn section_fatigue<T: Real>(
    input: &MetricInput<T>,
    section: &SolvedSection<T>,
    loads: &CyclicLoads<T>,
    rotor_speed: T,
) -> Result<SectionFatigue<T>> {
    let (radius, span) =
        (section.position[2], span_fraction(&input.rotor, &section.position).value());
    // Only extension, bending and twist are used, because stiffness tables often give no shear
    // stiffness.
    let stiffness: [[T; 4]; 4] =
        from_fn(|i| from_fn(|j| section.properties.stiffness[i + 2][j + 2]));
    let singular =
        || Error::input(format!("span {span:.2}: the stiffness is not positive definite"));
    let compliance = invert_definite(&stiffness).ok_or_else(singular)?;
    let Shape { chord, thickness, pitch_axis } = Shape::of(section, &input.rotor);

    let (moment, (sin, cos)) = (loads.gravity_moment(radius), section.twist.sin_cos());
    let [extension, curvature, ..] =
        apply(&compliance, &[T::ZERO, moment * cos, moment * sin, T::ZERO]);
    let edges = [-pitch_axis * chord, (-pitch_axis + 1.0) * chord];
    Ok(SectionFatigue {
        span,
        spar_strain: loads.chord_moment(radius)
            * rotor_speed
            * thickness
            * chord
            * compliance[2][2],
        edge_strains: edges.map(|y| (extension + y * curvature).abs()),
    })
}
