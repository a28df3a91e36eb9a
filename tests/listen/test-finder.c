/* Finding another master's frames in a stream that is noisy and is cut anywhere. */
#include "listen/frames.h"
#include "modbus/finder.h"

#define ROUNDS 300

typedef struct {
    Rd6RtuFinder finder;
    GByteArray *bytes; /* all that was passed on */
    GString *frames;   /* "kind@start+length " of each frame */
    GString *kinds;    /* a letter for each piece */
    GArray *times_us;
    gint64 now_us;
} Search;

static void note(GString *frames, Rd6FoundKind kind, gsize start, gsize length)
{
    g_string_append_printf(frames, "%d@%zu+%zu ", kind, start, length);
}

static void on_found(const Rd6RtuFound *found, gpointer data)
{
    Search *self = data;

    g_assert_cmpuint(found->length, >, 0);
    if (found->kind != RD6_FOUND_STRAY)
        note(self->frames, found->kind, self->bytes->len, found->length);
    else
        g_assert_cmpuint(found->length, <=, RD6_FRAME_MAX_BYTES);
    if (self->times_us->len > 0)
        g_assert_cmpint(found->time_us, >=,
                        g_array_index(self->times_us, gint64, self->times_us->len - 1));
    g_string_append_c(self->kinds, "sQRL"[found->kind]);
    g_array_append_vals(self->times_us, &found->time_us, 1);
    g_byte_array_append(self->bytes, found->bytes, (guint)found->length);
}

static Search *search_new(void)
{
    Search *self = g_new(Search, 1);

    *self = (Search){{on_found, self, RD6_SETTINGS_FACTORY},
                     g_byte_array_new(),
                     g_string_new(NULL),
                     g_string_new(NULL),
                     g_array_new(FALSE, FALSE, sizeof(gint64)),
                     G_USEC_PER_SEC};
    return self;
}

static void search_free(Search *self)
{
    g_byte_array_unref(self->bytes);
    g_string_free(self->frames, TRUE);
    g_string_free(self->kinds, TRUE);
    g_array_unref(self->times_us);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Search, search_free)

static void feed(Search *self, guint pause_ms, const char *hex)
{
    g_autoptr(GByteArray) frame = parse_frame(hex);

    self->now_us += RD6_MS(pause_ms);
    rd6_rtu_finder_feed(&self->finder, frame->data, frame->len, self->now_us);
}

/* The pieces arrive at the pace of the wire. */
static Search *search_in_pieces(const GByteArray *stream, GRand *rand, int longest)
{
    Search *self = search_new();

    for (guint at = 0, count; at < stream->len; at += count) {
        count = (guint)g_rand_int_range(rand, 1, longest + 1);
        count = MIN(count, stream->len - at);
        self->now_us += rd6_settings_wire_us(&RD6_SETTINGS_FACTORY, 1) * count;
        rd6_rtu_finder_feed(&self->finder, stream->data + at, count, self->now_us);
    }
    rd6_rtu_finder_finish(&self->finder);
    g_assert_cmpmem(self->bytes->data, self->bytes->len, stream->data, stream->len);
    return self;
}

static void add_random(GByteArray *bytes, GRand *rand, int count, int below)
{
    for (int i = 0; i < count; i++)
        g_byte_array_append(bytes, &(guint8){(guint8)g_rand_int_range(rand, 0, below)}, 1);
}

static void add_frame(GByteArray *stream, GString *expected, Rd6FoundKind kind, GByteArray *frame)
{
    append_crc(frame);
    note(expected, kind, stream->len, frame->len);
    g_byte_array_append(stream, frame->data, frame->len);
}

static void add_transaction(GByteArray *stream, GString *expected, GRand *rand, int noise)
{
    guint8 function = (const guint8[]){3, 4, 6, 16}[g_rand_int_range(rand, 0, 4)];
    guint8 count = (guint8)g_rand_int_range(rand, 1, g_rand_boolean(rand) ? 5 : 124);
    g_autoptr(GByteArray) request = g_byte_array_new();
    g_autoptr(GByteArray) reply = g_byte_array_new();

    g_byte_array_append(request, (const guint8[]){(guint8)g_rand_int_range(rand, 1, 248), function},
                        2);
    add_random(request, rand, 2, g_rand_boolean(rand) ? 256 : 8);
    g_byte_array_append(request, (const guint8[]){0, count, (guint8)(2 * count)},
                        function == 16 ? 3 : 2);
    add_random(request, rand, function == 16 ? 2 * count : 0, 256);
    g_byte_array_append(reply, request->data, function < 6 ? 2 : 6);
    if (g_rand_int_range(rand, 0, 8) == 0) {
        g_byte_array_set_size(reply, 2)->data[1] |= 0x80;
        add_random(reply, rand, 1, 12);
    } else if (function < 6) {
        g_byte_array_append(reply, &(guint8){(guint8)(2 * count)}, 1);
        add_random(reply, rand, 2 * count, 256);
    }
    add_frame(stream, expected, RD6_FOUND_REQUEST, request);
    add_random(stream, rand, g_rand_int_range(rand, 0, MIN(noise, 3) + 1), 256);
    if (g_rand_int_range(rand, 0, 8) > 0)
        add_frame(stream, expected, RD6_FOUND_REPLY, reply);
    add_random(stream, rand, g_rand_int_range(rand, 0, noise + 1), 256);
}

