//! A material's limits on each component of stress or strain, and the modes that they belong to.

use bladewright_api::{Error, Material, Real, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::batch::PreparedMaterial;

/// A component of stress or strain in material axes.
// The order is that of a state's six-vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Component {
    /// Along the fibre (11).
    Fibre,
    /// Across the fibre, in the plane of the layer (22).
    Transverse,
    /// Through the thickness (33).
    Normal,
    /// Shear across the fibre and through the thickness.
    #[serde(rename = "shear-23")]
    Shear23,
    /// Shear along the fibre and through the thickness.
    #[serde(rename = "shear-13")]
    Shear13,
    /// Shear in the plane of the layer.
    #[serde(rename = "shear-12")]
    Shear12,
}

impl Component {
    pub(crate) const ALL: [Self; 6] =
        [Self::Fibre, Self::Transverse, Self::Normal, Self::Shear23, Self::Shear13, Self::Shear12];
}

/// The modes in which one component alone can fail.
pub(crate) const MODES: [&str; 9] = [
    "fibre tension",
    "fibre compression",
    "transverse tension",
    "transverse compression",
    "through-thickness tension",
    "through-thickness compression",
    "shear 23",
    "shear 13",
    "in-plane shear",
];

/// For each component, its mode when positive and when negative.
const MODES_OF: [[usize; 2]; 6] = [[0, 1], [2, 3], [4, 5], [6, 6], [7, 7], [8, 8]];

/// A limit for each of [`MODES`], where it is known.
pub(crate) type Limits = [Option<f64>; 9];

fn by_mode(
    tension: [Option<f64>; 3],
    compression: [Option<f64>; 3],
    [s12, s13, s23]: [Option<f64>; 3],
) -> Limits {
    let ([xt, yt, zt], [xc, yc, zc]) = (tension, compression);
    [xt, xc, yt, yc, zt, zc, s23, s13, s12]
}

/// The material's strengths, Pa.
pub(crate) fn strengths(material: &Material) -> Limits {
    by_mode(material.tensile_strengths, material.compressive_strengths, material.shear_strengths)
}

/// The material's own strain limits, or else its strengths over its moduli.
pub(crate) fn strain_limits(material: &Material) -> Limits {
    let own = by_mode(
        material.tensile_strain_limits,
        material.compressive_strain_limits,
        material.shear_strain_limits,
    );
    let youngs_moduli = material.youngs_moduli.map(Some);
    let moduli = by_mode(youngs_moduli, youngs_moduli, material.shear_moduli.map(Some));
    let strengths = strengths(material);
    std::array::from_fn(|mode| own[mode].or_else(|| Some(strengths[mode]? / moduli[mode]?)))
}

/// A material's limits, in the form in which many states are compared with them quickly.
pub(crate) struct Allowables {
    /// One over each component's limit when positive and when negative; zero if it is not checked.
    pub inverse: [[f64; 2]; 6],
    /// The modes that were to be checked and have no limit.
    pub missing: Vec<&'static str>,
}

impl Allowables {
    /// Keeps the limits on the given components.
    pub fn new(limits: &Limits, components: &[Component]) -> Result<Self> {
        let mut allowables = Self { inverse: [[0.0; 2]; 6], missing: Vec::new() };
        for component in Component::ALL.into_iter().filter(|c| components.contains(c)) {
            for (side, mode) in MODES_OF[component as usize].into_iter().enumerate() {
                let name = MODES[mode];
                match limits[mode] {
                    Some(limit) if limit > 0.0 && limit.is_finite() => {
                        allowables.inverse[component as usize][side] = 1.0 / limit;
                    }
                    Some(limit) => {
                        return Err(Error::input(format!(
                            "the limit in {name} is {limit}; it must be positive, in compression too"
                        )));
                    }
                    None if allowables.missing.contains(&name) => {}
                    None => allowables.missing.push(name),
                }
            }
        }
        Ok(allowables)
    }

    /// The strengths of a material on every component.
    pub fn of_stress(material: &Material) -> Result<Self> {
        Self::new(&strengths(material), &Component::ALL)
    }

    /// Whether there is any limit to check.
    pub fn any(&self) -> bool {
        self.inverse.as_flattened().iter().any(|&inverse| inverse > 0.0)
    }

    /// The factor that turns this value of a component into its utilisation, which is never
    /// negative.
    #[inline]
    pub fn factor(&self, component: usize, value: f64) -> f64 {
        self.inverse[component][usize::from(value < 0.0)].copysign(value)
    }

    /// The utilisation of each component: its magnitude over the limit for its sign.
    #[inline]
    pub fn utilisations(&self, values: [f64; 6]) -> [f64; 6] {
        std::array::from_fn(|i| {
            let [positive, negative] = self.inverse[i];
            larger(values[i] * positive, -values[i] * negative)
        })
    }

    /// The largest utilisation among the components, and its mode.
    #[inline]
    pub fn largest_utilisation<T: Real>(&self, component: impl Fn(usize) -> T) -> (T, usize) {
        let worst =
            position_of_largest(self.utilisations(std::array::from_fn(|i| component(i).value())));
        let governing = component(worst);
        let value = governing.value();
        (governing * self.factor(worst, value), MODES_OF[worst][usize::from(value < 0.0)])
    }
}

/// The larger number. It is faster than `f64::max`, which handles NaN; states were checked for
/// that.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// The index of the largest value, or of the first if several are equal.
#[inline]
pub(crate) fn position_of_largest<const N: usize>(values: [f64; N]) -> usize {
    // A bit mask keeps this free of branches, which neighbouring states would mispredict.
    let largest = values.into_iter().fold(values[0], larger);
    let mask = (0..N).fold(1_u32 << (N - 1), |mask, i| mask | u32::from(values[i] == largest) << i);
    mask.trailing_zeros() as usize
}

impl From<Allowables> for PreparedMaterial<Allowables> {
    fn from(allowables: Allowables) -> Self {
        Self {
            missing: allowables.missing.clone(),
            envelope: allowables.any().then_some(allowables),
        }
    }
}
