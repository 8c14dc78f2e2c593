//! Names, units and users' text as they appear on the page.

/// Appends formatted text to a `String`.
macro_rules! put {
    ($out:expr, $($format:tt)*) => { $out.push_str(&format!($($format)*)) };
}
pub(super) use put;

/// Escapes text for use in an HTML element or a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&#39;"),
            c if c.is_control() && c != '\n' => safe.push(' '),
            c => safe.push(c),
        }
    }
    safe
}

/// A column name as words: `flap_moment` is "Flap moment". Short names are symbols, as in "Cp".
pub fn words(name: &str) -> String {
    let spelled = name.split('_').map(|word| match word {
        "aep" | "tsr" | "del" | "ea" | "ei" | "gj" => word.to_uppercase(),
        _ => word.into(),
    });
    let text = spelled.collect::<Vec<_>>().join(" ");
    let mut letters = text.chars();
    match letters.next() {
        Some(first) if text.len() > 1 => first.to_uppercase().chain(letters).collect(),
        _ => text,
    }
}

/// A unit with its powers raised: `N m2` is "N m²".
pub fn typeset(unit: &str) -> String {
    let mut after_letter = false;
    let mut text = String::new();
    for c in unit.chars().filter(|&c| c != '^') {
        text.push(if after_letter && c.is_ascii_digit() { raised(c) } else { c });
        after_letter = c.is_alphabetic();
    }
    text
}

/// A power of ten, such as "10⁻³".
pub fn power_of_ten(exponent: i32) -> String {
    format!("10{}", exponent.to_string().chars().map(raised).collect::<String>())
}

fn raised(c: char) -> char {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])
}

/// A name followed by its unit in brackets, if it has one.
pub fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.into() } else { format!("{name} [{}]", typeset(unit)).trim().into() }
}
