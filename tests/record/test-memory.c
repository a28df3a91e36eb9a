/* A trace file that is too large for the free memory. */
#include "record/trace-file.h"
#include "support/rig.h"
#include "support/scratch.h"

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#include <sys/resource.h>
#include <unistd.h>

#define ROWS 400000 /* 4 MiB of text, and 30 MiB as a trace */

static char *write_trace(const char *encoding)
{
    char *path = g_build_filename(scratch_folder(), "long.csv", NULL);
    g_autoptr(GString) text = g_string_new("time,position\n");
    gsize size = 0;

    for (int row = 1; row <= ROWS; row++)
        g_string_append_printf(text, "%d,7\n", row);

    g_autofree char *bytes = g_convert(text->str, -1, encoding, "UTF-8", NULL, &size, NULL);
    ASSERT_OK(g_file_set_contents(path, bytes, (gssize)size, &error));
    return path;
}

static gboolean load_within(const char *path, gsize free_bytes, GError **error)
{
    g_autofree char *usage = NULL;
    struct rlimit before;

    g_assert_true(g_file_get_contents("/proc/self/statm", &usage, NULL, NULL));
    g_assert_cmpint(getrlimit(RLIMIT_AS, &before), ==, 0);

    rlim_t used = g_ascii_strtoull(usage, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
    g_assert_cmpint(setrlimit(RLIMIT_AS, &(struct rlimit){used + free_bytes, before.rlim_max}), ==,
                    0);
    g_autoptr(Rd6Trace) trace = rd6_trace_file_load(path, NULL, error);
    g_assert_cmpint(setrlimit(RLIMIT_AS, &before), ==, 0);
    return trace != NULL && rd6_trace_get_count(trace) == ROWS;
}

static void test_a_trace_too_large_is_refused(gconstpointer encoding)
{
    g_autofree char *path = write_trace(encoding);

    /* Too little for the text, too little for the samples, and enough. */
    ASSERT_FAILS(load_within(path, RD6_MIB(1), &error), RD6_ERROR_FILE, "not enough free memory");
    ASSERT_FAILS(load_within(path, RD6_MIB(50), &error), RD6_ERROR_FILE, "not enough free memory");
    ASSERT_OK(load_within(path, RD6_MIB(200), &error));
}
#else
static void test_a_trace_too_large_is_refused(gconstpointer encoding)
{
    g_test_skip("This build cannot limit its address space");
}
#endif

int main(int argc, char **argv)
{
    scratch_folder();
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/memory/a-trace-too-large-is-refused/utf-8", "UTF-8",
                         test_a_trace_too_large_is_refused);
    g_test_add_data_func("/memory/a-trace-too-large-is-refused/utf-16", "UTF-16",
                         test_a_trace_too_large_is_refused);
    return g_test_run();
}
