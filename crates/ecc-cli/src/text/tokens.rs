//! Splitting a line at the separators that people use.

/// What is wrong with a line, and in which column from 1.
#[derive(Debug)]
pub struct Fault {
    pub column: usize,
    pub cause: String,
}

impl Fault {
    pub fn on_line(self, number: usize) -> anyhow::Error {
        anyhow::anyhow!("line {number}, column {}: {}", self.column, self.cause)
    }
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub column: usize,
    /// The separators between the token before and this one.
    pub gap: &'a str,
}

impl Token<'_> {
    pub fn fault(&self, cause: String) -> Fault {
        Fault { column: self.column, cause }
    }

    pub fn after_empty_field(&self) -> Fault {
        self.fault("an empty field stands before this one".to_owned())
    }

    /// The token in quotes, cut short and with control characters escaped.
    pub fn quoted(&self) -> String {
        format!("{:?}", self.text.chars().take(24).collect::<String>())
    }

    /// The token less a prefix in either case, if something follows it.
    pub fn without(self, prefix: &str) -> Self {
        match self.text.split_at_checked(prefix.len()) {
            Some((head, text)) if head.eq_ignore_ascii_case(prefix) && !text.is_empty() => {
                Self { text, column: self.column + prefix.len(), ..self }
            }
            _ => self,
        }
    }

    /// The value of a whole number that numeric software saved as `1.0` or `1.00e+00`.
    pub fn whole_float(&self) -> Option<u32> {
        let value: f64 = self.text.parse().ok().filter(|_| self.text.contains(['.', '+']))?;
        (f64::from(value as u32) == value).then_some(value as u32)
    }

    /// The value of each digit, or `None` for a question mark.
    pub fn digits(&self, radix: u32) -> Result<Vec<Option<u8>>, Fault> {
        let digit = |(index, character): (usize, char)| match character.to_digit(radix) {
            None if character != '?' => Err(Fault {
                column: self.column + index,
                cause: format!(
                    "{character:?} is not {}",
                    if radix == 2 { "0 or 1" } else { "a hex digit" }
                ),
            }),
            value => Ok(value.map(|value| value as u8)),
        };
        self.text.chars().enumerate().map(digit).collect()
    }
}

fn is_separator(character: char) -> bool {
    // The last three: a byte-order mark from joined files, a zero-width space, and DOS's end of file.
    character.is_whitespace() || ",;[](){}\"'\u{feff}\u{200b}\u{1a}".contains(character)
}

pub fn tokens(line: &str) -> impl Iterator<Item = Result<Token<'_>, Fault>> {
    let (mut rest, mut column) = (line, 1);
    std::iter::from_fn(move || {
        let is_first = rest.len() == line.len();
        let (gap, from_token) = rest.split_at(rest.find(|character| !is_separator(character))?);
        let text;
        (text, rest) =
            from_token.split_at(from_token.find(is_separator).unwrap_or(from_token.len()));
        let token = Token { text, column: column + gap.chars().count(), gap };
        column = token.column + text.chars().count();
        // Skipping an empty cell would shift every symbol after it.
        Some(if !is_first && (gap.matches(',').count() > 1 || gap.matches(';').count() > 1) {
            Err(token.after_empty_field())
        } else {
            Ok(token)
        })
    })
}

/// Whether the line is the hint at the separator that spreadsheets write first.
pub fn is_separator_hint(line: &str) -> bool {
    line.trim_start_matches('"').starts_with("sep=")
}
