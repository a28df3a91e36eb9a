/* Telegrams: finding them in a stream, their words, and what they tell about the stations. */
#include "hex.h"
#include "profibus/describe.h"
#include "profibus/finder.h"
#include "profibus/stations.h"

#include <string.h>

static Rd6Telegram decode(const char *hex)
{
    g_autoptr(GByteArray) bytes = hex_bytes(hex);
    Rd6Telegram telegram;

    g_assert_cmpint(rd6_telegram_decode(bytes->data, bytes->len, &telegram), ==, bytes->len);
    return telegram;
}

static void assert_words(const char *hex, const char *expected)
{
    Rd6Telegram telegram = decode(hex);
    g_autofree char *text = rd6_telegram_describe(&telegram, FALSE);

    g_assert_cmpstr(text, ==, expected);
}

static void test_words(void)
{
    assert_words("10 08 02 49 53 16", "2 → 8 Status request");
    assert_words("10 02 08 00 0A 16", "8 → 2 Present as a slave");
    assert_words("68 05 05 68 88 82 6D 3C 3E F1 16", "2 → 8 Slave_Diag");
    assert_words("68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 0A 35 D1 16",
                 "8 → 2 Slave_Diag: ident 0x0A35, not ready, waits for parameters, has no master");
    assert_words("A2 82 88 08 3E 3C 00 0C 00 02 0A 35 D9 16",
                 "8 → 2 Slave_Diag: ident 0x0A35, ready, watchdog on, belongs to master 2");
    assert_words("68 0D 0D 68 88 82 5D 3D 3E 88 02 19 0B 0A 35 00 07 D6 16",
                 "2 → 8 Set_Prm: ident 0x0A35, watchdog 500 ms, user parameters 07");
    assert_words("68 06 06 68 88 82 7D 3E 3E 21 24 16", "2 → 8 Chk_Cfg: 21 (bytes in: 0, out: 2)");
    assert_words("68 07 07 68 FF 82 46 3A 3E 0A 01 4A 16",
                 "2 → 127 Global_Control: Clear, Freeze, groups 0x01");
    assert_words("68 05 05 68 08 02 7D 12 34 CD 16", "2 → 8 Data_Exchange: outputs 12 34");
    assert_words("68 04 04 68 02 08 0A 01 15 16", "8 → 2 Data_Exchange: new diagnosis, inputs 01");
    assert_words("10 02 08 03 0D 16", "8 → 2 Reply: refused: the service is not active");
    assert_words("DC 03 02", "2 → 3 Token");
    assert_words("E5", "Short acknowledgement");
}

static void test_diagnosis_blocks(void)
{
    Rd6Bytes diagnosis = hex_data("08 04 00 01 00 01 03 AA BB 42 04 82 01 06 3F 00");
    g_autofree char *text = rd6_dp_diagnosis_describe(&diagnosis);

    g_assert_cmpstr(text, ==,
                    "ready, reports a fault (Ext_Diag), belongs to master 1, device data AA BB, "
                    "fault in module 2, module 2 channel 1: broken wire, other data 3F 00");
}

/* Each telegram as a line of its bytes; bytes that are none have a question mark. */
static void note(const Rd6Telegram *telegram, const guint8 *bytes, gsize count, gpointer data)
{
    GString *notes = data;

    g_assert_cmpuint(count, <=, RD6_DP_MAX_BYTES);
    g_string_append(notes, telegram != NULL ? "[" : "?[");
    for (gsize i = 0; i < count; i++)
        g_string_append_printf(notes, i > 0 ? " %02X" : "%02X", bytes[i]);
    g_string_append(notes, "]");
    if (telegram != NULL)
        g_free(rd6_telegram_describe(telegram, TRUE));
}

/* Without `random`, in one piece. */
static char *find_all(const GByteArray *stream, GRand *random)
{
    GString *notes = g_string_new(NULL);
    Rd6DpFinder finder = {note, notes};

    for (guint at = 0, piece; at < stream->len; at += piece) {
        piece = random != NULL ? (guint)g_rand_int_range(random, 1, 12) : stream->len;
        piece = MIN(piece, stream->len - at);
        rd6_dp_finder_feed(&finder, stream->data + at, piece);
    }
    rd6_dp_finder_flush(&finder);
    return g_string_free(notes, FALSE);
}

static void assert_found(const char *hex, const char *expected)
{
    g_autoptr(GByteArray) stream = hex_bytes(hex);
    g_autofree char *found = find_all(stream, NULL);

    g_assert_cmpstr(found, ==, expected);
}

static void test_strays(void)
{
    assert_found("DC 02 02 DC 02 02 E5", "[DC 02 02][DC 02 02][E5]");
    assert_found("DC 10 02 10 00 12 16", "?[DC][10 02 10 00 12 16]");
    assert_found("A2 10 02 08 00 0A 16", "?[A2][10 02 08 00 0A 16]");
    assert_found("68 F0 F0 68 10 02 08 00 0A 16", "?[68 F0 F0 68][10 02 08 00 0A 16]");
    /* The data of a damaged telegram is neither a token nor an acknowledgement. */
    assert_found("68 07 07 68 02 08 08 DC 01 01 E5 00 16",
                 "?[68 07 07 68 02 08 08 DC 01 01 E5 00 16]");
}

