//! Tables and progress bars.

use indicatif::{ProgressBar, ProgressStyle};

/// Left-aligned columns, two spaces apart.
pub fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    let mut text = String::new();
    for row in rows {
        let padded = |(cell, width): (&String, usize)| {
            cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
        };
        text += row.iter().zip(widths).map(padded).collect::<String>().trim_end();
        text.push('\n');
    }
    text
}

/// Names and values, with the values wrapped to fit 80 columns.
pub fn wrapped_table(rows: &[[String; 2]]) -> String {
    let indent: usize = 2 + rows.iter().map(|[name, _]| name.len()).max().unwrap_or(0);
    let options = textwrap::Options::new(80 - indent)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .break_words(false);
    let mut lines: Vec<[String; 2]> = Vec::new();
    for [name, value] in rows {
        let names = [name.clone()].into_iter().chain(std::iter::repeat(String::new()));
        lines.extend(
            names
                .zip(textwrap::wrap(value, &options))
                .map(|(name, part)| [name, part.into_owned()]),
        );
    }
    table(&lines)
}

/// A bar on standard error, drawn only if that is a terminal, and cleared when dropped.
pub fn progress_bar(len: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%");
    ProgressBar::new(len).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
