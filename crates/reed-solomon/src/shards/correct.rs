//! Finding shards that are present but wrong.
//!
//! Corruption tends to stay in the same shards. So once a column has named them, they are treated
//! as missing while the rest are compared in bulk; a column where the rest agree is within the
//! radius of a codeword, and thus decoded. Only other columns are decoded one by one. Nothing is
//! written until every column is known to be correctable.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use cyclic::internal::berlekamp_massey;
use gf_core::Field;

use super::{CHUNK, FIELD, Plan, ShardCodec, ShardError, common_len, vanishing};

/// This many columns in a row with the same wrong shards are worth a new plan.
const STREAK: usize = 8;

/// What [`ShardCodec::correct`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The shards that were present but wrong, rising. They are mended.
    pub corrupt: Vec<usize>,
    /// Whether any parity was left to check with. If not, the missing shards were rebuilt on
    /// trust, and a wrong survivor went unnoticed.
    pub checked: bool,
    /// The least, over all columns, of the parity shards that neither rebuilt nor mended: m - f - 2e.
    pub margin: usize,
}

/// A run of columns whose missing and suspected shards are rebuilt in bulk.
struct Run {
    columns: Range<usize>,
    rebuilt: Vec<usize>,
}

/// Decodes single columns.
struct ColumnDecoder {
    missing: Vec<usize>,
    /// The column of the check matrix for each shard: a weight times the powers of its index.
    checks: Vec<Vec<u8>>,
    syndromes: Vec<u8>,
    scratch: Vec<u8>,
    /// The wrong or missing shards of the last column, and what to add to each.
    errata: Vec<(usize, u8)>,
}

impl ColumnDecoder {
    fn new(codec: &ShardCodec, missing: Vec<usize>) -> Self {
        let (count, parity) = (codec.scales.len(), codec.parity_shards());
        let column = |shard: usize| {
            let weight =
                FIELD.inv(FIELD.mul(codec.scales[shard], vanishing(shard, 0..count))).unwrap_or(0);
            (0..parity as u32)
                .map(|power| FIELD.mul(weight, FIELD.pow(shard as u8, power)))
                .collect()
        };
        let checks = (0..count).map(column).collect();
        Self {
            missing,
            checks,
            syndromes: vec![0; parity],
            scratch: vec![0; 2 * parity + 2],
            errata: vec![],
        }
    }

    /// Finds the errata of a column that differs from a codeword by `differences`.
    fn decode(&mut self, differences: impl Iterator<Item = (usize, u8)>) -> Option<()> {
        self.syndromes.fill(0);
        differences.for_each(|(shard, byte)| {
            FIELD.add_scaled(&mut self.syndromes, byte, &self.checks[shard])
        });
        let (erased, radius) = (
            self.missing.iter().map(|&shard| shard as u8),
            (self.syndromes.len() - self.missing.len()) / 2,
        );
        let locator = berlekamp_massey(&FIELD, &self.syndromes, erased, radius, &mut self.scratch)?;
        let degree = locator.len() - 1;
        // Read highest power first, the locator has the shards' indices as its roots, zero included.
        let horner = |point: u8| {
            locator.iter().scan(0, move |sum, &term| {
                *sum = FIELD.mul(*sum, point) ^ term;
                Some(*sum)
            })
        };
        let candidates = if let &[_, root] = locator {
            usize::from(root)..self.checks.len()
        } else {
            0..self.checks.len()
        };
        self.errata.clear();
        for shard in candidates.filter(|&shard| horner(shard as u8).last() == Some(0)).take(degree)
        {
            // Horner's partial sums are the locator divided by this root's factor, which kills the others.
            let terms = horner(shard as u8).zip((0..degree).rev());
            let (sum, own) = terms.fold((0, 0), |(sum, own), (term, power)| {
                (
                    sum ^ FIELD.mul(term, self.syndromes[power]),
                    own ^ FIELD.mul(term, self.checks[shard][power]),
                )
            });
            self.errata.push((shard, FIELD.div(sum, own)?));
        }
        (self.errata.len() == degree).then_some(())
    }
}

/// The first pass, which only reads.
struct Survey<'a> {
    codec: &'a ShardCodec,
    decoder: ColumnDecoder,
    runs: Vec<Run>,
    /// Single bytes to write after the runs: column, shard, value.
    fixes: Vec<(usize, u8, u8)>,
    corrupt: Vec<bool>,
    most_errata: usize,
}

