//! `ecc demo`.

use std::io::{self, Read};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use fastrand::Rng;
use gf_core::Backend;
use reed_solomon::{ReedSolomon, prelude::*};

use crate::{Status, io::Input, io::print};

const N: usize = 255;
const K: usize = 223;
/// Few enough words to stay in the cache between the passes.
const BATCH: usize = 1024;
const BUILT_IN_BYTES: usize = 16 << 20;

#[derive(clap::Args)]
pub struct Demo {
    /// The data to use; it is only read [default: 16 MiB of built-in data]
    file: Option<PathBuf>,
}

#[derive(Default)]
struct Totals {
    bytes: usize,
    words: usize,
    damaged: usize,
    corrected: usize,
    differing: usize,
    encoding: Duration,
    checking: Duration,
    correcting: Duration,
}

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let outcome = work();
    *total += start.elapsed();
    outcome
}

impl Totals {
    fn add(&mut self, code: &ReedSolomon, data: &[u8], noise: &mut Rng) -> Result<()> {
        let mut words = vec![0; data.len().div_ceil(K) * N];
        for (word, message) in words.chunks_mut(N).zip(data.chunks(K)) {
            word[..message.len()].copy_from_slice(message);
        }
        timed(&mut self.encoding, || code.encode_many(&mut words))?;
        let failed = timed(&mut self.checking, || code.correct_many(&mut words, &mut |_, _| ()))?;
        ensure!(failed == 0, "{failed} words were wrong before any damage");
        for word in words.chunks_mut(N) {
            for at in noise.choose_multiple(0..N, code.t()) {
                word[at] ^= noise.u8(1..);
                self.damaged += 1;
            }
        }
        let mut count =
            |_: usize, outcome: Result<usize, _>| self.corrected += outcome.unwrap_or(0);
        timed(&mut self.correcting, || code.correct_many(&mut words, &mut count))?;
        for (word, message) in words.chunks(N).zip(data.chunks(K)) {
            self.differing += word.iter().zip(message).filter(|(a, b)| a != b).count();
        }
        (self.bytes, self.words) = (self.bytes + data.len(), self.words + words.len() / N);
        Ok(())
    }

    fn speed(&self, time: Duration) -> String {
        let seconds = time.as_secs_f64().max(1e-9);
        let rate: f64 = self.bytes as f64 / seconds / 1e6;
        let each: f64 = seconds * 1e9 / self.words as f64;
        format!("{rate:.0} MB/s, {each:.0} ns per word")
    }
}

impl Demo {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let code = ReedSolomon::new(N, K)?.to_builder().backend(backend).build()?;
        let mut noise: Rng = Rng::with_seed(1);
        let mut totals: Totals = Totals::default();
        let mut data: Vec<u8> = vec![];
        let (name, mut source): (String, Box<dyn Read>) = match &self.file {
            Some(path) => (staged_file::shown(path), Box::new(Input::open(Some(path))?)),
            None => {
                let mut bytes = vec![0; BUILT_IN_BYTES];
                noise.fill(&mut bytes);
                ("built-in data".to_owned(), Box::new(io::Cursor::new(bytes)))
            }
        };
        while source.by_ref().take((BATCH * K) as u64).read_to_end(&mut data)? > 0 {
            totals.add(&code, &data, &mut noise)?;
            data.clear();
        }
        ensure!(totals.bytes > 0, "{name} is empty, so there is nothing to damage");
        let Totals { bytes, words, damaged, corrected, differing, .. } = totals;
        let verdict = match differing {
            0 => format!("all {bytes} bytes are identical to the original"),
            _ => format!("{differing} bytes DIFFER from the original"),
        };
        print(format!(
            "Reed-Solomon ({N},{K}) on {name}, back end {backend}, one thread\n\
             encoded    {bytes} bytes into {words} words: {}\n\
             checked    the clean words: {}\n\
             damaged    {damaged} bytes, {} in every word\n\
             corrected  {corrected} bytes: {}\n\
             compared   {verdict}\n",
            totals.speed(totals.encoding),
            totals.speed(totals.checking),
            code.t(),
            totals.speed(totals.correcting),
        ))?;
        Ok(if differing == 0 { Status::Fine } else { Status::Uncorrected })
    }
}
