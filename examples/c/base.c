/* A base on a wire, as docs/reference/protocol/base.md gives it. */
#include "link.h"

#include <stddef.h>

enum { ID = 3, CAPACITY = 8, EXPIRY_ROUNDS = 20, OWN_NOISE = -100000, MANAGED = 0x20, MIN_MARGIN = -8000, MAX_MARGIN = 23750 };

const Device DEVICE = {.role = 2, .address = BASES + ID, .capacity = CAPACITY, .range = {-20000, 10000, 500}};

typedef struct { int address, round, unheard, wanted, headroom; bool attached, established, shed; } Handset;
typedef struct { int received, pilot, margin, attached, trend_sum, shed_wait; bool warning; Handset table[CAPACITY]; } Cell;

static Cell cell;                               /* an address of 0 marks a free place in the table */
static int noise;

static Handset *find(int address) {
    for (Handset *h = cell.table; h < cell.table + CAPACITY; h++)
        if (h->address == address) return h;
    return NULL;
}

static void age_table(int ahead) {
    cell.attached = 0;
    for (Handset *h = cell.table; h < cell.table + CAPACITY; h++) {
        if (h->address != 0 && (h->unheard += ahead) > EXPIRY_ROUNDS) {
            line.counters[EXPIRIES] += h->attached;
            *h = (Handset){0};
        }
        cell.attached += h->attached;
    }
}

static bool is_louder(const Handset *h, const Handset *other) {
    return !other || h->wanted > other->wanted || (h->wanted == other->wanted && h->address < other->address);
}

static void measure(int received, int ahead) {
    line.counters[ROUNDS]++;
    age_table(ahead);
    int change = cell.received == OFF ? 0 : received - cell.received;
    cell.trend_sum += change - cell.trend_sum / 4;
    int trend = cell.trend_sum / 4, rise = received - noise;
    cell.received = received;
    cell.pilot = DEVICE.range.top;

    cell.margin = 38000 - rise;
    Handset *loudest = NULL;
    for (Handset *h = cell.table; h < cell.table + CAPACITY; h++) {
        if (!h->attached || !h->established || h->shed) continue;
        int headroom = h->headroom - (rise > 15000 ? 500 : 0);
        if (headroom > -2000) cell.margin = min(cell.margin, headroom);
        if (is_louder(h, loudest)) loudest = h;
    }
    cell.warning = (trend > 0 && 100 * trend > cell.margin) || (trend > 3 && rise + 100 * trend > 20000);

    if (cell.shed_wait > 0) cell.shed_wait--;
    if (loudest && rise > 41000 && trend > 0 && change > 0 && cell.shed_wait == 0) {
        loudest->shed = true;
        cell.shed_wait = 10;
        line.counters[REFUSALS]++;
    }
}

static void send_beacon(void) {
    uint8_t p[11];
    put32(p, cell.received);
    put32(p + 4, cell.pilot);
    p[8] = (max(MIN_MARGIN, min(cell.margin, MAX_MARGIN)) - MIN_MARGIN) / 250 | cell.warning << 7;
    put16(p + 9, cell.attached);
    link_send(BEACON, ALL, line.round, p, sizeof p);
}

static void on_order(const Frame *f) {
    int ahead = link_order(f);
    if (ahead > 0 && f->type == MEASURE) measure(get32(f->payload), ahead);
    if (ahead > 0 && f->type != MEASURE) device_reset();
    if (ahead > 0 && f->type == CONFIGURE_BASE) noise = get32(f->payload);
    if (ahead >= 0) send_beacon();
}

static void note(Handset *h, const Frame *f, int in_use) {
    const uint8_t *p = f->payload;
    if (in_use == ID && !h->attached) line.counters[ATTACHES]++;
    if (in_use != ID && in_use != 0 && h->attached) line.counters[HANDOFFS]++;
    h->address = f->source;
    h->round = f->round;
    h->unheard = 0;
    h->attached = in_use == ID;
    h->shed &= h->attached;
    h->established = (p[8] & MANAGED) && (p[8] & 15) != JOINING;
    h->wanted = get32(p + 4) >> 12;
    h->headroom = 250 * (p[9] & 127) + MIN_MARGIN;
}

static void on_report(const Frame *f) {
    int in_use = get32(f->payload) & 0xFFF, requested = get32(f->payload + 4) & 0xFFF;
    bool named = in_use == ID || requested == ID;
    Handset *h = find(f->source);
    if (h && (int16_t)(f->round - h->round) < 0) {
        line.counters[OLD_ROUNDS]++;
        return;
    }
    if (!h && named) h = find(0);
    if (!h && named) line.counters[REFUSALS]++;

    uint8_t grant = !named ? RELEASED : !h || h->shed ? REFUSED : ACCEPTED;
    if (h) note(h, f, in_use);
    if (h && !named) *h = (Handset){0};
    if (f->destination != ALL || grant == REFUSED || requested == ID) link_send(GRANT, f->source, f->round, &grant, 1);
}

void device_frame(const Frame *f) {
    bool is_sound;
    switch (f->type) {
    case STOP: is_sound = true; break;
    case MEASURE:
    case CONFIGURE_BASE: is_sound = f->length >= 4 && within(get32(f->payload), -MAX_LEVEL, MAX_LEVEL); break;
    case REPORT: is_sound = f->length >= 10 && within(f->source, 1, BASES - 1); break;
    default: line.counters[IGNORED]++; return;
    }
    if (!is_sound) line.counters[MALFORMED]++;
    else if (f->type == REPORT) on_report(f);
    else on_order(f);
}

void device_reset(void) { cell = (Cell){.received = OFF, .pilot = OFF, .margin = MAX_MARGIN}; }

void device_boot(void) {
    noise = OWN_NOISE;
    device_reset();
}

int device_power(void) { return cell.pilot; }
