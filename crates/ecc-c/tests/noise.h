/* Seeded randomness that is the same with any C library. */
#include <stdint.h>
#include <stdlib.h>

static unsigned below(uint64_t *state, unsigned limit) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)(*state >> 33) % limit;
}

/* Writes `count` different positions below `len`. */
static void choose(uint64_t *state, int *positions, int count, int len) {
    for (int chosen = 0, at = 0; chosen < count; at++) {
        if ((int)below(state, len - at) < count - chosen) {
            int other = below(state, chosen + 1);
            positions[chosen] = at;
            positions[chosen] = positions[other];
            positions[other] = at;
            chosen++;
        }
    }
}
