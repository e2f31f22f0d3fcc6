/* A handset with the paper profile, as docs/reference/protocol/handset.md gives it.
   With -DFLOATING it computes in floating point. */
#include "link.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_PILOTS = 12, MAX_ALLOWED = 32, UNKNOWN_AGE = 15 };

const Device DEVICE = {.role = 1, .address = 5, .capacity = MAX_PILOTS, .profiles = 1, .range = {-90000, 24000, 10}};

typedef struct { int id, cost, age; } Entry;    /* the cost is R - h */
typedef struct { int target, interval, allowed_count, allowed[MAX_ALLOWED]; Range range; bool waits, configured; } Settings;
typedef struct { int state, power, wanted, base, requested, wait, history[UNKNOWN_AGE]; bool granted; } Call;

static Settings settings;
static Call call;

#ifdef FLOATING
static int drop(int gap) { return lround(-10000 * log10(1 - pow(10, -gap / 10000.0))); }
static int share(int target) { return lround(-10000 * log10(1 + pow(10, -target / 10000.0))); }
#else
static int rise(int i) { return lround(160000 * log10(1 + pow(10, -0.0128 * i))); }     /* a constant table, on a board */
static int fine(int x) { return rise(x >> 7) * (128 - (x & 127)) + rise((x >> 7) + 1) * (x & 127); }

static int drop(int gap) {
    int sum = 1024;
    for (; gap < 40960; gap *= 2) sum += fine(gap);
    return sum >> 11;
}

static int share(int target) { return min(target, 0) - (abs(target) < 40960 ? (fine(abs(target)) + 1024) >> 11 : 0); }
#endif

static int need(const Entry *e) {
    int p = e->cost + share(settings.target);
    if (e->age != UNKNOWN_AGE) {
        int gap = e->cost - call.history[e->age];
        if (gap >= -2) p = e->cost + settings.target - drop(max(gap, 2));
    }
    return max(-MAX_LEVEL, min(p, MAX_LEVEL));
}

static int fit(Range r, int p) { return p >= r.top ? r.top : p <= r.bottom ? r.bottom : p + (r.top - p) % r.step; }

static Range narrow(Range own, int low, int high, int step) {
    Range r = {.top = fit(own, high), .step = (step + own.step - 1) / own.step * own.step};
    if (r.top > high) r.top -= own.step;
    if (r.top < own.bottom) r.top = OFF;
    low = max(low, own.bottom);
    r.bottom = low >= r.top ? r.top : low + (r.top - low) % r.step;
    return r;
}

static void serve(int p) {
    call.wanted = p;
    call.power = fit(settings.range, p);
    call.state = p > settings.range.top ? LIMITED : SERVED;
}

static void push_history(int rounds) {
    for (int i = UNKNOWN_AGE - 1; i >= 0; i--) call.history[i] = i < rounds ? call.power : call.history[i - rounds];
}

static void leave(int state) {
    call.state = state;
    call.power = call.wanted = OFF;
    call.base = call.requested = 0;
    call.granted = false;
}

static bool is_allowed(int id) {
    for (int i = 0; i < settings.allowed_count; i++)
        if (settings.allowed[i] == id) return true;
    return settings.allowed_count == 0;
}

static const Entry *find(const Entry *list, int count, int id) {
    for (int i = 0; i < count; i++)
        if (list[i].id == id) return &list[i];
    return NULL;
}

static const Entry *find_best(const Entry *list, int count) {
    bool one_age = true;
    for (int i = 1; i < count; i++) one_age &= list[i].age == list[0].age;
    const Entry *best = list;
    for (const Entry *e = list + 1; e < list + count; e++) {
        int lead = one_age ? best->cost - e->cost : need(best) - need(e);
        bool wins_tie = e->id == call.base || (best->id != call.base && e->id < best->id);
        if (lead > 0 || (lead == 0 && wins_tie)) best = e;
    }
    return best;
}

static void choose(const Entry *list, int count) {
    const Entry *best = find_best(list, count), *present = find(list, count, call.base);
    if (settings.waits && present && !(call.granted && best->id == call.requested)) {
        if (call.granted || !find(list, count, call.requested)) {
            call.requested = best == present ? 0 : best->id;
            call.granted = false;
        }
        serve(need(present));
        return;
    }
    if (best->id != call.base) line.counters[call.base ? HANDOFFS : ATTACHES]++;
    call.base = best->id;
    call.requested = 0;
    serve(need(best));
}

