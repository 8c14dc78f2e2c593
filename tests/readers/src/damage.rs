//! Damage by whole words, which reaches further into a parser than damage by bytes.

/// Words that readers must survive in any place.
const AWKWARD: [&str; 30] = [
    "",
    "0",
    "1",
    "2",
    "-1",
    "0.5",
    "-0.5",
    "90",
    "180",
    "4999",
    "99999",
    "1e9",
    "1e308",
    "-1e308",
    "1e-9",
    "1e-320",
    "4294967296",
    "18446744073709551615",
    "nan",
    "[]",
    "{}",
    ",",
    ";",
    "@",
    "\"",
    "é",
    "\n",
    "\0",
    "end;",
    "$1 1",
];
/// How many words, or gaps between them, one edit replaces.
const REMOVED: [usize; 8] = [0, 1, 1, 1, 1, 1, 5, 1000];

/// The content with one edit, which a random number chooses.
pub fn damaged(content: &[u8], mut choice: u32) -> Vec<u8> {
    let mut pick = |count: usize| {
        let picked = choice as usize % count;
        choice /= count as u32;
        picked
    };
    let is_gap = |byte: &u8| b" \t\n,;[]{}=\0".contains(byte);
    let mut pieces: Vec<&[u8]> = content.chunk_by(|a, b| is_gap(a) == is_gap(b)).collect();
    let (word, removed) = (AWKWARD[pick(AWKWARD.len())], REMOVED[pick(REMOVED.len())]);
    // Numbers are hit most, since a file with another number in it is still read to its end.
    let is_number = |&i: &usize| pieces[i].last().is_some_and(u8::is_ascii_digit);
    let numbers: Vec<usize> = (0..pieces.len()).filter(is_number).collect();
    let at = match pick(3) > 0 && !numbers.is_empty() {
        true => numbers[pick(numbers.len())],
        false => pick(pieces.len() + 1),
    };
    pieces.splice(at..(at + removed).min(pieces.len()), [word.as_bytes()]);
    pieces.concat()
}
