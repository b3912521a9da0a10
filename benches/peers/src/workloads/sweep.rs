//! Seeded random shapes, each against its fastest peer, to find the slow paths that no row lists.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use anyhow::Result;
use block_code::testing::Noise;
use block_code::{Code, Symbol};
use gf_core::{Backend, Element, Field, Gf};
use reed_solomon::{Builder, ReedSolomon};

use super::bch;
use super::reed_solomon::{Job, Pool};
use crate::options::Side;
use crate::race::{Peer, Race, Targets, Workload};

/// The most length times parity. A peer takes a third of a second for one such word.
const MAX_PRODUCT: usize = 1 << 26;

/// A number from `least` to `most` whose logarithm is uniform.
fn spread(noise: &mut Noise, least: usize, most: usize) -> usize {
    let share: f64 = noise.up_to(1000) as f64 / 1000.0;
    ((least as f64 * (most as f64 / least as f64).powf(share)).round() as usize).clamp(least, most)
}

fn workload<'a>(race: &Race<'_>, name: &'a str, product: usize) -> Workload<'a> {
    let floor: f64 = if race.backend() == Backend::Portable { 1.0 } else { 2.0 };
    Workload {
        target: Some(floor).filter(|_| race.backend() != Backend::Reference),
        rounds: if product > MAX_PRODUCT / 16 { 2 } else { 8 },
        turn: Duration::from_millis(2),
        ..race.workload(name, ((1 << 21) / product).clamp(1, 1024), Targets::same(floor))
    }
}

/// The crate `fec` panics on some shapes, which then have only the other peer.
fn unless_it_panics(mut peer: Peer<'_>) -> Option<Peer<'_>> {
    if let Peer::Rust(_, pass) = &mut peer {
        catch_unwind(AssertUnwindSafe(pass)).ok()?;
    }
    Some(peer)
}

fn reed_solomon<E: Element + Symbol>(
    race: &mut Race<'_>,
    noise: &mut Noise,
    m: usize,
    peers: impl for<'a> Fn(&'a Pool<E>, u32) -> Vec<Peer<'a>>,
) -> Result<()> {
    let n: usize = spread(noise, 8, (1 << m) - 1);
    let parity: usize = spread(noise, 2, (n / 2).min(MAX_PRODUCT / n));
    let errors: usize = spread(noise, 1, parity / 2);
    let (job, damage): (Job, String) = match noise.up_to(5) {
        0 => (Job::Encode, "encode".into()),
        1 => (Job::Errors(0), "clean".into()),
        2 => (Job::Errors(errors), format!("{errors}err")),
        3 => (Job::Errors(parity / 2), format!("{}err", parity / 2)),
        4 => (Job::Erasures(2 * errors), format!("{}eras", 2 * errors)),
        _ => (Job::Noise, "noise".into()),
    };
    let name: String = format!("sweep-rs-m{m}-n{n}-p{parity}-{damage}");
    if race.wants(&name) && (race.options.serve != Some(Side::RustPeers) || m == 8) {
        let code: ReedSolomon<Gf<E>> =
            Builder::new(Gf::new(1 << m)?, n, n - parity).backend(race.backend()).build()?;
        let workload: Workload<'_> = workload(race, &name, n * parity);
        let pool = Pool::new(&code, job, workload.items);
        race.run(&workload, pool.ours(&code), peers(&pool, code.field().polynomial()));
    }
    Ok(())
}

/// Linux has fields of 5 to 15 bits, and takes whole bytes.
fn binary_bch(race: &mut Race<'_>, noise: &mut Noise) -> Result<()> {
    let m: usize = 5 + noise.up_to(10);
    let t: usize = spread(noise, 1, ((1 << (m - 1)) / m).min(::bch::MAX_ERRORS));
    let longest: usize = ((1 << m) - 1 - m * t) / 8;
    let bytes: usize = spread(noise, (m * t).div_ceil(8).min(longest), longest);
    let (errors, damage): (Option<usize>, String) = match (noise.up_to(4), spread(noise, 1, t)) {
        (0, _) => (None, "encode".into()),
        (1, _) => (Some(0), "clean".into()),
        (2, errors) => (Some(errors), format!("{errors}err")),
        (3, _) => (Some(t), format!("{t}err")),
        _ => (Some((4 * bytes).max(t + 1)), "noise".into()),
    };
    let name: String = format!("sweep-bch-m{m}-b{bytes}-t{t}-{damage}");
    if race.wants(&name) && race.options.serve != Some(Side::RustPeers) {
        let code =
            ::bch::standards::linux(m, t)?.data_bits(8 * bytes).backend(race.backend()).build()?;
        let workload: Workload<'_> = workload(race, &name, code.n() * t / 4 + 16 * m * t * t);
        bch::contest(race, &workload, &code, errors)?;
    }
    Ok(())
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    let mut noise = Noise::new(race.options.seed);
    for _ in 0..race.options.shapes {
        match 4 + noise.up_to(19) {
            8 | 17 => reed_solomon::<u8>(race, &mut noise, 8, |pool, poly| {
                unless_it_panics(pool.rust_peer())
                    .into_iter()
                    .chain([pool.libfec::<u8>(poly)])
                    .collect()
            })?,
            m @ ..8 => {
                reed_solomon::<u8>(race, &mut noise, m, |pool, poly| vec![pool.libfec::<u8>(poly)])?
            }
            m @ ..=16 => reed_solomon::<u16>(race, &mut noise, m, |pool, poly| {
                vec![pool.libfec::<u32>(poly)]
            })?,
            _ => binary_bch(race, &mut noise)?,
        }
    }
    Ok(())
}
