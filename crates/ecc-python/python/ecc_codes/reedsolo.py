"""A drop-in for the package `reedsolo` 1.7.

The functions work in the field that init_tables last set, which is at first GF(256) from 0x11d.
Polynomials are sequences with the highest term first.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial, reduce
from itertools import accumulate, zip_longest
from math import isqrt
from typing import Any, TypeVar

from ecc_codes._native import BinaryField, ChunkCodec, ReedSolomonError

__all__ = [
    "RSCodec",
    "ReedSolomonError",
    "field_charac",
    "find_prime_polys",
    "gf_add",
    "gf_div",
    "gf_exp",
    "gf_inverse",
    "gf_log",
    "gf_mul",
    "gf_mult_noLUT",
    "gf_mult_noLUT_slow",
    "gf_neg",
    "gf_poly_add",
    "gf_poly_div",
    "gf_poly_eval",
    "gf_poly_mul",
    "gf_poly_mul_simple",
    "gf_poly_neg",
    "gf_poly_scale",
    "gf_poly_square",
    "gf_pow",
    "gf_sub",
    "init_tables",
    "rs_calc_syndromes",
    "rs_check",
    "rs_correct_errata",
    "rs_correct_msg",
    "rs_correct_msg_nofsynd",
    "rs_encode_msg",
    "rs_find_errata_locator",
    "rs_find_error_evaluator",
    "rs_find_error_locator",
    "rs_find_errors",
    "rs_forney_syndromes",
    "rs_generator_poly",
    "rs_generator_poly_all",
    "rs_simple_encode_msg",
    "rwh_primes1",
]

_Item = TypeVar("_Item")
_Terms = Sequence[int]

_USUAL_POLYNOMIAL = 0x11D
_USUAL_SIZE = 255
_MOST_BITS = 16

gf_log: Any
gf_exp: Any
field_charac: int
_field: BinaryField
_polynomial: int


def _container(order: int, symbols: Iterable[int]) -> Any:
    return bytearray(symbols) if order <= _USUAL_SIZE else array("i", symbols)


def _symbols(symbols: Iterable[int] | str) -> Any:
    """A copy, in the container of the module's field."""
    if isinstance(symbols, str) and field_charac > _USUAL_SIZE:
        symbols = symbols.encode("latin-1")
    return _container(field_charac, iter(symbols))  # type: ignore[arg-type]


def _build_tables(prim: int, generator: int, c_exp: int) -> tuple[BinaryField, Any, Any]:
    field = BinaryField(c_exp, prim, generator)
    logarithms, powers = field.tables()
    return field, _container(len(powers), logarithms), _container(len(powers), powers * 2)


_tables = lru_cache(maxsize=16)(_build_tables)


def init_tables(prim: int = _USUAL_POLYNOMIAL, generator: int = 2, c_exp: int = 8) -> list[Any]:
    """Sets the field of this module's functions, and returns gf_log, gf_exp and field_charac."""
    global gf_log, gf_exp, field_charac, _field, _polynomial
    _field, logarithms, powers = _tables(prim, generator, c_exp)
    gf_log, gf_exp, field_charac, _polynomial = logarithms[:], powers[:], 2**c_exp - 1, prim
    return [gf_log, gf_exp, field_charac]


init_tables()


def _is_prime(number: int) -> bool:
    return all(number % factor for factor in range(2, isqrt(number) + 1))


def rwh_primes1(n: int) -> list[int]:
    """The primes below n."""
    return list(filter(_is_prime, range(2, n)))


def find_prime_polys(
    generator: int = 2, c_exp: int = 8, fast_primes: bool = False, single: bool = False
) -> Any:
    """The polynomials in whose field the generator is primitive; with `single`, the least.

    With `fast_primes`, only those that are prime as numbers.
    """
    if c_exp > _MOST_BITS:
        raise ValueError(f"c_exp is {c_exp}, but must be at most {_MOST_BITS}")
    found = []
    for candidate in range(2**c_exp + 1, 2 ** (c_exp + 1), 2):
        if not fast_primes or _is_prime(candidate):
            with suppress(ValueError):
                BinaryField(c_exp, candidate, generator)
                if single:
                    return candidate
                found.append(candidate)
    return found


