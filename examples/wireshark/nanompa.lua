-- A Wireshark dissector for the files of `nanompa decode --pcap`. docs/reference/protocol/README.md specifies the frames.
--   wireshark -X lua_script:nanompa.lua bench.pcapng

local nanompa = Proto("nanompa", "NanoMpa")
local OFF, BASES, ALL = -524288, 0xF000, 0xFFFF
local TYPES = {
  "Probe", "Hello", "Configure", "Pilots", "Report", "Stop", "Measure", "Beacon", "Grant", "ConfigureBase", "CountersQuery",
  "Counters", "SlotBeacon", "Reading", "Delivery",
}
local COUNTERS = {
  "frames", "bad_crc", "skipped_bytes", "other_version", "foreign", "ignored", "malformed", "repeats", "old_rounds", "rounds",
  "handoffs", "fail_safes", "faults", "attaches", "expiries", "refusals", "implausible",
}
local CHOICES = {
  type = TYPES,
  role = { "handset", "base" },
  profile = { [0] = "paper", "field", "a3" },
  state = { [0] = "off", "served", "limited", "blocked", "unreachable", "joining" },
  grant = { [0] = "released", "accepted", "refused" },
  standing = { [0] = "holding", "at_floor", "at_ceiling", "asking" },
}

-- The fields have the names that `nanompa decode` prints, so a filter reads `nanompa.power_dbm > 0`.
local fields = { firmware = ProtoField.string("nanompa.firmware", "firmware"), data = ProtoField.bytes("nanompa.data", "data") }
for name in ([[version type network source destination round role boot silence_ms capacity profiles features profile
    update_every_rounds dwell_rounds retry_rounds waits_for_grant allowed_base base requested_base age_rounds filling state
    configured managed attached grant aids at_floor follows handset keyed full previous_late_ms slots heard_slot slot standing
    clock_ms feedback_base ]] .. table.concat(COUNTERS, " ")):gmatch("%S+") do
  fields[name] = ProtoField.uint32("nanompa." .. name, name, base.DEC, CHOICES[name])
end
for name in ([[min_dbm max_dbm step_db target_db start_dbm hysteresis_db received_dbm gain_db room_db power_dbm wanted_dbm
    spare_db pilot_dbm noise_dbm outage_target level_dbm forecast_dbm feedback_dbm offer_dbm snr_db offset_ms]]):gmatch("%S+") do
  fields[name] = ProtoField.double("nanompa." .. name, name)
end
nanompa.fields = fields

local too_short = ProtoExpert.new("nanompa.short", "The payload is too short", expert.group.MALFORMED, expert.severity.WARN)
nanompa.experts = { too_short }

-- Arithmetic stands in for bit operators, which differ between the Lua versions that Wireshark ships.
local function bits(value, lowest, count) return math.floor(value / 2 ^ lowest) % 2 ^ count end

local function whole(tree, name, bytes, lowest, count)
  tree:add(fields[name], bytes, math.floor(bits(bytes:le_uint(), lowest or 0, count or 32)))
end

-- A level that is OFF has no field, so that it matches no comparison.
local function level(tree, name, bytes, mdb)
  mdb = mdb or (bytes:len() == 2 and bytes:le_uint() or bytes:le_int())
  if mdb == OFF then tree:add(bytes, name .. ": off") else tree:add(fields[name], bytes, mdb / 1000) end
end

local function word(tree, name, bytes) level(tree, name, bytes, math.floor(bytes:le_int() / 4096)) end

local function load_byte(tree, bytes, lowest)
  level(tree, "room_db", bytes, 250 * bits(bytes:le_uint(), lowest, 7) - 8000)
  whole(tree, "filling", bytes, lowest + 7, 1)
end

local payloads = {}

function payloads.Hello(tree, p)
  whole(tree, "role", p(0, 1))
  tree:add(fields.firmware, p(1, 3), p(1, 1):uint() .. "." .. p(2, 1):uint() .. "." .. p(3, 1):uint())
  whole(tree, "boot", p(4, 2))
  for i, name in ipairs({ "min_dbm", "max_dbm", "step_db" }) do level(tree, name, p(2 + 4 * i, 4)) end
  whole(tree, "silence_ms", p(18, 4))
  whole(tree, "capacity", p(22, 2))
  if p:len() >= 27 then
    whole(tree, "profiles", p(24, 1))
    whole(tree, "features", p(25, 1))
    whole(tree, "aids", p(26, 1))
  end
