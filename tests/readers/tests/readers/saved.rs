//! A file as people and their programs save it reads like the clean one.

use bladewright_reader_tests::Bench;

use crate::{read, texts};

/// The formats whose syntax is a standard's, and those that are rows of words.
const STRUCTURED: [&str; 2] = ["windio", "study"];
const ROWS: [&str; 11] = [
    "openfast",
    "hawc2",
    "qblade",
    "planform",
    "becas",
    "vabs",
    "gmsh",
    "polar",
    "outline",
    "histogram",
    "series",
];

type Form = (&'static str, fn(&str) -> Vec<u8>);

#[track_caller]
fn assert_alike(readers: &[&str], applies: fn(&str, &str) -> bool, forms: &[Form]) {
    let (mut faults, mut tried) = (Vec::new(), 0);
    for reader in readers {
        let bench = Bench::new(reader);
        for (file, name, text) in texts(&bench).filter(|own| applies(own.1, own.2)) {
            tried += 1;
            let clean = read(&bench, file, text).unwrap();
            let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
            for (form, save) in forms {
                let cause = match read(&bench, file, save(&text)) {
                    Ok(saved) if saved.eq_ignore_ascii_case(&clean) => continue,
                    Ok(saved) => first_difference(&saved, &clean),
                    Err(cause) => cause,
                };
                faults.push(format!("{reader}, {name}, {form}: {cause}"));
            }
        }
    }
    assert!(tried > 0, "no sample of {readers:?} applies");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn first_difference(saved: &str, clean: &str) -> String {
    let same = saved.chars().zip(clean.chars()).take_while(|(a, b)| a.eq_ignore_ascii_case(b));
    let start = same.count().saturating_sub(40);
    let [saved, clean] =
        [saved, clean].map(|text| text.chars().skip(start).take(200).collect::<String>());
    format!("it reads `{saved}` for `{clean}`")
}

/// The text with each number that has decimals written in another way.
fn respelt(text: &str, spell: fn(f64) -> String) -> String {
    let is_break = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(is_break);
        match word.replace('D', "e").parse() {
            Ok(value) if word.contains('.') => spell(value) + &piece[word.len()..],
            _ => piece.into(),
        }
    };
    text.split_inclusive(is_break).map(piece).collect()
}

fn with_comma(value: f64) -> String {
    value.to_string().replace('.', ",")
}

/// The text with the lines that are numbers alone parted in another way.
fn parted(text: &str, by: &str) -> String {
    let line = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        let is_row = words.iter().all(|word| word.parse::<f64>().is_ok());
        if is_row { words.join(by) + "\n" } else { format!("{line}\n") }
    };
    text.lines().map(line).collect()
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let forms: [Form; 9] = [
        ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
        ("UTF-16", |text| {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("unmarked UTF-16", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", |text| text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect()),
        ("CRLF", |text| text.replace('\n', "\r\n").into()),
        ("CR", |text| text.replace('\n', "\r").into()),
        ("blank lines", |text| format!("\n{}", text.replace('\n', "\n\n")).into()),
        ("trailing spaces", |text| text.replace('\n', " \t\n").into()),
        ("no last line break", |text| text.trim_end().into()),
    ];
    assert_alike(&[&STRUCTURED[..], &ROWS].concat(), |_, _| true, &forms);
    assert_alike(&["plugin"], |name, _| name.ends_with(".toml"), &forms);
}

#[test]
fn titles_letter_case_and_exponents_change_nothing() {
    let title: Form = ("a title", |text| format!("From the project of May 2026\n\n{text}").into());
    // A spreadsheet's `sep=` must stay first, and the names of files in quotes as they are.
    let capitals: Form = ("capitals", |text| {
        let line =
            |line: &str| if line.contains('"') { line.into() } else { line.to_ascii_uppercase() };
        text.split_inclusive('\n').map(line).collect::<String>().into()
    });
    assert_alike(&ROWS, |_, text| !text.contains("sep="), &[title, capitals]);

    let fortran: Form =
        ("D exponents", |text| respelt(text, |x| format!("{x:e}").replace('e', "D")).into());
    // XFOIL's Reynolds number has an exponent of its own, and the others have grouped thousands.
    assert_alike(&ROWS, |name, _| !["xfoil.txt", "b.csv"].contains(&name), &[fortran]);
}

#[test]
fn tabs_semicolons_and_decimal_commas_change_nothing() {
    let words: [Form; 3] = [
        ("tabs", |text| parted(text, "\t").into()),
        ("decimal commas", |text| respelt(text, with_comma).into()),
        ("both", |text| respelt(&parted(text, "\t"), with_comma).into()),
    ];
    assert_alike(&ROWS, |name, _| !name.ends_with(".csv"), &words);

    let semicolons: Form = ("semicolons", |text| respelt(&parted(text, ";"), with_comma).into());
    let readers = ["openfast", "hawc2", "becas", "vabs", "gmsh", "outline", "histogram"];
    assert_alike(&readers, |name, _| !name.ends_with(".csv"), &[semicolons]);

    let cells: [Form; 2] = [
        ("cells by tabs", |text| text.replace(',', "\t").into()),
        ("cells by semicolons", |text| respelt(&text.replace(',', ";"), with_comma).into()),
    ];
    assert_alike(&ROWS, |name, text| name.ends_with(".csv") && !text.contains([';', '"']), &cells);
}
