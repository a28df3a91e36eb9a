/* Reading and saving real files. Each case runs in an empty folder of its own. */
#include "expect.h"
#include "files/text.h"
#include "files/writer.h"
#include "support/scratch.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static void put(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

static void expect_contents(const char *path, const char *expected)
{
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, expected);
}

static guint count_files(void)
{
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
    guint count = 0;

    while (g_dir_read_name(folder) != NULL)
        count++;
    return count;
}

static guint mode_of(const char *path)
{
    GStatBuf status;

    g_assert_no_errno(g_stat(path, &status));
    return status.st_mode & 0777;
}

static void expect_unreadable(const char *path, const char *pattern)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(rd6_text_load(path, RD6_MIB(4), &error));
    expect_file_error(&error, pattern);
}

static void expect_unwritable(const char *path, const char *pattern)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(rd6_file_save(path, "new", -1, &error));
    expect_file_error(&error, pattern);
}

static void only_ordinary_files_are_read(void)
{
    g_assert_no_errno(mkfifo("pipe", 0600));
    expect_unreadable("pipe", "pipe: This is a device or a pipe*");
    expect_unreadable("/dev/zero", "/dev/zero: This is a device or a pipe*");
    expect_unreadable(".", ".: This is a folder*");
    expect_unreadable("missing\xFF", "missing*No such file*");
}

static void the_size_limit_is_exact(void)
{
    put("big", "12345");

    g_autofree char *text = rd6_text_load("big", 5, NULL);
    g_assert_cmpstr(text, ==, "12345");
    g_assert_null(rd6_text_load("big", 4, NULL));
    g_assert_no_errno(truncate("big", 5000000000));
    expect_unreadable("big", "big: The file is larger than the limit of 4.0*MiB.");
}

static void saving_keeps_permissions(void)
{
    umask(022);
    g_assert_true(rd6_file_save("a", "old", -1, NULL));
    g_assert_cmpuint(mode_of("a"), ==, 0644);
    g_assert_no_errno(g_chmod("a", 0660));
    g_assert_true(rd6_file_save("a", "newer", 3, NULL));
    expect_contents("a", "new");
    g_assert_cmpuint(mode_of("a"), ==, 0660);
    g_assert_cmpuint(count_files(), ==, 1);
}

static void saving_follows_links(void)
{
    g_assert_no_errno(g_mkdir("sub", 0700));
    g_assert_no_errno(symlink("../real", "sub/link"));
    g_assert_true(rd6_file_save("sub/link", "first", -1, NULL));
    g_assert_true(rd6_file_save("sub/link", "second", -1, NULL));
    expect_contents("real", "second");
    g_assert_true(g_file_test("sub/link", G_FILE_TEST_IS_SYMLINK));
}

static void bad_destinations_are_refused(void)
{
    put("locked", "old");
    g_assert_no_errno(g_chmod("locked", 0444));
    g_assert_no_errno(symlink("circle", "circle"));
    g_assert_no_errno(mkfifo("pipe", 0600));
    expect_unwritable("locked", "locked: The file is read-only*");
    expect_unwritable("circle", "circle: *symbolic links*");
    expect_unwritable("pipe", "pipe: The file cannot be written*");
    expect_unwritable("no/folder", "no/folder: *No such file*");
    expect_unwritable(".", ".: This is a folder*");
    expect_unwritable("", "*No such file*");
    expect_contents("locked", "old");
    g_assert_cmpuint(count_files(), ==, 3);
}

static void a_failed_save_leaves_the_old_file(void)
{
    g_autoptr(GError) error = NULL;
    struct rlimit limit;

    put("a", "old");
    (void)signal(SIGXFSZ, SIG_IGN);
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &limit));
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, limit.rlim_max}));

    gboolean saved = rd6_file_save("a", "does not fit", -1, &error);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &limit));
    g_assert_false(saved);
    expect_file_error(&error, "a: *File too large*");
    expect_contents("a", "old");
    g_assert_cmpuint(count_files(), ==, 1);
}

static void a_document_appears_only_when_finished(void)
{
    g_autofree char *text = g_strnfill(100000, 'x');

    put("a", "old");
    for (int finish = 0; finish <= 1; finish++) {
        Rd6Writer *writer = rd6_writer_new_document("a", NULL);
        g_assert_true(rd6_writer_write(writer, text, 1, NULL));
        g_assert_true(rd6_writer_write(writer, text + 1, -1, NULL));
        g_assert_true(rd6_writer_flush(writer, NULL));
        expect_contents("a", "old");
        g_assert_true(!finish || rd6_writer_finish(writer, NULL));
        rd6_writer_free(writer);
        expect_contents("a", finish ? text : "old");
        g_assert_cmpuint(count_files(), ==, 1);
    }
}

static void a_log_grows_and_keeps_its_end(void)
{
    put("log", "an earlier, longer log");

    Rd6Writer *writer = rd6_writer_new_log("log", NULL);
    g_assert_true(rd6_writer_write(writer, "one\n", -1, NULL));
    g_assert_true(rd6_writer_flush(writer, NULL));
    expect_contents("log", "one\n");
    g_assert_true(rd6_writer_write(writer, "two\n", -1, NULL));
    rd6_writer_free(writer);
    expect_contents("log", "one\ntwo\n");
}

static void a_log_reports_a_full_disk(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Writer) writer = rd6_writer_new_log("/dev/full", &error);

    g_assert_no_error(error);
    rd6_writer_write(writer, "one\n", -1, NULL);
    g_assert_false(rd6_writer_flush(writer, NULL));
    g_assert_false(rd6_writer_write(writer, "two\n", -1, NULL));
    g_assert_false(rd6_writer_finish(writer, &error));
    expect_file_error(&error, "/dev/full: The disk is full.");
}

typedef struct {
    const char *name;
    void (*run)(void);
} Case;

static void run_in_empty_folder(gconstpointer data)
{
    remove_tree(scratch_folder());
    g_assert_no_errno(g_mkdir(scratch_folder(), 0700));
    g_assert_no_errno(g_chdir(scratch_folder()));
    ((const Case *)data)->run();
    g_assert_no_errno(g_chdir("/"));
}

int main(int argc, char **argv)
{
    static const Case cases[] = {
        {"/read/only-ordinary-files", only_ordinary_files_are_read},
        {"/read/size-limit-is-exact", the_size_limit_is_exact},
        {"/save/keeps-permissions", saving_keeps_permissions},
        {"/save/follows-links", saving_follows_links},
        {"/save/refuses-bad-destinations", bad_destinations_are_refused},
        {"/save/failure-leaves-the-old-file", a_failed_save_leaves_the_old_file},
        {"/save/appears-only-when-finished", a_document_appears_only_when_finished},
        {"/log/grows-and-keeps-its-end", a_log_grows_and_keeps_its_end},
        {"/log/reports-a-full-disk", a_log_reports_a_full_disk},
    };

    (void)setlocale(LC_ALL, "C.UTF-8");
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].name, &cases[i], run_in_empty_folder);
    return g_test_run();
}
