"""A drop-in for `RSCodec` and `ReedSolomonError` of the package `reedsolo` 1.7."""

from collections.abc import Iterator, Sequence
from math import isqrt
from typing import Any, TypeVar

from ecc_codes._native import ChunkCodec, ReedSolomonError

__all__ = ["RSCodec", "ReedSolomonError"]

_Item = TypeVar("_Item")

_USUAL_POLYNOMIAL = 0x11D
_USUAL_SIZE = 255
_MOST_BITS = 16


def _default_polynomial(bits: int, generator: int) -> int:
    """The one that reedsolo takes: the least that works among those that are prime as numbers."""
    for candidate in range(2**bits + 1, 2 ** (bits + 1), 2):
        is_prime = all(candidate % factor for factor in range(3, isqrt(candidate) + 1, 2))
        if is_prime and ChunkCodec._is_field(bits, candidate, generator):
            return candidate
    raise ValueError(f"no polynomial was found for the generator {generator}; give prim")


def _unconfigured(kind: type[ChunkCodec]) -> ChunkCodec:
    return ChunkCodec.__new__(kind)


class RSCodec(ChunkCodec):
    """Protects data of any length with `nsym` parity symbols in each chunk of `nsize`.

    Symbols have `c_exp` bits, or more if `nsize` needs them. The roots are the powers of
    `generator` from `fcr` on, in the field of the polynomial `prim`. `single_gen` has no effect.
    """

    def __init__(
        self,
        nsym: int = 10,
        nsize: int = _USUAL_SIZE,
        fcr: int = 0,
        prim: int = _USUAL_POLYNOMIAL,
        generator: int = 2,
        c_exp: int = 8,
        single_gen: bool = True,
    ) -> None:
        if nsize > _USUAL_SIZE and c_exp <= 8:
            c_exp = int(nsize).bit_length()
        if not 2 <= c_exp <= _MOST_BITS:
            raise ValueError(f"symbols would have {c_exp} bits, but must have 2 to {_MOST_BITS}")
        if not (0 < prim < 2 ** (_MOST_BITS + 1) and 0 < generator < 2**c_exp):
            raise ValueError(f"prim or generator is out of range for symbols of {c_exp} bits")
        self.field_charac: int = 2**c_exp - 1
        if c_exp != 8 and prim == _USUAL_POLYNOMIAL:
            prim = _default_polynomial(c_exp, generator)
            nsize = self.field_charac if nsize == _USUAL_SIZE else nsize
        if not 0 < nsym < nsize:
            raise ValueError(f"nsym is {nsym}, but must be from 1 to {nsize - 1}, below nsize")
        self.nsym: int = nsym
        self.nsize: int = nsize
        self.fcr: int = fcr
        self.prim: int = prim
        self.generator: int = generator
        self.c_exp: int = c_exp
        self._configure(nsym, nsize, fcr % self.field_charac, prim, generator, c_exp)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unconfigured, (type(self),), vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        first_root = self.fcr % self.field_charac
        self._configure(self.nsym, self.nsize, first_root, self.prim, self.generator, self.c_exp)

    def chunk(self, data: Sequence[_Item], chunksize: int) -> Iterator[Sequence[_Item]]:
        """Cuts data into pieces of `chunksize`."""
        return (data[start : start + chunksize] for start in range(0, len(data), chunksize))

    def maxerrata(
        self, errors: int | None = None, erasures: int | None = None, verbose: bool = False
    ) -> tuple[int, int]:
        """The most errors and the most erasures in a chunk: each alone, or beside those given."""
        together = "at once"
        if erasures is not None and erasures >= 0:
            errors = (self.nsym - erasures) // 2
        elif errors is not None and errors >= 0:
            erasures = self.nsym - 2 * errors
        else:
            errors, erasures, together = self.nsym // 2, self.nsym, "each alone"
        if errors < 0 or erasures < 0:
            raise ReedSolomonError(f"{self.nsym} parity symbols cannot correct so many")
        if verbose:
            print(
                f"This codec can correct up to {errors} errors and {erasures} erasures {together}"
            )
        return errors, erasures
