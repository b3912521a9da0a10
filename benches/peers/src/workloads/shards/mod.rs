//! Products of a matrix and rows of bytes: storage shards and interleaved blocks.

mod stripes;

use std::ops::Range;

use anyhow::Result;
use block_code::{Encode, Interleaved};
use reed_solomon::ReedSolomon;
use reed_solomon::shards::{Construction, ShardCodec};
use reed_solomon_erasure::galois_8;

#[cfg(feature = "isa-l")]
use crate::foreign::isa_l::Tables;
use crate::race::{Peer, Race, Targets};
use stripes::{Shape, Stripes};

#[cfg(not(feature = "isa-l"))]
const NO_ISA_L: Peer<'_> =
    Peer::Missing("ISA-L", "apt-get install nasm autoconf automake libtool libclang-dev");

const fn shape(data: usize, parity: usize, len: usize, repeats: usize) -> Shape {
    Shape { data, parity, len, stripes: 1, repeats, misalignment: 0 }
}

const LARGE: Shape = shape(10, 4, 1 << 20, 4);

const ENCODINGS: [(&str, Shape, Targets); 7] = [
    ("shards-encode-64k", shape(10, 4, 64 << 10, 32), Targets::both(1.2, 1.35)),
    ("shards-encode-1m", LARGE, Targets::gfni(1.0)),
    (
        "shards-encode-unaligned",
        Shape { misalignment: 16, ..shape(10, 4, 64 << 10, 32) },
        Targets::gfni(0.9),
    ),
    ("shards-encode-uncached", Shape { stripes: 32, repeats: 1, ..LARGE }, Targets::gfni(0.9)),
    ("shards-encode-4+2", shape(4, 2, 64 << 10, 64), Targets::both(1.1, 1.15)),
    ("shards-encode-17+3", shape(17, 3, 64 << 10, 32), Targets::gfni(0.9)),
    ("shards-encode-1280", shape(10, 4, 1280, 1024), Targets::both(1.1, 1.3)),
];

struct Contest {
    stripes: Stripes,
    cauchy: ShardCodec,
    vandermonde: ShardCodec,
    rusty_erasure: rusty_erasure::Coder,
    erasure: galois_8::ReedSolomon,
}

fn encoder(codec: &ShardCodec) -> impl Fn(&mut [&mut [u8]]) + Copy {
    |shards| assert!(codec.encode(shards).is_ok())
}

impl Contest {
    fn new(race: &Race<'_>, shape: Shape) -> Result<Self> {
        let Shape { data, parity, .. } = shape;
        let ours = |matrix: Construction| {
            ShardCodec::with_construction(data, parity, matrix)?.with_backend(race.backend())
        };
        Ok(Self {
            stripes: Stripes::new(shape),
            cauchy: ours(Construction::Cauchy)?,
            vandermonde: ours(Construction::Vandermonde)?,
            rusty_erasure: rusty_erasure::coder(rusty_erasure::Matrix::cauchy(data, parity)?)?,
            erasure: galois_8::ReedSolomon::new(data, parity)?,
        })
    }

    fn items(&self) -> usize {
        self.stripes.shape.stripes * self.stripes.shape.repeats
    }

    fn parity(&self) -> Range<usize> {
        self.stripes.shape.data..self.stripes.shape.data + self.stripes.shape.parity
    }

    fn encode(&self, race: &mut Race<'_>, name: &str, targets: Targets) {
        let (stripes, lost, ours) = (&self.stripes, self.parity(), encoder(&self.cauchy));
        let data = lost.start;
        #[cfg(not(feature = "isa-l"))]
        let isa_l = NO_ISA_L;
        #[cfg(feature = "isa-l")]
        let isa_l = {
            let mut tables = Tables::encoder(data, lost.len());
            let work = move |shards: &mut [&mut [u8]]| {
                let (inputs, outputs) = shards.split_at_mut(data);
                tables.multiply(inputs, outputs);
            };
            Peer::Foreign("ISA-L", stripes.pass(ours, lost.clone(), work))
        };
        let rusty = stripes.pass(ours, lost.clone(), |shards| {
            let (inputs, outputs) = shards.split_at_mut(data);
            let rows: [&[u8]; 17] = std::array::from_fn(|row| &*inputs[row.min(data - 1)]);
            assert!(self.rusty_erasure.encode(&rows[..data], outputs).is_ok());
        });
        let erasure = stripes.pass(encoder(&self.vandermonde), lost.clone(), |shards| {
            assert!(self.erasure.encode(shards).is_ok());
        });
        let peers = vec![
            isa_l,
            Peer::Rust("rusty_erasure", rusty),
            Peer::Rust("reed-solomon-erasure", erasure),
        ];
        race.run(
            &race.workload(name, self.items(), targets),
            stripes.pass(ours, lost, ours),
            peers,
        );
    }

