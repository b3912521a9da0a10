use std::{vec, vec::Vec};

use super::*;
use crate::testing::{PlainField, Random};

const ROWS: u32 = 12;

/// Follows a program on one column.
fn plain(program: &Program, mul: &dyn Fn(u16, u16) -> u16, inputs: &[u16]) -> Vec<u16> {
    let (mut rows, mut outputs) = (vec![0; ROWS as usize], vec![0; ROWS as usize]);
    let two = |rows: &mut [u16], direction, first: u32, count: u32, skew| {
        for (a, b) in (first..first + count).map(|a| (a as usize, (a + count) as usize)) {
            rows[b] ^= if direction == Direction::Inverse { rows[a] } else { 0 };
            rows[a] ^= mul(skew, rows[b]);
            rows[b] ^= if direction == Direction::Forward { rows[a] } else { 0 };
        }
    };
    let unfused = |step: &Step| -> Vec<Step> {
        let four = |direction, row, skews| Step::Four { direction, row, count: 1, skews };
        match *step {
            Step::LoadFour { row, input, skews } => (0..4)
                .map(|at| Step::Load { row: row + at, input: input + at, factor: 1 })
                .chain([four(Direction::Inverse, row, skews)])
                .collect(),
            Step::AddFour { row, input, skews } => (0..4)
                .map(|at| match input + at < ROWS {
                    true => Step::Load { row: row + 4 + at, input: input + at, factor: 1 },
                    false => Step::Clear { row: row + 4 + at, count: 1 },
                })
                .chain([four(Direction::Inverse, row + 4, skews)])
                .chain([Step::AddScaled { target: row, source: row + 4, count: 4, factor: 1 }])
                .collect(),
            Step::StoreFour { row, output, skews } => [four(Direction::Forward, row, skews)]
                .into_iter()
                .chain((0..4).map(|at| Step::Store {
                    row: row + at,
                    output: output + at,
                    factor: 1,
                }))
                .collect(),
            Step::Turn { row, count, skew } => vec![
                Step::Two { direction: Direction::Inverse, row, count, skew: 0 },
                Step::Two { direction: Direction::Forward, row, count, skew },
            ],
            other => vec![other],
        }
    };
    for step in program.steps().iter().flat_map(unfused) {
        match step {
            Step::LoadFour { .. }
            | Step::AddFour { .. }
            | Step::StoreFour { .. }
            | Step::Turn { .. } => unreachable!(),
            Step::Load { row, input, factor } => {
                rows[row as usize] = mul(factor, inputs[input as usize])
            }
            Step::Store { row, output, factor } => {
                outputs[output as usize] = mul(factor, rows[row as usize])
            }
            Step::Clear { row, count } => rows[row as usize..][..count as usize].fill(0),
            Step::Copy { target, source, count } => {
                rows.copy_within(source as usize..(source + count) as usize, target as usize)
            }
            Step::AddScaled { target, source, count, factor } => (0..count).for_each(|at| {
                rows[(target + at) as usize] ^= mul(factor, rows[(source + at) as usize])
            }),
            Step::Two { direction, row, count, skew } => {
                two(&mut rows, direction, row, count, skew)
            }
            Step::Four { direction, row, count, skews } => {
                let mut levels = [
                    (row, 2 * count, skews[0]),
                    (row, count, skews[1]),
                    (row + 2 * count, count, skews[2]),
                ];
                if direction == Direction::Inverse {
                    levels.reverse();
                }
                levels
                    .into_iter()
                    .for_each(|(row, count, skew)| two(&mut rows, direction, row, count, skew));
            }
        }
    }
    outputs
}

fn random_program(random: &mut Random, q: usize) -> Program {
    let mut factor = || {
        let limit = [2, 256, q, q][random.below(4)];
        random.below(limit) as u16
    };
    let mut program = Program::default();
    // Rows that nothing has written yet lie before and after these.
    program.push(Step::LoadFour { row: 4, input: 1, skews: [factor(), factor(), factor()] });
    (0..4)
        .chain(8..ROWS)
        .for_each(|row| program.push(Step::Load { row, input: ROWS - 1 - row, factor: factor() }));
    program.push(Step::LoadFour { row: 8, input: 0, skews: [0, 0, factor()] });
    program.push(Step::LoadFour { row: 2, input: 5, skews: [factor(), factor(), factor()] });
    for input in ROWS - 5..ROWS {
        let skews = [factor(), factor(), factor()]
            .map(|skew| if input == ROWS - 2 { skew % 256 } else { skew });
        program.push(Step::AddFour { row: 1, input, skews });
        program.push(Step::Copy { target: 5, source: 0, count: 4 });
    }
    for (round, count) in (0..12).map(|round| (round, 1 + round % 3)) {
        let direction = [Direction::Forward, Direction::Inverse][round as usize % 2];
        let skews = if round < 4 { [0, 0, factor()] } else { [factor(), factor(), factor()] };
        program.push(Step::Four { direction, row: ROWS - 4 * count, count, skews });
        program.push(Step::Two { direction, row: round % 5, count, skew: factor() });
        program.push(Step::Turn { row: round % 4, count, skew: factor() });
        program.push(Step::AddScaled { target: 0, source: 5, count, factor: factor() });
    }
    program.push(Step::Copy { target: 1, source: 8, count: 2 });
    program.push(Step::Clear { row: 9, count: 2 });
    let last = factor();
    let skews = if last % 3 == 0 { [0, 0, last] } else { [factor(), factor(), last] };
    program.push(Step::StoreFour { row: 0, output: 0, skews });
    (4..ROWS).for_each(|row| program.push(Step::Store { row, output: row, factor: factor() }));
    program
}

