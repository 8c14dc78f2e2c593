//! Inputs that were once misread, and what they must give.

use bladewright_reader_tests::Bench;

use crate::{read, texts};

/// Reads a sample with the first `from` replaced, or with all of it replaced if that is empty.
fn edited(reader: &str, sample: &str, from: &str, to: &str) -> Result<String, String> {
    let bench = Bench::new(reader);
    let (file, _, text) = texts(&bench).find(|own| own.1 == sample).expect("a sample");
    assert!(text.contains(from), "{sample} has no `{from}`");
    read(&bench, file, if from.is_empty() { to.into() } else { text.replacen(from, to, 1) })
}

#[track_caller]
fn assert_refused(cases: &[[&str; 5]]) {
    for [reader, sample, from, to, cause] in cases {
        let outcome = edited(reader, sample, from, to);
        assert!(outcome.as_ref().is_err_and(|own| own.contains(cause)), "`{to}`: {outcome:?}");
    }
}

#[test]
fn a_doubtful_cell_is_refused_at_its_line() {
    assert_refused(&[
        ["histogram", "a.csv", "", "4,900\n8,\"1,900\"\n", ":2: `1,900` in `frequency` may have"],
        ["histogram", "a.csv", "", "v;f\n4;900\n8;1.900\n", ":3: `1.900` in `f` may have"],
        [
            "histogram",
            "a.csv",
            "",
            "Tempo,Zeit\nn/a,900\n8,100\n",
            ":2: `windspeed` must be a number",
        ],
        ["histogram", "a.csv", "", "4,5;900\n8.25;100\n", ":2: `windspeed` mixes decimal commas"],
        ["histogram", "a.csv", "", "4\n8\n", ":1: two columns are expected"],
        [
            "polar",
            "a.csv",
            "",
            "re,alpha,cl,cd\n\"500,000\",0,0,1\n",
            ":2: `500,000` in `re` may have",
        ],
    ]);
}

#[test]
fn a_number_that_would_overflow_is_refused() {
    assert_refused(&[
        [
            "polar",
            "15.dat",
            "1.0 Re",
            "1e308 Re",
            "15.dat: polar 1 holds a number that is too large",
        ],
        ["openfast", "fast/polars/profil é.dat", "1.4 0.03", "1.4 1e308", "reaches 1e308"],
        [
            "windio",
            "a.yaml",
            "chord: {grid: [0., 0.3",
            "chord: {grid: [0., 1e-320",
            "1e-320 is too near",
        ],
    ]);
    let still = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-43, 0.0].map(f32::to_le_bytes).concat();
    assert!(read(&Bench::new("wind"), 2, still).unwrap_err().contains("standard deviation"));
}

#[test]
fn a_key_that_would_overflow_the_stack_is_refused() {
    let flag = format!("set a{}=1", ".a".repeat(50_000));
    assert_refused(&[["flags", "flags", "", &flag, "limit of 80 levels"]]);
}

#[test]
fn the_other_cells_tell_thousands_from_decimals() {
    for text in
        ["4.5,900\n8,\"1,900\"\n", "4,5;900\n8;1.900\n", "Zeit in km/h\n16.2\t900\n28.8\t1 900"]
    {
        let read = edited("histogram", "a.csv", "", text);
        assert_eq!(read.unwrap(), "[[4.5, 8.0], [900.0, 1900.0]]", "{text}");
    }
}

#[test]
fn a_fault_in_another_code_page_is_blamed_on_it() {
    // In Shift JIS the second byte of this letter is a backslash.
    let refusal = read(&Bench::new("study"), 0, b"title = \"\x95\\z\"\n").unwrap_err();
    assert!(refusal.contains("wide.toml:1") && refusal.contains("not UTF-8"), "{refusal}");
}
