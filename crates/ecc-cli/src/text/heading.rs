//! Titles, and the header of a table.

use super::{Grammar, Malformed, Passage, Token, pattern};

/// With so many characters of numbers, a line may be data with a label or a slip in it.
const MOST_DIGITS: usize = 5;

/// Whether a line is words. A line of data with a slip in it is not, and so is refused.
pub fn is_heading(passage: &Passage, grammar: &dyn Grammar) -> bool {
    let digits = |token: &Token<'_>| token.text.bytes().filter(u8::is_ascii_digit).count();
    let is_word = |token: &Token<'_>| {
        let is_letter = |letter: char| {
            letter.is_alphabetic() && !(grammar.expects_hex() && letter.is_ascii_hexdigit())
        };
        let starts_well: bool =
            !token.text.starts_with(|first: char| first.is_ascii_digit() || "#\\α".contains(first));
        starts_well
            && token.text.contains(is_letter)
            && !token.text.contains('^')
            && digits(token) <= 4
    };
    let (numbers, others): (Vec<Token<'_>>, Vec<Token<'_>>) =
        passage.tokens().partition(|token| grammar.accepts(token));
    // `a` and `face` are numbers too, and `byte[0]` has one in it.
    let is_apart = |token: &&Token<'_>| digits(token) > 0 && !token.gap.ends_with(['[', '(']);
    let figures: Vec<&Token<'_>> = numbers.iter().filter(is_apart).collect();
    let words: usize = others.iter().filter(|token| is_word(token)).count();
    let is_table_header: bool = words >= 2 && figures.len() == words;
    let is_short: bool = figures.iter().map(|token| token.text.len()).sum::<usize>() <= MOST_DIGITS;
    let is_rule: bool = pattern!(r"^[-=_*~+| \t]+$").is_match(&passage.text);
    is_rule
        || words > 0
            && figures.len() <= words
            && (is_short || is_table_header && figures.iter().all(|token| token.text.len() <= 3))
}

/// The cells of a line of a table, with what ends each.
fn cells(text: &str) -> Vec<&str> {
    let mark: Option<char> = ['\t', ';', ','].into_iter().find(|&mark| text.contains(mark));
    let mut is_quoted: bool = false;
    let is_end = move |character: char| {
        is_quoted ^= character == '"';
        !is_quoted && mark.map_or(character == ' ', |mark| character == mark)
    };
    text.split_inclusive(is_end).collect()
}

fn name(cell: &str) -> String {
    cell.trim_matches(|mark: char| mark.is_whitespace() || ",;\"'".contains(mark)).to_lowercase()
}

/// The bytes of a line that its first `count` cells take.
pub fn columns_len(text: &str, count: usize) -> usize {
    if count == 0 {
        return 0;
    }
    let has_marks: bool = text.contains(['\t', ';', ',']);
    let mut left: usize = count;
    let is_skipped = |cell: &&str| {
        let was_left: usize = left;
        left = left.saturating_sub(usize::from(has_marks || !cell.trim().is_empty()));
        was_left > 0
    };
    cells(text).into_iter().take_while(is_skipped).map(str::len).sum()
}

/// Refuses a first line such as `d0,d1,d2`, which is also valid hex.
pub fn refuse_numbered_names(passage: &Passage) -> Result<(), Malformed> {
    if !passage.text.contains([',', ';', '\t']) || passage.text.contains(['[', '{', '(']) {
        return Ok(());
    }
    let names: Vec<String> = passage.tokens().map(|token| token.text.to_lowercase()).collect();
    let Some(letter) =
        names.first().and_then(|name| name.chars().next()).filter(char::is_ascii_alphabetic)
    else {
        return Ok(());
    };
    let counts_from = |start: usize| {
        (start..).zip(&names).all(|(number, name)| *name == format!("{letter}{number}"))
    };
    let is_alphabet: bool =
        (b'a'..=b'f').zip(&names).all(|(letter, name)| name.as_bytes() == [letter])
            && names.len() <= 6;
    if names.len() >= 3 && (counts_from(0) || counts_from(1) || is_alphabet) {
        let cause: String = format!(
            "this may be a header or data; --skip-lines {} skips it, and --read-as plain reads it",
            passage.line
        );
        return Err(passage.fault(0, cause));
    }
    Ok(())
}

/// Refuses a table whose header shows that some columns are no data, or are empty or out of order.
pub fn check_columns(
    header: &Passage,
    first_row: &Passage,
    grammar: &dyn Grammar,
) -> Result<(), Malformed> {
    let names: Vec<String> = cells(&header.text).into_iter().map(name).collect();
    let row: Vec<&str> = cells(&first_row.text);
    let refusal = |cause: String| {
        Err(first_row
            .fault(0, format!("by the header, {cause}; --read-as plain reads it as it is")))
    };
    if names.len() < 2 || !header.text.contains([',', ';', '\t']) {
        return Ok(());
    }
    if names.len() == row.len() + 1
        && first_row.text.ends_with([',', ';', '\t'])
        && !names[row.len()].is_empty()
    {
        return refusal("the last column has no value".to_owned());
    }
    if names.len() != row.len() {
        return Ok(());
    }
    let stem = |name: &String| name.replace(|digit: char| digit.is_ascii_digit(), "");
    let middle: String = stem(&names[names.len() / 2]);
    let Some(odd) = names.iter().position(|name| name.len() != 1 && stem(name) != middle) else {
        let number = |name: &String| {
            name.replace(|other: char| !other.is_ascii_digit(), "").parse::<u64>().ok()
        };
        // Bits are often counted down, as the powers of a polynomial are.
        let is_in_order: bool = names.iter().map(number).is_sorted()
            || names.iter().rev().map(number).is_sorted() && middle != "byte";
        return if is_in_order {
            Ok(())
        } else {
            refusal("the columns are out of order".to_owned())
        };
    };
    let label = pattern!(
        r"^(|#|n|no\.?|nr\.?|id|idx|index|row|line|seq|count|offset|addr|address|time|timestamp|date|name|label|unnamed.*|.*[ _](id|no|number))$"
    );
    match names
        .iter()
        .position(|name| label.is_match(name))
        .or((!grammar.is_whole(first_row)).then_some(odd))
    {
        Some(0) => refusal(format!(
            "column 1 ({:?}) may be no data; --skip-columns 1 leaves it out",
            names[0]
        )),
        Some(column) => {
            refusal(format!("column {} ({:?}) may be no data", column + 1, names[column]))
        }
        None => Ok(()),
    }
}
