"""What Python's users take for granted."""

import copy
import ctypes
import importlib.metadata
import multiprocessing
import pickle
import subprocess
import sys

import numpy as np
import pytest

import ecc_codes
from ecc_codes import Bch, Golay, ReedSolomon, ShardCodec, bchlib, reedsolo, standard, zfec


def twins(thing):
    return pickle.loads(pickle.dumps(thing)), copy.copy(thing), copy.deepcopy(thing)


def test_codecs_results_and_exceptions_can_be_pickled():
    for codec, message in [
        (ReedSolomon(20, 10, first_root=3), b"data"),
        (Bch(4, m=9, inverted=True), b"data"),
        (Golay(23), 5),
        (standard("pocsag"), 5),
        (standard("rs:n=20", k=10, parity_at=0, xor=0x1FF), b"data"),
        (ShardCodec(2, 1, construction="cauchy"), [b"a", b"b"]),
        (reedsolo.RSCodec(4), b"data"),
        (bchlib.BCH(4, m=8, swap_bits=True), b"data"),
        (bchlib.BCH(285, 4), b"data"),
        (zfec.Encoder(2, 3), [b"a", b"b"]),
    ]:
        for twin in twins(codec):
            assert type(twin) is type(codec) and twin.encode(message) == codec.encode(message)
    code = ReedSolomon(4, 2)
    for twin in twins(code.decode(memoryview(bytes([0, 0, 0, 1, 0, 0, 0, 0])).cast("B", (2, 4)))):
        assert (twin.messages.tolist(), twin.positions) == ([[0, 0], [0, 0]], [[3], []])
    for kind in (ecc_codes.UncorrectableError, reedsolo.ReedSolomonError, zfec.Error):
        assert all(type(twin) is kind for twin in twins(kind("why")))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(code.decode, (bytes([0, 7, 0, 0]),)).positions == [1]


def test_any_buffer_is_taken():
    narrow, wide = ReedSolomon(8, 4), ReedSolomon(8, 4, m=10)
    assert narrow.encode((ctypes.c_ubyte * 2)(1, 2)) == narrow.encode([1, 2])
    assert narrow.encode(ctypes.create_string_buffer(b"ab", 2)) == narrow.encode(b"ab")
    assert wide.encode((ctypes.c_uint16 * 2)(1, 700)) == wide.encode([1, 700])
    unaligned = np.frombuffer(b"-" + np.array([1, 700], np.uint16).tobytes(), np.uint16, offset=1)
    assert wide.encode(unaligned).tolist() == wide.encode([1, 700]).tolist()


@pytest.mark.parametrize("mask", [[True, False, False, True], np.array([True, False])])
def test_a_mask_is_never_read_as_positions(mask):
    for call in (
        lambda: ReedSolomon(4, 2).decode(bytes(4), mask),
        lambda: Golay().decode(0, mask),
        lambda: reedsolo.RSCodec(2).decode(bytes(4), erase_pos=mask),
    ):
        with pytest.raises(TypeError):
            call()


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the address space")
def test_running_out_of_memory_is_an_exception():
    script = """
import itertools, resource
from ecc_codes import Golay, ReedSolomon, ShardCodec, reedsolo
resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))
for call in (
    lambda: Golay().encode(range(10**8)),
    lambda: ReedSolomon(8, 4).decode(bytes(8), itertools.repeat(1)),
    lambda: reedsolo.RSCodec(254).encode(bytes(5 << 20)),
    lambda: ShardCodec(1, 200).encode([bytes(5 << 20)]),
):
    try:
        call()
    except MemoryError:
        print("caught")
"""
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"caught"] * 4


def test_standard_takes_every_kind_of_code(tmp_path):
    (tmp_path / "g").write_text("1,0,1\n0,1,1\n")
    assert standard(f"linear:g={tmp_path / 'g'}").encode([1, 1]) == bytes([1, 1, 0])
    assert standard("product:rows=(hamming:r=3),columns=(hamming:r=3)").n == 49
    flash = standard("nand", controller="imx", page=2048, spare=64)
    raw = bytearray(flash.encode(b"x" * 2048))
    raw[600] ^= 0x80
    assert (flash.decode(raw).message, flash.decode(raw).positions) == (b"x" * 2048, [4800])
    assert ecc_codes.__version__ == importlib.metadata.version("ecc-codes")


def test_a_matrix_file_is_read_rightly_or_refused(tmp_path):
    path = tmp_path / "g.csv"
    path.write_text("\ufeff1, 0, 1 # the first\r\n\n0 1 1\n", encoding="utf-8")
    assert list(standard("linear", g=str(path)).encode([1, 1])) == [1, 1, 0]
    for text in ["1,0,1,\n0,1,1,\n", "[1 0 1; 0 1 1]"]:
        path.write_text(text)
        with pytest.raises(ValueError, match="line 1"):
            standard("linear", g=str(path))
