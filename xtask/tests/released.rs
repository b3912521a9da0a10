//! A program written against release 1.0.0. It must keep building, so nothing in it may change.

use std::error::Error;
use std::panic::{RefUnwindSafe, UnwindSafe};

use block_code::prelude::*;

type Outcome = Result<(), Box<dyn Error>>;

fn shareable<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe + std::fmt::Debug>(_: &T) {}

/// Uses every trait through `dyn`.
fn exercise(code: &dyn BlockCode<Symbol = u8>) -> Outcome {
    let message = vec![1; code.k()];
    let sent = code.encode_to_vec(&message)?;
    let mut word = sent.clone();
    word[0] ^= 1;
    assert!(!code.is_codeword(&word)? && code.correct_capped(&mut word, 0).is_err());
    assert_eq!(code.correct_and_list(&mut word.clone(), &[], usize::MAX)?[0].position, 0);
    assert_eq!(code.correct_with_erasures(&mut word.clone(), &[0])?, 1);
    assert_eq!(code.correct_many(&mut word, &mut |_, outcome| assert_eq!(outcome, Ok(1)))?, 0);
    assert_eq!(word, sent);
    assert!(matches!(code.correct(&mut word[1..]), Err(block_code::Error::WordLength { .. })));
    Ok(())
}

#[test]
fn fields_and_polynomials() -> Outcome {
    use gf_core::{Field, Gf, Gf2, Gf256, Matrix, Notation};
    use gf_poly::{Poly, factor_x_n_minus_1};

    assert_eq!(Gf256::new().mul(0x80, 2), 0x1d);
    let nine = Gf::<u8>::new(9)?;
    assert_eq!(nine.display(nine.add(nine.exp(1), nine.exp(2)), Notation::Power).to_string(), "1");
    let matrix = Matrix::vandermonde(Gf256::new(), &[1, 2, 3], 3)?;
    assert_eq!(matrix.mul(&matrix.inverse()?)?, Matrix::identity(Gf256::new(), 3)?);
    let generator = Poly::parse(Gf2::new(), "1 + x + x^3")?;
    assert_eq!((&generator * &generator).to_string(), "1 + x^2 + x^6");
    assert_eq!(factor_x_n_minus_1(&Gf2::new(), 7)?[1], (generator.clone(), 1));
    exercise(&cyclic::CyclicCode::new(7, generator)?.codec(cyclic::Order::HighFirst)?)
}

#[test]
fn short_binary_codes() -> Outcome {
    use binary_codes::secded::SECDED_64;
    use golay::standards::GOLAY24_C75;

    let mut check = SECDED_64.check_bits(5);
    assert_eq!(SECDED_64.correct_word(&mut 7, &mut check), Ok(1));
    assert_eq!(GOLAY24_C75.encode_word(0x800)?, 0x800c75);
    assert_eq!(GOLAY24_C75.decode_word(0x800c72)?.changed, 3);
    exercise(&binary_codes::standards::TELETEXT_8_4)?;
    exercise(&GOLAY24_C75)
}

#[test]
fn reed_solomon_and_shards() -> Outcome {
    use reed_solomon::shards::{Construction, ShardCodec};
    use reed_solomon::{Backend, Builder, Order, ReedSolomon, Solver, standards};

    let code: ReedSolomon = ReedSolomon::new(8, 4)?;
    shareable(&code);
    let mut parity = [0; 4];
    code.encode_split(&[1, 2, 3, 4], &mut parity)?;
    assert_eq!(parity, [0x75, 0xa3, 0xb2, 0x60]);
    assert_eq!(code.correct_split(&mut [1, 2, 0, 4], &mut parity, &[], 2)?, 1);
    exercise(&code.shortened(200)?)?;
    exercise(&code.to_builder().order(Order::LowFirst).solver(Solver::Euclid).build()?)?;
    exercise(&Builder::new(gf_core::Gf16::new(), 15, 11).first_root(1).build_inline::<4>()?)?;
    exercise(&standards::ccsds_interleaved(standards::CCSDS_E16.backend(Backend::Portable), 2)?)?;

    let codec = ShardCodec::with_construction(4, 3, Construction::Cauchy)?;
    let plan = codec.plan(&[1], &[1])?;
    shareable(&(codec.clone(), plan.clone()));
    let mut shards = codec.split(b"released");
    codec.encode(&mut shards)?;
    shards[1].fill(0);
    plan.apply(&mut shards)?;
    shards[2][0] ^= 1;
    assert_eq!(codec.correct(&mut shards, &[0])?.corrupt, [2]);
    assert_eq!(codec.join(&shards, 8)?, b"released");
    Ok(())
}

#[test]
fn bch_and_bursts() -> Outcome {
    let code = bch::BinaryBuilder::new(gf_core::Gf::new(32)?, 3).build()?;
    shareable(&code);
    let mut parity = [0; 2];
    code.encode_bytes(&[0xab, 0xcd], &mut parity)?;
    assert_eq!(parity, [0x50, 0xe8]);
    assert_eq!(code.correct_bytes(&mut [0xab, 0xce], &mut parity, 3)?, 2);
    exercise(&bch::standards::linux_nand(512, 4)?.build_inline()?)?;
    exercise(&bch::standards::pocsag())?;
    exercise(&burst::standards::dvd())
}

#[test]
fn recovery_files() -> Outcome {
    use parity_file::{Condition, ProtectedFile};

    let folder = tempfile::tempdir()?;
    let (path, text) = (folder.path().join("letter"), "Dear reader, ".repeat(1000));
    std::fs::write(&path, &text)?;
    let file = ProtectedFile::new(&path);
    file.protect(10)?;
    assert_eq!(file.verify()?.condition, Condition::Intact);
    std::fs::write(&path, &text[..12_000])?;
    let mut restored = Vec::new();
    file.repair_to(&mut restored)?;
    assert_eq!(restored, text.as_bytes());
    Ok(())
}
