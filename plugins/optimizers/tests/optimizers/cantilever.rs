//! A problem with the shape of a blade study: a lifting, tapered cantilever whose chord, twist and
//! wall thicknesses are splines, with many nearly parallel limits on stress and stall.

use bladewright_api::optimizer::Termination;
use bladewright_api::{Dual, Model, Real, make};
use bladewright_optimizers::{Sqp, SqpOptions};
use bladewright_test_support::{Checked, Subject};

use crate::host::{Case, Claims, OPEN, square};
use crate::{evolution, slp, sqp};

#[derive(Clone, Copy)]
pub struct Cantilever {
    /// Control points of each of the five curves.
    pub points: usize,
    pub stations: usize,
    /// The limits on stress and tip deflection, over their starting values.
    pub stress: f64,
    pub deflection: f64,
    /// How many neighbouring stresses share one constraint on their maximum, which has kinks.
    pub group: usize,
    /// The weight of power against mass in the objective.
    pub power_weight: f64,
}

pub const BLADE_SIZED: Cantilever = Cantilever {
    points: 24,
    stations: 100,
    stress: 1.1,
    deflection: 1.0,
    group: 1,
    power_weight: 10.0,
};

/// Of the chord factor, twist, cap factor, skin factor and filler factor.
const BOUNDS: [(f64, f64); 5] = [(0.6, 1.4), (-0.3, 0.3), (0.2, 3.0), (0.2, 3.0), (0.5, 2.0)];
const START: [f64; 5] = [1.0, 0.0, 1.0, 1.0, 1.0];

#[derive(Default)]
struct Responses {
    power: Dual,
    mass: Dual,
    deflection: Dual,
    root_moment: Dual,
    stresses: Vec<Dual>,
    /// Ratios that must stay below one.
    others: Vec<Dual>,
}

/// A line through two points, or a uniform cubic B-spline, whose end points have little effect.
fn spline(points: &[Dual], span: f64) -> Dual {
    if let [root, tip] = *points {
        return root + (tip - root) * span;
    }
    let position = span * (points.len() - 3) as f64;
    let (first, t) = (position as usize, position.fract());
    let outer = |t: f64| t.powi(3) / 6.0;
    let inner = |t: f64| 2.0 / 3.0 - t * t + t.powi(3) / 2.0;
    let weights = [outer(1.0 - t), inner(t), inner(1.0 - t), outer(t)];
    points[first..].iter().zip(weights).map(|(&point, weight)| point * weight).sum()
}

impl Cantilever {
    fn responses(&self, x: &[Dual]) -> Responses {
        let width = 1.0 / self.stations as f64;
        let mut all = Responses::default();
        let [mut shear, mut moment, mut weight, mut edge_moment] = [Dual::ZERO; 4];
        for station in (0..self.stations).rev() {
            let span = (station as f64 + 0.5) * width;
            let [factor, twist, cap, skin, filler] =
                std::array::from_fn(|k| spline(&x[k * self.points..][..self.points], span));
            let chord = factor * (1.0 - 0.7 * span);
            let height = chord * (0.5 - 0.3 * span);
            let (cap, skin) = (cap * (1.05 - span), skin * (0.3 - 0.15 * span));

            // Drag rises past a knee, where its slope has a tiny kink.
            let lift = (twist * -3.0 + 0.8 + 0.3 * (5.0 * span).sin()).tanh() * 1.4;
            let past_knee = (lift - 1.0).max(Dual::ZERO);
            let drag =
                square(lift, 0.4) * 0.01 + past_knee.powi(2) * 0.2 + past_knee * 1e-5 + 0.006;
            let induction = factor * lift * 0.28;
            let thrust = induction * (-induction + 1.0) * 4.0 * span;
            all.power += (thrust * (-induction + 1.0) - drag * factor * 6.0 * span * span) * width;

            let mass = cap * 0.6 + skin * chord * 2.0 + filler * chord * 1e-3;
            all.mass += mass * width;
            shear += (thrust + chord * 0.2) * width;
            moment += shear * width;
            weight += mass * width;
            edge_moment += weight * width;
            let flap = moment / (height * height * (cap + skin * chord * 0.5));
            let edge = edge_moment / (chord.powi(3) * (skin + filler * 1e-3) + cap * 0.02);
            all.deflection += flap * (1.0 - span) * width;
            for (up, along) in
                [(1.0, 0.0), (0.98, 0.05), (0.95, 0.1), (0.7, 0.4), (0.3, 0.8), (0.0, 1.0)]
            {
                all.stresses.push(flap * height * up + edge * chord * along * 0.8);
            }
            let buckling = flap * height * (chord / (skin + filler * 0.002)).powi(2) * 0.04;
            all.others.extend([
                lift / 1.15,
                buckling,
                shear / (height * skin * 8.0),
                Dual::from(0.5),
            ]);
        }
        all.root_moment = moment;
        all
    }

