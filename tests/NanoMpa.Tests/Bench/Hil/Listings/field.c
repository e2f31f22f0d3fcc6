/* A handset with every profile and aid. Its rounds are the pages' own listings, and this file adds only frames and resets. */
#include "listings.h"

const Device DEVICE = {.role = 1, .address = 5, .capacity = 12, .profiles = 7, .aids = 127, .range = {-90000, 24000, 10}};

typedef struct { int id, R, h, age, margin; bool warns; } Entry;
typedef struct Record Record;

static Entry list[12];
static Range range;
static int target, hysteresis, dwell, retry, profile, interval, outage_target, allowed[32], allowed_count;
static int count, power, wanted, base, requested, state, wait, history[15], feedback_id, feedback_level;
static bool is_configured, waits_for_grant, granted, at_floor, follows;

extern int p, mean_need;
extern bool changing, fading, predictable, loose;
void leave(int state);
Record *record(int id);
int margin(Entry *e, int reading), other_cost(Entry *own), aided_power(Entry *e, int others);
bool plainly_fits(Entry *own);

#include "pages.h"

static Record records[24];

Record *record(int id) {
    Record *n = records, *unused = NULL;
    for (; n < records + 24 && n->id != id; n++) unused = n->id == 0 ? n : unused;
    return n < records + 24 ? n : (unused->id = id, unused);
}

static void forget_unlisted(void) {
    for (Record *n = records; n < records + 24; n++)
        if (!find(n->id)) *n = (Record){0};
}

void leave(int new_state) {
    state = new_state, power = wanted = OFF;
    base = requested = headroom = reported = 0, granted = at_floor = follows = false;
}

static void push_history(int ahead) {
    for (int i = 14; i >= 0; i--) history[i] = i < ahead ? power : history[i - ahead];
}

void device_reset(void) {
    leave(STATE_OFF);
    push_history(15);
    wait = count = 0;
    forget_unlisted();
    last_base = failures = demand = 0, phase = READY;
    margin_base = changes = micro = 0, step = 600;
    followed = smoothed_score = swing = spread = 0, chosen = -1;
    changing = fading = predictable = tracking = loose = false;
    memset(scores, 0, sizeof scores);
}

static void run_round(const Frame *f, int ahead) {
    const uint8_t *b = f->payload;
    int told = f->length >= 5 + 8 * b[0] ? get32(b + 1 + 8 * b[0]) : 0;
    feedback_id = told & 0xFFF, feedback_level = told >> 12;
    counters[ROUNDS]++;
    push_history(ahead);
    if ((wait -= ahead) > 0) return;
    wait = interval;
    for (count = 0; count < b[0]; count++) {
        int r = get32(b + 1 + 8 * count), h = get32(b + 5 + 8 * count);
        list[count] = (Entry){r & 0xFFF, r >> 12, h >> 12, h & 15, 250 * (h >> 4 & 127) - 8000, h & 0x800};
    }
    for (int i = count - 1; i >= 0; i--) {
        bool is_allowed = allowed_count == 0;
        for (int k = 0; k < allowed_count; k++) is_allowed |= allowed[k] == list[i].id;
        if (!is_allowed) drop_entry(i);
    }
    (profile == 0 ? paper_round : profile == 1 ? field_round : a3_round)();
    forget_unlisted();
}

static const uint8_t *aid_bytes(const Frame *f) {
    static const uint8_t none[5];
    int at = 32 + 2 * f->payload[31];
    return f->length >= at + 5 ? f->payload + at : none;
}

static bool is_configuration(const Frame *f) {
    const uint8_t *b = f->payload;
    if (f->length < 32 || b[31] > 32 || f->length < 32 + 2 * b[31]) return false;
    for (int i = 0; i < b[31]; i++)
        if (get16(b + 32 + 2 * i) > 4094) return false;
    return within(get32(b), -60000, 30000) && within(get32(b + 4), -MAX_LEVEL, get32(b + 8)) && get32(b + 8) <= MAX_LEVEL
        && within(get32(b + 12), OFF, MAX_LEVEL) && within(get32(b + 16), 1, 3600000) && within(get16(b + 20), 1, 30000)
        && get16(b + 22) <= 30000 && b[28] <= 2 && b[29] >= 1
        && (!(*aid_bytes(f) & 1) || within(get32(aid_bytes(f) + 1), 0, 500000));
}

static void configure(const Frame *f) {
    const uint8_t *b = f->payload;
    target = get32(b), hysteresis = get16(b + 22), dwell = get16(b + 24), retry = get16(b + 26);
    profile = b[28], interval = b[29], waits_for_grant = b[30] & 1, is_configured = true, allowed_count = 0;
    aids = *aid_bytes(f), outage_target = outer_loop ? get32(aid_bytes(f) + 1) : 0;
    range = configured(DEVICE.range, get32(b + 4), get32(b + 8), get16(b + 20));
    for (int i = 0; i < b[31]; i++)
        if (get16(b + 32 + 2 * i) != 0) allowed[allowed_count++] = get16(b + 32 + 2 * i);
    line.timeout_ms = min(get32(b + 16), OWN_TIMEOUT_MS);
    seed = DEVICE.address;
    device_reset();
    if (get32(b + 12) != OFF && profile != 1) serve(get32(b + 12)), push_history(15);
}

static void send_report(void) {
    bool has_target = fast_admission || look_ahead;
    int flags = is_configured | (profile == 1) << 1 | (has_target ? at_floor << 2 | follows << 3 : 0);
    uint8_t b[14] = {[8] = flags << 4 | state, profile == 1 ? load_bits(reported) : 0};
    put32(b, (uint32_t)power << 12 | base);
    put32(b + 4, (uint32_t)wanted << 12 | requested);
    put32(b + 10, target);
    link_send(REPORT, HOST, line.round, b, has_target ? 13 : 10);
}

void device_frame(const Frame *f) {
    const uint8_t *b = f->payload;
    int from = f->source - BASES;
    bool is_sound;
    switch (f->type) {
    case STOP: is_sound = true; break;
    case CONFIGURE: is_sound = is_configuration(f); break;
    case PILOTS: is_sound = f->length >= 1 && b[0] <= 12 && f->length >= 1 + 8 * b[0]; break;
    case GRANT: is_sound = f->length >= 1 && within(from, 1, 4094) && b[0] <= REFUSED; break;
    default: counters[IGNORED]++; return;
    }
    if (!is_sound) {
        counters[MALFORMED]++;
    } else if (f->type == GRANT) {
        if (profile == 1 && from == base && b[0] == REFUSED) fail();
        else if (from == requested) granted = b[0] == ACCEPTED, requested = b[0] == REFUSED ? 0 : from;
        if (line.live) send_report();
    } else {
        int ahead = link_order(f);
        if (ahead > 0) f->type == PILOTS ? run_round(f, ahead) : f->type == CONFIGURE ? configure(f) : device_reset();
        if (ahead >= 0) send_report();
    }
}

void device_boot(void) {
    fill_rise(), fill_table();
    range = DEVICE.range, interval = 1;
    device_reset();
}

int device_power(void) { return power; }
