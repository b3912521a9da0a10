"""Shares of one string of bytes."""

from collections.abc import Iterable
from typing import Any

from ecc_codes.zfec import _shares


class Encoder:
    def __init__(self, k: int, m: int) -> None:
        self.fec = _shares.Encoder(k, m)

    def encode(self, data: Any) -> list[bytes]:
        """Cuts the data into k blocks, with zeros at its end, and lists all m shares."""
        data = memoryview(data).tobytes()
        size = -(-len(data) // self.fec.k)
        blocks = (data[size * at : size * (at + 1)] for at in range(self.fec.k))
        return self.fec.encode([block.ljust(size, b"\0") for block in blocks])


class Decoder:
    def __init__(self, k: int, m: int) -> None:
        self.fec = _shares.Decoder(k, m)

    def decode(self, blocks: Iterable[Any], sharenums: Iterable[int], padlen: int) -> bytes:
        """Joins the blocks, less the `padlen` zeros that encoding added."""
        data = b"".join(self.fec.decode(blocks, sharenums))
        return data[:-padlen] if padlen else data
