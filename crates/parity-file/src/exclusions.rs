//! The patterns for names that a folder's recovery file leaves out.

use std::path::Path;

use glob::{MatchOptions, Pattern};

use crate::Error;
use crate::format::MAX_PATH_LEN;

/// The most patterns in a recovery file.
pub const MAX_PATTERNS: usize = 1024;

const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: false,
};

struct Rule {
    pattern: Pattern,
    /// With a slash before its end, it is for the whole path. Otherwise for a name at any depth.
    is_for_path: bool,
    is_for_folders: bool,
}

impl Rule {
    fn new(text: &str) -> Result<Self, Error> {
        let refusal = |cause: &'static str| Error::Pattern { pattern: text.to_owned(), cause };
        let body = text.trim_end_matches('/');
        let relative = body.strip_prefix("./").unwrap_or(body).trim_start_matches('/');
        if relative.is_empty() || text.contains('\0') {
            return Err(refusal("it names nothing in the folder"));
        }
        if text.len() > MAX_PATH_LEN {
            return Err(refusal("it is longer than the limit of 4096 bytes"));
        }
        Ok(Self {
            pattern: Pattern::new(relative).map_err(|error| refusal(error.msg))?,
            is_for_path: body.contains('/'),
            is_for_folders: text.ends_with('/'),
        })
    }

    fn matches(&self, path: &Path, is_folder: bool) -> bool {
        let subject = if self.is_for_path { Some(path.as_os_str()) } else { path.file_name() };
        (is_folder || !self.is_for_folders)
            && subject
                .is_some_and(|text| self.pattern.matches_with(&text.to_string_lossy(), OPTIONS))
    }
}

#[derive(Default)]
pub struct Exclusions {
    /// As they were given, each once.
    pub patterns: Vec<String>,
    rules: Vec<Rule>,
}

impl Exclusions {
    pub fn add<'a>(&mut self, patterns: impl IntoIterator<Item = &'a str>) -> Result<(), Error> {
        for text in patterns {
            if self.patterns.iter().any(|known| known == text) {
                continue;
            }
            if self.rules.len() == MAX_PATTERNS {
                let cause = "there are more than the limit of 1024 patterns";
                return Err(Error::Pattern { pattern: text.to_owned(), cause });
            }
            self.rules.push(Rule::new(text)?);
            self.patterns.push(text.to_owned());
        }
        Ok(())
    }

    pub fn matches(&self, path: &Path, is_folder: bool) -> bool {
        self.rules.iter().any(|rule| rule.matches(path, is_folder))
    }
}
