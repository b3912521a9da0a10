//! Random codes, lengths and damage.

use bch::{BinaryBch, prelude::*, standards};
use block_code::testing::Noise;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Whether the bits, as a polynomial, have the roots α to α^2t.
fn has_the_roots(code: &BinaryBch, stored: &[u8], bits: usize) -> bool {
    use bch::gf_core::Field;
    let field = code.root_field();
    let value = |root| {
        (0..bits)
            .fold(0, |sum, at| field.mul(sum, root) ^ u16::from(stored[at / 8] >> (7 - at % 8) & 1))
    };
    (1..=2 * code.t() as u32).all(|power| value(field.exp(power)) == 0)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(12), ..Default::default() })]

    #[test]
    fn flips_are_named_or_the_word_is_a_codeword_or_untouched(m in 5..=13usize, seed: u64, is_inline: bool) {
        let mut noise = Noise::new(seed);
        let t = 1 + noise.up_to(((1 << (m - 1)) / m).min(12) - 1);
        let builder = standards::linux(m, t).unwrap();
        let code = if is_inline { builder.build_inline() } else { builder.build() }.unwrap();
        let len = 1 + noise.up_to(code.k() / 8 - 1);
        let bits = 8 * len + code.parity_len();
        let mut sent: Vec<u8> = noise.symbols(len + code.parity_bytes(), 256);
        let (data, parity) = sent.split_at_mut(len);
        code.encode_bytes(data, parity).unwrap();
        prop_assert!(has_the_roots(&code, &sent, bits));

        let (errors, cap) = (noise.up_to(t + 2), noise.up_to(t + 1));
        let mut flips: Vec<_> = noise.positions(errors, bits).iter().map(|at| (at / 8, 0x80 >> (at % 8))).collect();
        let mut received = sent.clone();
        flips.iter().for_each(|&(byte, mask)| received[byte] ^= mask);
        let (mut word, mut named) = (received.clone(), vec![]);
        let (data, parity) = word.split_at_mut(len);
        let outcome = code.correct_bytes_and_report(data, parity, cap, &mut |byte, mask| named.push((byte, mask)));
        if errors <= t.min(cap) {
            flips.sort();
            named.sort();
            prop_assert_eq!((outcome, named, word), (Ok(errors), flips, sent));
        } else if let Ok(changed) = outcome {
            prop_assert!(changed <= t.min(cap) && has_the_roots(&code, &word, bits));
        } else {
            prop_assert_eq!((word, named), (received, vec![]));
        }
    }
}