    pub fn case(self) -> Case {
        let start: Vec<f64> = START.iter().flat_map(|&x| vec![x; self.points]).collect();
        let bounds: Vec<_> = BOUNDS.iter().flat_map(|&range| vec![range; self.points]).collect();
        let first = self.responses(&start.iter().map(|&x| x.into()).collect::<Vec<_>>());
        let stress_limit = self.stress * first.stresses.iter().map(|s| s.value).largest();
        Case::new(&start, &bounds, move |x| {
            let now = self.responses(x);
            let noise = 1e-11 * (1e13 * now.mass.value).sin();
            let objective = now.mass / first.mass - now.power / first.power * self.power_weight;
            let totals = [
                now.deflection / first.deflection / self.deflection,
                now.root_moment / first.root_moment,
            ];
            let stresses = now
                .stresses
                .chunks(self.group)
                .map(|group| group.iter().copied().fold(Dual::ZERO, Real::max) / stress_limit);
            let margins =
                totals.into_iter().chain(stresses).chain(now.others).map(|ratio| -ratio + 1.0);
            [objective].into_iter().chain(margins).map(|value| value + noise).collect()
        })
    }
}

/// From a feasible start, from one that breaks hundreds of limits, and with mass foremost.
const STUDIES: [Cantilever; 3] = [
    BLADE_SIZED,
    Cantilever { stress: 0.6, deflection: 0.7, ..BLADE_SIZED },
    Cantilever { power_weight: 1.0, ..BLADE_SIZED },
];

#[test]
fn sqp_converges_in_few_iterations_and_a_tighter_run_finds_little_more() {
    let tight = Sqp::new(make!(SqpOptions { tolerance: 1e-8 })).unwrap();
    let case = "Cantilever, three studies, one from an infeasible start; `sqp`";
    let claims = Claims::new(case, "`sqp` at a tolerance of 1e-8", 2e-5, [1e-5, 40.0]);
    for study in STUDIES {
        let (run, best) = (study.case().solve(&sqp()), study.case().solve(&tight));
        claims.hold(&run, best.objective);
        assert!(run.cost() <= 600, "the regression pin on the cost is missed: {run}");
    }
}

#[test]
fn switches_between_neighbouring_stresses_do_little_harm() {
    let smooth =
        Cantilever { points: 20, stations: 30, stress: 0.6, power_weight: 1.0, ..BLADE_SIZED };
    let (best, kinked) = (smooth.case().solve(&sqp()), Cantilever { group: 6, ..smooth }.case());
    for (name, run) in [("sqp", kinked.solve(&sqp())), ("slp", kinked.solve(&slp()))] {
        let case = format!(
            "Cantilever of 100 variables, limiting each station's largest stress; `{name}`"
        );
        Claims::new(&case, "`sqp`, limiting every stress", 5e-3, [3e-4, 90.0])
            .hold(&run, best.objective);
    }
}

#[test]
fn impossible_limits_are_given_up_quickly() {
    let stress = Cantilever { stress: 0.02, ..BLADE_SIZED }.case();
    // Five times the root moment, which no induction gives.
    let moment = BLADE_SIZED.case().with_limits(1, -OPEN, -4.0);
    let name = "Cantilever with an impossible stress or moment; `sqp`, `slp`: iterations";
    let claim = Subject::Optimizers.claim(name, "It ends `infeasible`").pin(30.0).scatter(1.5);
    for case in [stress, moment] {
        for run in [case.solve(&sqp()), case.solve(&slp())] {
            run.assert_status(Termination::Infeasible);
            claim.at(&run).hold(run.iterations() as f64);
        }
    }
}

#[test]
fn slp_agrees_with_sqp() {
    let claims = Claims::new("Cantilever, the three studies; `slp`", "`sqp`", 1e-4, [2e-5, 250.0]);
    for study in STUDIES {
        let (run, best) = (study.case().solve(&slp()), study.case().solve(&sqp()));
        claims.hold(&run, best.objective);
        let (own, expected) = (run.optimum.multipliers[0], best.optimum.multipliers[0]);
        assert!(
            (own - expected).abs() < 0.02 * expected.abs().max(0.1),
            "{own} against {expected}"
        );
    }
}

#[test]
fn all_three_agree_on_ten_variables() {
    let case = Cantilever { points: 2, stations: 8, ..BLADE_SIZED }.case();
    let best = case.solve(&sqp()).objective;
    for (name, run, pins) in [
        ("slp", case.solve(&slp()), [1e-8, 40.0]),
        ("differential-evolution", case.solve(&evolution(|_| {})), [1e-3, 450.0]),
    ] {
        let case = format!("Cantilever of 10 variables; `{name}`");
        Claims::new(&case, "`sqp`", 5e-3, pins).hold(&run, best);
    }
}

/// Svanberg's stepped beam (1987) with any number of steps: the least sum of heights x for which the
/// deflection sum(c / x³) is one. By Lagrange's rule that is sum(c^(1/4))^(4/3).
#[test]
fn sqp_sizes_a_beam_of_a_thousand_steps() {
    let steps = 1000;
    let share = |j: usize| (j as f64 / steps as f64).powi(3);
    let compliances: Vec<f64> = (0..steps).map(|j| share(j + 1) - share(j)).collect();
    let optimum =
        compliances.iter().map(|c| c.powf(0.25)).sum::<f64>().powf(4.0 / 3.0) / steps as f64;
    let case = Case::new(&vec![1.0; steps], &vec![(0.01, 3.0); steps], move |x| {
        let deflection: Dual = x.iter().zip(&compliances).map(|(x, &c)| x.powi(-3) * c).sum();
        vec![x.iter().copied().sum::<Dual>() / steps as f64, -deflection + 1.0]
    });
    let name = "Beam of 1,000 steps under a deflection limit; `sqp`";
    Claims::new(name, "Closed form", 1e-5, [1e-7, 25.0]).hold(&case.solve(&sqp()), optimum);
}