def gf_add(x: int, y: int) -> int:
    return x ^ y


gf_sub = gf_add


def gf_neg(x: int) -> int:
    return x


def gf_mul(x: int, y: int) -> int:
    return int(gf_exp[gf_log[x] + gf_log[y]]) if x and y else 0


def gf_pow(x: int, power: int) -> int:
    return int(gf_exp[gf_log[x] * power % field_charac])


def gf_inverse(x: int) -> int:
    return gf_pow(x, -1)


def gf_div(x: int, y: int) -> int:
    if y == 0:
        raise ZeroDivisionError("division by zero in a finite field")
    return gf_mul(x, gf_inverse(y))


def gf_mult_noLUT_slow(x: int, y: int, prim: int = 0) -> int:
    """The product of two binary polynomials, modulo `prim` unless that is 0."""
    product = reduce(gf_add, (x << bit for bit in range(y.bit_length()) if y >> bit & 1), 0)
    while prim > 0 and product.bit_length() >= prim.bit_length():
        product ^= prim << (product.bit_length() - prim.bit_length())
    return product


def gf_mult_noLUT(
    x: int, y: int, prim: int = 0, field_charac_full: int = 256, carryless: bool = True
) -> int:
    """As gf_mult_noLUT_slow, where the polynomial decides the field's size; or the plain product."""
    return gf_mult_noLUT_slow(x, y, prim) if carryless else x * y


def gf_poly_scale(p: _Terms, x: int) -> Any:
    return gf_poly_mul(p, [x])


def gf_poly_add(p: _Terms, q: _Terms) -> Any:
    return _symbols(a ^ b for a, b in zip_longest(p[::-1], q[::-1], fillvalue=0))[::-1]


def gf_poly_mul(p: _Terms, q: _Terms) -> Any:
    return _symbols(_field.product(p, q))


gf_poly_mul_simple = gf_poly_mul


def gf_poly_neg(poly: _Terms) -> _Terms:
    return poly


def gf_poly_div(dividend: _Terms, divisor: _Terms) -> tuple[Any, Any]:
    """The quotient and the remainder. The divisor's highest term is taken to be 1."""
    quotient, remainder = _field.division(dividend, [1, *divisor[1:]])
    return _symbols(quotient), _symbols(remainder)


def gf_poly_square(poly: _Terms) -> Any:
    return gf_poly_mul(poly, poly)


def gf_poly_eval(poly: _Terms, x: int) -> int:
    return _field.values(poly, [x])[0]


def _roots(nsym: int, fcr: int, generator: int) -> list[int]:
    return [gf_pow(generator, fcr + at) for at in range(nsym)]


def _product(factors: Iterable[_Terms]) -> Any:
    return reduce(gf_poly_mul, factors, _symbols([1]))


def rs_generator_poly(nsym: int, fcr: int = 0, generator: int = 2) -> Any:
    return _product([1, root] for root in _roots(nsym, fcr, generator))


def rs_generator_poly_all(max_nsym: int, fcr: int = 0, generator: int = 2) -> dict[int, Any]:
    """The generator polynomial for each nsym below `max_nsym`."""
    factors = ([1, root] for root in _roots(max(max_nsym - 1, 1), fcr, generator))
    return dict(enumerate(accumulate(factors, gf_poly_mul, initial=_symbols([1]))))


def _build_codec(nsym: int, fcr: int, generator: int, prim: int, order: int) -> ChunkCodec:
    codec = ChunkCodec()
    codec._configure(nsym, order, fcr % order, prim, generator, order.bit_length())
    return codec


_cached_codec = lru_cache(maxsize=64)(_build_codec)