end

function payloads.Configure(tree, p)
  for i, name in ipairs({ "target_db", "min_dbm", "max_dbm", "start_dbm" }) do level(tree, name, p(4 * i - 4, 4)) end
  whole(tree, "silence_ms", p(16, 4))
  level(tree, "step_db", p(20, 2))
  level(tree, "hysteresis_db", p(22, 2))
  whole(tree, "dwell_rounds", p(24, 2))
  whole(tree, "retry_rounds", p(26, 2))
  whole(tree, "profile", p(28, 1))
  whole(tree, "update_every_rounds", p(29, 1))
  whole(tree, "waits_for_grant", p(30, 1), 0, 1)
  for i = 0, p(31, 1):uint() - 1 do whole(tree, "allowed_base", p(32 + 2 * i, 2)) end
  local at = 32 + 2 * p(31, 1):uint()
  if p:len() >= at + 5 then
    whole(tree, "aids", p(at, 1))
    tree:add(fields.outage_target, p(at + 1, 4), p(at + 1, 4):le_int() / 1e6)
  end
end

function payloads.Pilots(tree, p)
  for at = 1, 8 * p(0, 1):uint(), 8 do
    local entry = tree:add(p(at, 8), string.format("Base %d", p(at, 2):le_uint() % 4096))
    whole(entry, "base", p(at, 4), 0, 12)
    word(entry, "received_dbm", p(at, 4))
    word(entry, "gain_db", p(at + 4, 4))
    whole(entry, "age_rounds", p(at + 4, 1), 0, 4)
    load_byte(entry, p(at + 4, 2), 4)
  end
  local at = 1 + 8 * p(0, 1):uint()
  if p:len() >= at + 4 and p(at, 2):le_uint() % 4096 ~= 0 then
    whole(tree, "feedback_base", p(at, 4), 0, 12)
    word(tree, "feedback_dbm", p(at, 4))
  end
end

function payloads.Report(tree, p)
  whole(tree, "base", p(0, 4), 0, 12)
  word(tree, "power_dbm", p(0, 4))
  whole(tree, "requested_base", p(4, 4), 0, 12)
  word(tree, "wanted_dbm", p(4, 4))
  whole(tree, "state", p(8, 1), 0, 4)
  whole(tree, "configured", p(8, 1), 4, 1)
  whole(tree, "managed", p(8, 1), 5, 1)
  level(tree, "spare_db", p(9, 1), bits(p(8, 1):uint(), 5, 1) * (250 * bits(p(9, 1):uint(), 0, 7) - 8000))
  if p:len() >= 13 then
    level(tree, "target_db", p(10, 3))
    whole(tree, "at_floor", p(8, 1), 6, 1)
    whole(tree, "follows", p(8, 1), 7, 1)
  end
end

local function levels(tree, p, first)
  for at = first, p:len() - 4, 4 do
    whole(tree, "handset", p(at, 2))
    level(tree, "level_dbm", p(at + 2, 2), p(0, 4):le_int() - p(at + 2, 2):le_uint())
  end
end

function payloads.Beacon(tree, p)
  level(tree, "received_dbm", p(0, 4))
  level(tree, "pilot_dbm", p(4, 4))
  load_byte(tree, p(8, 1), 0)
  whole(tree, "attached", p(9, 2))
  if p:len() >= 15 and p(11, 4):le_int() > OFF then level(tree, "forecast_dbm", p(11, 4)) end
  levels(tree, p, 15)
end

function payloads.Measure(tree, p)
  level(tree, "received_dbm", p(0, 4))
  levels(tree, p, 4)
end

function payloads.ConfigureBase(tree, p)
  level(tree, "noise_dbm", p(0, 4))
  if p:len() >= 5 then whole(tree, "aids", p(4, 1)) end
end

function payloads.Grant(tree, p) whole(tree, "grant", p(0, 1)) end

