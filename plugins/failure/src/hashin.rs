//! Hashin's criteria in the three-dimensional form of Roeleven (2018), appendix A.7.
//!
//! The index is the square root of the largest of three sums, one for each material plane:
//!
//! ```text
//! fibre               (σ11 / X)² + (σ12 / S12)² + (σ13 / S13)²
//! matrix              (σ22 / Y)² + (σ12 / S12)² + (σ23 / S23)²
//! through-thickness   (σ33 / Z)² + (σ13 / S13)² + (σ23 / S23)²
//! ```
//!
//! `X`, `Y` and `Z` are the strengths in tension or compression, by the sign of the normal stress.

use bladewright_api::failure::{Failure, FailureInput, MaterialState};
use bladewright_api::{
    FailureCriterion, Interface, Material, Model, NoOptions, Real, Result, Solution, capability,
};

use crate::allowables::{Allowables, position_of_largest};
use crate::batch::{self, Criterion, PreparedMaterial};

/// On each material plane, the normal stress combined with the two shear stresses.
#[derive(Clone, Copy, Debug)]
pub struct Hashin;

impl Model for Hashin {
    const NAME: &'static str = "hashin";
    const SUMMARY: &'static str =
        "Separate fibre, matrix and delamination modes, for unidirectional plies";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl FailureCriterion for Hashin {
    fn solve(&self, input: &FailureInput) -> Result<Solution<'_, Failure>> {
        batch::solve(self, input)
    }
}

/// The normal and the two shear components that act on each material plane.
const PLANES: [[usize; 3]; 3] = [[0, 4, 5], [1, 3, 5], [2, 3, 4]];
const FIBRE_COMPRESSION: usize = 1;
const FIBRE_MATRIX_SHEAR: usize = 6;

impl Criterion for Hashin {
    type Envelope = Allowables;
    const MODES: &'static [&'static str] = &[
        "fibre tension",
        "fibre compression",
        "matrix tension",
        "matrix compression",
        "through-thickness tension",
        "through-thickness compression",
        "fibre-matrix shear",
    ];

    fn envelope(&self, material: &Material) -> Result<PreparedMaterial<Allowables>> {
        Ok(Allowables::of_stress(material)?.into())
    }

    #[inline]
    fn failure_index<T: Real>(strengths: &Allowables, state: &MaterialState<T>) -> (T, usize) {
        let stress = state.stress.each_ref().map(|s| s.value());
        let squares = strengths.utilisations(stress).map(|share| share * share);
        let sums = PLANES.map(|[normal, a, b]| squares[normal] + squares[a] + squares[b]);
        let plane = position_of_largest(sums);
        let [normal, a, b] =
            PLANES[plane].map(|i| state.stress[i] * strengths.factor(i, stress[i]));
        // Fibre compression is the first term of the sum for fibre-matrix shear, so it could never
        // govern. The mode is therefore named after the larger part of that sum.
        let mode = match 2 * plane + usize::from(stress[plane] < 0.0) {
            FIBRE_COMPRESSION if 2.0 * squares[0] < sums[0] => FIBRE_MATRIX_SHEAR,
            mode => mode,
        };
        ((normal * normal + a * a + b * b).sqrt(), mode)
    }
}
