//! The material of a part: one that the study names or gives, or a mixture of layers.
//!
//! A layer at a fibre angle is taken as balanced, so it couples no extension with shear. With its
//! plane-stress stiffness `Q` turned into the wall's axes and no hoop stress, its modulus along the
//! span is `Q11 - Q12² / Q22`, and its shear modulus `Q66`. A mixture's properties are the means of
//! its plies', weighted by volume.

use bladewright_api::math::dot;
use bladewright_api::{Error, Material, Real, Result, make};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The material of one part of a section.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[serde(expecting = "expected the name of one of the turbine's materials, or a table of density \
    and youngs_modulus with any of shear_modulus, poisson_ratio, tensile_strength, \
    compressive_strength, shear_strength, tensile_strain_limit, compressive_strain_limit, \
    fatigue_slope, ply_thickness and price")]
pub enum MaterialChoice {
    /// The name of one of the turbine's materials, laid with its fibres along the span.
    Named(String),
    /// A material of the model's own.
    Own(OwnMaterial),
}

/// A balanced laminate or a metal, by its equivalent properties. They hold in every direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct OwnMaterial {
    /// Density, kg/m³.
    pub density: f64,
    /// Young's modulus, Pa.
    pub youngs_modulus: f64,
    /// Shear modulus, Pa. By default that of an isotropic material.
    pub shear_modulus: Option<f64>,
    /// Poisson's ratio, 0.3 by default.
    pub poisson_ratio: Option<f64>,
    /// Tensile strength, Pa.
    pub tensile_strength: Option<f64>,
    /// Compressive strength, Pa, as a positive number.
    pub compressive_strength: Option<f64>,
    /// Shear strength, Pa.
    pub shear_strength: Option<f64>,
    /// The largest tensile strain, where it is not strength over modulus.
    pub tensile_strain_limit: Option<f64>,
    /// The largest compressive strain, as a positive number.
    pub compressive_strain_limit: Option<f64>,
    /// The exponent of the S-N curve.
    pub fatigue_slope: Option<f64>,
    /// The thickness of one ply, m.
    pub ply_thickness: Option<f64>,
    /// Price per kg.
    pub price: Option<f64>,
}

impl OwnMaterial {
    fn material(&self, name: &str) -> Result<Material> {
        let positive = [
            ("density", Some(self.density)),
            ("youngs_modulus", Some(self.youngs_modulus)),
            ("shear_modulus", self.shear_modulus),
            ("tensile_strength", self.tensile_strength),
            ("compressive_strength", self.compressive_strength),
            ("shear_strength", self.shear_strength),
            ("tensile_strain_limit", self.tensile_strain_limit),
            ("compressive_strain_limit", self.compressive_strain_limit),
            ("fatigue_slope", self.fatigue_slope),
            ("ply_thickness", self.ply_thickness),
            ("price", self.price),
        ];
        let refuse = |cause: String| Err(Error::input(format!("option `{name}`: {cause}")));
        for (key, value) in positive {
            if value.is_some_and(|value| !(value > 0.0 && value.is_finite())) {
                return refuse(format!("`{key}` must be a positive number"));
            }
        }
        // These two checks catch values in MPa or GPa. Even foam has a modulus of 1e5 m²/s² times
        // its density, and a strength of 1e-3 of its modulus.
        if self.youngs_modulus < 1e3 * self.density {
            return refuse("`youngs_modulus` is tiny for the density; give it in Pa".into());
        }
        let strengths = [self.tensile_strength, self.compressive_strength, self.shear_strength];
        if strengths.into_iter().flatten().any(|strength| strength < 1e-6 * self.youngs_modulus) {
            return refuse("a strength is tiny for the modulus; give it in Pa".into());
        }
        let poisson = self.poisson_ratio.unwrap_or(0.3);
        if !(0.0..1.0).contains(&poisson) {
            return refuse("`poisson_ratio` must be at least 0 and below 1".into());
        }
        let isotropic = self.youngs_modulus / (2.0 + 2.0 * poisson);
        Ok(make!(Material {
            name: name.into(),
            density: self.density,
            youngs_moduli: [self.youngs_modulus; 3],
            shear_moduli: [self.shear_modulus.unwrap_or(isotropic); 3],
            poisson_ratios: [poisson; 3],
            tensile_strengths: [self.tensile_strength; 3],
            compressive_strengths: [self.compressive_strength; 3],
            shear_strengths: [self.shear_strength; 3],
            tensile_strain_limits: [self.tensile_strain_limit; 3],
            compressive_strain_limits: [self.compressive_strain_limit; 3],
            fatigue_slope: self.fatigue_slope,
            ply_thickness: self.ply_thickness,
            price: self.price,
        }))
    }
}

