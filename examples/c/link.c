#include "link.h"

#include <string.h>

enum { SYNC = 0xA5, VERSION = 1, MIN_FRAME = 14, MAX_FRAME = 120 };

Link line;
static uint8_t waiting[MAX_FRAME];
static int waiting_count, boots;

static int crc(const uint8_t *bytes, int count) {
    int sum = 0xFFFF;
    for (int i = 0; i < count; i++) {
        sum ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) sum = sum & 1 ? sum >> 1 ^ 0x8408 : sum >> 1;
    }
    return sum;
}

void link_send(int type, int destination, int round, const uint8_t *payload, int length) {
    int size = MIN_FRAME + length;
    uint8_t out[MAX_FRAME] = {SYNC, size, size ^ 0xFF, VERSION, type, NETWORK};
    put16(out + 6, DEVICE.address);
    put16(out + 8, destination);
    put16(out + 10, round);
    memcpy(out + 12, payload, length);
    put16(out + size - 2, crc(out, size - 2));
    port_write(out, size);
}

static void send_hello(void) {
    uint8_t p[27] = {DEVICE.role, 0, 1, 0};
    put16(p + 4, boots);
    put32(p + 6, DEVICE.range.bottom);
    put32(p + 10, DEVICE.range.top);
    put32(p + 14, DEVICE.range.step);
    put32(p + 18, OWN_TIMEOUT_MS);
    put16(p + 22, DEVICE.capacity);
    p[24] = DEVICE.profiles;
    p[26] = DEVICE.aids;
    link_send(HELLO, HOST, line.round, p, sizeof p);
}

static void send_counters(void) {
    uint8_t p[1 + 4 * COUNTER_COUNT] = {COUNTER_COUNT};
    for (int i = 0; i < COUNTER_COUNT; i++) put32(p + 1 + 4 * i, line.counters[i]);
    link_send(COUNTERS, HOST, line.round, p, sizeof p);
}

static void accept_frame(const uint8_t *b, int size) {
    Frame f = {b[4], get16(b + 6), get16(b + 8), get16(b + 10), size - MIN_FRAME, b + 12};
    int version = b[3], network = b[5];
    bool to_us = f.destination == DEVICE.address || f.destination == ALL;
    line.counters[FRAMES]++;
    if (f.type == PROBE) {
        if (to_us && (network == NETWORK || network == 0)) send_hello();
    } else if (version != VERSION) line.counters[OTHER_VERSION]++;
    else if (network != NETWORK || !to_us) line.counters[FOREIGN]++;
    else if (f.type == COUNTERS_QUERY) send_counters();
    else device_frame(&f);
}

void link_receive(uint8_t byte) {
    waiting[waiting_count++] = byte;
    while (waiting_count >= 3) {
        int size = waiting[1], taken = 1;
        bool starts = waiting[0] == SYNC && within(size, MIN_FRAME, MAX_FRAME) && waiting[2] == (size ^ 0xFF);
        if (starts && waiting_count < size) return;
        if (starts && crc(waiting, size - 2) == get16(waiting + size - 2)) {
            accept_frame(waiting, size);
            taken = size;
        } else {                                /* one byte only, since a true frame may start inside this one */
            line.counters[BAD_CRCS] += starts;
            line.counters[BYTES_DROPPED]++;
        }
        waiting_count -= taken;
        memmove(waiting, waiting + taken, waiting_count);
    }
}

int link_order(const Frame *f) {
    int ahead = f->round == line.round ? 0 : line.live ? (int16_t)(f->round - line.round) : 1;
    if (ahead > 0) {
        line.round = f->round;
        line.order_ms = line.now_ms;
        line.live = true;
    } else line.counters[ahead == 0 ? REPEATS : OLD_ROUNDS]++;
    return ahead;
}

/* The difference is unsigned, so the clock may wrap, and a clock that runs backwards counts as a timeout. */
void link_time(uint32_t now_ms) {
    line.now_ms = now_ms;
    if (line.live && now_ms - line.order_ms >= line.timeout_ms) {
        line.counters[TIMEOUTS]++;
        line.live = false;
        device_reset();
    }
}

void link_boot(void) {
    line = (Link){.round = -1, .timeout_ms = OWN_TIMEOUT_MS};
    waiting_count = 0;
    boots++;
    device_boot();
    send_hello();
}