/// The bytes of a row that hold each symbol, lowest first.
fn places(len: usize, q: usize) -> Vec<Vec<usize>> {
    if q == 256 {
        return (0..len).map(|at| vec![at]).collect();
    }
    let block = |start: usize| {
        let symbols = (len - start).min(64) / 2;
        (start..start + symbols).map(move |low| vec![low, low + symbols])
    };
    (0..len).step_by(64).flat_map(block).collect()
}

fn check(q: usize, mul: &dyn Fn(u16, u16) -> u16, kernel: &dyn Fn(Backend, bool) -> Transformer) {
    let mut random = Random::new(q as u64);
    for len in [0, 2, 30, 34, 62, 64, 66, 126, 128, 130, 190, 192, 194, 1026, 2050, 4162] {
        let program = random_program(&mut random, q);
        let inputs: Vec<Vec<u8>> = (0..ROWS).map(|_| random.bytes(len)).collect();
        let mut expected = vec![vec![0; len]; ROWS as usize];
        for bytes in places(len, q) {
            let symbol = |row: &Vec<u8>| {
                bytes.iter().rev().fold(0, |sum, &at| sum << 8 | u16::from(row[at]))
            };
            let column = plain(&program, mul, &inputs.iter().map(symbol).collect::<Vec<_>>());
            for (row, symbol) in expected.iter_mut().zip(column) {
                bytes.iter().zip(symbol.to_le_bytes()).for_each(|(&at, byte)| row[at] = byte);
            }
        }
        let inputs: Vec<&[u8]> = inputs.iter().map(|row| &row[..]).collect();
        for (backend, fuses) in Backend::testable().flat_map(|b| [(b, false), (b, true)]) {
            let (kernel, mut found) = (kernel(backend, fuses), vec![vec![7; len]; ROWS as usize]);
            let mut rows: Vec<&mut [u8]> = found.iter_mut().map(|row| &mut row[..]).collect();
            kernel.run(&program, &inputs, Sink::Overwrite(&mut rows));
            assert_eq!(rows, expected, "{backend:?} {len}");

            rows[3].iter_mut().skip(len / 2).take(1).for_each(|byte| *byte ^= 4);
            let (views, mut differences) =
                (rows.iter().map(|row| &**row).collect::<Vec<_>>(), vec![0; len]);
            kernel.run(
                &program,
                &inputs,
                Sink::Compare { expected: &views, differences: &mut differences },
            );
            assert!(
                (0..len).all(|at| (differences[at] != 0) == (at == len / 2)),
                "{backend:?} {len}"
            );
        }
    }
}

#[test]
fn programs_on_bytes_equal_the_plain_ones() {
    let field = PlainField::new(0x11d);
    check(256, &|a, b| field.mul(a, b), &|backend, fuses| {
        Transformer::for_bytes(backend, &ByteField::common(), fuses).unwrap()
    });
}

#[test]
fn programs_on_pairs_equal_the_plain_ones() {
    let field = PlainField::new(0x1002d);
    let mut elements = vec![0u16, 1];
    while elements.len() < 1 << 16 {
        let last = elements[elements.len() / 2];
        let next = (0..=u16::MAX).find(|&x| field.mul(x, x) ^ x == last).unwrap();
        elements.extend(elements.clone().into_iter().map(|element| element ^ next));
    }
    let mut symbols = vec![0; 1 << 16];
    (0..=u16::MAX).for_each(|symbol| symbols[usize::from(elements[usize::from(symbol)])] = symbol);
    let tables = field.tables();
    let powers: Vec<u16> = tables.powers.iter().map(|&power| symbols[usize::from(power)]).collect();
    let logarithms: Vec<u16> =
        elements.iter().map(|&element| tables.logarithms[usize::from(element)]).collect();
    let cantor = Logarithms { powers: &powers, logarithms: &logarithms };
    check(1 << 16, &|a, b| cantor.mul(a, b), &|backend, fuses| {
        Transformer::for_pairs(backend, cantor, fuses).unwrap()
    });
}
