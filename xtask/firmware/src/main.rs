//! Encodes, damages and corrects one word of each code, with no allocator.

#![no_std]
#![no_main]

use core::hint::black_box;

use firmware::exit;

#[cfg(feature = "reed-solomon")]
#[inline(never)]
fn reed_solomon() -> Option<bool> {
    use reed_solomon::{Builder, InlineReedSolomon, gf_core::Gf256, prelude::*};

    static CODE: InlineReedSolomon<Gf256, 32> = Builder::new(Gf256::new(), 255, 223).build_const();
    let code = &CODE;
    let mut word = [0x47; 255];
    code.encode(black_box(&mut word)).ok()?;
    word.iter_mut().step_by(16).for_each(|byte| *byte ^= 0x5a);
    let changed = code.correct(black_box(&mut word)).ok()?;
    Some(changed == 16 && word[..223].iter().all(|&byte| byte == 0x47))
}

/// Four errors in a 512-byte flash sector.
#[cfg(feature = "bch")]
#[inline(never)]
fn bch() -> Option<bool> {
    use bch::gf_core::{ConstField, Gf};

    const FIELD: Gf<u16> = Gf::from_const(ConstField::<u16, 8192, 0x201b>::new());
    static CODE: bch::BinaryBch = bch::BinaryBuilder::new(FIELD, 4).build_const();
    let code = &CODE;
    let (mut sector, mut parity) = ([0x47; 512], [0; 7]);
    code.encode_bytes(black_box(&sector), &mut parity).ok()?;
    sector.iter_mut().step_by(128).for_each(|byte| *byte ^= 0x10);
    let changed = code.correct_bytes(black_box(&mut sector), &mut parity, 4).ok()?;
    Some(changed == 4 && sector.iter().all(|&byte| byte == 0x47))
}

#[cfg(feature = "golay")]
#[inline(never)]
fn golay() -> Option<bool> {
    let code = golay::standards::GOLAY24_C75;
    let word = code.encode_word(black_box(0xabc)).ok()?;
    Some(code.decode_word(black_box(word ^ 0x80_4001)).ok()?.message == 0xabc)
}

#[cfg(feature = "secded")]
#[inline(never)]
fn secded() -> Option<bool> {
    let code = &binary_codes::secded::SECDED_32;
    let (mut check, mut data) = (code.check_bits(black_box(0xdead_beef)), black_box(0xdead_beee));
    Some(code.correct_word(&mut data, &mut check).ok()? == 1 && data == 0xdead_beef)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let outcomes = [
        #[cfg(feature = "reed-solomon")]
        reed_solomon(),
        #[cfg(feature = "bch")]
        bch(),
        #[cfg(feature = "golay")]
        golay(),
        #[cfg(feature = "secded")]
        secded(),
    ];
    exit(outcomes.iter().all(|&outcome| outcome == Some(true)))
}