static gsize random_telegram(GRand *random, guint8 bytes[RD6_DP_MAX_BYTES])
{
    gboolean has_saps = g_rand_boolean(random);
    Rd6Telegram telegram = {
        .to = (guint8)g_rand_int_range(random, 0, 127),
        .from = (guint8)g_rand_int_range(random, 0, 127),
        .code = (guint8)g_rand_int_range(random, 0, 128),
        .to_sap = has_saps ? (guint8)g_rand_int_range(random, 0x30, 0x40) : RD6_DP_NO_SAP,
        .from_sap = has_saps ? (guint8)g_rand_int_range(random, 0x30, 0x40) : RD6_DP_NO_SAP,
    };
    gint32 choice = g_rand_int_range(random, 0, 10);

    telegram.kind = choice < 3 ? (Rd6TelegramKind)choice : RD6_TELEGRAM_ADDRESSED;
    telegram.data.length = (guint)g_rand_int_range(random, 0, choice == 9 ? 245 : 12);
    for (guint i = 0; i < telegram.data.length; i++)
        telegram.data.bytes[i] = (guint8)g_rand_int(random);
    return rd6_telegram_encode(&telegram, bytes);
}

static void test_any_stream(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(17);

    for (guint round = 0; round < 400; round++) {
        g_autoptr(GByteArray) stream = g_byte_array_new();
        g_autoptr(GString) sent = g_string_new(NULL);
        g_autoptr(GPtrArray) checked = g_ptr_array_new_with_free_func(g_free);
        gboolean noisy = round % 2 == 1;

        for (guint i = 0; i < 20; i++) {
            guint8 bytes[RD6_DP_MAX_BYTES];
            gsize count = random_telegram(random, bytes), start = sent->len;
            Rd6Telegram telegram;

            g_assert_cmpint(rd6_telegram_decode(bytes, count, &telegram), ==, count);
            note(&telegram, bytes, count, sent);
            if (noisy && g_rand_int_range(random, 0, 4) == 0)
                bytes[g_rand_int_range(random, 0, (gint32)count)] ^= (guint8)(1 << i % 8);
            else if (noisy && g_rand_int_range(random, 0, 4) == 0)
                count = (gsize)g_rand_int_range(random, 0, (gint32)count);
            else if (telegram.kind == RD6_TELEGRAM_ADDRESSED)
                g_ptr_array_add(checked, g_strdup(sent->str + start));
            g_byte_array_append(stream, bytes, (guint)count);
        }

        g_autofree char *whole = find_all(stream, NULL);
        g_autofree char *cut = find_all(stream, random);
        g_assert_cmpstr(cut, ==, whole);
        if (!noisy)
            g_assert_cmpstr(whole, ==, sent->str);
        for (guint i = 0; i < checked->len; i++)
            g_assert_nonnull(strstr(whole, checked->pdata[i]));
    }
}

static void hear(Rd6Stations *stations, const char *request, const char *reply)
{
    Rd6Telegram telegram = decode(request);

    rd6_stations_hear(stations, &telegram);
    if (reply != NULL) {
        telegram = decode(reply);
        rd6_stations_hear(stations, &telegram);
    }
}

static void test_stations(void)
{
    g_autofree Rd6Stations *stations = g_new0(Rd6Stations, 1);
    const Rd6Station *slave = &stations->at[8];

    hear(stations, "10 09 02 49 54 16", NULL);
    hear(stations, "68 05 05 68 88 82 6D 3C 3E F1 16", NULL);
    hear(stations, "DC 02 02", NULL);
    g_assert_cmpint(stations->at[2].state, ==, RD6_STATION_MASTER);
    g_assert_cmpint(stations->at[9].state, ==, RD6_STATION_UNKNOWN);
    g_assert_cmpint(slave->state, ==, RD6_STATION_MISSING);

    hear(stations, "68 05 05 68 88 82 6D 3C 3E F1 16",
         "68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 0A 35 D1 16");
    hear(stations, "68 0D 0D 68 88 82 5D 3D 3E 88 02 19 0B 0A 35 00 07 D6 16", "E5");
    hear(stations, "68 06 06 68 88 82 7D 3E 3E 21 24 16", "E5");
    g_assert_cmpint(slave->state, ==, RD6_STATION_PRESENT);
    g_assert_cmphex(slave->ident, ==, 0x0A35);
    assert_data(&slave->prm, "88 02 19 0B 0A 35 00 07");
    assert_data(&slave->cfg, "21");

    hear(stations, "68 05 05 68 08 02 7D 12 34 CD 16", "E5");
    g_assert_cmpint(slave->state, ==, RD6_STATION_EXCHANGING);
    assert_data(&slave->outputs, "12 34");
    hear(stations, "68 05 05 68 08 02 7D 12 34 CD 16", "10 02 08 03 0D 16");
    g_assert_cmpint(slave->state, ==, RD6_STATION_PRESENT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/telegrams/words", test_words);
    g_test_add_func("/telegrams/diagnosis-blocks", test_diagnosis_blocks);
    g_test_add_func("/telegrams/strays", test_strays);
    g_test_add_func("/telegrams/any-stream", test_any_stream);
    g_test_add_func("/telegrams/stations", test_stations);
    return g_test_run();
}
