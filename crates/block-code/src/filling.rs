use crate::Error;

/// Corrects a word of bits by trying each value of its few erasures. `find` gives the errors in
/// the word that it is shown, if they are within the radius.
pub fn correct_by_filling<I: Iterator<Item = usize> + Clone>(
    word: &mut [u8],
    erased: &[usize],
    find: impl Fn(&dyn Fn(usize) -> u8) -> Option<I>,
) -> Result<usize, Error> {
    for filling in 0..1u8 << erased.len() {
        let filled = |at: usize| {
            erased.iter().position(|&e| e == at).map_or(word[at], |bit| filling >> bit & 1)
        };
        if let Some(errors) =
            find(&filled).filter(|errors| errors.clone().all(|at| !erased.contains(&at)))
        {
            let differs = |&(bit, &at): &(usize, &usize)| {
                core::mem::replace(&mut word[at], filling >> bit & 1) != word[at]
            };
            let restored = erased.iter().enumerate().filter(differs).count();
            return Ok(restored + errors.inspect(|&at| word[at] ^= 1).count());
        }
    }
    Err(Error::Uncorrectable)
}