    /// The first data shards are lost. Every side prepares its matrix outside the timing.
    fn rebuild(&self, race: &mut Race<'_>) -> Result<()> {
        let (stripes, lost, encode) =
            (&self.stripes, 0..self.parity().len(), encoder(&self.cauchy));
        let missing: Vec<usize> = lost.clone().collect();
        let present: Vec<bool> = (0..self.parity().end).map(|shard| shard >= lost.end).collect();
        let plan = self.cauchy.plan(&missing, &missing)?;
        let ours = stripes.pass(encode, lost.clone(), |shards| assert!(plan.apply(shards).is_ok()));
        #[cfg(not(feature = "isa-l"))]
        let isa_l = NO_ISA_L;
        #[cfg(feature = "isa-l")]
        let isa_l = {
            let (mut tables, count) = (Tables::rebuilder(self.parity().start, lost.end), lost.end);
            let work = move |shards: &mut [&mut [u8]]| {
                let (outputs, inputs) = shards.split_at_mut(count);
                tables.multiply(inputs, outputs);
            };
            Peer::Foreign("ISA-L", stripes.pass(encode, lost.clone(), work))
        };
        let rusty_plan = self.rusty_erasure.decode_plan(&present, &missing)?;
        let rusty = stripes.pass(encode, lost.clone(), |shards| {
            let (outputs, inputs) = shards.split_at_mut(lost.end);
            let rows = missing.iter().map(|_| None).chain(inputs.iter().map(|row| Some(&**row)));
            let rows: Vec<Option<&[u8]>> = rows.collect();
            assert!(self.rusty_erasure.recover_with(&rusty_plan, &rows, outputs).is_ok());
        });
        let erasure = stripes.pass(encoder(&self.vandermonde), lost.clone(), |shards| {
            let mut flagged: Vec<_> = shards.iter_mut().zip(present.iter().copied()).collect();
            assert!(self.erasure.reconstruct_data(&mut flagged).is_ok());
        });
        let peers = vec![
            isa_l,
            Peer::Rust("rusty_erasure", rusty),
            Peer::Rust("reed-solomon-erasure", erasure),
        ];
        race.run(
            &race.workload("shards-rebuild-1m", self.items(), Targets::gfni(1.0)),
            ours,
            peers,
        );
        Ok(())
    }

    /// No peer finds a wrong shard, so the yardstick is our own encoder.
    fn correct(&self, race: &mut Race<'_>) {
        let encode = encoder(&self.cauchy);
        let ours = self.stripes.pass(encode, 3..4, |shards| {
            assert!(self.cauchy.correct(shards, &[]).is_ok_and(|report| report.corrupt == [3]));
        });
        let peer = Peer::Foreign("our encode", self.stripes.pass(encode, self.parity(), encode));
        race.run(
            &race.workload("shards-correct-1m", self.items(), Targets::gfni(1.0 / 3.0)),
            ours,
            vec![peer],
        );
    }
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    for (name, shape, targets) in ENCODINGS {
        if race.wants(name) {
            Contest::new(race, shape)?.encode(race, name, targets);
        }
    }
    Contest::new(race, LARGE)?.rebuild(race)?;
    Contest::new(race, Shape { repeats: 1, ..LARGE })?.correct(race);
    Ok(())
}

pub fn interleaved(race: &mut Race<'_>) -> Result<()> {
    const DEPTH: usize = 1024;
    let code = ReedSolomon::new(255, 223)?.to_builder().backend(race.backend()).build()?;
    let block = Interleaved::new(&code, DEPTH)?;
    // One buffer serves both sides, aligned as ISA-L likes it.
    let stripes = Stripes::new(shape(1, 0, 255 * DEPTH, 8));
    let workload = race.workload("interleaved-encode", 8 * DEPTH, Targets::gfni(1.0));
    let by_words = |cells: &mut [u8]| {
        for column in 0..DEPTH {
            let mut word: Vec<u8> = cells[column..].iter().step_by(DEPTH).copied().collect();
            assert!(code.encode(&mut word).is_ok());
            cells[column..]
                .iter_mut()
                .step_by(DEPTH)
                .zip(word)
                .for_each(|(cell, symbol)| *cell = symbol);
        }
    };
    let parity = 223 * DEPTH..255 * DEPTH;
    let ours =
        stripes.block_pass(by_words, parity.clone(), |cells| assert!(block.encode(cells).is_ok()));
    #[cfg(not(feature = "isa-l"))]
    let isa_l = NO_ISA_L;
    #[cfg(feature = "isa-l")]
    let isa_l = {
        let unit = |at: usize| {
            code.encode_to_vec(&std::array::from_fn::<u8, 223, _>(|i| u8::from(i == at)))
        };
        let words: Vec<Vec<u8>> = (0..223).map(unit).collect::<Result<_, _>>()?;
        let matrix = (223..255).flat_map(|row| words.iter().map(move |word| word[row]));
        let mut tables = Tables::new(223, matrix.collect());
        let work = move |cells: &mut [u8]| {
            let mut rows: Vec<&mut [u8]> = cells.chunks_exact_mut(DEPTH).collect();
            let (inputs, outputs) = rows.split_at_mut(223);
            tables.multiply(inputs, outputs);
        };
        Peer::Foreign("ISA-L", stripes.block_pass(by_words, parity, work))
    };
    race.run(&workload, ours, vec![isa_l]);
    Ok(())
}