impl Survey<'_> {
    /// A plan from k trusted shards to all others, and one to the other trusted ones only.
    fn plans(&self, rebuilt: &[usize]) -> [Plan; 2] {
        let (codec, count) = (self.codec, self.corrupt.len());
        let mut sources: Vec<usize> = (0..count).filter(|shard| !rebuilt.contains(shard)).collect();
        let trusted = sources.split_off(codec.data);
        let others = (0..count).filter(|shard| sources.binary_search(shard).is_err()).collect();
        [others, trusted].map(|targets| {
            Plan::new(&codec.scales, sources.clone(), targets, codec.encoder.kernel().cloned())
        })
    }

    /// Surveys from `start` on, until the end or until other shards look worth suspecting.
    fn run(
        &mut self,
        shards: &[&[u8]],
        start: usize,
        rebuilt: Vec<usize>,
    ) -> Result<Option<(usize, Vec<usize>)>, ShardError> {
        let (len, [to_others, to_trusted]) = (shards[0].len(), self.plans(&rebuilt));
        let width = CHUNK.min(len - start);
        let (mut differences, mut recomputed) = (vec![0; width], vec![]);
        let (mut last, mut streak) = (vec![], 0);
        let mut at = start;
        while at < len {
            // A short first chunk finds a wholly corrupt shard before much work is wasted.
            let chunk = at..len.min(at + if at == start { width.min(256) } else { width });
            at = chunk.end;
            let differences = &mut differences[..chunk.len()];
            if !to_trusted.differs(|shard| &shards[shard][chunk.start..], differences) {
                continue;
            }
            recomputed.resize(to_others.targets().len() * chunk.len(), 0);
            let inputs = to_others.sources().iter().map(|&shard| &shards[shard][chunk.clone()]);
            to_others.multiply(inputs, recomputed.chunks_exact_mut(chunk.len()));
            for (index, offset) in
                chunk.clone().enumerate().filter(|&(index, _)| differences[index] != 0)
            {
                let rows = to_others.targets().iter().zip(recomputed.chunks_exact(chunk.len()));
                let column = rows.map(|(&shard, row)| (shard, row[index] ^ shards[shard][offset]));
                self.decoder.decode(column).ok_or(ShardError::Uncorrectable { offset })?;
                let errata = &self.decoder.errata;
                let intact = rebuilt
                    .iter()
                    .filter(|&&shard| errata.iter().all(|erratum| erratum.0 != shard))
                    .map(|&shard| (shard, 0));
                self.fixes.extend(
                    errata
                        .iter()
                        .copied()
                        .chain(intact)
                        .map(|(shard, error)| (offset, shard as u8, shards[shard][offset] ^ error)),
                );
                errata.iter().for_each(|&(shard, _)| self.corrupt[shard] = true);
                self.most_errata = self.most_errata.max(errata.len());

                let is_same = errata.iter().map(|erratum| erratum.0).eq(last.iter().copied());
                streak = if is_same { streak + 1 } else { 1 };
                last.clear();
                last.extend(errata.iter().map(|erratum| erratum.0));
                if streak == STREAK {
                    self.runs.push(Run { columns: start..offset, rebuilt });
                    return Ok(Some((offset + 1, last)));
                }
            }
        }
        self.runs.push(Run { columns: start..len, rebuilt });
        Ok(None)
    }
}

impl ShardCodec {
    /// Rebuilds the `missing` shards, and finds and mends wrong ones. With f missing, each byte
    /// column may have e wrong shards of its own, where 2e + f <= m. With more, the call fails or,
    /// as with any code, arrives at other valid shards.
    ///
    /// # Errors
    /// Too many missing or wrong shards, an index out of range, a wrong count, or unequal lengths.
    pub fn correct<T: AsMut<[u8]>>(
        &self,
        shards: &mut [T],
        missing: &[usize],
    ) -> Result<Report, ShardError> {
        common_len(shards.iter_mut().map(|shard| shard.as_mut().len()), self.scales.len())?;
        let missing = self.plan(missing, missing)?.targets().to_vec();
        let (decoder, corrupt) =
            (ColumnDecoder::new(self, missing.clone()), vec![false; shards.len()]);
        let mut survey = Survey {
            codec: self,
            decoder,
            runs: vec![],
            fixes: vec![],
            corrupt,
            most_errata: missing.len(),
        };
        let views: Vec<&[u8]> = shards.iter_mut().map(|shard| &*shard.as_mut()).collect();
        let mut next = Some((0, missing.clone()));
        while let Some((start, rebuilt)) = next {
            next = survey.run(&views, start, rebuilt)?;
        }

        for Run { columns, rebuilt } in
            survey.runs.into_iter().filter(|run| !run.rebuilt.is_empty())
        {
            self.plan(&rebuilt, &rebuilt)?
                .apply_to(shards.iter_mut().map(|shard| &mut shard.as_mut()[columns.clone()]));
        }
        survey
            .fixes
            .into_iter()
            .for_each(|(column, shard, value)| shards[usize::from(shard)].as_mut()[column] = value);
        Ok(Report {
            corrupt: (0..shards.len())
                .filter(|shard| survey.corrupt[*shard] && !missing.contains(shard))
                .collect(),
            checked: missing.len() < self.parity_shards(),
            margin: self.parity_shards() + missing.len() - 2 * survey.most_errata,
        })
    }
}
