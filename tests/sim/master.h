/* Commanding the unit at node 1 of the bench, with the guide's addresses and bits. */
#pragma once

#include "bench.h"

enum {
    READY = 0x84,
    JOG_PLUS = 1,
    JOG_MINUS = 2,
    RESET = 8,
    STEP = 0x10,
    START = 0x40
};
enum {
    WATCHDOG = 0x100,
    SAVE = 0x200,
    DEFAULTS = 0x400,
    PRESET = 0x800,
    RELEASE = 0x1000
};
enum {
    IN_POSITION = 1,
    ENABLED = 4,
    RUNNING = 0x40,
    EXECUTING = 0x80,
    REACHED = 0x100
};

static inline void put(guint address, guint value)
{
    g_assert_true(g_str_has_prefix(ask("01 06 00 %x %x %x", address, value >> 8, value), "01 06"));
}

static inline void put32(guint address, guint32 value)
{
    ask("01 10 00 %x 00 02 04 %x %x %x %x", address, value >> 24, value >> 16, value >> 8, value);
    g_assert_cmpuint(bench.reply[1], ==, 0x10);
}

static inline gint32 get(guint function, guint address, guint words)
{
    guint32 value = 0;

    ask("01 %x 00 %x 00 %x", function, address, words);
    g_assert_cmpuint(bench.length, ==, 5 + 2 * words);
    for (guint i = 0; i < 2 * words; i++)
        value = value << 8 | bench.reply[3 + i];
    return (gint32)value;
}

#define expect_alarms(bits) g_assert_cmphex(get(4, 0, 1), ==, bits)
#define expect_states(bits) g_assert_cmphex(get(4, 1, 1), ==, bits)
#define expect_position(pulses) g_assert_cmpint(get(4, 2, 2), ==, pulses)

static inline void control(guint word)
{
    put(0x2A, word);
}

static inline void pulse(guint bit)
{
    control(READY | bit);
    control(READY);
}

static inline void make_ready(void)
{
    put(0x29, 2);
    pulse(RESET);
}

typedef struct {
    double seconds; /* from the end of the acknowledgement */
    gint64 lowest, highest;
} Move;

static inline Move finish(void)
{
    gint64 start_us = now_us();
    Move move = {0, G_MAXINT64, G_MININT64};

    for (Rd6SimTruth now = truth(); now.moving; wait_ms(2), now = truth()) {
        move.lowest = MIN(move.lowest, now.position);
        move.highest = MAX(move.highest, now.position);
        g_assert_cmpint(now_us() - start_us, <, RD6_MS(60000));
    }
    move.seconds = (double)(now_us() - start_us) / 1e6;
    return move;
}

static inline void start(gint32 target)
{
    control(READY);
    put32(0x2B, (guint32)target);
    control(READY | START);
}
