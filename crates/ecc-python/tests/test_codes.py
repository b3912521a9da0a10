"""The package's own calls, against known answers and other packages."""

import doctest
import random
import re
import subprocess
import sys
import threading
from array import array
from pathlib import Path

import bchlib
import numpy as np
import pytest
import zfec

import ecc_codes
from ecc_codes import Bch, Golay, ReedSolomon, ShardCodec, UncorrectableError, standard

WORD = bytes.fromhex("0102030475a3b260")


@pytest.mark.parametrize(
    "kind",
    [
        bytes,
        bytearray,
        memoryview,
        list,
        lambda data: array("q", list(data)),
        lambda data: np.repeat(list(data), 2)[::2],
    ],
)
def test_every_container_gives_the_known_word(kind):
    code = ReedSolomon(8, 4)
    assert bytes(code.encode(kind(WORD[:4]))) == WORD
    decoded = code.decode(kind(b"\1\0\0\4\0" + WORD[5:]), erasures={1, 2})
    assert (bytes(decoded.message), bytes(decoded.codeword)) == (WORD[:4], WORD)
    assert decoded.positions == [1, 2, 4]
    assert code.check(kind(WORD)) is True


def test_each_row_has_its_own_status():
    code = ReedSolomon(300, 280)
    messages = np.random.default_rng(1).integers(512, size=(4, 100))
    words = code.encode(messages)
    assert (words.shape, words.dtype) == ((4, 120), np.uint16)
    words[1, 5] ^= 1
    words[2, :15] ^= 7
    words[3, :15] ^= 7
    result = code.decode(np.asfortranarray(words), [[], [], [], range(15)])
    assert result.ok.tolist() == [True, True, False, True]
    assert result.corrected.tolist() == [0, 1, 0, 15]
    assert result.positions[1] == [5]
    assert (result.messages[result.ok] == messages[result.ok]).all()
    assert (result.codewords[2] == words[2]).all()
    assert code.check(words).tolist() == [True, False, False, False]
    assert code.decode(words[:0]).messages.shape == (0, 100)
    assert ReedSolomon(8, 4).decode(memoryview(WORD * 2).cast("B", (2, 8))).ok == [True, True]


