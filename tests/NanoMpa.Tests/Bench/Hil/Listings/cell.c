/* A base with its aids. Its round is the pages' own listing, and this file adds only frames and resets. */
#include "listings.h"

enum { ID = 3, CAPACITY = 8, own_ceiling = 10000 };

const Device DEVICE = {.role = 2, .address = BASES + ID, .capacity = CAPACITY, .aids = 104, .range = {-20000, own_ceiling, 500}};

typedef struct {
    int address, round, unheard, wanted, headroom, excess, target, level;
    bool attached, established, shed, joining, served, has_target, at_floor, follows;
} Handset;

static Handset table[CAPACITY];
static int noise, R, pilot, forecast, margin, warning, attached, sum, shed_wait, over, last_interference, level_bytes;
static uint8_t levels_told[4 * 22];

#define EACH(c) for (Handset *c = table; c < table + CAPACITY; c++) if (c->address != 0)

static void remove_entry(Handset *c) { *c = (Handset){0}; }

#include "pages.h"

static Handset *find(int address) {
    for (Handset *c = table; c < table + CAPACITY; c++)
        if (c->address == address) return c;
    return NULL;
}

void device_reset(void) {
    R = pilot = forecast = last_interference = OFF, margin = 23750;
    warning = attached = sum = shed_wait = over = level_bytes = 0;
    EACH(c) remove_entry(c);
}

static void on_order(const Frame *f) {
    const uint8_t *p = f->payload;
    int ahead = link_order(f);
    if (ahead > 0 && f->type == MEASURE) {
        EACH(c) {
            c->level = OFF;
            for (int at = 4; at + 4 <= f->length; at += 4)
                if (get16(p + at) == c->address) c->level = get32(p) - get16(p + at + 2);
        }
        level_bytes = 0;
        for (int at = 4; feedback && at + 4 <= f->length && level_bytes < 4 * 22; at += 4)
            if (get16(p + at) != 0 && find(get16(p + at)) && get16(p + at + 2) != 65535)
                memcpy(levels_told + level_bytes, p + at, 4), level_bytes += 4;
        base_round(get32(p), ahead);
    } else if (ahead > 0) {
        device_reset();
        if (f->type == CONFIGURE_BASE) noise = get32(p), aids = f->length > 4 ? p[4] : 0;
    }
    uint8_t b[15 + 4 * 22] = {[8] = load_bits(margin) | warning << 7};
    put32(b, R), put32(b + 4, pilot), put16(b + 9, attached), put32(b + 11, forecast);
    memcpy(b + 15, levels_told, level_bytes);
    if (ahead >= 0) link_send(BEACON, ALL, line.round, b, forecast == OFF && level_bytes == 0 ? 11 : 15 + level_bytes);
}

static void on_report(const Frame *f) {
    const uint8_t *p = f->payload;
    int in_use = get32(p) & 0xFFF, requested = get32(p + 4) & 0xFFF, state = p[8] & 15, wanted = get32(p + 4) >> 12;
    bool named = in_use == ID || requested == ID, has_target = f->length >= 13;
    Handset *c = find(f->source);
    if (c && (int16_t)(f->round - c->round) < 0) {
        counters[OLD_ROUNDS]++;
        return;
    }
    if (!c && named && !(c = find(0))) counters[REFUSALS]++;
    uint8_t grant = !named ? RELEASED : !c || c->shed ? REFUSED : ACCEPTED;
    if (c) {
        counters[ATTACHES] += in_use == ID && !c->attached;
        counters[HANDOFFS] += in_use != ID && in_use != 0 && c->attached;
        *c = (Handset){
            .address = named ? f->source : 0, .round = f->round, .wanted = wanted, .headroom = 250 * (p[9] & 127) - 8000,
            .excess = (get32(p) >> 12) - wanted, .target = has_target ? clamp(get32(p + 9) >> 8, -60000, 30000) : 0,
            .attached = in_use == ID, .established = p[8] & 0x20 && state != JOINING, .shed = c->shed && in_use == ID,
            .joining = state == JOINING, .served = state == SERVED, .has_target = has_target,
            .at_floor = has_target && p[8] & 0x40, .follows = has_target && p[8] & 0x80,
        };
    }
    if (f->destination != ALL || grant == REFUSED || requested == ID) link_send(GRANT, f->source, f->round, &grant, 1);
}

void device_frame(const Frame *f) {
    bool is_sound;
    switch (f->type) {
    case STOP: is_sound = true; break;
    case MEASURE:
    case CONFIGURE_BASE: is_sound = f->length >= 4 && within(get32(f->payload), -MAX_LEVEL, MAX_LEVEL); break;
    case REPORT: is_sound = f->length >= 10 && within(f->source, 1, BASES - 1); break;
    default: counters[IGNORED]++; return;
    }
    if (!is_sound) counters[MALFORMED]++;
    else if (f->type == REPORT) on_report(f);
    else on_order(f);
}

void device_boot(void) {
    fill_rise(), fill_table();
    noise = -100000;
    device_reset();
}

int device_power(void) { return pilot; }
