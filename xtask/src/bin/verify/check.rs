//! Comparing computed values with printed ones, as text in which spaces do not count.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Default)]
pub struct Check {
    pub values: usize,
    pub failures: Vec<String>,
    pub misprints: Vec<String>,
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Check {
    pub fn run(checks: fn(&mut Self) -> anyhow::Result<()>) -> Self {
        let mut check = Self::default();
        match catch_unwind(AssertUnwindSafe(|| checks(&mut check))) {
            Ok(Ok(())) if check.values == 0 => {
                check.failures.push("nothing was compared".to_owned())
            }
            Ok(Ok(())) => {}
            Ok(Err(error)) => check.failures.push(format!("stopped: {error:#}")),
            Err(_) => check.failures.push("panicked".to_owned()),
        }
        check
    }

    pub fn equal(&mut self, what: &str, actual: impl Display, expected: impl Display) {
        let (actual, expected) = (actual.to_string(), expected.to_string());
        self.values += 1;
        if squeezed(&actual) != squeezed(&expected) {
            self.failures.push(format!("{what}: expected {expected}, actual {actual}"));
        }
    }

    pub fn holds(&mut self, statement: &str, actual: bool) {
        self.equal(statement, actual, true);
    }

    /// Checks the right value of something that the notes misprint.
    pub fn corrected(&mut self, what: &str, actual: impl Display, right: &str, printed: &str) {
        self.equal(what, actual, right);
        self.misprint(what, right, printed);
    }

    pub fn misprint(&mut self, what: &str, right: &str, printed: &str) {
        self.misprints.push(format!("misprint: {what} is {right}, not {printed}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mismatches_errors_and_empty_items_fail() {
        let mismatch = Check::run(|check| {
            check.equal("S", "a^3", "a^4");
            Ok(())
        });
        assert_eq!(mismatch.failures, ["S: expected a^4, actual a^3"]);
        assert_eq!(Check::run(|_| anyhow::bail!("no field")).failures, ["stopped: no field"]);
        assert_eq!(Check::run(|_| Ok(())).failures, ["nothing was compared"]);
    }
}
