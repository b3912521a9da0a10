/* libecc_codes: binary BCH codes, with the calls of Linux's library. MIT OR Apache-2.0.
 *
 * A handle never changes, so threads may share it. */
#ifndef ECC_CODES_BCH_H
#define ECC_CODES_BCH_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Only bch_init makes one: more follows these fields. Read them, and do not write them. */
struct bch_control {
    unsigned int m;         /* the degree of the field */
    unsigned int n;         /* 2^m - 1: the most bits of data and ECC together */
    unsigned int t;         /* the errors that it finds */
    unsigned int ecc_bits;  /* at most m * t */
    unsigned int ecc_bytes; /* m * t / 8, rounded up: the length of every ECC array */
    unsigned int prim_poly; /* the polynomial of the field */
};

/* NULL unless 5 <= m <= 15, 1 <= t <= 64, m * t < n, and prim_poly is primitive or 0 for the usual
 * one. With swap_bits each byte is taken lowest bit first. */
struct bch_control *bch_init(int m, int t, unsigned int prim_poly, bool swap_bits);

/* Takes NULL too. */
void bch_free(struct bch_control *bch);

/* Goes on from what ecc holds: zero it, and then give the data in pieces of any length.
 * After a NULL nothing is written. */
void bch_encode(struct bch_control *bch, const uint8_t *data, unsigned int len, uint8_t *ecc);

/* Finds the errors in a word with len bytes of data, and mends nothing. It uses the first of these
 * that is not NULL:
 *   syn                 the 2t syndromes, from S1
 *   calc_ecc            the ECC of the received data, with recv_ecc; or alone, the XOR of the two
 *   data and recv_ecc   the word as it was received
 * Returns the number of errors, -EBADMSG if there are too many, or -EINVAL. errloc has t entries.
 * Each error p is the bit 1 << p % 8 in byte p / 8 of the data followed by the ECC. */
int bch_decode(struct bch_control *bch, const uint8_t *data, unsigned int len,
               const uint8_t *recv_ecc, const uint8_t *calc_ecc, const unsigned int *syn,
               unsigned int *errloc);

/* The names that these had before Linux 5.8. */
struct bch_control *init_bch(int m, int t, unsigned int prim_poly);
void free_bch(struct bch_control *bch);
void encode_bch(struct bch_control *bch, const uint8_t *data, unsigned int len, uint8_t *ecc);
int decode_bch(struct bch_control *bch, const uint8_t *data, unsigned int len,
               const uint8_t *recv_ecc, const uint8_t *calc_ecc, const unsigned int *syn,
               unsigned int *errloc);

#ifdef __cplusplus
}
#endif

#endif
