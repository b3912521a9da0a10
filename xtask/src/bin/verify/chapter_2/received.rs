//! The received words that sections 2.6 and 2.7 both decode, and what any solver must find.

use anyhow::Result;
use block_code::Code;
use block_code::testing::{Reach, check_against_search, check_contract};
use gf_core::Field;
use reed_solomon::{Builder, Solver, Trace};

use super::notation::{
    Small, coefficients, element, elements, gf, rs, show, show_vectors, show_word, vectors,
};
use crate::Check;
use crate::check::list;

pub struct Received {
    /// q, n, k and the first root.
    code: (u32, usize, usize, u32),
    /// Vectors or a polynomial, with zeros at the erasures. The codeword is in the same form.
    word: &'static str,
    erasures: &'static [usize],
    syndromes: &'static str,
    locator: &'static str,
    evaluator: &'static str,
    errata: &'static str,
    codeword: &'static str,
}

pub const EXAMPLE_2_6_1: Received = Received {
    code: (8, 7, 3, 1),
    word: "011 101 111 111 111 101 010",
    erasures: &[],
    syndromes: "a^5, a, 0, a^3",
    locator: "a^5 + a^4x + x^2",
    evaluator: "a^3 + x",
    errata: "0: a^4, 2: a^5",
    codeword: "000 101 000 111 111 101 010",
};

pub const PROBLEM_2_6_1: Received = Received {
    code: (16, 10, 4, 1),
    word: "1110 1110 0010 0110 1110 0101 0110 0001 0001 0011",
    erasures: &[],
    syndromes: "a^3, a^2, a^12, 0, a^12, a",
    locator: "a + a^10x + a^2x^2 + x^3",
    evaluator: "a^4 + a^8x + a^2x^2",
    errata: "0: a^11, 2: a^2, 12: a^11",
    codeword: "1001 1110 0000 0110 1110 0101 0110 0110 0001 0011",
};

pub const PROBLEM_2_6_2: Received = Received {
    code: (9, 8, 4, 1),
    word: "11 01 22 20 11 21 21 12",
    erasures: &[],
    syndromes: "a^5, 0, 1, a^7",
    locator: "a + a^4x + x^2",
    evaluator: "a^2 + a^5x",
    errata: "2: a^4, 5: a^2",
    codeword: "11 01 02 20 11 12 21 12",
};

pub const PROBLEM_2_6_3: Received = Received {
    code: (9, 8, 2, 1),
    word: "21 00 22 11 20 00 02 01",
    erasures: &[],
    syndromes: "a^7, 0, a^7, a^4, 0, 1",
    locator: "a^5 + a^7x + x^2 + x^3",
    evaluator: "1 + a^2x + a^5x^2",
    errata: "0: a^5, 2: a^2, 5: a^6",
    codeword: "22 00 10 11 20 12 02 01",
};

pub const PROBLEM_2_6_4: Received = Received {
    code: (11, 10, 2, 1),
    word: "7 1 3 3 4 7 10 5 6 8",
    erasures: &[],
    syndromes: "7, 6, 8, 6, 6, 1, 8, 3",
    locator: "4 + 2x + 5x^2 + 10x^3 + x^4",
    evaluator: "5 + 6x + 9x^2 + 3x^3",
    errata: "0: 6, 1: 3, 3: 1, 4: 4",
    codeword: "1 9 3 2 0 7 10 5 6 8",
};

pub const PROBLEM_2_6_5: Received = Received {
    code: (16, 10, 4, 1),
    word: "0011 1100 1111 0110 0000 1101 1010 0000 0001 1110",
    erasures: &[4, 7],
    syndromes: "a^14, a^11, a^10, a^12, a^12, a^14",
    locator: "a^6 + a^4x + a^7x^2 + x^3",
    evaluator: "a^5 + a^6x + a^12x^2",
    errata: "3: a^2, 9: a^13, 12: a^5",
    codeword: "0011 1100 1111 0100 1011 1101 1010 0110 0001 1110",
};

const CODEWORD_WITH_ROOT_ONE: &str = "1 + a^12x + a^10x^2 + a x^4 + a^8x^5 + a^10x^6 + a^6x^7 \
    + a^8x^8 + a^5x^10 + a^6x^11 + a^10x^12 + x^13 + a^6x^14";

