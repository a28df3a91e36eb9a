/* The log on a disk that fails, as only Unix can stage it. */
#include "monitor/log.h"
#include "support/rig.h"

#include <unistd.h>

#define PATIENCE_MS 60000

/* A pipe that nobody reads stands for a disk that hangs. */
static void test_a_hanging_disk_loses_frames_and_says_so(void)
{
    int ends[2];
    g_assert_cmpint(pipe(ends), ==, 0);
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", ends[1]);
    g_autoptr(Rd6FrameLog) log = rd6_frame_log_new(path, rd6_clock_real(), 3000);
    Rd6Frame frame = {.kind = RD6_FRAME_TIMEOUT};

    ASSERT_OK(rd6_frame_log_wait_opened(log, PATIENCE_MS, &error));
    close(ends[1]);
    for (int i = 0; i < 30000; i++)
        rd6_frame_log_add(log, &frame);
    ASSERT_FAILS(rd6_frame_log_check(log, &error), RD6_ERROR_FILE, "too slow");
    ASSERT_FAILS(rd6_frame_log_wait_ended(log, 20, &error), RD6_ERROR_FILE, "does not respond");

    g_autoptr(GIOChannel) reader = g_io_channel_unix_new(ends[0]);
    guint64 written = 0;
    guint64 missing = 0;
    g_io_channel_set_close_on_unref(reader, TRUE);
    for (char *line; g_io_channel_read_line(reader, &line, NULL, NULL, NULL) == G_IO_STATUS_NORMAL;
         g_free(line)) {
        if (line[0] == '#')
            missing += g_ascii_strtoull(line + 2, NULL, 10);
        else
            written++;
    }
    ASSERT_FAILS(rd6_frame_log_wait_ended(log, PATIENCE_MS, &error), RD6_ERROR_FILE, "too slow");
    g_assert_cmpuint(written + missing, ==, 30000);
    g_assert_cmpuint(rd6_frame_log_get_state(log).written, ==, written);
    g_assert_cmpuint(rd6_frame_log_get_state(log).lost, ==, missing);
}

static void test_a_full_disk_is_named(void)
{
    g_autoptr(Rd6FrameLog) log = rd6_frame_log_new("/dev/full", rd6_clock_real(), 10);

    rd6_frame_log_add(log, &(Rd6Frame){.kind = RD6_FRAME_TIMEOUT});
    ASSERT_FAILS(rd6_frame_log_wait_ended(log, PATIENCE_MS, &error), RD6_ERROR_FILE,
                 "The disk is full");
    g_assert_cmpuint(rd6_frame_log_get_state(log).written, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/log/a-hanging-disk-loses-frames-and-says-so",
                    test_a_hanging_disk_loses_frames_and_says_so);
    g_test_add_func("/log/a-full-disk-is-named", test_a_full_disk_is_named);
    return g_test_run();
}
