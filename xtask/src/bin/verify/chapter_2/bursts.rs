//! Section 2.9. The codes here are over GF(16), so a symbol has b = 4 bits.

use std::ops::Range;

use anyhow::Result;
use block_code::{BlockCode, Code, Interleaved};
use burst::measures::{bit_burst, burst_len, cyclic_burst_len, efficiency};
use gf_core::Field;
use gf_poly::Poly;

use super::notation::{gf, rs};
use crate::check::list;
use crate::{Check, Item};

pub const ITEMS: &[Item] = &[
    ("Section 2.9, three bursts", "burst", three_bursts),
    ("Section 2.9, bursts in RS codes", "burst", plain_codes),
    ("Eq. (2.68)", "burst", efficiencies),
    ("Section 2.9, interleaving", "burst", interleaving),
    ("Section 2.9, DVD", "burst", dvd),
];

const BITS: usize = 4;

/// Whether the zero word comes back after these runs of bits are flipped.
fn survives(
    code: &impl BlockCode<Symbol = u8>,
    runs: impl IntoIterator<Item = Range<usize>>,
) -> bool {
    let mut word = vec![0; code.n()];
    runs.into_iter().flatten().for_each(|bit| word[bit / BITS] |= 1 << (bit % BITS));
    code.correct(&mut word).is_ok() && word.iter().all(|&symbol| symbol == 0)
}

/// The longest run of flipped bits that is corrected at every offset, found by trying.
fn longest_burst(code: &impl BlockCode<Symbol = u8>) -> usize {
    let is_corrected = |&len: &usize| {
        (0..=code.n() * BITS - len).all(|start| survives(code, Some(start..start + len)))
    };
    (1..).take_while(is_corrected).count()
}

fn three_bursts(check: &mut Check) -> Result<()> {
    let words = ["000101100000000", "000000111100000", "100000000000100"];
    let words = words.map(|word| word.bytes().map(|digit| digit - b'0').collect::<Vec<u8>>());
    check.equal("cyclic lengths", list(words.iter().map(|word| cyclic_burst_len(word))), "4, 4, 4");
    check.equal("straight lengths", list(words.iter().map(|word| burst_len(word))), "4, 4, 13");
    Ok(())
}

fn plain_codes(check: &mut Check) -> Result<()> {
    for s in 1..=4 {
        check.equal("by formula", bit_burst(s, 1, BITS), (s - 1) * BITS + 1);
        check.equal(
            "by decoding",
            longest_burst(&rs(16, 15, 15 - 2 * s).build()?),
            (s - 1) * BITS + 1,
        );
    }
    Ok(())
}

fn efficiencies(check: &mut Check) -> Result<()> {
    for (s, b) in [(1, 4), (2, 4), (16, 8), (127, 8)] {
        let printed = ((s - 1) * b + 1) as f64 / (b * s) as f64;
        check.equal("efficiency", efficiency(bit_burst(s, 1, b), 2 * s * b), printed);
    }
    Ok(())
}

fn interleaving(check: &mut Check) -> Result<()> {
    for (s, m) in [(1, 3), (2, 2), (3, 5)] {
        let code = Interleaved::new(rs(16, 15, 15 - 2 * s).build()?, m)?;
        let bursts = |start: usize, len: usize| {
            (0..s).map(move |i| start + 3 * i * m * BITS).map(move |at| at..at + len)
        };
        let starts = 0..2 * m * BITS;
        check.holds(
            "s bursts of m symbols",
            starts.clone().step_by(BITS).all(|at| survives(&code, bursts(at, m * BITS))),
        );
        let bits = bit_burst(1, m, BITS);
        check.equal("(m-1)b + 1", bits, (m - 1) * BITS + 1);
        check.holds(
            "s bursts of that many bits",
            starts.clone().all(|at| survives(&code, bursts(at, bits))),
        );
        check.holds(
            "but not of one more",
            !starts.clone().all(|at| survives(&code, bursts(at, bits + 1))),
        );
    }
    Ok(())
}

fn dvd(check: &mut Check) -> Result<()> {
    let dvd = burst::standards::dvd();
    for (code, printed) in [(dvd.column_code(), "208, 192, 17"), (dvd.row_code(), "182, 172, 11")] {
        check.equal("n, k, d", list([code.n(), code.k(), code.d()]), printed);
        let polynomial = Poly::from_integer(gf(2), code.field().polynomial().into());
        check.equal("field", &polynomial, "1 + x^2 + x^3 + x^4 + x^8");
        check.holds("it is primitive", polynomial.is_primitive()?);
    }
    Ok(())
}