/// The material options of a model.
#[derive(Debug)]
pub struct MaterialOptions<const N: usize> {
    choices: [(&'static str, Option<MaterialChoice>); N],
    /// The model's own materials, each named after its option.
    pub own: Vec<Material>,
}

impl<const N: usize> MaterialOptions<N> {
    pub fn new(choices: [(&'static str, Option<MaterialChoice>); N]) -> Result<Self> {
        let own = choices.iter().filter_map(|(option, choice)| match choice {
            Some(MaterialChoice::Own(material)) => Some(material.material(option)),
            _ => None,
        });
        Ok(Self { own: own.collect::<Result<_>>()?, choices })
    }

    /// Each option's material, looked up among the turbine's.
    pub fn resolve<T: Real>(&self, materials: &[Material]) -> Result<[ChosenMaterial<T>; N]> {
        let mut chosen =
            self.choices.each_ref().map(|&(option, _)| ChosenMaterial { option, mix: None });
        let mut own = (materials.len()..).zip(&self.own);
        for (slot, (option, choice)) in chosen.iter_mut().zip(&self.choices) {
            let found = match choice {
                None => None,
                Some(MaterialChoice::Own(_)) => own.next(),
                Some(MaterialChoice::Named(name)) => {
                    let found = materials.iter().enumerate().find(|(_, m)| m.name == *name);
                    Some(found.ok_or_else(|| unknown(option, name, materials))?)
                }
            };
            if let Some((index, material)) = found {
                slot.mix =
                    Some(Mixture::new(vec![(T::ONE, Ply::new(index, material, T::ZERO, true)?)]));
            }
        }
        Ok(chosen)
    }
}

fn unknown(option: &str, name: &str, materials: &[Material]) -> Error {
    let names: Vec<_> = materials.iter().map(|material| material.name.as_str()).collect();
    let known = if names.is_empty() { "none".into() } else { names.join(", ") };
    Error::input(format!(
        "option `{option}`: the turbine has no material \"{name}\"; it has {known}"
    ))
}

/// One material option at one section.
#[derive(Clone)]
pub struct ChosenMaterial<T> {
    option: &'static str,
    pub mix: Option<Mixture<T>>,
}

impl<T: Real> ChosenMaterial<T> {
    /// The chosen material, or else the layup's. Only a part of no thickness may have neither.
    pub fn or_derived(self, derived: &Mixture<T>, thickness: T) -> Result<Mixture<T>> {
        let mix = self.mix.unwrap_or_else(|| derived.clone());
        if mix.plies.is_empty() && thickness.value() > 0.0 {
            return Err(Error::input(format!(
                "the option `{}` is not given, and the turbine has no such layer to take the \
                 material from; name one of its materials, or give a table",
                self.option
            )));
        }
        Ok(mix)
    }
}

/// What a material, or a mixture, gives to a wall.
#[derive(Clone, Copy, Default)]
pub struct Properties<T> {
    pub density: T,
    /// Young's modulus along the span.
    pub modulus: T,
    /// The in-plane shear modulus.
    pub shear: T,
    /// The plane-stress stiffnesses 11, 12 and 22, with 1 along the span.
    pub plate: [T; 3],
    /// One over the transverse shear modulus.
    pub transverse_compliance: T,
}

/// One material in a mixture, taken as balanced: half at its fibre angle and half at the opposite.
#[derive(Clone)]
pub struct Ply<T> {
    pub material: usize,

    /// Whether the section has any of it.
    pub present: bool,
    pub properties: Properties<T>,
    /// Stress 11, 22 and 12 in material axes per axial strain and per shear strain of the wall.
    pub stress: [[T; 3]; 2],
}

impl<T: Real> Ply<T> {
    pub fn new(index: usize, material: &Material, fibre_angle: T, present: bool) -> Result<Self> {
        let ([e1, e2, _], [g12, g13, g23]) = (material.youngs_moduli, material.shear_moduli);
        let nu = material.poisson_ratios[0];
        let plate = 1.0 / (1.0 - nu * nu * e2 / e1);
        if ![e1, e2, g12, g13, g23, plate].iter().all(|x| *x > 0.0 && x.is_finite()) {
            return Err(Error::input(format!(
                "material \"{}\" is impossible: it needs positive moduli, and nu12² below E1/E2",
                material.name
            )));
        }
        let (q11, q12, q22) = (e1 * plate, nu * e2 * plate, e2 * plate);
        let (sin, cos) = fibre_angle.sin_cos();
        let (cc, ss, cs) = (cos * cos, sin * sin, cos * sin);
        // The strain in material axes under unit axial, hoop and shear strain of the wall.
        let strains = [[cc, ss, cs * -2.0], [ss, cc, cs * 2.0], [cs, -cs, cc - ss]];
        let stresses = strains.map(|[a, b, c]| [a * q11 + b * q12, a * q12 + b * q22, c * g12]);
        let turned = |i: usize, j: usize| dot(&strains[i], &stresses[j]);
        let plate = [turned(0, 0), turned(0, 1), turned(1, 1)];
        let contraction = plate[1] / plate[2];
        let properties = Properties {
            density: material.density.into(),
            modulus: plate[0] - plate[1] * contraction,
            shear: turned(2, 2),
            plate,
            transverse_compliance: (0.5 / g13 + 0.5 / g23).into(),
        };
        let axial = std::array::from_fn(|k| stresses[0][k] - stresses[1][k] * contraction);
        Ok(Self { material: index, present, properties, stress: [axial, stresses[2]] })
    }
}

/// Materials that share a part's volume and its strain.
#[derive(Clone, Default)]
pub struct Mixture<T> {
    /// Each with its share of the volume.
    pub plies: Vec<(T, Ply<T>)>,
    pub mean: Properties<T>,
}

impl<T: Real> Mixture<T> {
    /// Mixes plies in proportion to positive amounts.
    pub fn new(mut plies: Vec<(T, Ply<T>)>) -> Self {
        let total: T = plies.iter().map(|ply| ply.0).sum();
        let mut mean = Properties::default();
        for (share, Ply { properties, .. }) in &mut plies {
            *share /= total;
            mean.density += properties.density * *share;
            mean.modulus += properties.modulus * *share;
            mean.shear += properties.shear * *share;
            mean.transverse_compliance += properties.transverse_compliance * *share;
            (0..3).for_each(|k| mean.plate[k] += properties.plate[k] * *share);
        }
        Self { plies, mean }
    }

    /// The plies that the section has any of. If it has none, a given size stands in for the absent
    /// layers, and all plies count.
    pub fn present(&self) -> Vec<&Ply<T>> {
        let none_present = !self.plies.iter().any(|(_, ply)| ply.present);
        self.plies.iter().map(|(_, ply)| ply).filter(|ply| ply.present || none_present).collect()
    }

    /// The material with the largest share.
    pub fn main_material(&self) -> Option<usize> {
        let largest = self.plies.iter().max_by(|a, b| a.0.value().total_cmp(&b.0.value()));
        largest.map(|(_, ply)| ply.material)
    }
}
