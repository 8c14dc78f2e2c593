//! The bytes of one record of the log. Numbers are little-endian.

use std::io::{self, Read};

use bladewright_api::make;
use bladewright_api::optimizer::Evaluation;
use indexmap::IndexMap;
use sha2::{Digest, Sha256};

pub type Key = [u8; 16];

/// The length of the content, and its checksum.
const FRAME: usize = 16;

/// What an evaluation is filed under.
pub fn key(search: &str, point: &[f64], with_gradients: bool) -> Key {
    let mut hash = Sha256::new_with_prefix(search);
    hash.update([u8::from(with_gradients)]);
    point.iter().for_each(|x| hash.update(x.to_le_bytes()));
    let hash = hash.finalize();
    std::array::from_fn(|i| hash[i])
}

pub(super) enum Record {
    /// What the named part of the run depends on.
    Fingerprint(String, IndexMap<String, String>),
    /// The input blade's responses, by name, on which the named search rests.
    Start(String, IndexMap<String, Vec<f64>>),
    /// An evaluation, and the seconds that it took.
    Evaluation(Key, Evaluation, f64),
    /// A kind that a later release has added.
    Other(Vec<u8>),
}

impl Record {
    pub fn bytes(&self) -> Vec<u8> {
        let mut content = Vec::new();
        match self {
            Self::Fingerprint(place, parts) => {
                content.push(b'F');
                content.extend(serde_json::json!([place, parts]).to_string().bytes());
            }
            Self::Start(place, responses) => {
                content.push(b'S');
                content.extend(serde_json::json!([place, responses]).to_string().bytes());
            }
            Self::Other(own) => content.extend(own),
            Self::Evaluation(key, evaluation, seconds) => {
                content.push(b'E');
                content.extend(key);
                let scalars =
                    vec![*seconds, evaluation.objective, evaluation.jacobian.len() as f64];
                let lists = [&scalars, &evaluation.constraints, &evaluation.gradient];
                lists
                    .into_iter()
                    .chain(&evaluation.jacobian)
                    .for_each(|l| put_list(&mut content, l));
                if let Some(failure) = &evaluation.failure {
                    content.push(b'!');
                    content.extend(failure.bytes());
                }
            }
        }
        [&(content.len() as u64).to_le_bytes(), &Sha256::digest(&content)[..8], &content].concat()
    }

    /// The next record and its length; none at the end, or if it is cut short or damaged.
    pub fn read(from: &mut impl Read) -> io::Result<Option<(Self, u64)>> {
        let (mut frame, mut content) = (Vec::new(), Vec::new());
        from.take(FRAME as u64).read_to_end(&mut frame)?;
        let Some((length, checksum)) = frame.split_first_chunk() else { return Ok(None) };
        from.take(u64::from_le_bytes(*length)).read_to_end(&mut content)?;
        let whole = content.len() as u64 == u64::from_le_bytes(*length)
            && Sha256::digest(&content)[..8] == *checksum;
        let record = whole.then(|| Self::parse(&content)).flatten();
        Ok(record.map(|record| (record, (FRAME + content.len()) as u64)))
    }

    fn parse(content: &[u8]) -> Option<Self> {
        use serde_json::from_slice;
        match content.split_first()? {
            (b'F', rest) => from_slice(rest).map(|(at, parts)| Self::Fingerprint(at, parts)).ok(),
            (b'S', rest) => from_slice(rest).map(|(at, values)| Self::Start(at, values)).ok(),
            (b'E', mut rest) => Self::evaluation(&mut rest),
            _ => Some(Self::Other(content.into())),
        }
    }

    fn evaluation(rest: &mut &[u8]) -> Option<Self> {
        let key = take(rest)?;
        let [seconds, objective, rows] = take_list(rest)?.try_into().ok()?;
        let (constraints, gradient) = (take_list(rest)?, take_list(rest)?);
        let jacobian = (0..rows as usize).map(|_| take_list(rest)).collect::<Option<_>>()?;
        let failure = rest.strip_prefix(b"!").map(|text| String::from_utf8_lossy(text).into());
        let evaluation = make!(Evaluation { failure, objective, constraints, gradient, jacobian });
        Some(Self::Evaluation(key, evaluation, seconds))
    }
}

/// The count, then for each eight numbers a mask and those that are not zero, as most slopes are.
fn put_list(bytes: &mut Vec<u8>, numbers: &[f64]) {
    bytes.extend((numbers.len() as u32).to_le_bytes());
    for eight in numbers.chunks(8) {
        let mask = bytes.len();
        bytes.push(0);
        for (bit, number) in eight.iter().enumerate().filter(|(_, x)| x.to_bits() != 0) {
            bytes[mask] |= 1 << bit;
            bytes.extend_from_slice(&number.to_le_bytes());
        }
    }
}

fn take_list(rest: &mut &[u8]) -> Option<Vec<f64>> {
    let (mut numbers, mut mask) = (Vec::new(), 0);
    for i in 0..u32::from_le_bytes(take(rest)?) {
        if i % 8 == 0 {
            [mask] = take(rest)?;
        }
        numbers.push(if (mask >> (i % 8)) & 1 == 1 {
            f64::from_le_bytes(take(rest)?)
        } else {
            0.0
        });
    }
    Some(numbers)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    let (first, others) = rest.split_first_chunk()?;
    *rest = others;
    Some(*first)
}
