//! Regenerates the committed tables of `gf-core`.
//!
//! The arithmetic here is deliberately not that of `gf-core`: it must run while that crate's
//! tables are missing, and it is the independent check on them.

use std::{fmt::Write, fs};

use anyhow::{Context, Result, ensure};

const FOLDER: &str = "crates/gf-core/src/generated";
const HEADER: &str = "// Written by `cargo xtask tables`. Do not edit.\n";
const COMMON_POLYNOMIALS: [u32; 7] = [0xb, 0x13, 0x43, 0x11d, 0x12d, 0x187, 0x409];

/// The powers of x modulo a monic polynomial of degree m over GF(p), if x is primitive.
fn powers_of_x(p: u32, m: u32, polynomial: u32) -> Option<Vec<u32>> {
    let digits: Vec<u32> = (0..m).map(|at| polynomial / p.pow(at) % p).collect();
    let mut power = vec![0; m as usize];
    power[0] = 1;
    let mut powers = vec![1];
    while powers.len() < p.pow(m) as usize {
        let overflow = power.pop()?;
        power.insert(0, 0);
        for (coefficient, digit) in power.iter_mut().zip(&digits) {
            *coefficient = (*coefficient + overflow * (p - digit)) % p;
        }
        powers.push(power.iter().rev().fold(0, |value, digit| value * p + digit));
        if powers.last() == Some(&1) {
            return (powers.len() == p.pow(m) as usize).then_some(powers);
        }
    }
    None
}

fn default_polynomials() -> Result<String> {
    let mut rows = Vec::new();
    for p in (2..256u32).filter(|&p| (2..p).all(|factor| p % factor != 0)) {
        for m in (2..).take_while(|&m| p.pow(m) <= 1 << 16) {
            let mut candidates = (p.pow(m)..2 * p.pow(m)).filter(|polynomial| polynomial % p != 0);
            let least = candidates.find(|&polynomial| powers_of_x(p, m, polynomial).is_some());
            rows.push((p.pow(m), least.context("every degree has a primitive polynomial")?));
        }
    }
    rows.sort_unstable();
    let mut text =
        format!("{HEADER}\n/// Each size p^m with m > 1, and its least primitive polynomial.\n");
    text += "pub const DEFAULT_POLYNOMIALS: &[(u32, u32)] = &[\n";
    for line in rows.chunks(5) {
        let pairs: Vec<String> =
            line.iter().map(|(q, polynomial)| format!("({q}, {polynomial:#x}),")).collect();
        writeln!(text, "    {}", pairs.join(" "))?;
    }
    Ok(text + "];\n")
}

fn common_fields() -> Result<String> {
    let mut text = format!(
        "{HEADER}\n/// Binary fields: the polynomial, the powers of x, and the logarithms.\n"
    );
    text += "pub const COMMON_FIELDS: &[(u32, &[u16], &[u16])] = &[\n";
    for polynomial in COMMON_POLYNOMIALS {
        let powers = powers_of_x(2, polynomial.ilog2(), polynomial).context("not primitive")?;
        let mut logarithms = vec![0; powers.len()];
        for (logarithm, &power) in (0..).zip(&powers[..powers.len() - 1]) {
            logarithms[power as usize] = logarithm;
        }
        write!(text, "    ({polynomial:#x}")?;
        for table in [powers, logarithms] {
            text += ", &[\n";
            for line in table.chunks(16) {
                let entries: Vec<String> = line.iter().map(|entry| format!("{entry},")).collect();
                writeln!(text, "        {}", entries.join(" "))?;
            }
            text += "    ]";
        }
        text += "),\n";
    }
    Ok(text + "];\n")
}

pub fn run(check: bool) -> Result<()> {
    let folder = crate::root().join(FOLDER);
    for (name, wanted) in
        [("polynomials.rs", default_polynomials()?), ("tables.rs", common_fields()?)]
    {
        let path = folder.join(name);
        if fs::read_to_string(&path).is_ok_and(|found| found.lines().eq(wanted.lines())) {
            println!("{FOLDER}/{name} is up to date");
            continue;
        }
        ensure!(!check, "{FOLDER}/{name} is missing or differs; run `cargo xtask tables`");
        fs::create_dir_all(&folder)?;
        fs::write(&path, wanted).with_context(|| format!("cannot write {}", path.display()))?;
        println!("wrote {FOLDER}/{name}");
    }
    Ok(())
}
