//! Numbers, and the separators that people put between them.

use super::Malformed;
use super::lines::Line;

/// Text that should hold only numbers and separators, and that may span lines.
#[derive(Clone)]
pub struct Passage {
    pub text: String,
    /// Where it starts.
    pub line: usize,
    pub column: usize,
    /// Whether it stood in source code, where numbers have no base but ten unless they say so.
    pub is_source: bool,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    /// In bytes, within its passage.
    pub offset: usize,
    /// The separators between the token before and this one.
    pub gap: &'a str,
    passage: &'a Passage,
}

fn is_separator(character: char) -> bool {
    // The last three: a byte-order mark from joined files, a zero-width space, and DOS's end of file.
    character.is_whitespace() || ",;[](){}\"'‘’“”\u{feff}\u{200b}\u{1a}".contains(character)
}

/// The bytes of the token that `text` starts with. A power may have spaces or brackets in it.
fn token_len(text: &str) -> usize {
    let plain: usize = text.find(is_separator).unwrap_or(text.len());
    if !text.starts_with(['a', 'A', 'α', '𝛼', '\\']) {
        return plain;
    }
    let power =
        super::pattern!(r"^[^\s,;^*]+ ?(\^|\*\*) ?(\{ *[-−]?\d+ *\}|\( *[-−]?\d+ *\)|[-−]?\d+)");
    let has_operator: bool = text[..plain].contains(['^', '*']) || text[plain..].starts_with(" ^");
    has_operator.then(|| power.find(text)).flatten().map_or(plain, |found| found.end().max(plain))
}

impl From<Line> for Passage {
    fn from(line: Line) -> Self {
        Self { text: line.text, line: line.number, column: 1, is_source: false }
    }
}

impl Passage {
    /// A fault `offset` bytes in.
    pub fn fault(&self, offset: usize, cause: impl Into<String>) -> Malformed {
        let before: &str = &self.text[..offset];
        let (column, on_line) = match before.rsplit_once('\n') {
            Some((_, on_line)) => (1, on_line),
            None => (self.column, before),
        };
        let line: usize = self.line + before.matches('\n').count();
        Malformed { line, column: column + on_line.chars().count(), cause: cause.into() }
    }

    /// The parts that start at these rising offsets, the first of them 0.
    pub fn split(&self, starts: &[usize]) -> Vec<Self> {
        let ends = starts.iter().skip(1).copied().chain([self.text.len()]);
        let mut parts: Vec<Self> = Vec::new();
        let mut line: usize = self.line;
        let mut column: usize = self.column;
        for (&start, end) in starts.iter().zip(ends) {
            let part = Self {
                text: self.text[start..end].to_owned(),
                line,
                column,
                is_source: self.is_source,
            };
            Malformed { line, column, .. } = part.fault(part.text.len(), "");
            parts.push(part);
        }
        parts
    }

    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> + Clone {
        let mut done: usize = 0;
        std::iter::from_fn(move || {
            let rest: &str = &self.text[done..];
            let (gap, from_token) = rest.split_at(rest.find(|character| !is_separator(character))?);
            let text: &str = &from_token[..token_len(from_token)];
            let offset: usize = done + gap.len();
            done = offset + text.len();
            Some(Token { text, offset, gap, passage: self })
        })
    }

    /// The tokens, each checked for an empty cell before it: skipping one would shift all the rest.
    pub fn cells(&self) -> impl Iterator<Item = Result<Token<'_>, Malformed>> {
        self.tokens().enumerate().map(|(index, token)| {
            let most: usize = usize::from(index > 0);
            let is_gap_wide = |mark: char| token.gap.matches(mark).count() > most;
            let follows_row: bool = token.gap.contains([']', '}', ')']);
            match (is_gap_wide(',') || is_gap_wide(';')) && !follows_row {
                true => Err(token.fault("an empty field stands before this one")),
                false => Ok(token),
            }
        })
    }

    /// Refuses a row of a table that has an empty cell at its end, or between tabs. In a row that
    /// may have any length, nothing else would show that a value is missing.
    pub fn refuse_empty_cells(&self) -> Result<(), Malformed> {
        let (Some(first), Some(second)) = (self.tokens().next(), self.tokens().nth(1)) else {
            return Ok(());
        };
        let end = self.tokens().last().map_or(0, |last| last.end());
        let mark = [',', ';', '\t'].into_iter().find(|&mark| second.gap.contains(mark));
        let Some(mark) = mark.filter(|_| !self.is_source && !self.text.contains([']', '}', ')']))
        else {
            return Ok(());
        };
        let doubled = self.tokens().skip(1).find(|token| token.gap.matches(mark).count() > 1);
        match doubled.or(first.gap.contains(mark).then_some(first)) {
            Some(token) => Err(token.fault("an empty field stands before this one")),
            None if self.text[end..].contains(mark) => {
                Err(self.fault(end, "an empty field follows this one"))
            }
            None => Ok(()),
        }
    }
}

impl Token<'_> {
    pub fn fault(&self, cause: impl Into<String>) -> Malformed {
        self.passage.fault(self.offset, cause)
    }

    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    /// The token in quotes, cut short and with control characters escaped.
    pub fn quoted(&self) -> String {
        format!("{:?}", self.text.chars().take(24).collect::<String>())
    }

    pub fn is_in_quotes(&self) -> bool {
        self.gap.ends_with(['"', '\''])
    }

    /// Whether it starts with a prefix, in either case, and has more after it.
    pub fn has_prefix(&self, prefix: &str) -> bool {
        self.text
            .split_at_checked(prefix.len())
            .is_some_and(|(head, rest)| head.eq_ignore_ascii_case(prefix) && !rest.is_empty())
    }

    /// The value of a whole number that numeric software saved as `1.`, `1.0` or `1.00e+00`.
    pub fn whole_float(&self) -> Option<u32> {
        let value: f64 = self.text.parse().ok().filter(|_| self.text.contains(['.', '+']))?;
        (f64::from(value as u32) == value).then_some(value as u32)
    }

    /// Whether [`digits`](Self::digits) succeeds.
    pub fn is_digits(&self, radix: u32) -> bool {
        self.digit_places(radix).all(|(_, digit)| digit == '?' || digit.is_digit(radix))
    }

    fn digit_places(&self, radix: u32) -> impl Iterator<Item = (usize, char)> {
        let start: usize =
            if self.has_prefix(if radix == 2 { "0b" } else { "0x" }) { 2 } else { 0 };
        let is_spacer =
            move |at: usize, character: char| character == '_' && 0 < start && start < at;
        self.text
            .char_indices()
            .skip(start)
            .filter(move |&(at, character)| !is_spacer(at, character))
    }

    /// The value of each hex or binary digit after any prefix, or `None` for a question mark.
    pub fn digits(&self, radix: u32) -> Result<Vec<Option<u8>>, Malformed> {
        let expected: &str = if radix == 2 { "0 or 1" } else { "a hex digit" };
        let digit = |(at, character): (usize, char)| match character.to_digit(radix) {
            None if character != '?' => {
                let is_power: bool = self.text.contains(['^', 'α']);
                let hint: &str = if is_power { "; powers of alpha need --format dec" } else { "" };
                Err(self
                    .passage
                    .fault(self.offset + at, format!("{character:?} is not {expected}{hint}")))
            }
            value => Ok(value.map(|value| value as u8)),
        };
        self.digit_places(radix).map(digit).collect()
    }
}
