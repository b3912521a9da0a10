"""Times each call beside the package that people use today, and checks that their results agree.

docs/python.md says how to install the peers. The exit status is 1 if a target is missed.
"""

import random
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import bchlib
import creedsolo
import zfec

from ecc_codes import Bch, ShardCodec
from ecc_codes.reedsolo import RSCodec

PASSES = 25
POOL = 200


@dataclass
class Workload:
    name: str
    peer: str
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


def reed_solomon(rng: random.Random) -> Iterator[Workload]:
    ours, theirs = RSCodec(32), creedsolo.RSCodec(32)
    messages = [bytearray(rng.randbytes(223)) for _ in range(POOL)]
    words = [damaged(ours.encode(message), 16, rng) for message in messages]
    yield Workload(
        "RS(255,223) encode",
        "creedsolo",
        20,
        messages,
        ours.encode,
        theirs.encode,
        lambda word: bytes(word),
    )
    yield Workload(
        "RS(255,223), 16 errors",
        "creedsolo",
        100,
        words,
        ours.decode,
        theirs.decode,
        lambda parts: bytes(parts[0]),
    )


def bch(rng: random.Random) -> Iterator[Workload]:
    ours, theirs = Bch(8, m=13), bchlib.BCH(8, m=13)
    messages = [rng.randbytes(512) for _ in range(POOL)]
    words = [bytes(damaged(ours.encode(message), 8, rng)) for message in messages]
    pairs = [(word, word[:512], word[512:]) for word in words]

    def our_message(pair: tuple[bytes, bytes, bytes]) -> Any:
        return ours.decode(pair[0]).message

    def their_message(pair: tuple[bytes, bytes, bytes]) -> Any:
        data = bytearray(pair[1])
        theirs.decode(data, pair[2])
        theirs.correct(data)
        return data

    yield Workload(
        "BCH encode, 512 bytes, t=8",
        "bchlib",
        3,
        messages,
        ours.encode,
        theirs.encode,
        lambda word: bytes(word[-13:]),
    )
    yield Workload(
        "BCH, 8 errors", "bchlib", 3, pairs, our_message, their_message, lambda data: bytes(data)
    )


def shards(rng: random.Random) -> Iterator[Workload]:
    ours = ShardCodec(10, 4, construction="zfec")
    encoder, decoder = zfec.Encoder(10, 14), zfec.Decoder(10, 14)
    stripes = [[rng.randbytes(64 << 10) for _ in range(10)] for _ in range(8)]
    survivors = [ours.encode(stripe)[4:] for stripe in stripes]
    yield Workload(
        "10+4 shards of 64 KiB, encode",
        "zfec",
        10,
        stripes,
        ours.encode,
        encoder.encode,
        lambda whole: b"".join(whole),
    )
    yield Workload(
        "10+4, four lost",
        "zfec",
        10,
        survivors,
        lambda left: ours.reconstruct([None] * 4 + left),
        lambda left: decoder.decode(list(left), list(range(4, 14))),
        lambda whole: b"".join(whole[:10]),
    )


def microseconds(call: Callable[[Any], Any], inputs: Sequence[Any]) -> float:
    start = time.perf_counter()
    for given in inputs:
        call(given)
    return (time.perf_counter() - start) * 1e6 / len(inputs)


def main() -> int:
    rng = random.Random(1)
    missed = 0
    print("| Call | Ours, µs | Peer | µs | Ratio |\n| --- | --: | --- | --: | --: |")
    for load in [*reed_solomon(rng), *bch(rng), *shards(rng)]:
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
        print(f"| {load.name} | {ours:.2f} | `{load.peer}` | {theirs:.2f} | {theirs / ours:.1f} |")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
