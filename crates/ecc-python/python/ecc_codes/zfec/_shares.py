"""Shares by their numbers. The messages keep the phrases that users of `zfec` match."""

from collections.abc import Iterable
from itertools import islice
from operator import index
from typing import Any

from ecc_codes._native import ShardCodec

_MOST_SHARES = 256


class Error(Exception):
    """A count, a length or a number of a share is wrong."""


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise Error(f"Precondition violation: {otherwise}")


def _listed(items: Iterable[Any], place: str) -> list[Any]:
    if not isinstance(items, Iterable):
        raise TypeError(f"{place} argument was not a sequence.")
    return list(islice(items, 2**16))


class _Codec:
    def __init__(self, k: int, m: int) -> None:
        k, m = index(k), index(m)
        _require(min(k, m) >= 1, "each argument is required to be greater than or equal to 1")
        limit = f"less than or equal to {_MOST_SHARES}"
        _require(m <= _MOST_SHARES, f"second argument is required to be {limit}")
        limit = "less than or equal to the second argument"
        _require(k <= m, f"first argument is required to be {limit}")
        self.k: int = k
        self.m: int = m
        self._shards = ShardCodec(k, m - k, construction="zfec") if m > k else None

    def _checked(self, numbers: list[Any]) -> list[int]:
        are_integers = all(hasattr(number, "__index__") for number in numbers)
        _require(are_integers, "second argument is required to contain integers")
        are_shares = all(0 <= number < self.m for number in numbers)
        _require(are_shares, f"the numbers of shares must be from 0 to {self.m - 1}")
        return [index(number) for number in numbers]

    def _contents(self, blocks: list[Any]) -> list[bytes]:
        _require(len(blocks) == self.k, f"{len(blocks)} blocks were given, but k is {self.k}")
        contents = [part if type(part) is bytes else memoryview(part).tobytes() for part in blocks]
        _require(len(set(map(len, contents))) == 1, "the blocks must all be the same length")
        return contents


class Encoder(_Codec):
    """Makes `m` shares of `k` equally long blocks, so that any `k` of them give the blocks back."""

    def encode(self, blocks: Iterable[Any], numbers: Iterable[int] | None = None) -> list[Any]:
        """Lists all shares, or those with these numbers. The first k are the blocks themselves."""
        shares = _listed(blocks, "First")
        wanted = range(self.m) if numbers is None else self._checked(_listed(numbers, "Second"))
        contents = self._contents(shares)
        if self._shards and max(wanted, default=0) >= self.k:
            shares += self._shards.encode(contents)[self.k :]
        return [shares[number] for number in wanted]


class Decoder(_Codec):
    """Gives back the `k` blocks from any `k` of their `m` shares."""

    def decode(self, blocks: Iterable[Any], numbers: Iterable[int]) -> list[Any]:
        """Takes shares in any order, with their numbers."""
        shares, numbers = _listed(blocks, "First"), self._checked(_listed(numbers, "Second"))
        contents = dict(zip(numbers, self._contents(shares)))
        _require(len(numbers) == len(contents) == self.k, f"it needs {self.k} different numbers")
        given = dict(zip(numbers, shares))
        if self._shards and max(numbers) >= self.k:
            rebuilt = self._shards.reconstruct(map(contents.get, range(self.m)))
            given = dict(enumerate(rebuilt)) | given
        return [given[number] for number in range(self.k)]