static void test_frames_are_found_among_noise_and_cuts(void)
{
    for (guint32 seed = 1; seed <= ROUNDS; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(GByteArray) stream = g_byte_array_new();
        g_autoptr(GString) expected = g_string_new(NULL);

        for (int i = 0; i < 12; i++)
            add_transaction(stream, expected, rand, seed % 3 == 0 ? 0 : 90);

        g_autoptr(Search) search = search_in_pieces(stream, rand, 1 << seed % 11);
        if (!g_str_equal(search->frames->str, expected->str))
            g_test_message("seed %u", seed);
        g_assert_cmpstr(search->frames->str, ==, expected->str);
    }
}

/* Small bytes look like the beginnings of frames all the time. */
static void test_no_byte_is_lost_and_cuts_change_nothing(void)
{
    for (guint32 seed = 1; seed <= ROUNDS / 4; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autoptr(GByteArray) stream = g_byte_array_new();
        g_autoptr(GString) ignored = g_string_new(NULL);

        for (int i = 0; i < 4; i++) {
            add_transaction(stream, ignored, rand, 0);
            g_byte_array_set_size(stream, stream->len - (guint)g_rand_int_range(rand, 0, 4));
            add_random(stream, rand, g_rand_int_range(rand, 0, 400), 2 << seed % 8);
        }

        g_autoptr(Search) bytewise = search_in_pieces(stream, rand, 1);
        g_autoptr(Search) coarse = search_in_pieces(stream, rand, 2000);
        g_assert_cmpstr(bytewise->frames->str, ==, coarse->frames->str);
    }
}

static void test_replies_are_paired(void)
{
    g_autoptr(Search) search = search_new();

    feed(search, 0, "01 04 00 02 00 02 D0 0B");
    feed(search, 20, "01 04 04 00 00 2F F0 E7 F0");
    feed(search, 20, "01 04 04 00 00 2F F0 E7 F0");
    feed(search, 20, "02 01 00 00 00 08 crc");
    feed(search, 20, "02 01 01 55 crc");
    feed(search, 20, "00 06 00 2A 00 00 crc");
    feed(search, 20, "00 06 00 2A 00 00 crc");
    feed(search, 20, "01 06 00 2A 00 84 crc");
    feed(search, 900, "01 06 00 2A 00 84 crc");
    feed(search, 20, "01 06 00 2A 00 84 crc");
    feed(search, 20, "01 03 00 00 00 01 crc");
    feed(search, 20, "01 03 02 10 00 crc 00");
    rd6_rtu_finder_finish(&search->finder);
    g_assert_cmpstr(search->kinds->str, ==, "QRLQRQQQQRQRs");
}

static void test_stray_bytes_keep_their_times(void)
{
    g_autoptr(Search) search = search_new();

    feed(search, 0, "43");
    feed(search, 100, "06");
    feed(search, 100, "01 10 00");
    feed(search, 600, "");
    g_assert_cmpstr(search->kinds->str, ==, "sss");
    g_assert_cmpint(g_array_index(search->times_us, gint64, 0), ==, RD6_MS(1000));
    g_assert_cmpint(g_array_index(search->times_us, gint64, 1), ==, RD6_MS(1100));
}

static void test_a_frame_may_pause(void)
{
    g_autoptr(Search) search = search_new();

    feed(search, 0, "01 04 00");
    feed(search, 200, "");
    feed(search, 200, "02 00 02 D0 0B");
    g_assert_cmpstr(search->kinds->str, ==, "Q");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/finder/frames-are-found-among-noise-and-cuts",
                    test_frames_are_found_among_noise_and_cuts);
    g_test_add_func("/finder/no-byte-is-lost-and-cuts-change-nothing",
                    test_no_byte_is_lost_and_cuts_change_nothing);
    g_test_add_func("/finder/replies-are-paired", test_replies_are_paired);
    g_test_add_func("/finder/stray-bytes-keep-their-times", test_stray_bytes_keep_their_times);
    g_test_add_func("/finder/a-frame-may-pause", test_a_frame_may_pause);
    return g_test_run();
}
