//! Our C library beside the libraries whose calls it has.

use anyhow::{Context, Result};
use reed_solomon::ReedSolomon;

use super::reed_solomon::{Job, Pool};
use super::{POOL, bch::family};
use crate::foreign::libfec::Libfec;
use crate::race::{Race, Targets, Workload, pass};

pub fn run(race: &mut Race<'_>) -> Result<()> {
    // It picks its own back end, and the other builds have no part in it.
    let Some(library) = race.options.c_library.as_ref().filter(|_| race.options.backend.is_none())
    else {
        return Ok(());
    };
    let pool = Pool::new(&ReedSolomon::new(255, 223)?, Job::Errors(16), POOL);
    let mut code = Libfec::<u8>::in_library(library.as_os_str(), 0x11d, 255, 223)
        .context("the C library does not load")?;
    let ours = pass(&pool.input, &pool.sent, |words| {
        words.chunks_exact_mut(255).for_each(|word| assert!(code.correct(word, &[])))
    });
    let workload = Workload {
        is_released: false,
        ..race.workload("c-rs255-16err", POOL, Targets::both(65.0, 90.0))
    };
    race.run(&workload, ours, vec![pool.libfec::<u8>(0x11d)]);

    let code = bch::standards::linux(13, 8)?.data_bits(8 * 512).build()?;
    family(race, "c-bch13", &code, &[(Some(8), Targets::both(6.0, 8.0))], false)
}
