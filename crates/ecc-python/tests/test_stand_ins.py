"""Our modules beside the real packages, on seeded random cases."""

import random

import bchlib
import pytest
import reedsolo
import zfec

from ecc_codes import bchlib as our_bchlib
from ecc_codes import reedsolo as our_reedsolo
from ecc_codes import zfec as our_zfec


def reedsolo_answers(module, seed):
    rng = random.Random(seed)
    prim, generator, bits = rng.choice([(0x11D, 2, 8), (0x11B, 3, 8), (0x13, 2, 4), (0x409, 2, 10)])
    yield module.init_tables(prim, generator, bits)
    nsym, roots = rng.randint(2, 8), (rng.randrange(14), generator)
    message = [rng.randrange(2**bits) for _ in range(rng.randint(1, 7))]
    gen = module.rs_generator_poly(nsym, *roots)
    word = module.rs_encode_msg(message, nsym, *roots)
    yield gen, word[:], module.rs_encode_msg(message, nsym, gen=gen)
    yield module.rs_generator_poly_all(nsym, *roots)
    erased = rng.randint(0, nsym)
    positions = rng.sample(range(len(word)), erased + (nsym - erased) // 2)
    for position in positions:
        word[position] ^= rng.randrange(1, 2**bits)
    erasures = positions[:erased]
    syndromes = module.rs_calc_syndromes(word, nsym, *roots)
    yield syndromes, module.rs_check(word, nsym, *roots)
    yield module.rs_correct_msg(word, nsym, *roots, erase_pos=erasures)
    modified = module.rs_forney_syndromes(syndromes, erasures, len(word), generator)
    locator = module.rs_find_error_locator(modified, nsym, erase_count=erased)
    yield modified, locator, module.rs_find_errors(locator[::-1], len(word), generator)
    yield module.rs_correct_errata(word, syndromes, positions, *roots)
    known = module.rs_find_errata_locator([len(word) - 1 - at for at in erasures], generator)
    yield module.rs_find_error_locator(syndromes, nsym, known, erased)
    yield module.rs_find_error_evaluator(syndromes[::-1], known, erased)
    yield module.gf_poly_div(word, gen), module.gf_poly_add(word, gen), module.gf_poly_square(gen)
    yield module.gf_div(message[0], gen[-1]), module.gf_poly_eval(word, gen[1])
    codec = module.RSCodec(nsym, 15, roots[0], prim, generator, bits, single_gen=False)
    yield codec.gen, codec.gf_exp, module.field_charac
    codec.nsize, codec.nsym = 12, 3
    yield codec.encode(message * 4)


def bchlib_answers(module, seed):
    rng = random.Random(seed)
    m = rng.randint(7, 15)
    codec = module.BCH(rng.randint(1, m), m=m, swap_bits=rng.random() < 0.5)
    yield codec.n, codec.ecc_bits, codec.ecc_bytes, codec.prim_poly
    data = bytearray(rng.randbytes(rng.randint(2, (codec.n - codec.ecc_bits) // 8)))
    ecc = bytearray(codec.encode(data[:1]))
    yield codec.encode(data[1:], ecc), bytes(ecc)
    for bit in rng.sample(range(8 * len(data)), rng.randint(1, codec.t)):
        data[bit // 8] ^= 1 << bit % 8
    yield codec.decode(data, ecc), sorted(codec.errloc), codec.syn
    yield codec.decode(data, syn=codec.syn), codec.compute_even_syn(codec.syn)
    yield codec.decode(data, ecc, codec.encode(data)), codec.correct(data, ecc), data


def zfec_answers(module, seed):
    rng = random.Random(seed)
    m = rng.choice([1, 5, 40, 256])
    k = rng.randint(1, m)
    data = rng.randbytes(rng.randrange(1000))
    shares, numbers = module.easyfec.Encoder(k, m).encode(data), rng.sample(range(m), k)
    yield shares, module.Encoder(k, m).encode(shares[:k], numbers)
    yield module.Decoder(k, m).decode([shares[number] for number in numbers], numbers)


@pytest.mark.parametrize(
    "answers, ours, theirs",
    [
        (reedsolo_answers, our_reedsolo, reedsolo),
        (bchlib_answers, our_bchlib, bchlib),
        (zfec_answers, our_zfec, zfec),
    ],
)
def test_the_answers_are_those_of_the_peer(answers, ours, theirs):
    for seed in range(100):
        for step, (our, their) in enumerate(zip(answers(ours, seed), answers(theirs, seed))):
            assert our == their, (seed, step)
    our_reedsolo.init_tables()
    reedsolo.init_tables()


def test_the_arguments_of_bchlib_0_14_choose_its_methods():
    for codec in (our_bchlib.BCH(8219, 16), our_bchlib.BCH(polynomial=8219, t=16)):
        ecc = codec.encode(b"sector")
        assert isinstance(ecc, bytearray) and ecc == bchlib.BCH(16, 8219).encode(b"sector")
        assert codec.decode(b"rector", ecc) == (1, b"sector", ecc)
        assert codec.decode_syndromes(b"rector", codec.syndromes) == (1, b"sector")
    with pytest.raises(RuntimeError):
        our_bchlib.BCH(4, 0x11B)
