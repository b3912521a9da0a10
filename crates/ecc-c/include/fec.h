/* libecc_codes: Reed-Solomon codes, with the calls of libfec. MIT OR Apache-2.0.
 *
 * With q = 2^symsize, a word has q - 1 - pad symbols: its data, and then nroots of parity.
 * A handle never changes, so threads may share it. */
#ifndef ECC_CODES_FEC_H
#define ECC_CODES_FEC_H

#ifdef __cplusplus
extern "C" {
#endif

/* The code whose roots are x^(prim * (fcr + i)) modulo gfpoly, or NULL if there is none.
 * symsize is at most 8 for char, and 16 for int. */
void *init_rs_char(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);
void *init_rs_int(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);

/* Each takes a handle of its own kind, or NULL. */
void free_rs_char(void *rs);
void free_rs_int(void *rs);

/* Writes the parity of the data. After a NULL, or a symbol of q or more, nothing is written. */
void encode_rs_char(void *rs, unsigned char *data, unsigned char *parity);

/* Mends a word in place, and returns how many symbols changed, or -1 with nothing changed.
 * eras_pos is NULL, or has nroots entries: no_eras erased positions go in, and the changed ones come
 * out. Both count from the start of the word as it is passed. */
int decode_rs_char(void *rs, unsigned char *data, int *eras_pos, int no_eras);

/* The same for wider symbols. Copies of libfec differ on whether these arrays are signed. */
void encode_rs_int(void *rs, void *data, void *parity);
int decode_rs_int(void *rs, void *data, int *eras_pos, int no_eras);

/* The (255,223) code of CCSDS, less pad bytes of data, from 0 to 222: in the conventional basis, */
void encode_rs_8(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_8(unsigned char *data, int *eras_pos, int no_eras, int pad);

/* and in the dual basis. */
void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_ccsds(unsigned char *data, int *eras_pos, int no_eras, int pad);

/* From the conventional basis to the dual one, and back. They are read-only. */
extern unsigned char Taltab[256];
extern unsigned char Tal1tab[256];

#ifdef __cplusplus
}
#endif

#endif