def _check_length(length: int) -> None:
    if length > field_charac:
        raise ValueError(f"Message is too long ({length} when max is {field_charac})")


def _codec(length: int, nsym: int, fcr: int, generator: int) -> ChunkCodec:
    """The codec for one word of this length."""
    _check_length(length)
    return _cached_codec(nsym, fcr, generator, _polynomial, field_charac)


def rs_encode_msg(
    msg_in: _Terms | str, nsym: int, fcr: int = 0, generator: int = 2, gen: _Terms | None = None
) -> Any:
    """The message and its parity. A given `gen` wins over `fcr` and `generator`."""
    message = _symbols(msg_in)
    if gen is None and message and nsym > 0:
        return _codec(len(message) + nsym, nsym, fcr, generator).encode(message)
    _check_length(len(message) + nsym)
    gen = rs_generator_poly(nsym, fcr, generator) if gen is None else gen
    return message + gf_poly_div([*message, *[0] * (len(gen) - 1)], gen)[1]


rs_simple_encode_msg = rs_encode_msg


def rs_calc_syndromes(msg: _Terms, nsym: int, fcr: int = 0, generator: int = 2) -> list[int]:
    """The syndromes, after a 0."""
    return [0, *_field.values(msg, _roots(nsym, fcr, generator))]


def rs_check(msg: _Terms, nsym: int, fcr: int = 0, generator: int = 2) -> bool:
    return not any(rs_calc_syndromes(msg, nsym, fcr, generator))


def rs_correct_msg(
    msg_in: _Terms,
    nsym: int,
    fcr: int = 0,
    generator: int = 2,
    erase_pos: _Terms | None = None,
    only_erasures: bool = False,
) -> tuple[Any, Any, list[int]]:
    """The message, its parity, and the positions that were mended."""
    codec = _codec(len(msg_in), nsym, fcr, generator)
    message, word, positions = codec.decode(_symbols(msg_in), None, erase_pos, only_erasures)
    return message, word[len(message) :], list(positions)


rs_correct_msg_nofsynd = rs_correct_msg


def rs_find_errata_locator(e_pos: Iterable[int], generator: int = 2) -> Any:
    """The locator of the terms with these powers."""
    return _product([gf_pow(generator, power), 1] for power in e_pos)


def rs_forney_syndromes(synd: _Terms, pos: _Terms, nmess: int, generator: int = 2) -> list[int]:
    """The syndromes with the erasures taken out. As many at the end mean nothing."""
    syndromes = list(synd[1:])
    for position in pos:
        factor = gf_pow(generator, nmess - 1 - position)
        syndromes[:-1] = _field.product(syndromes, [1, factor])[1:-1]
    return syndromes


def rs_find_error_locator(
    synd: _Terms, nsym: int, erase_loc: _Terms | None = None, erase_count: int = 0
) -> list[int]:
    """The locator of the errors; times `erase_loc`, if the syndromes still hold the erasures."""
    syndromes = list(synd[max(len(synd) - nsym, 0) :])
    if erase_loc:
        syndromes = _field.product(syndromes, erase_loc[::-1])[erase_count:]
    locator = _field.locator(syndromes[: nsym - erase_count])
    if locator is None:
        raise ReedSolomonError("Too many errors to correct")
    return _field.product(locator, erase_loc or [1])


def rs_find_errors(err_loc: _Terms, nmess: int, generator: int = 2) -> list[int]:
    """The positions that a locator, given lowest term first, stands for."""
    values = _field.values(err_loc, _roots(nmess, 0, generator))
    positions = [nmess - 1 - power for power, value in enumerate(values) if value == 0]
    if len(positions) != len(err_loc) - 1:
        raise ReedSolomonError("The locator does not have all its roots in the message")
    return positions


def rs_find_error_evaluator(synd: _Terms, err_loc: _Terms, nsym: int) -> Any:
    return gf_poly_mul(synd, err_loc)[-(nsym + 1) :]


