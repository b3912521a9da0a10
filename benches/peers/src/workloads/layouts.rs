//! What a layout adds to the time of a Reed-Solomon (255,223) word. The yardstick is the plain code.

use anyhow::Result;
use block_code::{Masked, Padded, Padding, ParityAt, Shortened, Swap, Swapped, prelude::*};

use super::POOL;
use super::reed_solomon::{Job, Pool, code_on};
use crate::race::{Peer, Race, Targets, Workload};

/// A quarter more time.
const TARGET: f64 = 1.0 / 1.25;

fn contest(
    race: &mut Race<'_>,
    layout: &str,
    code: &impl BlockCode<Symbol = u8>,
    plain: &impl BlockCode<Symbol = u8>,
) {
    for (job, errors) in [("clean", 0), ("16err", 16)] {
        let name = format!("layout-{layout}-{job}");
        let ours = Pool::new(code, Job::Errors(errors), POOL);
        let theirs = Pool::new(plain, Job::Errors(errors), POOL);
        let workload =
            Workload { is_released: false, ..race.workload(&name, POOL, Targets::same(TARGET)) };
        race.run(&workload, ours.ours(code), vec![Peer::Foreign("no layout", theirs.ours(plain))]);
        if layout != "zeros-after" {
            let name = format!("layout-{layout}-many-{job}");
            let peer = Peer::Foreign("no layout", theirs.many(plain));
            race.run(
                &Workload { name: &name, work: &name, ..workload },
                ours.many(code),
                vec![peer],
            );
        }
    }
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    let plain = &code_on(race.backend(), (255, 223))?;
    contest(race, "parity-first", &ParityAt::new(plain, 0)?, plain);
    contest(race, "xor", &Masked::parity(plain, &[0xa5; 32])?, plain);
    contest(race, "bits", &Swapped::new(plain, Swap::Bits)?, plain);
    contest(race, "nibbles", &Swapped::new(plain, Swap::Nibbles)?, plain);
    let zeros_after = Shortened::new(Padded::new(plain, Padding::ZerosAfterData), 200)?;
    contest(race, "zeros-after", &zeros_after, plain);
    Ok(())
}