pub const PROBLEM_2_6_6: Received = Received {
    code: (16, 15, 9, 0),
    word: "1 + a^12x + a^10x^2 + a x^4 + a^8x^5 + a^10x^6 + a^6x^7 + a^8x^8 + a^5x^10 \
        + a^14x^11 + a^10x^12 + x^13 + a^12x^14",
    erasures: &[],
    syndromes: "a^5, a^7, a^8, a^6, a^9, 1",
    locator: "a^5 + x + x^2",
    evaluator: "a^10 + a^14x",
    errata: "11: a^8, 14: a^4",
    codeword: CODEWORD_WITH_ROOT_ONE,
};

pub const PROBLEM_2_6_7: Received = Received {
    code: (16, 15, 9, 0),
    word: "1 + a^10x^2 + a x^4 + a^8x^5 + a^10x^6 + a^6x^7 + a^8x^8 + a^6x^9 + a^5x^10 \
        + a^6x^11 + a^7x^12 + x^13 + a^6x^14",
    erasures: &[1, 3],
    syndromes: "a^12, a^2, a, a^5, a^10, a^2",
    locator: "a^5 + a^2x + a^12x^2 + a x^3 + x^4",
    evaluator: "a^2 + a x + a^8x^2 + a^7x^3",
    errata: "1: a^12, 3: 0, 9: a^6, 12: a^6",
    codeword: CODEWORD_WITH_ROOT_ONE,
};

/// Each location, and the value there.
pub fn errata(trace: &Trace<Small>) -> String {
    let field = trace.locator.field();
    list(
        trace
            .errata
            .iter()
            .map(|each| format!("{}: {}", each.location, element(field, each.value))),
    )
}

impl Received {
    /// Decodes the word, and checks all that does not depend on the solver.
    pub fn decode(&self, check: &mut Check, solver: Solver) -> Result<Trace<Small>> {
        let (q, n, k, first_root) = self.code;
        let (code, is_polynomial) =
            (rs(q, n, k).first_root(first_root).build()?, self.word.contains('x'));
        let field = code.field();
        let mut word =
            if is_polynomial { coefficients(q, self.word, n)? } else { vectors(field, self.word)? };
        let mut by_formula = word.clone();
        let trace = code.trace(&mut word, self.erasures, solver)?;
        check.equal("S", elements(field, trace.syndromes.clone()), self.syndromes);
        check.equal("sigma", show(&trace.locator), self.locator);
        check.equal("omega", show(&trace.evaluator), self.evaluator);
        check.equal("location: value", errata(&trace), self.errata);
        let shown =
            if is_polynomial { show_word(field, &word)? } else { show_vectors(field, &word) };
        check.equal("codeword", shown, self.codeword);
        if self.erasures.is_empty() && trace.errata.len() <= 2 {
            code.correct_by_formula(&mut by_formula)?;
            check.holds("the closed formulas agree", by_formula == word);
        }
        Ok(trace)
    }
}

/// The programming problems: a solver against a search of all codewords, and on words that break
/// the algorithms as printed. In those the zero word was sent, and the decoder must fail.
pub fn check_program(check: &mut Check, solver: Solver) -> Result<()> {
    let build = |builder: Builder| builder.solver(solver).build();
    for (q, n, k) in [(4, 3, 1), (5, 4, 1), (5, 3, 1), (7, 6, 2), (8, 7, 3), (9, 8, 3)] {
        let code = build(rs(q, n, k))?;
        // These panic at the first difference.
        check_against_search(&code, 2000);
        check_contract(&code, Reach::Bounded, 200);
    }
    let power = |q: u32, exponent: u32| gf(q).exp(exponent);
    let traps: [(&str, Builder, &[u8]); 5] = [
        ("odd parity", rs(7, 6, 3), &[1, 1]),
        ("syndromes of low degree", rs(9, 8, 4), &[1, power(9, 7), power(9, 1)]),
        ("a double root", rs(7, 6, 2), &[1, 3, 3]),
        ("a double root in characteristic 2", rs(8, 7, 3), &[1, 1, power(8, 5)]),
        ("a root in the padding", rs(5, 3, 1), &[1, 2]),
    ];
    for (trap, builder, start) in traps {
        let (code, mut word) = (build(builder)?, start.to_vec());
        word.resize(code.n(), 0);
        check.holds(trap, code.trace(&mut word, &[], solver)?.outcome.is_err());
    }
    let mut word = [1, 0, 0];
    build(rs(4, 3, 1))?.trace(&mut word, &[0], solver)?.outcome?;
    check.equal("an erasure alone", list(word), "0, 0, 0");
    Ok(())
}
