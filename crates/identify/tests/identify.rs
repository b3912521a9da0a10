//! Random codes are found again, and random words fit none.

use bch::{BinaryBuilder, ByteLayout};
use block_code::testing::Noise;
use block_code::{Interleaved, Masked, prelude::*};
use gf_core::{Field, Gf};
use identify::{Description, Error, Sample};
use reed_solomon::Builder;

fn random_field(m: usize, noise: &mut Noise) -> Gf<u16> {
    let mut polynomials =
        std::iter::repeat_with(|| (1 << m | noise.up_to((1 << m) - 1) | 1) as u32);
    polynomials.find_map(|polynomial| Gf::with_generator(1 << m, polynomial, 2).ok()).unwrap()
}

#[test]
fn reed_solomon_conventions_are_found() {
    let mut noise = Noise::new(1);
    for (m, depth) in [(4, 1), (6, 2), (8, 1), (8, 1), (8, 3), (8, 16), (10, 1), (12, 1), (16, 2)] {
        let field = random_field(m, &mut noise);
        let (first, step) = if m > 10 {
            (noise.up_to(1), 1)
        } else {
            (noise.up_to(14), [1, 2, 13][noise.up_to(2)])
        };
        let n = (field.q() as usize - 1).min(20 + noise.up_to(230));
        let builder = Builder::new(field, n, n - 6).first_root(first as u32).root_step(step);
        let code = Interleaved::new(builder.build().unwrap(), depth).unwrap();
        let words = [(); 4].map(|()| noise.codeword(&code));
        let best = Sample::symbols(&words).identify().unwrap().remove(0).code;
        let Description::ReedSolomon(found) = best else { panic!("{best}") };
        let rebuilt =
            Interleaved::new(found.to_builder().unwrap().build().unwrap(), found.depth).unwrap();
        let fresh = noise.codeword(&code);
        assert_eq!(rebuilt.encode_to_vec(&fresh[..code.k()]).unwrap(), fresh, "{found}");
    }
}

#[test]
fn bch_conventions_are_found() {
    let mut noise = Noise::new(2);
    for (m, t, bytes) in
        [(5, 3, 2), (8, 4, 16), (10, 5, 100), (13, 4, 512), (13, 8, 64), (16, 12, 300)]
    {
        for variant in 0..6 {
            let (field, reflected, inverted) =
                (random_field(m, &mut noise), variant % 2 == 1, variant / 2 == 1);
            let builder =
                BinaryBuilder::new(field.clone(), t).data_bits(8 * bytes).nominal_parity(true);
            let code =
                ByteLayout::new(builder.reflected(reflected).inverted(inverted).build().unwrap())
                    .unwrap();
            let mask = noise.symbols(code.parity_len(), if variant / 2 == 2 { 2 } else { 1 });
            let code = Masked::parity(code, &mask).unwrap();
            let words = [(); 6].map(|()| noise.codeword(&code));
            let best = Sample::bits(&words).identify().unwrap().remove(0).code;
            let Description::Bch(found) = best else { panic!("{best}") };
            assert_eq!(
                (found.polynomial, found.t, found.data_bits),
                (field.polynomial(), t, 8 * bytes)
            );
            assert_eq!((found.reflected, found.inverted), (reflected, inverted));
            assert!(found.mask == mask || found.mask.is_empty() && variant < 4);
        }
    }
}

#[test]
fn random_and_regular_words_fit_nothing() {
    let mut noise = Noise::new(3);
    for trial in 0..63 {
        let len = [3, 4, 8, 12, 24, 60, 255][trial % 7];
        let words = Vec::from_iter((0..1 + trial % 3).map(|_| noise.symbols::<u8>(len, 256)));
        assert!(
            !Sample::bytes(&words).identify().is_ok_and(|found| !found.is_empty()),
            "{words:x?}"
        );
    }
    for word in [vec![0; 204], vec![0xff; 255], b"abc".repeat(85), vec![]] {
        assert!(matches!(Sample::bytes(&[word]).identify(), Err(Error::TooLittleEvidence { .. })));
    }
    let idle = Sample::bytes(&[0x7a89_c197_u32.to_be_bytes()]).identify();
    assert!(
        matches!(idle, Err(Error::TooLittleEvidence { hint: Some(Description::Named(ref name)), .. }) if name == "pocsag"),
        "{idle:?}"
    );
    assert!(matches!(
        Sample::bytes(&[noise.symbols(70_000, 256)]).identify(),
        Err(Error::TooLong(_))
    ));
}
