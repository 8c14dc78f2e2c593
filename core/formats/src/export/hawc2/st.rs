//! The `st` file. Positions are from the half-chord point, with `x` to the leading edge and `y` to
//! the suction side.

use std::f64::consts::FRAC_PI_2;

use bladewright_api::Result;
use bladewright_api::math::Matrix6;
use bladewright_turbine::Turbine;

use super::HALF_CHORD;
use crate::export::geometry::{self, Polyline};
use crate::export::matrices::{PrincipalProperties, in_frame};
use crate::export::text_file::{TextFile, title};

/// The classic table gives each stiffness as a modulus times a section constant. Only the product
/// matters, so the two moduli are arbitrary.
const YOUNGS_MODULUS: f64 = 2e10;
const SHEAR_MODULUS: f64 = 4e9;
/// The hub and shaft are this many times as stiff as the blade's root, and this many times lighter.
const RIGID: f64 = 1e3;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Classic,
    Full,
}

impl Layout {
    pub fn file(self) -> &'static str {
        match self {
            Self::Classic => "blade_st_classic.dat",
            Self::Full => "blade_st_6x6.dat",
        }
    }

    fn headings(self) -> String {
        let upper = (1..=6).flat_map(|i| (i..=6).map(move |j| format!(" K{i}{j}")));
        let own = match self {
            Self::Classic => "x_sh y_sh E G I_x I_y I_p k_x k_y A pitch x_e y_e".into(),
            Self::Full => format!("pitch x_e y_e{}", upper.collect::<String>()),
        };
        format!("r m x_cg y_cg ri_x ri_y {own}")
    }

    fn row(self, arc: f64, stiffness: &Matrix6, mass: &Matrix6) -> Result<Vec<f64>> {
        let PrincipalProperties { elastic_centre, shear_centre, angle, stiffness: free } =
            PrincipalProperties::of(stiffness)?;
        let per_mass = |moment: f64| if mass[2][2] > 0.0 { moment / mass[2][2] } else { 0.0 };
        let inertia = in_frame(mass, elastic_centre, angle);
        let mut row = vec![arc, mass[2][2], per_mass(mass[1][5]), per_mass(mass[2][3])];
        row.extend([3, 4].map(|k| per_mass(inertia[k][k]).max(0.0).sqrt()));
        let axes = [angle.to_degrees(), elastic_centre[0], elastic_centre[1]];
        if self == Self::Full {
            let own = in_frame(stiffness, elastic_centre, angle);
            row.extend(axes);
            (0..6).for_each(|i| row.extend(&own[i][i..]));
        } else {
            let (e, g, area) = (YOUNGS_MODULUS, SHEAR_MODULUS, free[2] / YOUNGS_MODULUS);
            row.extend(shear_centre);
            row.extend([e, g, free[3] / e, free[4] / e, free[5] / g]);
            row.extend([free[0] / (g * area), free[1] / (g * area), area]);
            row.extend(axes);
        }
        Ok(row)
    }
}

/// Set 1 is the blade, and set 2 stands in for the hub and the shaft.
pub fn table(turbine: &Turbine, centre: &Polyline, layout: Layout) -> Result<TextFile> {
    let (blade, mut file) = (&turbine.blade, TextFile::default());
    file.line(format!("2 ; {}", title(&turbine.name))).line("#1 blade");
    file.headings(&layout.headings()).line(format!("$1 {}", blade.elastic.len()));
    for (span, section) in geometry::beam_spans(blade).into_iter().zip(&blade.elastic) {
        let origin = [0.0, geometry::aft(blade, span, HALF_CHORD)];
        let [stiffness, mass] =
            [section.stiffness, section.mass].map(|own| in_frame(&own, origin, -FRAC_PI_2));
        file.row(layout.row(centre.fraction(span) * centre.length(), &stiffness, &mass)?);
    }
    let scaled = |matrix: Matrix6, factor: f64| matrix.map(|row| row.map(|x| x * factor));
    let root = &blade.elastic[0];
    file.line("#2 rigid placeholder").headings(&layout.headings()).line("$1 2");
    for arc in [0.0, 1.0] {
        file.row(layout.row(
            arc,
            &scaled(root.stiffness, RIGID),
            &scaled(root.mass, 1.0 / RIGID),
        )?);
    }
    Ok(file)
}
