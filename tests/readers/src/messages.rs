//! What programs write for us: the evaluation log, and a plugin's manifest and replies.

#[path = "../../../core/models/src/protocol/reading.rs"]
mod reading;
#[path = "../../../core/optimize/src/log/record.rs"]
mod record;

use bladewright_api::aero::{AeroOutput, RotorLoads};
use bladewright_api::beam::BeamOutput;
use bladewright_api::metric::MetricOutput;
use bladewright_api::optimizer::Evaluation;
use bladewright_api::section::SectionOutput;
use bladewright_api::wire::{decode, encode};
use bladewright_api::{Dual, Error, make};
use bladewright_models::process::{Trials, load_manifest};
use serde_json::json;
use sha2::{Digest, Sha256};

use self::record::Record;
use crate::{Reader, named, shown};

const MANIFEST: &str = include_str!("../../../plugins/examples/c/thin-airfoil.plugin.toml");

/// The samples are the contents of records. They get a right checksum, or none would be parsed.
pub const LOG: Reader = Reader {
    name: "log",
    samples: || {
        let evaluation = make!(Evaluation {
            failure: Some("too thin".into()),
            constraints: vec![0.0, 1.5],
            jacobian: vec![vec![2.0; 9], vec![0.0; 9]],
        });
        let evaluation = Record::Evaluation(record::key("search", &[1.0], true), evaluation, 0.5);
        let fingerprint = Record::Fingerprint("plan".into(), [("a".into(), "b".into())].into());
        let start = Record::Start("job 1".into(), [("aep".into(), vec![2e7])].into());
        let records = [("e", evaluation), ("f", fingerprint), ("s", start)];
        records.map(|(name, record)| (name, record.bytes().split_off(16))).into()
    },
    read: |folder, file| {
        let content = std::fs::read(folder.join(file)).expect("the sample");
        let length = (content.len() as u64).to_le_bytes();
        let framed = [&length, &Sha256::digest(&content)[..8], &content].concat();
        let read = |mut bytes: &[u8]| Record::read(&mut bytes).expect("bytes in memory");
        read(&content);
        let (record, length) = read(&framed).ok_or_else(|| Error::input("it is damaged"))?;
        assert_eq!(length, framed.len() as u64);
        let written = record.bytes();
        assert_eq!(read(&written).expect("a record that we wrote").0.bytes(), written);
        Ok(shown(written))
    },
};

/// No program is started: that happens only when a model is asked to solve.
pub const PLUGIN: Reader = Reader {
    name: "plugin",
    samples: || {
        let loads = make!(RotorLoads { thrust: 1.0, stations: vec![Default::default()] });
        let output = make!(AeroOutput { points: vec![loads] });
        let words = encode(&output).into_iter().flat_map(u64::to_le_bytes);
        let parameter = "interface.parameters = [{ name = \"a\", span = [0, 1], values = [1, 2] }]";
        vec![
            ("a.plugin.toml", format!("{MANIFEST}{parameter}\n").into()),
            ("line", json!(output).to_string().replacen("0.0", "NaN", 1).into()),
            ("words", words.collect()),
        ]
    },
    read: |folder, file| {
        let bytes = std::fs::read(folder.join(file)).expect("the sample");
        match file {
            "line" => {
                let value = reading::parse_line(&String::from_utf8_lossy(&bytes));
                let value = value.map_err(|error| Error::plugin(error.to_string()))?;
                drop((reading::read::<SectionOutput>(&value), reading::read::<BeamOutput>(&value)));
                reading::read::<AeroOutput>(&value).map(shown)
            }
            "words" => {
                let words: Vec<_> =
                    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
                drop((decode::<SectionOutput<Dual>>(&words), decode::<MetricOutput>(&words)));
                decode::<AeroOutput>(&words).map(shown)
            }
            _ => named(load_manifest(&folder.join(file), &Trials::default()))?
                .iter()
                .map(|model| model.create(json!({})).map(|made| (made.options, made.interface)))
                .collect::<Result<Vec<_>, _>>()
                .map(shown),
        }
    },
};
