//! Correcting, for a caller that must say which symbols changed.

use algebraic_decoder::choice::bytes as choice;
use block_code::internal::{Locating, for_each_difference};
use block_code::{Code, Error, Shorten, check};
use gf_core::Field;
use gf_simd::memory::Scratch;
use gf_simd::roots::Places;

use super::ReedSolomon;

impl<F: Field> Locating for ReedSolomon<F> {
    #[inline]
    fn correct_and_locate(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        mut report: impl FnMut(usize),
    ) -> Result<usize, Error> {
        self.check_shortened(word.len())?;
        let mut places = Places::new();
        if choice::places()
            && erasures.is_empty()
            && check::in_alphabet(word, self.q())
            && let Some(outcome) = self.engine.correct_with_places(word, &mut places)
        {
            for &place in &places[..outcome?] {
                report(word.len() + usize::from(place) - 256);
            }
            return outcome;
        }

        let mut room = Scratch::<F::Element, 1024>::new();
        let received = room.listing(word.iter().copied());
        let changed = self.correct_shortened_with_erasures(word, erasures)?;
        if changed > 0 {
            for_each_difference(received, word, report);
        }
        Ok(changed)
    }
}

#[test]
fn the_positions_are_those_that_were_damaged() {
    use algebraic_decoder::choice::{Method, force};
    assert!(force(Method::Places, true, check_positions));
    assert!(force(Method::Places, false, check_positions));
}

#[cfg(test)]
fn check_positions() {
    use block_code::testing::Noise;
    let mut noise = Noise::new(31);
    for backend in gf_core::Backend::available() {
        let code =
            ReedSolomon::new(255, 223).unwrap().to_builder().backend(backend).build().unwrap();
        for (len, errors) in (33..=255).flat_map(|len| [(len, 1), (len, len % 19)]) {
            let mut word: alloc::vec::Vec<u8> = noise.symbols(len, 256);
            code.encode_shortened(&mut word).unwrap();
            let mut damaged = noise.positions(errors, len);
            damaged.sort_unstable();
            noise.damage(&mut word, &damaged, 256);
            let erasures = &damaged[..usize::from(len % 5 == 0 && errors == 1)];
            let mut found = alloc::vec![];
            let outcome = code.correct_and_locate(&mut word, erasures, |at| found.push(at));
            let expected =
                if errors <= 16 { (Some(errors), damaged) } else { (None, alloc::vec![]) };
            assert_eq!((outcome.ok(), found), expected, "{backend:?} {len}");
        }
    }
}
