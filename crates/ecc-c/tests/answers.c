/* Prints what the calls make of seeded random cases within capacity. Linked with libfec and Linux's
 * BCH code, or with libecc_codes, it must print the same. Every array is as short as it may be. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <bch.h>
#include <fec.h>

#include "noise.h"

static uint64_t state = 1;

/* Two primitive polynomials of each degree. */
static const int POLYNOMIALS[17][2] = {
    {0, 0}, {0, 0}, {0x7, 0x7}, {0xb, 0xd}, {0x13, 0x19}, {0x25, 0x3d}, {0x43, 0x67}, {0x83, 0x89},
    {0x11d, 0x187}, {0x211, 0x221}, {0x409, 0x481}, {0x805, 0xa01}, {0x1053, 0x1069},
    {0x201b, 0x3601}, {0x402b, 0x5803}, {0x8003, 0xc001}, {0x1100b, 0x1002d},
};

static void print_hash(const void *start, size_t len) {
    uint32_t hash = 2166136261u;
    for (size_t at = 0; at < len; at++) hash = (hash ^ ((const uint8_t *)start)[at]) * 16777619u;
    printf(" %08x", (unsigned)hash);
}

static int rising(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void print_positions(void *positions, int count) {
    printf(" %d", count);
    if (count > 0 && positions) {
        qsort(positions, count, sizeof(int), rising);
        print_hash(positions, count * sizeof(int));
    }
}

static int gcd(int a, int b) { return b ? gcd(b, a % b) : a; }

enum kind { CHAR, INT, CONVENTIONAL, DUAL };

static void reed_solomon(enum kind kind) {
    int m = kind == CHAR ? 2 + below(&state, 7) : kind == INT ? 2 + below(&state, 15) : 8;
    int order = (1 << m) - 1, prim;
    int roots = kind > INT ? 32 : 1 + below(&state, order < 60 ? order - 1 : 59);
    int n = roots + 1 + below(&state, order - roots < 600 ? order - roots : 600);
    int pad = order - n, first = below(&state, order < 1000 ? order + 1 : 1000);
    do prim = 1 + below(&state, order < 20 ? order : 20); while (gcd(prim, order) != 1);
    int polynomial = POLYNOMIALS[m][below(&state, 2)];
    void *rs = kind == CHAR ? init_rs_char(m, polynomial, first, prim, roots, pad)
             : kind == INT  ? init_rs_int(m, polynomial, first, prim, roots, pad) : NULL;
    printf("rs %d m=%d n=%d roots=%d first=%d prim=%d:", kind, m, n, roots, first, prim);

    unsigned char *bytes = calloc(n, 1);
    unsigned *wide = calloc(n, sizeof *wide);
    int k = n - roots, *positions = malloc(roots * sizeof *positions);
    for (int at = 0; at < k; at++) bytes[at] = wide[at] = below(&state, order + 1);
    if (kind == CHAR) encode_rs_char(rs, bytes, bytes + k);
    if (kind == INT) encode_rs_int(rs, (void *)wide, (void *)(wide + k));
    if (kind == CONVENTIONAL) encode_rs_8(bytes, bytes + k, pad);
    if (kind == DUAL) encode_rs_ccsds(bytes, bytes + k, pad);

    int erased = below(&state, 2) ? below(&state, roots + 1) : 0;
    int errors = below(&state, (roots - erased) / 2 + 1);
    choose(&state, positions, erased + errors, n);
    for (int index = 0; index < erased + errors; index++) {
        /* An erased symbol may be right. */
        unsigned change = index < erased && below(&state, 4) == 0 ? 0 : 1 + below(&state, order);
        bytes[positions[index]] ^= change;
        wide[positions[index]] ^= change;
    }
    int *given = erased || below(&state, 2) ? positions : NULL;
    int changed = kind == CHAR ? decode_rs_char(rs, bytes, given, erased)
                : kind == INT  ? decode_rs_int(rs, (void *)wide, given, erased)
                : kind == DUAL ? decode_rs_ccsds(bytes, given, erased, pad)
                               : decode_rs_8(bytes, given, erased, pad);
    print_positions(given, changed);
    if (kind == INT) print_hash(wide, n * sizeof *wide); else print_hash(bytes, n);
    printf("\n");

    if (kind == CHAR) free_rs_char(rs);
    if (kind == INT) free_rs_int(rs);
    free(bytes), free(wide), free(positions);
}

static unsigned times_alpha(unsigned value, int m, unsigned polynomial) {
    return value << 1 ^ (value >> (m - 1) ? polynomial : 0);
}

static void linux_bch(void) {
    int m = 5 + below(&state, 11), most = ((1 << m) - 2) / m;
    int t = 1 + below(&state, below(&state, 2) && most > 8 ? 8 : most < 64 ? most : 64);
    int choice = below(&state, 2);
    bool swap = below(&state, 2);
    struct bch_control *bch = bch_init(m, t, choice ? POLYNOMIALS[m][1] : 0, swap);
    printf("bch m=%u n=%u t=%u %u %u swap=%d:", bch->m, bch->n, bch->t, bch->ecc_bits, bch->ecc_bytes, swap);

    unsigned len = below(&state, (bch->n - bch->ecc_bits) / 8 + 1), ecc_len = bch->ecc_bytes;
    uint8_t *word = calloc(len + ecc_len, 1), *ecc = word + len, *computed = calloc(ecc_len, 1);
    for (unsigned at = 0; at < len; at++) word[at] = below(&state, 256);
    for (unsigned done = 0, piece; done < len; done += piece) {
        piece = below(&state, 2) ? len - done : below(&state, len - done + 1);
        bch_encode(bch, word + done, piece, ecc);
    }
    print_hash(ecc, ecc_len);

    int bits = 8 * len + bch->ecc_bits, errors = below(&state, t + 1), flips[64];
    unsigned *locations = malloc(t * sizeof *locations), *syndromes = calloc(2 * t, sizeof *syndromes);
    unsigned *powers = malloc(bch->n * sizeof *powers);
    powers[0] = 1;
    for (unsigned at = 1; at < bch->n; at++) powers[at] = times_alpha(powers[at - 1], m, POLYNOMIALS[m][choice]);
    choose(&state, flips, errors, bits);
    for (int index = 0; index < errors; index++) {
        word[flips[index] / 8] ^= swap ? 1 << flips[index] % 8 : 0x80 >> flips[index] % 8;
        for (int j = 0; j < 2 * t; j++) syndromes[j] ^= powers[(j + 1) * (bits - 1 - flips[index]) % bch->n];
    }
    bch_encode(bch, word, len, computed);
    print_positions(locations, bch_decode(bch, word, len, ecc, NULL, NULL, locations));
    print_positions(locations, bch_decode(bch, NULL, len, ecc, computed, NULL, locations));
    for (unsigned at = 0; at < ecc_len; at++) computed[at] ^= ecc[at];
    print_positions(locations, bch_decode(bch, NULL, len, NULL, computed, NULL, locations));
    print_positions(locations, bch_decode(bch, NULL, len, NULL, NULL, syndromes, locations));
    printf(" %d", bch_decode(bch, word, len, NULL, NULL, NULL, locations));
    printf(" %d\n", bch_decode(bch, NULL, bch->n / 8 + 1, NULL, computed, NULL, locations));

    bch_free(bch);
    free(word), free(computed), free(locations), free(syndromes), free(powers);
}

int main(int count, char **arguments) {
    int cases = count > 1 ? atoi(arguments[1]) : 100;
    print_hash(Taltab, 256);
    print_hash(Tal1tab, 256);
    printf(" %d %d\n", !init_rs_char(8, 0x11d, 0, 1, 32, 223), !bch_init(8, 4, 0x11b, false));
    for (int index = 0; index < cases; index++) {
        reed_solomon(index % 4);
        linux_bch();
    }
    return 0;
}
