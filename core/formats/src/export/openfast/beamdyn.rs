//! Writes BeamDyn's main and blade files. Their axes and the order of their matrices are the same
//! as ours.

use bladewright_turbine::Turbine;

use super::{NUMBER_FORMAT, properties};
use crate::export::Export;
use crate::export::geometry::{self, Polyline};
use crate::export::text_file::TextFile;
use crate::first_modes::first_frequencies;

/// The order of the single spectral element. It is lowered if there are too few key points.
const ORDER: usize = 10;

pub fn write(turbine: &Turbine, export: &mut Export) {
    let blade = &turbine.blade;
    let axis = Polyline::new(geometry::axis_spans(blade), |span| geometry::axis(blade, span));
    export.add("BeamDyn.dat", main(turbine, &axis));
    export.add("BeamDyn_blade.dat", stations(turbine, &axis));
}

fn main(turbine: &Turbine, axis: &Polyline) -> TextFile {
    let (count, mut file) = (axis.points.len(), TextFile::deck("BeamDyn", turbine));
    file.block(
        "Simulation control",
        "Echo=False QuasiStaticInit=True rhoinf=0 quadrature=2 refine=2 n_fact=5 DTBeam=default
        load_retries=20 NRMax=10 stop_tol=default tngt_stf_fd,tngt_stf_comp=False
        tngt_stf_pert,tngt_stf_difftol=default RotStates=True",
    );
    file.block("Geometry", "member_total=1").entry("kp_total", count).line(format!("1 {count}"));
    file.headings("kp_xr kp_yr kp_zr initial_twist").headings("(m) (m) (m) (deg)");
    for (&span, &[x, y, z]) in axis.spans.iter().zip(&axis.points) {
        file.row([x, y, z, turbine.blade.twist.at(span)]);
    }
    file.heading("Mesh").entry("order_elem", ORDER.min(count - 1));
    file.block("Material", r#"BldFile="BeamDyn_blade.dat""#);
    file.block("Outputs", "SumPrint=False").entry("OutFmt", NUMBER_FORMAT);
    file.entries("NNodeOuts=0 OutNd=1").channels(
        "RootFxr RootFyr RootFzr RootMxr RootMyr RootMzr TipTDxr TipTDyr TipRDzr",
        "BldNd_BlOutNd=ALL",
    );
    file
}

fn stations(turbine: &Turbine, axis: &Polyline) -> TextFile {
    let blade = &properties::with_spread_masses(&turbine.blade, |_| true);
    let (ratios, mut file) = (properties::damping(blade), TextFile::deck("BeamDyn blade", turbine));
    let frequencies = first_frequencies(&blade.elastic, &[], geometry::axis(blade, 1.0)[2]);
    let [flap, edge, torsion] =
        [0, 1, 2].map(|k| frequencies[k].map_or(0.0, |frequency| 2.0 * ratios[k] / frequency));
    file.heading("Blade parameters").entry("station_total", blade.elastic.len());
    file.entry("damp_type", 1).heading("Stiffness-proportional damping");
    file.headings("mu1 mu2 mu3 mu4 mu5 mu6").headings("(-) (-) (-) (-) (-) (-)");
    // Each shear is damped as the bending that goes with it, and extension as torsion.
    file.row([flap, edge, torsion, edge, flap, torsion]);
    file.block("Modal damping", "n_modes=1 zeta=0").heading("Distributed properties");
    for (span, section) in geometry::beam_spans(blade).into_iter().zip(&blade.elastic) {
        file.row([axis.fraction(span)]);
        for matrix in [section.stiffness, section.mass] {
            for row in matrix {
                file.row(row);
            }
            file.line("");
        }
    }
    file
}
