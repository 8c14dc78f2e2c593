//! An orthotropic material, turned by its fibre angle and its plane angle.
//!
//! With the matrix `T` that turns strains from section axes into material axes, and the material's
//! three-dimensional stiffness `C`, the stiffness in section axes is `Tᵀ C T`.

use bladewright_api::math::{Matrix6, invert_definite, multiply, transpose};
use bladewright_api::{Error, Material, Real, Result};

/// The pair of axes behind each component of strain or stress.
const AXES: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

/// What the analysis needs of a material.
#[derive(Clone, Default)]
pub struct SolidMaterial {
    pub density: f64,
    /// Stress per strain in material axes.
    pub stiffness: Matrix6,
}

impl SolidMaterial {
    pub fn new(material: &Material) -> Result<Self> {
        let refuse = |cause: &str| Error::input(format!("material `{}` {cause}", material.name));
        if material.youngs_moduli == [0.0; 3] {
            return Err(refuse("has no moduli; define it among the turbine's materials"));
        }
        if !(0.0..f64::INFINITY).contains(&material.density) {
            return Err(refuse("needs a density of zero or more"));
        }
        let stiffness = invert_definite(&material.compliance()).ok_or_else(|| {
            refuse("is not stable in three dimensions; check its moduli and Poisson's ratios")
        })?;
        Ok(Self { density: material.density, stiffness })
    }
}

/// One material of an element.
#[derive(Clone, Debug)]
pub struct Ply<T> {
    pub material: usize,
    pub fibre_angle: T,
    /// The fraction of the element's area that it fills.
    pub share: T,
}

impl<T: Real> Ply<T> {
    /// Strain in material axes per strain in section axes, for a ply that lies along `direction`.
    pub fn strain_rotation(&self, [x, y]: [T; 2]) -> Matrix6<T> {
        let (sin, cos) = self.fibre_angle.sin_cos();
        let axes = [[sin * x, sin * y, cos], [cos * x, cos * y, -sin], [-y, x, T::ZERO]];
        AXES.map(|(i, j)| {
            let half = if i == j { 0.5 } else { 1.0 };
            AXES.map(|(k, l)| (axes[i][k] * axes[j][l] + axes[i][l] * axes[j][k]) * half)
        })
    }

    /// Stress in material axes for each column of strain in those axes.
    pub fn stress(&self, solids: &[SolidMaterial], strain: &Matrix6<T>) -> Matrix6<T> {
        let c = &solids[self.material].stiffness;
        // An orthotropic material couples only its normal components.
        let mut stress = [[T::ZERO; 6]; 6];
        for j in 0..6 {
            for i in 0..3 {
                stress[i][j] =
                    strain[0][j] * c[i][0] + strain[1][j] * c[i][1] + strain[2][j] * c[i][2];
                stress[i + 3][j] = strain[i + 3][j] * c[i + 3][i + 3];
            }
        }
        stress
    }

    /// Stress per strain in section axes.
    pub fn stiffness(&self, solids: &[SolidMaterial], direction: [T; 2]) -> Matrix6<T> {
        let rotation = self.strain_rotation(direction);
        multiply(&transpose(&rotation), &self.stress(solids, &rotation))
    }
}