function payloads.Counters(tree, p)
  for i = 1, math.min(p(0, 1):uint(), #COUNTERS) do whole(tree, COUNTERS[i], p(4 * i - 3, 4)) end
end

local function slot_power(tree, name, byte) level(tree, name, byte, 1000 * (byte:uint() % 64 - 32)) end

-- In slots the payload's top bit tells of a key, which adds so many bytes somewhere.
local function key_bytes(p, count) return count * bits(p(0, 1):uint(), 7, 1) end

function payloads.SlotBeacon(tree, p)
  whole(tree, "keyed", p(0, 1), 7, 1)
  whole(tree, "full", p(0, 1), 6, 1)
  slot_power(tree, "pilot_dbm", p(1, 1))
  level(tree, "offer_dbm", p(2, 1), -1000 * p(2, 1):uint())
  if p(3, 1):uint() ~= 255 then whole(tree, "previous_late_ms", p(3, 1)) end
  whole(tree, "slots", p(4, 1))
  for slot = 0, p(4, 1):uint() - 1 do
    local byte = p(6 + math.floor(slot / 8), 1)
    if bits(byte:uint(), slot % 8, 1) == 1 then tree:add(fields.heard_slot, byte, slot) end
  end
  for n = 0, bits(p(0, 1):uint(), 0, 5) - 1 do
    local at = 6 + math.ceil(p(4, 1):uint() / 8) + n * (4 + key_bytes(p, 6))
    local order = tree:add(p(at, 4), "Order")
    whole(order, "handset", p(at, 2))
    whole(order, "slot", p(at + 2, 1))
    slot_power(order, "power_dbm", p(at + 3, 1))
  end
end

local function reading(tree, p, power_at, data_at, keyed_bytes)
  whole(tree, "keyed", p(0, 1), 7, 1)
  whole(tree, "boot", p(0, 1), 0, 7)
  slot_power(tree, "power_dbm", p(power_at, 1))
  local length = p:len() - data_at - key_bytes(p, keyed_bytes)
  assert(length >= 0)
  if length > 0 then tree:add(fields.data, p(data_at, length)) end
end

function payloads.Reading(tree, p)
  whole(tree, "slot", p(1, 1))
  whole(tree, "standing", p(2, 1), 6, 2)
  reading(tree, p, 2, 3, 20)
end

function payloads.Delivery(tree, p)
  whole(tree, "handset", p(2, 2))
  level(tree, "level_dbm", p(4, 2), 10 * p(4, 2):le_int())
  level(tree, "snr_db", p(6, 2), 10 * p(6, 2):le_int())
  if p(8, 2):le_int() ~= -32768 then tree:add(fields.offset_ms, p(8, 2), p(8, 2):le_int()) end
  whole(tree, "clock_ms", p(10, 4))
  reading(tree, p, 1, 14, 8)
end

local function party(address)
  return address == 0 and "host" or address == ALL and "all"
    or address < BASES and "handset " .. address or "base " .. address - BASES
end

function nanompa.dissector(frame, packet, root)
  if frame:len() < 14 or frame(0, 1):uint() ~= 0xA5 then return 0 end
  local tree = root:add(nanompa, frame())
  for i, name in ipairs({ "version", "type", "network" }) do whole(tree, name, frame(2 + i, 1)) end
  for i, name in ipairs({ "source", "destination", "round" }) do whole(tree, name, frame(4 + 2 * i, 2)) end

  local name = frame(3, 1):uint() == 1 and TYPES[frame(4, 1):uint()] or "Unknown"
  packet.cols.protocol = "NanoMpa"
  packet.cols.src = party(frame(6, 2):le_uint())
  packet.cols.dst = party(frame(8, 2):le_uint())
  packet.cols.info = name .. ", round " .. frame(10, 2):le_uint()

  -- A read past the payload's end raises an error.
  if payloads[name] and not pcall(payloads[name], tree, frame(12, frame:len() - 14)) then
    tree:add_proto_expert_info(too_short)
  end
  return frame:len()
end

DissectorTable.get("wtap_encap"):add((wtap_encaps or wtap).USER0, nanompa)
