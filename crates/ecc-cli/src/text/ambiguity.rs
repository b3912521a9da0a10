//! Numbers that have two readings: by their base, or by a mark inside, as in `1,000` and `1,0`.

use super::{Malformed, Passage, Reading, TextFormat, Token, pattern};

const MARKS: [&str; 5] = [",", " ", "\u{a0}", "\u{202f}", "'"];

/// Two tokens that may be one number, if the mark between them is not what separates the others.
fn may_be_one(tokens: &[Token<'_>], at: usize, has_only_zero_fractions: bool, limit: u32) -> bool {
    let whole: Token<'_> = tokens[at - 1];
    let part: Token<'_> = tokens[at];
    let is_digits = |token: Token<'_>| token.text.bytes().all(|digit| digit.is_ascii_digit());
    let is_alone: bool = (at == 1 || whole.gap != part.gap)
        && tokens.get(at + 1).is_none_or(|next| next.gap != part.gap);
    if !MARKS.contains(&part.gap) || !is_digits(whole) || !is_digits(part) || !is_alone {
        return false;
    }
    let is_a_cell: bool = tokens.len() > 2 || whole.is_in_quotes();
    let is_padded: bool = part.text.starts_with('0');
    let value: Option<u32> = [whole.text, part.text].concat().parse().ok();
    let is_thousands: bool = part.text.len() == 3
        && whole.text.len() <= 2
        && !whole.text.starts_with('0')
        && (is_padded || is_a_cell && value < Some(limit));
    let has_fraction: bool =
        part.gap == "," && is_a_cell && part.text.bytes().all(|digit| digit == b'0');
    is_thousands || has_fraction && has_only_zero_fractions
}

/// Rewrites such numbers as `reading` says, or refuses them.
fn resolve_marks(
    passage: &mut Passage,
    reading: Option<Reading>,
    limit: u32,
) -> Result<(), Malformed> {
    let (pattern, joiner) = match reading {
        Some(Reading::Thousands) => {
            (pattern!(r"\b(\d{1,2})[,.' \x{a0}\x{202f}](\d{3})\b"), " $1$2")
        }
        Some(Reading::Decimals) => (pattern!(r"\b(\d+)[,.](\d+)"), "$1.$2"),
        Some(_) => return Ok(()),
        None => return refuse_ambiguous(passage, limit),
    };
    passage.text = pattern.replace_all(&passage.text, joiner).into_owned();
    Ok(())
}

fn refuse_ambiguous(passage: &Passage, limit: u32) -> Result<(), Malformed> {
    let dotted =
        |token: &Token<'_>| token.text.split_once('.').is_some_and(|(_, part)| part == "000");
    if let Some(token) = passage.tokens().find(dotted) {
        let cause: &str = "may be thousands or a whole number; --read-as thousands or --read-as decimals picks one";
        return Err(token.fault(format!("{} {cause}", token.quoted())));
    }
    let mut gaps = passage.tokens().skip(1).map(|token| token.gap);
    let first_gap: Option<&str> = gaps.next();
    let is_even_list: bool =
        gaps.clone().next().is_some() && gaps.all(|gap| Some(gap) == first_gap);
    if is_even_list || passage.text.contains(['[', '{', '(']) {
        return Ok(());
    }
    let tokens: Vec<Token<'_>> = passage.tokens().collect();
    let has_only_zero_fractions: bool = !pattern!(r",\d*[1-9]").is_match(&passage.text);
    let Some(at) =
        (1..tokens.len()).find(|&at| may_be_one(&tokens, at, has_only_zero_fractions, limit))
    else {
        return Ok(());
    };
    Err(tokens[at - 1].fault(format!(
        "{:?} may be two symbols or one number; --read-as plain, thousands or decimals picks the reading",
        &passage.text[tokens[at - 1].offset..tokens[at].end()].chars().take(24).collect::<String>()
    )))
}

/// Refuses numbers whose language gives them another base than the format does.
fn check_base(passage: &Passage, format: TextFormat) -> Result<(), Malformed> {
    let is_decimal = |token: &Token<'_>| {
        token.text.len() > 1 && token.text.bytes().all(|digit| digit.is_ascii_digit())
    };
    let is_padded = |token: &Token<'_>| is_decimal(token) && token.text.starts_with('0');
    let mut bare =
        passage.tokens().filter(|token| !token.has_prefix("0x") && !token.is_in_quotes());
    let is_binary =
        |token: Token<'_>| token.has_prefix("0b") && token.text.len() >= 10 && token.is_digits(2);
    let doubt: Option<(Token<'_>, &str)> = match format {
        TextFormat::Hex
            if passage.text.contains(['[', '{', ',']) && passage.tokens().all(is_binary) =>
        {
            bare.next().map(|token| (token, "may be binary; --format bits reads it so"))
        }
        TextFormat::Hex if passage.is_source => {
            let is_surely_hex: bool = bare
                .clone()
                .any(|token| is_padded(&token) || token.text.contains(char::is_alphabetic));
            bare.find(is_decimal)
                .filter(|_| !is_surely_hex)
                .map(|token| (token, "is decimal in source code; --format dec reads it so"))
        }
        TextFormat::Dec if passage.is_source && passage.text.contains('{') => bare
            .find(|token| is_padded(token) && token.text.trim_start_matches('0').len() > 1)
            .map(|token| (token, "is octal in C")),
        _ => None,
    };
    doubt.map_or(Ok(()), |(token, cause)| {
        Err(token.fault(format!(
            "{} {cause}, and --read-as plain takes it as the format says",
            token.quoted()
        )))
    })
}

/// Settles how the numbers of a passage are to be read, or refuses them. Symbols are below `limit`.
pub fn resolve_numbers(
    passage: &mut Passage,
    format: TextFormat,
    reading: Option<Reading>,
    limit: u32,
) -> Result<(), Malformed> {
    if reading != Some(Reading::Plain) {
        check_base(passage, format)?;
    }
    if format == TextFormat::Dec { resolve_marks(passage, reading, limit) } else { Ok(()) }
}
