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

/// A bar on standard error, drawn only if that is a terminal, and cleared when dropped.
pub fn progress_bar(len: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%");
    ProgressBar::new(len).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
