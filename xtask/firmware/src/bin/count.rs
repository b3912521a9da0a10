//! Does the same work with our Reed-Solomon codec and with the crate `reed-solomon` 0.2, in pieces
//! whose instructions `cargo xtask cross firmware` counts.
//!
//! It prints the name of each job. Then two pieces follow, ours and the peer's.

#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m_semihosting::hprintln;
use firmware::exit;
use peer::{Decoder, Encoder};
use reed_solomon::{Builder, InlineReedSolomon, gf_core::Gf256, prelude::*};

const LEN: usize = 255;
const DATA: usize = 223;

static CODE: InlineReedSolomon<Gf256, { LEN - DATA }> =
    Builder::new(Gf256::new(), LEN, DATA).first_root(0).build_const();

/// The emulator's log shows this name before and after each piece.
#[inline(never)]
fn piece_boundary() {
    black_box(());
}

fn counted<R>(piece: impl FnOnce() -> R) -> R {
    piece_boundary();
    let result: R = black_box(piece());
    piece_boundary();
    result
}

/// The codeword, if both give the same.
fn encode() -> Option<[u8; LEN]> {
    hprintln!("encode");
    let mut word: [u8; LEN] = core::array::from_fn(|at| (at * at * 89 + at * 7 + 3) as u8);
    let encoder: Encoder = Encoder::new(LEN - DATA);
    counted(|| CODE.encode(black_box(&mut word))).ok()?;
    let theirs = counted(|| encoder.encode(black_box(&word[..DATA])));
    (theirs[..] == word).then_some(word)
}

/// Whether both restore the codeword.
fn correct(sent: &[u8; LEN], errors: usize) -> bool {
    hprintln!("correct {} errors", errors);
    let mut received: [u8; LEN] = *sent;
    for error in 0..errors {
        received[(error * 101 + 17) % LEN] ^= 0x5a + error as u8;
    }
    let mut word: [u8; LEN] = received;
    let decoder: Decoder = Decoder::new(LEN - DATA);
    let ours = counted(|| CODE.correct(black_box(&mut word)));
    let theirs = counted(|| decoder.correct(black_box(&received), None));
    ours == Ok(errors) && word == *sent && theirs.is_ok_and(|word| word[..] == *sent)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(encode().is_some_and(|sent| [0, 2, 16].into_iter().all(|errors| correct(&sent, errors))))
}
