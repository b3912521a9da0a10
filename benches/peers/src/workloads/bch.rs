use anyhow::{Result, ensure};
use bch::{BinaryBch, standards};
use block_code::Code;
use block_code::testing::Noise;

use super::POOL;
use crate::foreign::linux_bch::{self, LinuxBch};
use crate::race::{Peer, Race, pass};

/// Each workload's errors per word, or `None` to encode, and its target.
type Jobs = [(Option<usize>, f64)];

const SMALL: &Jobs = &[
    (None, 12.0),
    (Some(0), 12.0),
    (Some(1), 1.0),
    (Some(2), 1.0),
    (Some(4), 1.0),
    (Some(8), 4.0),
];
const LARGE: &Jobs =
    &[(None, 8.0), (Some(1), 1.0), (Some(2), 1.0), (Some(4), 1.0), (Some(40), 4.0)];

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

fn family(race: &mut Race<'_>, (m, t, len): (usize, usize, usize), jobs: &Jobs) -> Result<()> {
    let code = standards::linux(m, t)?.data_bits(8 * len).backend(race.backend()).build()?;
    let (n, mut noise) = (len + code.parity_bytes(), Noise::new(13));
    let sent: Vec<u8> = (0..POOL).flat_map(|_| random_word(&code, len, &mut noise)).collect();
    for &(errors, target) in jobs {
        let name = match errors {
            None => format!("bch{m}-encode"),
            Some(0) => format!("bch{m}-clean"),
            Some(count) => format!("bch{m}-{count}err"),
        };
        let mut input = sent.clone();
        input.chunks_exact_mut(n).for_each(|word| match errors {
            None => word[len..].fill(0),
            Some(count) => flip(word, count, 8 * len + m * t, &mut noise),
        });
        let ours = pass(&input, &sent, |words| {
            for (data, parity) in words.chunks_exact_mut(n).map(|word| word.split_at_mut(len)) {
                match errors {
                    None => assert!(code.encode_bytes(data, parity).is_ok()),
                    Some(count) => assert!(code.correct_bytes(data, parity, t) == Ok(count)),
                }
            }
        });
        let mut peers = Vec::new();
        for library in &race.options.linux_bch {
            let mut peer = LinuxBch::new(library, m, t)?;
            let work = move |words: &mut [u8]| {
                words.chunks_exact_mut(n).for_each(|word| match errors {
                    None => peer.encode(word),
                    Some(_) => assert!(peer.correct(word)),
                });
            };
            peers.push(Peer::Foreign("Linux BCH", pass(&input, &sent, work)));
        }
        if peers.is_empty() {
            peers.push(Peer::Missing("Linux BCH", linux_bch::INSTALL));
        }
        race.run(&race.workload(&name, POOL, Some(target)), ours, peers);
    }
    Ok(())
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    exchange(race)?;
    family(race, (13, 8, 512), SMALL)?;
    family(race, (14, 40, 1024), LARGE)
}
