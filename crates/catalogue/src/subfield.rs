//! BCH and cyclic codes by their parameters.

use alloc::{boxed::Box, format};

use anyhow::{Context, Result, bail, ensure};
use bch::{Bch, BinaryBch, Builder};
use block_code::{Padding, prelude::*};
use cyclic::{CyclicCode, Order};
use gf_core::{Field, Gf, MAX_FIELD_SIZE};
use gf_poly::Poly;

use crate::symbols::{field, order, padding, size_from_polynomial};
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
    } else if let Some(size) = size_from_polynomial(spec)?.filter(|_| q.is_power_of_two()) {
        Some(size)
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
    if !spec.flag("swap")? && !spec.has("bytes") {
        let code: BinaryBch = builder.build()?;
        let codec = Codec {
            backend: code.backend(),
            ..Codec::shortenable(code.clone(), Padding::OnesInFront)
        };
        return Ok(packed_bch::described(codec, &code));
    }
    let bits: usize = packed_bch::data_bits(spec)?.unwrap_or(design.k() / 8 * 8);
    let code: BinaryBch = builder.reflected(spec.flag("swap")?).data_bits(bits).build()?;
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
    let code = design(spec, builder.length(length).first_root(first).order(order))?;
    let inverted: bool = spec.flag("mask")?;
    if inverted || spec.flag("swap")? || spec.has("bytes") {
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
    codec.steps = Some(Steps::Bch(Box::new(code)));
    Ok(codec.into())
}

pub fn cyclic(spec: &Spec) -> Result<AnyCodec> {
    if spec.has("burst") {
        return binary::given_generator(spec);
    }
    let symbols: Gf<u8> = symbol_field(spec)?;
    let order = order(spec)?;
    let generator = Poly::from_integer(symbols.clone(), spec.required("g")?);
    let code = CyclicCode::new(spec.required("n")?, generator)?;
    let code = code.shortened(spec.number("k")?.unwrap_or(code.k()))?;
    let mut codec = Codec::padded(code.codec(order)?, padding(order))
        .with_field_fact("field", &symbols)
        .with_generator(code.generator());
    codec.steps = (symbols.q() == 2).then_some(Steps::Linear(None));
    codec.field = Some(symbols);
    Ok(codec.into())
}
