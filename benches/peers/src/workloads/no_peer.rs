//! The codes that have no peer, beside our own release 1.1.0.

use anyhow::Result;
use block_code::BlockCode;
use block_code::testing::Noise;

use super::POOL;
use super::reed_solomon::{Job, Pool};
use crate::race::{Race, Targets, pass};

/// But for noise.
const NO_SLOWER: Targets = Targets::same(0.95);

fn family(race: &mut Race<'_>, prefix: &str, code: &impl BlockCode, errors: &[usize]) {
    const WORDS: usize = 128;
    let jobs = errors.iter().map(|&count| (format!("{prefix}-{count}err"), Job::Errors(count)));
    for (name, job) in [(format!("{prefix}-encode"), Job::Encode)].into_iter().chain(jobs) {
        let pool = Pool::new(code, job, WORDS);
        race.run(&race.workload(&name, WORDS, NO_SLOWER), pool.ours(code), Vec::new());
    }
}

/// 400 data symbols at level 5.
pub fn pdf417(race: &mut Race<'_>) -> Result<()> {
    let code =
        reed_solomon::standards::pdf417(400, 5)?.to_builder().backend(race.backend()).build()?;
    family(race, "pdf417", &code, &[8, 32]);
    Ok(())
}

pub fn cdrom(race: &mut Race<'_>) -> Result<()> {
    family(race, "cdrom", &burst::standards::cdrom_mode1(), &[1]);
    Ok(())
}

pub fn dmr(race: &mut Race<'_>) -> Result<()> {
    family(race, "dmr", &burst::standards::dmr_bptc(), &[2, 4]);
    Ok(())
}

pub fn pocsag(race: &mut Race<'_>) -> Result<()> {
    let code = bch::standards::pocsag();
    let mut noise = Noise::new(21);
    let messages: Vec<u128> = (0..POOL).map(|_| noise.up_to((1 << 21) - 1) as u128).collect();
    let sent: Vec<u128> =
        messages.iter().map(|&message| code.encode_word(message)).collect::<Result<_, _>>()?;
    let ours = pass(&messages, &sent, |words| {
        words
            .iter_mut()
            .for_each(|word| *word = code.encode_word(*word).expect("the message fits"));
    });
    race.run(&race.workload("pocsag-encode", POOL, NO_SLOWER), ours, Vec::new());
    for errors in [0, 2] {
        let damage = |&word: &u128| {
            noise.positions(errors, 32).iter().fold(word, |word, bit| word ^ 1 << bit)
        };
        let received: Vec<u128> = sent.iter().map(damage).collect();
        let ours = pass(&received, &messages, |words| {
            words.iter_mut().for_each(|word| {
                *word = code.decode_word(*word).expect("it is within reach").message
            });
        });
        race.run(&race.workload(&format!("pocsag-{errors}err"), POOL, NO_SLOWER), ours, Vec::new());
    }
    Ok(())
}
