//! AIAA 2008-6025, section IV.
//!
//! The paper gives the trends. The margin by which each rotor is best at home is a regression pin.

use bladewright_engine::{Input, Run};
use bladewright_study_tests::*;

use crate::optimum_of;

/// St. Lawrence and UTIAS.
const SITES: [&str; 2] = ["site.mean_wind=7.28", "site.mean_wind=4.83"];

/// The mean power of a written optimum at a site.
fn power_at(optimum: &Run, site: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    optimum.write(folder.path()).unwrap();
    let input = with(Input::open(folder.path().join("optimum.toml")).unwrap(), &[site]);
    scalar(&runner().analyze(&input).unwrap(), "mean_power")
}

/// The least gap between opposite walls of the spar at the sections, m.
fn least_gap(run: &Run) -> f64 {
    let (spans, values) =
        (column_with_gaps(run, "variables", "span"), column(run, "variables", "final"));
    let names = labels(run, "variables", "variable");
    let at = |target: &str, span: f64| {
        let own = (0..names.len()).filter(|&i| names[i].contains(target));
        let (spans, values): (Vec<_>, Vec<_>) =
            own.map(|i| (spans[i].unwrap(), values[i])).non_empty().unzip();
        bladewright_api::math::linear(&spans, &values, span)
    };
    let gap = |span| {
        let side = at("chord", span)
            * [at("spar_width", span), at("thickness", span)].into_iter().smallest();
        side - 2.0 * at("spar_wall", span)
    };
    (1..=10).map(|i| gap(0.1 * f64::from(i))).smallest()
}

fn assert_each_rotor_is_best_at_home(settings: &[&str]) {
    let runs = SITES.map(|site| optimum_of("urban-5kw", &[&[site], settings].concat()));
    for (home, site) in SITES.into_iter().enumerate() {
        let run = &runs[home];
        let (before, own) = (initial(run, "mean_power"), scalar(run, "mean_power"));
        let other = power_at(&runs[1 - home], site);
        println!("{site}: {before:.1} W to {own:.1} W; the other rotor {other:.1} W");
        assert_close("the written optimum", power_at(run, site), own, 1e-6);
        assert!(own > 1.001 * other && other > before, "{site}");
        assert_close("surface", scalar(run, "surface_area"), 0.83, 1e-4);
        assert!(least_gap(run) > 0.0005, "{site}: {} m", least_gap(run));
    }
    // The windy site's rotor gives up power in light winds for more in strong ones.
    let [windy, calm] = runs.map(|run| column(&run, "power_curve", "power"));
    assert!(calm[0] > windy[0] && windy[7] > calm[7], "{windy:?}\n{calm:?}");
}

#[test]
fn each_rotor_is_best_on_its_own_site() {
    assert_each_rotor_is_best_at_home(&[]);
}

#[test]
#[ignore = "long study; needs XFOIL and xvfb-run"]
fn long_each_rotor_is_best_on_its_own_site_with_xfoil_polars() {
    let models = ["4420", "4415", "4410"].map(|digits| {
        format!("turbine.airfoils.naca{digits}.model={{ name = 'xfoil', reynolds = [3e5, 6e5] }}")
    });
    assert_each_rotor_is_best_at_home(&models.each_ref().map(String::as_str));
}
