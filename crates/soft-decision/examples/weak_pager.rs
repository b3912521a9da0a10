//! A POCSAG word with three wrong bits, which the hard decoder gives up on.

use soft_decision::{Chase, SoftDecode};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const SYNC: u32 = 0x7cd2_15d8;
    let mut samples: [f32; 32] =
        std::array::from_fn(|at| if SYNC << at >> 31 == 0 { 0.8 } else { -0.8 });
    samples[4..7].iter_mut().for_each(|sample| *sample *= -0.1); // a fade

    let mut bits: [u8; 32] = [0; 32];
    let decision = Chase::new(bch::standards::pocsag(), 5)?.decode_soft(&samples, &mut bits)?;
    let word: u32 = bits.iter().fold(0, |word, &bit| word << 1 | u32::from(bit));
    println!(
        "{word:08x}, with {} bits changed and a margin of {:.1}",
        decision.changed, decision.margin
    );
    assert_eq!(word, SYNC);
    Ok(())
}
