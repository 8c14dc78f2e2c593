//! Writes text files line by line.

/// The most characters of a user's name that are written.
const MAX_NAME: usize = 50;

/// A text file that is being written.
#[derive(Default)]
pub struct TextFile(String);

impl TextFile {
    pub fn line(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.0 += text.as_ref();
        self.0.push('\n');
        self
    }

    pub fn row(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self {
        self.line(cells(values))
    }

    /// Writes column headings, aligned with the numbers of [`Self::row`].
    pub fn headings(&mut self, words: &str) -> &mut Self {
        self.line(words.split_whitespace().map(|word| format!(" {word:>20}")).collect::<String>())
    }
}

impl From<TextFile> for Vec<u8> {
    fn from(file: TextFile) -> Self {
        file.0.into()
    }
}

/// Numbers in columns, with 13 digits and no negative zero.
pub fn cells(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| format!(" {:>20.12e}", value + 0.0)).collect()
}

/// A user's name as one word, without any character that means something in a format.
pub fn safe_name(name: &str) -> String {
    let kept = |c: char| if c.is_ascii_alphanumeric() || ".-".contains(c) { c } else { '_' };
    name.chars().take(MAX_NAME).map(kept).collect()
}

/// A title line. The user's name is at its end, where no program looks for a value or a key.
pub fn title(name: &str) -> String {
    format!("Written by Bladewright for {}", safe_name(name))
}
