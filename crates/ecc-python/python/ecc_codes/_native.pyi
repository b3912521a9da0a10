from collections.abc import Iterable, Sequence
from typing import Any, Literal, Self, SupportsIndex, TypeAlias, final, overload

from typing_extensions import Buffer, disjoint_base

__all__ = [
    "Bch",
    "ChunkCodec",
    "Code",
    "Decoded",
    "DecodedMany",
    "Golay",
    "ReedSolomon",
    "ReedSolomonError",
    "ShardCodec",
    "UncorrectableError",
    "WordCode",
    "standard",
]

_Bytes: TypeAlias = bytes | bytearray
_Symbols: TypeAlias = Buffer | Iterable[SupportsIndex]
_Erasures: TypeAlias = _Symbols | Sequence[_Symbols] | None

class UncorrectableError(Exception): ...
class ReedSolomonError(UncorrectableError): ...

@final
class Decoded:
    @property
    def message(self) -> Any: ...
    @property
    def codeword(self) -> Any: ...
    @property
    def positions(self) -> list[int]: ...

@final
class DecodedMany:
    @property
    def messages(self) -> Any: ...
    @property
    def codewords(self) -> Any: ...
    @property
    def ok(self) -> Any: ...
    @property
    def corrected(self) -> Any: ...
    @property
    def positions(self) -> list[list[int]]: ...
    def __len__(self) -> int: ...

@disjoint_base
class Code:
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
    @property
    def t(self) -> int: ...
    def encode(self, message: _Symbols) -> Any: ...
    @overload
    def decode(
        self, word: _Bytes | list[int], erasures: _Erasures = None, *, max_errors: int | None = None
    ) -> Decoded: ...
    @overload
    def decode(
        self, word: _Symbols, erasures: _Erasures = None, *, max_errors: int | None = None
    ) -> Any: ...
    @overload
    def check(self, word: _Bytes | list[int]) -> bool: ...
    @overload
    def check(self, word: _Symbols) -> Any: ...

@final
class ReedSolomon(Code):
    def __new__(
        cls,
        n: int,
        k: int,
        *,
        m: int | None = None,
        polynomial: int | None = None,
        generator: int = 2,
        first_root: int = 0,
        root_step: int = 1,
        depth: int = 1,
    ) -> Self: ...

@final
class Bch(Code):
    def __new__(
        cls,
        t: int,
        *,
        m: int | None = None,
        polynomial: int | None = None,
        data_bytes: int | None = None,
        swap_bits: bool = False,
        inverted: bool = False,
    ) -> Self: ...

@disjoint_base
class WordCode:
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
    @property
    def t(self) -> int: ...
    @overload
    def encode(self, message: int) -> int: ...
    @overload
    def encode(self, message: _Symbols | SupportsIndex) -> Any: ...
    @overload
    def decode(
        self, word: int, erasures: Sequence[int] | None = None, *, max_errors: int | None = None
    ) -> Decoded: ...
    @overload
    def decode(
        self,
        word: _Symbols | SupportsIndex,
        erasures: Sequence[int] | None = None,
        *,
        max_errors: int | None = None,
    ) -> Any: ...
    @overload
    def check(self, word: int) -> bool: ...
    @overload
    def check(self, word: _Symbols | SupportsIndex) -> Any: ...

@final
class Golay(WordCode):
    def __new__(cls, n: int = 24) -> Self: ...

@final
class ShardCodec:
    def __new__(
        cls,
        data: int,
        parity: int,
        *,
        construction: Literal["vandermonde", "cauchy", "zfec", "wide"] = "vandermonde",
    ) -> Self: ...
    @property
    def data(self) -> int: ...
    @property
    def parity(self) -> int: ...
    def split(self, data: _Symbols) -> list[bytes]: ...
    def join(self, shards: Iterable[_Symbols], length: int) -> bytes: ...
    def encode(self, shards: Iterable[_Symbols]) -> list[bytes]: ...
    def reconstruct(self, shards: Iterable[_Symbols | None]) -> list[bytes]: ...
    def correct(self, shards: Iterable[_Symbols | None]) -> tuple[list[bytes], list[int]]: ...
    def check(self, shards: Iterable[_Symbols]) -> bool: ...

@disjoint_base
class ChunkCodec:
    def __new__(cls, *_arguments: object, **_keywords: object) -> Self: ...
    @staticmethod
    def _is_field(m: int, polynomial: int, generator: int) -> bool: ...
    def _configure(
        self, nsym: int, nsize: int, fcr: int, prim: int, generator: int, c_exp: int
    ) -> None: ...
    def encode(self, data: _Symbols | str, nsym: int | None = None) -> Any: ...
    def decode(
        self,
        data: _Symbols | str,
        nsym: int | None = None,
        erase_pos: _Symbols | None = None,
        only_erasures: bool | None = None,
    ) -> tuple[Any, Any, Any]: ...
    def check(self, data: _Symbols | str, nsym: int | None = None) -> list[bool]: ...

def standard(name: str, **keys: int | str) -> Any: ...
