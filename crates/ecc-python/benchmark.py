"""Times each call beside the package that people use today, and checks that their results agree.

The extra `test` has the peers. The exit status is 1 if a target is missed.
"""

import random
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import bchlib
import reedsolo
import zfec

from ecc_codes import bchlib as our_bchlib
from ecc_codes import zfec as our_zfec
from ecc_codes.reedsolo import RSCodec

PASSES = 8
POOL = 200


@dataclass
class Workload:
    name: str
    target: float
    inputs: Sequence[Any]
    ours: Callable[[Any], Any]
    theirs: Callable[[Any], Any]
    # Turns either side's result into bytes, outside the timing.
    as_bytes: Callable[[Any], bytes]


def damaged(word: bytes, count: int, rng: random.Random) -> bytearray:
    copy = bytearray(word)
    for at in rng.sample(range(len(word)), count):
        copy[at] ^= 1 << rng.randrange(8)
    return copy


def reed_solomon(rng: random.Random) -> Workload:
    ours, theirs = RSCodec(32), reedsolo.RSCodec(32)
    words = [damaged(ours.encode(rng.randbytes(223)), 16, rng) for _ in range(POOL)]
    name = "`py-reedsolo`: RS(255,223), 16 errors"
    return Workload(name, 1000, words, ours.decode, theirs.decode, lambda parts: bytes(parts[0]))


def bch(rng: random.Random) -> Workload:
    ours, theirs = our_bchlib.BCH(8, m=13), bchlib.BCH(8, m=13)
    messages = [rng.randbytes(512) for _ in range(POOL)]
    words = [bytes(damaged(message + ours.encode(message), 8, rng)) for message in messages]

    def mend(codec: Any, parts: tuple[bytes, bytes]) -> bytearray:
        data = bytearray(parts[0])
        codec.decode(data, parts[1])
        codec.correct(data)
        return data

    inputs = [(word[:512], word[512:]) for word in words]
    name = "`py-bchlib`: 512 bytes, 8 errors"
    return Workload(name, 3, inputs, partial(mend, ours), partial(mend, theirs), bytes)


def shares(rng: random.Random) -> Iterator[Workload]:
    ours, theirs = our_zfec.Encoder(10, 14), zfec.Encoder(10, 14)
    stripes = [[rng.randbytes(64 << 10) for _ in range(10)] for _ in range(8)]
    name = "`py-zfec`: 10+4 of 64 KiB, encode"
    yield Workload(name, 10, stripes, ours.encode, theirs.encode, b"".join)

    def rebuild(decoder: Any, left: list[bytes]) -> Any:
        return decoder.decode(list(left), list(range(4, 14)))

    survivors = [ours.encode(stripe)[4:] for stripe in stripes]
    calls = [partial(rebuild, module.Decoder(10, 14)) for module in (our_zfec, zfec)]
    yield Workload("The same, four lost", 10, survivors, calls[0], calls[1], b"".join)


def microseconds(call: Callable[[Any], Any], inputs: Sequence[Any]) -> float:
    start = time.perf_counter()
    for given in inputs:
        call(given)
    return (time.perf_counter() - start) * 1e6 / len(inputs)


def main() -> int:
    rng = random.Random(1)
    missed = 0
    print("| Call | Ours, µs | Peer, µs | Ratio |\n| --- | --: | --: | --: |")
    for load in [reed_solomon(rng), bch(rng), *shares(rng)]:
        for given in load.inputs:
            assert load.as_bytes(load.ours(given)) == load.as_bytes(load.theirs(given)), load.name
        times = [
            [
                microseconds(call, load.inputs)
                for call in (load.ours, load.ours, load.theirs, load.theirs)
            ]
            for _ in range(PASSES)
        ]
        ours, theirs = min(min(each[:2]) for each in times), min(min(each[2:]) for each in times)
        missed += theirs / ours < load.target
        print(f"| {load.name} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} |")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
