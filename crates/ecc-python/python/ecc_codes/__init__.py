"""Error-correcting codes: Reed-Solomon, BCH, Golay, shards, and those of many standards.

>>> from ecc_codes import ReedSolomon
>>> code = ReedSolomon(8, 4)
>>> code.encode(bytes([1, 2, 3, 4])).hex()
'0102030475a3b260'
>>> code.decode(bytes.fromhex("01ff030475a3b260")).positions
[1]

The modules `reedsolo`, `bchlib` and `zfec` here stand in for the packages of those names.
"""

from ecc_codes._native import VERSION as __version__
from ecc_codes._native import (
    Bch,
    Code,
    Decoded,
    DecodedMany,
    Golay,
    ReedSolomon,
    ShardCodec,
    UncorrectableError,
    WordCode,
    standard,
)

__all__ = [
    "Bch",
    "Code",
    "Decoded",
    "DecodedMany",
    "Golay",
    "ReedSolomon",
    "ShardCodec",
    "UncorrectableError",
    "WordCode",
    "__version__",
    "standard",
]
