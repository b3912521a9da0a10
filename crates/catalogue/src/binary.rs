//! Codes on bits that have no field of roots.

use alloc::boxed::Box;

use anyhow::{Result, bail, ensure};
use binary_codes::{Hamming, LinearCode, secded};
use block_code::{Padding, WordCode, prelude::*};
use burst::Fire;
use gf_poly::{BinaryPoly, Poly};
use gf_simd::arch::Threadsafe;
use golay::textbook;
use reed_solomon::Order;

use crate::symbols::order;
use crate::{AnyCodec, Codec, Noise, Spec, Steps};

/// A code on bits that the commands can own.
pub trait Binary: BlockCode<Symbol = u8> + Threadsafe + 'static {}

impl<C: BlockCode<Symbol = u8> + Threadsafe + 'static> Binary for C {}

fn padded(code: impl Binary, padding: Padding) -> Codec<u8> {
    Codec { steps: Some(Steps::Linear(None)), ..Codec::padded(code, padding) }
        .with_field_fact("field", &gf_core::Gf2::new())
}

fn bits(code: impl Binary) -> Codec<u8> {
    padded(code, Padding::None)
}

fn standard_word(code: impl Binary + WordCode + Clone, padding: Padding) -> Codec<u8> {
    Codec { word_code: Some(Box::new(code.clone())), ..padded(code, padding) }
}

/// A standard word, which has no shorter form.
pub fn fixed(code: impl Binary + WordCode + Clone) -> Result<AnyCodec> {
    Ok(standard_word(code, Padding::None).into())
}

fn open(code: impl Binary) -> Codec<u8> {
    padded(code, Padding::ZerosInFront)
}

/// A standard word that other standards shorten.
pub fn golay_form(code: golay::Golay) -> Result<AnyCodec> {
    Ok(Codec { has_whole_blocks: true, ..standard_word(code, Padding::ZerosInFront) }.into())
}

pub fn hamming(spec: &Spec) -> Result<AnyCodec> {
    let overall: usize = spec.flag("extended")?.into();
    let n: Option<usize> = spec.number("n")?;
    let k: Option<usize> = spec.number("k")?;
    let mut code: Hamming = match (spec.number("r")?, k, n.map(|n| n.saturating_sub(overall))) {
        (Some(r), Some(k), _) => Hamming::new(r)?.shortened(k)?,
        (r, k, Some(len)) => {
            let r: usize =
                r.or(k.map(|k| len.saturating_sub(k))).unwrap_or(len.max(1).ilog2() as usize + 1);
            Hamming::new(r)?.shortened(len.saturating_sub(r))?
        }
        (Some(r), None, None) => Hamming::new(r)?,
        (None, Some(k), None) => Hamming::for_message(k)?,
        (None, None, None) => bail!("`hamming` needs the key `r`, `n` or `k`"),
    };
    ensure!(
        n.is_none_or(|n| n == code.n() + overall),
        "with these keys n is {}",
        code.n() + overall
    );
    let mut unshortened = Hamming::new(code.parity_len())?;
    if spec.flag("extended")? {
        (code, unshortened) = (code.extended(), unshortened.extended());
    }
    if spec.choice("order", &[("systematic", false), ("counting", true)])? {
        code = code.in_counting_order();
    }
    Ok(open(code).with_zeros(spec, || Ok(unshortened))?.into())
}

pub fn secded(spec: &Spec) -> Result<AnyCodec> {
    Ok(match spec.choice("k", &[("64", 64), ("32", 32), ("16", 16), ("8", 8)])? {
        64 => open(&secded::SECDED_64),
        32 => open(&secded::SECDED_32),
        16 => open(&secded::SECDED_16),
        _ => open(&secded::SECDED_8),
    }
    .into())
}

