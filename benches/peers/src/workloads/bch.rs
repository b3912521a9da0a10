use anyhow::{Result, ensure};
use bch::{BinaryBch, standards};
use block_code::Code;
use block_code::testing::Noise;
use gf_core::Field;

use super::POOL;
use crate::foreign::linux_bch::{self, LinuxBch};
use crate::foreign::our_bch::OurBch;
use crate::race::{Peer, Race, Targets, Workload, pass};

/// Each workload's errors per word, or `None` to encode, and its targets.
pub type Jobs = [(Option<usize>, Targets)];

const SHORT: &Jobs = &[(None, Targets::same(2.0)), (Some(4), Targets::same(2.0))];
const SMALL: &Jobs = &[
    (None, Targets::gfni(12.0)),
    (Some(0), Targets::gfni(12.0)),
    (Some(1), Targets::same(1.0)),
    (Some(2), Targets::both(7.0, 10.0)),
    (Some(4), Targets::both(6.0, 8.0)),
    (Some(8), Targets::both(7.5, 10.0)),
];
const LARGE: &Jobs = &[
    (None, Targets::both(7.0, 15.0)),
    (Some(1), Targets::same(1.0)),
    (Some(2), Targets::same(1.0)),
    (Some(4), Targets::same(1.0)),
    (Some(40), Targets::both(8.0, 15.0)),
];

fn random_word(code: &BinaryBch, len: usize, noise: &mut Noise) -> Vec<u8> {
    let mut word = noise.symbols(len + code.parity_bytes(), 256);
    let (data, parity) = word.split_at_mut(len);
    code.encode_bytes(data, parity).expect("the data fits the field");
    word
}

fn flip(word: &mut [u8], errors: usize, bits: usize, noise: &mut Noise) {
    noise.positions(errors, bits).iter().for_each(|bit| word[bit / 8] ^= 0x80 >> (bit % 8));
}

/// Each side corrects words that the other encoded, in every field that Linux offers.
fn exchange(race: &Race<'_>) -> Result<()> {
    let Some(library) = race.options.linux_bch.first() else { return Ok(()) };
    let mut noise = Noise::new(15);
    let shapes = (5..=15).flat_map(|m| [1, 2, 3, 4, 8, 17, 40].map(|t| (m, t)));
    for (m, t) in shapes.filter(|&(m, t)| 2 * m * t < 1 << m) {
        let ours = standards::linux(m, t)?.backend(race.backend()).build()?;
        let mut theirs = LinuxBch::new(library, m, t)?;
        for errors in 0..=t {
            let len = 1 + noise.up_to(ours.k() / 8 - 1);
            let bits = 8 * len + ours.generator().degree().unwrap_or(0);
            let sent = random_word(&ours, len, &mut noise);
            let mut word = sent.clone();
            flip(&mut word, errors, bits, &mut noise);
            ensure!(
                theirs.correct(&mut word) && word == sent,
                "Linux BCH fails at m = {m}, t = {t}"
            );

            let mut sent = noise.symbols(sent.len(), 256);
            theirs.encode(&mut sent);
            let mut word = sent.clone();
            flip(&mut word, errors, bits, &mut noise);
            let (data, parity) = word.split_at_mut(len);
            let outcome = ours.correct_bytes(data, parity, t);
            ensure!(outcome == Ok(errors) && word == sent, "we fail at m = {m}, t = {t}");
        }
    }
    Ok(())
}

/// Times one job on a code's whole data. With more than t errors, any result passes.
pub fn contest(
    race: &mut Race<'_>,
    workload: &Workload<'_>,
    code: &BinaryBch,
    errors: Option<usize>,
) -> Result<()> {
    let (len, t) = (code.k() / 8, code.t());
    let n: usize = len + code.parity_bytes();
    let mut noise = Noise::new(13);
    let sent: Vec<u8> =
        (0..workload.items).flat_map(|_| random_word(code, len, &mut noise)).collect();
    let mut input: Vec<u8> = sent.clone();
    input.chunks_exact_mut(n).for_each(|word| match errors {
        None => word[len..].fill(0),
        Some(count) => flip(word, count, code.n(), &mut noise),
    });
    let is_noise: bool = errors > Some(t);
    let expected: &[u8] = if is_noise { &[] } else { &sent };
    let mut ours = pass(&input, expected, |words| {
        for (data, parity) in words.chunks_exact_mut(n).map(|word| word.split_at_mut(len)) {
            match errors {
                None => assert!(code.encode_bytes(data, parity).is_ok()),
                Some(count) => {
                    assert!(code.correct_bytes(data, parity, t) == Ok(count) || is_noise)
                }
            }
        }
    });
    if let Some(library) =
        race.options.c_library.as_ref().filter(|_| workload.name.starts_with("c-"))
    {
        let mut through_c = OurBch::new(library, code.root_field().degree() as usize, t)?;
        ours = pass(&input, expected, move |words| {
            words.chunks_exact_mut(n).for_each(|word| assert!(through_c.correct(word)))
        });
    }
    let mut peers: Vec<Peer<'_>> = Vec::new();
    for library in &race.options.linux_bch {
        let mut peer = LinuxBch::new(library, code.root_field().degree() as usize, t)?;
        let work = move |words: &mut [u8]| {
            words.chunks_exact_mut(n).for_each(|word| match errors {
                None => peer.encode(word),
                Some(_) => assert!(peer.correct(word) || is_noise),
            });
        };
        peers.push(Peer::Foreign("Linux BCH", pass(&input, expected, work)));
    }
    if peers.is_empty() {
        peers.push(Peer::Missing("Linux BCH", linux_bch::INSTALL));
    }
    race.run(workload, ours, peers);
    Ok(())
}

pub fn family(
    race: &mut Race<'_>,
    prefix: &str,
    code: &BinaryBch,
    jobs: &Jobs,
    is_released: bool,
) -> Result<()> {
    for &(errors, targets) in jobs {
        let name: String = match errors {
            None => format!("{prefix}-encode"),
            Some(0) => format!("{prefix}-clean"),
            Some(count) => format!("{prefix}-{count}err"),
        };
        // The peer does the same work whether our codec is a `static` or not.
        let work: &str = &name.replace("-static", "");
        if race.wants(&name) {
            contest(
                race,
                &Workload { work, is_released, ..race.workload(&name, POOL, targets) },
                code,
                errors,
            )?;
        }
    }
    Ok(())
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    exchange(race)?;
    for (m, t, len, jobs) in [(8, 4, 16, SHORT), (13, 8, 512, SMALL), (14, 40, 1024, LARGE)] {
        let code: BinaryBch =
            standards::linux(m, t)?.data_bits(8 * len).backend(race.backend()).build()?;
        family(race, &format!("bch{m}"), &code, jobs, true)?;
    }
    Ok(())
}
