//! Recomputes the worked examples of Mario Blaum's *A Short Course on Error-Correcting Codes*
//! through the public API, and compares every printed value.

mod chapter_1;
mod chapter_2;
mod check;

use std::process::ExitCode;

use check::Check;

/// Its printed number, the crate that computes it, and its checks.
type Item = (&'static str, &'static str, fn(&mut Check) -> anyhow::Result<()>);

fn main() -> ExitCode {
    let filter = std::env::args().nth(1).unwrap_or_default().to_lowercase();
    let sections = chapter_1::SECTIONS.iter().chain(chapter_2::SECTIONS);
    let is_wanted =
        |(name, home, _): &&Item| name.to_lowercase().contains(&filter) || home.contains(&filter);
    let (mut passed, mut failed) = (0, 0);
    for (name, home, checks) in sections.copied().flatten().filter(is_wanted) {
        let check = Check::run(*checks);
        let verdict = if check.failures.is_empty() { "ok" } else { "FAILED" };
        let misprints: String = check.misprints.iter().map(|text| format!("; {text}")).collect();
        println!("{verdict:6}  {name:36}  {home:12}  {} values{misprints}", check.values);
        check.failures.iter().for_each(|failure| println!("        {failure}"));
        *(if check.failures.is_empty() { &mut passed } else { &mut failed }) += 1;
    }
    if passed + failed == 0 {
        eprintln!("no item or crate matches '{filter}'");
        return ExitCode::FAILURE;
    }
    println!("{passed} passed, {failed} failed");
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
