//! Study files, and the flags that change them.

#[path = "../../../hosts/cli/src/ranges.rs"]
mod ranges;

use std::sync::LazyLock;

use bladewright_engine::{Comparison, EXAMPLES, Input, Plan, Registry, Runner, Shard};

use crate::{Reader, assert_finite, shown, texts};

const SMALL: &str = include_str!("../../studies/cases/small-rotor.toml");
const WIDE: &str = include_str!("../../releases/format-1/study.toml");

static RUNNER: LazyLock<Runner> =
    LazyLock::new(|| Runner::new(Registry::discover(&[]).expect("the plugins")));

pub const STUDY: Reader = Reader {
    name: "study",
    samples: || {
        let sandwich = EXAMPLES.iter().find(|example| example.name == "bend-twist-sandwich");
        texts(&[
            ("wide.toml", WIDE),
            ("small.toml", SMALL),
            ("sandwich.toml", sandwich.expect("an example").study),
            ("wind.csv", "Mast 2\nspeed;hours\n4,5;100\n8;300\n12;50\n"),
        ])
    },
    read: |folder, file| {
        let study = if file == "wind.csv" { "wide.toml" } else { file };
        // Its one file is the study with every default filled in.
        RUNNER.check(&Input::open(folder.join(study))?, false).map(|run| shown(run.files))
    },
};

/// Each line of the sample is the value of the flag that it starts with.
pub const FLAGS: Reader = Reader {
    name: "flags",
    samples: || {
        let flags = "set optimize.variables[0].points=3\nset optimize.variables.twist.span=[0, 1]\n\
            set models.metrics.+=noise\nvary models.aero=bem,{ name = \"bemcor\" },absent\n\
            vary site.mean_wind=7,8.5\nreference bem,7\ntsr 3:12:0.5,14\nshard 1/4\n";
        texts(&[("flags", flags)])
    },
    read: |folder, file| {
        let flags = std::fs::read(folder.join(file)).expect("the sample");
        let mut input = Input::from_text(&SMALL[..SMALL.find("[turbine]").unwrap_or(0)], "a.toml")?;
        let mut comparison = Comparison::default();
        for line in String::from_utf8_lossy(&flags).lines() {
            let (flag, text) = line.split_once(' ').unwrap_or_default();
            let (key, value) = text.split_once('=').unwrap_or_default();
            match flag {
                "set" => input.set(key, value)?,
                "vary" => comparison.vary(key, value)?,
                "reference" => comparison.reference = Some(text.into()),
                "shard" => drop(text.parse::<Shard>()),
                _ => assert_finite(text.parse::<ranges::Numbers>().iter().flat_map(|all| &all.0)),
            }
        }
        Plan::comparison(&input, &comparison).map(shown)
    },
};
