"""The drop-in against the real package."""

import copy
import pickle
import random

import pytest
import reedsolo

from ecc_codes.reedsolo import ReedSolomonError, RSCodec

SETTINGS = [
    {},
    {"nsym": 32},
    {"nsym": 1},
    {"nsym": 5, "nsize": 20, "fcr": 1},
    {"nsym": 6, "fcr": 120, "prim": 0x187},
    {"nsym": 4, "fcr": -1, "prim": 0x11B, "generator": 3},
    {"nsym": 4, "c_exp": 4},
    {"nsym": 3, "c_exp": 6, "nsize": 30, "generator": 3},
    {"nsym": 8, "nsize": 300},
    {"nsym": 6, "c_exp": 12, "nsize": 100},
    {"nsym": 6, "c_exp": 10, "prim": 0x481},
    {"nsym": 4, "c_exp": 16, "nsize": 50},
]


def outcome(call, *arguments, **keywords):
    try:
        return call(*arguments, **keywords)
    except (ReedSolomonError, reedsolo.ReedSolomonError):
        return "failed"


@pytest.mark.parametrize("settings", SETTINGS)
def test_random_cases_match_the_real_package(settings):
    rng = random.Random(str(settings))
    ours, real = RSCodec(**settings), reedsolo.RSCodec(**settings)
    for name in ["nsym", "nsize", "fcr", "prim", "generator", "c_exp", "field_charac"]:
        assert getattr(ours, name) == getattr(real, name)
    failures = 0
    for _ in range(60):
        message = [rng.randrange(2**real.c_exp) for _ in range(rng.randrange(1, 2 * real.nsize))]
        sent = real.encode(message)
        assert (ours.encode(message), type(ours.encode(message))) == (sent, type(sent))
        received = sent[:]
        places = rng.sample(range(len(sent)), min(len(sent), rng.randrange(2 * real.nsym + 1)))
        for at in places:
            received[at] = rng.randrange(2**real.c_exp)
        erased = places[: rng.randrange(len(places) + 1)]
        keywords = {"erase_pos": erased, "only_erasures": rng.random() < 0.2}
        assert ours.check(received) == real.check(received)
        result = outcome(ours.decode, received, **keywords)
        expected = outcome(real.decode, received[:], **keywords)
        failures += result == "failed"
        if result != expected:
            # Past half the distance the real package sometimes guesses.
            assert result == "failed" and is_beyond_radius(real, received, expected[1], erased)
    assert 0 < failures < 60


def is_beyond_radius(codec, received, corrected, erased):
    costs = [
        1 if at in erased else 2 * (a != b) for at, (a, b) in enumerate(zip(received, corrected))
    ]
    return any(sum(chunk) > codec.nsym for chunk in codec.chunk(costs, codec.nsize))


def test_other_calls_match():
    ours, real = RSCodec(7, single_gen=False), reedsolo.RSCodec(7, single_gen=False)
    for errors in [None, -1, 0, 3, 4]:
        for erasures in [None, 0, 2, 7, 8]:
            assert outcome(ours.maxerrata, errors, erasures) == outcome(
                real.maxerrata, errors, erasures
            )
    for data in [b"", b"abc", memoryview(b"abc"), (1, 2), bytes(range(256)) * 3]:
        assert ours.encode(data, nsym=3) == real.encode(data, nsym=3)
    word = real.encode(b"abc", nsym=3)
    assert ours.decode(word, 3, [1, 900]) == real.decode(word, 3, [1, 900])
    assert ours.decode(b"") == real.decode(b"")


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: RSCodec(255), ValueError),
        (lambda: RSCodec(-1), ValueError),
        (lambda: RSCodec(4, prim=0x11B), ValueError),
        (lambda: RSCodec(4, nsize=10**9), ValueError),
        (lambda: RSCodec(4).encode("text"), TypeError),
        (lambda: RSCodec(4).encode(3), TypeError),
        (lambda: RSCodec(4).encode([256]), ValueError),
        (lambda: RSCodec(4, c_exp=4).encode([16]), ValueError),
        (lambda: RSCodec(4).decode(bytes(9), erase_pos=[9]), IndexError),
        (lambda: RSCodec(4).decode(bytes(9), erase_pos=[-1]), ValueError),
        (lambda: RSCodec(4).decode(bytes(3)), ReedSolomonError),
    ],
)
def test_bad_input_names_its_cause(call, error):
    with pytest.raises(error, match=r"\w+ \w+"):
        call()


def test_codecs_can_be_copied_and_extended():
    class Eight(RSCodec):
        def __init__(self):
            super().__init__(8, c_exp=10)

    expected = RSCodec(8, c_exp=10).encode([1000])
    for codec in [
        Eight(),
        copy.deepcopy(Eight()),
        pickle.loads(pickle.dumps(RSCodec(8, c_exp=10))),
    ]:
        assert codec.encode([1000]) == expected