pub fn golay(spec: &Spec) -> Result<AnyCodec> {
    if !spec.choice("n", &[("24", true), ("23", false)])? {
        return Ok(open(textbook::GOLAY23).into());
    }
    Ok(Codec { steps: Some(Steps::Golay), ..open(textbook::GOLAY24) }.into())
}

pub fn linear(spec: &Spec) -> Result<AnyCodec> {
    let code = match (spec.text("g"), spec.text("h")) {
        (Some(path), None) => LinearCode::from_generator((spec.settings.read_matrix)(path)?)?,
        (None, Some(path)) => LinearCode::from_check((spec.settings.read_matrix)(path)?)?,
        _ => bail!("`linear` needs one of g=FILE and h=FILE"),
    };
    let steps = Some(Steps::Linear(Some(code.check_matrix().clone())));
    Ok(Codec { steps, ..open(code.codec()?) }.into())
}

pub fn repetition(spec: &Spec) -> Result<AnyCodec> {
    Ok(bits(LinearCode::repetition(spec.required("n")?)?.codec()?).into())
}

pub fn teletext(_: &Spec) -> Result<AnyCodec> {
    Ok(Codec {
        message_digits: 2,
        ..standard_word(binary_codes::standards::TELETEXT_8_4, Padding::None)
    }
    .into())
}

pub fn dmr(_: &Spec) -> Result<AnyCodec> {
    // It accepts no word that is more than 18 bits from a codeword, or 4 with reserved bits set.
    let noise = Some(Noise::Spheres { n: 196, k: 96, t: 18, q: 2, is_exact: false });
    Ok(Codec { bounded_len: None, noise, ..bits(burst::standards::dmr_bptc()) }.into())
}

/// `code` is `fire`, or the same in another order.
pub fn burst_corrector(code: impl Binary, fire: Fire, padding: Padding) -> Codec<u8> {
    let burst_len: usize = fire.burst_len();
    let noise = Some(Noise::Bursts { n: fire.n(), k: fire.k(), len: burst_len });
    Codec { burst_len, bounded_len: None, noise, ..padded(code, padding) }
        .with_generator(&Poly::from(&BinaryPoly::from(fire.generator())))
}

pub fn gsm_fire(_: &Spec) -> Result<AnyCodec> {
    let code: Fire = burst::standards::gsm_fire();
    Ok(burst_corrector(code, code, Padding::None).into())
}

pub fn dab_fire(_: &Spec) -> Result<AnyCodec> {
    let code = burst::standards::dab_fire();
    Ok(burst_corrector(code, code.fire(), Padding::None).into())
}

pub fn given_generator(spec: &Spec) -> Result<AnyCodec> {
    let is_usual: bool = spec.number("q")?.unwrap_or(2) == 2 && order(spec)? == Order::HighFirst;
    ensure!(is_usual, "bursts are corrected only in binary codes with the highest power first");
    ensure!(!spec.has("t"), "`t` and `burst` contradict each other");
    let generator = spec.binary_polynomial("g")?.ok_or_else(|| spec.lacks("g"))?;
    let code = Fire::with_generator(generator, spec.required("n")?, spec.required("burst")?)?;
    Ok(shortened_fire(spec, code)?.into())
}

fn shortened_fire(spec: &Spec, code: Fire) -> Result<Codec<u8>> {
    let code = code.shortened(spec.number("k")?.unwrap_or(code.k()))?;
    Ok(burst_corrector(code, code, Padding::ZerosInFront))
}

pub fn fire(spec: &Spec) -> Result<AnyCodec> {
    let polynomial = spec.binary_polynomial("poly")?.ok_or_else(|| spec.lacks("poly"))?;
    let code = Fire::new(spec.required("burst")?, polynomial)?;
    let mut codec = shortened_fire(spec, code)?.with_zeros(spec, || Ok(code))?;
    if codec.padding == Padding::ZerosAfterData {
        // The zeros part a burst that runs from the data into the parity.
        codec.burst_len = code.t();
    }
    Ok(codec.into())
}
