"""A drop-in for the package `bchlib` 2, which also takes the arguments of 0.14."""

from collections.abc import Iterable
from typing import Any, Self

from ecc_codes._native import BchControl

__all__ = ["BCH"]

_MOST_ERRORS = 64


def _is_older(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> bool:
    """0.14 takes the polynomial before t, and any code's polynomial is the greater number."""
    if "polynomial" in keywords or "reverse" in keywords:
        return True
    if len(arguments) == 1:
        return "t" in keywords
    return len(arguments) > 1 and 0 < arguments[1] < arguments[0]


def _parameters(
    t: int, prim_poly: int = 0, m: int = -1, swap_bits: bool = False
) -> tuple[int, int, int | None, bool]:
    if m == -1 and prim_poly == 0:
        raise ValueError("'m' and/or 'prim_poly' must be provided")
    m = int(prim_poly).bit_length() - 1 if m == -1 else m
    if not (5 <= m <= 15 and 1 <= t and m * t < 2**m - 1 and 0 <= prim_poly < 2 ** (m + 1)):
        raise RuntimeError(
            f"unable to initialize bch: no code has m={m}, t={t} and this polynomial"
        )
    return t, m, prim_poly or None, bool(swap_bits)


def _older_parameters(
    polynomial: int, t: int, reverse: bool = False
) -> tuple[int, int, int | None, bool]:
    return _parameters(t, polynomial, swap_bits=reverse)


def _rebuilt(kind: type["BCH"], parameters: tuple[int, int, int | None, bool]) -> "BCH":
    codec = BchControl.__new__(kind, *parameters)
    codec._parameters = parameters
    return codec


class BCH(BchControl):
    """BCH(t, prim_poly=0, m=-1, swap_bits=False) finds up to `t` bit errors. Give `prim_poly` or `m`.

    Called as BCH(polynomial, t, reverse=False), it has the methods of bchlib 0.14.
    """

    _parameters: tuple[int, int, int | None, bool]

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        codec: Any
        if _is_older(arguments, keywords):
            kind = _Older if cls is BCH else type(cls.__name__, (cls, _Older), {})
            codec = _rebuilt(kind, _older_parameters(*arguments, **keywords))
        else:
            codec = _rebuilt(cls, _parameters(*arguments, **keywords))
            if codec.t > _MOST_ERRORS:
                raise RuntimeError(f"unable to initialize bch: t is above {_MOST_ERRORS}")
        return codec  # type: ignore[no-any-return]

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        pass

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (type(self), self._parameters), vars(self)


class _Older(BCH):
    """The methods of bchlib 0.14."""

    @property
    def syndromes(self) -> tuple[int, ...]:
        return self.syn

    def compute_even_syndromes(self, syndromes: Iterable[int]) -> tuple[int, ...]:
        return self.compute_even_syn(syndromes)

    def encode(self, data: Any, ecc: Any = None) -> bytearray:
        return bytearray(BchControl.encode(self, data, None if ecc is None else bytes(ecc)))

    def decode_inplace(self, data: Any, ecc: Any) -> int:
        count: int = BchControl.decode(self, data, ecc)
        self.correct(data, None if memoryview(ecc).readonly else ecc)
        return count

    def decode(self, data: Any, ecc: Any) -> tuple[int, bytearray, bytearray]:  # type: ignore[override]
        data, ecc = bytearray(memoryview(data)), bytearray(memoryview(ecc))
        return self.decode_inplace(data, ecc), data, ecc

    def decode_syndromes(self, data: Any, syndromes: Iterable[int]) -> tuple[int, bytearray]:
        data = bytearray(memoryview(data))
        count = BchControl.decode(self, data, syn=syndromes)
        self.correct(data)
        return count, data