def rs_correct_errata(
    msg_in: _Terms, synd: _Terms, err_pos: _Terms, fcr: int = 0, generator: int = 2
) -> Any:
    """The word with the symbols at these positions mended."""
    message, parity, _ = rs_correct_msg(msg_in, len(synd) - 1, fcr, generator, err_pos, True)
    return message + parity


def _unconfigured(kind: type[ChunkCodec]) -> ChunkCodec:
    return ChunkCodec.__new__(kind)


class RSCodec(ChunkCodec):
    """Protects data of any length with `nsym` parity symbols in each chunk of `nsize`.

    Symbols have `c_exp` bits, or more if `nsize` needs them. The roots are the powers of
    `generator` from `fcr` on, in the field of the polynomial `prim`. Making one calls init_tables.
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
            prim = find_prime_polys(generator, c_exp, fast_primes=True, single=True)
            if not prim:
                raise ValueError(
                    f"no polynomial was found for the generator {generator}; give prim"
                )
            nsize = self.field_charac if nsize == _USUAL_SIZE else nsize
        if not 0 < nsym < nsize:
            raise ValueError(f"nsym is {nsym}, but must be from 1 to {nsize - 1}, below nsize")
        self.nsym: int = nsym
        self.nsize: int = nsize
        self.fcr: int = fcr
        self.prim: int = prim
        self.generator: int = generator
        self._single_gen = single_gen
        self.c_exp: int = c_exp
        self._apply_settings()
        self.gf_log, self.gf_exp, _ = init_tables(prim, generator, c_exp)

    def _apply_settings(self) -> None:
        first_root = self.fcr % self.field_charac
        self._configure(self.nsym, self.nsize, first_root, self.prim, self.generator, self.c_exp)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name in ("nsym", "nsize", "fcr") and "c_exp" in vars(self):
            # Two settings may agree only once both are made. Until then, any use says so.
            with suppress(ValueError):
                self._apply_settings()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unconfigured, (type(self),), vars(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._apply_settings()

    def _encoded(self, text: str) -> bytes:
        """reedsolo takes text while its own symbols, or the module's, are wider than bytes."""
        if max(self.field_charac, field_charac) <= _USUAL_SIZE:
            raise TypeError("a str has no bytes until it is encoded: use text.encode()")
        return text.encode("latin-1")

    @cached_property
    def gen(self) -> dict[int, Any]:
        """The generator polynomial for nsym, or without `single_gen` for each number below nsize."""
        field = _tables(self.prim, self.generator, self.c_exp)[0]
        last = self.nsym if self._single_gen else self.nsize - 1
        roots = (self.gf_exp[(self.fcr + at) % self.field_charac] for at in range(last))
        products = accumulate(roots, lambda g, root: field.product(g, [1, root]), initial=[1])
        kind = partial(_container, self.field_charac)
        return {n: kind(g) for n, g in enumerate(products) if n == last or not self._single_gen}

    def chunk(self, data: Sequence[_Item], chunksize: int) -> Iterator[Sequence[_Item]]:
        """Cuts data into pieces of `chunksize`."""
        return (data[start : start + chunksize] for start in range(0, len(data), chunksize))

    def maxerrata(
        self, errors: int | None = None, erasures: int | None = None, verbose: bool = False
    ) -> tuple[int, int]:
        """The most errors and the most erasures in a chunk: each alone, or beside those given."""
        together = "simultaneously"
        if erasures is not None and erasures >= 0:
            errors = (self.nsym - erasures) // 2
        elif errors is not None and errors >= 0:
            erasures = self.nsym - 2 * errors
        else:
            errors, erasures, together = self.nsym // 2, self.nsym, "independently"
        if errors < 0 or erasures < 0:
            raise ReedSolomonError(f"{self.nsym} parity symbols cannot correct so many")
        if verbose:
            print(
                f"This codec can correct up to {errors} errors and {erasures} erasures {together}"
            )
        return errors, erasures