static void run_round(const uint8_t *pilots, int ahead) {
    line.counters[ROUNDS]++;
    push_history(ahead);
    call.wait -= ahead;
    if (call.wait > 0) return;
    call.wait = settings.interval;

    Entry list[MAX_PILOTS];
    int count = 0;
    for (int i = 0; i < pilots[0]; i++) {
        int32_t received = get32(pilots + 1 + 8 * i), gain = get32(pilots + 5 + 8 * i);
        Entry e = {received & 0xFFF, (received >> 12) - (gain >> 12), gain & 15};
        if (is_allowed(e.id)) list[count++] = e;
    }
    if (count == 0) leave(UNREACHABLE);
    else choose(list, count);
}

static bool is_configuration(const uint8_t *p, int length) {
    if (length < 32 || p[31] > MAX_ALLOWED || length < 32 + 2 * p[31]) return false;
    for (int i = 0; i < p[31]; i++)
        if (get16(p + 32 + 2 * i) > 4094) return false;
    return within(get32(p), -60000, 30000)                      /* target */
        && within(get32(p + 4), -MAX_LEVEL, get32(p + 8))       /* min */
        && get32(p + 8) <= MAX_LEVEL                            /* max */
        && within(get32(p + 12), OFF, MAX_LEVEL)                /* start */
        && within(get32(p + 16), 1, 3600000)                    /* link timeout */
        && within(get16(p + 20), 1, 30000)                      /* step */
        && get16(p + 22) <= 30000                               /* hysteresis */
        && p[28] == 0                                           /* profile: it has only paper */
        && p[29] >= 1;                                          /* update interval */
}

static void configure(const uint8_t *p) {
    settings = (Settings){.target = get32(p), .interval = p[29], .waits = p[30] & 1, .configured = true};
    settings.range = narrow(DEVICE.range, get32(p + 4), get32(p + 8), get16(p + 20));
    for (int i = 0; i < p[31]; i++) {
        int id = get16(p + 32 + 2 * i);
        if (id != 0) settings.allowed[settings.allowed_count++] = id;
    }
    line.timeout_ms = min(get32(p + 16), OWN_TIMEOUT_MS);
    device_reset();
    if (get32(p + 12) != OFF) {
        serve(get32(p + 12));
        push_history(UNKNOWN_AGE);
    }
}

static void send_report(void) {
    uint8_t p[10] = {[8] = settings.configured << 4 | call.state};
    put32(p, (uint32_t)call.power << 12 | call.base);
    put32(p + 4, (uint32_t)call.wanted << 12 | call.requested);
    link_send(REPORT, HOST, line.round, p, sizeof p);
}

static void on_order(const Frame *f) {
    int ahead = link_order(f);
    if (ahead > 0 && f->type == PILOTS) run_round(f->payload, ahead);
    if (ahead > 0 && f->type == CONFIGURE) configure(f->payload);
    if (ahead > 0 && f->type == STOP) device_reset();
    if (ahead >= 0) send_report();
}

static void on_grant(int base, int value) {
    if (base == call.requested) {
        call.granted = value == ACCEPTED;
        if (value == REFUSED) call.requested = 0;
    }
    if (line.live) send_report();
}

void device_frame(const Frame *f) {
    const uint8_t *p = f->payload;
    bool is_sound;
    switch (f->type) {
    case STOP: is_sound = true; break;
    case CONFIGURE: is_sound = is_configuration(p, f->length); break;
    case PILOTS: is_sound = f->length >= 1 && p[0] <= MAX_PILOTS && f->length >= 1 + 8 * p[0]; break;
    case GRANT: is_sound = f->length >= 1 && within(f->source - BASES, 1, 4094); break;
    default: line.counters[IGNORED]++; return;
    }
    if (!is_sound) line.counters[MALFORMED]++;
    else if (f->type == GRANT) on_grant(f->source - BASES, p[0]);
    else on_order(f);
}

void device_reset(void) {
    leave(STATE_OFF);
    call.wait = 0;
    push_history(UNKNOWN_AGE);
}

void device_boot(void) {
    settings = (Settings){.target = -13000, .interval = 1, .range = DEVICE.range};
    device_reset();
}

int device_power(void) { return call.power; }
