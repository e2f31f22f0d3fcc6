/* What a handset and a base share: frames, round numbers, counters and the fail-safe.
   docs/reference/protocol/README.md is the specification. */
#ifndef LINK_H
#define LINK_H

#include <stdbool.h>
#include <stdint.h>

/* Levels are thousandths of a dB or dBm. */
enum { OFF = -524288, MAX_LEVEL = 500000 };
enum { NETWORK = 1, HOST = 0, BASES = 0xF000, ALL = 0xFFFF, OWN_TIMEOUT_MS = 2000 };
enum { PROBE = 1, HELLO, CONFIGURE, PILOTS, REPORT, STOP, MEASURE, BEACON, GRANT, CONFIGURE_BASE, COUNTERS_QUERY, COUNTERS };
enum { RELEASED, ACCEPTED, REFUSED };
enum { STATE_OFF, SERVED, LIMITED, BLOCKED, UNREACHABLE, JOINING };
enum { FRAMES, BAD_CRCS, BYTES_DROPPED, OTHER_VERSION, FOREIGN, IGNORED, MALFORMED, REPEATS, OLD_ROUNDS, ROUNDS, HANDOFFS,
       TIMEOUTS, FAULTS, ATTACHES, EXPIRIES, REFUSALS, IMPLAUSIBLE, COUNTER_COUNT };

typedef struct { int bottom, top, step; } Range;
typedef struct { int role, address, capacity, profiles, aids; Range range; } Device;
typedef struct { int type, source, destination, round, length; const uint8_t *payload; } Frame;

typedef struct {
    int round;                                  /* the last one acted on, or -1 */
    bool live;
    uint32_t now_ms, order_ms, timeout_ms;
    uint32_t counters[COUNTER_COUNT];
} Link;

/* link.c */
extern Link line;
void link_boot(void);
void link_time(uint32_t now_ms);
void link_receive(uint8_t byte);
void link_send(int type, int destination, int round, const uint8_t *payload, int length);
int link_order(const Frame *f);                 /* how many rounds ahead it is: 0 for a repeat, under 0 if it is old */

/* handset.c or base.c */
extern const Device DEVICE;
void device_boot(void);
void device_reset(void);
void device_frame(const Frame *f);
int device_power(void);

/* pty.c, or your board */
void port_write(const uint8_t *bytes, int count);

static inline int min(int a, int b) { return a < b ? a : b; }
static inline int max(int a, int b) { return a > b ? a : b; }
static inline bool within(int x, int low, int high) { return x >= low && x <= high; }
static inline int get16(const uint8_t *p) { return p[0] | p[1] << 8; }
static inline int32_t get32(const uint8_t *p) { return (int32_t)(get16(p) | (uint32_t)get16(p + 2) << 16); }
static inline void put16(uint8_t *p, uint32_t x) { p[0] = x, p[1] = x >> 8; }
static inline void put32(uint8_t *p, uint32_t x) { put16(p, x), put16(p + 2, x >> 16); }

#endif
