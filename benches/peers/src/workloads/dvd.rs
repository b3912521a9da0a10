use anyhow::Result;
use block_code::testing::Noise;
use block_code::{Code, Correct, Encode};
use burst::Product;
use fec::reed_solomon::{Decoder, Encoder};
use reed_solomon::ReedSolomon;

use crate::race::{Peer, Race, Targets, pass};

/// Each block is 390 Reed-Solomon words.
const BLOCKS: usize = 16;
const BURST: usize = 2700;
const WIDTH: usize = 182;
const HEIGHT: usize = 208;
const DATA_WIDTH: usize = 172;
const DATA_HEIGHT: usize = 192;

fn column_of<const N: usize>(cells: &[u8], width: usize, column: usize) -> [u8; N] {
    std::array::from_fn(|row| cells[row * width + column])
}

fn set_column(cells: &mut [u8], width: usize, column: usize, symbols: &[u8]) {
    cells[column..]
        .iter_mut()
        .step_by(width)
        .zip(symbols)
        .for_each(|(cell, &symbol)| *cell = symbol);
}

fn peer_encoder() -> impl FnMut(&[u8], &mut [u8]) {
    let [mut inner, mut outer] = [10, 16].map(|parity| Encoder::new(0x11d, 0, 1, parity));
    let (mut cells, mut word) = (vec![0; HEIGHT * DATA_WIDTH], [0; 255]);
    move |message, block| {
        for column in 0..DATA_WIDTH {
            let data: [u8; DATA_HEIGHT] = column_of(message, DATA_WIDTH, column);
            assert!(outer.encode(&data, &mut word).is_ok());
            set_column(&mut cells, DATA_WIDTH, column, &word[..HEIGHT]);
        }
        for (data, row) in cells.chunks_exact(DATA_WIDTH).zip(block.chunks_exact_mut(WIDTH)) {
            assert!(inner.encode(data, &mut word).is_ok());
            row.copy_from_slice(&word[..WIDTH]);
        }
    }
}

/// The rows, then the columns with the failed rows erased.
fn peer_decoder() -> impl FnMut(&[u8], &mut [u8]) {
    let [mut inner, mut outer] = [10, 16].map(|parity| Decoder::new(0x11d, 0, 1, parity));
    let (mut cells, mut failed) = (vec![0; HEIGHT * DATA_WIDTH], Vec::new());
    move |block, message| {
        failed.clear();
        let rows = block.chunks_exact(WIDTH).zip(cells.chunks_exact_mut(DATA_WIDTH));
        for (index, (row, data)) in rows.enumerate() {
            if inner.decode(row, data).is_err() {
                failed.push(index as u8);
            }
        }
        for column in 0..DATA_WIDTH {
            let (word, mut data) =
                (column_of::<HEIGHT>(&cells, DATA_WIDTH, column), [0; DATA_HEIGHT]);
            if outer.decode_with_erasures(&word, &failed, &mut data).is_ok() {
                set_column(message, DATA_WIDTH, column, &data);
            }
        }
    }
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    let backend = race.backend();
    let component = |code: &ReedSolomon| code.to_builder().backend(backend).build();
    let dvd = burst::standards::dvd();
    let dvd = Product::new(component(dvd.row_code())?, component(dvd.column_code())?)?;
    let (n, k, mut noise) = (dvd.n(), dvd.k(), Noise::new(208));
    let messages: Vec<u8> = noise.symbols(BLOCKS * k, 256);
    let (mut unencoded, mut sent, mut received) = (Vec::new(), Vec::new(), Vec::new());
    let mut decode = peer_decoder();
    for message in messages.chunks_exact(k) {
        let block = dvd.encode_to_vec(message)?;
        unencoded.extend(message.iter().copied().chain(std::iter::repeat_n(0, n - k)));
        // A row that miscorrects defeats the peer, so such bursts are drawn again.
        received.extend(loop {
            let (mut damaged, start, mut decoded) =
                (block.clone(), noise.up_to(n - BURST), vec![0; k]);
            noise.damage(&mut damaged, &(start..start + BURST).collect::<Vec<_>>(), 256);
            decode(&damaged, &mut decoded);
            if decoded == message {
                break damaged;
            }
        });
        sent.extend(block);
    }

    let ours = pass(&unencoded, &sent, |blocks| {
        blocks.chunks_exact_mut(n).for_each(|block| assert!(dvd.encode(block).is_ok()));
    });
    let mut encode = peer_encoder();
    let peer = pass(&unencoded, &sent, |blocks| {
        let pairs = messages.chunks_exact(k).zip(blocks.chunks_exact_mut(n));
        pairs.for_each(|(message, block)| encode(message, block));
    });
    race.run(
        &race.workload("dvd-encode", BLOCKS, Targets::gfni(50.0)),
        ours,
        vec![Peer::Rust("fec", peer)],
    );

    let ours = pass(&received, &sent, |blocks| {
        blocks.chunks_exact_mut(n).for_each(|block| assert!(dvd.correct(block) == Ok(BURST)));
    });
    let peer = pass(&vec![0; messages.len()], &messages, |decoded| {
        let pairs = received.chunks_exact(n).zip(decoded.chunks_exact_mut(k));
        pairs.for_each(|(block, message)| decode(block, message));
    });
    race.run(
        &race.workload("dvd-burst", BLOCKS, Targets::gfni(25.0)),
        ours,
        vec![Peer::Rust("fec", peer)],
    );
    Ok(())
}
