//! BCH and cyclic codes by their parameters.

use alloc::{boxed::Box, format};

use anyhow::{Context, Result, bail, ensure};
use bch::{Bch, BinaryBch, Builder};
use block_code::{Padding, Swap, prelude::*};
use cyclic::{CyclicCode, Order, PolynomialCode};
use gf_core::{Field, Gf, MAX_FIELD_SIZE};

use crate::fields::{field, size_from_polynomial};
use crate::layouts::zeros;
use crate::symbols::{order, padding};
use crate::{AnyCodec, Codec, Spec, Steps, binary, packed_bch};

fn symbol_field(spec: &Spec) -> Result<Gf<u8>> {
    let q: u32 = spec.number("q")?.unwrap_or(2);
    ensure!(q <= 256, "q is {q}, but the limit is 256");
    Ok(Gf::new(q)?)
}

/// The size of the field of the roots: from `m`, or `poly`, or the least that has the length.
fn root_field_size(spec: &Spec, q: u32) -> Result<u32> {
    let mut sizes = (1..).map_while(|m| q.checked_pow(m).filter(|&size| size <= MAX_FIELD_SIZE));
    let size = if let Some(m) = spec.number::<usize>("m")? {
        m.checked_sub(1).and_then(|index| sizes.nth(index))
    } else if q.is_power_of_two() && spec.has("poly") {
        size_from_polynomial(spec)?
    } else if let Some(length) = spec.number::<u32>("length")? {
        sizes.find(|size| (size - 1).is_multiple_of(length))
    } else {
        let n: u32 = spec.number("n")?.context("`bch` needs the key `n` or `m`")?;
        sizes.find(|&size| size > n)
    };
    size.with_context(|| format!("no field of up to {MAX_FIELD_SIZE} elements fits these keys"))
}

fn design(spec: &Spec, builder: Builder) -> Result<Bch> {
    let (n, k): (Option<usize>, Option<usize>) = (spec.number("n")?, spec.number("k")?);
    let code = match (spec.number("t")?, spec.number("d")?, k) {
        (Some(t), None, _) => builder.build_for_errors(t)?,
        (None, Some(d), _) => builder.build_for_distance(d)?,
        (None, None, Some(k)) => {
            let full = builder.designs()?.first().map_or(0, |design| design.n);
            return Ok(builder.build_for_lengths(n.unwrap_or(full), k)?);
        }
        _ => bail!("`bch` needs one of the keys `k`, `t` and `d`"),
    };
    let parity = code.parity_len();
    let k = k.or(n.map(|n| n.saturating_sub(parity))).unwrap_or(code.k());
    let fits = n.is_none_or(|n| n > parity && n - parity == k);
    ensure!(fits, "this code has {parity} check symbols, which does not fit n and k");
    Ok(code.shortened(k)?)
}

/// A code with the keys of `linux-bch`. Its words are bytes, unless it is only inverted.
fn stored(spec: &Spec, design: &Bch, inverted: bool) -> Result<AnyCodec> {
    let builder = design
        .to_binary()
        .context("`swap`, `mask` and `bytes` need a binary code with the usual roots and order")?;
    let builder = builder.inverted(inverted).backend(spec.settings.backend);
    if spec.swap()?.is_none() && !spec.has("bytes") {
        let code: BinaryBch = builder.build()?;
        let codec = Codec {
            backend: code.backend(),
            ..Codec::shortenable(code.clone(), Padding::OnesInFront)
        };
        return Ok(packed_bch::described(codec, &code));
    }
    let bits: usize = packed_bch::data_bits(spec)?.unwrap_or(design.k() / 8 * 8);
    let code: BinaryBch =
        builder.reflected(spec.swap()? == Some(Swap::Bits)).data_bits(bits).build()?;
    Ok(packed_bch::described(packed_bch::in_bytes(&code, inverted)?, &code))
}

pub fn bch(spec: &Spec) -> Result<AnyCodec> {
    let symbols = symbol_field(spec)?;
    let roots: Gf<u16> = field(spec, root_field_size(spec, symbols.q())?)?;
    let primitive: usize = roots.q() as usize - 1;
    let order: Order = order(spec)?;
    let length = spec.number("length")?.unwrap_or(primitive);
    let first = spec.number("first")?.unwrap_or(1);
    let builder = Builder::new(symbols.clone(), roots.clone());
    let builder = builder.length(length).first_root(first).order(order);
    let code = design(spec, builder.clone())?;
    let inverted: bool = spec.flag("mask")?;
    if inverted || spec.swap()?.is_some() || spec.has("bytes") {
        return stored(spec, &code, inverted);
    }

    let mut codec = match code
        .to_binary()
        .map(|builder| builder.backend(spec.settings.backend).build())
        .transpose()?
    {
        Some(fast) => Codec { backend: fast.backend(), ..Codec::shortenable(fast, padding(order)) },
        None => Codec::padded(code.clone(), padding(order)),
    };
    codec = codec
        .with_field_fact("field", &symbols)
        .with_field_fact("root_field", &roots)
        .with_generator(code.generator());
    codec.field = Some(symbols);
    let d = code.d();
    codec.steps = Some(Steps::Bch(Box::new(code)));
    Ok(codec.with_zeros(spec, || Ok(builder.build_for_distance(d)?))?.into())
}

pub fn cyclic(spec: &Spec) -> Result<AnyCodec> {
    if spec.has("burst") {
        return binary::given_generator(spec);
    }
    let symbols = symbol_field(spec)?;
    let generator = spec.polynomial("g", &symbols)?.ok_or_else(|| spec.lacks("g"))?.monic();
    ensure!(generator.coefficient(0) != 0, "`g` has no constant term, so it divides no x^n - 1");
    // The other order with the reciprocal generator is the same code, with its zeros on the other side.
    let (order, seen) = match (order(spec)?, zeros(spec)?) {
        (Order::HighFirst, Some(Padding::ZerosAfterData)) => {
            (Order::LowFirst, generator.reciprocal())
        }
        (Order::LowFirst, Some(Padding::ZerosInFront)) => {
            (Order::HighFirst, generator.reciprocal())
        }
        (order, _) => (order, generator.clone()),
    };
    let (n, parity) = (spec.required::<usize>("n")?, generator.degree().unwrap_or(0));
    ensure!(n > parity, "`g` has the degree {parity}, which leaves no data in a word of {n}");
    let k = spec.number("k")?.unwrap_or(n - parity);
    ensure!((1..=n - parity).contains(&k), "k is {k}, but must be from 1 to {}", n - parity);
    let codec = match (spec.number("t")?, CyclicCode::new(n, seen.clone())) {
        (Some(t), _) => {
            Codec::padded(PolynomialCode::for_errors(k + parity, seen, order, t)?, padding(order))
        }
        (None, Ok(whole)) => Codec::padded(whole.shortened(k)?.codec(order)?, padding(order)),
        (None, Err(_)) => {
            let code = PolynomialCode::new(k + parity, seen, order).map_err(|error| match error {
                cyclic::BuildError::TooLarge { .. } => anyhow::anyhow!(
                    "{error}; with a key such as t=1 its distance need not be found"
                ),
                _ => error.into(),
            });
            Codec::padded(code?, padding(order))
        }
    };
    let mut codec = codec.with_field_fact("field", &symbols).with_generator(&generator);
    codec.steps = (symbols.q() == 2).then_some(Steps::Linear(None));
    codec.field = Some(symbols);
    Ok(codec.into())
}
