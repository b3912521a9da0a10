//! Tables and progress bars.

use gf_core::{Element, Field, Notation};
use gf_poly::Poly;
use indicatif::{ProgressBar, ProgressStyle};

/// Left-aligned columns, two spaces apart.
pub fn table<R: AsRef<[String]>>(rows: &[R]) -> String {
    let mut widths = vec![0; rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0)];
    for row in rows {
        widths
            .iter_mut()
            .zip(row.as_ref())
            .for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    let mut text = String::new();
    for row in rows {
        let padded = |(cell, width): (&String, &usize)| {
            cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
        };
        text += row.as_ref().iter().zip(&widths).map(padded).collect::<String>().trim_end();
        text.push('\n');
    }
    text
}

/// A table under the names of its columns.
pub fn headed<const N: usize>(head: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    table(&std::iter::once(head.map(String::from)).chain(rows).collect::<Vec<_>>())
}

/// An indented text under its title.
pub fn section(title: &str, body: &str) -> String {
    body.lines().fold(format!("\n{title}\n"), |text, line| text + "  " + line + "\n")
}

/// A polynomial with the constant first. Elements of a prime field are numbers, and others powers of `a`.
pub fn polynomial(polynomial: &Poly<impl Field>) -> String {
    polynomial.display(notation(polynomial.field())).to_string()
}

pub fn notation(field: &impl Field) -> Notation {
    if field.degree() == 1 { Notation::Integer } else { Notation::Power }
}

pub fn integers<S: Element>(symbols: &[S]) -> Vec<u32> {
    symbols.iter().map(|&symbol| symbol.into()).collect()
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
