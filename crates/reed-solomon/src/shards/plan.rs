use alloc::vec::Vec;

use gf_core::Field;
use gf_simd::linear::rows::{Coefficients, RowKernel, Rows};

use super::{FIELD, ShardError, common_len, vanishing};

/// A prepared way to compute some shards from k others, for use on any number of stripes.
/// From [`ShardCodec::plan`](super::ShardCodec::plan).
///
/// ```
/// let plan = reed_solomon::shards::ShardCodec::new(2, 2)?.plan(&[0, 2], &[0])?;
/// assert_eq!((plan.sources(), plan.targets()), (&[1, 3][..], &[0][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Plan {
    count: usize,
    /// Both rise.
    sources: Vec<usize>,
    targets: Vec<usize>,
    /// By source, then by target.
    coefficients: Vec<u8>,
    /// `None` on the reference back end.
    kernel: Option<RowKernel>,
}

impl core::fmt::Debug for Plan {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("Plan");
        fields
            .field("sources", &self.sources)
            .field("targets", &self.targets)
            .finish_non_exhaustive()
    }
}

impl Plan {
    /// Lagrange interpolation gives the coefficients, so no matrix is inverted.
    pub(super) fn new(
        scales: &[u8],
        sources: Vec<usize>,
        targets: Vec<usize>,
        kernel: Option<RowKernel>,
    ) -> Self {
        let weight =
            |&shard: &usize| FIELD.mul(scales[shard], vanishing(shard, sources.iter().copied()));
        let numerators: Vec<u8> = targets.iter().map(weight).collect();
        let mut coefficients: Vec<u8> = Vec::with_capacity(sources.len() * targets.len());
        for source in &sources {
            let source_weight: u8 = weight(source);
            for (target, &numerator) in targets.iter().zip(&numerators) {
                let denominator: u8 = FIELD.mul(source_weight, (source ^ target) as u8);
                coefficients
                    .push(FIELD.div(numerator, denominator).expect("no source is a target"));
            }
        }
        Self { count: scales.len(), sources, targets, coefficients, kernel }
    }

    /// The shards that are read.
    pub fn sources(&self) -> &[usize] {
        &self.sources
    }

    /// The shards that are overwritten.
    pub fn targets(&self) -> &[usize] {
        &self.targets
    }

    /// Overwrites the targets. The sources are trusted and not checked. It does not allocate.
    ///
    /// # Errors
    /// A wrong number of shards, or unequal lengths.
    pub fn apply<T: AsMut<[u8]>>(&self, shards: &mut [T]) -> Result<(), ShardError> {
        common_len(shards.iter_mut().map(|shard| shard.as_mut().len()), self.count)?;
        self.apply_to(shards.iter_mut().map(AsMut::as_mut));
        Ok(())
    }

    pub(super) fn apply_to<'a>(&self, shards: impl Iterator<Item = &'a mut [u8]>) {
        let mut inputs: Rows<&[u8]> = Rows::new();
        let mut outputs: Rows<&mut [u8]> = Rows::new();
        for (index, shard) in shards.enumerate() {
            if self.sources.get(inputs.len()) == Some(&index) {
                inputs.push(shard);
            } else if self.targets.get(outputs.len()) == Some(&index) {
                outputs.push(shard);
            }
        }
        match &self.kernel {
            Some(kernel) => kernel.multiply_listed(self.matrix(), &inputs, &mut outputs),
            None => self.multiply(inputs.iter().copied(), outputs.drain(..)),
        }
    }

    #[inline]
    pub(super) fn kernel(&self) -> Option<&RowKernel> {
        self.kernel.as_ref()
    }

    #[inline]
    pub(super) fn matrix(&self) -> Coefficients<'_> {
        Coefficients { entries: &self.coefficients, stride: self.targets.len() }
    }

    pub(super) fn coefficient(&self, target: usize, source: usize) -> u8 {
        self.coefficients[source * self.targets.len() + target]
    }

    fn reference<'a>(
        &self,
        target: usize,
        column: usize,
        inputs: impl Iterator<Item = &'a [u8]>,
    ) -> u8 {
        inputs.enumerate().fold(0, |sum, (source, input)| {
            sum ^ FIELD.mul(self.coefficient(target, source), input[column])
        })
    }

    #[inline]
    pub(super) fn multiply<'i, 'o>(
        &self,
        inputs: impl Iterator<Item = &'i [u8]> + Clone,
        outputs: impl Iterator<Item = &'o mut [u8]>,
    ) {
        match &self.kernel {
            Some(kernel) => kernel.multiply(self.matrix(), inputs, outputs),
            None => outputs.enumerate().for_each(|(target, output)| {
                output.iter_mut().enumerate().for_each(|(column, byte)| {
                    *byte = self.reference(target, column, inputs.clone())
                });
            }),
        }
    }

    /// Makes `differences` non-zero at just the columns where a target is not what the sources
    /// give, and says whether there is one.
    pub(super) fn differs<'a>(
        &self,
        shard: impl Fn(usize) -> &'a [u8],
        differences: &mut [u8],
    ) -> bool {
        let len = differences.len();
        let [inputs, expected] = [&self.sources, &self.targets]
            .map(|indices| indices.iter().map(|&index| &shard(index)[..len]));
        differences.fill(0);
        match &self.kernel {
            Some(kernel) => kernel.compare(self.matrix(), inputs, expected, differences),
            None => expected.enumerate().for_each(|(target, stored)| {
                (0..len).for_each(|column| {
                    differences[column] |=
                        stored[column] ^ self.reference(target, column, inputs.clone())
                });
            }),
        }
        differences.iter().fold(0, |any, difference| any | difference) != 0
    }
}