@pytest.mark.parametrize(
    ("t", "m", "swap"), [(8, 13, False), (4, 13, True), (24, 14, False), (2, 6, False)]
)
def test_bch_has_the_bytes_of_bchlib(t, m, swap):
    rng = random.Random(t)
    ours, theirs = Bch(t, m=m, swap_bits=swap), bchlib.BCH(t, m=m, swap_bits=swap)
    data = rng.randbytes(ours.k // 2)
    word = bytearray(ours.encode(data))
    assert word == data + theirs.encode(data)
    bits = sorted(rng.sample(range(8 * len(data)), t))
    for bit in bits:
        word[bit // 8] ^= 0x80 >> bit % 8
    decoded = ours.decode(word)
    assert (decoded.message, decoded.positions) == (data, bits)
    with pytest.raises(UncorrectableError):
        ours.decode(word, max_errors=t - 1)


def test_words_are_integers_or_arrays_of_them():
    assert Golay().encode(0x800) == 0x800C75
    assert Golay().decode(0x000C74).positions == [0, 23]
    assert Golay(23).decode(np.uint32(0xC74), erasures=[22]).message == 1
    result = Golay().decode(np.array([0x800C75, 0xF, 0x18EA]))
    assert (result.ok.tolist(), result.messages.tolist()) == ([True, False, True], [0x800, 0, 1])
    assert standard("pocsag").decode(0x7CD215D9).codeword == 0x7CD215D8
    assert standard("secded-liquid").check(standard("secded-liquid").encode(2**64 - 1))


def test_any_code_of_the_command_is_a_standard():
    assert standard("rs:n=8,k=4").encode(b"\1\2\3\4").hex() == "0102030475a3b260"
    assert standard("linux-bch", m=13, t=8, bytes=512).n == 525
    for keys, error in [
        ({}, TypeError),
        ({"parity": 4, "e": 8}, TypeError),
        ({"parity": 0}, ValueError),
    ]:
        with pytest.raises(error):
            standard("qr-rs", **keys)


def test_standards_have_their_check_values_and_correct_what_they_promise():
    assert standard("dvb-rs").encode(b"\1")[1:4].hex() == "3b0d68"
    assert standard("ccsds-rs", randomize=True, depth=2).encode(bytes(9))[:4].hex() == "ff480ec0"
    assert list(standard("pdf417-rs", level=1).encode([1])[1:]) == [809, 723, 568, 522]
    assert standard("dmr-rs-12-9", mask="header").encode(range(1, 10))[9:].hex() == "2ae689"
    needs = {"qr-rs": {"parity": 9}, "datamatrix-rs": {"parity": 5}, "pdf417-rs": {"level": 2}}
    needs |= {"aztec-rs": {"m": 10, "parity": 6}, "dvbs2-bch": {"rate": "1/2"}}
    for name in [*re.findall(r"\w+(?:-\w+)+", standard.__doc__), "pocsag"]:
        code = standard(name, **needs.get(name, {}))
        if isinstance(code, ecc_codes.WordCode):
            assert code.decode(code.encode(5) ^ (2**code.t - 1)).message == 5
        else:
            word = np.array(code.encode(np.ones(code.k, int)))
            word[20 % code.n // 4 :][: code.t] ^= 1
            assert (code.decode(word).message == 1).all(), name


def test_shards_have_the_bytes_of_zfec_and_come_back():
    codec, data = ShardCodec(5, 4, construction="zfec"), random.Random(1).randbytes(1001)
    shards = codec.encode(codec.split(data))
    assert shards == list(zfec.Encoder(5, 9).encode(codec.split(data)))
    assert codec.encode(np.array([list(shard) for shard in shards[:5]])) == shards
    assert codec.join(codec.reconstruct([None] * 4 + shards[4:]), len(data)) == data
    assert codec.correct([None, shards[2], *shards[2:]]) == (shards, [1])
    assert codec.check(shards) and not codec.check(shards[::-1])
    with pytest.raises(UncorrectableError):
        codec.reconstruct([None] * 5 + shards[5:])


def test_no_argument_causes_a_panic():
    odd = [
        None,
        -1,
        0,
        1,
        3,
        2**31,
        2**64 - 1,
        2**200,
        1.5,
        "x",
        b"",
        b"a" * 300,
        [],
        [[]],
        [-1],
        [2**63],
    ]
    odd += [
        [None] * 3,
        [b"a", b"bc"],
        np.zeros((2, 0), int),
        np.zeros((2, 2, 2), int),
        np.ones(8),
        np.array(3),
    ]
    odd += [np.ones(8, ">u2"), np.broadcast_to(np.uint8(0), (2**45, 8)), np.full(8, 999)]
    codes = [
        ReedSolomon(8, 4),
        ReedSolomon(8, 4, m=9, depth=2),
        Bch(2, m=6),
        Golay(),
        standard("gsm-fire"),
    ]
    calls = [
        ReedSolomon,
        ShardCodec,
        Golay,
        standard,
        lambda t, m: Bch(t, m=m),
        lambda t, n: Bch(t, data_bytes=n),
    ]
    calls += [
        lambda a, b: ReedSolomon(8, 4, polynomial=a, depth=b),
        lambda a, b: standard("qr-rs", parity=a, depth=b),
    ]
    calls += [getattr(code, name) for code in codes for name in ["encode", "decode", "check"]]
    calls += [
        lambda erased, cap, code=code: code.decode(bytes(code.n), erased, max_errors=cap)
        for code in codes
    ]
    refused = 0
    for call in calls:
        for arguments in [(a,) for a in odd] + [(a, b) for a in odd for b in odd]:
            try:
                call(*arguments)
            except (
                ValueError,
                TypeError,
                OverflowError,
                MemoryError,
                BufferError,
                UncorrectableError,
            ):
                refused += 1
    assert refused > 10_000


def test_long_work_lets_other_threads_run():
    code, words, ticks = ReedSolomon(255, 223), np.ones((20_000, 255), np.uint8), []
    words[:, :16] = 0
    started = threading.Event()
    thread = threading.Thread(target=lambda: (started.wait(), ticks.append(1)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        started.set()
        for _ in range(50):
            ticks or code.decode(words)
        assert ticks
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_numpy_is_optional():
    program = "import sys, ecc_codes as e; e.ReedSolomon(8, 4).decode([0] * 8).message; assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_examples_of_the_manual_run():
    assert doctest.testmod(ecc_codes) == (0, 4)
    package = Path(__file__).parent.parent
    for page in [package / "README.md", package / "../../docs/python.md"]:
        examples = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
        assert examples
        for example in examples:
            subprocess.run([sys.executable, "-c", example], check=True)
