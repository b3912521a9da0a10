/* Where libecc_codes does more than its peers: bad arguments, damage past the capacity, and one
 * handle in several threads. */
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <string.h>

#include <bch.h>
#include <fec.h>

#include "noise.h"

static void *rs;
static struct bch_control *bch;
static int rounds;

static void bad_arguments(void) {
    unsigned char word[255] = {0}, stray[15] = {16};
    unsigned locations[5], wide[255] = {1u << 16}, syndromes[10] = {64};
    int outside[32] = {255}, repeated[32] = {3, 3};
    assert(!init_rs_char(8, 0x11b, 0, 1, 32, 0) && !init_rs_char(8, 0x11d, 0, 3, 32, 0));
    assert(!init_rs_char(9, 0x211, 0, 1, 32, 0) && !init_rs_int(17, 0x20009, 0, 1, 32, 0));
    assert(!init_rs_char(-1, -1, -1, -1, -1, -1) && !bch_init(16, 1, 0, false) && !bch_init(5, 7, 0, false));
    free_rs_char(NULL), free_rs_int(NULL), bch_free(NULL);
    encode_rs_char(NULL, word, word + 223), encode_rs_8(NULL, NULL, 0), encode_rs_8(word, word, 999);
    bch_encode(NULL, word, 1, word + 1), bch_encode(bch, word, 1, NULL), bch_encode(bch, NULL, 1, word);
    assert(decode_rs_char(NULL, word, NULL, 0) == -1 && decode_rs_char(rs, NULL, NULL, 0) == -1);
    assert(decode_rs_char(rs, stray, NULL, 0) == -1);
    assert(decode_rs_8(word, NULL, 0, 223) == -1 && decode_rs_8(word, NULL, 0, -1) == -1);
    assert(decode_rs_8(word, outside, 1, 0) == 0 && decode_rs_8(word, outside, 99, 0) == 0);
    word[3] = 1;
    assert(decode_rs_8(word, outside, 1, 0) == -1 && decode_rs_8(word, NULL, 1, 0) == -1);
    assert(decode_rs_8(word, repeated, 2, 0) == 1);

    void *on_ints = init_rs_int(8, 0x1d, 0, 1, 32, 0), *no_roots = init_rs_char(8, 0x11d, 0, 1, 0, 0);
    assert(on_ints && decode_rs_int(on_ints, wide, NULL, 0) == -1);
    assert(no_roots && decode_rs_char(no_roots, word, NULL, 0) == 0);
    free_rs_int(on_ints), free_rs_char(no_roots);

    assert(bch_decode(NULL, word, 4, word, NULL, NULL, locations) == -EINVAL);
    assert(bch_decode(bch, word, 4, word, NULL, NULL, NULL) == -EINVAL);
    assert(bch_decode(bch, NULL, 4, NULL, NULL, syndromes, locations) == -EINVAL);
    /* Linux takes this for a word with five errors. */
    const uint8_t no_codeword[] = {0, 0, 0, 0, 0xaa, 0x17, 0x32, 0xc0};
    assert(decode_bch(bch, no_codeword, 4, no_codeword + 4, NULL, NULL, locations) == -EBADMSG);
}

/* Success means a codeword, and failure changes nothing. */
static void *past_the_capacity(void *seed) {
    uint64_t state = *(int *)seed;
    for (int round = 0; round < rounds; round++) {
        unsigned char word[15], received[15], parity[4] = {0};
        int positions[4], erased = below(&state, 5);
        for (int at = 0; at < 15; at++) word[at] = received[at] = below(&state, 16);
        choose(&state, positions, erased, 15);
        int changed = decode_rs_char(rs, word, positions, erased);
        encode_rs_char(rs, word, parity);
        assert(changed == -1 ? !memcmp(word, received, 15) : !memcmp(parity, word + 11, 4));

        unsigned locations[5];
        for (int at = 0; at < 8; at++) word[at] = below(&state, 256);
        int errors = bch_decode(bch, word, 4, word + 4, NULL, NULL, locations);
        for (int index = 0; index < errors; index++) word[locations[index] / 8] ^= 1 << locations[index] % 8;
        memset(parity, 0, 4);
        bch_encode(bch, word, 4, parity);
        assert(errors == -EBADMSG || !memcmp(parity, word + 4, 3));
    }
    return NULL;
}

int main(int count, char **arguments) {
    int seeds[] = {1, 2, 3};
    pthread_t threads[3];
    rounds = count > 1 ? atoi(arguments[1]) : 100;
    rs = init_rs_char(4, 0x13, 1, 1, 4, 0);
    bch = init_bch(6, 5, 0);
    bad_arguments();
    for (int index = 0; index < 3; index++) assert(!pthread_create(&threads[index], NULL, past_the_capacity, &seeds[index]));
    for (int index = 0; index < 3; index++) assert(!pthread_join(threads[index], NULL));
    free_rs_char(rs), free_bch(bch);
    return 0;
}
