//! Strings of bytes, as Python, C and Rust write them.

use super::lines::Line;
use super::{Malformed, pattern};

pub struct ByteString {
    pub bytes: Vec<u8>,
    /// Whether a comma or the like follows it, so that the next string is another one.
    pub is_ended: bool,
}

/// `offset` is where the string's contents start in the line.
fn unescape(line: &Line, offset: usize, contents: &str, is_c: bool) -> Result<Vec<u8>, Malformed> {
    let mut bytes: Vec<u8> = Vec::new();
    for part in pattern!(r"\\x[0-9a-fA-F]{2}|\\[0-3]?[0-7]{1,2}|\\.?|[^\\]+").find_iter(contents) {
        let fault =
            |cause: &str| Malformed::at(line.number, &line.text, offset + part.start(), cause);
        let Some(escape) = part.as_str().strip_prefix('\\') else {
            if !part.as_str().is_ascii() {
                return Err(fault("a string of bytes has only ASCII and escapes"));
            }
            bytes.extend(part.as_str().bytes());
            continue;
        };
        let byte: Option<u8> = match escape.as_bytes() {
            [b'x', _, _]
                if is_c
                    && contents[part.end()..]
                        .starts_with(|next: char| next.is_ascii_hexdigit()) =>
            {
                return Err(fault(
                    "C reads the next digit as part of this escape, and Python does not; write each byte as an escape",
                ));
            }
            [b'x', _, _] => u8::from_str_radix(&escape[1..], 16).ok(),
            [b'0'..=b'7', ..] => u8::from_str_radix(escape, 8).ok(),
            [letter] => b"abtnvfr"
                .iter()
                .position(|known| known == letter)
                .map(|at| 7 + at as u8)
                .or(b"\\'\"".contains(letter).then_some(*letter)),
            _ => None,
        };
        bytes.push(byte.ok_or_else(|| fault("this escape stands for no byte"))?);
    }
    Ok(bytes)
}

fn from_hex(contents: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = contents
        .chars()
        .filter(|&digit| digit != ' ')
        .map(|digit| Some(digit.to_digit(16)? as u8))
        .collect::<Option<_>>()?;
    let (pairs, odd) = digits.as_chunks::<2>();
    odd.is_empty().then(|| pairs.iter().map(|[high, low]| high << 4 | low).collect())
}

/// Takes the strings of bytes out of a line, and leaves spaces. With `expects_hex`, one that holds
/// only hex digits is what `hexlify` gives, and not those letters.
pub fn take_strings(line: &mut Line, expects_hex: bool) -> Result<Vec<ByteString>, Malformed> {
    let spells_hex: bool = line.text.contains("fromhex") || line.text.contains("unhexlify");
    let is_plain: bool =
        !line.text.contains("\\x") && !pattern!(r#"(^|[\s=(\[,&*])[bB]['"]"#).is_match(&line.text);
    if is_plain && !spells_hex {
        return Ok(Vec::new());
    }
    let literals =
        pattern!(r#"[bB]?(?:'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)")|((?:\\x[0-9a-fA-F]{2})+)"#);
    let mut strings: Vec<ByteString> = Vec::new();
    let mut rest: String = String::new();
    let mut done: usize = 0;
    for found in literals.captures_iter(&line.text) {
        let mut groups = found.iter().flatten();
        let (Some(whole), Some(contents)) = (groups.next(), groups.next()) else { continue };
        let fault = |cause: &str| Malformed::at(line.number, &line.text, whole.start(), cause);
        let is_digits: bool =
            !contents.is_empty() && contents.as_str().bytes().all(|byte| byte.is_ascii_hexdigit());
        let bytes: Vec<u8> = match (spells_hex, is_digits) {
            (false, true) if !expects_hex => {
                return Err(fault(
                    "this may be hex digits or their ASCII codes; --format hex reads the digits",
                ));
            }
            (false, false) => unescape(
                line,
                contents.start(),
                contents.as_str(),
                whole.as_str().starts_with('"'),
            )?,
            _ => from_hex(contents.as_str())
                .ok_or_else(|| fault("this is not whole bytes in hex"))?,
        };
        let is_ended: bool =
            line.text[whole.end()..].trim_start().starts_with([',', ';', ')', ']', '}']);
        strings.push(ByteString { bytes, is_ended });
        // Empty quotes show `unwrap` that a string stood here.
        rest += &line.text[done..whole.start()];
        rest += "''";
        rest.extend(whole.as_str().chars().skip(2).map(|_| ' '));
        done = whole.end();
    }
    line.text = rest + &line.text[done..];
    Ok(strings)
}
